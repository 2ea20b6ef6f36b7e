#include "host/problems/upmsp/search/dispatch.h"

#include <numeric>

#include "host/support/setup_clock.h"

namespace salvo::upmsp {
namespace {

struct DispatchRule {
  double idle_weight;  ///< A unit of setup or waiting counts as so many of processing.
  double foresight;    ///< A job with a slack of so many mean jobs is a quarter as urgent.
};

/// `luck` is a factor on each job's urgency.
Sequences dispatch(const Factory& factory, const DispatchRule& rule, std::vector<double> luck) {
  constexpr double tiny = 1e-9;
  const bool is_tardiness = factory.objective == Objective::tardiness;
  std::vector<double> least(factory.jobs.size(), INFINITY);
  double mean = tiny;
  for (int job = 0; job < factory.job_count(); ++job) {
    for (int machine = 0; machine < factory.machine_count(); ++machine)
      least[job] = std::min(least[job], factory.processing(machine, job) + tiny);
    mean += least[job] / factory.job_count();
    luck[job] *= is_tardiness ? factory.jobs[job].weight + tiny : least[job];
  }
  Sequence left(factory.jobs.size());
  std::iota(left.begin(), left.end(), 0);
  std::vector<double> clocks(factory.machines.size());
  std::ranges::transform(factory.machines, clocks.begin(), &Machine::free);
  Sequences machines(clocks.size());
  const SetupClock clock;
  while (!left.empty() && std::isfinite(std::ranges::min(clocks))) {
    clock.tick(left.size());
    const auto machine = static_cast<int>(std::ranges::min_element(clocks) - clocks.begin());
    const int previous = machines[machine].empty() ? no_job : machines[machine].back();
    const double now = std::exchange(clocks[machine], INFINITY);
    double best = -1;
    int* chosen = nullptr;
    for (int& job : left) {
      if (!factory.can_run(machine, job)) continue;
      const Job& own = factory.jobs[job];
      const double time = factory.processing(machine, job) + tiny;
      const double idle = std::max(factory.setup(machine, previous, job), own.release - now);
      const double slack = is_tardiness ? std::clamp(own.due - now - time, 0.0, 1e6 * mean) : 0;
      const double ease = 1 + slack / (rule.foresight * mean);
      const double fit = least[job] / time;
      const double urgency =
          luck[job] * fit * fit / ((time + rule.idle_weight * idle) * ease * ease);
      if (urgency <= best) continue;
      best = urgency;
      chosen = &job;
      clocks[machine] = now + idle + time;
    }
    if (chosen == nullptr) continue;
    machines[machine].push_back(std::exchange(*chosen, left.back()));
    left.pop_back();
  }
  return machines;
}

}  // namespace

Sequences dispatched(const Factory& factory) {
  constexpr DispatchRule rules[] = {{8, 8}, {3, 3}, {30, 30}, {8, 2}, {30, 6}, {3, 12}, {1, 1}};
  const double affordable = 2e8 / (1.0 * factory.job_count() * factory.job_count() + 1);
  Sequences best;
  double least = INFINITY;
  for (int tried = 0; const DispatchRule& rule : rules) {
    Sequences machines = dispatch(factory, rule, std::vector(factory.jobs.size(), 1.0));
    if (const double objective = objective_of(factory, timetable(factory, machines));
        objective < least) {
      least = objective;
      best = std::move(machines);
    }
    if (++tried >= affordable) break;
  }
  return best;
}

Sequences dispatched_at_random(const Factory& factory, kernels::Random& random) {
  std::vector<double> luck(factory.jobs.size());
  for (double& factor : luck) factor = 1 + random.below(1024) / 2048.0;
  return dispatch(factory, {1.0 + random.below(16), 1.0 + random.below(16)}, std::move(luck));
}

}  // namespace salvo::upmsp
