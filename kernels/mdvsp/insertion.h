// Cheapest insertion of one trip, over all places or beside its neighbours.
#pragma once

#include "kernels/mdvsp/solution.h"
#include "kernels/sequences/placement.h"

namespace salvo::kernels::mdvsp::inline SALVO_TARGET {

template <class S>
SALVO_INLINE Choice<typename S::Int> cheapest_gap(const S& s, int trip,
                                                  const GapRequest<typename S::Int>& request,
                                                  uint64_t& evaluated) {
  using Team = typename S::Team;
  using Vec = typename S::Vec;
  // With so few vehicles, trying them all is as quick.
  constexpr int few_routes = 12;
  const auto& slots = s.slots;
  Choice<Vec> best{Vec(request.budget), Vec(largest<typename S::Int>)};
  int gaps = 0;
  const auto offer = [&](typename S::Mask valid, Vec depot, const auto& gap) {
    const Vec detour = s.template leg<true>(depot, gap.read(slots.node), Vec(trip)) +
                       s.leg(depot, Vec(trip), (gap + 1).read(slots.node)) - gap.read(slots.edge);
    best.offer(valid && gap.numbers() != request.skipped_gap, detour, gap.numbers());
  };
  const auto try_route = [&](int route) {
    const int begin = s.routes.begin[route];
    const int total = s.routes.size[route] + 1;
    gaps += total;
    Team::scan(total, [&](int k) {
      offer(Team::counting_from(k) < total, s.tables.depot[route], typename S::Run{begin + k});
    });
  };
  if (request.everywhere || s.shape.routes <= few_routes) {
    for (int route = 0; route < s.shape.routes; ++route) try_route(route);
  } else {
    for (int i = 0; i < s.totals->drafts; ++i) try_route(s.drafts[i].route);
    if (request.spare_route >= 0) try_route(request.spare_route);
    const int listed = s.shape.listed_neighbours;
    gaps += listed;
    Team::scan(listed, [&](int k) {
      const Vec position = Team::counting_from(k);
      const Vec neighbour = Team::load(s.neighbours_of(trip) + k);
      const Vec slot = greater(Team::gather(s.elements.slot, neighbour), Vec(1));
      const typename S::Any gap{choose(position < s.shape.sweep_neighbours, slot, slot - 1)};
      const Vec begin = Team::gather(s.routes.begin, gap.read(slots.route));
      offer(position < listed && begin < s.draft_zone, gap.read(slots.depot), gap);
    });
  }
  if (Team::rank() == 0) evaluated += static_cast<uint64_t>(gaps);
  return Team::best_of(best);
}

}  // namespace salvo::kernels::mdvsp::inline SALVO_TARGET
