// A route keeps to the roads that exist, and to its vehicle's limits on length, driving, stops and
// reloads.
#pragma once

#include "kernels/problems/vrp/day/tables.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// What a route uses of those limits.
struct Mileage {
  int64_t length = 0;
  int64_t travel = 0;
  int32_t stops = 0;
  int32_t reloads = 0;

  [[nodiscard]] SALVO_INLINE bool suits(const DayVehicle& vehicle) const {
    return length <= vehicle.max_length && travel <= vehicle.max_travel &&
           stops <= vehicle.max_stops && reloads <= vehicle.max_reloads;
  }
};

struct Limits : Attribute<AttributeKind::whole_route> {
  template <class S, class Route>
  static SALVO_STAGE Judgement<int64_t> judge(const S& s, int64_t vehicle, const Route& route) {
    if (route.size == 0) return {0, 0};
    Mileage used;
    const bool has_roads =
        each_leg(s, vehicle, route, [&](int i, int64_t /*from*/, int64_t site, Leg<int64_t> leg) {
          used.length += leg.length;
          used.travel += leg.time;
          if (i < route.size) ++(is_reload(s, site) ? used.reloads : used.stops);
          return leg.length != s.info.day.no_road;
        });
    return {has_roads && used.suits(s.tables.day.vehicles[vehicle]) ? 0 : 1, 0};
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
