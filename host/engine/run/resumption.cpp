#include "host/engine/run/resumption.h"

#include <fmt/format.h>

#include "host/engine/run/options.h"
#include "host/engine/run/version.h"

namespace salvo {
namespace {

std::string shown(const auto& value) { return fmt::format("{}", value); }

template <class Value>
std::string shown(const std::optional<Value>& value) {
  return value ? shown(*value) : "none";
}

/// Fills in what the machine chose, and refuses whatever would change the search's path.
void adopt_search(const TextFile& file, const RunRecord& record, const LoadedInstance& loaded,
                  Options& options) {
  const auto require_same = [&](std::string_view name, const auto& was, const auto& is) {
    if (was == is) return;
    file.fail(0, fmt::format("this checkpoint's search has {} {}, not {}; repeat its options, or "
                             "name another checkpoint",
                             name, shown(was), shown(is)));
  };
  const RunDetails& run = record.run;
  const SearchRecord& search = record.search();
  if (options.algorithm == "auto") options.algorithm = run.algorithm;
  if (!options.width) options.width = search.width;
  if (!options.trials) options.trials = search.trials;
  require_same("--algorithm", run.algorithm, options.algorithm);
  require_same("--improvement", search.improvement, options.improvement);
  require_same("--seed", run.seed, options.seed);
  require_same("--width", search.width, options.width);
  require_same("--trials", search.trials, options.trials);
  require_same("--iterations", run.limits.iterations, options.iterations);
  require_same("--aim", run.limits.aim, options.aim);
  const bool follows_clock = options.time_limit || !options.target;
  if (!options.iterations && !options.aim && follows_clock != run.limits.time_limit.has_value()) {
    require_same("--time-limit", run.limits.time_limit, options.time_limit);
    require_same("--target", run.limits.target, options.target);
  }
  // The default of a baseline depends on the backend, which may be another now.
  if (const auto scope = search.parameters.find("whole_sweeps");
      scope != search.parameters.end() && chosen_algorithm(loaded, options).is_baseline) {
    options.parameters.insert(*scope);
  }
  Options earlier = options;
  earlier.parameters.clear();
  adopt_parameters(loaded, search.parameters, earlier);
  // Another release may have had other defaults, which its search keeps.
  if (record.commit != commit) adopt_parameters(loaded, search.parameters, options);
  const Parameters parameters = checked_parameters(loaded, options);
  for (const auto& [name, value] : parameters.values()) {
    require_same("the parameter " + name, std::optional(earlier.parameters.at(name)), value);
  }
}

/// Whether --initial names something better than the checkpoint has.
bool has_better_start(const Job& job, const LoadedInstance& loaded, const RunRecord& record) {
  if (!job.initial || job.initial == record.search().initial) return false;
  const Evaluation start = loaded.instance->evaluate(*job.initial);
  if (!start.fault.empty()) return false;
  return !record.objective || !record.solution ||
         start.beats(loaded.instance->evaluate(*record.solution), loaded.problem->sense);
}

Past past_of(const RunRecord& record) {
  Past past{.seconds = record.run.seconds,
            .iterations = record.search().iterations,
            .restarted_from = record.search().restarted_from};
  for (const HistoryPoint& point : record.history) {
    past.history.push_back({point.seconds, point.iteration, point.objective});
  }
  return past;
}

}  // namespace

Job resumed(Job job, const LoadedInstance& loaded, const Checkpoint& checkpoint) {
  constexpr double century = 100 * 365 * 86400.0;
  const TextFile file = TextFile::named(job.options.checkpoint);
  const RunRecord& record = checkpoint.result;
  if (checkpoint.milestone) adopt_search(file, record, loaded, job.options);
  job.past = past_of(record);
  if (job.past.seconds < 0 || job.past.seconds > century || job.past.iterations < 0) {
    file.fail(0, "this checkpoint's seconds or iterations are out of range");
  }
  const bool prefers_initial = has_better_start(job, loaded, record);
  // Without a snapshot the path is found again from its start, for which a clock leaves no time.
  if (checkpoint.milestone && (checkpoint.milestone->snapshot || job.options.iterations) &&
      !prefers_initial) {
    Milestone milestone = *checkpoint.milestone;
    milestone.outcome.history = job.past.history;
    job.past.milestone = std::make_shared<const Milestone>(std::move(milestone));
    job.initial = record.search().initial;
    return job;
  }
  job.past.restarted_from = job.past.iterations;
  job.past.bound = record.bound;
  if (!prefers_initial && record.solution) job.initial = record.solution;
  return job;
}

}  // namespace salvo
