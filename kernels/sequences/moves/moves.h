// The moves that act at two cuts. Cut i is the edge that leaves slot i.
//
// Each family numbers its kinds, and describes a move between two routes, within one, or both.
// within() takes its cuts in route order; mirrored() is the same move with its cuts exchanged.
#pragma once

#include "kernels/engine/portable.h"
#include "kernels/sequences/moves/pieces.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Places the two cuts relative to an element and its neighbour: 0 is after it, -1 is before it.
/// Each family has two anchors, chosen so that its moves put the pair next to each other.
struct Anchor {
  int element;
  int neighbour;
};

/// Exchanges the strings of elements that follow the two cuts. One of them may be empty.
struct StringExchange {
  static constexpr bool acts_between = true;
  static constexpr bool acts_within = true;

  int first_size;
  int second_size;
  bool first_backwards;
  bool second_backwards;

  [[nodiscard]] SALVO_INLINE StringExchange mirrored() const {
    return {second_size, first_size, second_backwards, first_backwards};
  }

  template <class I, class J, class Sink>
  SALVO_INLINE void between(I i, J j, Sink& sink) const {
    sink.route(Head<I>{i}, String<J>{j + 1, second_size, second_backwards},
               Tail<I>{i + (first_size + 1)});
    sink.route(Head<J>{j}, String<I>{i + 1, first_size, first_backwards},
               Tail<J>{j + (second_size + 1)});
  }

  template <class I, class J, class Sink>
  SALVO_INLINE void within(I i, J j, Sink& sink) const {
    sink.route(Head<I>{i}, String<J>{j + 1, second_size, second_backwards},
               Stretch<I, J>{i + (first_size + 1), j, false},
               String<I>{i + 1, first_size, first_backwards}, Tail<J>{j + (second_size + 1)});
  }
};

/// Relocate and Or-opt: strings of 1, 2 and 3, then strings of 2 and 3 backwards.
struct Relocate {
  static constexpr const char* name = "relocate";
  static constexpr int kinds = 5;
  static constexpr int longest_second = 0;
  static constexpr bool symmetric = false;
  static SALVO_INLINE Anchor anchor(int which) { return {-1, -which}; }
  static SALVO_INLINE StringExchange move(int kind) {
    return {kind < 3 ? kind + 1 : kind - 1, 0, kind >= 3, false};
  }
};

/// Swap and cross-exchange: a string of 1 to 3 for another.
struct Exchange {
  static constexpr const char* name = "exchange";
  static constexpr int kinds = 9;
  static constexpr int longest_second = 3;
  static constexpr bool symmetric = true;
  static SALVO_INLINE Anchor anchor(int which) { return {which - 1, -which}; }
  static SALVO_INLINE StringExchange move(int kind) {
    return {kind / 3 + 1, kind % 3 + 1, false, false};
  }
};

/// For elements that have only one possible order: the first `Kinds` of a family of strings, which
/// reverse nothing, and only between routes.
template <class Family, int Kinds>
struct InOrder : Family {
  struct Move : StringExchange {
    static constexpr bool acts_within = false;
  };
  static constexpr int kinds = Kinds;
  static SALVO_INLINE Move move(int kind) { return {Family::move(kind)}; }
};

/// A family of one move, which needs no elements after either cut.
template <class Self>
struct SingleMove {
  static constexpr int kinds = 1;
  static constexpr int longest_second = 0;
  static constexpr int first_size = 0;
  static constexpr int second_size = 0;
  static SALVO_INLINE Self move(int /*kind*/) { return {}; }
  [[nodiscard]] SALVO_INLINE Self mirrored() const { return {}; }
};

/// 2-opt: reverses the elements between the cuts.
struct TwoOpt : SingleMove<TwoOpt> {
  static constexpr const char* name = "2-opt";
  static constexpr bool acts_between = false;
  static constexpr bool acts_within = true;
  static constexpr bool symmetric = true;
  static SALVO_INLINE Anchor anchor(int which) { return {-which, -which}; }

  template <class I, class J, class Sink>
  SALVO_INLINE void within(I i, J j, Sink& sink) const {
    sink.route(Head<I>{i}, Stretch<I, J>{i + 1, j, true}, Tail<J>{j + 1});
  }
};

/// 2-opt*: each route goes on with the other's tail.
struct Tails : SingleMove<Tails> {
  static constexpr const char* name = "tails";
  static constexpr bool acts_between = true;
  static constexpr bool acts_within = false;
  static constexpr bool symmetric = true;
  static SALVO_INLINE Anchor anchor(int which) { return {which - 1, -which}; }

  template <class I, class J, class Sink>
  SALVO_INLINE void between(I i, J j, Sink& sink) const {
    sink.route(Head<I>{i}, Tail<J>{j + 1});
    sink.route(Head<J>{j}, Tail<I>{i + 1});
  }
};

/// The routes of Tails, each on the other vehicle.
struct Heads : SingleMove<Heads> {
  static constexpr const char* name = "heads";
  static constexpr bool acts_between = true;
  static constexpr bool acts_within = false;
  static constexpr bool symmetric = true;
  static SALVO_INLINE Anchor anchor(int which) { return Tails::anchor(which); }

  template <class I, class J, class Sink>
  SALVO_INLINE void between(I i, J j, Sink& sink) const {
    sink.route(VehicleOf<I>{i}, Head<J>{j}, Tail<I>{i + 1});
    sink.route(VehicleOf<J>{j}, Head<I>{i}, Tail<J>{j + 1});
  }
};

/// The other 2-opt*: the two heads make one route and the two tails another.
struct ReversedTails : SingleMove<ReversedTails> {
  static constexpr const char* name = "reversed-tails";
  static constexpr bool acts_between = true;
  static constexpr bool acts_within = false;
  static constexpr bool symmetric = false;
  static SALVO_INLINE Anchor anchor(int which) { return {-which, -which}; }

  template <class I, class J, class Sink>
  SALVO_INLINE void between(I i, J j, Sink& sink) const {
    sink.route(Head<I>{i}, Head<J, true>{j});
    sink.route(Tail<I, true>{i + 1}, Tail<J>{j + 1});
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
