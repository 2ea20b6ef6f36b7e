// Counts what a search has done. The counts are the same on every backend.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "kernels/engine/launch.h"

namespace salvo {

struct NamedCounts {
  std::string neighbourhood;
  kernels::MoveCounts counts;  ///< Its gain is in the file's units.
};

struct Statistics {
  kernels::TrialCounts trials;
  std::array<kernels::MoveCounts, kernels::max_neighbourhoods> moves{};

  void add(const kernels::Summary& summary);
  /// `cost_unit` is that of Units.
  [[nodiscard]] std::vector<NamedCounts> by_name(const std::vector<std::string>& names,
                                                 double cost_unit) const;
};

/// Adds up the counts of all neighbourhoods.
kernels::MoveCounts total_of(const std::vector<NamedCounts>& neighbourhoods);

/// The names of a scalar kernel's neighbourhoods, in the order of their bits. One that has no name
/// of its own is called after its bit.
std::vector<std::string> neighbourhood_names(const kernels::Kernel& kernel);

}  // namespace salvo
