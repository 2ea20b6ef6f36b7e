// Puts the customers that ruin.h removed back, one at a time, each at its cheapest place.
#pragma once

#include "kernels/vrp/insertion.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// Sorts s.removed into s.queue by an order drawn with Christiaens and Vanden Berghe's weights.
template <class S>
SALVO_INLINE void order_removed(const S& s, int total, Random& random) {
  const int draw = random.below(11);
  const bool shuffled = draw < 4;
  const Order order = draw < 8 ? heaviest_first : draw < 10 ? farthest_first : closest_first;
  const auto* const ranks = s.tables.ranks + int64_t{order} * s.shape.nodes;
  const uint64_t salt = random.next();
  S::Team::each(total, [&](int i) {
    const int customer = s.removed[i];
    const auto rank = shuffled
                          ? static_cast<int32_t>(scramble(salt + static_cast<uint64_t>(i)) >> 41U)
                          : static_cast<int32_t>(ranks[customer]);
    s.removed_keys[i] = rank * max_removed_limit + i;
  });
  // Counting the smaller keys sorts without a branch, and on all threads at once.
  S::Team::each(total, [&](int i) {
    const auto key = s.removed_keys[i];
    int place = 0;
    for (int k = 0; k < total; k += S::Team::width) {
      place += count(S::Team::counting_from(k) < total && S::Team::load(s.removed_keys + k) < key);
    }
    s.queue[place] = s.removed[i];
  });
}

/// Returns what the insertions cost, or `abandoned` as soon as that exceeds the budget.
template <class S>
SALVO_INLINE int64_t recreate(const S& s, int total, int64_t budget, Random& random,
                              uint64_t& evaluated) {
  using Int = typename S::Int;
  order_removed(s, total, random);
  int spare_route = s.totals->spare_route;
  // A full fleet that is overloaded may have its only room far away.
  const bool everywhere = s.shape.insert_neighbours == 0 ||
                          (spare_route < 0 && s.totals->violation[capacity_constraint] > 0);
  int64_t spent = 0;
  for (int i = 0; i < total; ++i) {
    const int customer = s.queue[i];
    const auto left = static_cast<Int>(lesser<int64_t>(budget - spent, largest<Int>));
    Choice<Int> best{0, -1};
    for (int looks = random.happens(s.shape.ruin.blink) ? 2 : 1; looks > 0; --looks) {
      InsertionSearch<S> search(s, customer, left, static_cast<int>(best.index));
      if (everywhere) {
        search.try_all_routes(spare_route);
      } else {
        search.try_near_routes(spare_route);
      }
      best = search.best(evaluated);
      if (best.index == largest<Int>) return abandoned;
    }
    spent += best.delta;
    if (insert_customer(s, customer, static_cast<int>(best.index), total - i) == spare_route) {
      spare_route = first_empty_route(s, spare_route + 1);
    }
  }
  return spent;
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
