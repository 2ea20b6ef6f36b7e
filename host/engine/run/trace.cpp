#include "host/engine/run/trace.h"

#include <fmt/format.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>

#include "host/support/io/csv.h"

namespace salvo {

Trace::Trace(std::string path, const Past& past, const LoadedInstance& loaded,
             const SearchSpace& space)
    : path_(std::move(path)),
      neighbourhoods_(loaded.instance->neighbourhoods()),
      units_(space.units()),
      typical_delta_(space.scales().typical_delta),
      objective_unit_(loaded.problem->sense.shortfall(units_.cost, 0)) {
  const bool goes_on = past.seconds > 0 && !is_stream(path_);
  const uintmax_t kept =
      goes_on ? bytes_to_keep(past.milestone ? past.milestone->outcome.steps : INT64_MAX) : 0;
  // A search on a new path numbers its steps afresh.
  if (!past.milestone) written_step_ = -1;
  if (std::error_code fails_again_below; kept > 0)
    std::filesystem::resize_file(path_, kept, fails_again_below);
  file_.open(path_, kept > 0 ? std::ios::app : std::ios::out);
  if (!file_) throw InputError(fmt::format("{}: cannot write it: {}", path_, std::strerror(errno)));
  if (kept == 0) file_ << header() << '\n';
}

uintmax_t Trace::bytes_to_keep(int64_t last_step) {
  std::ifstream earlier(path_);
  std::string line;
  if (!std::getline(earlier, line) || earlier.eof() || line != header()) return 0;
  uintmax_t bytes = line.size() + 1;
  uintmax_t kept = bytes;
  // A line that ends with the file was cut short.
  while (std::getline(earlier, line) && !earlier.eof()) {
    bytes += line.size() + 1;
    const std::vector<std::string> fields = items_of(line, ',');
    const auto step =
        static_cast<int64_t>(fields.size() > 2 ? parse_number(fields[2]).value_or(0) : 0);
    if (step > last_step) continue;
    kept = bytes;
    written_step_ = step;
  }
  return kept;
}

std::string Trace::header() const {
  std::string text = "seconds,iteration,step,temperature";
  for (const Units::Weight& weight : units_.weights) text += ",penalty_" + weight.name;
  text +=
      ",current_penalised,current,best,trials_made,trials_accepted,trials_applied,sweeps,moves_"
      "evaluated,moves_applied,gain";
  for (const std::string& name : neighbourhoods_) {
    for (const char* const count : {"_sweeps", "_evaluated", "_applied", "_gain"})
      text += ',' + csv_field(name + count);
  }
  return text;
}

void Trace::add(const Epoch& epoch) {
  if (epoch.steps <= written_step_) return;
  std::string row = fmt::format("{:.6f},{},{}", epoch.seconds, epoch.iterations, epoch.steps);
  const auto to_row = std::back_inserter(row);
  const auto add_if = [&](bool is_known, int digits, const auto& value) {
    row += ',';
    if (is_known) fmt::format_to(to_row, "{:.{}g}", value() + 0.0, digits);
  };
  const kernels::Burst* const burst = epoch.burst;
  const bool has_temperature = burst != nullptr && burst->task == kernels::Task::iterate &&
                               (burst->criterion == kernels::Criterion::annealing ||
                                burst->criterion == kernels::Criterion::record);
  add_if(has_temperature, 6,
         [&] { return static_cast<double>(burst->temperature_256ths) / 256 / typical_delta_; });
  for (const Units::Weight& weight : units_.weights) {
    add_if(burst != nullptr, 6, [&] {
      const kernels::Penalty& penalty = burst->penalties[weight.constraint];
      return std::ldexp(static_cast<double>(penalty.multiplier), -penalty.shift) * units_.cost *
             weight.scale;
    });
  }
  for (const std::optional<int64_t>& cost : {epoch.cost, epoch.objective}) {
    add_if(cost.has_value(), 15,
           [&] { return static_cast<double>(cost.value_or(0)) * objective_unit_; });
  }
  add_if(epoch.best.has_value(), 15, [&] { return epoch.best.value_or(0); });

  const kernels::TrialCounts& trials = epoch.statistics.trials;
  fmt::format_to(to_row, ",{},{},{}", trials.made, trials.accepted, trials.applied);
  const auto add_counts = [&](const kernels::MoveCounts& counts) {
    fmt::format_to(to_row, ",{},{},{},{:.15g}", counts.sweeps, counts.evaluated, counts.applied,
                   counts.gain);
  };
  const std::vector<NamedCounts> named = epoch.statistics.by_name(neighbourhoods_, units_.cost);
  add_counts(total_of(named));
  for (const NamedCounts& one : named) add_counts(one.counts);
  row += '\n';
  file_ << row;
  // Whoever watches the file sees a row about a second later.
  if (epoch.seconds < flushed_at_ + 1) return;
  file_.flush();
  flushed_at_ = epoch.seconds;
}

std::string Trace::finish() {
  file_.close();
  return file_ ? ""
               : fmt::format("warning: {}: some rows of the trace could not be written", path_);
}

void check_trace_path(const LoadedInstance& loaded, const Options& options) {
  const std::string& path = options.trace;
  if (path.empty()) return;
  if (!is_stream(path) && upper_case(std::filesystem::path(path).extension().string()) != ".CSV") {
    throw InputError(path + ": the name of a trace must end in .csv");
  }
  loaded.require_no_input(path);
  for (const auto& [other, what] : {std::pair(options.checkpoint, "the checkpoint"),
                                    {options.initial, "the file of --initial"}}) {
    if (is_same_file(path, other))
      throw InputError(fmt::format("{}: this would overwrite {}", path, what));
  }
  require_writable(path);
}

}  // namespace salvo
