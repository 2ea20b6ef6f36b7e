// Buses on a timetable, with the rules of a block. It is the model of ../model.h, but a connection
// may depend on the depot, and need not be kept in a matrix.
#pragma once

#include "kernels/problems/mdvsp/blocks/limits.h"
#include "kernels/problems/mdvsp/model.h"
#include "kernels/sequences/attributes/site_access.h"

namespace salvo::kernels::mdvsp::inline SALVO_TARGET {

/// The move of DepotChange, with both blocks costed whole. That is slower, so a near sweep tries
/// only an even sample of the other vehicles.
struct BlockChange : DepotChange {
  template <class S>
  static SALVO_STAGE Proposal<Move> propose(const S& s, Scope scope, int trip,
                                            typename S::Int slack, uint64_t& evaluated) {
    using Team = typename S::Team;
    using Vec = typename S::Vec;
    constexpr int sample = 64;
    const auto route = static_cast<int>(s.elements.route[trip]);
    const typename S::One own{s.routes.begin[route]};
    if (s.elements.slot[trip] != own.slot + 1 || s.is_one_family()) return {};

    const int routes = s.info.routes;
    const int stride = scope == Scope::whole ? 1 : (routes + sample - 1) / sample;
    const int first = static_cast<int>(s.routes.checksum[route] % static_cast<uint32_t>(stride));
    const int total = (routes - first + stride - 1) / stride;
    Choice<Vec> best{Vec(0), Vec(0)};
    uint64_t moves = 0;
    S::Group::scan(total, [&](int k) {
      const Vec other = lesser(Team::counting_from(k) * stride + first, Vec(routes - 1));
      const typename S::Any theirs{Team::gather(s.routes.home, other)};
      const auto live = Team::counting_from(k) < total && s.vehicle_at(theirs) != s.vehicle_at(own);
      if (!any(live)) return;
      moves += static_cast<uint64_t>(count(live));
      const Vec old_cost = own.read(s.slots.route_cost) + theirs.read(s.slots.route_cost);
      const Vec delta = move_delta(s, live, old_cost + slack,
                                   [&](auto& sink) { Tails().between(own, theirs, sink); });
      best.offer_in_order(live && delta != -slack, delta, other);
    });
    evaluated += moves;
    return proposal_of(s, route, S::Group::best_of(best));
  }
};

struct Blocks : SequenceModel<int64_t> {
  using Cell = uint32_t;
  using Info = BlocksInfo;
  using Tables = TimetableTables;
  static constexpr Int missing = missing_connection;

  using Attributes = AttributeList<MissingArcs<missing>, BlockHours, Range, SiteAccess>;
  using Neighbourhoods =
      NeighbourhoodList<InOrder<Relocate, 3>, InOrder<Exchange, 9>, Tails, Heads, BlockChange>;
  using Removal = MakeRoom;
  using Insertion = BesideNeighbours;
  static constexpr Vehicles vehicles = Vehicles::fixed;
  static constexpr ArcsVary arcs_vary = ArcsVary::everywhere;
  static constexpr bool may_be_one_family = true;
  static constexpr bool directed_neighbours = true;

  template <class S, class V>
  static SALVO_INLINE V arc(const S& s, V depot, V from, V to) {
    if (s.info.side > 0) return connection<false>(s, depot, from, to);
    return connection_by_timetable(s, depot, from, to);
  }

  template <class S, class V>
  static SALVO_INLINE V arc_into(const S& s, V depot, V to, V from) {
    if (s.info.side > 0) return connection<true>(s, depot, from, to);
    return connection_by_timetable(s, depot, from, to);
  }
};

}  // namespace salvo::kernels::mdvsp::inline SALVO_TARGET
