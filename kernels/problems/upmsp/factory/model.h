// A factory as a problem of sequences. It differs from ../model.h in that changeovers are looked up
// by class, and jobs may wait for their release. An instance has one of the two objectives.
//
// The search minimises all loads, plus a penalty on its objective. The loads guide it where that is
// flat, as it is among jobs that are on time.
#pragma once

#include "kernels/problems/upmsp/cuts.h"
#include "kernels/problems/upmsp/factory/insertion.h"
#include "kernels/sequences/model.h"

namespace salvo::kernels::upmsp::inline SALVO_TARGET {

struct Factory : SequenceModel<int64_t> {
  using Info = FactoryInfo;

  struct Tables {
    /// By job: the machines that can run it, fastest first, and then the same again.
    Int* fastest;
    Int* able;  ///< By job: how many can.
    Int* release;
    Int* due;
    Int* weight;
    Int* setup_class;
    Int* processing;   ///< By machine and job.
    Int* first_arcs;   ///< By machine and job: when it could end as the first, if it were released.
    Int* table_start;  ///< By machine: where its table of changeovers begins.
    uint32_t* changeovers;  ///< By table, class and next class.

    SALVO_INLINE void carve_tables(Arena& arena, const Info& info) {
      const int64_t n = info.nodes;
      fastest = arena.take<Int>(n * info.routes);
      able = arena.take<Int>(n);
      release = arena.take<Int>(n);
      due = arena.take<Int>(n);
      weight = arena.take<Int>(n);
      setup_class = arena.take<Int>(n);
      processing = arena.take<Int>(n * info.routes);
      first_arcs = arena.take<Int>(n * info.routes);
      table_start = arena.take<Int>(info.routes);
      changeovers = arena.take<uint32_t>(
          int64_t{info.setup_tables} * info.setup_classes * info.setup_classes + max_lanes);
    }
  };

  using Attributes = AttributeList<Completion, Tardiness, SiteAccess>;
  using Neighbourhoods = NeighbourhoodList<Relocate, Exchange, Tails>;
  using Removal = MakeRoom;
  using Insertion = NearInTime;
  static constexpr Vehicles vehicles = Vehicles::per_route;
  static constexpr ArcsVary arcs_vary = ArcsVary::everywhere;
  static constexpr bool follows_best = true;

  /// Node 0 has a class of its own without changeovers, and takes no time.
  template <class S, class V>
  static SALVO_INLINE V arc(const S& s, V machine, V from, V to) {
    const auto& tables = s.tables;
    const V cell = machine * s.info.nodes + to;
    const V changeover =
        S::at(tables.changeovers, S::at(tables.table_start, machine) +
                                      S::at(tables.setup_class, from) * s.info.setup_classes +
                                      S::at(tables.setup_class, to));
    // The first arcs lie behind the processing times, so one look-up serves both.
    const V offset = choose(from == V(0), V(tables.first_arcs - tables.processing), V(0));
    return changeover + S::at(tables.processing, cell + offset);
  }

  template <class S>
  static SALVO_INLINE int64_t objective(const S& s) {
    const bool is_sum = sums_tardiness(s);
    const Int* const amounts = is_sum ? s.routes.amounts[S::template number_of<Tardiness>]
                                      : s.routes.amounts[S::template number_of<Completion>];
    return S::Team::reduce(
        s.info.routes, Int{0}, [&](int machine) { return amounts[machine]; },
        [&](Int a, Int b) { return is_sum ? a + b : greater(a, b); });
  }
};

}  // namespace salvo::kernels::upmsp::inline SALVO_TARGET
