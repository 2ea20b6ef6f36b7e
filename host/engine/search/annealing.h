// Holds the annealing loop and the settings of descents, which the controllers share.
#pragma once

#include <functional>

#include "host/engine/search/parameters.h"
#include "host/engine/search/search.h"

namespace salvo {

// The parameters that --start, --acceptance and --neighbourhoods set.
const Parameter& start_parameter();
const Parameter& acceptance_parameter();
const Parameter& neighbourhoods_parameter();

std::span<const Parameter> annealing_parameters();
/// Returns the annealing parameters that do not concern the start, epochs and penalties.
std::span<const Parameter> cooling_parameters();
std::span<const Parameter> descent_parameters();
int64_t short_annealing(int elements);

/// Returns the most steps that an epoch may have.
int64_t longest_epoch(const Search& search, const Parameters& parameters);

/// Returns a burst with the criterion of acceptance that the parameters choose.
kernels::Burst accepting_burst(const Search& search, const Parameters& parameters);
/// Returns one that also descends as the descent parameters say.
kernels::Burst descending_burst(const Search& search, const Parameters& parameters);
/// `temperature` is in typical cost changes.
void set_temperature(kernels::Burst& burst, double temperature, const Scales& scales);
/// Gives the perturbations the size that belongs to this level of the schedule.
void set_size(kernels::Burst& burst, int level, const Parameters& parameters);

/// What a controller adds to the annealing loop.
struct AnnealingHooks {
  /// It gets the epoch's number, from 1, and may change the burst.
  std::function<void(int64_t, kernels::Burst&)> after_epoch = nullptr;
  Describe own_state = nullptr;  ///< Describes what after_epoch() remembers between epochs.
  /// It is called when first solutions have been loaded, with the burst that loaded them.
  std::function<void(const kernels::Burst&)> after_start = nullptr;
  /// Tells whether the search is to begin again from new solutions, which are never the greedy one.
  std::function<bool()> is_stale = nullptr;
  bool holds_penalties = false;  ///< If so, not even a weight that wraps leaves its first value.
};

/// Runs the burst on the first solutions, epoch by epoch, while the temperature falls and the
/// penalties adapt.
void anneal(Search& search, const Parameters& parameters, kernels::Burst burst,
            const AnnealingHooks& hooks);

}  // namespace salvo
