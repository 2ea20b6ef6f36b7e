// Runs one burst on one solution, for any problem on any target.
//
// A problem supplies a Walker: a view of one solution, with the members used here and in descent.h.
// docs/design.md lists them.
#pragma once

#include "kernels/core/descent.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// The first thing in every state. The code of the best solution follows at code_offset.
struct StateHeader {
  Score best;
};
static_assert(sizeof(StateHeader) <= code_offset);

/// What perturb() returns when it gives up above its ceiling.
inline constexpr int64_t abandoned = INT64_MAX;

template <class Walker>
SALVO_FUNCTION void record_if_best(const Walker& walker, int64_t step, bool regardless) {
  Score& best = walker.header().best;
  int64_t violation = 0;
  for (int k = 0; k < max_constraints; ++k) violation += walker.violation(k);
  const int64_t cost = walker.objective();
  if (regardless || violation < best.violation ||
      (violation == best.violation && cost < best.cost)) {
    walker.write_code();
    Walker::Team::once([&] { best = {violation, cost, step}; });
  }
}

/// Perturbs, descends and accepts or undoes. Returns whether the solution changed.
template <class Walker>
SALVO_FUNCTION bool take_step(const Walker& walker, const Burst& burst, Random& random,
                              Tally& tally) {
  const int64_t before = walker.cost();
  int64_t limit = INT64_MAX;
  bool descending = true;
  if (burst.task == Task::descend) {
    walker.mark_all_changed();
  } else {
    limit = before + random.exponential(burst.temperature_256ths);
    descending = random.happens(burst.descent_chance);
    const int64_t ceiling = descending ? limit + burst.descent_margin : limit;
    const int64_t trial = walker.perturb(random, ceiling, tally.moves_evaluated);
    // A trial of the same cost is nearly always the same solution.
    if (trial > ceiling || trial == before) {
      walker.discard_trial();
      return false;
    }
    walker.commit_trial(descending);
    if (walker.cost() != trial) ++tally.wrong_deltas;
  }
  if (descending) descend(walker, burst.descent, random, tally);
  const bool accepted = walker.cost() <= limit;
  walker.finish_step(accepted);
  return accepted;
}

template <class Walker>
SALVO_FUNCTION void run_burst(const Walker& walker, const Burst& burst, int solution,
                              Summary& summary) {
  using Team = typename Walker::Team;
  Tally tally;
  if (burst.task == Task::load) {
    walker.read_code(tally.moves_evaluated);
    record_if_best(walker, burst.first_step, true);
    Team::once([&] { summary = {}; });
  }
  walker.reprice();

  uint64_t trajectory = summary.trajectory;
  int32_t satisfying[max_constraints] = {};
  for (int64_t step = burst.first_step; step < burst.first_step + burst.steps; ++step) {
    Random random(burst.seed, static_cast<uint64_t>(solution), static_cast<uint64_t>(step));
    if (take_step(walker, burst, random, tally)) {
      trajectory = fold(fold(trajectory, static_cast<uint64_t>(step)), walker.fingerprint());
      record_if_best(walker, step + 1, burst.task == Task::descend);
    }
    for (int k = 0; k < max_constraints; ++k) satisfying[k] += walker.violation(k) == 0 ? 1 : 0;
  }

  Team::once([&] {
    summary.cost = walker.cost();
    summary.best = walker.header().best;
    for (int k = 0; k < max_constraints; ++k) summary.steps_satisfying[k] += satisfying[k];
    summary.trajectory = trajectory;
    summary.sweeps += tally.sweeps;
    summary.wrong_deltas += tally.wrong_deltas;
  });
  Team::atomic_add(&summary.moves_evaluated, tally.moves_evaluated);
}

}  // namespace salvo::kernels::inline SALVO_TARGET
