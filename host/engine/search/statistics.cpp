#include "host/engine/search/statistics.h"

#include <algorithm>

namespace salvo {
namespace {

void add_counts(kernels::MoveCounts& sum, const kernels::MoveCounts& more) {
  sum.sweeps += more.sweeps;
  sum.evaluated += more.evaluated;
  sum.applied += more.applied;
  sum.gain += more.gain;
}

}  // namespace

void Statistics::add(const kernels::Summary& summary) {
  trials.made += summary.trials.made;
  trials.accepted += summary.trials.accepted;
  trials.applied += summary.trials.applied;
  for (size_t k = 0; k < moves.size(); ++k) add_counts(moves[k], summary.moves[k]);
}

std::vector<NamedCounts> Statistics::by_name(const std::vector<std::string>& names,
                                             double cost_unit) const {
  std::vector<NamedCounts> all;
  for (const std::string& name : names) {
    all.push_back({name, moves.at(all.size())});
    all.back().counts.gain *= cost_unit;
  }
  return all;
}

kernels::MoveCounts total_of(const std::vector<NamedCounts>& neighbourhoods) {
  kernels::MoveCounts total;
  for (const NamedCounts& one : neighbourhoods) add_counts(total, one.counts);
  return total;
}

std::vector<std::string> neighbourhood_names(const kernels::Kernel& kernel) {
  std::vector<std::string> names;
  for (int k = 0; k < kernel.neighbourhoods; ++k) {
    const char* const own = kernel.neighbourhood_names[k];
    // A neighbourhood that derives from another inherits that one's name.
    const bool is_named = own != nullptr && std::ranges::count(names, own) == 0;
    names.push_back(is_named ? own : "bit-" + std::to_string(1 << k));
  }
  return names;
}

}  // namespace salvo
