// Works a connection out from the timetable, so that nothing is kept for a pair of trips.
#pragma once

#include "kernels/engine/arena.h"
#include "kernels/problems/mdvsp/info.h"

namespace salvo::kernels::mdvsp::inline SALVO_TARGET {

inline constexpr int64_t missing_connection = UINT32_MAX;

struct TimetableTables {
  uint32_t* costs;  ///< It is the matrix of Buses, if the instance has one.

  // By trip. Times are in seconds.
  int64_t* start;
  int64_t* end;
  int64_t* ready;            ///< After its layover; `never` if only one trip may follow it.
  int64_t* ready_via_depot;  ///< The same after a stay at the depot.
  int64_t* due;              ///< Its start, or -1 if it may follow only one trip.
  int64_t* origin;           ///< The place where it starts.
  int64_t* destination;
  int64_t* line;         ///< Its route in the timetable.
  int64_t* last_of_day;  ///< No later trip runs on its day.
  int64_t* granted;      ///< The trip that may follow it in any case, or 0.
  int64_t* granted_cost;
  int64_t* trip_metres;

  int64_t* depot_place;
  // By depot and trip.
  int64_t* pull_out_cost;
  int64_t* pull_in_cost;
  int64_t* pull_out_time;
  int64_t* pull_in_time;

  // By place and place.
  uint32_t* travel;
  uint32_t* metres;

  SALVO_INLINE void carve_tables(Arena& arena, const BlocksInfo& info) {
    const int64_t n = info.nodes;
    const int64_t pairs = int64_t{info.places} * info.places + max_lanes;
    costs = arena.take<uint32_t>(int64_t{info.side} * info.side + 4 * max_lanes);
    const auto columns = [&](int64_t size, auto&... column) {
      ((column = arena.take<int64_t>(size)), ...);
    };
    columns(n, start, end, ready, ready_via_depot, due, origin, destination, line, last_of_day,
            granted, granted_cost, trip_metres);
    columns(info.depots, depot_place);
    columns(n * info.depots, pull_out_cost, pull_in_cost, pull_out_time, pull_in_time);
    travel = arena.take<uint32_t>(pairs);
    metres = arena.take<uint32_t>(info.has_metres ? pairs : 0);
  }
};

/// The empty run between two nodes, either of which may be the depot.
template <class S, class V>
struct EmptyRun {
  const S& s;
  V from;
  V to;
  V home;
  V here;
  V there;

  SALVO_INLINE EmptyRun(const S& solution, V depot, V from_node, V to_node)
      : s(solution),
        from(from_node),
        to(to_node),
        home(S::at(s.tables.depot_place, depot)),
        here(choose(from == V(0), home, S::at(s.tables.destination, from))),
        there(choose(to == V(0), home, S::at(s.tables.origin, to))) {}

  // The table has times or distances.
  [[nodiscard]] SALVO_INLINE V direct(const uint32_t* table) const {
    return S::at(table, here * s.info.places + there);
  }
  [[nodiscard]] SALVO_INLINE V via_depot(const uint32_t* table) const {
    return S::at(table, here * s.info.places + home) + S::at(table, home * s.info.places + there);
  }

  /// Whether the bus stays at its depot between the two, to which it would drive for so long.
  SALVO_INLINE auto returns(V seconds) const {
    return S::at(s.tables.ready_via_depot, from) + seconds <= S::at(s.tables.due, to);
  }
};

/// Divides a number below 2^33 by 60, which vectors cannot do themselves.
template <class V>
SALVO_INLINE V sixtieth(V value) {
  return ((value >> 2) * V(0x88888889)) >> 35;
}

template <class S, class V>
SALVO_STAGE V connection_by_timetable(const S& s, V depot, V from, V to) {
  const auto& tables = s.tables;
  const EmptyRun<S, V> run(s, depot, from, to);
  V empty = run.direct(tables.travel);
  V waiting = S::at(tables.start, to) - S::at(tables.end, from) - empty;
  auto fits = S::at(tables.ready, from) + empty <= S::at(tables.due, to);
  auto is_granted = S::at(tables.granted, from) == to;
  if (s.info.has_returns) {
    const V both_ways = run.via_depot(tables.travel);
    const auto returns = run.returns(both_ways);
    empty = choose(returns, both_ways, empty);
    waiting = choose(returns, V(0), waiting);
    fits = fits || returns;
    is_granted = is_granted && !returns;
  }
  fits = fits && from < to && to <= S::at(tables.last_of_day, from);
  V cost = sixtieth(
      choose(fits, empty * s.info.empty_minute + waiting * s.info.waiting_minute + 30, V(0)));
  if (s.info.route_change > 0) {
    cost = cost +
           choose(S::at(tables.line, from) == S::at(tables.line, to), V(0), V(s.info.route_change));
  }
  cost = choose(is_granted, S::at(tables.granted_cost, from),
                choose(fits, cost, V(missing_connection)));
  const V row = depot * s.info.nodes;
  return choose(from == V(0), S::at(tables.pull_out_cost, row + to),
                choose(to == V(0), S::at(tables.pull_in_cost, row + from), cost));
}

}  // namespace salvo::kernels::mdvsp::inline SALVO_TARGET
