#include "host/engine/search/annealing.h"

#include <algorithm>
#include <cmath>

#include "host/engine/search/penalties.h"
#include "host/engine/search/recombination.h"

namespace salvo {
namespace {

using enum Parameter::Kind;

// These are in the order of Start and of kernels::Criterion.
constexpr std::string_view start_names[] = {"greedy", "grasp", "random"};
constexpr std::string_view criterion_names[] = {"annealing", "better", "record", "late"};

constexpr Parameter of_start{"start",    whole, 0, 0, 2, "How the first solutions are made",
                             start_names};
constexpr Parameter of_acceptance{"acceptance",   whole, 0, 0, 3, "Which trials are kept",
                                  criterion_names};
constexpr Parameter of_neighbourhoods{
    "neighbourhoods", whole, 255, 0, 255, "The neighbourhoods in use, one bit each"};

constexpr Parameter of_annealing[] = {
    {"start_temperature", real, 2, 1e-6, 100, "The first temperature, in typical cost changes"},
    {"end_temperature", real, 0.03, 1e-6, 100, "The last temperature, in the same unit"},
    {"end_size", real, 1, 0.1, 10,
     "The factor by which the strings of a perturbation have grown at the end of the run"},
    of_neighbourhoods,
    of_acceptance,
    {"late_steps", whole, 1000, 1, 1e9, "How many trials late acceptance looks back"},
    of_start,
    {"feasible_share", real, 0.2, 0, 1,
     "The share of steps that penalties aim to keep feasible; 1 fixes them at their highest"},
    {"epoch", whole, 1000, 1, 1e9, "The most trials between changes of temperature and penalty"},
};

constexpr Parameter of_descent[] = {
    {"descent_chance", real, 0.1, 0, 1, "The share of promising trials that are descended"},
    {"round_descents", real, 0.1, 0, 1, "The factor on descent_chance for a whole round of trials"},
    {"descent_margin", real, 1, 0, 1000,
     "How far above the acceptance limit a trial is promising, in typical cost changes"},
    {"whole_sweeps", whole, 0, 0, 1, "1 sweeps all pairs; 0 only changed elements and neighbours"},
};

/// Fewer steps say too little of how often a solution is feasible.
constexpr int64_t shortest_epoch = 8;

/// A short run gets short epochs, so that it still passes through every level of its schedule.
int32_t epoch_length(const Search& search, const Parameters& parameters) {
  const int64_t per_level =
      search.settings().budget.iterations.value_or(INT64_MAX) / schedule_levels;
  return static_cast<int32_t>(
      std::min(longest_epoch(search, parameters), std::max(per_level, shortest_epoch)));
}

}  // namespace

const Parameter& start_parameter() { return of_start; }
const Parameter& acceptance_parameter() { return of_acceptance; }
const Parameter& neighbourhoods_parameter() { return of_neighbourhoods; }

std::span<const Parameter> annealing_parameters() { return of_annealing; }
std::span<const Parameter> cooling_parameters() { return std::span(of_annealing).first(6); }
std::span<const Parameter> descent_parameters() { return of_descent; }
int64_t short_annealing(int elements) { return 100 * (int64_t{elements} + 1); }

int64_t longest_epoch(const Search& search, const Parameters& parameters) {
  const int64_t trials = parameters.whole("epoch");
  return std::max(search.steps_for(trials), std::min(trials, shortest_epoch));
}

kernels::Burst accepting_burst(const Search& search, const Parameters& parameters) {
  kernels::Burst burst;
  burst.criterion = static_cast<kernels::Criterion>(parameters.whole("acceptance"));
  burst.late_steps = static_cast<int32_t>(search.steps_for(parameters.whole("late_steps")));
  return burst;
}

kernels::Burst descending_burst(const Search& search, const Parameters& parameters) {
  kernels::Burst burst = accepting_burst(search, parameters);
  burst.descent_margin =
      std::llround(parameters.real("descent_margin") * search.space().scales().typical_delta);
  burst.descent_chance = parameters.chance("descent_chance");
  if (search.settings().trials > 1) {
    // On a GPU each sweep of a descent needs as many launches as a round.
    burst.descent_chance =
        static_cast<int32_t>(std::lround(burst.descent_chance * parameters.real("round_descents")));
  }
  burst.descent.neighbourhoods = static_cast<uint32_t>(parameters.whole("neighbourhoods"));
  if (parameters.whole("whole_sweeps") != 0) burst.descent.scope = kernels::Scope::whole;
  return burst;
}

void set_temperature(kernels::Burst& burst, double temperature, const Scales& scales) {
  burst.temperature_256ths = std::llround(256 * temperature * scales.typical_delta);
}

void set_size(kernels::Burst& burst, int level, const Parameters& parameters) {
  burst.size_256ths = static_cast<int32_t>(
      std::lround(geometric_at(level, 256, 256 * parameters.real("end_size"))));
}

void anneal(Search& search, const Parameters& parameters, kernels::Burst burst,
            const AnnealingHooks& hooks) {
  const Scales scales = search.space().scales();
  const Penalties initial_penalties(scales, parameters.real("feasible_share"));
  const auto width = static_cast<size_t>(search.settings().width);
  burst.steps = epoch_length(search, parameters);
  Penalties penalties = initial_penalties;
  const Start start = search.settings().start;
  const auto start_afresh = [&](Start kind) {
    penalties = initial_penalties;
    const kernels::Burst loading = penalties.for_start(burst);
    if (!search.load(search.starts(kind), loading) || !hooks.after_start) return;
    hooks.after_start(loading);
    penalties.skip(search.summaries());
  };

  Recombination recombination(search, parameters);
  int64_t epoch = 1;
  const Describe state = [&](StateArchive& archive) {
    archive(epoch, burst, penalties, recombination);
    if (hooks.own_state) hooks.own_state(archive);
  };
  if (!search.resume(state)) start_afresh(start);
  for (; search.goes_on(state); ++epoch) {
    const Schedule::Position position = search.position();
    if (position.restarts) {
      start_afresh(start);
    } else if (hooks.is_stale && hooks.is_stale()) {
      start_afresh(std::max(start, Start::grasp));
    }
    const int cooled = std::max(position.level - scales.removal_levels, 0) * (schedule_levels - 1) /
                       (schedule_levels - 1 - scales.removal_levels);
    set_temperature(burst,
                    geometric_at(cooled, parameters.real("start_temperature"),
                                 parameters.real("end_temperature")),
                    scales);
    if (parameters.has("end_size")) set_size(burst, position.level, parameters);
    penalties.write_to(burst);
    search.iterate(burst);
    if (!hooks.holds_penalties) penalties.adapt(search.summaries(), burst.steps);
    if (hooks.after_epoch) hooks.after_epoch(epoch, burst);
    if (!recombination || !recombination.collect_epoch(burst) ||
        !recombination.is_due(position.level))
      continue;
    if (const std::optional<PackedSolution> better = recombination.improve_best()) {
      penalties.note_load();
      search.load(std::vector(width, *better), burst);
    }
  }
}

}  // namespace salvo
