// What the engine asks of a problem of sequences. A model is a struct without data that derives
// from SequenceModel, adds arc(), and hides the defaults that do not suit it. Its functions take
// the solution as `s`, and work on an integer or on a vector of them, `V`.
#pragma once

#include "kernels/engine/acceptance.h"
#include "kernels/sequences/moves/neighbourhoods.h"
#include "kernels/sequences/perturbation/chained_trial.h"
#include "kernels/sequences/perturbation/greedy_rebuild.h"
#include "kernels/sequences/perturbation/near_routes.h"
#include "kernels/sequences/perturbation/near_strings.h"

namespace salvo::kernels::inline SALVO_TARGET {

template <class IntType>
struct SequenceModel {
  /// The type of lengths, sums and costs: int32_t or int64_t. The host rules out overflow.
  using Int = IntType;
  using Info = SequenceInfo;

  /// The model's own part of the instance, which it reads as members of s.tables.
  struct Tables {
    SALVO_INLINE void carve_tables(Arena& /*arena*/, const SequenceInfo& /*info*/) {}
  };
  /// Its own part of each solution, which it reads as members of s. It starts as zeros.
  struct Memory {
    SALVO_INLINE void carve_memory(Arena& /*arena*/, const SequenceInfo& /*info*/) {}
  };

  using Attributes = AttributeList<>;
  using Neighbourhoods = NeighbourhoodList<Relocate, Exchange, TwoOpt, Tails>;

  // The policies: what a perturbation removes, where an element tries to go, how the removed ones
  // go back, and how much worse a step may be.
  using Removal = NearStrings;
  using Insertion = NearRoutes;
  using Rebuild = GreedyRebuild;
  using Acceptance = Metropolis;
  /// Where a chained trial moves which element, as NearTransfer does; void for no such trials.
  using Transfers = void;

  static constexpr Vehicles vehicles = Vehicles::alike;
  static constexpr ArcsVary arcs_vary = ArcsVary::never;
  /// Whether info.one_family may say that fixed vehicles are all alike.
  static constexpr bool may_be_one_family = false;
  static constexpr Reversal reversal = Reversal::walked;
  /// Whether two ruined routes may trade ends. Vehicles must then be alike.
  static constexpr bool reconnects = false;
  /// Whether arc() takes the entries of s.tables.site, and not the elements' numbers.
  static constexpr bool has_sites = false;
  /// Whether an element lists those that it may follow, and then those that may follow it. The two
  /// anchors of a move then each take their own list.
  static constexpr bool directed_neighbours = false;
  /// Whether a CPU evaluates all kinds of a family in one run of code. That is faster where arcs
  /// are all that costs time, and slower to compile.
  static constexpr bool unrolls_kinds = false;
  /// Whether Overrun's target follows the best objective. The model then has its own objective().
  static constexpr bool follows_best = false;

  /// The same length as arc(s, vehicle, from, to). A model may read it along the row of `to`.
  template <class S, class V>
  static SALVO_INLINE V arc_into(const S& s, V vehicle, V to, V from) {
    return s.arc(vehicle, from, to);
  }

  /// The lengths from one site to a vector of them.
  template <class S, class V>
  static SALVO_INLINE V arcs_from(const S& s, Int vehicle, Int from, V to) {
    return s.arc(V(vehicle), V(from), to);
  }

  /// The lengths into one site from a vector of them.
  template <class S, class V>
  static SALVO_INLINE V arcs_into(const S& s, Int vehicle, Int to, V from) {
    return s.arc_into(V(vehicle), V(to), from);
  }

  /// The site is the next to be inserted, so the lengths from and to it may be prefetched.
  template <class S>
  static SALVO_INLINE void expect_site(const S& /*s*/, Int /*site*/) {}

  template <class S, class V>
  static SALVO_INLINE V travel_time(const S& /*s*/, const Arc<V>& arc) {
    return arc.length;
  }

  /// Where a vehicle's routes begin.
  template <class S, class V>
  static SALVO_INLINE V start_site(const S& s, V /*vehicle*/) {
    return V(s.site_of(0));
  }

  template <class S, class V>
  static SALVO_INLINE V end_site(const S& s, V /*vehicle*/) {
    return V(s.site_of(0));
  }

  /// What a length costs on a vehicle. It must be in proportion to the length.
  template <class S, class V>
  static SALVO_INLINE V length_cost(const S& /*s*/, V /*vehicle*/, V length) {
    return length;
  }

  /// What a route costs for not being empty.
  template <class S, class V>
  static SALVO_INLINE V fixed_cost(const S& /*s*/, V /*vehicle*/) {
    return V(0);
  }

  template <class S>
  static SALVO_INLINE bool has_fixed_costs(const S& /*s*/) {
    return false;
  }

  /// For the whole team: what the search reports, and keeps its best solution by.
  template <class S>
  static SALVO_INLINE int64_t objective(const S& s) {
    return s.totals->objective;
  }

  /// For one group, after a route has been committed.
  template <class S>
  static SALVO_INLINE void note_committed(const S& /*s*/, int /*route*/) {}

  /// For the whole team, before and after a commit. Before it, the homes have the old routes.
  template <class S>
  static SALVO_INLINE void before_commit(const S& /*s*/) {}

  template <class S>
  static SALVO_INLINE void after_commit(const S& /*s*/) {}
};

/// A solution of a model as one thread sees it, on which the concepts try the model's members.
template <class Model>
using ProbeSolution = SequenceSolution<Team<OneThread, ScalarLanes<typename Model::Int>>, Model>;

template <class Model, class S = ProbeSolution<Model>>
concept SequenceProblem =
    std::derived_from<Model, SequenceModel<typename Model::Int>> &&
    std::derived_from<typename Model::Info, SequenceInfo> &&
    std::derived_from<typename Model::Insertion, InsertionRule> &&
    std::derived_from<typename Model::Rebuild, GreedyRebuild> &&
    AcceptanceRule<typename Model::Acceptance> && Model::Neighbourhoods::template suits<S> &&
    requires(const S& s, typename Model::Int value, const GapRequest<typename Model::Int>& request,
             Ruin<S, Drafting<S>>& ruin, Random& random, uint64_t& evaluated) {
      { Model::arc(s, value, value, value) } -> std::same_as<typename Model::Int>;
      Model::Removal::choose_cuts(s, ruin, random);
      Model::Insertion::cheapest_gap(s, 0, request, evaluated);
    };

}  // namespace salvo::kernels::inline SALVO_TARGET
