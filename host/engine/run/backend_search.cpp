#include "host/engine/run/backend_search.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/engine/run/idle_options.h"
#include "host/engine/run/options.h"
#include "host/engine/run/saver.h"
#include "host/engine/run/trace.h"
#include "host/engine/search/annealing.h"
#include "host/engine/search/breadth.h"
#include "host/support/setup_clock.h"

namespace salvo {
namespace {

/// The most seconds between snapshots. With the time between two saves, a killed run then loses
/// less than a minute.
constexpr double most_snapshot_interval = 20;
/// A run of fewer seconds writes its outputs only once.
constexpr double first_interim_seconds = 1;

std::unique_ptr<SearchSpace> space_for(const Instance& instance, const Job& job,
                                       const Parameters& parameters) {
  try {
    return instance.search_space(parameters, job.initial ? &*job.initial : nullptr);
  } catch (const MalformedSolution& error) {
    throw InputError(
        fmt::format("{}: cannot start from it: {}", job.options.initial, error.what()));
  }
}

/// Chooses the width and the trials. Only a search that follows the clock may suit the machine.
Breadth breadth_of(const LoadedInstance& loaded, const Options& options, const Budget& budget,
                   const Backend& backend, const SearchSpace& space) {
  const Controller& controller = chosen_algorithm(loaded, options);
  if (controller.is_one_descent || controller.is_on_host) return {options.width.value_or(1), 1};
  if (!budget.follows_clock()) {
    return {options.width.value_or(constant_width), options.trials.value_or(1)};
  }
  const bool makes_rounds =
      loaded.instance->has_rounds() && !controller.proves_bound && !controller.is_baseline;
  if (!backend.is_device() || !makes_rounds || options.trials == 1 ||
      (options.width && options.trials)) {
    return breadth_for(options, backend, space.scales());
  }
  const RoundTuning tuning = backend.tuning.of(loaded.problem->name);
  const std::optional<Breadth> spread =
      spread_over_gpu(options, backend, budget.seconds.value_or(0), space.scales(), tuning);
  if (spread && controller.gains_from_width) return *spread;
  return fill_gpu(options, backend.resident_trials(space.workload(backend.target).kernel.phases),
                  space.scales(), tuning);
}

SearchSettings settings_for(const Job& job, const Controller& controller, const Budget& budget,
                            const Breadth& breadth, int elements, Sense sense) {
  // Generations and the like do not grow shorter with more trials.
  const bool counts_steps = controller.first_round == short_annealing;
  Outcome before;
  before.iterations = job.past.restarted_from;
  before.bound = job.past.bound;
  before.history = job.past.history;
  return {.budget = budget,
          .rule = rule_named(job.options.improvement),
          .seed = job.options.seed,
          .width = breadth.width,
          .first_round = std::max<int64_t>(
              controller.first_round(elements) / (counts_steps ? breadth.trials : 1), 1),
          .sense = sense,
          .trials = breadth.trials,
          .before = before,
          .resumed = job.past.milestone};
}

void announce_plan(const Monitor& monitor, const BackendChoice& choice, std::string_view algorithm,
                   const Breadth& breadth) {
  const Backend& backend = choice.backend;
  if (!backend.warning.empty()) announce(monitor, "warning: " + backend.warning);
  if (!choice.reason.empty()) {
    announce(monitor, fmt::format("auto takes {}: {}", backend.name, choice.reason));
  }
  announce(monitor,
           fmt::format("{} at width {}{} on {} ({}){}", algorithm, breadth.width,
                       breadth.trials > 1 ? fmt::format(" with {} trials", breadth.trials) : "",
                       backend.name, backend.description,
                       breadth.reason.empty() ? "" : ": " + breadth.reason));
}

/// About how many seconds of one core the search will take, by its options alone.
double expected_seconds(const SearchSettings& settings) {
  constexpr double per_trial = 1.5e-6;
  // A search for a target has no known end.
  constexpr double for_a_target = 1;
  const Budget& budget = settings.budget;
  if (budget.aims) return for_a_target;
  if (!budget.iterations) return budget.seconds.value_or(for_a_target);
  return std::min(
      static_cast<double>(*budget.iterations) * settings.width * settings.trials * per_trial,
      budget.seconds.value_or(INFINITY));
}

/// The bound with which the search begins. Proving it may take a tenth of the time, unless the
/// problem has a parameter for that share.
std::optional<double> first_bound(const Instance& instance, const Job& job,
                                  const Controller& controller, const Parameters& parameters,
                                  const SearchSettings& settings, const Backend& backend,
                                  const Monitor& monitor) {
  if (job.past.milestone && job.past.milestone->snapshot) return job.past.milestone->outcome.bound;
  // A bound only decides when to stop, which a replay knows.
  if (job.recording) return std::nullopt;
  const double share =
      parameters.values().contains("bound_share") ? parameters.real("bound_share") : 0.1;
  const double limit = settings.budget.seconds.value_or(INFINITY) - job.past.seconds;
  const double deadline = seconds_since_start(monitor) + share * limit;
  // A single descent is over long before its time limit.
  const double seconds = controller.is_one_descent ? 0 : expected_seconds(settings);
  return instance.bound({parameters, backend, seconds, [&] {
                           return controller.proves_bound || is_interrupted(monitor) ||
                                  seconds_since_start(monitor) >= deadline;
                         }});
}

void require_an_end(const SearchSettings& settings) {
  const Budget& budget = settings.budget;
  if (!budget.bound || !settings.is_endless(*budget.bound)) return;
  throw InputError(
      fmt::format("--target {} is {} the proven bound of {}, so the search would "
                  "never stop; {} it or add a limit",
                  budget.target.value_or(0), settings.sense.pick("below", "above"), *budget.bound,
                  settings.sense.pick("raise", "lower")));
}

/// Writes the checkpoint, and hands over a result that is better than the last.
Saver::Save interim_saving(const Instance& instance, const SearchSpace& space, const Job& job,
                           const Recorder& recorder) {
  return [&, last = PackedSolution()](const Milestone& milestone,
                                      const std::stop_token& stop) mutable {
    const std::string& path = job.options.checkpoint;
    const bool is_news = job.on_interim && milestone.outcome.best != last;
    if (path.empty() && !is_news) return;
    RunRecord record = recorder.record_of(space, milestone.outcome);
    record.run.stopped_by = "running";
    // The outputs are still written if the checkpoint cannot be.
    std::exception_ptr failure;
    try {
      if (!path.empty()) write_checkpoint(path, instance, record, milestone, stop);
    } catch (const InputError&) {
      failure = std::current_exception();
    }
    if (is_news && record.feasible && !stop.stop_requested()) job.on_interim(record);
    last = milestone.outcome.best;
    if (failure) std::rethrow_exception(failure);
  };
}

/// Tells the search when a starting GPU is ready to take over, and notes in `fault` if it never
/// will be.
std::function<bool()> watch_for(const StartingGpu& gpu, const Budget& budget,
                                const Monitor& monitor, std::string& fault) {
  return [&] {
    if (!fault.empty()) return false;
    fault = starting_fault(gpu);
    if (!fault.empty()) announce(monitor, "auto stays on cpu: " + fault);
    return can_take_over(gpu, budget, seconds_since_start(monitor));
  };
}

/// Only a set-up that takes long is cut short, since its first solution is far better than a quick
/// one. A resumed run has a better one still, and a replay follows no clock.
SetupClock::Test setup_limit(const Job& job, const Monitor& monitor) {
  constexpr double grace = 0.5;
  if (job.recording || job.past.seconds > 0) return [](double /*seconds*/) { return false; };
  const double begin = seconds_since_start(monitor);
  const double limit = std::max(job.options.time_limit.value_or(INFINITY), begin);
  return [&monitor, begin, limit](double seconds) {
    return seconds_since_start(monitor) + seconds >
           (is_interrupted(monitor) ? begin : limit) + grace;
  };
}

SearchEnd end_without_search(const BackendChoice& choice, const LoadedInstance& loaded,
                             const Job& job, const Beginning& beginning, const Monitor& monitor) {
  const Options& options = job.options;
  const SearchSettings settings{.budget = {options.time_limit, options.iterations, options.target,
                                           std::nullopt, std::nullopt, options.aim},
                                .seed = options.seed,
                                .width = options.width.value_or(1),
                                .trials = options.trials.value_or(1)};
  const Recorder recorder(loaded, job, checked_parameters(loaded, options), settings, choice,
                          beginning, monitor);
  announce(monitor,
           "warning: the run was stopped before its search could begin, so any solution is a poor "
           "one; allow it more time");
  return {Checkpoint{recorder.unsearched(is_interrupted(monitor) ? "signal" : "time"), nullptr}};
}

/// Throws SetupCutShort.
SearchEnd set_up_and_search(const BackendChoice& choice, const LoadedInstance& loaded,
                            const Job& job, const Beginning& beginning, const Monitor& monitor) {
  const Instance& instance = *loaded.instance;
  const Backend& backend = choice.backend;
  const Controller& controller = chosen_algorithm(loaded, job.options);
  const Parameters parameters = checked_parameters(
      loaded, job.options,
      backend.is_device() && budget_for(job.options, controller, 0).follows_clock());
  std::optional<SetupClock::Limit> limit(setup_limit(job, monitor));
  const std::unique_ptr<SearchSpace> space = space_for(instance, job, parameters);
  space->use_threads(backend.threads);
  const int elements = space->scales().elements;
  Budget budget = budget_for(job.options, controller, elements);
  budget.recording = job.recording;
  Breadth breadth;
  try {
    breadth = breadth_of(loaded, job.options, budget, backend, *space);
  } catch (const BackendError& error) {
    return {std::nullopt, error.what()};
  }
  SearchSettings settings =
      settings_for(job, controller, budget, breadth, elements, loaded.problem->sense);
  if (parameters.has("start") && !job.initial)
    settings.start = static_cast<Start>(parameters.whole("start"));
  const Recorder recorder(loaded, job, parameters, settings, choice, beginning, monitor);
  if (const std::string reason = instance.impossibility(); !reason.empty()) {
    return {Checkpoint{recorder.impossible(reason), nullptr}};
  }

  announce_plan(monitor, choice, controller.name, breadth);
  settings.budget.bound =
      first_bound(instance, job, controller, parameters, settings, backend, monitor);
  if (!controller.is_one_descent) require_an_end(settings);
  if (controller.is_baseline && space->scales().most_sweeps == 0) {
    announce(monitor,
             fmt::format("warning: a sweep of this instance would take too long, so {} makes none",
                         controller.name));
  }

  if (job.on_solution) {
    settings.on_best = [&](const PackedSolution& packed) {
      job.on_solution(space->decode(packed));
    };
  }
  std::optional<Trace> trace;
  if (!job.options.trace.empty()) {
    trace.emplace(job.options.trace, job.past, loaded, *space);
    settings.on_epoch = [&writer = *trace](const Epoch& epoch) { writer.add(epoch); };
  }
  const bool has_checkpoint = !job.options.checkpoint.empty();
  Saver saver(interim_saving(instance, *space, job, recorder),
              has_checkpoint ? 0 : job.save_interval.value_or(first_interim_seconds),
              job.save_interval, [&](const std::string& warning) { announce(monitor, warning); });
  if (has_checkpoint || job.on_interim) settings.keeper = &saver;
  std::string gpu_fault;
  if (choice.successor.valid())
    settings.gives_way = watch_for(choice.successor, budget, monitor, gpu_fault);
  const bool may_fall_back = job.options.backend == "auto" && backend.name != "cpu";
  if (has_checkpoint || may_fall_back || choice.successor.valid()) {
    settings.snapshot_interval =
        std::min(job.save_interval.value_or(INFINITY), most_snapshot_interval);
  }

  SearchEnd end;
  std::optional<Search> search;
  try {
    search.emplace(*space, backend, settings, monitor);
    limit.reset();
    if (!controller.proves_bound && !search->will_resume()) space->prepare(*search, parameters);
    controller.run(*search, parameters);
    search->finish();
  } catch (const BackendError& error) {
    end.backend_failure = error.what();
  } catch (const MalformedState& error) {
    throw InputError(
        fmt::format("{}: {}; it is left as it is", job.options.checkpoint, error.what()));
  }
  saver.cancel();
  if (const std::string warning = trace ? trace->finish() : ""; !warning.empty())
    announce(monitor, warning);
  if (!search) return end;

  Milestone milestone = search->milestone();
  if (!end.backend_failure.empty()) {
    if (milestone.outcome.steps == 0) return end;
    milestone.outcome.stopped_by = "backend";
  }
  end.gives_way = end.backend_failure.empty() && milestone.outcome.stopped_by == "backend";
  if (milestone.outcome.stopped_by != "backend") {
    Options as_run = job.options;
    as_run.trials = breadth.trials;
    for (const std::string& warning :
         options_of_rare_sweeps(loaded, as_run, job.names_improvement, milestone.outcome)) {
      announce(monitor, "warning: " + warning);
    }
  }
  RunRecord record = recorder.record_of(*space, milestone.outcome);
  if (!gpu_fault.empty()) record.search().backend_reason = gpu_fault;
  end.reached =
      Checkpoint{std::move(record), std::make_shared<const Milestone>(std::move(milestone))};
  return end;
}

}  // namespace

SearchEnd search_on(const BackendChoice& choice, const LoadedInstance& loaded, const Job& job,
                    const Beginning& beginning, const Monitor& monitor) {
  if (job.replays_no_search) return end_without_search(choice, loaded, job, beginning, monitor);
  try {
    return set_up_and_search(choice, loaded, job, beginning, monitor);
  } catch (const SetupCutShort&) {
    return end_without_search(choice, loaded, job, beginning, monitor);
  }
}

}  // namespace salvo
