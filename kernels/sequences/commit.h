// Makes the drafts the solution: gives each a home, and works all its sums out from its nodes.
#pragma once

#include "kernels/sequences/drafts.h"

namespace salvo::kernels::inline SALVO_TARGET {

enum class Layout : uint8_t {
  keep,   ///< Routes stay where they are while they fit.
  tight,  ///< No slot is unused and the empty routes come last, as a whole sweep needs.
};

/// The sums over some consecutive elements of a route.
template <class Int>
struct RunningSums {
  Int distance;
  uint32_t checksum;  ///< The elements as the digits of a number in base 33.
  uint32_t scale;     ///< 33 to the power of their count.
  int32_t changed;    ///< How many have new neighbours.

  SALVO_INLINE RunningSums operator+(const RunningSums& next) const {
    return {distance + next.distance, checksum * next.scale + next.checksum, scale * next.scale,
            changed + next.changed};
  }
};

/// For one group: the sums along a route. Elements with new neighbours are listed over the nodes at
/// `scratch`, and counted.
template <class S>
SALVO_INLINE int sum_along_route(const S& s, int route, int home, int scratch) {
  using Int = typename S::Int;
  using Sums = RunningSums<Int>;
  const auto& slots = s.slots;
  const int size = s.routes.size[route];
  const Int* const node = slots.node + home + 1;
  const Sums all = S::Group::accumulate(
      size, Sums{0, static_cast<uint32_t>(S::routes_are_alike ? 0 : route), 1, 0},
      [&](int i) {
        const auto element = static_cast<int32_t>(node[i]);
        // Ordering the pair lets a route turn round without counting as a change.
        const auto low = static_cast<int32_t>(lesser(node[i - 1], node[i + 1]));
        const auto high = static_cast<int32_t>(greater(node[i - 1], node[i + 1]));
        const bool changed =
            ((low ^ s.elements.low[element]) | (high ^ s.elements.high[element])) != 0;
        s.elements.low[element] = low;
        s.elements.high[element] = high;
        s.elements.slot[element] = home + 1 + i;
        s.elements.route[element] = route;
        return Sums{slots.edge[home + i], static_cast<uint32_t>(element), 33, changed ? 1 : 0};
      },
      Add(),
      [&](int i, const Sums& own, const Sums& sums) {
        slots.distance[home + 1 + i] = sums.distance;
        // One thread is faster without the branch, and overwrites what does not belong.
        if (S::Group::is_one_thread || own.changed != 0) {
          slots.node[scratch + sums.changed - own.changed] = own.checksum;
        }
      });
  S::Group::once([&] {
    slots.distance[home] = 0;
    s.routes.distance[route] = slots.distance[home + size + 1] =
        all.distance + slots.edge[home + size];
    s.routes.checksum[route] = size == 0 ? 0 : all.checksum;
  });
  return all.changed;
}

/// For one group: marks the listed elements as changed. Those that are new to the frontier stay
/// listed, and are counted.
template <class S>
SALVO_INLINE int keep_newcomers(const S& s, typename S::Int* listed, int total) {
  const auto& frontier = s.frontier;
  int element = 0;
  return S::Group::allot(
      total, 0,
      [&](int i) {
        element = static_cast<int>(listed[i]);
        frontier.unswept[element] = 0xff;
        return frontier.elements.contains(element) ? 0 : 1;
      },
      [&](int /*i*/, int place) {
        listed[place] = element;
        frontier.elements.flags[element] = 1;
      });
}

/// For one group: copies a draft to its route's home, and works out all its columns.
template <class S, class Draft>
SALVO_INLINE void move_home(const S& s, Draft& draft, bool mark_changes) {
  using Group = typename S::Group;
  using Vec = typename S::Vec;
  const auto& slots = s.slots;
  const int route = draft.route;
  const int from = s.routes.begin[route];
  const auto home = static_cast<int>(s.routes.home[route]);
  const int size = s.routes.size[route];

  Group::copy(slots.node + home, slots.node + from, size + 2);
  if constexpr (S::Model::has_sites) {
    Group::each(size + 2, [&](int i) {
      slots.site[home + i] = s.site_of(static_cast<int>(slots.node[from + i]));
    });
  }
  if constexpr (S::chooses_vehicles) Group::once([&] { place_ends(s, route, home); });
  Group::fill(slots.edge + home, size + 1, [&](int i) {
    return s.arc(Vec(s.vehicle_of(route)), Group::load(slots.site + home + i),
                 Group::load(slots.site + home + i + 1));
  });
  const int changed = sum_along_route(s, route, home, from);
  const int newcomers = mark_changes ? keep_newcomers(s, slots.node + from, changed) : 0;
  Group::once([&] { draft.newcomers = newcomers; });
  Group::fill(slots.left + home, size + 2, [&](int i) { return size - Group::counting_from(i); });
  s.spread(slots.route, route, route);
  s.spread(slots.route_distance, route, s.routes.distance[route]);
  measure_route(s, route, home);
  if constexpr (S::chooses_vehicles) {
    Group::once([&] {
      uint32_t& checksum = s.routes.checksum[route];
      if (size > 0) checksum = checksum * 33U + static_cast<uint32_t>(s.vehicle_of(route));
    });
  }
  S::Model::note_committed(s, route);
}

/// Drafts every route, so that the home zone can be laid out afresh.
template <class S>
SALVO_FUNCTION void vacate_homes(const S& s) {
  const int already = s.totals->drafts;
  open_drafts(
      s, s.info.routes, [](int route) { return route; },
      [&](int route) { return s.is_drafted(route) ? 0 : s.routes.size[route] + 2; });
  S::Team::each(s.info.routes, [&](int route) { s.routes.room[route] = 0; });
  S::Team::once([&] { s.totals->home_used = 0; });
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
  // Gives route(i) a home where is_due(i), from slot `used` on. Returns the first free slot.
  const auto house = [&](int total, int used, const auto& route, const auto& is_due) {
    return S::Team::accumulate(
        total, used, [&](int i) { return is_due(i) ? wanted_room(route(i)) : 0; }, Add(),
        [&](int i, int room, int end) {
          if (room == 0) return;
          routes.home[route(i)] = end - room;
          routes.room[route(i)] = room;
        });
  };
  const auto itself = [](int route) { return route; };
  const auto drafted = [&](int i) { return s.drafts[i].route; };

  const int wanted =
      S::Team::reduce(totals.drafts, 0, [&](int i) { return wanted_room(drafted(i)); });
  if (layout == Layout::tight || totals.home_used + wanted > s.draft_zone - slot_padding) {
    vacate_homes(s);
  }
  int used = totals.home_used;
  int whole_end = 0;
  if (layout == Layout::tight) {
    used = house(s.info.routes, used, itself, [&](int route) { return routes.size[route] != 0; });
    // One empty route stands for all that are like it, unless it has no vehicle yet.
    whole_end = used = house(S::chooses_vehicles ? 0 : s.info.routes, used, itself, [&](int route) {
      return !S::routes_are_alike || route == totals.spare_route;
    });
  }
  if (wanted > 0 || layout == Layout::tight) {
    used = house(totals.drafts, used, drafted, [](int) { return true; });
  }
  S::Team::once([&] {
    totals.home_used = used;
    totals.whole_end = whole_end;
  });
}

/// What routes add to the totals of a solution.
template <int Constraints>
struct Contribution {
  int64_t cost;
  int64_t objective;
  int64_t violation[at_least_one<Constraints>];
  uint64_t fingerprint;

  SALVO_INLINE Contribution operator+(const Contribution& other) const {
    Contribution sum{
        cost + other.cost, objective + other.objective, {}, fingerprint + other.fingerprint};
    for (int k = 0; k < Constraints; ++k) sum.violation[k] = violation[k] + other.violation[k];
    return sum;
  }
};

/// What one route adds. With a negative sign, it is what taking the route out adds.
template <class S>
SALVO_INLINE Contribution<S::Attributes::size> contribution_of(const S& s, int64_t sign,
                                                               typename S::Int vehicle,
                                                               const typename S::Standing& route,
                                                               uint32_t checksum) {
  Contribution<S::Attributes::size> part{sign * s.cost_of(vehicle, route),
                                         sign * s.objective_of(vehicle, route),
                                         {},
                                         static_cast<uint64_t>(sign) * scramble(checksum)};
  S::Attributes::each([&]<class A>([[maybe_unused]] A attribute) {
    if constexpr (A::is_constraint) {
      constexpr int k = S::template number_of<A>;
      const auto amount = A::kind == AttributeKind::of_length ? route.distance : route.amounts[k];
      part.violation[k] = sign * A::excess(s.fields(attribute), vehicle, amount);
    }
  });
  return part;
}

template <class S>
SALVO_FUNCTION void update_totals(const S& s) {
  using Team = typename S::Team;
  using Change = Contribution<S::Attributes::size>;
  const auto& routes = s.routes;
  Totals& totals = *s.totals;
  const Change change = Team::reduce(totals.drafts, Change{}, [&](int i) {
    const auto& draft = s.drafts[i];
    const int route = draft.route;
    return contribution_of(s, -1, draft.vehicle, draft.standing, draft.checksum) +
           contribution_of(s, 1, s.vehicle_of(route), s.standing_of(route), routes.checksum[route]);
  });
  const bool emptied_or_opened = Team::exists(totals.drafts, [&](int i) {
    return s.drafts[i].size() == 0 || routes.size[s.drafts[i].route] == 0;
  });
  const int spare_route = emptied_or_opened ? first_empty_route(s, 0) : totals.spare_route;
  Team::once([&] {
    totals.cost += change.cost;
    totals.objective += change.objective;
    for (int k = 0; k < S::Attributes::size; ++k) totals.violation[k] += change.violation[k];
    totals.fingerprint += change.fingerprint;
    totals.spare_route = spare_route;
    for (int i = 0; S::chooses_vehicles && i < totals.drafts; ++i) {
      const auto& draft = s.drafts[i];
      if (draft.size() > 0) --s.vehicles_in_use[draft.vehicle];
      if (routes.size[draft.route] > 0) ++s.vehicles_in_use[s.vehicle_of(draft.route)];
    }
  });
}

/// Lists the drafts' newcomers in the frontier, in the order of the drafts.
template <class S>
SALVO_FUNCTION void extend_frontier(const S& s) {
  const IndexSet& elements = s.frontier.elements;
  const int begin = *elements.size;
  const int end = S::Team::accumulate(
      s.totals->drafts, begin, [&](int i) { return s.drafts[i].newcomers; }, Add(),
      [&](int i, int /*own*/, int through) { s.drafts[i].newcomers = through; });
  S::Team::tasks(s.totals->drafts, [&](int i) {
    const int first = i == 0 ? begin : s.drafts[i - 1].newcomers;
    const auto* const listed = s.slots.node + s.routes.begin[s.drafts[i].route];
    S::Group::each(s.drafts[i].newcomers - first,
                   [&](int k) { elements.members[first + k] = static_cast<int32_t>(listed[k]); });
  });
  S::Team::once([&] { *elements.size = end; });
}

/// Makes the drafts the solution. With `mark_changes`, elements that got new neighbours join the
/// frontier.
template <class S>
SALVO_STAGE void commit(const S& s, bool mark_changes, Layout layout = Layout::keep) {
  using Team = typename S::Team;
  Totals& totals = *s.totals;
  const auto drafted = [&](int i) { return s.drafts[i].route; };
  S::Model::before_commit(s);
  assign_homes(s, layout);
  Team::tasks(totals.drafts, [&](int i) { move_home(s, s.drafts[i], mark_changes); });
  update_totals(s);
  if (mark_changes) extend_frontier(s);
  s.unrecorded.template insert_all<Team>(totals.drafts, drafted);
  Team::each(totals.drafts, [&](int i) {
    s.routes.begin[drafted(i)] = static_cast<int32_t>(s.routes.home[drafted(i)]);
  });
  Team::once([&] { totals.drafts = totals.draft_used = 0; });
  S::Model::after_commit(s);
}

}  // namespace salvo::kernels::inline SALVO_TARGET
