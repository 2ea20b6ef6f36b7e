// The stops that no route serves, and what they cost.
//
// To remove routes, each such stop counts the steps of its absence, and is worth more with each
// (Christiaens and Vanden Berghe, 2020). So those that are hard to place push the easy ones out.
#pragma once

#include "kernels/problems/vrp/day/tables.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

struct Absences {
  int64_t prizes;
  int64_t steps;     ///< The sum of the counts of the required ones.
  int32_t required;  ///< How many of them are required.
  int32_t listed;    ///< How many are in `wanted`.
  int32_t routes;    ///< How many routes serve the others.
  /// Those of the packed solution if that lacks no required stop, and else 0.
  int32_t recorded_routes;
};

/// What a burst makes of an absence.
struct AbsenceTerms {
  int64_t weight;  ///< The penalty for a required stop.
  bool removes_routes;

  /// What a solution gains by serving a stop, or the pair that it picks up.
  template <class S>
  [[nodiscard]] SALVO_INLINE int64_t worth(const S& s, int customer) const {
    const auto of_one = [&](int site) {
      const DayStop& stop = s.tables.day.stops[site];
      if (stop.need != Need::required) return stop.prize;
      return removes_routes ? weight + s.info.day.absence_step * s.absent_steps[site] : weight;
    };
    const int partner = s.tables.day.stops[customer].partner;
    return of_one(customer) + (partner > 0 ? of_one(partner) : 0);
  }

  template <class S>
  [[nodiscard]] SALVO_INLINE int64_t total(const S& s) const {
    const Absences& absent = *s.absences;
    return absent.prizes + weight * absent.required +
           (removes_routes ? s.info.day.absence_step * absent.steps : 0);
  }

  template <class S>
  [[nodiscard]] SALVO_INLINE int most_routes(const S& s) const {
    const int recorded = s.absences->recorded_routes;
    if (s.info.day.route_rank == 0 || recorded == 0) return s.info.routes;
    return removes_routes && recorded > s.info.day.fewest_routes ? recorded - 1 : recorded;
  }
};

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
  const auto join = [](const Absences& a, const Absences& b) {
    return Absences{a.prizes + b.prizes, a.steps + b.steps,   a.required + b.required,
                    a.listed + b.listed, a.routes + b.routes, 0};
  };
  Absences all{};
  const int customers = s.info.customers;
  const int64_t served = S::Team::reduce(
      customers, int64_t{0}, [&](int i) { return int64_t{is_served(s, i + 1) ? 1 : 0}; });
  if (served < customers) {
    all = S::Team::accumulate(
        customers, all,
        [&](int i) {
          if (is_served(s, i + 1)) return Absences{};
          const DayStop& stop = s.tables.day.stops[i + 1];
          const int required = stop.need == Need::required ? 1 : 0;
          const int listed = stop.need != Need::optional && stop.partner >= 0 ? 1 : 0;
          return Absences{
              stop.prize, int64_t{required} * s.absent_steps[i + 1], required, listed, 0, 0};
        },
        join,
        [&](int i, const Absences& own, const Absences& through) {
          if (own.listed > 0) s.wanted[through.listed - 1] = i + 1;
        });
  }
  all.routes = S::Team::reduce(s.info.vehicle_types, 0,
                               [&](int type) { return static_cast<int>(s.vehicles_in_use[type]); });
  all.recorded_routes = s.absences->recorded_routes;
  S::Team::once([&] { *s.absences = all; });
}

/// For the whole team: each required stop that is unserved counts one more step.
template <class S>
SALVO_INLINE void count_absent_step(const S& s) {
  S::Team::each(s.absences->listed, [&](int i) {
    const DayStop& stop = s.tables.day.stops[s.wanted[i]];
    if (stop.need != Need::required) return;
    ++s.absent_steps[s.wanted[i]];
    if (stop.partner > 0) ++s.absent_steps[stop.partner];
  });
  S::Team::once([&] { s.absences->steps += s.absences->required; });
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
