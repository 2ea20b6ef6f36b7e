// A perturbation that a whole team makes in the solution's own drafts. rounds/trial.h has the other
// kind.
#pragma once

#include "kernels/sequences/perturbation/insertion_cost.h"
#include "kernels/sequences/perturbation/placement.h"
#include "kernels/sequences/perturbation/removal.h"

namespace salvo::kernels::inline SALVO_TARGET {

template <class S>
class Drafting {
 public:
  using Team = typename S::Team;
  using Int = typename S::Int;
  static constexpr bool has_whole_routes = true;

  SALVO_INLINE explicit Drafting(const S& solution)
      : s_(solution), spare_route_(solution.totals->spare_route) {}

  /// Where the removed elements are listed and sorted.
  [[nodiscard]] SALVO_INLINE const S& lists() const { return s_; }
  [[nodiscard]] SALVO_INLINE int drafts() const { return s_.totals->drafts; }
  [[nodiscard]] SALVO_INLINE int route_of_draft(int i) const { return s_.drafts[i].route; }
  [[nodiscard]] SALVO_INLINE bool is_drafted(int route) const { return s_.is_drafted(route); }

  /// Any one thread may ask this alone.
  [[nodiscard]] SALVO_INLINE bool is_in_draft(int element) const {
    return s_.is_drafted(static_cast<int>(s_.elements.route[element]));
  }

  /// A route loses at most one string.
  [[nodiscard]] SALVO_INLINE Cuttable cuttable_around(int element) const {
    const auto route = static_cast<int>(s_.elements.route[element]);
    if (s_.is_drafted(route)) return {};
    return {route, s_.routes.begin[route] + 1, s_.routes.size[route]};
  }

  /// Returns the change of cost.
  SALVO_INLINE int64_t remove(const Cuttable& place, const Removal& cut, int listed) {
    const int64_t before = s_.route_cost(place.route);
    remove_elements(s_, place.route, cut, listed);
    return s_.route_cost(place.route) - before;
  }

  [[nodiscard]] SALVO_INLINE Choice<Int> cheapest_gap(int element, Int budget, int skipped_gap,
                                                      uint64_t& evaluated) const {
    const GapRequest<Int> request{budget, skipped_gap, spare_route_, false};
    return S::Model::Insertion::cheapest_gap(s_, element, request, evaluated);
  }

  SALVO_INLINE void insert(int element, int gap, int to_come) {
    if (insert_element(s_, element, gap, to_come) == spare_route_) {
      spare_route_ = first_empty_route(s_, spare_route_ + 1);
    }
  }

  // The rest is for chained trials.

  /// The route must have no draft.
  [[nodiscard]] SALVO_INLINE Choice<Int> cheapest_gap_on(int route, int element,
                                                         uint64_t& evaluated) const {
    Choice<typename S::Vec> lanes{largest<Int>, largest<Int>};
    offer_gaps<Team>(s_, element, route, -1, lanes);
    if (Team::rank() == 0) evaluated += static_cast<uint64_t>(s_.routes.size[route] + 1);
    return Team::best_of(lanes);
  }

  /// Which gap of its draft a gap of the solution will be.
  [[nodiscard]] SALVO_INLINE int offset_in_draft(int route, int gap) const {
    return gap - s_.routes.begin[route];
  }

  [[nodiscard]] SALVO_INLINE ChainMemory<Int>& chain_memory() const { return *s_.chain_memory; }

  [[nodiscard]] SALVO_INLINE Span<Int> span_of(int draft) const {
    const int begin = s_.routes.begin[route_of_draft(draft)];
    return {s_.slots.site + begin, s_.slots.edge + begin,
            s_.routes.size[route_of_draft(draft)] + 1};
  }

  /// Gives the draft the order of a chain that began at its gap `first`.
  template <class Chain>
  SALVO_INLINE void reorder(int draft, int first, const Chain& chain) {
    const int begin = s_.routes.begin[route_of_draft(draft)] + first;
    const auto same = [](Int value) { return value; };
    chain.reorder(s_.slots.node + begin, same);
    if constexpr (S::Model::has_sites) chain.reorder(s_.slots.site + begin, same);
  }

  /// Notes a change of the draft's length, and returns the change of cost.
  SALVO_INLINE int64_t lengthen(int draft, Int change) {
    const int route = route_of_draft(draft);
    const int64_t before = s_.route_cost(route);
    Team::once([&] { s_.routes.distance[route] += change; });
    return s_.route_cost(route) - before;
  }

 private:
  const S& s_;
  int spare_route_;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
