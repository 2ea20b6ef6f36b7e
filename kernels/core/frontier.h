// The elements of a solution (customers, jobs, trips) that a descent has yet to look at.
#pragma once

#include "kernels/core/arena.h"
#include "kernels/core/selection.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// A set of small numbers that lists its members in the order of their arrival.
struct IndexSet {
  int32_t* size;
  int32_t* members;
  uint8_t* flags;

  static SALVO_INLINE IndexSet carve(Arena& arena, int universe) {
    auto* const list = arena.take<int32_t>(universe + 1);
    return {list, list == nullptr ? nullptr : list + 1, arena.take<uint8_t>(universe)};
  }

  [[nodiscard]] SALVO_INLINE bool contains(int index) const { return flags[index] != 0; }

  /// For one thread at a time.
  SALVO_INLINE void insert(int index) const {
    if (contains(index)) return;
    flags[index] = 1;
    members[(*size)++] = index;
  }

  template <class Team>
  SALVO_INLINE void clear() const {
    Team::each(*size, [&](int i) { flags[members[i]] = 0; });
    Team::once([&] { *size = 0; });
  }
};

template <class Move>
struct Frontier {
  IndexSet elements;
  uint8_t* unswept;           ///< By element: a bit for each neighbourhood that may improve it.
  Proposal<Move>* proposals;  ///< Parallel to elements.members.
  uint64_t* claims;
  int64_t* tabu_until;  ///< By element: the first step at which it may move again.
  int64_t* aspiration;  ///< The least cost that tabu search has reached; 0 before it starts.

  static SALVO_INLINE Frontier carve(Arena& arena, int element_count, int resource_count) {
    return {IndexSet::carve(arena, element_count),     arena.take<uint8_t>(element_count),
            arena.take<Proposal<Move>>(element_count), arena.take<uint64_t>(resource_count),
            arena.take<int64_t>(element_count),        arena.take<int64_t>(1)};
  }

  /// For one thread at a time.
  SALVO_INLINE void mark_changed(int element) const {
    elements.insert(element);
    unswept[element] = 0xff;
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
