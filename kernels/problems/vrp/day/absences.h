// The stops that no route serves, and what they cost.
//
// To remove routes, each such stop counts the steps of its absence, and is worth more with each
// (Christiaens and Vanden Berghe, 2020). So those that are hard to place push the easy ones out.
#pragma once

#include "kernels/problems/vrp/day/tables.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// What the unserved stops come to.
struct Absences {
  int64_t prizes;
  int64_t worth;
  int32_t required;  ///< How many of them are required.
  int32_t listed;    ///< How many are in `wanted`.

  SALVO_INLINE Absences operator+(const Absences& other) const {
    return {prizes + other.prizes, worth + other.worth, required + other.required,
            listed + other.listed};
  }
};

struct Attendance {
  Absences absent;
  int32_t routes;  ///< How many routes serve the other stops.
  // These are the burst's.
  int64_t weight;
  int64_t bonus;  ///< It adds to every prize.
  bool removes_routes;
  // These are the packed solution's. Its routes count only if it lacks no required stop.
  int32_t recorded_routes;
  int64_t recorded_prizes;
};

/// What the search pays while this one stop is unserved.
template <class S>
SALVO_INLINE int64_t worth_of_stop(const S& s, int customer) {
  const DayStop& stop = s.tables.day.stops[customer];
  if (stop.need == Need::optional) return stop.prize + s.attendance->bonus;
  const int64_t weight = s.attendance->weight;
  if (stop.need == Need::urgent) {
    const double worth = stop.urgency * static_cast<double>(weight);
    return worth < static_cast<double>(stop.prize) ? static_cast<int64_t>(worth) : stop.prize;
  }
  return s.attendance->removes_routes
             ? s.info.day.first_absence + s.info.day.absence_step * s.absent_steps[customer]
             : weight;
}

/// The same for a stop together with the delivery of what it picks up.
template <class S>
SALVO_INLINE int64_t worth_of(const S& s, int customer) {
  const int partner = s.tables.day.stops[customer].partner;
  return worth_of_stop(s, customer) + (partner > 0 ? worth_of_stop(s, partner) : 0);
}

template <class S>
SALVO_INLINE int most_routes(const S& s) {
  const int recorded = s.attendance->recorded_routes;
  if (s.info.day.fewest_routes == 0 || recorded == 0) return s.info.routes;
  return s.attendance->removes_routes && recorded > s.info.day.fewest_routes ? recorded - 1
                                                                             : recorded;
}

/// An unserved element has a slot that no route ever has, and at which no move can cut.
template <class S>
SALVO_INLINE int idle_slot(const S& s) {
  return s.draft_zone - slot_padding + 2;
}

template <class S>
SALVO_INLINE bool is_served(const S& s, int element) {
  return s.elements.route[element] >= 0;
}

/// Only one thread may call this.
template <class S>
SALVO_INLINE void mark_unserved(const S& s, int64_t element) {
  s.elements.route[element] = -1;
  s.elements.slot[element] = idle_slot(s);
}

/// For the whole team: counts the unserved stops, and lists those that are not optional.
template <class S>
SALVO_STAGE void count_absences(const S& s) {
  const int customers = s.info.customers;
  const bool is_any = S::Team::reduce(customers, int64_t{0}, [&](int i) {
                        return int64_t{is_served(s, i + 1) ? 0 : 1};
                      }) > 0;
  const Absences all = S::Team::accumulate(
      is_any ? customers : 0, Absences{},
      [&](int i) {
        if (is_served(s, i + 1)) return Absences{};
        const DayStop& stop = s.tables.day.stops[i + 1];
        return Absences{stop.prize, worth_of_stop(s, i + 1), stop.need == Need::required ? 1 : 0,
                        stop.need != Need::optional && stop.partner >= 0 ? 1 : 0};
      },
      Add(),
      [&](int i, const Absences& own, const Absences& through) {
        if (own.listed > 0) s.wanted[through.listed - 1] = i + 1;
      });
  const int routes = S::Team::reduce(
      s.info.vehicle_types, 0, [&](int type) { return static_cast<int>(s.vehicles_in_use[type]); });
  S::Team::once([&] {
    s.attendance->absent = all;
    s.attendance->routes = routes;
  });
}

/// For the whole team: each required stop that is unserved counts one more step.
template <class S>
SALVO_INLINE void count_absent_step(const S& s) {
  S::Team::each(s.attendance->absent.listed, [&](int i) {
    const DayStop& stop = s.tables.day.stops[s.wanted[i]];
    if (stop.need != Need::required) return;
    ++s.absent_steps[s.wanted[i]];
    if (stop.partner > 0) ++s.absent_steps[stop.partner];
  });
  Absences& absent = s.attendance->absent;
  S::Team::once([&] { absent.worth += s.info.day.absence_step * absent.required; });
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
