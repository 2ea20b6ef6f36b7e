// Descent to a local optimum, over a problem's neighbourhoods in random order.
#pragma once

#include "kernels/engine/tabu.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// What a thread counts during a launch. Only moves_evaluated differs between threads.
struct Tally {
  uint64_t moves_evaluated = 0;
  int64_t sweeps = 0;
  int64_t wrong_deltas = 0;
  TrialCounts trials;
  int64_t winners_deltas = 0;
};

/// Where a descent stands. With a `slack`, any move that changes the cost by less counts as
/// improving, and proposals are that much too low.
struct Descent {
  DescentSettings settings;
  int64_t slack = 0;
  uint32_t exhausted = 0;  ///< A bit for each neighbourhood that has no improving move.
  int32_t sweeps = 0;
  int32_t neighbourhood = 0;  ///< Of the sweep that is under way.
  int32_t improving = 0;      ///< The moves that the last sweep with any has found.
  int32_t applied = 0;        ///< Those of them that it has applied.
};

SALVO_INLINE int random_set_bit(uint32_t bits, Random& random) {
  int total = 0;
  for (uint32_t rest = bits; rest != 0; rest &= rest - 1) ++total;
  for (int skip = random.below(total); skip > 0; --skip) bits &= bits - 1;
  int position = 0;
  while (((bits >> position) & 1U) == 0) ++position;
  return position;
}

/// One bit for each neighbourhood that may still improve the solution.
template <class Walker>
SALVO_INLINE uint32_t promising_neighbourhoods(const Descent& descent) {
  return descent.settings.neighbourhoods & ~descent.exhausted &
         ((1U << Walker::neighbourhood_count) - 1);
}

/// Chooses the next sweep and prepares it. False if the descent is over.
template <class Walker>
SALVO_FUNCTION bool begin_sweep(const Walker& walker, Descent& descent, Random& random) {
  const uint32_t promising = promising_neighbourhoods<Walker>(descent);
  if (promising == 0 || descent.sweeps >= descent.settings.max_sweeps) return false;
  descent.neighbourhood = random_set_bit(promising, random);
  if (descent.settings.scope == Scope::whole) walker.prepare_whole_sweep();
  return true;
}

/// For one group: finds the best move of the element at this position of the frontier.
template <class Walker>
SALVO_INLINE void propose_at(const Walker& walker, const Descent& descent, int position,
                             uint64_t& evaluated) {
  const auto& frontier = walker.frontier();
  const Scope scope = descent.settings.scope;
  const auto bit = static_cast<uint8_t>(1U << descent.neighbourhood);
  const int element = frontier.elements.members[position];
  Proposal<typename Walker::Move> proposal{};
  if (scope == Scope::whole || (frontier.unswept[element] & bit) != 0) {
    proposal = walker.propose(descent.neighbourhood, scope, element, descent.slack, evaluated);
  }
  proposal.verdict = proposal.delta < 0 ? Verdict::open : Verdict::dropped;
  Walker::Team::Group::once([&] {
    frontier.proposals[position] = proposal;
    if (proposal.delta >= 0) frontier.unswept[element] &= static_cast<uint8_t>(~bit);
  });
}

template <class Walker>
SALVO_INLINE bool any_improves(const Walker& walker, int begin, int length) {
  const auto* const proposals = walker.frontier().proposals + begin;
  return Walker::Team::exists(length, [&](int i) { return proposals[i].delta < 0; });
}

/// The team's own sweep of the frontier. Returns how many proposals it made, or 0 if none improves.
template <class Walker>
SALVO_FUNCTION int sweep(const Walker& walker, const Descent& descent, Tally& tally,
                         Summary& summary) {
  // First improvement looks at a fixed number of elements at a time, so that every target stops
  // at the same one.
  constexpr int first_improvement_chunk = 4;
  const int total = *walker.frontier().elements.size;
  const int chunk = descent.settings.rule == Rule::first ? first_improvement_chunk : total;
  const uint64_t before = tally.moves_evaluated;
  int proposed = 0;
  for (int begin = 0; begin < total && proposed == 0; begin += chunk) {
    const int length = lesser(chunk, total - begin);
    Walker::Team::tasks(
        length, [&](int i) { propose_at(walker, descent, begin + i, tally.moves_evaluated); });
    if (any_improves(walker, begin, length)) proposed = begin + length;
  }
  if (const uint64_t own = tally.moves_evaluated - before; own != 0) {
    Walker::Team::atomic_add(&summary.moves[descent.neighbourhood].evaluated, own);
  }
  return proposed;
}

/// The outcome of a selection.
struct Gains {
  int64_t delta;
  int32_t improving;
  int32_t chosen;

  SALVO_INLINE Gains operator+(const Gains& other) const {
    return {delta + other.delta, improving + other.improving, chosen + other.chosen};
  }
};

/// Selects among the first `proposed` proposals, and applies the chosen ones.
template <class Walker>
SALVO_FUNCTION void end_sweep(const Walker& walker, Descent& descent, int proposed, int64_t step,
                              Random& random, Tally& tally, Summary& summary) {
  using Team = typename Walker::Team;
  const auto& frontier = walker.frontier();
  const DescentSettings& settings = descent.settings;
  ++tally.sweeps;
  ++descent.sweeps;
  // No other thread touches these counts, so they need no barrier.
  if (Team::rank() == 0) ++summary.moves[descent.neighbourhood].sweeps;
  if (proposed == 0) {
    descent.exhausted |= 1U << descent.neighbourhood;
    return;
  }
  // At a local optimum, tabu search makes the one move that costs least.
  const bool worsens = settings.tenure > 0 &&
                       !drop_tabu<Team>(frontier, proposed, walker.cost(), descent.slack, step);
  walker.select(proposed, worsens ? Rule::best : settings.rule);
  const Gains gains = Team::reduce(proposed, Gains{}, [&](int i) {
    const auto& proposal = frontier.proposals[i];
    if (proposal.verdict == Verdict::chosen) return Gains{proposal.delta + descent.slack, 1, 1};
    return Gains{0, proposal.delta < 0 ? 1 : 0, 0};
  });
  const int64_t predicted = walker.cost() + gains.delta;
  if (Team::rank() == 0) {
    MoveCounts& counts = summary.moves[descent.neighbourhood];
    counts.applied += gains.chosen;
    counts.gain -= static_cast<double>(gains.delta);
  }
  walker.apply(descent.neighbourhood, proposed);
  descent.improving = gains.improving;
  descent.applied = gains.chosen;
  descent.exhausted = 0;
  if (walker.cost() != predicted) {
    ++tally.wrong_deltas;
    descent.exhausted = all_exhausted;
  } else if (settings.tenure > 0) {
    bar_changed<Team>(frontier, predicted,
                      step + 1 + settings.tenure / 2 + random.below(settings.tenure + 1));
  }
}

}  // namespace salvo::kernels::inline SALVO_TARGET
