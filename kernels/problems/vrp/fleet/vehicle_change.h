// Changes a route's vehicle: for an unused one, or for that of another route.
#pragma once

#include "kernels/sequences/moves/move_cost.h"
#include "kernels/sequences/moves/splicing.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// What committed routes that are not empty would cost on these types. Where that is not below
/// `ceiling`, it may be only a bound.
template <class S>
SALVO_STAGE typename S::Vec cost_with_vehicle(const S& s, typename S::Mask live,
                                              typename S::Vec home, typename S::Vec type,
                                              typename S::Vec ceiling) {
  using Vec = typename S::Vec;
  using Model = typename S::Model;
  const auto& slots = s.slots;
  const typename S::Any start{home};
  Vec sums[S::Attributes::summed];
  S::each_summed(
      [&]<class A>(A a) { sums[S::template number_of<A>] = start.read(slots.route_sum(a)); });
  const Vec distance = s.arc(type, Model::start_site(s, type), start.read(slots.first_site)) +
                       s.arc(type, start.read(slots.last_site), Model::end_site(s, type)) +
                       start.read(slots.route_distance) - start.read(slots.first_edge) -
                       start.read(slots.last_edge);
  Vec cost =
      Model::fixed_cost(s, type) + s.cost_of_length(type, distance) + s.cost_of_sums(type, sums);
  const auto hopeful = live && cost < ceiling;
  if (!any(hopeful)) return cost;
  s.each_ordered([&]<class A>(A attribute) {
    auto pass = set_out(s, attribute, type);
    pass.walk(StoredRoute<S>{s, 0}, hopeful, home + 1, home + start.read(slots.left), false);
    pass.add(Model::end_site(s, type), A::end(pass.fields, type));
    cost = cost + choose(hopeful, pass.cost(), Vec(0));
  });
  return cost;
}

/// A route's first visit answers for it. A move to an unused vehicle also claims the spare route,
/// or else the first, so that no two such moves can take the same vehicle.
struct VehicleChange {
  static constexpr const char* name = "vehicle-change";
  template <class S>
  static SALVO_STAGE Proposal<Move> propose(const S& s, Scope /*scope*/, int visit,
                                            typename S::Int slack, uint64_t& evaluated) {
    using Team = typename S::Team;
    using Vec = typename S::Vec;
    const auto route = static_cast<int>(s.elements.route[visit]);
    const int home = s.routes.begin[route];
    if (s.info.vehicle_types == 1 || s.elements.slot[visit] != home + 1) return {};
    const auto own_type = s.vehicle_of(route);
    const auto own_cost = s.route_cost(route);
    const int types = s.info.vehicle_types;
    Choice<Vec> best{Vec(0), Vec(0)};
    uint64_t moves = 0;
    S::Group::scan(types, [&](int k) {
      const Vec number = Team::counting_from(k);
      const Vec type = lesser(number, Vec(types - 1));
      const auto live = number < Vec(types) && type != Vec(own_type) &&
                        Team::load(s.vehicles_in_use + k) < Team::load(s.tables.fleet.count + k);
      moves += static_cast<uint64_t>(count(live));
      const Vec delta =
          cost_with_vehicle(s, live, Vec(home), type, Vec(own_cost + slack)) - own_cost;
      best.offer(live && delta != Vec(0) && delta < Vec(slack), delta - slack, number);
    });
    S::Group::scan(s.info.routes, [&](int k) {
      const Vec number = Team::counting_from(k);
      const Vec other = lesser(number, Vec(s.info.routes - 1));
      const typename S::Any start{Team::gather(s.routes.home, other)};
      const Vec type = start.read(s.slots.vehicle);
      const auto live =
          number < Vec(s.info.routes) && type != Vec(own_type) && start.read(s.slots.left) > Vec(0);
      if (!any(live)) return;
      moves += static_cast<uint64_t>(count(live));
      const Vec before = start.read(s.slots.route_cost) + own_cost;
      const Vec theirs = cost_with_vehicle(s, live, start.slot, Vec(own_type), before + slack);
      const Vec delta =
          theirs + cost_with_vehicle(s, live, Vec(home), type, before + slack - theirs) - before;
      best.offer(live && delta != Vec(0) && delta < Vec(slack), delta - slack, number + types);
    });
    evaluated += moves;
    const auto winner = S::Group::best_of(best);
    if (winner.delta >= 0) return {};
    const auto index = static_cast<int>(winner.index);
    const int partner = index < types ? greater(s.totals->spare_route, 0) : index - types;
    const auto partner_type = static_cast<int32_t>(s.routes.vehicle[partner]);
    return {winner.delta,
            {route, partner},
            Verdict::open,
            {0, home, s.routes.begin[partner], index < types ? index : partner_type,
             index < types ? partner_type : static_cast<int32_t>(own_type)}};
  }

  /// Both routes keep their visits. The move's gaps hold their new types.
  template <class S>
  static SALVO_INLINE void splice(const S& s, const Move& move, Splicing<S>& sink) {
    using One = typename S::One;
    const auto keep = [&](int home, int type) {
      sink.route(Head<One>{{home}}, Tail<One>{{home + 1}});
      S::Group::once([&] { s.routes.vehicle[s.slots.route[home]] = type; });
    };
    keep(move.first, move.first_gap);
    if (move.second != move.first) keep(move.second, move.second_gap);
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
