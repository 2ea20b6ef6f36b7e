// What the kernels know of a working day's stops, vehicles and roads.
#pragma once

#include "kernels/problems/vrp/info.h"
#include "kernels/sequences/state.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

inline constexpr int max_breaks = 8;

/// Nothing may begin after the one time and before the other.
struct Closure {
  int64_t from;
  int64_t until;
};

/// One window, less the closures that cut it into several.
struct Hours {
  int64_t ready;
  int64_t due;
  int32_t first_closure;
  int32_t closures;
};

/// How much it matters that a stop is served.
enum class Need : uint8_t {
  optional,  ///< It is served where that costs less than its prize.
  urgent,    ///< Its prize outweighs any cost, but the search may do without it for a while.
  required
};

struct DayStop {
  Hours hours;  ///< A soft window's end is not among them.
  int64_t service;
  int64_t setup;
  int64_t late_from;
  int64_t lateness_cost;
  int64_t release;
  int64_t prize;
  double urgency;   ///< An urgent stop is worth so many weights of absence, up to its prize.
  int32_t partner;  ///< A pair's pickup has its delivery, and that minus the pickup. Others have 0.
  int32_t address;
  Need need;
  bool collects;  ///< Whether it hands over goods for the depot.
};

/// What a stop does to one kind of load.
struct DayLoad {
  int64_t from_depot;
  int64_t change;
};

struct DayBreak {
  Hours hours;
  int64_t duration;
};

/// Its day begins when it has loaded.
struct DayVehicle {
  int64_t ready;
  int64_t due;
  int64_t loading;
  int64_t max_duration;
  int64_t max_length;
  int64_t max_travel;
  int64_t service_cost;
  int64_t waiting_cost;
  double imbalance_cost;  ///< This is charged on the square of its duration.
  int32_t max_stops;
  int32_t max_reloads;
  int32_t first_break;
  int32_t breaks;
  bool retimes;  ///< Whether its duration matters, and it has a choice of windows or breaks.
};

struct DayTables {
  DayStop* stops;  ///< By site.
  DayLoad* loads;  ///< By site and dimension.
  DayVehicle* vehicles;
  int64_t* capacities;  ///< By type and dimension.
  int64_t* driving_cost;
  int64_t* first_row;  ///< By type: where its roads begin in the matrices.
  Closure* closures;
  DayBreak* breaks;

  static SALVO_INLINE DayTables carve(Arena& arena, const Info& info) {
    const int64_t types = info.vehicle_types;
    return {arena.take<DayStop>(info.sites),
            arena.take<DayLoad>(int64_t{info.sites} * info.day.dimensions),
            arena.take<DayVehicle>(types),
            arena.take<int64_t>(types * info.day.dimensions),
            arena.take<int64_t>(types + max_lanes),
            arena.take<int64_t>(types + max_lanes),
            arena.take<Closure>(info.day.closures),
            arena.take<DayBreak>(info.day.breaks)};
  }

  /// The first time from this one on at which something may begin, unless that is past its due.
  [[nodiscard]] SALVO_INLINE int64_t earliest(const Hours& hours, int64_t time) const {
    time = greater(time, hours.ready);
    SALVO_ROLLED
    for (int i = 0; i < hours.closures; ++i) {
      const Closure& closed = closures[hours.first_closure + i];
      if (time > closed.from && time < closed.until) return closed.until;
    }
    return time;
  }

  /// The last time up to this one at which it may begin, unless that is before it is ready.
  [[nodiscard]] SALVO_INLINE int64_t latest(const Hours& hours, int64_t time) const {
    time = lesser(time, hours.due);
    SALVO_ROLLED
    for (int i = 0; i < hours.closures; ++i) {
      const Closure& closed = closures[hours.first_closure + i];
      if (time > closed.from && time < closed.until) return closed.from;
    }
    return time;
  }

  /// The end of the window that this time lies in.
  [[nodiscard]] SALVO_INLINE int64_t closing(const Hours& hours, int64_t time) const {
    SALVO_ROLLED
    for (int i = 0; i < hours.closures; ++i) {
      const int64_t from = closures[hours.first_closure + i].from;
      if (time <= from) return from;
    }
    return hours.due;
  }

  /// How long a stop takes after a call at another site.
  [[nodiscard]] SALVO_INLINE int64_t work(int64_t previous, const DayStop& stop) const {
    const bool sets_up = stop.setup > 0 && stops[previous].address != stop.address;
    return stop.service + (sets_up ? stop.setup : 0);
  }
};

template <class V>
struct Leg {
  V length;
  V time;
};

/// Where a vehicle is when it calls at a site: a reload is at its start.
template <class S, class V>
SALVO_INLINE V place_of(const S& s, V vehicle, V site) {
  return choose(site == V(s.info.day.reload), S::Model::start_site(s, vehicle), site);
}

template <class S>
SALVO_INLINE bool is_reload(const S& s, int64_t site) {
  return site == s.info.day.reload;
}

/// Calls body(i, from, site, leg) for each element of a route and then for its end, while that
/// returns true. `from` is a place. A route may keep its legs, and then has leg().
template <class S, class Route, class Body>
SALVO_INLINE bool each_leg(const S& s, int64_t vehicle, const Route& route, const Body& body) {
  int64_t from = S::Model::start_site(s, vehicle);
  SALVO_ROLLED
  for (int i = 0; i <= route.size; ++i) {
    const int64_t site = i < route.size ? route.site(i) : S::Model::end_site(s, vehicle);
    const int64_t to = place_of(s, vehicle, site);
    const Leg<int64_t>* kept = nullptr;
    if constexpr (requires { route.leg(i); }) kept = route.leg(i);
    if (!body(i, from, site, kept != nullptr ? *kept : S::Model::leg_from(s, vehicle, from, to)))
      return false;
    from = to;
  }
  return true;
}

/// The latest release among the stops of the trip that begins with this element.
template <class S, class Route>
SALVO_INLINE int64_t release_of_trip(const S& s, const Route& route, int first) {
  int64_t release = 0;
  SALVO_ROLLED
  for (int i = first; s.info.day.has_releases && i < route.size && !is_reload(s, route.site(i));
       ++i)
    release = greater(release, s.tables.day.stops[route.site(i)].release);
  return release;
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
