// The times of a working day: windows, setups, releases, breaks, the shift and what time costs.
//
// Breaks are no elements. For each number of breaks taken so far, a pass along the route keeps the
// clock that is earliest, which finds places for them if there are any. The vehicle then leaves as
// late as makes it later nowhere. If it still waits and that matters, a few more passes leave just
// too late for the windows of the last, and so try later ones.
#pragma once

#include "kernels/problems/vrp/day/tables.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// The clock of a vehicle that left as early as it could.
struct DayClock {
  static constexpr int64_t failed = largest<int64_t>;

  int64_t time;
  int64_t waiting;
  int64_t leeway;  ///< How much later it could have left.
  int64_t late_cost;

  [[nodiscard]] SALVO_INLINE bool beats(const DayClock& other) const {
    if (time != other.time) return time < other.time;
    return late_cost != other.late_cost ? late_cost < other.late_cost : leeway > other.leeway;
  }

  SALVO_INLINE void wait_until(int64_t then) {
    waiting += greater(then - time, int64_t{0});
    time = greater(time, then);
  }
};

/// The way to the next site. No driving begins before the release.
struct Way {
  int64_t travel;
  int64_t release;

  SALVO_INLINE void drive(DayClock& clock) {
    clock.wait_until(release);
    clock.time += travel;
    travel = 0;
  }

  /// The vehicle drives on until the break may begin. Returns false if it is too late for that.
  template <class S>
  SALVO_INLINE bool pause(const S& s, const DayBreak& rest, DayClock& clock) {
    const int64_t begin = s.tables.day.earliest(rest.hours, clock.time);
    if (begin > rest.hours.due) return false;
    const int64_t closing = s.tables.day.closing(rest.hours, begin);
    const int64_t leaving = greater(clock.time, release);
    const bool at_stops = s.info.day.breaks_at_stops;
    if (at_stops && begin > clock.time && leaving + travel <= closing) drive(clock);
    clock.leeway = lesser(clock.leeway, clock.waiting + closing - clock.time);
    const int64_t driven = at_stops ? 0 : lesser(travel, greater(begin - leaving, int64_t{0}));
    travel -= driven;
    clock.time += driven;
    clock.wait_until(begin);
    clock.time += rest.duration;
    return true;
  }
};

struct Timetable : Attribute<AttributeKind::whole_route> {
  static constexpr bool has_cost = true;

  template <class S, class Route>
  static SALVO_STAGE Judgement<int64_t> judge(const S& s, int64_t type, const Route& route) {
    if (route.size == 0) return {0, 0};
    constexpr int most_passes = 4;
    const DayVehicle& vehicle = s.tables.day.vehicles[type];
    Judgement<int64_t> best{1, 0};
    DayClock start{vehicle.ready, 0, vehicle.due, 0};
    int64_t most_late_cost = largest<int64_t>;
    SALVO_ROLLED
    for (int passes = vehicle.retimes ? most_passes : 1; passes > 0; --passes) {
      int64_t worked = 0;
      const DayClock end = pass(s, type, route, start, worked);
      if (end.time > vehicle.due || end.late_cost > most_late_cost) break;
      const Judgement<int64_t> own = cost_of(vehicle, end, worked);
      if (own.amount == 0 && (best.amount > 0 || own.cost < best.cost)) best = own;
      if (end.waiting <= end.leeway) break;
      most_late_cost = end.late_cost;
      start.wait_until(vehicle.ready + end.leeway + 1);
    }
    return best;
  }

 private:
  /// Returns the clock at the route's end, after all breaks.
  template <class S, class Route>
  static SALVO_INLINE DayClock pass(const S& s, int64_t type, const Route& route,
                                    const DayClock& start, int64_t& worked) {
    const DayTables& day = s.tables.day;
    const DayVehicle& vehicle = day.vehicles[type];
    // Only the clocks from `fewest` to `most` breaks may still hold.
    DayClock clocks[max_breaks + 1];
    clocks[0] = start;
    int fewest = 0;
    int most = 0;
    bool sets_out = true;
    const bool is_on_time =
        each_leg(s, type, route, [&](int i, int64_t from, int64_t site, Leg<int64_t> leg) {
          const Way whole{leg.time, sets_out ? release_of_trip(s, route, i) : 0};
          sets_out = is_reload(s, site);
          const DayStop* const stop = i < route.size && !sets_out ? day.stops + site : nullptr;
          const int64_t work = stop != nullptr ? day.work(from, *stop)
                               : sets_out      ? vehicle.loading
                                               : 0;
          worked += work;
          SALVO_ROLLED
          for (int taken = most; taken >= fewest; --taken) {
            DayClock clock = clocks[taken];
            if (clock.time == DayClock::failed) continue;
            Way way = whole;
            clocks[taken] = after_call(day, clock, way, stop, work);
            SALVO_ROLLED
            for (int next = taken; next < vehicle.breaks &&
                                   way.pause(s, day.breaks[vehicle.first_break + next], clock);) {
              const DayClock rested = after_call(day, clock, way, stop, work);
              if (rested.time == DayClock::failed) break;
              ++next;
              if (next > most || rested.beats(clocks[next])) clocks[next] = rested;
              most = greater(most, next);
            }
          }
          while (fewest <= most && !can_go_on(day, vehicle, fewest, clocks[fewest])) ++fewest;
          return fewest <= most;
        });
    return is_on_time && most == vehicle.breaks ? clocks[most]
                                                : DayClock{DayClock::failed, 0, 0, 0};
  }

  /// Drives the rest of the way, and serves the stop if there is one.
  static SALVO_INLINE DayClock after_call(const DayTables& day, DayClock clock, Way way,
                                          const DayStop* stop, int64_t work) {
    way.drive(clock);
    if (stop != nullptr) {
      clock.wait_until(day.earliest(stop->hours, clock.time));
      if (clock.time > stop->hours.due) return {DayClock::failed, 0, 0, 0};
      const int64_t closing = lesser(day.closing(stop->hours, clock.time), stop->late_from);
      const int64_t late = greater(clock.time - closing, int64_t{0});
      clock.leeway = lesser(clock.leeway, clock.waiting + closing + late - clock.time);
      clock.late_cost += late * stop->lateness_cost;
    }
    clock.time += work;
    return clock;
  }

  static SALVO_INLINE bool can_go_on(const DayTables& day, const DayVehicle& vehicle, int taken,
                                     const DayClock& clock) {
    return clock.time <= (taken < vehicle.breaks ? day.breaks[vehicle.first_break + taken].hours.due
                                                 : vehicle.due);
  }

  static SALVO_INLINE Judgement<int64_t> cost_of(const DayVehicle& vehicle, const DayClock& end,
                                                 int64_t worked) {
    const int64_t delay = lesser(end.waiting, end.leeway);
    const int64_t duration = end.time - vehicle.ready - delay;
    if (duration > vehicle.max_duration) return {1, 0};
    const auto paid = static_cast<double>(duration + vehicle.loading);
    return {0, end.late_cost + vehicle.service_cost * worked +
                   vehicle.waiting_cost * (end.waiting - delay) +
                   static_cast<int64_t>(vehicle.imbalance_cost * paid * paid)};
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
