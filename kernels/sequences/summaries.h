// The summaries of ordered attributes: where slots keep them, and how a pass along a route joins
// them. A slot's head is the summary from the route's start through it, and its tail that from it
// to the route's end.
#pragma once

#include "kernels/sequences/solution.h"

namespace salvo::kernels::inline SALVO_TARGET {

template <class A, class V>
using SummaryOf = typename A::template Summary<V>;

/// Calls body(number, value) for each value of a summary of attribute `A`.
template <class A, class Summary, class Body>
SALVO_INLINE void each_value(Summary& summary, const Body& body) {
  const auto visit = [&](auto&... values) {
    int number = 0;
    (body(number++, values), ...);
  };
  if constexpr (summary_size<A> == 1) {
    auto& [a] = summary;
    visit(a);
  } else if constexpr (summary_size<A> == 2) {
    auto& [a, b] = summary;
    visit(a, b);
  } else if constexpr (summary_size<A> == 3) {
    auto& [a, b, c] = summary;
    visit(a, b, c);
  } else if constexpr (summary_size<A> == 4) {
    auto& [a, b, c, d] = summary;
    visit(a, b, c, d);
  } else if constexpr (summary_size<A> == 5) {
    auto& [a, b, c, d, e] = summary;
    visit(a, b, c, d, e);
  } else if constexpr (summary_size<A> == 6) {
    auto& [a, b, c, d, e, f] = summary;
    visit(a, b, c, d, e, f);
  } else if constexpr (summary_size<A> == 7) {
    auto& [a, b, c, d, e, f, g] = summary;
    visit(a, b, c, d, e, f, g);
  } else {
    auto& [a, b, c, d, e, f, g, h] = summary;
    visit(a, b, c, d, e, f, g, h);
  }
}

/// Makes a summary whose k-th value is value(k).
template <class A, class V, class Value>
SALVO_INLINE SummaryOf<A, V> summary_from(const Value& value) {
  SummaryOf<A, V> summary{};
  each_value<A>(summary, [&](int k, V& own) { own = value(k); });
  return summary;
}

/// Returns a vector of summaries that has this one in every lane.
template <class A, class V, class Int>
SALVO_INLINE SummaryOf<A, V> in_all_lanes(const SummaryOf<A, Int>& one) {
  Int values[summary_size<A>];
  each_value<A>(one, [&](int k, Int value) { values[k] = value; });
  return summary_from<A, V>([&](int k) { return V(values[k]); });
}

/// The heads or the tails of one attribute.
template <class A, class Int>
struct SummaryColumns {
  Int* values;
  int64_t stride;

  [[nodiscard]] SALVO_INLINE SummaryOf<A, Int> read(int slot) const {
    return summary_from<A, Int>([&](int k) { return values[k * stride + slot]; });
  }

  template <class At>
  [[nodiscard]] SALVO_INLINE SummaryOf<A, typename At::Vec> read(At slots) const {
    return summary_from<A, typename At::Vec>(
        [&](int k) { return slots.read(values + k * stride); });
  }

  SALVO_INLINE void write(int slot, const SummaryOf<A, Int>& summary) const {
    each_value<A>(summary, [&](int k, Int value) { values[k * stride + slot] = value; });
  }
};

/// A route in the solution's own slots, which ends at the slot `last`.
template <class S>
struct StoredRoute {
  using Int = typename S::Int;
  static constexpr bool is_whole = true;
  const S& s;
  int last;

  [[nodiscard]] SALVO_INLINE const Int* sites() const { return s.slots.site; }
  [[nodiscard]] SALVO_INLINE const Int* edges() const { return s.slots.edge; }

  template <class V>
  [[nodiscard]] SALVO_INLINE Stop<V> stop_at(V slot) const {
    return {S::at(sites(), slot), s.load_of(S::at(s.slots.node, slot))};
  }

  template <class A>
  [[nodiscard]] SALVO_INLINE SummaryColumns<A, Int> heads(A /*attribute*/) const {
    return {s.slots.summaries[S::template number_of<A>], s.backup_zone};
  }

  template <class A>
  [[nodiscard]] SALVO_INLINE SummaryColumns<A, Int> tails(A attribute) const {
    return {heads(attribute).values + int64_t{summary_size<A>} * s.backup_zone, s.backup_zone};
  }
};

/// A section in a trial's overlay. Its slot `last` is the slot `rest` of the route `whole`.
template <class S>
struct OverlaidSection {
  using Int = typename S::Int;
  static constexpr bool is_whole = false;
  typename S::Overlay& overlay;
  int last;
  StoredRoute<S> whole;
  int rest;

  [[nodiscard]] SALVO_INLINE const Int* sites() const { return overlay.site; }
  [[nodiscard]] SALVO_INLINE const Int* edges() const { return overlay.edge; }

  template <class V>
  [[nodiscard]] SALVO_INLINE Stop<V> stop_at(V slot) const {
    const V origin = S::at(overlay.origin, slot);
    return {S::at(sites(), slot), whole.stop_at(greater(origin, V(0) - origin)).load};
  }

  template <class A>
  [[nodiscard]] SALVO_INLINE SummaryColumns<A, Int> heads(A /*attribute*/) const {
    constexpr int stride = S::Overlay::padded_slots;
    return {overlay.summaries + S::Attributes::template first_summary_column<A> * stride, stride};
  }

  template <class A>
  [[nodiscard]] SALVO_INLINE SummaryColumns<A, Int> tails(A attribute) const {
    constexpr int stride = S::Overlay::padded_slots;
    return {heads(attribute).values + summary_size<A> * stride, stride};
  }
};

/// The route whose home this section lies in.
template <class S>
SALVO_INLINE StoredRoute<S> route_around(const S& s, const Section& section) {
  return {s, s.routes.begin[section.route] + s.routes.size[section.route] + 1};
}

template <class S>
SALVO_INLINE OverlaidSection<S> overlaid_section(const S& s, typename S::Overlay& overlay,
                                                 const SectionDraft<typename S::Standing>& draft) {
  return {overlay, draft.begin + draft.gaps, route_around(s, draft.section),
          draft.section.first + draft.section.gaps};
}

/// One attribute's summary from a route's start up to some site, in one lane or in each of many.
template <class S, class A, class V>
struct Pass {
  using Summary = SummaryOf<A, V>;
  static_assert(SummarisesSegments<A, Fields<S, A>, V>);

  Fields<S, A> fields;
  V vehicle;
  V site;
  Summary summary;

  /// Goes on over an arc of this length to a segment that begins at the site `to`.
  SALVO_INLINE void add(V to, V length, const Summary& next) {
    summary = A::join(summary, A::link(fields, Arc<V>{site, to, length, vehicle}), next);
    site = to;
  }

  SALVO_INLINE void add(V to, const Summary& next) {
    add(to, fields.solution.arc(vehicle, site, to), next);
  }

  SALVO_INLINE void visit(const Stop<V>& stop) { add(stop.site, A::visit(fields, vehicle, stop)); }

  /// Takes over the other pass in some lanes.
  template <class Mask>
  SALVO_INLINE void take(Mask where, const Pass& other) {
    V values[summary_size<A>];
    each_value<A>(other.summary, [&](int k, V value) { values[k] = value; });
    each_value<A>(summary, [&](int k, V& own) { own = choose(where, values[k], own); });
    site = choose(where, other.site, site);
  }

  /// Visits the slots from `first` to `last`, in the live lanes that have any.
  template <class Slots, class Mask>
  SALVO_INLINE void walk(const Slots& slots, Mask live, V first, V last, bool backwards) {
    V left = choose(live, last - first + 1, V(0));
    SALVO_ROLLED
    for (V slot = backwards ? last : first; any(left > V(0)); left = left - 1) {
      if constexpr (std::is_integral_v<V>) {
        visit(slots.stop_at(slot));
      } else {
        Pass further = *this;
        further.visit(slots.stop_at(choose(left > V(0), slot, V(0))));
        take(left > V(0), further);
      }
      slot = slot + (backwards ? -1 : 1);
    }
  }

  /// Visits the slots from `first` on, and then the end of their route.
  template <class Slots, class Mask>
  SALVO_INLINE void walk_to_end(const Slots& slots, Mask live, V first) {
    walk(slots, live, first, V(slots.last - 1), false);
    if constexpr (Slots::is_whole) {
      add(V(slots.sites()[slots.last]), A::end(fields, vehicle));
    } else {
      walk_to_end(slots.whole, live, V(slots.rest));
    }
  }

  /// The same for lanes of one vehicle that join the slots at `own`, from `first` on, over arcs of
  /// this `length`. The lanes go in step, so they gather nothing and use the stored edges.
  template <class Slots, class Int = typename S::Int>
  SALVO_INLINE void walk_in_step(const Slots& slots, Int route_vehicle, int first, V own,
                                 V length) {
    SALVO_ROLLED
    for (int slot = first; slot < slots.last; ++slot) {
      const Stop<Int> stop = slots.stop_at(Int{slot});
      Pass further = *this;
      further.add(V(stop.site), choose(own == V(slot), length, V(slots.edges()[slot - 1])),
                  in_all_lanes<A, V, Int>(A::visit(fields, route_vehicle, stop)));
      take(own <= V(slot), further);
    }
    const V last_site(slots.sites()[slots.last]);
    if constexpr (Slots::is_whole) {
      add(last_site, A::end(fields, vehicle));
    } else {
      walk_in_step(slots.whole, route_vehicle, slots.rest, V(slots.rest),
                   fields.solution.arc(vehicle, site, last_site));
    }
  }

  [[nodiscard]] SALVO_INLINE Judgement<V> judge() const {
    return A::judge(fields, vehicle, summary);
  }

  /// The cost and penalty of a pass that has reached its route's end.
  [[nodiscard]] SALVO_INLINE V cost() const {
    return fields.solution.cost_of_summary(A(), vehicle, summary);
  }
};

/// A pass that stands at the start of a route on this vehicle.
template <class S, class A, class V>
SALVO_INLINE Pass<S, A, V> set_out(const S& s, A attribute, V vehicle) {
  return {s.fields(attribute), vehicle, S::Model::start_site(s, vehicle),
          A::start(s.fields(attribute), vehicle)};
}

}  // namespace salvo::kernels::inline SALVO_TARGET
