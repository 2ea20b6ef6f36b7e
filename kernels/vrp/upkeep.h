// Keeps loads and times true while kernels/sequences rewrites routes.
#pragma once

#include "kernels/vrp/solution.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// For one thread: works out the times of the route whose slots begin at `begin`.
template <class S>
SALVO_FUNCTION void retime(const S& s, int route, int begin) {
  if constexpr (S::Model::timed) {
    if (!s.timed()) return;
    const auto& slots = s.slots;
    const int end = begin + s.routes.size[route] + 1;
    auto head = s.visit_timing(slots.node[begin]);
    auto tail = head;
    slots.head.write(begin, head);
    slots.tail.write(end, tail);
    for (int ahead = begin + 1, behind = end - 1; ahead <= end; ++ahead, --behind) {
      head = head.then(slots.edge[ahead - 1], s.visit_timing(slots.node[ahead]));
      tail = s.visit_timing(slots.node[behind]).then(slots.edge[behind], tail);
      slots.head.write(ahead, head);
      slots.tail.write(behind, tail);
    }
    s.routes.lateness[route] = head.lateness(static_cast<typename S::Int>(s.shape.max_duration));
  }
}

template <class Team, class Model, class Store = PlainStore<Team, Model>>
struct Upkeep : Solution<Team, Model, Store> {
  using Base = Solution<Team, Model, Store>;
  using Base::routes;
  using Base::slots;
  using Int = typename Team::Int;

  [[nodiscard]] SALVO_INLINE Int site_of(int node) const { return this->tables.site[node]; }

  template <class V>
  [[nodiscard]] SALVO_INLINE V arc(V /*route*/, V from, V to) const {
    return this->distance(from, to);
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V arc_into(V /*route*/, V to, V from) const {
    return this->distance_into(to, from);
  }

  [[nodiscard]] SALVO_INLINE Int violation_of(Sums<Int> sums, int constraint) const {
    return constraint == capacity_constraint ? this->overload(sums.load) : sums.lateness;
  }

  SALVO_INLINE void restore(int route, Sums<Int> sums) const {
    routes.load[route] = sums.load;
    routes.lateness[route] = sums.lateness;
  }

  SALVO_INLINE void note_removed(int route, int first, int end) const {
    routes.load[route] -= slots.load[end - 1] - slots.load[first - 1];
  }

  SALVO_INLINE void note_inserted(int route, int customer) const {
    routes.load[route] += this->tables.demand[customer];
  }

  SALVO_INLINE void note_drafted(int route, int begin) const { retime(*this, route, begin); }

  SALVO_INLINE void measure(int route, int home) const {
    const int end = home + routes.size[route] + 1;
    Team::Group::once([&] {
      Int load = 0;
      for (int slot = home; slot <= end; ++slot) {
        slots.load[slot] = load += this->tables.demand[slots.node[slot]];
      }
      routes.load[route] = load;
      if (this->asymmetric()) {
        Int skew = slots.skew[home] = 0;
        for (int slot = home; slot < end; ++slot) {
          skew += this->distance(slots.site[slot + 1], slots.site[slot]) - slots.edge[slot];
          slots.skew[slot + 1] = skew;
        }
      }
      retime(*this, route, home);
    });
    this->spread(slots.route_load, route, routes.load[route]);
    if (this->asymmetric()) this->spread(slots.route_skew, route, slots.skew[end]);
    if (this->timed()) this->spread(slots.route_lateness, route, routes.lateness[route]);
  }

  template <class Keep>
  SALVO_INLINE void each_own_column(const Keep& keep) const {
    keep(slots.load);
    keep(slots.route_load);
    if (this->asymmetric()) keep(slots.skew);
    if (this->asymmetric()) keep(slots.route_skew);
    if (this->timed()) keep(slots.route_lateness);
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
