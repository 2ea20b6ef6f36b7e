// Finds the options that were given and cannot matter, so that a run can warn of them.
#pragma once

#include "host/engine/run/problem.h"

namespace salvo {

/// Returns a warning for each that is plain before the search.
std::vector<std::string> idle_options(const LoadedInstance& loaded, const Options& options);

/// Returns a warning for each that acts only in sweeps, if the search has hardly swept.
/// `names_improvement` says that the rule was asked for, even if it is the default.
std::vector<std::string> options_of_rare_sweeps(const LoadedInstance& loaded,
                                                const Options& options, bool names_improvement,
                                                const Outcome& outcome);

}  // namespace salvo
