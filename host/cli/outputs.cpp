#include "host/cli/outputs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "host/engine/run/record_json.h"
#include "host/engine/run/result_file.h"
#include "host/support/io/output_file.h"

namespace salvo::cli {
namespace {

namespace fs = std::filesystem;

/// Any file is taken for a plan, unless it is a result that says that it has none.
bool holds_plan(const Output& output) {
  if (std::error_code absent; !fs::is_regular_file(output.path, absent)) return false;
  try {
    return output.format != ".json" ||
           ResultFile(TextFile::read(output.path)).record(ResultFile::Use::replay).feasible;
  } catch (const InputError&) {
    return fs::file_size(output.path) > 0;
  }
}

/// Renames plan.csv to plan.previous.csv, or to the first such name that is free.
void set_aside(const std::string& path) {
  const fs::path old = destination_of(path);
  std::error_code error;
  fs::path kept = old;
  for (int number = 1; fs::exists(kept, error); ++number) {
    kept = fs::path(old).replace_extension(fmt::format(
        ".previous{}{}", number > 1 ? fmt::format("-{}", number) : "", old.extension().string()));
  }
  fs::rename(old, kept, error);
  if (error) throw InputError(fmt::format("{}: cannot rename it: {}", path, error.message()));
  complain(fmt::format("{} held an earlier plan, which is now {}", path, kept.filename().string()));
}

}  // namespace

std::vector<Output> plan_outputs(const Arguments& arguments, const LoadedInstance& loaded) {
  const Problem& problem = *loaded.problem;
  std::vector<std::string_view> formats{".json"};
  formats.insert(formats.end(), problem.formats.begin(), problem.formats.end());
  std::vector<Output> outputs;
  const auto add = [&](const std::string& path, std::span<const std::string_view> allowed) {
    // The longest ending decides, since .vroom.json is a format of its own.
    const auto fit = [&](std::string_view ending) {
      return upper_case(path).ends_with(upper_case(ending)) ? ending.size() : 0;
    };
    const auto format = std::ranges::max_element(allowed, {}, fit);
    if (fit(*format) == 0) {
      throw InputError(
          fmt::format("{}: the name must end in {}", path, fmt::join(allowed, " or ")));
    }
    loaded.require_no_input(path);
    for (const auto& [input, what] : {std::pair(arguments.options.checkpoint, "the checkpoint"),
                                      {arguments.config, "the file of --config"},
                                      {arguments.options.trace, "the file of --trace"},
                                      {arguments.options.tuning, "the file of --tuning"}}) {
      if (!is_same_file(path, input)) continue;
      throw InputError(fmt::format("{}: this would overwrite {}", path, what));
    }
    require_writable(path);
    outputs.push_back({path, std::string(*format), is_same_file(path, arguments.options.initial)});
  };
  if (!arguments.options.checkpoint.empty()) loaded.require_no_input(arguments.options.checkpoint);
  for (const std::string& path : arguments.outputs) add(path, formats);
  constexpr std::string_view picture[] = {".svg"};
  if (!arguments.plot.empty()) add(arguments.plot, picture);
  if (!arguments.feed.empty()) {
    if (!loaded.instance->is_feed()) throw InputError("--write-gtfs needs a GTFS feed to solve");
    constexpr std::string_view archive[] = {".zip"};
    add(arguments.feed, archive);
  }
  return outputs;
}

void write_output(const Output& output, const Instance& instance, const RunRecord& record) {
  if (!record.solution && output.is_start) {
    complain(output.path + " holds the plan to start from, and is left as it is");
    return;
  }
  if (!record.solution && holds_plan(output)) set_aside(output.path);
  if (output.format == ".json") {
    write_file(output.path, record_text(record, &instance));
  } else if (record.solution) {
    write_file(output.path, instance.render(*record.solution, output.format));
  }
}

void complain(std::string_view message) {
  std::fputs(fmt::format("salvo: {}\n", message).c_str(), stderr);
}

bool write_outputs(const std::vector<Output>& outputs, const Instance& instance,
                   const RunRecord& record) {
  bool all_written = true;
  for (const Output& output : outputs) {
    try {
      write_output(output, instance, record);
    } catch (const InputError& error) {
      complain(error.what());
      all_written = false;
    }
  }
  return all_written;
}

}  // namespace salvo::cli
