// Writes a feed back with new blocks.
#pragma once

#include "host/problems/mdvsp/formats/gtfs/blocks.h"

namespace salvo::gtfs {

/// Returns a block_id for each block, which no trip of the feed has.
std::vector<std::string> new_block_ids(const ServiceDay& day, const std::vector<Block>& blocks);

/// The feed as a zip archive. A trip whose runs are in several blocks gets none, as it has only one
/// row. One that runs on several different days of a period gets a copy for each further one.
std::string feed_with_blocks(const ServiceDay& day, const std::vector<Block>& blocks);

/// Says what feed_with_blocks() changes or leaves out, besides the blocks of the chosen dates.
std::vector<std::string> warnings_of_writing(const ServiceDay& day);

}  // namespace salvo::gtfs
