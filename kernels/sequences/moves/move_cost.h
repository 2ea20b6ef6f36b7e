// What a move changes in cost. The ordered attributes are evaluated only where the move could gain
// without them, and then one at a time, which keeps a GPU's registers few.
#pragma once

#include "kernels/sequences/moves/outline.h"
#include "kernels/sequences/moves/unordered_cost.h"
#include "kernels/sequences/summaries.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Goes on through the elements of one span.
template <class S, class A, class Span>
SALVO_INLINE void pass_through(const S& s, Pass<S, A, typename S::Vec>& pass, typename S::Mask live,
                               const Span& span) {
  using Vec = typename S::Vec;
  const StoredRoute<S> slots{s, 0};
  if constexpr (requires { A::between(pass.fields, pass.summary, pass.summary, true); }) {
    const auto filled = live && span.first <= span.last;
    if (!any(filled)) return;
    const typename S::Any first{choose(filled, span.first, Vec(0))};
    const typename S::Any last{choose(filled, span.last, Vec(0))};
    auto further = pass;
    further.add((span.backwards ? last : first).read(s.slots.site),
                A::between(pass.fields, slots.heads(A()).read(first), slots.heads(A()).read(last),
                           span.backwards));
    further.site = (span.backwards ? first : last).read(s.slots.site);
    pass.take(filled, further);
  } else {
    pass.walk(slots, live, span.first, span.last, span.backwards);
  }
}

/// The costs and penalties of a route's ordered attributes, in the live lanes.
template <class S>
SALVO_STAGE typename S::Vec ordered_cost(const S& s, typename S::Mask live,
                                         const Outline<typename S::Vec>& route) {
  using Vec = typename S::Vec;
  const StoredRoute<S> slots{s, 0};
  const typename S::Any head{choose(live, route.head, Vec(0))};
  const typename S::Any tail{choose(live, route.tail, Vec(0))};
  Vec cost(0);
  s.each_ordered([&]<class A>(A attribute) {
    if constexpr (!A::has_summaries) {
      cost = cost + whole_route_cost(s, attribute, live, route);
    } else {
      Pass<S, A, Vec> pass{s.fields(attribute), route.vehicle, head.read(s.slots.site),
                           slots.heads(attribute).read(head)};
      SALVO_ROLLED
      for (int i = 0; i < route.span_count; ++i) pass_through(s, pass, live, route.spans[i]);
      if constexpr (A::kind == AttributeKind::joined) {
        pass.add(tail.read(s.slots.site), slots.tails(attribute).read(tail));
      } else {
        pass.walk(slots, live, tail.slot, tail.slot + tail.read(s.slots.left), false);
        pass.add(S::Model::end_site(s, route.vehicle), A::end(pass.fields, route.vehicle));
      }
      cost = cost + pass.cost();
    }
  });
  return cost;
}

/// A sink that adds the ordered attributes to a change of cost, while that stays negative.
template <class S>
class OrderedCost {
 public:
  using Vec = typename S::Vec;
  using Mask = typename S::Mask;

  SALVO_INLINE OrderedCost(const S& solution, Mask live, Vec delta)
      : s_(solution), live_(live), delta_(delta) {}

  [[nodiscard]] SALVO_INLINE Vec delta() const { return delta_; }

  /// The five forms of a route are those of UnorderedCost.
  template <class At, class Middle, class Next, class... Pieces>
  SALVO_INLINE void route(const Head<At>& head, const Middle& middle, const Next& next,
                          const Pieces&... pieces) {
    static_assert(1 + sizeof...(Pieces) <= most_middle_pieces);
    open(head.last);
    append(middle);
    append(next);
    (append(pieces), ...);
    close();
  }

  template <class At, class Other>
  SALVO_INLINE void route(const Head<At>& head, const Tail<Other>& tail) {
    open(head.last);
    outline_.tail = tail.first.numbers();
    if (!s_.is_one_family()) {
      add_span(tail.first.numbers(), end_of(tail.first) - 1, false);
      outline_.tail = end_of(head.last);
    }
    close();
  }

  template <class At, class Other>
  SALVO_INLINE void route(const VehicleOf<At>& own, const Head<Other>& head, const Tail<At>& tail) {
    open(own.slot);
    outline_.head = head.last.numbers();
    if (!s_.is_one_family()) {
      outline_.head = home_of(own.slot);
      add_span(home_of(head.last) + 1, head.last.numbers(), false);
    }
    append(tail);
    close();
  }

  template <class At, class Other>
  SALVO_INLINE void route(const Head<At>& head, const Head<Other, true>& other) {
    open(head.last);
    add_span(home_of(other.last) + 1, other.last.numbers(), true);
    outline_.tail = end_of(head.last);
    close();
  }

  template <class Other, class At>
  SALVO_INLINE void route(const Tail<Other, true>& other, const Tail<At>& tail) {
    open(tail.first + -1);
    outline_.head = home_of(tail.first + -1);
    add_span(other.first.numbers(), end_of(other.first) - 1, true);
    append(tail);
    close();
  }

 private:
  template <class At>
  [[nodiscard]] SALVO_INLINE Vec home_of(At slot) const {
    return S::at(s_.routes.home, slot.read(s_.slots.route));
  }

  template <class At>
  [[nodiscard]] SALVO_INLINE Vec end_of(At slot) const {
    return slot.numbers() + slot.read(s_.slots.left) + 1;
  }

  template <class At>
  SALVO_INLINE void open(At head) {
    outline_.vehicle = s_.vehicle_at(head);
    outline_.head = head.numbers();
    outline_.span_count = 0;
  }

  SALVO_INLINE void add_span(Vec first, Vec last, bool backwards) {
    outline_.spans[outline_.span_count++] = {first, last, backwards};
  }

  template <class At>
  SALVO_INLINE void append(const Tail<At>& tail) {
    outline_.tail = tail.first.numbers();
  }

  template <class At>
  SALVO_INLINE void append(const String<At>& string) {
    add_span(string.first.numbers(), string.first.numbers() + (string.size - 1), string.backwards);
  }

  template <class First, class Last>
  SALVO_INLINE void append(const Stretch<First, Last>& stretch) {
    add_span(stretch.first.numbers(), stretch.last.numbers(), stretch.backwards);
  }

  SALVO_INLINE void close() {
    const Mask hopeful = live_ && delta_ < Vec(0);
    if (any(hopeful))
      delta_ = delta_ + choose(hopeful, ordered_cost(s_, hopeful, outline_), Vec(0));
  }

  const S& s_;
  Mask live_;
  Vec delta_;
  Outline<Vec> outline_;
};

/// The cost of the routes that describe(sink) describes, less `old_cost`. It is exact in the live
/// lanes where it is negative, and else a lower bound.
template <class S, class Describe>
SALVO_INLINE typename S::Vec move_delta(const S& s, typename S::Mask live, typename S::Vec old_cost,
                                        const Describe& describe) {
  UnorderedCost<S> unordered(s, live);
  describe(unordered);
  const typename S::Vec bound = unordered.total() - old_cost;
  if constexpr (S::Attributes::ordered > 0) {
    if (s.has_ordered() && any(live && bound < 0)) {
      OrderedCost<S> ordered(s, live, bound);
      describe(ordered);
      return ordered.delta();
    }
  }
  return bound;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
