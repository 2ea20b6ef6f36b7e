// Reads blocks that people have made: a plan's table after it has been edited, or those of a feed.
#pragma once

#include "host/problems/mdvsp/model/depots.h"
#include "host/support/io/text_file.h"

namespace salvo::mdvsp {

/// Gives each block the depot that suits it, and each trip in no block a vehicle of its own.
Vehicles vehicles_of_blocks(const Instance& instance, std::vector<Chain> blocks);

/// Returns nothing for a file of another kind. A start may have trips that are gone, which cost a
/// warning.
std::optional<Vehicles> read_blocks(const Instance& instance, const TextFile& file, bool is_start,
                                    std::vector<std::string>& warnings);

}  // namespace salvo::mdvsp
