// From a survey's measurements to the settings that it recommends.
#pragma once

#include "bench/survey/survey.h"

namespace salvo::survey {

/// Changes one setting at a time, and keeps a change that measures clearly faster. `best` holds the
/// fastest so far, in case measure() throws.
void search_launches(kernels::DeviceTuning& best,
                     const std::function<double(const kernels::DeviceTuning&)>& measure);

/// The mean objective of the runs that `counts`. It is infinite if one found no solution, and NaN
/// if there is no run.
double mean_objective(std::span<const TimedRun> runs,
                      const std::function<bool(const TimedRun&)>& counts);

/// The size from which the GPU was at least as good as the cores on this problem. Where it never
/// lost, that is at most `guess`.
int least_elements(std::span<const TimedRun> quality, std::string_view problem, int guess);

}  // namespace salvo::survey
