// What measures best on each kind of routing instance: the algorithm, and its parameters.
#pragma once

#include "host/engine/search/parameters.h"
#include "host/problems/vrp/search/bundles.h"
#include "salvo/solve.h"

namespace salvo::vrp {

/// They have the form of Problem::defaults.
ParameterValues default_parameters(const Instance& instance, const Bundles& bundles);

/// Returns what "auto" means under these options.
std::string_view default_algorithm(const Instance& instance, const Bundles& bundles,
                                   bool is_symmetric_tour, const Options& options);

}  // namespace salvo::vrp
