// Blocks: the runs that a feed gives to one vehicle.
#pragma once

#include "host/problems/mdvsp/formats/gtfs/service_day.h"

namespace salvo::gtfs {

/// Indices into ServiceDay::runs, in order of time.
using Block = std::vector<int>;

std::vector<Block> own_blocks(const ServiceDay& day);

/// The most that are under way at once, each from its first departure to its last arrival.
int peak_of(const ServiceDay& day, const std::vector<Block>& blocks);

}  // namespace salvo::gtfs
