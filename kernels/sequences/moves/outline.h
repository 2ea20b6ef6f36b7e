// The routes that a move would make, in the forms in which ordered attributes read them.
#pragma once

#include "kernels/sequences/moves/pieces.h"
#include "kernels/sequences/state.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Any route that pieces describe, in one form: a head, some spans of slots, and a tail. The head
/// and the tail are of vehicles whose summaries hold for `vehicle`.
template <class Vec>
struct Outline {
  struct Span {
    Vec first;
    Vec last;
    bool backwards;
  };

  Vec vehicle;
  Vec head;
  Vec tail;
  int span_count;
  Span spans[most_middle_pieces];
};

/// The route of one lane of an outline, with the members of a SiteRun.
template <class S>
class OutlinedRoute {
 public:
  using Int = typename S::Int;

  SALVO_INLINE OutlinedRoute(const S& s, const Outline<typename S::Vec>& outline, int lane)
      : sites_(s.slots.site) {
    const int head = in_lane(outline.head, lane);
    const int tail = in_lane(outline.tail, lane);
    add(static_cast<int>(s.routes.home[s.slots.route[head]]) + 1, head, false);
    for (int i = 0; i < outline.span_count; ++i) {
      const auto& span = outline.spans[i];
      add(in_lane(span.first, lane), in_lane(span.last, lane), span.backwards);
    }
    add(tail, tail + static_cast<int>(s.slots.left[tail]), false);
  }

  [[nodiscard]] SALVO_INLINE Int site(int i) const {
    const Part* part = parts_;
    while (i >= part->end) ++part;
    return sites_[part->origin + i * part->step];
  }

  static SALVO_INLINE int in_lane(typename S::Vec values, int lane) {
    alignas(64) Int lanes[S::Team::width];
    S::Team::store_all(lanes, values);
    return static_cast<int>(lanes[lane]);
  }

  int size = 0;

 private:
  /// The elements of the route before `end` lie in the slots origin + i * step.
  struct Part {
    int end;
    int origin;
    int step;
  };

  SALVO_INLINE void add(int first, int last, bool backwards) {
    if (last < first) return;
    const int end = size + last - first + 1;
    parts_[count_++] = backwards ? Part{end, last + size, -1} : Part{end, first - size, 1};
    size = end;
  }

  const Int* sites_;
  int count_ = 0;
  Part parts_[most_middle_pieces + 2];
};

/// What an attribute of whole routes adds to the cost of each live lane.
template <class S, class A>
SALVO_INLINE typename S::Vec whole_route_cost(const S& s, A attribute, typename S::Mask live,
                                              const Outline<typename S::Vec>& outline) {
  using Int = typename S::Int;
  using Vec = typename S::Vec;
  Vec cost(0);
  SALVO_ROLLED
  for (int lane = 0; lane < S::Team::width; ++lane) {
    const auto own = live && S::Team::counting_from(0) == Vec(lane);
    if (!any(own)) continue;
    const Int vehicle = OutlinedRoute<S>::in_lane(outline.vehicle, lane);
    const Judgement<Int> judgement = A::judge(s, vehicle, OutlinedRoute<S>(s, outline, lane));
    cost = choose(own, Vec(judgement.cost + s.penalty(attribute, vehicle, judgement.amount)), cost);
  }
  return cost;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
