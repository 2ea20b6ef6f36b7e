// A chain of Or-opt moves in the manner of Lin and Kernighan, as Kanellakis and Papadimitriou
// (1980) made it for asymmetric costs. Nothing is turned round.
//
// The chain opens one gap, which leaves a path. Each link cuts two more gaps and swaps two
// segments, so it chooses two of its three new arcs. The third would close the path, and the next
// link opens it again. No new arc is cut, so the chain reads the route as it was, and only keeps
// for each gap how far along the path it now lies.
#pragma once

#include "kernels/engine/team.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// A chain works on at most so many consecutive gaps.
inline constexpr int chain_span = 64;

/// Each array has a value for each gap.
template <class Int>
struct ChainMemory {
  Int place[chain_span];       ///< The place on the path of the site after the gap.
  Int best_place[chain_span];  ///< The same, on the path that closes most cheaply.
  Int edge[chain_span];        ///< Its length, or -1 once it is cut.
  Int closing[chain_span];     ///< The length of the arc that closes the path if that ends here.
  Int loss[chain_span];        ///< What it costs to join the path's end to the site after the gap.
};

/// Consecutive gaps of a draft. The sites at the two ends stay, and count as one.
template <class Int>
struct Span {
  Int* site;
  Int* edge;
  int gaps;
};

template <class S, class Team>
class OrOptChain {
 public:
  using Int = typename S::Int;
  using Vec = typename S::Vec;

  SALVO_INLINE OrOptChain(const S& solution, ChainMemory<Int>& memory, Int vehicle, Span<Int> span)
      : s_(solution), memory_(memory), vehicle_(vehicle), span_(span) {}

  /// Opens this gap, and returns the greatest gain above `least` that a chain finds, or `least`.
  SALVO_INLINE Int search(int opened, Int least, uint64_t& evaluated) {
    each_vector([&](int k, Vec gap) {
      Team::store_all(memory_.place + k,
                      gap - opened + choose(gap < opened, Vec(span_.gaps), Vec(0)));
      Team::store_all(memory_.edge + k, choose(gap == opened || gap >= span_.gaps, Vec(-1),
                                               Team::load(span_.edge + k)));
      Team::store_all(memory_.closing + k, S::Model::arcs_into(s_, vehicle_, span_.site[opened + 1],
                                                               Team::load(span_.site + k)));
    });
    Int gain = span_.edge[opened];
    SALVO_ROLLED
    for (int depth = 0, end = opened; depth < s_.info.ruin.chain_depth; ++depth) {
      const auto [open, closed] = best_links(end, depth == 0 ? 6 : 3, gain - least, evaluated);
      if (closed.index == largest<Int>) break;
      if (gain - closed.delta > least) {
        least = gain - closed.delta;
        follow(closed.index, memory_.best_place);
      }
      gain -= open.delta;
      if (gain <= least) break;
      follow(open.index, memory_.place);
      end = static_cast<int>(open.index % chain_span);
      Team::once([&] { memory_.edge[open.index / chain_span] = memory_.edge[end] = -1; });
    }
    return least;
  }

  /// After a search that has gained: the slot to which the site after this gap goes.
  [[nodiscard]] SALVO_INLINE int slot_after(int gap) const {
    const auto ahead =
        static_cast<int>(memory_.best_place[gap] - memory_.best_place[span_.gaps - 1]);
    return ahead > 0 ? ahead : ahead + span_.gaps;
  }

  /// Puts a column of the span's slots into that order. A value that moves becomes moved(value).
  template <class Moved>
  SALVO_INLINE void reorder(Int* column, const Moved& moved) const {
    each_vector([&](int k, Vec) { Team::store_all(memory_.loss + k, Team::load(column + k + 1)); });
    Team::each(span_.gaps - 1, [&](int gap) {
      const int slot = slot_after(gap);
      column[slot] = slot == gap + 1 ? memory_.loss[gap] : moved(memory_.loss[gap]);
    });
  }

 private:
  /// A link's index is its first cut times chain_span, plus its second.
  struct Links {
    Choice<Int> open;    ///< This link costs least without the closing arc.
    Choice<Int> closed;  ///< This one costs least with it.
  };

  template <class Body>
  SALVO_INLINE void each_vector(const Body& body) const {
    Team::sync();
    Team::scan(span_.gaps, [&](int k) { body(k, Team::counting_from(k)); });
    Team::sync();
  }

  /// Returns what it costs to cut each gap from k on, and to reach the site after it from `site`.
  [[nodiscard]] SALVO_INLINE Vec losses(Int site, int k) const {
    return S::Model::arcs_from(s_, vehicle_, site, Team::load(span_.site + k + 1)) -
           Team::load(memory_.edge + k);
  }

  /// The path ends before the gap `end`. Tries the cheapest first cuts that lose less than `room`,
  /// each with every second cut.
  SALVO_INLINE Links best_links(int end, int breadth, Int room, uint64_t& evaluated) const {
    const Choice<Vec> none{Vec(largest<Int>), Vec(largest<Int>)};
    each_vector([&](int k, Vec) { Team::store_all(memory_.loss + k, losses(span_.site[end], k)); });
    Choice<Vec> open = none;
    Choice<Vec> closed = none;
    Choice<Int> first{-largest<Int>, 0};
    SALVO_ROLLED
    for (; breadth > 0; --breadth) {
      Choice<Vec> next = none;
      const Choice<Vec> tried{Vec(first.delta), Vec(first.index)};
      Team::scan(span_.gaps, [&](int k) {
        const Vec loss = Team::load(memory_.loss + k);
        const Vec gap = Team::counting_from(k);
        next.offer_in_order(Team::load(memory_.edge + k) > -1 &&
                                Choice<Vec>{loss, gap}.loses_to(tried.delta, tried.index),
                            loss, gap);
      });
      first = Team::best_of(next);
      if (first.delta >= room) break;
      if (Team::rank() == 0) evaluated += static_cast<uint64_t>(span_.gaps);
      Team::scan(span_.gaps, [&](int k) {
        const auto is_later = Team::load(memory_.edge + k) > -1 &&
                              Team::load(memory_.place + k) > memory_.place[first.index];
        const Vec loss = losses(span_.site[first.index], k) + first.delta;
        const Vec link = Team::counting_from(k) + first.index * chain_span;
        open.offer(is_later, loss, link);
        closed.offer(is_later, loss + Team::load(memory_.closing + k), link);
      });
    }
    return {Team::best_of(open), Team::best_of(closed)};
  }

  /// Writes the places on the path that this link makes.
  SALVO_INLINE void follow(Int link, Int* places) const {
    const Int first = memory_.place[link / chain_span];
    const Int second = memory_.place[link % chain_span];
    each_vector([&](int k, Vec) {
      const Vec place = Team::load(memory_.place + k);
      const Vec shift = choose(place < second, Vec(span_.gaps - second), Vec(first - second));
      Team::store_all(places + k, choose(place < first, place, place + shift));
    });
  }

  const S& s_;
  ChainMemory<Int>& memory_;
  Int vehicle_;
  Span<Int> span_;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
