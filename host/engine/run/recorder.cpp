#include "host/engine/run/recorder.h"

#include <fmt/format.h>

#include <cmath>

#include "host/engine/run/options.h"
#include "host/engine/search/annealing.h"
#include "host/engine/search/machine.h"

namespace salvo {

Recorder::Recorder(const LoadedInstance& loaded, const Job& job, const Parameters& parameters,
                   const SearchSettings& settings, const BackendChoice& choice,
                   const Beginning& beginning, const Monitor& monitor)
    : loaded_(loaded), beginning_(beginning), monitor_(monitor) {
  const Backend& backend = choice.backend;
  const bool on_gpu = backend.target == kernels::Target::cuda;
  settled_ = new_record(on_gpu ? std::optional(backend.description) : std::nullopt);
  settled_.set_instance(loaded);

  RunDetails& run = settled_.run;
  run.algorithm = chosen_algorithm(loaded, job.options).name;
  run.seed = settings.seed;
  run.limits = {settings.budget.seconds, settings.budget.iterations, settings.budget.target,
                settings.budget.aims};
  run.backend = backend.name;
  run.threads = backend.threads;

  SearchRecord& search = run.search.emplace();
  search.improvement = job.options.improvement;
  const auto choice_of = [&](const Parameter& parameter) {
    const std::string name(parameter.name);
    return parameters.has(name) ? parameter.choices[static_cast<size_t>(parameters.whole(name))]
                                : "";
  };
  search.start = job.initial ? "" : choice_of(start_parameter());
  search.acceptance = choice_of(acceptance_parameter());
  search.parameters = parameters.values();
  search.neighbourhoods = Statistics().by_name(loaded.instance->neighbourhoods(), 1);
  search.width = settings.width;
  search.trials = settings.trials;
  search.initial = job.initial;
  search.resumed_from = beginning.resumed_from;
  search.restarted_from = job.past.restarted_from;
  search.backend_reason = choice.reason;
  search.device = backend.description;
  search.reading_seconds = recorded_seconds(beginning.reading_seconds);
}

RunRecord Recorder::record_of(const SearchSpace& space, const Outcome& outcome) const {
  RunRecord record = with_solution(space.decode(outcome.best), outcome);
  record.search().neighbourhoods =
      outcome.statistics.by_name(loaded_.instance->neighbourhoods(), space.units().cost);
  return record;
}

RunRecord Recorder::unsearched(const std::string& stopped_by) const {
  Outcome outcome;
  outcome.stopped_by = stopped_by;
  outcome.trajectory = no_trajectory;
  outcome.begin_seconds = seconds_since_start(monitor_);
  std::optional<Solution> solution = loaded_.instance->quick_solution();
  if (!solution) solution = settled_.search().initial;
  RunRecord record = solution ? with_solution(std::move(*solution), outcome)
                              : without_solution(outcome, outcome.begin_seconds);
  if (!solution) record.reason = "no solution was found before the run was stopped";
  if (record.objective) record.history.push_back({record.run.seconds, 0, *record.objective});
  return record;
}

RunRecord Recorder::with_solution(Solution solution, const Outcome& outcome) const {
  const Instance& instance = *loaded_.instance;
  const Sense sense = loaded_.problem->sense;
  Evaluation evaluation = instance.evaluate(solution);
  // The kernels round to the safe side, so they can underrate a start.
  if (const std::optional<Solution>& initial = settled_.search().initial) {
    const Evaluation start = instance.evaluate(*initial);
    if (start.fault.empty() && (!evaluation.fault.empty() || start.beats(evaluation, sense))) {
      solution = *initial;
      evaluation = start;
    }
  }
  RunRecord record = without_solution(outcome, seconds_since_start(monitor_));
  record.set_solution(std::move(solution), evaluation);
  if (!record.feasible) {
    record.reason =
        "no feasible solution was found; in the closest, " + record.reason + instance.way_out();
  } else if (record.bound) {
    const double gap = sense.proven_gap(evaluation.objective, *record.bound);
    if (std::isfinite(gap)) record.gap = gap;
  }
  return record;
}

RunRecord Recorder::impossible(const std::string& reason) const {
  Outcome outcome;
  outcome.stopped_by = "infeasible";
  outcome.begin_seconds = seconds_since_start(monitor_);
  RunRecord record = without_solution(outcome, outcome.begin_seconds);
  record.reason = "no solution exists: " + reason + loaded_.instance->way_out();
  return record;
}

RunRecord Recorder::without_solution(const Outcome& outcome, double seconds) const {
  RunRecord record = settled_;
  if (beginning_.warnings != nullptr) record.warnings = beginning_.warnings->all();
  record.bound = outcome.bound;
  record.run.stopped_by = outcome.stopped_by;
  record.run.seconds = recorded_seconds(seconds);
  for (const Progress& point : outcome.history) {
    record.history.push_back(
        {recorded_seconds(point.seconds), point.iteration, point.objective.value_or(0)});
  }

  SearchRecord& search = record.search();
  search.iterations = outcome.iterations;
  search.steps = outcome.steps;
  search.trajectory = fmt::format("{:016x}", outcome.trajectory);
  search.pace = outcome.pace;
  if (outcome.used_solver) search.solver = lp::solver_name();
  const double startup =
      outcome.begin_seconds - beginning_.earlier_seconds - beginning_.reading_seconds;
  search.startup_seconds = recorded_seconds(startup);
  search.search_seconds = recorded_seconds(seconds - beginning_.reading_seconds - startup);
  search.cpu_seconds = recorded_seconds(processor_seconds() - beginning_.processor_seconds);
  search.moves_evaluated = outcome.moves_evaluated;
  search.sweeps = outcome.sweeps;
  search.kernel_launches = outcome.kernel_launches;
  search.widest_launch = outcome.widest_launch;
  search.trial_counts = outcome.statistics.trials;
  return record;
}

}  // namespace salvo
