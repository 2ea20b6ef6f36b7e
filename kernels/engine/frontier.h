// The elements of a solution (customers, jobs, trips) that a descent has yet to look at.
#pragma once

#include "kernels/engine/acceptance.h"
#include "kernels/engine/arena.h"
#include "kernels/engine/selection.h"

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

  /// Only one thread at a time may call this.
  SALVO_INLINE void insert(int index) const {
    if (contains(index)) return;
    flags[index] = 1;
    members[(*size)++] = index;
  }

  /// Inserts index(0) to index(total - 1) in that order. They must differ.
  template <class Team, class Index>
  SALVO_INLINE void insert_all(int total, const Index& index) const {
    const int end = Team::allot(
        total, *size, [&](int i) { return contains(index(i)) ? 0 : 1; },
        [&](int i, int place) { flags[members[place] = index(i)] = 1; });
    Team::once([&] { *size = end; });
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
  CostHistory* history;

  static SALVO_INLINE Frontier carve(Arena& arena, int element_count, int resource_count) {
    return {IndexSet::carve(arena, element_count),
            arena.take<uint8_t>(element_count),
            arena.take<Proposal<Move>>(element_count),
            arena.take<uint64_t>(resource_count),
            arena.take<int64_t>(element_count),
            arena.take<int64_t>(1),
            arena.take<CostHistory>(1)};
  }

  /// Only one thread at a time may call this.
  SALVO_INLINE void mark_changed(int element) const {
    elements.insert(element);
    unswept[element] = 0xff;
  }

  /// The same for element(0) to element(total - 1), which must differ.
  template <class Team, class Element>
  SALVO_INLINE void mark_changed(int total, const Element& element) const {
    Team::each(total, [&](int i) { unswept[element(i)] = 0xff; });
    elements.insert_all<Team>(total, element);
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
