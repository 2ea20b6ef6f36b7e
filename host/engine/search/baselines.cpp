// The textbook's methods: one descent, and the ILS-RVND of Silva, Subramanian and Ochi (2015).
#include <algorithm>
#include <cmath>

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

/// Descends from the solutions as they were loaded.
///
/// A penalty saturates, and then no move can mend anything. So if every solution ends infeasible,
/// it descends again at the lowest weights, at higher ones, and at the highest.
class FirstDescent {
 public:
  FirstDescent(Search& search, const kernels::Burst& loading, int sweeps)
      : search_(search), burst_(loading) {
    burst_.task = kernels::Task::sweep;
    burst_.steps = sweeps;
  }

  void describe(StateArchive& archive) { archive(burst_, repairs_); }

  [[nodiscard]] bool is_over() const {
    const auto is_feasible = [](const kernels::Summary& one) { return one.best.violation == 0; };
    return is_at_local_optima(search_) &&
           (repairs_ == 0 ? std::ranges::any_of(search_.summaries(), is_feasible)
                          : repairs_ == std::size(repair_factors));
  }

  void take_epoch() {
    if (!is_at_local_optima(search_)) {
      search_.take_steps(burst_);
      return;
    }
    Penalties(search_.space().scales(), 0).write_to(burst_, repair_factors[repairs_]);
    if (search_.forget_bests(burst_) && search_.load(search_.read_all_packed(), burst_)) ++repairs_;
  }

 private:
  static constexpr double repair_factors[] = {1, 30, INFINITY};

  Search& search_;
  kernels::Burst burst_;
  size_t repairs_ = 0;
};

void run_descent(Search& search, const Parameters& parameters) {
  kernels::Burst burst;
  choose_sweeps(burst, parameters);
  Penalties(search.space().scales(), 1).write_to(burst);
  FirstDescent descent(search, burst, parameters.whole("epoch"));
  const Describe state = [&](StateArchive& archive) { archive(descent); };
  if (!search.resume(state)) search.load(search.starts(search.settings().start), burst);
  while (!descent.is_over() && search.goes_on(state)) descent.take_epoch();
  if (!descent.is_over()) return;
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
    FirstDescent descent(search, loading, sweeps_per_epoch);
    while (!descent.is_over() && search.goes_on()) descent.take_epoch();
  };
  anneal(search, parameters, burst,
         {.after_start = after_start,
          .is_stale = is_stale,
          .holds_penalties = parameters.real("feasible_share") == 1});
}

}  // namespace

Controller descent_controller() {
  const Parameter own[] = {start_parameter(),
                           neighbourhoods_parameter(),
                           {"epoch", Parameter::whole, sweeps_per_epoch, 1, 1000,
                            "The sweeps between two rows of a trace"}};
  return {.name = "descent",
          .parameters = joined(own, scope_parameter()),
          .run = run_descent,
          .first_round = [](int /*elements*/) { return int64_t{1}; },
          .patience = 4,
          .is_baseline = true,
          .is_one_descent = true};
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
