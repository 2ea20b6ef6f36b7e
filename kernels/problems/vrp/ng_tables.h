// The memory of the pricing of ng-routes (Baldacci, Mingozzi and Roberti, 2011).
//
// Each customer has a few neighbours that it remembers. An ng-route may visit a customer twice, but
// only if some customer in between does not remember it. It uses up one resource, load or time,
// which is counted in whole levels.
#pragma once

#include "kernels/engine/arena.h"
#include "kernels/engine/launch.h"

namespace salvo::kernels::vrp {

/// Names the pricing kernel to compiled_kernel().
struct NgPricing {};

/// A set of the neighbours that a customer remembers has a bit for each.
inline constexpr int ng_neighbours = 4;
inline constexpr int ng_sets = 1 << ng_neighbours;

/// No arc, or no path. The host keeps the cost of every path within a quarter of this.
inline constexpr int32_t ng_closed = 1 << 29;

/// Customers count from 0 here.
struct NgInfo {
  int32_t customers;
  int32_t stride;  ///< The length of a row of customers, which is a multiple of max_lanes.
  int32_t levels;
  int32_t near_arcs;
  int32_t labels;   ///< The sum of the levels in all customers' windows.
  int32_t longest;  ///< A route with more visits is priced, but not listed.
  bool uses_vary;   ///< Whether the arcs into one customer use different amounts of the resource.
};

struct NgCustomer {
  int32_t first_level;  ///< A visit is possible from this level to the last.
  int32_t last_level;
  int32_t first_label;
  int32_t first_arc;  ///< Its near arcs end where those of the next customer begin.
  int32_t from_depot;
  int32_t to_depot;
};

/// An arc over which a path may keep something in memory.
struct NgArc {
  int32_t from;
  int32_t cost;
  int32_t use;  ///< It takes so many levels, and at least one.
  /// By set that the path is to avoid at the arc's end: the set that it must avoid at the start, or
  /// ng_sets if the start is in the set.
  uint8_t sets[ng_sets];
};

inline namespace SALVO_TARGET {

struct NgTables {
  /// What a visit to each customer earns. The last is what a route earns, and only decides which
  /// routes are listed.
  int32_t* prizes;
  NgCustomer* customers;
  NgArc* near_arcs;
  int32_t* far_costs;  ///< By end and start: the cost of each other arc, or ng_closed.
  int32_t* far_uses;   ///< The same for uses if they vary, and else one for each end.

  static SALVO_INLINE NgTables carve(Arena& arena, const NgInfo& info) {
    const int64_t cells = int64_t{info.customers} * info.stride;
    arena.take<NgInfo>(1);
    return {arena.take<int32_t>(info.customers + 1), arena.take<NgCustomer>(info.customers + 1),
            arena.take<NgArc>(info.near_arcs), arena.take<int32_t>(cells),
            arena.take<int32_t>(info.uses_vary ? cells : info.customers)};
  }
};

/// The outcome of a pricing, which the host reads as a packed solution. Costs are less the prizes.
template <class Word>
struct NgOutcome {
  Word* by_last;   ///< The least cost of a route that ends with each customer.
  Word* by_level;  ///< The least cost of a route that needs at most each level.
  /// For each last customer, a row of `longest` + 1: the number of visits, or 0 if the route is not
  /// listed, and then the visits from last to first.
  Word* routes;

  static SALVO_INLINE int64_t length(const NgInfo& info) {
    return int64_t{info.customers} * (info.longest + 2) + info.levels;
  }

  static SALVO_INLINE NgOutcome at(Word* words, const NgInfo& info) {
    return {words, words + info.customers, words + info.customers + info.levels};
  }
};

struct NgState {
  NgOutcome<int32_t> outcome;
  /// By customer, level and set: the least cost of a path to there, within that level, that has no
  /// member of the set in its memory.
  int32_t* labels;
  int32_t* least;  ///< By level and customer: the label of the empty set. Level 0 has no path.

  static SALVO_INLINE NgState carve(Arena& arena, const NgInfo& info) {
    arena.take<std::byte>(packed_offset - Arena::red_zone);
    auto* const words = arena.take<int32_t>(NgOutcome<int32_t>::length(info));
    return {words == nullptr ? NgOutcome<int32_t>{} : NgOutcome<int32_t>::at(words, info),
            arena.take<int32_t>(int64_t{info.labels} * ng_sets),
            arena.take<int32_t>(int64_t{info.levels} * info.stride)};
  }
};

}  // namespace SALVO_TARGET
}  // namespace salvo::kernels::vrp
