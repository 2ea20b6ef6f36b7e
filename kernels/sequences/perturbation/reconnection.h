// Joins the head of one ruined route to the head or the tail of another. Removal has made room in
// both, so full routes can trade ends that 2-opt* alone would overload.
#pragma once

#include "kernels/sequences/moves/move_cost.h"
#include "kernels/sequences/moves/splicing.h"
#include "kernels/sequences/upkeep.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// The home slots on either side of a string that was removed.
template <class S>
struct Breach {
  typename S::One before;
  typename S::One after;
};

/// For one group: works out the sites, edges and standing of a draft from its nodes.
template <class S>
SALVO_INLINE void measure_draft(const S& s, int route) {
  using Group = typename S::Group;
  const auto& slots = s.slots;
  const int begin = s.routes.begin[route];
  const int size = s.routes.size[route];
  if constexpr (S::Model::has_sites) {
    Group::each(size + 2, [&](int i) {
      slots.site[begin + i] = s.site_of(static_cast<int>(slots.node[begin + i]));
    });
  }
  Group::fill(slots.edge + begin, size + 1, [&](int i) {
    return s.arc(typename S::Vec(0), Group::load(slots.site + begin + i),
                 Group::load(slots.site + begin + i + 1));
  });
  auto standing = Group::reduce(size, typename S::Standing{}, [&](int i) {
    auto own = s.standing_of_element(static_cast<int>(slots.node[begin + i + 1]));
    own.distance = slots.edge[begin + i];
    return own;
  });
  standing.distance += slots.edge[begin + size];
  Group::once([&] { s.set_standing(route, standing); });
  summarise_route<Group>(s, route, begin);
}

/// Describes the new route that keeps the start of `one`, or else the one that keeps the end of
/// `other`. Crosswise, a head goes on with a tail; else the two heads meet, and so do the tails.
template <class S, class Sink>
SALVO_INLINE void describe_reconnected(const Breach<S>& one, const Breach<S>& other, bool crosswise,
                                       bool is_first, Sink& sink) {
  using One = typename S::One;
  if (crosswise) {
    sink.route(Head<One>{(is_first ? one : other).before},
               Tail<One>{(is_first ? other : one).after});
  } else if (is_first) {
    sink.route(Head<One>{one.before}, Head<One, true>{other.before});
  } else {
    sink.route(Tail<One, true>{one.after}, Tail<One>{other.after});
  }
}

/// Rewrites a trial's only two drafts in the cheaper way, if that costs less than `tolerance` more
/// than they do now. Returns the change of cost.
template <class S>
SALVO_STAGE int64_t reconnect(const S& s, Breach<S> one, Breach<S> other, int64_t tolerance) {
  using Int = typename S::Int;
  using Vec = typename S::Vec;
  const auto route = [&](int i) { return s.drafts[i].route; };
  const Int before = s.route_cost(route(0)) + s.route_cost(route(1));
  const Vec limit = before + static_cast<Int>(lesser<int64_t>(tolerance, largest<Int> >> 5));
  const auto excess = [&](bool crosswise) {
    return least_lane(move_delta(s, Vec(0) == Vec(0), limit, [&](auto& sink) {
      describe_reconnected(one, other, crosswise, true, sink);
      describe_reconnected(one, other, crosswise, false, sink);
    }));
  };
  const Int crossed = excess(true);
  // Times seldom allow half a route to be driven backwards.
  const Int turned = s.has_ordered() ? 0 : excess(false);
  if (lesser(crossed, turned) >= 0) return 0;

  const bool crosswise = crossed <= turned;
  S::Team::tasks(1, [&](int) {
    SALVO_ROLLED
    for (int i = 0, begin = s.draft_zone; i < 2; ++i) {
      S::Group::once([&] { s.routes.begin[route(i)] = begin; });
      Splicing<S> sink(s, route(i), route(i));
      describe_reconnected(one, other, crosswise, i == 0, sink);
      measure_draft(s, route(i));
      begin += s.routes.size[route(i)] + 2 + s.info.ruin.max_removed;
    }
  });
  return int64_t{s.route_cost(route(0))} + s.route_cost(route(1)) - before;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
