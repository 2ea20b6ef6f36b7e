// Routing with several types of vehicle, each with its own costs and ends, and with split
// deliveries.
#pragma once

#include "kernels/problems/vrp/fleet/rebuilding.h"
#include "kernels/problems/vrp/fleet/vehicle_change.h"
#include "kernels/problems/vrp/model.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// Cuts the routes that call nearest to a random customer, at any of a customer's visits.
struct NearVisits {
  template <class S, class Ruin>
  static SALVO_INLINE void choose_cuts(const S& s, Ruin& ruin, Random& random) {
    const int seed = s.draw_seed(s.info.customers, random);
    const bool clears = random.happens(s.info.ruin.clear);
    const auto* const neighbours = s.neighbours_of(seed);
    for (int k = -1; k < s.info.listed_neighbours && !ruin.is_done(); ++k) {
      const int customer = k < 0 ? seed : static_cast<int>(neighbours[k]);
      const int more = s.tables.more_visits[customer];
      const int visits = 1 + s.tables.more_visits[customer + 1] - more;
      const int first = visits == 1 ? 0 : random.below(visits);
      for (int i = 0; i < visits && !ruin.is_done(); ++i) {
        const int rank = first + i - (first + i < visits ? 0 : visits);
        const int visit = rank == 0 ? customer : more + rank - 1;
        if (is_in_use(s, visit)) ruin.cut_around(visit, random, clears && k < 0);
      }
    }
  }
};

/// Its first attribute must be Capacity, whose amounts a split delivery changes.
template <class Int, Lengths From, class... AllAttributes>
struct Fleet : Routing<Int, From, AllAttributes...> {
  using Base = Routing<Int, From, AllAttributes...>;

  struct Tables : Base::Tables {
    FleetTables<Int> fleet;
    int32_t* more_visits;  ///< By customer: where its further visits begin. They end at the next's.

    SALVO_INLINE void carve_tables(Arena& arena, const Info& info) {
      Base::Tables::carve_tables(arena, info);
      const auto by_type = [&] { return arena.take<Int>(info.vehicle_types + max_lanes); };
      fleet = {by_type(), by_type(), by_type(), by_type(), by_type(), by_type()};
      more_visits = arena.take<int32_t>(info.customers + 2);
    }
  };
  using Memory = SplitMemory<Int>;

  /// Released versions have the change of vehicle at bit 4.
  using Neighbourhoods =
      NeighbourhoodList<Relocate, Exchange, TwoOpt, Tails, VehicleChange, SwapStar, ReversedTails>;
  using Removal = NearVisits;
  using Rebuild = FleetRebuild;
  using Transfers = void;
  static constexpr bool reconnects = false;
  static constexpr Vehicles vehicles = Vehicles::chosen;
  static constexpr ArcsVary arcs_vary = ArcsVary::at_ends;
  static constexpr bool has_sites = true;

  template <class S, class V>
  static SALVO_INLINE V travel_time(const S& s, const Arc<V>& arc) {
    if (s.info.has_times) return S::at(s.tables.times, arc.from * s.info.sites + arc.to);
    if constexpr (From == Lengths::any) {
      if (s.info.pace != 1) return rounded_up_product(arc.length, s.info.pace);
    }
    return arc.length;
  }

  template <class S, class V>
  static SALVO_INLINE V start_site(const S& s, V type) {
    return S::at(s.tables.fleet.start, type);
  }

  template <class S, class V>
  static SALVO_INLINE V end_site(const S& s, V type) {
    return S::at(s.tables.fleet.end, type);
  }

  template <class S, class V>
  static SALVO_INLINE V length_cost(const S& s, V type, V length) {
    return S::at(s.tables.fleet.unit_cost, type) * length;
  }

  template <class S, class V>
  static SALVO_INLINE V fixed_cost(const S& s, V type) {
    return S::at(s.tables.fleet.fixed_cost, type);
  }

  template <class S>
  static SALVO_INLINE bool has_fixed_costs(const S& /*s*/) {
    return true;
  }

  /// The same routes with other amounts are another solution.
  template <class S>
  static SALVO_INLINE void note_committed(const S& s, int route) {
    if (!s.info.split) return;
    S::Group::once([&] {
      const Int* const loads = s.slots.sums[0] + s.routes.home[route] + 1;
      uint32_t& checksum = s.routes.checksum[route];
      for (int i = 0; i < s.routes.size[route]; ++i) {
        checksum = checksum * 33U + static_cast<uint32_t>(loads[i]);
      }
    });
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
