// What one more visit costs in each gap of a route. Gap g is the edge that leaves slot g.
#pragma once

#include "kernels/sequences/summaries.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Whether a route's sums can take `added` for no more penalty than the budget allows.
template <class S, class V>
SALVO_INLINE auto has_room(const S& s, V vehicle, const V* sums, const typename S::Standing& added,
                           typename S::Int budget) {
  V fuller[at_least_one<S::Attributes::summed>] = {};
  repeat<S::Attributes::summed, true>([&](int k) { fuller[k] = sums[k] + added.amounts[k]; });
  return s.cost_of_sums(vehicle, fuller) - s.cost_of_sums(vehicle, sums) <=
         V(greater(budget, typename S::Int{0}));
}

/// `Slots` is a StoredRoute or an OverlaidSection.
template <class S, class Slots>
class InsertionCost {
 public:
  using Int = typename S::Int;
  using Vec = typename S::Vec;
  using Mask = typename S::Mask;

  /// `grown` is the route's standing with the visit's own, and `old_cost` its cost without it.
  SALVO_INLINE InsertionCost(const S& solution, const Slots& slots, Int vehicle,
                             const typename S::Standing& grown, Int old_cost, Int site)
      : s_(solution),
        slots_(slots),
        vehicle_(vehicle),
        distance_(grown.distance),
        base_(S::Model::fixed_cost(solution, vehicle) +
              solution.cost_of_sums(vehicle, grown.amounts) - old_cost),
        site_(site) {}

  /// Offers the `live` gaps to `best`, with these indices. The visit delivers `load`.
  SALVO_INLINE void offer(Choice<Vec>& best, typename S::Run gap, Mask live, Vec index,
                          [[maybe_unused]] Int load) const {
    const Vec inbound = S::Model::arcs_into(s_, vehicle_, site_, gap.read(slots_.sites()));
    const Vec outbound = S::Model::arcs_from(s_, vehicle_, site_, (gap + 1).read(slots_.sites()));
    const Vec length = inbound + outbound - gap.read(slots_.edges()) + distance_;
    Vec cost = s_.cost_of_length(Vec(vehicle_), length) + base_;
    if constexpr (S::Attributes::ordered == 1) {
      if (s_.has_ordered()) cost = cost + ordered_cost(gap, load, inbound, outbound);
    } else if constexpr (S::Attributes::ordered > 1) {
      // With several to evaluate, it pays to leave out the gaps that lose without them.
      if (s_.has_ordered()) {
        live = live && cost <= Vec(least_lane(best.delta));
        if (!any(live)) return;
        cost = cost + ordered_cost_apart(*this, gap, load, inbound, outbound);
      }
    }
    best.offer(live, cost, index);
  }

 private:
  static SALVO_STAGE Vec ordered_cost_apart(const InsertionCost& cost, typename S::Run gap,
                                            Int load, Vec inbound, Vec outbound) {
    return cost.ordered_cost(gap, load, inbound, outbound);
  }

  [[nodiscard]] SALVO_INLINE Vec ordered_cost(typename S::Run gap, Int load, Vec inbound,
                                              Vec outbound) const {
    Vec cost(0);
    s_.each_ordered([&]<class A>(A attribute) {
      const auto visit = A::visit(s_.fields(attribute), vehicle_, Stop<Int>{site_, load});
      Pass<S, A, Vec> pass{s_.fields(attribute), Vec(vehicle_), gap.read(slots_.sites()),
                           slots_.heads(attribute).read(gap)};
      pass.add(Vec(site_), inbound, in_all_lanes<A, Vec, Int>(visit));
      if constexpr (A::kind == AttributeKind::joined) {
        pass.add((gap + 1).read(slots_.sites()), outbound, slots_.tails(attribute).read(gap + 1));
      } else {
        pass.walk_in_step(slots_, vehicle_, gap.slot + 1, gap.numbers() + 1, outbound);
      }
      cost = cost + pass.cost();
    });
    return cost;
  }

  const S& s_;
  Slots slots_;
  Int vehicle_;
  Int distance_;
  Int base_;
  Int site_;
};

/// For `Workers`, a team or a group: offers the gaps [first, end) of a route of the solution but
/// `skipped_gap`, at what the element would cost there.
template <class Workers, class S>
SALVO_INLINE void offer_some_gaps(const S& s, int element, int route, int first, int end,
                                  int skipped_gap, Choice<typename S::Vec>& best) {
  const auto added = s.standing_of_element(element);
  const InsertionCost<S, StoredRoute<S>> cost(
      s, {s, s.routes.begin[route] + s.routes.size[route] + 1}, s.vehicle_of(route),
      s.standing_of(route) + added, s.route_cost(route), s.site_of(element));
  Workers::scan(end - first, [&](int k) {
    const typename S::Run gap{first + k};
    cost.offer(best, gap, gap.numbers() < end && gap.numbers() != skipped_gap, gap.numbers(),
               added.amounts[0]);
  });
}

/// The same for all its gaps.
template <class Workers, class S>
SALVO_INLINE void offer_gaps(const S& s, int element, int route, int skipped_gap,
                             Choice<typename S::Vec>& best) {
  const int begin = s.routes.begin[route];
  offer_some_gaps<Workers>(s, element, route, begin, begin + s.routes.size[route] + 1, skipped_gap,
                           best);
}

}  // namespace salvo::kernels::inline SALVO_TARGET
