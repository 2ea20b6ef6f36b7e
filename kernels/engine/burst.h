// Runs one burst on one solution, for any problem on any target.
//
// A problem supplies a Walker: a view of one solution. kernels/sequences/walker.h makes one of any
// model of sequences.
#pragma once

#include "kernels/engine/walker.h"

namespace salvo::kernels::inline SALVO_TARGET {

template <class Walker>
SALVO_INLINE int64_t allowance_for(const Walker& walker, const Burst& burst, Random& random) {
  if (burst.criterion != Criterion::annealing) {
    return looks_back(burst) ? walker.frontier().history->allowance(burst) : 0;
  }
  return Walker::Acceptance::allowance(
      {walker.cost(), walker.header().best.cost, burst.temperature_256ths}, random);
}

template <class Walker>
SALVO_FUNCTION bool record_if_best(const Walker& walker, int64_t step, bool regardless) {
  Score& best = walker.header().best;
  int64_t violation = 0;
  for (int k = 0; k < Walker::constraint_count; ++k) violation += walker.violation(k);
  const int64_t cost = walker.objective();
  const bool better =
      violation < best.violation || (violation == best.violation && cost < best.cost);
  if (!better && !regardless) return false;
  walker.write_packed();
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

/// One step of the search: single moves; or a perturbation, perhaps a descent, and its acceptance.
struct Step {
  int64_t before = 0;         ///< The cost when the step began.
  int64_t limit = INT64_MAX;  ///< A step that ends above this cost is undone.
  int32_t single = -1;        ///< The neighbourhood of its single moves, or -1.
  bool perturbs = false;
  bool shakes = false;  ///< Whether it began with random moves.
  bool descends = true;
  Descent descent;
};

/// Draws what the step will do, makes any random moves, and fills the frontier of one that does not
/// perturb.
template <class Walker>
SALVO_FUNCTION Step plan_step(const Walker& walker, const Burst& burst, const Summary& summary,
                              Random& random) {
  Step step;
  step.before = walker.cost();
  step.descent.settings = burst.descent;
  const int64_t allowance = allowance_for(walker, burst, random);
  if (burst.task != Task::iterate) {
    bool is_new = true;
    if (burst.task == Task::sweep) {
      step.descent.exhausted = summary.exhausted;
      step.descent.settings.max_sweeps = 1;
      // A move may have lowered the target, and that changes the cost of every other move.
      is_new = summary.has_begun_descent == 0 || (Walker::follows_best && summary.exhausted == 0);
    }
    if (is_new) walker.mark_all_changed();
    return step;
  }
  if constexpr (HasRandomMoves<Walker>) {
    if (burst.random_moves > 0) {
      step.shakes = true;
      step.limit = step.before + allowance;
      const int moves = 1 + random.below(burst.random_moves);
      walker.make_random_moves(moves, Random(random.next(), 0));
      return step;
    }
  }
  step.single = draw_neighbourhood(burst, random);
  if (step.single < 0) {
    step.perturbs = true;
    step.limit = step.before + allowance;
    step.descends = random.happens(burst.descent_chance);
    return step;
  }
  // The slack must fit the walker's own integers.
  step.descent.slack = lesser<int64_t>(allowance, largest<typename Walker::Team::Int> >> 5);
  step.descent.settings = {burst.descent.rule, Scope::near, 1U << step.single, 1, burst.tenure};
  if constexpr (HasRounds<Walker>) {
    if (burst.trials > 1) {
      walker.mark_sample(greater(burst.trials, burst.moved_elements), random);
      return step;
    }
  }
  for (int i = 0; i < burst.moved_elements; ++i) walker.mark_any_changed(random);
  return step;
}

/// Makes one trial in the solution itself. False if it leaves that as it was.
template <class Walker>
SALVO_FUNCTION bool perturb_in_place(const Walker& walker, const Burst& burst, const Step& step,
                                     Random& random, Tally& tally) {
  const int64_t ceiling = step.descends ? step.limit + burst.descent_margin : step.limit;
  const int64_t trial = walker.perturb(random, ceiling, tally.moves_evaluated);
  if (trial > ceiling || (trial == step.before && !walker.trial_differs())) {
    walker.discard_trial();
    return false;
  }
  walker.commit_trial(step.descends);
  if (walker.cost() != trial) ++tally.wrong_deltas;
  return true;
}

/// Accepts the step or undoes it. Returns whether the solution may have changed.
template <class Walker>
SALVO_FUNCTION bool end_step(const Walker& walker, const Burst& burst, const Step& step,
                             Tally& tally, Summary& summary) {
  const bool accepted = walker.cost() <= step.limit;
  const bool pauses =
      burst.task == Task::sweep && promising_neighbourhoods<Walker>(step.descent) != 0;
  if (!pauses) walker.finish_step(accepted);
  if (burst.task == Task::sweep) {
    Walker::Team::once([&] {
      summary.has_begun_descent = 1;
      summary.exhausted = pauses ? step.descent.exhausted : all_exhausted;
    });
    return step.descent.applied > 0;
  }
  if (step.single >= 0) {
    tally.trials.accepted += lesser(step.descent.improving, burst.trials);
    tally.trials.applied += lesser(step.descent.applied, burst.trials);
    Walker::Team::once([&] {
      ++summary.move_steps[step.single];
      summary.improving_move_steps[step.single] += walker.cost() < step.before ? 1 : 0;
    });
  } else if (accepted &&
             (step.shakes ? walker.cost() != step.before : step.perturbs && burst.trials == 1)) {
    ++tally.trials.accepted;
    ++tally.trials.applied;
  }
  return accepted;
}

/// One bit for each constraint whose weight need not rise. Where a target follows the best
/// objective, that is while the solution is not stuck at it. A walker may have its own rule.
template <class Walker>
SALVO_FUNCTION uint32_t satisfied_constraints(const Walker& walker) {
  if constexpr (Walker::follows_best) {
    return walker.objective() > walker.header().best.cost ? ~0U : 0U;
  } else if constexpr (requires { walker.satisfied_constraints(); }) {
    return walker.satisfied_constraints();
  } else {
    uint32_t bits = 0;
    for (int k = 0; k < Walker::constraint_count; ++k)
      bits |= walker.violation(k) == 0 ? 1U << k : 0U;
    return bits;
  }
}

/// What a burst carries from one step to the next.
template <class Walker>
struct Trail {
  uint64_t trajectory;
  uint32_t satisfied;  ///< A bit for each constraint whose weight need not rise.
  uint32_t satisfying[Walker::constraint_count + 1];  ///< By constraint; the last is unused.
};

template <class Walker>
SALVO_FUNCTION Trail<Walker> begin_burst(const Walker& walker, const Summary& summary) {
  walker.reweigh();
  return {summary.trajectory, satisfied_constraints(walker), {}};
}

template <class Walker>
SALVO_FUNCTION void note_step(const Walker& walker, const Burst& burst, const Step& step,
                              int64_t number, bool changed, Trail<Walker>& trail) {
  if (looks_back(burst) && burst.task == Task::iterate) {
    Walker::Team::once(
        [&] { walker.frontier().history->note(walker.cost() - step.before, burst); });
  }
  if (changed) {
    trail.trajectory =
        fold(fold(trail.trajectory, static_cast<uint64_t>(number)), walker.fingerprint());
    const bool recorded = record_if_best(walker, number + 1, burst.task == Task::descend);
    if (Walker::follows_best && recorded && burst.task != Task::descend) walker.reweigh();
    trail.satisfied = satisfied_constraints(walker);
  }
  for (int k = 0; k < Walker::constraint_count; ++k)
    trail.satisfying[k] += (trail.satisfied >> k) & 1U;
}

template <class Walker>
SALVO_FUNCTION void end_burst(const Walker& walker, const Burst& burst, const Trail<Walker>& trail,
                              Summary& summary) {
  const int64_t objective = walker.objective();
  Walker::Team::once([&] {
    summary.cost = walker.cost();
    summary.objective = objective;
    summary.best = walker.header().best;
    for (int k = 0; k < Walker::constraint_count; ++k)
      summary.steps_satisfying[k] += trail.satisfying[k];
    summary.trajectory = trail.trajectory;
    if (burst.task == Task::iterate) summary.trials.made += int64_t{burst.steps} * burst.trials;
  });
}

template <class Team>
SALVO_FUNCTION void add_tally(const Tally& tally, Summary& summary) {
  Team::once([&] {
    summary.sweeps += tally.sweeps;
    summary.wrong_deltas += tally.wrong_deltas;
    summary.trials.accepted += tally.trials.accepted;
    summary.trials.applied += tally.trials.applied;
    summary.winners_deltas += tally.winners_deltas;
  });
  if (tally.moves_evaluated != 0) Team::atomic_add(&summary.moves_evaluated, tally.moves_evaluated);
}

/// The fused path: one team does all the work of a burst, with one trial in a step.
template <IsWalker Walker>
SALVO_FUNCTION void run_burst(const Walker& walker, const Burst& burst, int solution,
                              Summary& summary) {
  using Team = typename Walker::Team;
  Tally tally;
  if (burst.task == Task::load) {
    walker.read_packed(tally.moves_evaluated);
    Team::once([&] { summary = {}; });
  }
  if (burst.task == Task::load || burst.task == Task::rebase) {
    record_if_best(walker, burst.first_step, true);
  }
  Trail<Walker> trail = begin_burst(walker, summary);
  for (int64_t number = burst.first_step; number < burst.first_step + burst.steps; ++number) {
    Random random(burst.seed, static_cast<uint64_t>(solution), static_cast<uint64_t>(number));
    Step step = plan_step(walker, burst, summary, random);
    const bool goes_on = !step.perturbs || perturb_in_place(walker, burst, step, random, tally);
    while (goes_on && step.descends && begin_sweep(walker, step.descent, random)) {
      const int proposed = sweep(walker, step.descent, tally, summary);
      end_sweep(walker, step.descent, proposed, number, random, tally, summary);
    }
    note_step(walker, burst, step, number, goes_on && end_step(walker, burst, step, tally, summary),
              trail);
  }
  end_burst(walker, burst, trail, summary);
  add_tally<Team>(tally, summary);
}

}  // namespace salvo::kernels::inline SALVO_TARGET
