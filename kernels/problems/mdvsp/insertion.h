// Cheapest insertion of one trip, over all places or beside its neighbours.
#pragma once

#include "kernels/problems/mdvsp/info.h"
#include "kernels/sequences/perturbation/near_routes.h"

namespace salvo::kernels::mdvsp::inline SALVO_TARGET {

/// With so few vehicles, trying them all is as quick as trying a trip's neighbours.
inline constexpr int few_routes = 12;

/// What a trip adds in these home gaps, which may lie in any routes.
template <class S, class Vec = typename S::Vec>
SALVO_INLINE Vec detour(const S& s, typename S::Any gap, int trip) {
  static_assert(S::Attributes::summed == 0, "this sees no sums");
  const Vec depot = s.vehicle_at(gap);
  const Vec before = gap.read(s.slots.site);
  const Vec after = (gap + 1).read(s.slots.site);
  const Vec inbound = s.arc_into(depot, Vec(trip), before);
  const Vec outbound = s.arc(depot, Vec(trip), after);
  Vec cost = inbound + outbound - gap.read(s.slots.edge);
  if constexpr (S::Attributes::ordered > 0) {
    cost = cost - (gap.read(s.slots.route_cost) - gap.read(s.slots.route_distance));
    const StoredRoute<S> slots{s, 0};
    s.each_ordered([&]<class A>(A attribute) {
      Pass<S, A, Vec> pass{s.fields(attribute), depot, before, slots.heads(attribute).read(gap)};
      pass.add(Vec(trip), inbound, A::visit(pass.fields, depot, Stop<Vec>{Vec(trip), Vec(0)}));
      pass.add(after, outbound, slots.tails(attribute).read(gap + 1));
      cost = cost + pass.cost();
    });
  }
  return cost;
}

/// The gaps after the trips that it would best follow, and before those that would follow it: the
/// lanes from the k-th on.
template <class S>
SALVO_INLINE typename S::Vec gaps_beside_neighbours(const S& s, int trip, int k) {
  using Team = typename S::Team;
  using Vec = typename S::Vec;
  const Vec neighbour = Team::load(s.neighbours_of(trip) + k);
  const Vec slot = greater(Team::gather(s.elements.slot, neighbour), Vec(1));
  return choose(Team::counting_from(k) < s.info.sweep_neighbours, slot, slot - 1);
}

struct BesideNeighbours : InsertionRule {
  template <class S>
  static SALVO_INLINE Choice<typename S::Int> cheapest_gap(
      const S& s, int trip, const GapRequest<typename S::Int>& request, uint64_t& evaluated) {
    using Team = typename S::Team;
    using Vec = typename S::Vec;
    const auto& slots = s.slots;
    Choice<Vec> best{Vec(request.budget), Vec(largest<typename S::Int>)};
    int gaps = 0;
    const auto try_route = [&](int route) {
      gaps += s.routes.size[route] + 1;
      offer_gaps<Team>(s, trip, route, request.skipped_gap, best);
    };
    if (request.everywhere || s.info.routes <= few_routes) {
      for (int route = 0; route < s.info.routes; ++route) try_route(route);
    } else {
      for (int i = 0; i < s.totals->drafts; ++i) try_route(s.drafts[i].route);
      if (request.spare_route >= 0) try_route(request.spare_route);
      const int listed = s.info.listed_neighbours;
      gaps += listed;
      Team::scan(listed, [&](int k) {
        const typename S::Any gap{gaps_beside_neighbours(s, trip, k)};
        const Vec begin = Team::gather(s.routes.begin, gap.read(slots.route));
        best.offer(Team::counting_from(k) < listed && begin < s.draft_zone &&
                       gap.numbers() != request.skipped_gap,
                   detour(s, gap, trip), gap.numbers());
      });
    }
    if (Team::rank() == 0) evaluated += static_cast<uint64_t>(gaps);
    return Team::best_of(best);
  }

  /// Leads a trial's GapSearch to the places that cheapest_gap() tries.
  template <class S, class Search>
  static SALVO_INLINE void try_places(const S& s, Search& search) {
    const int trip = search.element();
    SALVO_ROLLED
    for (int i = 0; i < search.trial().drafts(); ++i) search.try_draft(i);
    const bool tries_all = s.info.routes <= few_routes;
    const int spare = s.totals->spare_route;
    SALVO_ROLLED
    for (int route = tries_all ? 0 : greater(spare, 0);
         route <= (tries_all ? s.info.routes - 1 : spare); ++route) {
      search.try_route(route);
    }
    if (tries_all) return;
    search.try_single_gaps(
        s.info.listed_neighbours, [&](int k) { return gaps_beside_neighbours(s, trip, k); },
        [&](auto gap) { return detour(s, gap, trip); });
  }
};

}  // namespace salvo::kernels::mdvsp::inline SALVO_TARGET
