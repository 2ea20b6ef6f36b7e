// Multiple improvement: of the improving moves of a sweep, choose a set that do not interfere.
#pragma once

#include "kernels/core/launch.h"
#include "kernels/core/team.h"

namespace salvo::kernels::inline SALVO_TARGET {

enum class Verdict : int32_t { dropped, open, chosen };

/// The best move of one element. Two moves are independent if they share no resource.
template <class Move>
struct Proposal {
  int64_t delta;
  int32_t resources[2];  ///< The same one twice for a move that needs only one.
  Verdict verdict;
  Move move;
};

inline constexpr int position_bits = 24;

/// Orders proposals by (delta, position) in one word. Gains beyond 2^39 tie.
SALVO_INLINE uint64_t claim_key(int64_t delta, int position, Rule rule) {
  constexpr int64_t deepest = (int64_t{1} << (63 - position_bits));
  const int64_t rank = rule == Rule::first ? 0 : greater(delta, -deepest) + deepest;
  return (static_cast<uint64_t>(rank + 1) << position_bits) | static_cast<uint64_t>(position);
}

/// Turns every open verdict into chosen or dropped, as a greedy pass in key order would. In each
/// round the open proposals claim their resources, and those that hold all their claims win. Under
/// the rules best and first they all claim one resource, so one wins.
///
/// `claims` is scratch with a word per resource.
template <class Team, class Move>
SALVO_FUNCTION void select_independent(Proposal<Move>* proposals, int total, Rule rule,
                                       uint64_t* claims) {
  constexpr uint64_t unclaimed = ~uint64_t{0};
  constexpr uint64_t taken = 1;
  const auto claim = [&](int i, int which) -> uint64_t& {
    return claims[rule == Rule::multiple ? proposals[i].resources[which] : 0];
  };
  const auto key = [&](int i) { return claim_key(proposals[i].delta, i, rule); };
  const auto is_open = [&](int i) { return proposals[i].verdict == Verdict::open; };
  const auto each_open = [&](const auto& body) {
    Team::each(total, [&](int i) {
      if (is_open(i)) body(i);
    });
  };

  while (Team::exists(total, is_open)) {
    each_open([&](int i) { claim(i, 0) = claim(i, 1) = unclaimed; });
    each_open([&](int i) {
      Team::atomic_min(&claim(i, 0), key(i));
      Team::atomic_min(&claim(i, 1), key(i));
    });
    each_open([&](int i) {
      if (claim(i, 0) == key(i) && claim(i, 1) == key(i)) proposals[i].verdict = Verdict::chosen;
    });
    Team::each(total, [&](int i) {
      if (proposals[i].verdict == Verdict::chosen) claim(i, 0) = claim(i, 1) = taken;
    });
    each_open([&](int i) {
      if (claim(i, 0) == taken || claim(i, 1) == taken) proposals[i].verdict = Verdict::dropped;
    });
  }
}

}  // namespace salvo::kernels::inline SALVO_TARGET
