// Checks the options of a run, and resolves the names and the defaults in them.
#pragma once

#include "host/engine/run/problem.h"

namespace salvo {

/// The rule that --improvement names. Throws InputError.
kernels::Rule rule_named(std::string_view name);

/// The algorithm that the options name for this instance, with "auto" resolved. Throws InputError.
const Controller& chosen_algorithm(const LoadedInstance& loaded, const Options& options);

/// The parameters with every default filled in. Throws InputError for any option that does not fit
/// the instance. Only a search that follows the clock may say that it has a GPU to fill.
Parameters checked_parameters(const LoadedInstance& loaded, const Options& options,
                              bool fills_gpu = false);

/// The parameters that --start, --acceptance and --neighbourhoods set. Throws InputError.
ParameterValues named_parameters(const LoadedInstance& loaded, const Options& options);

/// Completes the options' parameters with those of a recorded search. One that is newer than the
/// record gets the value with which it was declared. That value must keep the older search's path.
void adopt_parameters(const LoadedInstance& loaded, const ParameterValues& recorded,
                      Options& options);

/// The limits of the options, or the default time where they have none.
Budget budget_for(const Options& options, const Controller& controller, int64_t elements);

}  // namespace salvo
