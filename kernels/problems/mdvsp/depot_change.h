// Changes a vehicle's depot: it trades places with a vehicle of another depot, used or not.
#pragma once

#include "kernels/sequences/moves/moves.h"
#include "kernels/sequences/moves/splicing.h"

namespace salvo::kernels::mdvsp::inline SALVO_TARGET {

/// Each array has an entry for each route, as last committed, so that vectors need no gathers.
template <class Int>
struct RouteEnds {
  Int* first_trip;  ///< It is 0 for an empty route.
  Int* last_trip;
  Int* pulls;  ///< The cost of the route's pull-out and pull-in.

  SALVO_INLINE void carve_memory(Arena& arena, const SequenceInfo& info) {
    first_trip = arena.take<Int>(info.routes + max_lanes);
    last_trip = arena.take<Int>(info.routes + max_lanes);
    pulls = arena.take<Int>(info.routes + max_lanes);
  }
};

/// A vehicle's first trip answers for it, and in a near sweep its last one too. The move is an
/// exchange of tails at the depots.
struct DepotChange {
  static constexpr const char* name = "depot-change";
  template <class S>
  static SALVO_STAGE Proposal<Move> propose(const S& s, Scope scope, int trip,
                                            typename S::Int slack, uint64_t& evaluated) {
    using Team = typename S::Team;
    using Vec = typename S::Vec;
    const auto& routes = s.routes;
    const auto route = static_cast<int>(s.elements.route[trip]);
    const auto first = s.first_trip[route];
    const auto last = s.last_trip[route];
    if (trip != first && (trip != last || scope == Scope::whole)) return {};

    const Vec home = s.vehicle_of(route);
    Choice<Vec> best{Vec(0), Vec(0)};
    uint64_t moves = 0;
    S::Group::scan(s.info.routes, [&](int k) {
      const Vec other = Team::counting_from(k);
      const Vec depot = Team::load(routes.vehicle + k);
      const Vec delta = s.arc_into(depot, Vec(first), Vec(0)) + s.arc(depot, Vec(last), Vec(0)) +
                        s.arc(home, Vec(0), Team::load(s.first_trip + k)) +
                        s.arc_into(home, Vec(0), Team::load(s.last_trip + k)) -
                        Team::load(s.pulls + k) - s.pulls[route];
      const auto live = other < s.info.routes && depot != home;
      moves += static_cast<uint64_t>(count(live));
      best.offer_in_order(live && delta != Vec(0), delta - slack, other);
    });
    evaluated += moves;
    return proposal_of(s, route, S::Group::best_of(best));
  }

  /// The winner's index is the other route.
  template <class S>
  static SALVO_INLINE Proposal<Move> proposal_of(const S& s, int route,
                                                 const Choice<typename S::Int>& winner) {
    if (winner.delta >= 0) return {};
    const auto partner = static_cast<int>(winner.index);
    return {winner.delta,
            {route, partner},
            Verdict::open,
            {0, s.routes.begin[route], s.routes.begin[partner], 0, 0}};
  }

  template <class S>
  static SALVO_INLINE void splice(const S& /*s*/, const Move& move, Splicing<S>& sink) {
    Tails().between(typename S::One{move.first}, typename S::One{move.second}, sink);
  }
};

}  // namespace salvo::kernels::mdvsp::inline SALVO_TARGET
