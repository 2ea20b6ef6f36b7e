// The backends cuda and emulated: solutions in device memory, one block each.
// The build compiles device_population.cu once for each.
#pragma once

#include <memory>
#include <string>

#include "kernels/core/population.h"

namespace salvo::kernels {

struct Device {
  std::string name;
  int capability = 0;  ///< 80 for sm_80.
  int multiprocessors = 0;
  size_t memory_bytes = 0;
  std::string unusable;  ///< Why; empty if it works.
};

struct DeviceBackend {
  /// Throws BackendError where there is no driver.
  int (*count_devices)();
  /// Takes memory on that GPU, so a search asks only about its own.
  Device (*describe)(int device);
  std::unique_ptr<Population> (*make_population)(Workload workload, int width, int device);
};

template <Target>
DeviceBackend device_backend();

}  // namespace salvo::kernels
