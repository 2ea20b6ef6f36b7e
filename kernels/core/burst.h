// Runs one burst on one solution, for any problem on any target.
//
// A problem supplies a Walker: a view of one solution, with the members used here and in descent.h.
// kernels/sequences/walker.h is one.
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
SALVO_FUNCTION bool record_if_best(const Walker& walker, int64_t step, bool regardless) {
  Score& best = walker.header().best;
  int64_t violation = 0;
  for (int k = 0; k < max_constraints; ++k) violation += walker.violation(k);
  const int64_t cost = walker.objective();
  const bool better =
      violation < best.violation || (violation == best.violation && cost < best.cost);
  if (!better && !regardless) return false;
  walker.write_code();
  Walker::Team::once([&] { best = {violation, cost, step}; });
  return true;
}

/// The neighbourhood whose single moves this step makes, or -1 for a perturbation.
SALVO_INLINE int draw_neighbourhood(const Burst& burst, Random& random) {
  int draw = random.below(certain);
  for (int neighbourhood = 0; neighbourhood < max_neighbourhoods; ++neighbourhood) {
    draw -= burst.move_chances[neighbourhood];
    if (draw < 0) return neighbourhood;
  }
  return -1;
}

/// Makes single moves; or perturbs, descends and accepts or undoes. Returns whether the solution
/// changed.
template <class Walker>
SALVO_FUNCTION bool take_step(const Walker& walker, const Burst& burst, int64_t step,
                              Random& random, Tally& tally, Summary& summary) {
  const int64_t before = walker.cost();
  const int64_t allowance = random.exponential(burst.temperature_256ths);
  const int single = burst.task == Task::descend ? -1 : draw_neighbourhood(burst, random);
  DescentSettings descent = burst.descent;
  int64_t limit = INT64_MAX;
  int64_t slack = 0;
  bool descending = true;
  if (burst.task == Task::descend) {
    walker.mark_all_changed();
  } else if (single >= 0) {
    // The slack must fit the walker's own integers.
    slack = lesser<int64_t>(allowance, largest<typename Walker::Team::Int> >> 5);
    descent = {descent.rule, Scope::near, 1U << single, 1, burst.tenure};
    for (int i = 0; i < burst.moved_elements; ++i) walker.mark_any_changed(random);
  } else {
    limit = before + allowance;
    descending = random.happens(burst.descent_chance);
    const int64_t ceiling = descending ? limit + burst.descent_margin : limit;
    const int64_t trial = walker.perturb(random, ceiling, tally.moves_evaluated);
    if (trial > ceiling || (trial == before && !walker.trial_differs())) {
      walker.discard_trial();
      return false;
    }
    walker.commit_trial(descending);
    if (walker.cost() != trial) ++tally.wrong_deltas;
  }
  if (descending) descend(walker, descent, slack, step, random, tally);
  const bool accepted = walker.cost() <= limit;
  walker.finish_step(accepted);
  if (single < 0) return accepted;
  Walker::Team::once([&] {
    ++summary.move_steps[single];
    summary.improving_move_steps[single] += walker.cost() < before ? 1 : 0;
  });
  return true;
}

/// One bit for each constraint whose price need not rise. Where prices follow the best objective,
/// that is while the solution is not stuck at it.
template <class Walker>
SALVO_FUNCTION uint32_t satisfied_constraints(const Walker& walker) {
  if constexpr (Walker::prices_follow_best) {
    return walker.objective() > walker.header().best.cost ? ~0U : 0U;
  } else {
    uint32_t bits = 0;
    for (int k = 0; k < max_constraints; ++k) bits |= walker.violation(k) == 0 ? 1U << k : 0U;
    return bits;
  }
}

template <class Walker>
SALVO_FUNCTION void run_burst(const Walker& walker, const Burst& burst, int solution,
                              Summary& summary) {
  using Team = typename Walker::Team;
  Tally tally;
  if (burst.task == Task::load) {
    walker.read_code(tally.moves_evaluated);
    Team::once([&] { summary = {}; });
  }
  if (burst.task == Task::load || burst.task == Task::rebase) {
    record_if_best(walker, burst.first_step, true);
  }
  walker.reprice();

  uint64_t trajectory = summary.trajectory;
  uint32_t satisfying[max_constraints] = {};
  uint32_t satisfied = satisfied_constraints(walker);
  for (int64_t step = burst.first_step; step < burst.first_step + burst.steps; ++step) {
    Random random(burst.seed, static_cast<uint64_t>(solution), static_cast<uint64_t>(step));
    if (take_step(walker, burst, step, random, tally, summary)) {
      trajectory = fold(fold(trajectory, static_cast<uint64_t>(step)), walker.fingerprint());
      const bool recorded = record_if_best(walker, step + 1, burst.task == Task::descend);
      if (Walker::prices_follow_best && recorded && burst.task == Task::iterate) walker.reprice();
      satisfied = satisfied_constraints(walker);
    }
    for (int k = 0; k < max_constraints; ++k) satisfying[k] += (satisfied >> k) & 1U;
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
