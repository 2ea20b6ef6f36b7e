// Routing as a problem of sequences, with vehicles that are all alike. fleet/model.h lets them
// differ.
#pragma once

#include "kernels/problems/vrp/info.h"
#include "kernels/problems/vrp/swap_star.h"
#include "kernels/sequences/model.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// Where the lengths of arcs come from.
enum class Lengths : uint8_t {
  packed_points,  ///< A site is a point's two whole coordinates, so vectors need no gathers.
  matrix,
  any  ///< A matrix, or points in double precision.
};

template <class Int, Lengths From, class... AllAttributes>
struct Routing : SequenceModel<Int> {
  using Info = vrp::Info;
  static constexpr Lengths lengths = From;

  struct Tables {
    Int* matrix;
    Int* transposed;
    Int* times;
    double* points[3];  ///< By axis and site. Only a globe has the third.

    SALVO_INLINE void carve_tables(Arena& arena, const Info& info) {
      const int64_t cells = int64_t{info.sites} * info.sites * (1 + info.day.more_roads);
      matrix = arena.take<Int>(info.has_matrix ? cells : 0);
      transposed = info.asymmetric ? arena.take<Int>(cells) : matrix;
      times = arena.take<Int>(info.has_times ? cells : 0);
      const int axes = From != Lengths::any || info.has_matrix ? 0 : info.on_globe ? 3 : 2;
      for (int axis = 0; axis < 3; ++axis) {
        points[axis] = arena.take<double>(axis < axes ? info.sites : 0);
      }
    }
  };

  using Attributes = AttributeList<AllAttributes...>;
  using Neighbourhoods =
      NeighbourhoodList<Relocate, Exchange, TwoOpt, Tails, ReversedTails, SwapStar>;
  using Transfers = NearTransfer;
  static constexpr bool reconnects = true;
  static constexpr bool has_sites = From == Lengths::packed_points;
  static constexpr Reversal reversal = has_sites ? Reversal::symmetric : Reversal::tabulated;
  static constexpr bool unrolls_kinds = Attributes::ordered == 0;

  template <class S, class V>
  static SALVO_INLINE V arc(const S& s, V /*vehicle*/, V from, V to) {
    return look_up<false>(s, s.tables.matrix, from, to);
  }

  template <class S, class V>
  static SALVO_INLINE V arc_into(const S& s, V /*vehicle*/, V to, V from) {
    return look_up<false>(s, s.tables.transposed, to, from);
  }

  template <class S, class V>
  static SALVO_INLINE V arcs_from(const S& s, Int /*vehicle*/, Int from, V to) {
    return look_up<true>(s, s.tables.matrix, V(from), to);
  }

  template <class S, class V>
  static SALVO_INLINE V arcs_into(const S& s, Int /*vehicle*/, Int to, V from) {
    return look_up<true>(s, s.tables.transposed, V(to), from);
  }

  /// An insertion reads all over the site's rows, which a large matrix keeps out of the cache.
  template <class S>
  static SALVO_INLINE void expect_site([[maybe_unused]] const S& s, [[maybe_unused]] Int site) {
    if constexpr (From != Lengths::packed_points) {
      constexpr int fewest_sites = 400;
      constexpr int most_sites = 1500;
      const int sites = s.info.sites;
      if (!s.info.has_matrix || sites < fewest_sites || sites > most_sites) return;
      prefetch(s.tables.matrix + site * sites, sites);
      if (s.info.asymmetric) prefetch(s.tables.transposed + site * sites, sites);
    }
  }

  template <class S, class V>
  static SALVO_INLINE V fixed_cost(const S& s, V /*vehicle*/) {
    return V(static_cast<Int>(s.info.fixed_cost));
  }

  template <class S>
  static SALVO_INLINE bool has_fixed_costs(const S& s) {
    return s.info.fixed_cost != 0;
  }

 private:
  /// Insertions take most of the time, so on a CPU they get their own copy of computed_length().
  template <bool IsInsertion, class S, class V>
  static SALVO_INLINE V look_up([[maybe_unused]] const S& s, [[maybe_unused]] const Int* matrix,
                                V row, V column) {
    if constexpr (From == Lengths::packed_points) {
      return packed_distance(row, column);
    } else {
      if constexpr (From == Lengths::any) {
        if (!s.info.has_matrix)
          return IsInsertion && S::Team::is_one_thread ? computed_length(s, row, column)
                                                       : shared_length(s, row, column);
      }
      return S::at(matrix, row * s.info.sites + column);
    }
  }

  template <class S, class V>
  static SALVO_STAGE V shared_length(const S& s, V from, V to) {
    return computed_length(s, from, to);
  }

  template <class S, class V>
  static SALVO_INLINE V computed_length(const S& s, V from, V to) {
    const Info& info = s.info;
    const auto& points = s.tables.points;
    const V length = (info.on_globe ? great_circle(points, from, to, info.halvings,
                                                   info.length_factor, info.length_offset)
                                    : floored_distance(points[0], points[1], from, to,
                                                       info.length_factor, info.length_offset)) *
                     info.length_unit;
    if constexpr (!S::chooses_vehicles) return length;
    return choose(from == V(info.nowhere) || to == V(info.nowhere), V(0), length);
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
