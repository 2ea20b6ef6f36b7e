#include "host/problems/mdvsp/formats/gtfs/blocks.h"

#include <algorithm>

namespace salvo::gtfs {

std::vector<Block> own_blocks(const ServiceDay& day) {
  std::map<std::pair<int, std::string>, Block> by_id;
  for (int index = 0; const Run& run : day.runs) {
    if (!run.block.empty()) by_id[{run.day, run.block}].push_back(index);
    ++index;
  }
  std::vector<Block> blocks;
  for (auto& [id, block] : by_id) {
    std::ranges::stable_sort(
        block, {}, [&](int run) { return std::pair(day.runs[run].start, day.runs[run].end); });
    blocks.push_back(std::move(block));
  }
  return blocks;
}

int peak_of(const ServiceDay& day, const std::vector<Block>& blocks) {
  std::map<int, int> changes;
  for (const Block& block : blocks) {
    int end = 0;
    for (const int run : block) end = std::max(end, day.runs[run].end);
    ++changes[day.runs[block.front()].start];
    --changes[end];
  }
  int peak = 0;
  for (int under_way = 0; const auto& [time, change] : changes) {
    peak = std::max(peak, under_way += change);
  }
  return peak;
}

}  // namespace salvo::gtfs
