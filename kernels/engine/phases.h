// Runs a burst in phases, so that many warps or threads work on one solution.
//
// One team, the leader, takes the steps of burst.h until it needs a round's trials or a sweep's
// proposals. It then saves where it stands, and returns. Those tasks only read the solution, so any
// number of groups may share them. The next call of the leader selects the winners, applies them
// and goes on. No group ever waits for another, and a backend needs to know nothing of the search:
// it repeats the phases until the leader wants no more.
#pragma once

#include <new>

#include "kernels/engine/burst.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Where the leader stands.
template <class Walker>
struct Cursor {
  SharedWork work;
  int64_t number;  ///< The number of the step.
  Random random;
  uint64_t round_key;  ///< The trials' random streams branch off this.
  Step step;
  Trail<Walker> trail;
  bool leader_has_changed;  ///< Whether the leader's own trial of this step was kept.
};

/// What the phases of one solution hand to each other, at the start of its scratch memory.
template <class Walker>
struct Relay {
  Cursor<Walker> cursor;
  alignas(64) Walker walker;
  typename Walker::Round round;

  static SALVO_INLINE Relay& of(const Launch& launch, int solution) {
    static_assert(sizeof(Relay) <= relay_bytes);
    return *reinterpret_cast<Relay*>(launch.scratch +
                                     static_cast<size_t>(solution) * launch.scratch_bytes);
  }
};

/// For one thread: makes the walker and the round that all phases of a burst use.
template <class Walker>
SALVO_BULKY void bind_relay(Relay<Walker>& relay, const Launch& launch, int solution) {
  const auto index = static_cast<size_t>(solution);
  new (&relay.walker) Walker(launch.tables + index * launch.table_stride,
                             launch.states + index * launch.state_bytes, launch.burst);
  relay.round = relay.walker.round_in(reinterpret_cast<std::byte*>(&relay), launch.burst.trials);
}

/// One trial in the solution itself, for the changes that a round's trials cannot make. It counts
/// as one more winner's delta. Returns whether it is kept.
template <class Walker>
SALVO_BULKY bool make_leaders_trial(const Walker& walker, const Burst& burst, Step step,
                                    Random& random, Tally& tally) {
  step.descends = false;
  const bool is_kept = perturb_in_place(walker, burst, step, random, tally);
  if (is_kept) walker.finish_step(true);
  tally.winners_deltas += walker.cost() - step.before;
  walker.prepare_round(random);
  return is_kept;
}

/// Takes steps until there is work to share, or the burst is over. Returns that work.
template <HasRounds Walker>
SALVO_FUNCTION SharedWork lead(const Launch& launch, int solution, bool resumes) {
  using Team = typename Walker::Team;
  const Burst& burst = launch.burst;
  const int64_t end = burst.first_step + burst.steps;
  Summary& summary = launch.summaries[solution];
  Relay<Walker>& relay = Relay<Walker>::of(launch, solution);
  const Walker& walker = relay.walker;
  Cursor<Walker> at = relay.cursor;
  if (!resumes) {
    Team::once([&] { bind_relay(relay, launch, solution); });
    at.work = {};
    at.number = burst.first_step;
    at.trail = begin_burst(walker, summary);
  } else if (at.work.phase == Phase::none) {
    return {};
  }

  Tally tally;
  Step& step = at.step;
  for (;; at.work = {}, ++at.number) {
    bool goes_on = true;
    if (at.work.phase == Phase::trials) {
      goes_on =
          walker.apply_round(relay.round, burst, step.descends, tally) || at.leader_has_changed;
    } else if (at.work.phase == Phase::proposals) {
      const int proposed = any_improves(walker, 0, at.work.tasks) ? at.work.tasks : 0;
      end_sweep(walker, step.descent, proposed, at.number, at.random, tally, summary);
    } else if (at.number == end) {
      end_burst(walker, burst, at.trail, summary);
      break;
    } else {
      at.random =
          Random(burst.seed, static_cast<uint64_t>(solution), static_cast<uint64_t>(at.number));
      step = plan_step(walker, burst, summary, at.random);
      if (step.perturbs && burst.trials > 1) {
        at.leader_has_changed = walker.needs_leaders_trial() &&
                                make_leaders_trial(walker, burst, step, at.random, tally);
        // Each trial is accepted by itself, and a descent only gains, so no round is undone.
        step.limit = INT64_MAX;
        at.round_key = at.random.next();
        at.work = {Phase::trials, burst.trials, walker.cache_tasks()};
        break;
      }
      goes_on = !step.perturbs || perturb_in_place(walker, burst, step, at.random, tally);
    }
    if (goes_on && step.descends && begin_sweep(walker, step.descent, at.random)) {
      at.work = {Phase::proposals, *walker.frontier().elements.size, 0, step.descent.neighbourhood};
      break;
    }
    note_step(walker, burst, step, at.number,
              goes_on && end_step(walker, burst, step, tally, summary), at.trail);
  }
  Team::once([&] {
    relay.cursor = at;
    summary.steps_left = end - at.number;
  });
  add_tally<Team>(tally, summary);
  return at.work;
}

/// For one group. Only a trial needs the overlay, which is the group's own.
template <Phase P, class Walker>
SALVO_INLINE void do_task(const Relay<Walker>& relay, const Burst& burst, int task,
                          typename Walker::Overlay* overlay, uint64_t& evaluated) {
  if constexpr (P == Phase::cache) {
    relay.walker.refresh_cache(task);
  } else if constexpr (P == Phase::trials) {
    relay.walker.make_trial(relay.round, burst, task, Random(relay.cursor.round_key, task),
                            *overlay, evaluated);
  } else {
    propose_at(relay.walker, relay.cursor.step.descent, task, evaluated);
  }
}

}  // namespace salvo::kernels::inline SALVO_TARGET
