// What the routes of a move cost without their ordered attributes: lengths, sums and fixed costs.
#pragma once

#include "kernels/sequences/moves/pieces.h"
#include "kernels/sequences/solution.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// A sink that adds up the costs of the routes described to it. Lanes that are not `live` may name
/// any slots of the home zone, and get a meaningless cost.
template <class S>
class UnorderedCost {
 public:
  using Vec = typename S::Vec;
  using Mask = typename S::Mask;

  SALVO_INLINE UnorderedCost(const S& solution, Mask live) : s_(solution), live_(live), total_(0) {}

  [[nodiscard]] SALVO_INLINE Vec total() const { return total_; }

  /// A route that keeps its own head and tail.
  template <class At, class Middle, class Next, class... Pieces>
  SALVO_INLINE void route(const Head<At>& head, const Middle& middle, const Next& next,
                          const Pieces&... pieces) {
    Segment segment = open(head.last, s_.vehicle_at(head.last));
    append(segment, middle);
    append(segment, next);
    (append(segment, pieces), ...);
    close(segment, head, middle, next, pieces...);
  }

  /// A route that goes on with the tail of another.
  template <class At, class Other>
  SALVO_INLINE void route(const Head<At>& head, const Tail<Other>& tail) {
    const Other first = tail.first;
    Segment segment = open(head.last, s_.vehicle_at(head.last));
    if (s_.is_one_family() || Model::arcs_vary == ArcsVary::never) {
      append(segment, tail);
    } else {
      add_sums_from(segment, first);
      if constexpr (S::has_own_ends) {
        add_if(segment, is_filled(tail), first.read(slots().site), first.read(slots().last_site),
               distance_from(first) - first.read(slots().last_edge));
      } else {
        walk_to_end(segment, first);
      }
      add_end(segment);
    }
    close(segment, head, tail);
  }

  /// A route that begins with the head of another.
  template <class At, class Other>
  SALVO_INLINE void route(const VehicleOf<At>& own, const Head<Other>& head, const Tail<At>& tail) {
    const Other last = head.last;
    Segment segment = open(last, s_.vehicle_at(own.slot));
    if (!s_.is_one_family() && Model::arcs_vary != ArcsVary::never) {
      restart(segment);
      if constexpr (S::has_own_ends) {
        add_if(segment, is_filled(head), last.read(slots().first_site), last.read(slots().site),
               last.read(slots().distance) - last.read(slots().first_edge));
      } else {
        walk(segment, home_of(last) + 1, last.numbers(), false);
      }
    }
    append(segment, tail);
    close(segment, head, tail);
  }

  /// A route that ends with the head of another, backwards.
  template <class At, class Other>
  SALVO_INLINE void route(const Head<At>& head, const Head<Other, true>& other) {
    const Other last = other.last;
    Segment segment = open(head.last, s_.vehicle_at(head.last));
    S::each_summed([&](auto a) { add_sum(segment, a, last.read(slots().sum(a))); });
    if constexpr (walks_backwards) {
      walk(segment, home_of(last) + 1, last.numbers(), true);
      add_end(segment);
    } else {
      Vec length = last.read(slots().distance);
      if (s_.has_skew()) length = length + last.read(slots().skew);
      if constexpr (!S::has_own_ends) {
        add(segment, last.read(slots().site), Vec(0), length);
      } else {
        add_if(segment, is_filled(other), last.read(slots().site), last.read(slots().first_site),
               length - last.read(slots().first_edge));
        add_end(segment);
      }
    }
    close(segment, head, other);
  }

  /// A route that begins with the tail of another, backwards.
  template <class Other, class At>
  SALVO_INLINE void route(const Tail<Other, true>& other, const Tail<At>& tail) {
    const Other first = other.first;
    Segment segment{s_.vehicle_at(tail.first + -1), first.read(slots().site), Vec(0), {}};
    S::each_summed([&]<class A>(A) { segment.sums[S::template number_of<A>] = Vec(0); });
    add_sums_from(segment, first);
    if constexpr (walks_backwards) {
      restart(segment);
      walk(segment, first.numbers(), first.numbers() + first.read(slots().left), true);
    } else {
      Vec length = distance_from(first);
      if (s_.has_skew())
        length = length + first.read(slots().route_skew) - first.read(slots().skew);
      if constexpr (!S::has_own_ends) {
        segment.distance = length;
      } else {
        restart(segment);
        add_if(segment, is_filled(other), first.read(slots().last_site), first.read(slots().site),
               length - first.read(slots().last_edge));
      }
    }
    append(segment, tail);
    close(segment, other, tail);
  }

 private:
  using Model = typename S::Model;
  static constexpr bool walks_backwards = Model::reversal == Reversal::walked;
  static_assert(walks_backwards || Model::arcs_vary != ArcsVary::everywhere);

  /// A route from its start up to some site.
  struct Segment {
    Vec vehicle;
    Vec site;
    Vec distance;
    Vec sums[at_least_one<S::Attributes::summed>];
  };

  [[nodiscard]] SALVO_INLINE const decltype(S::slots)& slots() const { return s_.slots; }

  template <class At>
  [[nodiscard]] SALVO_INLINE Vec home_of(At slot) const {
    return S::at(s_.routes.home, slot.read(slots().route));
  }

  template <class At>
  [[nodiscard]] SALVO_INLINE Vec distance_from(At first) const {
    return (first + -1).read(slots().route_distance) - first.read(slots().distance);
  }

  template <class At>
  [[nodiscard]] SALVO_INLINE Segment open(At last, Vec vehicle) const {
    Segment segment{vehicle, last.read(slots().site), last.read(slots().distance), {}};
    S::each_summed(
        [&]<class A>(A a) { segment.sums[S::template number_of<A>] = last.read(slots().sum(a)); });
    return segment;
  }

  /// Puts the segment back at its vehicle's start, and keeps its sums.
  SALVO_INLINE void restart(Segment& segment) const {
    segment.site = Model::start_site(s_, segment.vehicle);
    segment.distance = Vec(0);
  }

  template <class A>
  static SALVO_INLINE void add_sum(Segment& segment, A /*attribute*/, Vec amount) {
    Vec& sum = segment.sums[S::template number_of<A>];
    sum = sum + amount;
  }

  template <class At>
  SALVO_INLINE void add_sums_from(Segment& segment, At first) const {
    const auto before = first + -1;
    S::each_summed([&](auto a) {
      add_sum(segment, a, before.read(slots().route_sum(a)) - before.read(slots().sum(a)));
    });
  }

  /// Goes on to a part that runs from the site `first` to the site `last`, and has this length.
  SALVO_INLINE void add(Segment& segment, Vec first, Vec last, Vec length) const {
    segment.distance = segment.distance + s_.arc(segment.vehicle, segment.site, first) + length;
    segment.site = last;
  }

  SALVO_INLINE void add_if(Segment& segment, Mask where, Vec first, Vec last, Vec length) const {
    const Vec added = s_.arc(segment.vehicle, segment.site, first) + length;
    segment.distance = segment.distance + choose(where, added, Vec(0));
    segment.site = choose(where, last, segment.site);
  }

  SALVO_INLINE void add_end(Segment& segment) const {
    segment.distance =
        segment.distance +
        s_.arc_into(segment.vehicle, Model::end_site(s_, segment.vehicle), segment.site);
  }

  /// Adds the arcs to and among the slots from `first` to `last`, one by one.
  SALVO_INLINE void walk(Segment& segment, Vec first, Vec last, bool backwards) const {
    Vec slot = backwards ? last : first;
    SALVO_ROLLED
    for (Vec left = choose(live_, last - first + 1, Vec(0)); any(left > 0); left = left - 1) {
      const Vec site = S::at(slots().site.values, choose(left > 0, slot, Vec(0)));
      add_if(segment, left > 0, site, site, Vec(0));
      slot = slot + (backwards ? -1 : 1);
    }
  }

  /// The same up to the last element of a route. Slots that follow each other need no gather, and
  /// those past a route's end hold some site too.
  template <class At>
  SALVO_INLINE void walk_to_end(Segment& segment, At first) const {
    if constexpr (std::is_same_v<At, typename S::One> || std::is_same_v<At, typename S::Run>) {
      SALVO_ROLLED
      for (Vec left = choose(live_, first.read(slots().left) + 1, Vec(0)); any(left > 0);
           left = left - 1) {
        const Vec site = first.read(slots().site);
        add_if(segment, left > 0, site, site, Vec(0));
        first = first + 1;
      }
    } else {
      walk(segment, first.numbers(), first.numbers() + first.read(slots().left), false);
    }
  }

  template <class At>
  SALVO_INLINE void append(Segment& segment, const Tail<At>& tail) const {
    add(segment, tail.first.read(slots().site), Vec(0), distance_from(tail.first));
    add_sums_from(segment, tail.first);
  }

  template <class At>
  SALVO_INLINE void append(Segment& segment, const String<At>& string) const {
    if (string.size == 0) return;
    const auto last = string.first + (string.size - 1);
    add_sums_between(segment, string.first, last);
    if (Model::arcs_vary == ArcsVary::everywhere || (walks_backwards && string.backwards)) {
      repeat<longest_string, true>([&](int i) {
        if (i >= string.size) return;
        const Vec site = (string.backwards ? last + -i : string.first + i).read(slots().site);
        add(segment, site, site, Vec(0));
      });
    } else {
      add_between(segment, string.first, last, string.backwards);
    }
  }

  template <class First, class Last>
  SALVO_INLINE void append(Segment& segment, const Stretch<First, Last>& stretch) const {
    const Mask filled = is_filled(stretch);
    if (S::Team::width == 1 && !any(filled)) return;
    Segment longer = segment;
    add_sums_between(longer, stretch.first, stretch.last);
    if (walks_backwards && stretch.backwards) {
      walk(longer, stretch.first.numbers(), stretch.last.numbers(), true);
    } else {
      add_between(longer, stretch.first, stretch.last, stretch.backwards);
    }
    segment.site = choose(filled, longer.site, segment.site);
    segment.distance = choose(filled, longer.distance, segment.distance);
    repeat<S::Attributes::summed, true>(
        [&](int k) { segment.sums[k] = choose(filled, longer.sums[k], segment.sums[k]); });
  }

  template <class First, class Last>
  SALVO_INLINE void add_sums_between(Segment& segment, First first, Last last) const {
    S::each_summed([&](auto a) {
      add_sum(segment, a, last.read(slots().sum(a)) - (first + -1).read(slots().sum(a)));
    });
  }

  template <class First, class Last>
  SALVO_INLINE void add_between(Segment& segment, First first, Last last, bool backwards) const {
    const Vec first_site = first.read(slots().site);
    const Vec last_site = last.read(slots().site);
    Vec length = last.read(slots().distance) - first.read(slots().distance);
    if (backwards && s_.has_skew()) {
      length = length + last.read(slots().skew) - first.read(slots().skew);
    }
    add(segment, backwards ? last_site : first_site, backwards ? first_site : last_site, length);
  }

  template <class At, bool Backwards>
  [[nodiscard]] SALVO_INLINE Mask is_filled(const Head<At, Backwards>& head) const {
    return s_.is_element(head.last);
  }
  template <class At, bool Backwards>
  [[nodiscard]] SALVO_INLINE Mask is_filled(const Tail<At, Backwards>& tail) const {
    return tail.first.read(slots().left) > Vec(-1);
  }
  template <class At>
  [[nodiscard]] static SALVO_INLINE Mask is_filled(const String<At>& string) {
    return Vec(string.size) > Vec(0);
  }
  template <class First, class Last>
  [[nodiscard]] static SALVO_INLINE Mask is_filled(const Stretch<First, Last>& stretch) {
    return stretch.first.numbers() <= stretch.last.numbers();
  }

  template <class Piece>
  [[nodiscard]] static SALVO_INLINE bool is_always_filled(const Piece& /*piece*/) {
    return false;
  }
  template <class At>
  [[nodiscard]] static SALVO_INLINE bool is_always_filled(const String<At>& string) {
    return string.size > 0;
  }

  template <class... Pieces>
  SALVO_INLINE void close(const Segment& segment, const Pieces&... pieces) {
    const Vec fixed = Model::fixed_cost(s_, segment.vehicle);
    total_ = total_ + fixed + s_.cost_of_length(segment.vehicle, segment.distance) +
             s_.cost_of_sums(segment.vehicle, segment.sums);
    if (Model::has_fixed_costs(s_) && !(is_always_filled(pieces) || ...)) {
      total_ = total_ - choose((is_filled(pieces) || ...), Vec(0), fixed);
    }
  }

  const S& s_;
  Mask live_;
  Vec total_;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
