// Makes the drafts the solution: gives each a home, and works all its sums out from its nodes.
#pragma once

#include "kernels/sequences/drafts.h"

namespace salvo::kernels::inline SALVO_TARGET {

enum class Layout : uint8_t {
  keep,   ///< Routes stay where they are while they fit.
  tight,  ///< No slot is unused and the empty routes come last, as a whole sweep needs.
};

/// For one thread: the sums along a route. Elements with new neighbours are listed over the
/// nodes at `scratch`, and counted.
template <class S>
SALVO_INLINE int sum_along_route(const S& s, int route, int home, int scratch) {
  using Int = typename S::Int;
  const auto& slots = s.slots;
  const int end = home + s.routes.size[route] + 1;
  Int distance = 0;
  auto checksum = static_cast<uint32_t>(S::routes_are_alike ? 0 : route);
  int changed = 0;
  int32_t previous = 0;
  slots.distance[home] = 0;
  for (int slot = home + 1; slot < end; ++slot) {
    const auto element = static_cast<int32_t>(slots.node[slot]);
    const auto next = static_cast<int32_t>(slots.node[slot + 1]);
    slots.distance[slot] = distance += slots.edge[slot - 1];
    checksum = checksum * 33U + static_cast<uint32_t>(element);
    // Ordering the pair lets a route turn round without counting as a change.
    const int32_t low = lesser(previous, next);
    const int32_t high = greater(previous, next);
    slots.node[scratch + changed] = element;
    changed += ((low ^ s.elements.low[element]) | (high ^ s.elements.high[element])) != 0;
    s.elements.low[element] = low;
    s.elements.high[element] = high;
    s.elements.slot[element] = slot;
    s.elements.route[element] = route;
    previous = element;
  }
  s.routes.distance[route] = slots.distance[end] = distance + slots.edge[end - 1];
  s.routes.checksum[route] = previous == 0 ? 0 : checksum;
  return changed;
}

/// For one group.
template <class S, class Draft>
SALVO_INLINE void move_home(const S& s, Draft& draft) {
  using Group = typename S::Group;
  using Vec = typename S::Vec;
  const auto& slots = s.slots;
  const int route = draft.route;
  const int from = s.routes.begin[route];
  const auto home = static_cast<int>(s.routes.home[route]);
  const int size = s.routes.size[route];

  Group::copy(slots.node + home, slots.node + from, size + 2);
  if constexpr (S::has_sites) {
    Group::each(size + 2, [&](int i) {
      slots.site[home + i] = s.site_of(static_cast<int>(slots.node[from + i]));
    });
  }
  if constexpr (S::chooses_vehicles) Group::once([&] { s.place_ends(route, home); });
  Group::fill(slots.edge + home, size + 1, [&](int i) {
    return s.arc(Vec(route), Group::load(slots.site + home + i),
                 Group::load(slots.site + home + i + 1));
  });
  Group::once([&] { draft.changed = sum_along_route(s, route, home, from); });
  Group::fill(slots.left + home, size + 2, [&](int i) { return size - Group::counting_from(i); });
  s.spread(slots.route, route, route);
  s.spread(slots.route_distance, route, s.routes.distance[route]);
  s.measure(route, home);
}

/// Drafts every route, so that the home zone can be laid out afresh.
template <class S>
SALVO_FUNCTION void vacate_homes(const S& s) {
  const int already = s.totals->drafts;
  S::Team::once([&] {
    for (int route = 0; route < s.shape.routes; ++route) {
      if (!s.is_drafted(route)) open_draft(s, route, s.routes.size[route] + 2);
      s.routes.room[route] = 0;
    }
    s.totals->home_used = 0;
  });
  S::Team::tasks(s.totals->drafts - already, [&](int i) {
    const int route = s.drafts[already + i].route;
    S::Group::copy(s.slots.node + s.routes.begin[route], s.slots.node + s.routes.home[route],
                   s.routes.size[route] + 2);
  });
}

template <class S>
SALVO_FUNCTION void assign_homes(const S& s, Layout layout) {
  const auto& routes = s.routes;
  Totals& totals = *s.totals;
  const auto wanted_room = [&](int route) {
    const int size = routes.size[route];
    if (size + 2 <= routes.room[route]) return 0;
    return size + 2 + (layout == Layout::tight ? 0 : room_to_grow(size));
  };
  const auto house = [&](int route) {
    const int room = wanted_room(route);
    if (room == 0) return;
    routes.home[route] = totals.home_used;
    routes.room[route] = room;
    totals.home_used += room;
  };

  int wanted = 0;
  for (int i = 0; i < totals.drafts; ++i) wanted += wanted_room(s.drafts[i].route);
  if (layout == Layout::tight || totals.home_used + wanted > s.draft_zone - slot_padding) {
    vacate_homes(s);
  }
  S::Team::once([&] {
    totals.whole_end = 0;
    if (layout == Layout::tight) {
      for (int route = 0; route < s.shape.routes; ++route) {
        if (routes.size[route] != 0) house(route);
      }
      // One empty route stands for all that are like it, unless it has no vehicle yet.
      for (int route = 0; !S::chooses_vehicles && route < s.shape.routes; ++route) {
        if (!S::routes_are_alike || route == totals.spare_route) house(route);
      }
      totals.whole_end = totals.home_used;
    }
    for (int i = 0; i < totals.drafts; ++i) house(s.drafts[i].route);
  });
}

/// For one thread: adds a route to the totals, or with a negative sign takes it out.
template <class S, class Sums>
SALVO_INLINE void count_route(const S& s, int sign, typename S::Int distance, Sums sums,
                              uint32_t checksum) {
  Totals& totals = *s.totals;
  totals.distance += sign * distance;
  totals.penalty += sign * s.penalty_of(distance, sums);
  for (int k = 0; k < max_constraints; ++k) totals.violation[k] += sign * s.violation_of(sums, k);
  totals.fingerprint += static_cast<uint64_t>(sign) * scramble(checksum);
  if constexpr (S::chooses_vehicles) s.count_vehicle(sign, distance, sums);
}

/// With `mark_changes`, elements that got new neighbours join the frontier.
template <class S>
SALVO_STAGE void publish(const S& s, bool mark_changes, Layout layout = Layout::keep) {
  const auto& routes = s.routes;
  Totals& totals = *s.totals;
  assign_homes(s, layout);
  S::Team::tasks(totals.drafts, [&](int i) { move_home(s, s.drafts[i]); });
  S::Team::once([&] {
    bool emptied_or_opened = false;
    for (int i = 0; i < totals.drafts; ++i) {
      const auto& draft = s.drafts[i];
      const int route = draft.route;
      count_route(s, -1, draft.distance, draft.sums, draft.checksum);
      count_route(s, 1, routes.distance[route], s.sums_of(route), routes.checksum[route]);
      for (int k = 0; mark_changes && k < draft.changed; ++k) {
        s.frontier.mark_changed(static_cast<int>(s.slots.node[routes.begin[route] + k]));
      }
      routes.begin[route] = static_cast<int32_t>(routes.home[route]);
      s.unrecorded.insert(route);
      emptied_or_opened = emptied_or_opened || draft.size == 0 || routes.size[route] == 0;
    }
    if (emptied_or_opened) totals.spare_route = first_empty_route(s, 0);
    totals.drafts = totals.draft_used = 0;
  });
}

}  // namespace salvo::kernels::inline SALVO_TARGET
