// The perturbation of ILS-RVND: a few shifts and swaps of random elements, whatever they cost.
#pragma once

#include "kernels/sequences/moves/cut_sweep.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// The element after the first cut goes to the second cut, or trades places with the one after it.
struct ShiftOrSwap {
  static constexpr int shift = 0;
  static constexpr int swap = 1;
  static SALVO_INLINE StringExchange move(int kind) { return {1, kind, false, false}; }
};

template <class S>
SALVO_INLINE int64_t total_violation(const S& s) {
  int64_t total = 0;
  for (int k = 0; k < S::Attributes::size; ++k) total += s.totals->violation[k];
  return total;
}

/// Draws pairs of elements until so many moves have broken no constraint. One that does is taken
/// back, which needs no knowledge of the attributes. apply(move) commits a move of ShiftOrSwap.
template <class S, class Apply>
SALVO_INLINE void make_random_moves(const S& s, int moves, Random& random, const Apply& apply) {
  using Rebuild = typename S::Model::Rebuild;
  constexpr int tries_per_move = 32;
  const auto slot_of = [&](int element) { return static_cast<int>(s.elements.slot[element]); };
  SALVO_ROLLED
  for (int tries = tries_per_move * moves; tries > 0 && moves > 0; --tries) {
    const int element = 1 + random.below(s.info.nodes - 1);
    const int other = 1 + random.below(s.info.nodes - 1);
    if (element == other || !Rebuild::is_in_use(s, element) || !Rebuild::is_in_use(s, other))
      continue;
    const auto route = static_cast<int>(s.elements.route[element]);
    // Moves within a route are the last resort, for a solution with few routes.
    if (route == s.elements.route[other] && tries > 2 * moves) continue;
    const auto previous = static_cast<int>(s.slots.node[slot_of(element) - 1]);
    // A route that is emptied could lose its vehicle, and the move could not be taken back.
    const int kind =
        s.routes.size[route] == 1 || previous == other ? int{ShiftOrSwap::swap} : random.below(2);
    const int64_t before = total_violation(s);
    apply(Move{kind, slot_of(element) - 1, slot_of(other) - kind, 0, 0});
    if (total_violation(s) <= before) {
      --moves;
      continue;
    }
    const int origin = previous == 0 ? static_cast<int>(s.routes.home[route]) : slot_of(previous);
    apply(Move{kind, slot_of(element) - 1, kind == ShiftOrSwap::swap ? slot_of(other) - 1 : origin,
               0, 0});
  }
}

}  // namespace salvo::kernels::inline SALVO_TARGET
