// Iterated local search with annealing acceptance, on solutions that exchange their best.
#pragma once

#include "host/search/parameters.h"
#include "host/search/search.h"

namespace salvo {

std::span<const Parameter> ils_parameters();
void run_ils(Search& search, const Parameters& parameters);

}  // namespace salvo
