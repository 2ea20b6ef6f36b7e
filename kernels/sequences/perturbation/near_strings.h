// The usual rule of removal: strings from the routes that pass nearest to a random element
// (Christiaens and Vanden Berghe, 2020).
#pragma once

#include "kernels/sequences/perturbation/removal.h"

namespace salvo::kernels::inline SALVO_TARGET {

struct NearStrings {
  /// Calls ruin.cut_around() until the ruin is done, or there is nothing more to cut.
  template <class S, class Ruin>
  static SALVO_INLINE void choose_cuts(const S& s, Ruin& ruin, Random& random) {
    const int seed = s.draw_seed(s.info.nodes - 1, random);
    const bool clears = s.info.ruin.clear > 0 && random.happens(s.info.ruin.clear);
    const auto* const neighbours = s.neighbours_of(seed);
    const int total = s.info.listed_neighbours;
    const auto is_free = [&](int k) {
      return !ruin.work().is_in_draft(static_cast<int>(neighbours[k]));
    };
    for (int k = -1; k < total; k = S::Group::find(k + 1, total, is_free)) {
      ruin.cut_around(k < 0 ? seed : static_cast<int>(neighbours[k]), random, clears && k < 0);
      if (ruin.is_done()) return;
    }
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
