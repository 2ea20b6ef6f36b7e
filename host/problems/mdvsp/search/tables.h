// Writes an instance into the kernels' tables.
#pragma once

#include "host/problems/mdvsp/search/relaxation.h"
#include "kernels/engine/population.h"
#include "kernels/problems/mdvsp/info.h"

namespace salvo::mdvsp {

kernels::mdvsp::Variant variant_for(const Network& network);

/// A trip's neighbours are its links of least reduced cost in the assignment. `garages` is by
/// route. The places of the attributes in the list of the kernels that work on a timetable.
enum BlockAttribute : uint8_t { block_hours = 1, block_range, route_access };

/// Whether the network needs those kernels, and not the ones that know only a matrix.
inline bool needs_timetable(const Network& network) {
  return network.has_block_rules() || !network.is_tabulated();
}

kernels::Workload make_workload(const Relaxation& assignment,
                                const kernels::mdvsp::BlocksInfo& info,
                                std::span<const int> garages, kernels::Target target, int threads);

}  // namespace salvo::mdvsp
