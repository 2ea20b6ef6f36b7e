// A route with all that tells at once whether one more stop may fit into a gap of it.
#pragma once

#include "kernels/problems/vrp/day/cargo.h"
#include "kernels/problems/vrp/day/limits.h"
#include "kernels/problems/vrp/day/timetable.h"
#include "kernels/sequences/attributes/site_access.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// A visit of a route, or one of its ends. Its times take no account of breaks.
struct Call {
  int32_t site;
  int32_t place;
  Leg<int64_t> leg;  ///< The way here.

  int64_t leave;        ///< The earliest time at which the vehicle can go on.
  int64_t latest;       ///< The latest time at which its setup or loading may begin.
  int64_t under_way;    ///< The travel and work from the start of its trip until it goes on.
  int64_t latest_trip;  ///< The latest time at which that trip may start.
  int32_t carried;      ///< How many pairs are on board when it goes on.
};

/// The room for one kind of load in the gap after a call.
struct Room {
  int64_t here;
  int64_t before;  ///< The least from the start of the trip to here.
  int64_t after;   ///< The least from here to its end.
};

struct Sheet {
  int32_t route;
  int32_t vehicle;
  int32_t begin;  ///< Its first call, which is its start.
  int32_t size;   ///< How many calls lie between its ends.
  int32_t space;  ///< How many it has room for.
  bool is_changed;
  Mileage used;
  int64_t cost;
  int64_t time_cost;  ///< The part of that which its Timetable adds.
  int64_t idle_cost;  ///< The part of that which is not for work.
};

/// The calls and rooms of many sheets.
struct Pages {
  Call* calls;
  Room* rooms;  ///< By call and dimension.

  static SALVO_INLINE Pages carve(Arena& arena, const Info& info, int64_t slots) {
    return {arena.take<Call>(slots), arena.take<Room>(slots * info.day.dimensions)};
  }
};

/// The calls of a sheet with some sites put in, as the attributes read a route.
struct Amended {
  static constexpr int most_added = 3;

  const Call* calls;
  int size;
  int added = 0;
  int at[most_added] = {};
  int sites[most_added] = {};

  /// The gaps must come in their order.
  SALVO_INLINE void add(int gap, int site) {
    at[added] = gap + added;
    sites[added++] = site;
    ++size;
  }

  [[nodiscard]] SALVO_INLINE int64_t site(int i) const {
    int k = 0;
    while (k < added && at[k] < i) ++k;
    return k < added && at[k] == i ? sites[k] : calls[i + 1 - k].site;
  }

  /// Returns null for a leg that the sheet does not have.
  [[nodiscard]] SALVO_INLINE const Leg<int64_t>* leg(int i) const {
    int k = 0;
    while (k < added && at[k] < i - 1) ++k;
    return k < added && at[k] <= i ? nullptr : &calls[i + 1 - k].leg;
  }
};

/// The calls of a sheet less the one at this position.
struct Omitting {
  const Call* calls;
  int size;
  int omitted;

  [[nodiscard]] SALVO_INLINE int64_t site(int i) const {
    return calls[i + (i + 1 < omitted ? 1 : 2)].site;
  }
};

template <class S>
SALVO_INLINE bool is_barred(const S& s, int64_t vehicle, int64_t site) {
  return s.info.pair_rows > 0 &&
         SiteAccess::visit(s.fields(SiteAccess()), vehicle, Stop<int64_t>{site, 0}).barred != 0;
}

/// For one thread: gives a call its site, and the way to it from the call before.
template <class S>
SALVO_INLINE void link_call(const S& s, int64_t vehicle, Call* call, int64_t site) {
  const int64_t place = place_of(s, vehicle, site);
  call->site = static_cast<int32_t>(site);
  call->place = static_cast<int32_t>(place);
  call->leg = S::Model::leg_from(s, vehicle, int64_t{call[-1].place}, place);
}

/// For one thread: writes the calls of a sheet, whose elements have the sites site(0) and so on.
template <class S, class Site>
SALVO_INLINE void link_calls(const S& s, const Sheet& sheet, Call* calls, const Site& site) {
  const int64_t vehicle = sheet.vehicle;
  calls[0].site = calls[0].place = static_cast<int32_t>(S::Model::start_site(s, vehicle));
  SALVO_ROLLED
  for (int i = 0; i <= sheet.size; ++i)
    link_call(s, vehicle, calls + i + 1, i < sheet.size ? site(i) : S::Model::end_site(s, vehicle));
}

/// Fills in the rooms of the trip that leaves the call `first`, and returns whether it fits.
template <class S>
SALVO_INLINE bool measure_rooms(const S& s, const Sheet& sheet, const Pages& pages, int first,
                                int last) {
  const int64_t dimensions = s.info.day.dimensions;
  const Call* const calls = pages.calls + sheet.begin;
  bool fits = true;
  SALVO_ROLLED
  for (int dimension = 0; dimension < dimensions; ++dimension) {
    const DayLoad* const loads = s.tables.day.loads + dimension;
    Room* const rooms = pages.rooms + sheet.begin * dimensions + dimension;
    int64_t room = s.tables.day.capacities[sheet.vehicle * dimensions + dimension];
    for (int i = first + 1; i <= last; ++i) room -= loads[calls[i].site * dimensions].from_depot;
    int64_t least = room;
    for (int i = first; i <= last; ++i) {
      // A depot changes no load.
      room -= loads[calls[i].site * dimensions].change;
      rooms[i * dimensions].here = room;
      rooms[i * dimensions].before = least = lesser(least, room);
    }
    fits = fits && least >= 0;
    for (int i = last; i >= first; --i)
      rooms[i * dimensions].after = room = lesser(room, rooms[i * dimensions].here);
  }
  return fits;
}

/// Fills in the latest times, from the route's end backwards.
template <class S>
SALVO_INLINE void measure_latest(const S& s, const Sheet& sheet, Call* calls) {
  const DayTables& day = s.tables.day;
  int64_t latest = calls[sheet.size + 1].latest = day.vehicles[sheet.vehicle].due;
  for (int i = sheet.size, trip_end = i; i >= 0; --i) {
    latest -= calls[i + 1].leg.time;
    if (i > 0 && !is_reload(s, calls[i].site)) {
      const DayStop& stop = day.stops[calls[i].site];
      calls[i].latest = latest =
          day.latest(stop.hours, latest - day.work(calls[i - 1].place, stop));
      continue;
    }
    for (; s.info.day.has_releases && trip_end >= i; --trip_end)
      calls[trip_end].latest_trip = latest;
    calls[i].latest = latest -= day.vehicles[sheet.vehicle].loading;
  }
}

/// For one thread: works a sheet out from the sites and legs of its calls. Returns whether its
/// vehicle can drive it. Its pairs must be in order, and its trips must not be empty.
template <class S>
SALVO_STAGE bool measure_sheet(const S& s, Sheet& sheet, const Pages& pages) {
  const DayTables& day = s.tables.day;
  const int64_t type = sheet.vehicle;
  const DayVehicle& vehicle = day.vehicles[type];
  Call* const calls = pages.calls + sheet.begin;
  const int size = sheet.size;
  const Amended route{calls, size};
  Mileage used;
  bool holds = true;
  int64_t worked = 0;
  int carried = calls[0].carried = 0;
  int64_t time = calls[0].leave = greater(vehicle.ready, release_of_trip(s, route, 0));
  int64_t under_way = calls[0].under_way = 0;
  for (int i = 1, trip = 0; i <= size + 1; ++i) {
    Call& call = calls[i];
    used.length += call.leg.length;
    used.travel += call.leg.time;
    holds = holds && call.leg.length != s.info.day.no_road;
    time += call.leg.time;
    if (i > size || is_reload(s, call.site)) {
      holds = measure_rooms(s, sheet, pages, trip, i - 1) && holds;
      if (i > size) break;
      trip = i;
      ++used.reloads;
      worked += vehicle.loading;
      time = greater(time + vehicle.loading, release_of_trip(s, route, i));
      under_way = 0;
    } else {
      const DayStop& stop = day.stops[call.site];
      time = day.earliest(stop.hours, time);
      holds = holds && time <= stop.hours.due;
      const int64_t work = day.work(calls[i - 1].place, stop);
      time += work;
      worked += work;
      under_way += call.leg.time + work;
      carried += (stop.partner > 0 ? 1 : 0) - (stop.partner < 0 ? 1 : 0);
    }
    call.carried = carried;
    call.leave = time;
    call.under_way = under_way;
  }
  used.stops = size - used.reloads;
  measure_latest(s, sheet, calls);
  sheet.used = size > 0 ? used : Mileage();
  sheet.cost = sheet.time_cost = sheet.idle_cost = 0;
  if (size == 0) return true;
  if (!holds || time > vehicle.due || !used.suits(vehicle)) return false;

  Judgement<int64_t> timed{0, vehicle.service_cost * worked};
  if (!s.info.day.is_simple) timed = Timetable::judge(s, type, route);
  sheet.time_cost = timed.cost;
  sheet.idle_cost = timed.cost - vehicle.service_cost * worked;
  sheet.cost = S::Model::fixed_cost(s, type) + timed.cost +
               S::Model::cost_of_leg(s, type, Leg<int64_t>{used.length, used.travel});
  return timed.amount == 0 &&
         (!s.info.day.deliveries_first || Cargo::judge(s, type, route).amount == 0);
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
