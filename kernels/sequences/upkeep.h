// Keeps the attributes' columns and amounts true while routes are rewritten.
#pragma once

#include "kernels/sequences/summaries.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Consecutive visits as a prefix sum meets them: the link to the nearest one, and their summary.
template <class A, class Int>
struct LinkedSummary {
  Int link;
  SummaryOf<A, Int> summary;
};

/// For one team: works out the heads and tails of the slots after `first` and before slots.last.
/// The head at the one and the tail at the other are given. Returns the judgement of the route.
template <class Team, class S, class A, class Slots, class Int = typename S::Int>
SALVO_INLINE Judgement<Int> summarise(const S& s, A attribute, const Slots& slots, int first,
                                      Int vehicle, const SummaryOf<A, Int>& head,
                                      [[maybe_unused]] const SummaryOf<A, Int>& tail) {
  const Fields<S, A> fields = s.fields(attribute);
  const auto heads = slots.heads(attribute);
  const Int* const site = slots.sites();
  const Int* const edge = slots.edges();
  const int last = slots.last;
  if constexpr (A::kind == AttributeKind::joined) {
    using Linked = LinkedSummary<A, Int>;
    const auto tails = slots.tails(attribute);
    const auto link = [&](int gap) {
      return A::link(fields, Arc<Int>{site[gap], site[gap + 1], edge[gap], vehicle});
    };
    const auto visit = [&](int slot) {
      return A::visit(fields, vehicle, slots.stop_at(Int{slot}));
    };
    Team::once([&] {
      heads.write(first, head);
      tails.write(last, tail);
    });
    // In one loop the two passes would need more registers than a CPU has.
    const Linked inner = Team::accumulate(
        last - first - 1, Linked{0, head},
        [&](int i) { return Linked{link(first + i), visit(first + 1 + i)}; },
        [](const Linked& met, const Linked& next) {
          return Linked{met.link, A::join(met.summary, next.link, next.summary)};
        },
        [&](int i, const Linked& /*own*/, const Linked& met) {
          heads.write(first + 1 + i, met.summary);
        });
    const Judgement<Int> judgement =
        A::judge(fields, vehicle, A::join(inner.summary, link(last - 1), tail));
    Team::accumulate(
        last - first - 1, Linked{0, tail},
        [&](int i) { return Linked{link(last - 1 - i), visit(last - 1 - i)}; },
        [](const Linked& met, const Linked& next) {
          return Linked{met.link, A::join(next.summary, next.link, met.summary)};
        },
        [&](int i, const Linked& /*own*/, const Linked& met) {
          tails.write(last - 1 - i, met.summary);
        });
    return judgement;
  } else {
    Team::once([&] {
      Pass<S, A, Int> pass{fields, vehicle, site[first], head};
      heads.write(first, head);
      for (int slot = first + 1; slot < last; ++slot) {
        pass.add(site[slot], edge[slot - 1], A::visit(fields, vehicle, slots.stop_at(Int{slot})));
        heads.write(slot, pass.summary);
      }
    });
    Pass<S, A, Int> pass{fields, vehicle, site[last - 1], heads.read(last - 1)};
    pass.walk_to_end(slots, true, Int{last});
    return pass.judge();
  }
}

/// A route as an attribute of whole routes reads it: its number of elements, and the site of each.
template <class Int>
struct SiteRun {
  const Int* sites;
  int size;

  [[nodiscard]] SALVO_INLINE Int site(int i) const { return sites[i]; }
};

/// Replaces the amounts and costs of the ordered attributes with those of judge(attribute).
template <class S, class Judge>
SALVO_INLINE void judge_again(const S& s, typename S::Standing& standing, const Judge& judge) {
  [[maybe_unused]] typename S::Int cost = 0;
  s.each_ordered([&]<class A>(A attribute) {
    const auto judgement = judge(attribute);
    standing.amounts[S::template number_of<A>] = judgement.amount;
    cost += judgement.cost;
  });
  if constexpr (S::Attributes::has_cost) standing.amounts[S::Standing::cost_index] = cost;
}

/// For one group: works out all heads and tails of a route, and its ordered amounts.
template <class S>
SALVO_STAGE void summarise_whole_route(const S& s, int route, int begin) {
  using Team = typename S::Group;
  const auto vehicle = s.vehicle_of(route);
  const StoredRoute<S> slots{s, begin + s.routes.size[route] + 1};
  typename S::Standing standing = s.standing_of(route);
  judge_again(s, standing, [&]<class A>(A a) {
    if constexpr (A::has_summaries) {
      return summarise<Team>(s, a, slots, begin, vehicle, A::start(s.fields(a), vehicle),
                             A::end(s.fields(a), vehicle));
    } else {
      return A::judge(s, vehicle,
                      SiteRun<typename S::Int>{s.slots.site + begin + 1, s.routes.size[route]});
    }
  });
  Team::once([&] { s.set_standing(route, standing); });
}

/// For one team: evaluates the ordered attributes of a route whose slots begin at `begin`.
template <class Team, class S>
SALVO_INLINE void summarise_route(const S& s, [[maybe_unused]] int route,
                                  [[maybe_unused]] int begin) {
  if constexpr (S::Attributes::ordered > 0) {
    if (s.has_ordered()) Team::tasks(1, [&](int) { summarise_whole_route(s, route, begin); });
  }
}

/// For one group: the columns that let a move reverse a part of a route.
template <class S>
SALVO_INLINE void measure_skew(const S& s, int route, int home) {
  using Int = typename S::Int;
  const auto& slots = s.slots;
  const int size = s.routes.size[route];
  const Int skew = S::Group::accumulate(
      size + 2, Int{0},
      [&](int i) {
        // A part that goes to a vehicle with other ends gives up its arcs to the old ones.
        const bool is_end = S::has_own_ends && (i == 1 || i == size + 1);
        if (i == 0 || is_end) return Int{0};
        return s.arc(s.vehicle_of(route), slots.site[home + i], slots.site[home + i - 1]) -
               slots.edge[home + i - 1];
      },
      Add(), [&](int i, Int /*own*/, Int sum) { slots.skew[home + i] = sum; });
  s.spread(slots.route_skew, route, skew);
}

/// For one group: works out every attribute of a route that has just been written to its home.
template <class S>
SALVO_INLINE void measure_route(const S& s, int route, int home) {
  using Int = typename S::Int;
  using Group = typename S::Group;
  const auto& slots = s.slots;
  const int last = home + s.routes.size[route];
  S::Attributes::each([&]<class A>([[maybe_unused]] A attribute) {
    [[maybe_unused]] constexpr int k = S::template number_of<A>;
    if constexpr (A::kind == AttributeKind::summed) {
      const Int sum = Group::accumulate(
          last + 2 - home, Int{0},
          [&](int i) { return s.fields(attribute).of_stop(0, slots.node[home + i]); }, Add(),
          [&](int i, Int /*own*/, Int through) { slots.sums[k][home + i] = through; });
      Group::once([&] { s.routes.amounts[k][route] = sum; });
      s.spread(slots.route_sums[k], route, sum);
    } else if constexpr (A::kind == AttributeKind::counted) {
      const Int total = Group::reduce(last + 1 - home, Int{0},
                                      [&](int i) { return Int{A::count(slots.edge[home + i])}; });
      Group::once([&] { s.routes.amounts[k][route] = total; });
    }
  });
  summarise_route<Group>(s, route, home);
  s.spread(slots.route_cost, route, s.route_cost(route));
  if (s.has_skew()) measure_skew(s, route, home);
  if constexpr (S::stores_vehicles) s.spread(slots.vehicle, route, s.vehicle_of(route));
  if constexpr (S::has_own_ends) {
    s.spread(slots.first_site, route, slots.site[home + 1]);
    s.spread(slots.last_site, route, slots.site[last]);
    s.spread(slots.first_edge, route, slots.edge[home]);
    s.spread(slots.last_edge, route, slots.edge[last]);
  }
}

/// Calls keep(column) for each column that a move may read.
template <class S, class Keep>
SALVO_INLINE void each_move_column(const S& s, const Keep& keep) {
  const auto& slots = s.slots;
  keep(slots.site);
  keep(slots.distance);
  keep(slots.left);
  keep(slots.route);
  keep(slots.route_distance);
  keep(slots.route_cost);
  S::each_summed([&](auto attribute) {
    keep(slots.sum(attribute));
    keep(slots.route_sum(attribute));
  });
  if (s.has_skew()) {
    keep(slots.skew);
    keep(slots.route_skew);
  }
  if constexpr (S::stores_vehicles) keep(slots.vehicle);
  if constexpr (S::has_own_ends) {
    keep(slots.first_site);
    keep(slots.last_site);
    keep(slots.first_edge);
    keep(slots.last_edge);
  }
}

}  // namespace salvo::kernels::inline SALVO_TARGET
