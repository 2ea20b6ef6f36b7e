// The textbook's methods: one descent, and the ILS-RVND of Silva, Subramanian and Ochi (2015).
#include <algorithm>

#include "host/engine/search/annealing.h"
#include "host/engine/search/controllers.h"
#include "host/engine/search/penalties.h"

namespace salvo {
namespace {

constexpr int sweeps_per_epoch = 8;

constexpr Parameter of_rvnd[] = {
    {"random_moves", Parameter::whole, 4, 0, 1000,
     "The most shifts and swaps in one perturbation; 0 removes and reinserts"},
    {"restart_after", Parameter::real, 1, 0, 1e6,
     "The iterations per element without a gain after which it starts anew, if it accepts only "
     "what is better; 0 for never"},
};

/// The baselines descend after every perturbation, so of the parameters of descents this is left.
std::span<const Parameter> scope_parameter() { return descent_parameters().last(1); }

void choose_sweeps(kernels::Burst& burst, const Parameters& parameters) {
  burst.descent.neighbourhoods = static_cast<uint32_t>(parameters.whole("neighbourhoods"));
  if (parameters.whole("whole_sweeps") != 0) burst.descent.scope = kernels::Scope::whole;
}

bool is_at_local_optima(const Search& search) {
  return std::ranges::all_of(search.summaries(), [](const kernels::Summary& summary) {
    return summary.exhausted == kernels::all_exhausted;
  });
}

/// Descends from the solutions as they were loaded, `sweeps` at a time, while goes_on() holds.
void descend(Search& search, kernels::Burst burst, int sweeps,
             const std::function<bool()>& goes_on) {
  burst.task = kernels::Task::sweep;
  burst.steps = sweeps;
  while (!is_at_local_optima(search) && goes_on()) search.take_steps(burst);
}

void run_descent(Search& search, const Parameters& parameters) {
  kernels::Burst burst;
  choose_sweeps(burst, parameters);
  Penalties(search.space().scales(), 1).write_to(burst);
  const Describe no_state = [](StateArchive& /*archive*/) {};
  if (!search.resume(no_state)) search.load(search.starts(search.settings().start), burst);
  descend(search, burst, parameters.whole("epoch"), [&] { return search.goes_on(no_state); });
  if (!is_at_local_optima(search)) return;
  search.stop("finished");
  search.count_iteration();
}

void run_rvnd(Search& search, const Parameters& parameters) {
  kernels::Burst burst = accepting_burst(search, parameters);
  choose_sweeps(burst, parameters);
  burst.random_moves = parameters.whole("random_moves");
  // A problem without random moves makes its own perturbation, and these have that descended.
  burst.descent_chance = kernels::certain;
  burst.descent_margin = INT64_MAX / 8;

  const double patience = parameters.real("restart_after") * search.space().scales().elements;
  const auto is_stale = [&] {
    return patience > 0 && burst.criterion == kernels::Criterion::better &&
           std::ranges::all_of(search.summaries(), [&](const kernels::Summary& summary) {
             return static_cast<double>(search.steps() - summary.best.step) > patience;
           });
  };
  const auto after_start = [&](const kernels::Burst& loading) {
    descend(search, loading, sweeps_per_epoch, [&] { return search.goes_on(); });
  };
  anneal(search, parameters, burst, {.after_start = after_start, .is_stale = is_stale});
}

}  // namespace

Controller descent_controller() {
  const Parameter own[] = {start_parameter(),
                           neighbourhoods_parameter(),
                           {"epoch", Parameter::whole, sweeps_per_epoch, 1, 1e9,
                            "The sweeps between two rows of a trace"}};
  return {.name = "descent",
          .parameters = joined(own, scope_parameter()),
          .run = run_descent,
          .first_round = [](int /*elements*/) { return int64_t{1}; },
          .patience = 4,
          .is_baseline = true,
          .width = 1};
}

Controller rvnd_controller() {
  std::vector<Parameter> all = joined(annealing_parameters(), joined(scope_parameter(), of_rvnd));
  std::erase_if(all, [](const Parameter& parameter) { return parameter.name == "end_size"; });
  set_standard(all, "acceptance", static_cast<double>(kernels::Criterion::better));
  set_standard(all, "feasible_share", 1);
  set_standard(all, "late_steps", 50);
  set_standard(all, "epoch", 10);
  return {.name = "rvnd",
          .parameters = all,
          .run = run_rvnd,
          .first_round = [](int elements) { return 4 * (int64_t{elements} + 1); },
          .is_baseline = true};
}

}  // namespace salvo
