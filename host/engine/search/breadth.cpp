#include "host/engine/search/breadth.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace salvo {

Breadth breadth_for(const Options& options, const Backend& backend, const Scales& scales) {
  const int trials = options.trials.value_or(1);
  // With so many trials each, threads do little waiting for each other.
  constexpr int trials_per_thread = 16;
  const int workers = backend.natural_width;
  // Regions differ in their speed, and several for each worker even that out.
  const int per_worker = workers == 1 ? 1 : std::clamp(scales.regions / workers, 1, 4);
  const bool shares_trials = trials > 1 && scales.regions == 0;
  const int width = shares_trials ? std::clamp(workers * trials_per_thread / trials, 1, workers)
                                  : workers * per_worker;
  return {options.width.value_or(width), trials};
}

std::optional<Breadth> spread_over_gpu(const Options& options, const Backend& backend,
                                       double seconds, const Scales& scales,
                                       const RoundTuning& tuning) {
  // Four for each warp of a block, so that little of a round is spent waiting for its last trial.
  constexpr int trials = 4 * kernels::most_leader_size / 32;
  if (options.width || options.trials || scales.regions > 0 ||
      seconds * tuning.elements_per_second < scales.elements) {
    return std::nullopt;
  }
  return Breadth{std::max(backend.natural_width / kernels::fused_blocks_per_multiprocessor, 1),
                 trials, "there is time for a solution on every multiprocessor"};
}

Breadth fill_gpu(const Options& options, int resident, const Scales& scales,
                 const RoundTuning& tuning) {
  constexpr int fewest_trials = 32;
  const int regions = std::max(scales.regions, 1);
  const double places = tuning.fill * resident;
  const double useful = tuning.trials_per_element * scales.elements / regions;
  Breadth breadth;
  if (options.trials) {
    breadth = {static_cast<int>(places / *options.trials), *options.trials};
  } else {
    // Regions divide the work, so each gets a place before any gets more trials.
    const double wanted = std::max({std::round(places / std::max(useful, 1.0)), 1.0 * regions});
    breadth.width = options.width.value_or(
        static_cast<int>(std::clamp(wanted, 1.0, std::max(places / fewest_trials, 1.0))));
    const double trials = places > 0 ? places / breadth.width : useful;
    breadth.trials = static_cast<int>(std::clamp(trials, 1.0, 1.0 * max_trials));
    // A block of the fused path does more than a warp with a handful of trials.
    if (breadth.trials < 4) breadth.trials = 1;
  }
  breadth.width = options.width.value_or(std::clamp(breadth.width, 1, max_width));
  breadth.reason = fmt::format("the GPU makes {} trials at once, and {} can use about {:.0f}",
                               resident, scales.regions > 0 ? "a region" : "a solution", useful);
  return breadth;
}

}  // namespace salvo
