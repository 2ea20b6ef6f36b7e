#include "tests/fuzz/targets.h"

#include <nlohmann/json.hpp>

#include "bench/campaign/best_known.h"
#include "bench/campaign/description.h"
#include "bench/campaign/formula.h"
#include "bench/campaign/order.h"
#include "bench/report/results.h"
#include "bench/speedup/study_file.h"
#include "host/engine/run/checkpoint.h"
#include "host/engine/run/record_json.h"
#include "host/engine/run/resumption.h"
#include "host/support/io/csv.h"
#include "host/support/io/json_document.h"
#include "tests/fuzz/bundle.h"

namespace salvo::fuzz {
namespace {

void insist(bool holds, const std::string& property) {
  if (!holds) throw std::logic_error(property);
}

/// A refusal is no fault, unless its message is empty or would disturb a terminal.
bool accepts(const std::function<void()>& read) {
  try {
    read();
    return true;
  } catch (const InputError& error) {
    const std::string message = error.what();
    insist(!message.empty() && message == without_controls(message), "unfit message: " + message);
    return false;
  }
}

/// All that a command asks of an instance before the search, and that its export reads back.
void examine(const Instance& instance) {
  RunRecord record;
  record.options = instance.options();
  std::ignore = instance.description() + record_text(record, &instance);
  std::ignore = instance.warnings();
  const Dimensions size = instance.dimensions();
  if (size.n > 100 || size.m > 100) return;
  std::ignore = instance.impossibility();
  const Writer writer = instance.exporter(".json");
  if (!writer) return;
  std::string text;
  writer([&](std::string_view piece) { text += piece; });
  accepts([&] {
    const Dimensions again = load_instance(TextFile("export", text), {}).instance->dimensions();
    insist(again.n == size.n && again.m == size.m, "the export has another size");
  });
}

bool one_file(std::string_view bytes) {
  const Bundle bundle(bytes);
  return accepts(
      [&] { examine(*load_instance(TextFile("in", bundle.part("")), bundle.options()).instance); });
}

bool folder_of_tables(std::string_view bytes) {
  const Bundle bundle(bytes);
  return accepts([&] {
    const LoadedInstance loaded = load_instance(TextFile::read(bundle.folder()), bundle.options());
    examine(*loaded.instance);
    if (!loaded.instance->is_feed()) return;
    Json vehicles = Json::array();
    for (int trip = 0; trip < std::min<int64_t>(loaded.instance->dimensions().n, 100); ++trip) {
      vehicles.push_back({{"depot", 0}, {"trips", {trip}}});
    }
    // Writing the blocks back parses trips.txt once more.
    std::ignore =
        loaded.instance->render(loaded.instance->from_json({{"vehicles", vehicles}}), ".zip");
  });
}

const std::vector<LoadedInstance>& fixed_instances() {
  static const std::vector<LoadedInstance> all = [] {
    std::vector<LoadedInstance> loaded;
    for (const std::string name :
         {"routing/plain.vrp", "routing/fleet.vrp", "routing/planner.json",
          "instances/vallada-ruiz.txt", "instances/timetable.txt", "instances/freight.json"}) {
      loaded.push_back(load_instance(TextFile::read(SALVO_SOURCE "/tests/fuzz/seeds/" + name), {}));
    }
    return loaded;
  }();
  return all;
}

/// Also with its checksum put right and as this build's, so that its state is parsed.
bool checkpoint(std::string_view bytes) {
  const LoadedInstance& loaded = fixed_instances()[0];
  const bool accepted = accepts([&] { parse_checkpoint("in", bytes, loaded); });
  const size_t begin = std::min(bytes.find('{'), bytes.size());
  const size_t end = std::min(bytes.find("\n}\n", begin), bytes.size() - 3) + 3;
  const std::string result(bytes.substr(begin, end - begin));
  const std::string state = build_name() + std::string(bytes.substr(bytes.find('\n', end) + 1));
  const std::string_view parts[] = {state};
  accepts([&] {
    const Checkpoint read =
        parse_checkpoint("in", checkpoint_header(result, parts) + result + state, loaded);
    resumed({{.checkpoint = "in"}}, loaded, read);
  });
  return accepted;
}

bool solution(std::string_view bytes) {
  if (bytes.starts_with("salvo c")) return checkpoint(bytes);
  std::unique_ptr<TextFile> file;
  if (!accepts([&] { file = std::make_unique<TextFile>("in", std::string(bytes)); })) return false;
  if (file->looks_like_json() && !accepts([&] { ResultFile{*file}; })) return false;
  bool accepted = file->looks_like_json() && accepts([&] { replay_job(ResultFile(*file), {}); });
  for (const LoadedInstance& loaded : fixed_instances()) {
    accepts([&] {
      std::vector<std::string> warnings;
      if (const auto start = loaded.instance->read_start(*file, warnings))
        std::ignore = loaded.instance->evaluate(*start);
    });
    accepted |= accepts([&] {
      const Claim claim = read_claim(*loaded.instance, *file);
      if (!loaded.instance->evaluate(claim.solution).fault.empty()) return;
      for (const std::string_view format : loaded.problem->formats) {
        std::ignore = loaded.instance->render(claim.solution, format);
      }
    });
  }
  return accepted;
}

void read_campaign_folder(const std::string& folder) {
  for (const campaign::ListedRun& run : campaign::read_manifest(folder).runs) {
    // The fuzzer must not open what lies outside the folder.
    if (run.file.find('/') != std::string::npos) return;
  }
  report::read_results(folder);
}

bool settings(std::string_view bytes) {
  const Bundle bundle(bytes);
  const std::filesystem::path folder = bundle.folder();
  const std::pair<const char*, void (*)(const std::filesystem::path&)> readers[] = {
      {"config.toml", [](const auto& path) { read_config(path); }},
      {"campaign.toml", [](const auto& path) { campaign::read_description(path); }},
      {"best_known.csv", [](const auto& path) { campaign::BestKnownTable(path).find("x/a.vrp"); }},
      {"campaign.json", [](const auto& path) { read_campaign_folder(path.parent_path()); }},
      {"batch.json",
       [](const auto& path) {
         for (const campaign::Order& order : campaign::read_batch(path).orders) {
           std::ignore = order.words("solution", "history");
         }
       }},
      {"speedup.json", [](const auto& path) { speedup::read_study(TextFile::read(path)); }}};
  bool accepted = accepts([&] { campaign::formula_value(bundle.part(""), {100, 5}); });
  for (const auto& reader : readers) {
    if (bundle.part(reader.first).empty()) continue;
    accepted |= accepts([&] { reader.second(folder / reader.first); });
  }
  return accepted;
}

void examine_text(const TextFile& file) {
  insist(file.text().find_first_of(std::string_view("\r\0", 2)) == std::string::npos,
         "the text is not clean");
  // This throws unless the text is UTF-8.
  std::ignore = Json(std::string(file.text())).dump();
  accepts([&] { std::ignore = file.json(); });
  accepts([&] {
    for (CsvReader table(file); table.next();) std::ignore = table.line();
  });
}

bool stored_bytes(std::string_view bytes) {
  return accepts([&] {
    const TextFile file("in", std::string(bytes));
    examine_text(file);
    if (!file.archive()) return;
    for (const std::string& name : file.archive()->names()) {
      if (const std::optional<TextFile> member = file.member(name)) examine_text(*member);
    }
  });
}

}  // namespace

std::span<const Target> targets() {
  static constexpr Target all[] = {{"routing", one_file},        {"instances", one_file},
                                   {"tables", folder_of_tables}, {"solutions", solution},
                                   {"settings", settings},       {"bytes", stored_bytes}};
  return all;
}

}  // namespace salvo::fuzz
