// Holds the annealing loop and the settings of descents, which the controllers share.
#pragma once

#include <functional>

#include "host/engine/search/parameters.h"
#include "host/engine/search/search.h"

namespace salvo {

std::span<const Parameter> annealing_parameters();
/// Returns the annealing parameters that do not concern epochs and penalties.
std::span<const Parameter> cooling_parameters();
std::span<const Parameter> descent_parameters();
int64_t short_annealing(int elements);

/// Returns the most steps that an epoch may have.
int64_t longest_epoch(const Search& search, const Parameters& parameters);

/// Returns a burst that descends as the descent parameters say.
kernels::Burst descending_burst(const Search& search, const Parameters& parameters);
/// `temperature` is in typical cost changes.
void set_temperature(kernels::Burst& burst, double temperature, const Scales& scales);
/// Gives the perturbations the size that belongs to this level of the schedule.
void set_size(kernels::Burst& burst, int level, const Parameters& parameters);

/// Runs the burst on copies of the start, epoch by epoch, while the temperature falls and the
/// penalties adapt. after_epoch() gets the epoch's number, from 1, and may change the burst.
/// `own_state` describes what after_epoch() remembers between epochs.
void anneal(Search& search, const Parameters& parameters, kernels::Burst burst,
            const std::function<void(int64_t, kernels::Burst&)>& after_epoch,
            const Describe& own_state = nullptr);

}  // namespace salvo
