// Decides how many solutions a search has, and how many trials each makes at once.
#pragma once

#include <algorithm>
#include <string>

#include "host/engine/search/backend.h"

namespace salvo {

/// A search without any limit gets so much time.
inline double default_seconds(int64_t elements) {
  return std::min(0.5 + static_cast<double>(elements) / 100, 60.0);
}

struct Breadth {
  int width = 1;
  int trials = 1;
  std::string reason = {};  ///< This explains a choice that was made to fill a GPU.
};

/// Under --iterations the width must not depend on the machine.
inline constexpr int constant_width = 4;

/// Fills in what the options leave open, for a search that follows the clock and makes one trial at
/// a time unless they say otherwise.
Breadth breadth_for(const Options& options, const Backend& backend, const Scales& scales);

/// Returns a solution for every multiprocessor of a GPU, where the options and the time allow that.
/// Their rounds then stay in blocks, which make about twice the trials of rounds over the grid.
std::optional<Breadth> spread_over_gpu(const Options& options, const Backend& backend,
                                       double seconds, const Scales& scales,
                                       const RoundTuning& tuning);

/// Fills in the width and trials for rounds on a GPU that makes `resident` trials at once. One
/// solution gets as many as it can use.
Breadth fill_gpu(const Options& options, int resident, const Scales& scales,
                 const RoundTuning& tuning);

}  // namespace salvo
