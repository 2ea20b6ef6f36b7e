// SWAP* (Vidal, 2022): two customers change routes, each to the gap of the shortest detour there.
// Gap g is the edge that leaves slot g; the gap that a removed customer leaves is the one before
// it.
#pragma once

#include "kernels/sequences/moves/move_cost.h"
#include "kernels/sequences/moves/splicing.h"
#include "kernels/sequences/moves/window.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// The route of `leaving` without it, and with `arriving` in `gap`.
template <class At, class Sink>
SALVO_INLINE void describe_replacement(At leaving, At arriving, At gap, Sink& sink) {
  const At before{lesser(gap.slot, leaving.slot - 1)};
  const At after{greater(gap.slot, leaving.slot) + 1};
  sink.route(Head<At>{before}, Stretch<At, At>{leaving + 1, gap, false},
             String<At>{arriving, 1, false}, Stretch<At, At>{gap + 1, leaving + -1, false},
             Tail<At>{after});
}

template <class At, class Sink>
SALVO_INLINE void describe_swap_star(At u, At v, At gap_for_v, At gap_for_u, Sink& sink) {
  describe_replacement(u, v, gap_for_v, sink);
  describe_replacement(v, u, gap_for_u, sink);
}

/// The search of one customer u for a partner v, route by route with v in the lanes.
template <class S>
class SwapStarSearch {
 public:
  SALVO_INLINE SwapStarSearch(const S& solution, int customer, typename S::Int slack)
      : s_(solution),
        slack_(slack),
        u_{static_cast<int>(solution.elements.slot[customer])},
        own_route_(static_cast<int>(solution.elements.route[customer])),
        own_vehicle_(solution.vehicle_of(own_route_)),
        best_{Vec(0), Vec(0)},
        gap_for_u_(0),
        gap_for_v_(0) {}

  [[nodiscard]] SALVO_INLINE int own_route() const { return own_route_; }

  /// partners(k) gives slots; those that lie in `route` are tried.
  template <class Partners>
  SALVO_INLINE void try_route(int route, int total, const Partners& partners, uint64_t& evaluated) {
    other_vehicle_ = s_.vehicle_of(route);
    const auto hopeful_lanes = [&](int k, auto v) {
      return Team::counting_from(k) < total && v.read(s_.slots.route) == route;
    };
    // Most routes are too full for any exchange, and need no gaps worked out.
    bool hopeful = false;
    Group::scan(total, [&](int k) {
      const auto v = partners(k);
      const Mask live = hopeful_lanes(k, v);
      evaluated += static_cast<uint64_t>(count(live));
      hopeful = hopeful || (any(live) && any(live && can_gain(v)));
    });
    if (!Group::any_thread(hopeful)) return;

    const ThreeGaps gaps = three_shortest_detours(route);
    Group::scan(total, [&](int k) {
      const auto v = partners(k);
      const Mask live = hopeful_lanes(k, v);
      if (any(live) && any(live && can_gain(v))) try_partners(v, live, gaps);
    });
  }

  [[nodiscard]] SALVO_INLINE Proposal<Move> proposal() const {
    const Choice<Int> winner = Group::best_of(best_);
    if (winner.delta >= 0) return {};
    const Mask lane = best_.delta == winner.delta && best_.index == winner.index;
    return {winner.delta,
            {own_route_, static_cast<int32_t>(s_.slots.route[winner.index])},
            Verdict::open,
            {0, u_.slot, static_cast<int32_t>(winner.index),
             static_cast<int32_t>(Group::pick(lane, gap_for_v_)),
             static_cast<int32_t>(Group::pick(lane, gap_for_u_))}};
  }

 private:
  using Team = typename S::Team;
  using Group = typename S::Group;
  using Int = typename S::Int;
  using Vec = typename S::Vec;
  using Mask = typename S::Mask;

  /// Removing a customer spoils two gaps, so one of the best three is left.
  struct ThreeGaps {
    Choice<Int> gap[3];
  };

  template <class At>
  [[nodiscard]] SALVO_INLINE Vec bridge(Vec vehicle, At slot) const {
    return s_.arc(vehicle, (slot + -1).read(s_.slots.site), (slot + 1).read(s_.slots.site));
  }

  [[nodiscard]] SALVO_INLINE Vec length_cost(Vec vehicle, Vec length) const {
    return S::Model::length_cost(s_, vehicle, length);
  }

  /// The most that a detour can take off the cost of a route on this vehicle.
  [[nodiscard]] SALVO_INLINE Int shortcut(Int vehicle) const {
    return S::Model::length_cost(s_, vehicle, static_cast<Int>(s_.info.shortcut));
  }

  /// The least cost of a route with one customer taken out and another's load put in.
  template <class Leaving, class Arriving>
  [[nodiscard]] SALVO_INLINE Vec cost_before_detour(Int vehicle, Leaving leaving,
                                                    Arriving arriving) const {
    const auto& slots = s_.slots;
    Vec sums[S::Attributes::summed];
    S::each_summed([&]<class A>(A a) {
      const auto own = [&](auto at) {
        return at.read(slots.sum(a)) - (at + -1).read(slots.sum(a));
      };
      sums[S::template number_of<A>] =
          leaving.read(slots.route_sum(a)) - own(leaving) + own(arriving);
    });
    const Vec removed = (leaving + 1).read(slots.distance) - (leaving + -1).read(slots.distance);
    const Vec length = leaving.read(slots.route_distance) + bridge(vehicle, leaving) - removed;
    return length_cost(vehicle, length) + S::Model::fixed_cost(s_, vehicle) +
           s_.cost_of_sums(Vec(vehicle), sums);
  }

  template <class At>
  [[nodiscard]] SALVO_INLINE Vec cost_to_beat(At v) const {
    return u_.read(s_.slots.route_cost) + v.read(s_.slots.route_cost) + slack_;
  }

  template <class At>
  [[nodiscard]] SALVO_INLINE Vec delta_before_detours(At v) const {
    return cost_before_detour(own_vehicle_, u_, v) + cost_before_detour(other_vehicle_, v, u_) -
           cost_to_beat(v);
  }

  template <class At>
  [[nodiscard]] SALVO_INLINE Mask can_gain(At v) const {
    return delta_before_detours(v) < shortcut(own_vehicle_) + shortcut(other_vehicle_);
  }

  [[nodiscard]] SALVO_INLINE Vec detour_of_u(Vec from, Vec to, Vec edge) const {
    const Vec site = u_.read(s_.slots.site);
    const Vec vehicle = other_vehicle_;
    return s_.arc_into(vehicle, site, from) + s_.arc(vehicle, site, to) - edge;
  }

  [[nodiscard]] SALVO_BULKY ThreeGaps three_shortest_detours(int route) const {
    const Choice<Vec> none{Vec(largest<Int>), Vec(largest<Int>)};
    Choice<Vec> top[3] = {none, none, none};
    const int total = s_.routes.size[route] + 1;
    Group::scan(total, [&](int k) {
      const typename S::Run gap{s_.routes.begin[route] + k};
      const Vec detour = detour_of_u(gap.read(s_.slots.site), (gap + 1).read(s_.slots.site),
                                     gap.read(s_.slots.edge));
      const Mask live = Team::counting_from(k) < total;
      repeat<3, true>([&](int step) {
        const int rank = 2 - step;
        top[rank].offer_in_order(live, detour, gap.numbers());
        if (rank == 0) return;
        const Choice<Vec>& above = top[greater(rank - 1, 0)];
        top[rank].take(live && detour < above.delta, above.delta, above.index);
      });
    });
    ThreeGaps gaps{};
    repeat<3, true>([&](int rank) {
      gaps.gap[rank] = Group::best_of(top[0]);
      const Mask spent = top[0].index == gaps.gap[rank].index;
      top[0].take(spent, top[1].delta, top[1].index);
      top[1].take(spent, top[2].delta, top[2].index);
    });
    return gaps;
  }

  template <class At>
  [[nodiscard]] SALVO_INLINE Choice<Vec> best_gap_for_u(At v, const ThreeGaps& gaps) const {
    const Vec slot = v.numbers();
    Choice<Vec> best{detour_of_u((v + -1).read(s_.slots.site), (v + 1).read(s_.slots.site),
                                 bridge(other_vehicle_, v)),
                     slot - 1};
    repeat<3, true>([&](int rank) {
      const Choice<Int> gap = gaps.gap[rank];
      best.offer(slot != gap.index && slot - 1 != gap.index, gap.delta, gap.index);
    });
    return best;
  }

  [[nodiscard]] SALVO_BULKY Choice<Vec> best_gap_for(Vec site) const {
    const Vec vehicle = own_vehicle_;
    const Int* const sites = s_.slots.site;
    const int begin = s_.routes.begin[own_route_];
    const int end = begin + s_.routes.size[own_route_] + 1;
    Choice<Vec> best{Vec(largest<Int>), Vec(0)};
    Vec inbound = s_.arc(vehicle, Vec(sites[begin]), site);
    const auto try_gap = [&](int gap, int next, Vec edge) {
      const Vec outbound = s_.arc_into(vehicle, Vec(sites[next]), site);
      const Vec detour = inbound + outbound - edge;
      best.take(detour < best.delta, detour, gap);
      inbound = s_.has_skew() ? s_.arc(vehicle, Vec(sites[next]), site) : outbound;
    };
    SALVO_ROLLED
    for (int gap = begin; gap < u_.slot - 1; ++gap) try_gap(gap, gap + 1, s_.slots.edge[gap]);
    try_gap(u_.slot - 1, u_.slot + 1, bridge(vehicle, u_));
    SALVO_ROLLED
    for (int gap = u_.slot + 1; gap < end; ++gap) try_gap(gap, gap + 1, s_.slots.edge[gap]);
    return best;
  }

  template <class At>
  SALVO_INLINE void try_partners(At v, Mask live, const ThreeGaps& gaps) {
    const Choice<Vec> for_u = best_gap_for_u(v, gaps);
    const Vec partial = delta_before_detours(v) + length_cost(other_vehicle_, for_u.delta);
    if (!any(live && partial < shortcut(own_vehicle_))) return;
    const Choice<Vec> for_v = best_gap_for(v.read(s_.slots.site));
    const Mask hopeful = live && partial + length_cost(own_vehicle_, for_v.delta) < 0;
    if (!any(hopeful)) return;

    take_if_better(v, hopeful, for_u, for_v);
  }

  template <class At>
  SALVO_BULKY void take_if_better(At v, Mask hopeful, Choice<Vec> for_u, Choice<Vec> for_v) {
    using Any = typename S::Any;
    const auto or_u = [&](Vec slots) { return Any{choose(hopeful, slots, u_.numbers())}; };
    const Vec delta = move_delta(s_, hopeful, cost_to_beat(v), [&](auto& sink) {
      describe_swap_star(Any{u_.numbers()}, or_u(v.numbers()), or_u(for_v.index), or_u(for_u.index),
                         sink);
    });
    const Mask better = hopeful && best_.loses_to(delta, v.numbers());
    best_.take(better, delta, v.numbers());
    gap_for_u_ = choose(better, for_u.index, gap_for_u_);
    gap_for_v_ = choose(better, for_v.index, gap_for_v_);
  }

  const S& s_;
  Int slack_;
  typename S::One u_;
  int own_route_;
  Int own_vehicle_;
  Int other_vehicle_ = 0;  ///< That of the route which is being tried.
  Choice<Vec> best_;
  Vec gap_for_u_;
  Vec gap_for_v_;
};

struct SwapStar {
  static constexpr const char* name = "swap-star";
  template <class S>
  static SALVO_STAGE Proposal<Move> propose(const S& s, Scope scope, int customer,
                                            typename S::Int slack, uint64_t& evaluated) {
    SwapStarSearch<S> search(s, customer, slack);
    uint64_t moves = 0;
    if (scope == Scope::whole) {
      for (int route = search.own_route() + 1; route < s.info.routes; ++route) {
        const int first = s.routes.begin[route] + 1;
        search.try_route(
            route, s.routes.size[route], [&](int k) { return typename S::Run{first + k}; }, moves);
      }
    } else {
      const int total = s.info.sweep_neighbours;
      const NeighbourWindow<S, 1> window(s, customer);
      const auto partners = [&](int k) { return window.lanes_from(k); };
      S::Group::for_distinct(
          total, [&](int k) { return partners(k).read(s.slots.route); },
          [&](int route) {
            if (route != search.own_route()) search.try_route(route, total, partners, moves);
          });
    }
    evaluated += moves;
    return search.proposal();
  }

  template <class S>
  static SALVO_INLINE void splice(const S& /*s*/, const Move& move, Splicing<S>& sink) {
    using One = typename S::One;
    describe_swap_star(One{move.first}, One{move.second}, One{move.first_gap}, One{move.second_gap},
                       sink);
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
