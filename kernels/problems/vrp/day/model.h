// Routing with all that a working day may have: several loads, pairs, reloads, optional stops,
// breaks and the costs of time. Its routes are always feasible, and its stops may be unserved.
#pragma once

#include "kernels/problems/vrp/day/absences.h"
#include "kernels/problems/vrp/day/bench.h"
#include "kernels/problems/vrp/fleet/model.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

struct DayMemory {
  Sheet* sheets;  ///< By route, with calls in the slots of its home.
  Pages pages;
  Bench bench;
  Attendance* attendance;
  int32_t* wanted;        ///< The unserved stops that are not optional.
  int32_t* absent_steps;  ///< By customer.

  SALVO_INLINE void carve_memory(Arena& arena, const Info& info) {
    sheets = arena.take<Sheet>(info.routes);
    pages = Pages::carve(arena, info, home_slots(info));
    bench = Bench::carve(arena, info, Bench::ample_slots(info));
    attendance = arena.take<Attendance>(1);
    wanted = arena.take<int32_t>(info.customers);
    absent_steps = arena.take<int32_t>(info.customers + 1);
  }
};

/// For the whole team: leaves the stops of a route unserved.
template <class S>
SALVO_BULKY void dissolve_route(const S& s, int route) {
  S::Team::once([&] {
    open_draft(s, route, 2);
    s.routes.size[route] = 0;
    s.slots.node[s.routes.begin[route]] = s.slots.node[s.routes.begin[route] + 1] = 0;
  });
  commit(s, false);
}

/// The walker makes the trials, so this policy only loads and packs.
struct DayRebuild : GreedyRebuild {
  /// Commits those of the packed routes that are feasible.
  template <class S>
  static SALVO_STAGE void complete(const S& s, uint64_t& /*evaluated*/) {
    using Team = typename S::Team;
    Team::each(slot_padding, [&](int i) { s.slots.left[s.draft_zone - 1 - i] = -slot_padding; });
    Team::each(s.info.nodes, [&](int element) { mark_unserved(s, element); });
    Team::each(s.info.routes, [&](int route) {
      s.routes.vehicle[route] = s.packed[packed_extras_of(s.info).types + route];
    });
    commit(s, false);
    SALVO_ROLLED
    for (int route = 0; route < s.info.routes; ++route) {
      if (s.route_cost(route) != s.objective_of(s.vehicle_of(route), s.standing_of(route)))
        dissolve_route(s, route);
    }
  }

  template <class S>
  static SALVO_INLINE bool is_in_use(const S& s, int element) {
    return is_served(s, element);
  }

  template <class S>
  static SALVO_INLINE void write_extras(const S& s, int route, int element) {
    if (element == 0) s.packed[packed_extras_of(s.info).types + route] = s.sheets[route].vehicle;
  }
};

using DayFleet = Fleet<int64_t, Lengths::any, SiteAccess, Limits, Cargo, Timetable>;

/// The length of an arc is what driving it costs on the vehicle.
struct WorkingDay : DayFleet {
  struct Tables : DayFleet::Tables {
    DayTables day;

    // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): the engine calls this one.
    SALVO_INLINE void carve_tables(Arena& arena, const Info& info) {
      DayFleet::Tables::carve_tables(arena, info);
      day = DayTables::carve(arena, info);
    }
  };

  using Memory = DayMemory;
  using Neighbourhoods = NeighbourhoodList<Relocate, Exchange, TwoOpt, Tails>;
  using Rebuild = DayRebuild;

  static constexpr ArcsVary arcs_vary = ArcsVary::everywhere;
  static constexpr Reversal reversal = Reversal::walked;
  /// The penalty of a required stop that is unserved comes after those of the attributes.
  static constexpr int absence = Attributes::size;

  /// An empty route has no length, though its ends may differ.
  template <class S, class V>
  static SALVO_INLINE V arc(const S& s, V vehicle, V from, V to) {
    const V row = place_of(s, vehicle, from) + S::at(s.tables.day.first_row, vehicle);
    const V column = place_of(s, vehicle, to);
    const V length = DayFleet::arc(s, vehicle, row, column);
    const V cost =
        cost_of_leg(s, vehicle, Leg<V>{length, travel_time(s, Arc<V>{row, column, length})});
    return choose(from == start_site(s, vehicle) && to == end_site(s, vehicle), V(0), cost);
  }

  template <class S, class V>
  static SALVO_INLINE V arc_into(const S& s, V vehicle, V to, V from) {
    return arc(s, vehicle, from, to);
  }

  /// The way between two places. It is fastest for a `from` that many calls share.
  template <class S>
  static SALVO_INLINE Leg<int64_t> leg_from(const S& s, int64_t vehicle, int64_t from, int64_t to) {
    const int64_t row = from + s.tables.day.first_row[vehicle];
    const int64_t length = DayFleet::arcs_from(s, vehicle, row, to);
    return {length, travel_time(s, Arc<int64_t>{row, to, length})};
  }

  /// The same, for a `to` that many calls share.
  template <class S>
  static SALVO_INLINE Leg<int64_t> leg_into(const S& s, int64_t vehicle, int64_t to, int64_t from) {
    const int64_t first_row = s.tables.day.first_row[vehicle];
    const int64_t length = DayFleet::arcs_into(s, vehicle, to + first_row, from);
    return {length, travel_time(s, Arc<int64_t>{from + first_row, to, length})};
  }

  template <class S, class V>
  static SALVO_INLINE V cost_of_leg(const S& s, V vehicle, const Leg<V>& leg) {
    return S::at(s.tables.fleet.unit_cost, vehicle) * leg.length +
           S::at(s.tables.day.driving_cost, vehicle) * leg.time;
  }

  template <class S, class V>
  static SALVO_INLINE V length_cost(const S& /*s*/, V /*vehicle*/, V length) {
    return length;
  }

  template <class S>
  static SALVO_INLINE int64_t objective(const S& s) {
    return s.totals->objective + s.attendance->absent.prizes +
           s.info.day.route_rank * s.attendance->routes;
  }

  /// The commit marks those that stay as served again.
  template <class S>
  static SALVO_INLINE void before_commit(const S& s) {
    S::Team::tasks(s.totals->drafts, [&](int i) {
      const int64_t* const nodes = s.slots.node + s.routes.home[s.drafts[i].route] + 1;
      S::Group::each(s.drafts[i].size(), [&](int k) { mark_unserved(s, nodes[k]); });
    });
  }

  template <class S>
  static SALVO_INLINE void note_committed(const S& s, int route) {
    S::Group::once([&] {
      const auto home = static_cast<int32_t>(s.routes.home[route]);
      Sheet& sheet = s.sheets[route];
      sheet.route = route;
      sheet.vehicle = static_cast<int32_t>(s.vehicle_of(route));
      sheet.begin = home;
      sheet.size = s.routes.size[route];
      link_calls(s, sheet, s.pages.calls + home, [&](int i) { return s.slots.site[home + 1 + i]; });
      measure_sheet(s, sheet, s.pages);
    });
  }

  template <class S>
  static SALVO_INLINE void after_commit(const S& s) {
    count_absences(s);
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
