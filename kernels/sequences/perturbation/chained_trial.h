// A trial that moves one element to another route, and mends both routes with Or-opt chains. Where
// the length of an arc says little about the next, a removal or an insertion alone nearly always
// adds a long arc, and a chain takes it out again.
#pragma once

#include "kernels/sequences/perturbation/or_opt_chain.h"
#include "kernels/sequences/perturbation/removal.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// If the route is the element's own, the trial only runs a chain from there, whatever it costs.
struct Transfer {
  int element;
  int route;
};

/// The usual rule of transfer: to the route of a near element.
struct NearTransfer {
  template <class S>
  static SALVO_INLINE Transfer draw(const S& s, Random& random) {
    const int element = s.draw_seed(s.info.nodes - 1, random);
    const int listed = s.info.sweep_neighbours;
    const int near =
        listed == 0
            ? element
            : static_cast<int>(s.neighbours_of(element)[random.below(1 + random.below(listed))]);
    return {element, static_cast<int>(s.elements.route[near])};
  }
};

/// Runs chains from a gap of a draft, and then from the arc that closed the last, while they gain.
/// Returns the change of cost.
template <class S, class Work>
SALVO_INLINE int64_t mend(const S& s, Work& work, int draft, int gap, bool must_change,
                          uint64_t& evaluated) {
  using Int = typename S::Int;
  using Team = typename Work::Team;
  constexpr int most_chains = 8;
  const Span<Int> whole = work.span_of(draft);
  const int first = greater(lesser(gap - chain_span / 2, whole.gaps - chain_span), 0);
  const Span<Int> span{whole.site + first, whole.edge + first, lesser(whole.gaps, int{chain_span})};
  const Int vehicle = s.vehicle_of(work.route_of_draft(draft));
  OrOptChain<S, Team> chain(s, work.chain_memory(), vehicle, span);
  Int total = 0;
  gap -= first;
  SALVO_ROLLED
  for (int count = 0; count < (must_change ? 1 : most_chains); ++count) {
    const Int least = must_change ? -(largest<Int> >> 2) : 0;
    const Int gain = chain.search(gap, least, evaluated);
    if (gain == least) break;
    total += gain;
    gap = chain.slot_after(gap) - 1;
    work.reorder(draft, first, chain);
    Team::fill(span.edge, span.gaps, [&](int k) {
      return s.arc(typename S::Vec(vehicle), Team::load(span.site + k),
                   Team::load(span.site + k + 1));
    });
  }
  return work.lengthen(draft, -total);
}

/// Makes the trial in `Work`, which is a Drafting or a Trial. Returns the change of cost, or
/// `abandoned`.
template <class S, class Work>
SALVO_STAGE int64_t make_chained_trial(const S& s, Work& work, Random& random,
                                       uint64_t& evaluated) {
  const auto [element, route] = S::Model::Transfers::draw(s, random);
  const Cuttable place = work.cuttable_around(element);
  if (place.size == 0) return abandoned;
  const bool stays = route == place.route;
  const auto slot = static_cast<int>(s.elements.slot[element]);
  const int end = stays ? slot : slot + 1;
  int64_t delta = work.remove(place, {slot, end, end, end}, 0);
  int arrival = 0;
  if (!stays) {
    const auto best = work.cheapest_gap_on(route, element, evaluated);
    if (best.index == largest<typename S::Int>) return abandoned;
    delta += best.delta;
    arrival = work.offset_in_draft(route, static_cast<int>(best.index));
    work.insert(element, static_cast<int>(best.index), 1);
    const auto* const edge = work.span_of(1).edge;
    arrival += edge[arrival + 1] > edge[arrival] ? 1 : 0;
  }
  SALVO_ROLLED
  for (int draft = 0; draft < (stays ? 1 : 2); ++draft) {
    delta += mend(s, work, draft, draft == 0 ? slot - place.first : arrival, stays, evaluated);
  }
  return delta;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
