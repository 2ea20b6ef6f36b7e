// Bus scheduling as a problem of sequences. A route is a bus, its vehicle the number of its depot,
// and node 0 that depot. Trips are numbered so that every connection leads to a higher number.
#pragma once

#include "kernels/problems/mdvsp/depot_change.h"
#include "kernels/problems/mdvsp/insertion.h"
#include "kernels/sequences/attributes/missing_arcs.h"
#include "kernels/sequences/model.h"

namespace salvo::kernels::mdvsp::inline SALVO_TARGET {

/// Each cut after the first makes room for a removed trip, beside one of its neighbours.
struct MakeRoom {
  template <class S, class Ruin>
  static SALVO_INLINE void choose_cuts(const S& s, Ruin& ruin, Random& random) {
    constexpr int most_tries = 16;
    const int listed = s.info.sweep_neighbours;
    int anchor = s.draw_seed(s.info.nodes - 1, random);
    for (int tries = 0; tries < most_tries; ++tries) {
      ruin.cut_around(anchor, random);
      if (ruin.is_done() || ruin.removed() == 0 || listed == 0) return;
      const int trip = ruin.any_removed(random);
      const int follows = random.below(2);
      const int rank = random.below(1 + random.below(listed));
      const auto neighbour = static_cast<int>(s.neighbours_of(trip, follows)[rank]);
      anchor = static_cast<int>(s.slots.node[s.elements.slot[neighbour] + 1 - 2 * follows]);
      if (anchor == 0) anchor = neighbour;
    }
  }
};

/// The cost from a trip or the depot to a trip or the depot, read from the row of either.
template <bool RowOfTo, class S, class V>
SALVO_INLINE V connection(const S& s, V depot, V from, V to) {
  const typename S::Int depots = s.info.depots;
  const typename S::Int side = s.info.side;
  const V earlier = choose(from == V(0), depot, from + (depots - 1));
  const V later = choose(to == V(0), depot + (side - depots), to + (depots - 1));
  const V cost = S::at(s.tables.costs, RowOfTo ? later * side + earlier : earlier * side + later);
  return choose(earlier < later, cost, V(S::Model::missing));
}

/// `Cell` is the type of a cost in the matrix.
template <class CellType, class Int>
struct Buses : SequenceModel<Int> {
  using Cell = CellType;
  using Info = mdvsp::Info;
  /// What a connection costs that does not exist: more than another bus would.
  static constexpr Int missing = static_cast<Cell>(-1);

  struct Tables {
    /// It is symmetric: a pair has one possible order, so the matrix can hold its own transpose.
    Cell* costs;

    SALVO_INLINE void carve_tables(Arena& arena, const Info& info) {
      costs = arena.take<Cell>(int64_t{info.side} * info.side + 4 * max_lanes);
    }
  };

  using Memory = RouteEnds<Int>;

  using Attributes = AttributeList<MissingArcs<missing>>;
  using Neighbourhoods =
      NeighbourhoodList<InOrder<Relocate, 3>, InOrder<Exchange, 9>, Tails, Heads, DepotChange>;
  using Removal = MakeRoom;
  using Insertion = BesideNeighbours;
  static constexpr Vehicles vehicles = Vehicles::fixed;
  static constexpr ArcsVary arcs_vary = ArcsVary::at_ends;
  static constexpr bool directed_neighbours = true;

  template <class S, class V>
  static SALVO_INLINE V arc(const S& s, V depot, V from, V to) {
    return connection<false>(s, depot, from, to);
  }

  template <class S, class V>
  static SALVO_INLINE V arc_into(const S& s, V depot, V to, V from) {
    return connection<true>(s, depot, from, to);
  }

  template <class S>
  static SALVO_INLINE void note_committed(const S& s, int route) {
    S::Group::once([&] {
      const Int home = s.routes.home[route];
      s.first_trip[route] = s.slots.first_site[home];
      s.last_trip[route] = s.slots.last_site[home];
      s.pulls[route] = s.slots.first_edge[home] + s.slots.last_edge[home];
    });
  }
};

template <class Visit>
auto with_model(Variant variant, const Visit& visit) {
  if (variant == Variant::bits16) return visit(Buses<uint16_t, int32_t>());
  return visit(Buses<uint32_t, int64_t>());
}

}  // namespace salvo::kernels::mdvsp::inline SALVO_TARGET
