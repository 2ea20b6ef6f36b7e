// What suits one model of GPU: the built-in defaults, or what `salvo survey` has measured on it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "kernels/backends/cuda/device_population.h"

namespace salvo {

/// For the rounds of one problem, where a search follows the clock.
struct RoundTuning {
  int least_elements = 200;  ///< From this size on, the GPU finds better solutions than the cores.
  double trials_per_element = 2;
  /// Width times trials, as a multiple of the trials that the GPU makes at once.
  double fill = 1;
  /// A search that gains from width gets a solution on every multiprocessor, if it has a second for
  /// each so many elements.
  double elements_per_second = 150;

  bool operator==(const RoundTuning&) const = default;
};

struct Tuning {
  std::string device;  ///< The GPU that it was measured on; empty for the defaults.
  kernels::DeviceTuning launch;
  std::map<std::string, RoundTuning, std::less<>> problems;

  [[nodiscard]] RoundTuning of(std::string_view problem) const;
  bool operator==(const Tuning&) const = default;
};

std::string_view name_of(kernels::Memory memory);
std::optional<kernels::Memory> memory_named(std::string_view name);

}  // namespace salvo
