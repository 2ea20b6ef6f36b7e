// Parallel machines as a problem of sequences. A machine is a route, and its load the route's
// length.
//
// A makespan is flat under most moves, and two moves' changes to it do not add up. So the search
// minimises a sum in its place: all loads, plus a penalty on each load's excess over a target just
// below the best makespan. The host raises its weight while the search is stuck. The target stands
// still during a step, which makes moves on different machines independent.
#pragma once

#include "kernels/problems/upmsp/cuts.h"
#include "kernels/problems/upmsp/insertion.h"
#include "kernels/sequences/attributes/overrun.h"
#include "kernels/sequences/model.h"

namespace salvo::kernels::upmsp::inline SALVO_TARGET {

/// `Cell` is the type of a time in the matrices.
template <class CellType, class Int>
struct Machines : SequenceModel<Int> {
  using Cell = CellType;
  using Info = upmsp::Info;

  struct Tables {
    Int* fastest;  ///< By job: the machines, fastest first.
    Int* least;    ///< By job and machine: the least load that it can add there.
    Cell* arcs;    ///< By machine, job and next job: the next one's setup and processing.
    Cell* transposed;

    SALVO_INLINE void carve_tables(Arena& arena, const Info& info) {
      const int64_t n = info.nodes;
      fastest = arena.take<Int>(n * info.routes);
      least = arena.take<Int>(n * info.routes);
      arcs = arena.take<Cell>(info.routes * n * n + 4 * max_lanes);
      transposed = arena.take<Cell>(info.routes * n * n + 4 * max_lanes);
    }
  };
  using Memory = DetourCache<Int>;

  using Attributes = AttributeList<Overrun>;
  using Neighbourhoods = NeighbourhoodList<Relocate, Exchange, Tails>;
  using Removal = MakeRoom;
  using Insertion = CachedDetours;
  using Transfers = ToFastMachine;
  static constexpr Vehicles vehicles = Vehicles::per_route;
  static constexpr ArcsVary arcs_vary = ArcsVary::everywhere;
  static constexpr bool unrolls_kinds = sizeof(Int) == sizeof(int32_t);
  static constexpr bool follows_best = true;

  template <class S, class V>
  static SALVO_INLINE V arc(const S& s, V machine, V from, V to) {
    return S::at(s.tables.arcs, row_start(s, machine, from) + to);
  }

  template <class S, class V>
  static SALVO_INLINE V arc_into(const S& s, V machine, V to, V from) {
    return S::at(s.tables.transposed, row_start(s, machine, to) + from);
  }

  template <class S, class V>
  static SALVO_INLINE V arcs_from(const S& s, Int machine, Int from, V to) {
    return S::Team::look_up(row_from(s, machine, from), s.info.nodes, to);
  }

  template <class S, class V>
  static SALVO_INLINE V arcs_into(const S& s, Int machine, Int to, V from) {
    return S::Team::look_up(row_into(s, machine, to), s.info.nodes, from);
  }

  template <class S>
  static SALVO_INLINE int64_t objective(const S& s) {
    return makespan(s);
  }

  template <class S>
  static SALVO_INLINE void note_committed(const S& s, int machine) {
    S::Group::once([&] {
      s.is_stale[machine] = 1;
      *s.any_stale = 1;
    });
  }
};

template <class Visit>
auto with_model(Variant variant, const Visit& visit) {
  if (variant == Variant::bits8) return visit(Machines<uint8_t, int32_t>());
  if (variant == Variant::bits16) return visit(Machines<uint16_t, int32_t>());
  return visit(Machines<uint32_t, int64_t>());
}

}  // namespace salvo::kernels::upmsp::inline SALVO_TARGET
