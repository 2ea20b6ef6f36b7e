#include "host/engine/run/outputs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "host/engine/run/record_json.h"
#include "host/engine/run/result_file.h"
#include "host/support/io/output_file.h"

namespace salvo {
namespace {

namespace fs = std::filesystem;

/// Any file is taken for a plan, unless it is a result that says that it has none.
bool holds_plan(const std::string& path, std::string_view format) {
  if (std::error_code absent; !fs::is_regular_file(path, absent)) return false;
  try {
    return format != ".json" ||
           ResultFile(TextFile::read(path)).record(ResultFile::Use::replay).feasible;
  } catch (const InputError&) {
    return fs::file_size(path) > 0;
  }
}

/// Renames plan.csv to plan.previous.csv, or to the first such name that is free. Returns that.
std::string set_aside(const std::string& path) {
  const fs::path old = destination_of(path);
  std::error_code error;
  fs::path kept = old;
  for (int number = 1; fs::exists(kept, error); ++number) {
    kept = fs::path(old).replace_extension(fmt::format(
        ".previous{}{}", number > 1 ? fmt::format("-{}", number) : "", old.extension().string()));
  }
  fs::rename(old, kept, error);
  if (error) throw InputError(fmt::format("{}: cannot rename it: {}", path, error.message()));
  return kept.filename();
}

}  // namespace

OutputFiles::OutputFiles(const Outputs& outputs, const LoadedInstance& loaded,
                         const Options& options, Complain complain, const std::string& config)
    : instance_(*loaded.instance), complain_(std::move(complain)), interval_(outputs.interval) {
  const Problem& problem = *loaded.problem;
  std::vector<std::string_view> formats{".json"};
  formats.insert(formats.end(), problem.formats.begin(), problem.formats.end());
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
    for (const auto& [input, what] : {std::pair(options.checkpoint, "the checkpoint"),
                                      {config, "the file of --config"},
                                      {options.trace, "the file of --trace"},
                                      {options.tuning, "the file of --tuning"}}) {
      if (!is_same_file(path, input)) continue;
      throw InputError(fmt::format("{}: this would overwrite {}", path, what));
    }
    require_writable(path);
    files_.push_back({path, std::string(*format), is_same_file(path, options.initial)});
  };
  if (!options.checkpoint.empty()) loaded.require_no_input(options.checkpoint);
  for (const std::string& path : outputs.files) add(path, formats);
  constexpr std::string_view picture[] = {".svg"};
  if (!outputs.plot.empty()) add(outputs.plot, picture);
  if (!outputs.feed.empty()) {
    if (!loaded.instance->is_feed()) throw InputError("--write-gtfs needs a GTFS feed to solve");
    constexpr std::string_view archive[] = {".zip"};
    add(outputs.feed, archive);
    warnings_ = instance_.feed_warnings();
  }
  for (const File& file : files_) {
    const std::string caveat = instance_.caveat_on(file.format);
    if (!caveat.empty()) warnings_.push_back(fmt::format("{}: {}", file.path, caveat));
  }
}

void OutputFiles::attach_to(Job& job) const {
  job.save_interval = interval_;
  if (const double seconds = interval_.value_or(0); !(seconds >= 0)) {
    throw InputError("--checkpoint-interval must be 0 or more seconds");
  }
  if (interval_ && files_.empty() && job.options.checkpoint.empty()) {
    job.warnings.emplace_back("--checkpoint-interval has no effect without a file to save");
  }
  std::ranges::copy(warnings_, std::back_inserter(job.warnings));
  if (files_.empty()) return;
  job.on_interim = [this](const RunRecord& record) {
    for (const File& file : files_) {
      if (!is_stream(file.path)) write(file, record);
    }
  };
}

void OutputFiles::write(const File& file, const RunRecord& record) const {
  if (!record.solution && file.is_start) {
    complain_(file.path + " holds the plan to start from, and is left as it is");
    return;
  }
  if (!record.solution && holds_plan(file.path, file.format)) {
    complain_(
        fmt::format("{} held an earlier plan, which is now {}", file.path, set_aside(file.path)));
  }
  if (file.format == ".json") {
    write_file(file.path, record_text(record, &instance_));
  } else if (record.solution) {
    write_file(file.path, instance_.render(*record.solution, file.format));
  }
}

bool OutputFiles::write(const RunRecord& record) const {
  bool all_written = true;
  for (const File& file : files_) {
    try {
      write(file, record);
    } catch (const InputError& error) {
      complain_(error.what());
      all_written = false;
    }
  }
  return all_written;
}

}  // namespace salvo
