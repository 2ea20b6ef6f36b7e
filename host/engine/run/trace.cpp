#include "host/engine/run/trace.h"

#include <fmt/format.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>

#include "host/support/io/csv.h"

namespace salvo {

Trace::Trace(std::string path, bool goes_on, const LoadedInstance& loaded, const SearchSpace& space)
    : path_(std::move(path)),
      neighbourhoods_(loaded.instance->neighbourhoods()),
      units_(space.units()),
      typical_delta_(space.scales().typical_delta),
      objective_unit_(loaded.problem->sense.shortfall(units_.cost, 0)) {
  std::string first_line;
  const bool appends = goes_on && !is_stream(path_) &&
                       std::getline(std::ifstream(path_), first_line) && first_line == header();
  file_.open(path_, appends ? std::ios::app : std::ios::out);
  if (!file_) throw InputError(fmt::format("{}: cannot write it: {}", path_, std::strerror(errno)));
  if (!appends) file_ << header() << '\n';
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
  // Whoever watches the file sees whole rows, at most a second late.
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
