// The memory of a round: what its trials want to change, and who has claimed what.
//
// A trial changes a solution by patches. A patch replaces a run of gaps, and the elements between
// them, with other elements. Every other element keeps its route and its order, so patches that
// share no gap can be applied together, and their changes of length add up.
#pragma once

#include "kernels/sequences/state.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// A trial that would need more is given up.
inline constexpr int max_sections = 16;
inline constexpr int max_patches = 48;

struct Patch {
  int32_t route;
  int32_t first;  ///< It replaces the gaps [first, end).
  int32_t end;
  int32_t listed;  ///< Where its new elements begin in the trial's list.
  int32_t size;    ///< How many they are.
};

/// What one trial, or all winners so far, do to one route.
template <class Standing>
struct RouteChange {
  Standing change;
  int32_t route;
  int32_t first;  ///< Where attributes are ordered, all patches lie in the gaps [first, end).
  int32_t end;
};

/// An accepted trial.
template <class Standing>
struct alignas(64) Edit {
  int64_t delta;
  int64_t allowance;  ///< The most that it may cost.
  Verdict verdict;
  int32_t is_outbid;  ///< During the selection: whether an earlier trial holds one of its claims.
  int32_t route_count;
  int32_t patch_count;
  RouteChange<Standing> routes[max_sections];
  Patch patches[max_patches];
  int32_t elements[max_removed_limit];
};

/// The winners' patches on one route. Threads add to these atomically.
struct Growth {
  uint64_t patches;
  uint64_t elements;  ///< It wraps round where the route shrinks.
};

template <class Standing>
struct Round {
  static constexpr uint64_t rejected = ~uint64_t{0};

  uint64_t* keys;  ///< By trial: its place in the order of selection, or `rejected`.
  int32_t* accepted;
  int32_t* undecided;     ///< Has room for two lists of trials, which the selection uses in turn.
  Edit<Standing>* edits;  ///< What each accepted trial wants to change.
  uint64_t* gap_claims;
  uint64_t* route_claims;
  // The rest is zero between rounds.
  int32_t* marks;  ///< By gap: patch_mark() where a winner's patch begins, and -1 inside one.
  RouteChange<Standing>* changes;  ///< What the winners so far do to each route.
  Growth* growth;                  ///< How their patches make each route grow.

  /// A burst with one trial in a step has no rounds.
  static SALVO_INLINE Round carve(Arena& arena, const SequenceInfo& info, int trials) {
    const int gaps = trials > 1 ? home_slots(info) : 0;
    const int routes = trials > 1 ? info.routes : 0;
    arena.take<std::byte>(relay_bytes);
    return {arena.take<uint64_t>(trials),    arena.take<int32_t>(trials),
            arena.take<int32_t>(2 * trials), arena.take<Edit<Standing>>(trials),
            arena.take<uint64_t>(gaps),      arena.take<uint64_t>(routes),
            arena.take<int32_t>(gaps),       arena.take<RouteChange<Standing>>(routes),
            arena.take<Growth>(routes)};
  }

  static SALVO_INLINE int32_t patch_mark(int trial, int patch) {
    return 1 + trial * max_patches + patch;
  }

  [[nodiscard]] SALVO_INLINE const Patch& patch_of(int32_t mark) const {
    return edits[(mark - 1) / max_patches].patches[(mark - 1) % max_patches];
  }

  [[nodiscard]] SALVO_INLINE const int32_t* elements_of(int32_t mark) const {
    return edits[(mark - 1) / max_patches].elements + patch_of(mark).listed;
  }

  /// For one thread: visits the elements between two slots of a route, with the marked patches.
  template <class Int, class Visit>
  SALVO_INLINE void each_between(const Int* nodes, int first, int end, const Visit& visit) const {
    for (int gap = first; gap < end;) {
      if (gap != first) visit(nodes[gap]);
      const int32_t mark = marks[gap++];
      if (mark == 0) continue;
      const int32_t* const elements = elements_of(mark);
      for (int i = 0; i < patch_of(mark).size; ++i) visit(Int{elements[i]});
      gap = patch_of(mark).end;
    }
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
