// Reloads divide a route into trips. Each has some stop, fits the vehicle in every kind of load,
// and brings what it picks up of a pair to that pair's delivery.
#pragma once

#include "kernels/problems/vrp/day/tables.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

struct Cargo : Attribute<AttributeKind::whole_route> {
  template <class S, class Route>
  static SALVO_STAGE Judgement<int64_t> judge(const S& s, int64_t vehicle, const Route& route) {
    SALVO_ROLLED
    for (int first = 0, end = 0; route.size > 0 && first <= route.size; first = ++end) {
      while (end < route.size && !is_reload(s, route.site(end))) ++end;
      if (first == end || !fits(s, vehicle, route, first, end) ||
          !is_in_order(s, route, first, end))
        return {1, 0};
    }
    return {0, 0};
  }

 private:
  template <class S, class Route>
  static SALVO_INLINE bool fits(const S& s, int64_t vehicle, const Route& route, int first,
                                int end) {
    const int dimensions = s.info.day.dimensions;
    SALVO_ROLLED
    for (int dimension = 0; dimension < dimensions; ++dimension) {
      int64_t loaded = 0;
      int64_t gain = 0;
      int64_t most_gain = 0;
      SALVO_ROLLED
      for (int i = first; i < end; ++i) {
        const DayLoad& load = s.tables.day.loads[route.site(i) * dimensions + dimension];
        loaded += load.from_depot;
        gain += load.change;
        most_gain = greater(most_gain, gain);
      }
      if (loaded + most_gain > s.tables.day.capacities[vehicle * dimensions + dimension])
        return false;
    }
    return true;
  }

  template <class S, class Route>
  static SALVO_INLINE bool is_in_order(const S& s, const Route& route, int first, int end) {
    int on_board = 0;
    bool has_collected = false;
    SALVO_ROLLED
    for (int i = first; i < end; ++i) {
      const DayStop& stop = s.tables.day.stops[route.site(i)];
      if (s.info.day.deliveries_first && (stop.collects ? i == first : has_collected)) return false;
      has_collected = stop.collects;
      on_board += stop.partner > 0 ? 1 : 0;
      if (stop.partner >= 0) continue;
      int pickup = i - 1;
      while (pickup >= first && route.site(pickup) != -stop.partner) --pickup;
      if (pickup < first) return false;
      --on_board;
    }
    return on_board == 0;
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
