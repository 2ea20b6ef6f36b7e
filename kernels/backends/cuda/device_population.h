// The backends cuda and emulated: solutions in device memory.
// The build compiles device_population.cu once for each.
#pragma once

#include <memory>
#include <string>

#include "kernels/engine/population.h"

namespace salvo::kernels {

struct Device {
  std::string name;
  int capability = 0;  ///< 80 for sm_80.
  int multiprocessors = 0;
  size_t memory_bytes = 0;
  std::string unusable;  ///< Why; empty if it works.
};

/// Of the fused path's states, and of the overlays of trials. What does not fit is global.
enum class Memory : uint8_t { automatic, shared, global };

/// Whether the trials of a solution go to the whole grid, or stay in its leader's block.
enum class Spread : uint8_t { automatic, grid, block };

/// How kernels are launched. None of it changes a search's path.
struct DeviceTuning {
  int task_block = 128;                 ///< Threads in a block of trials or proposals.
  int leader_block = most_leader_size;  ///< The most threads that select and apply for a solution.
  Memory memory = Memory::automatic;
  /// If not, sweeps outside rounds stay in one block, as they do when solutions fill the GPU.
  bool shares_sweeps = true;
  Spread rounds = Spread::automatic;

  bool operator==(const DeviceTuning&) const = default;
};

/// So many blocks of the fused path fill a multiprocessor.
inline constexpr int fused_blocks_per_multiprocessor = 4;

struct DeviceBackend {
  /// Throws BackendError where there is no driver.
  int (*count_devices)();
  /// Takes memory on that GPU, so a search asks only about its own.
  Device (*describe)(int device);
  std::unique_ptr<Population> (*make_population)(Workload workload, int width, int device,
                                                 const DeviceTuning&);
  /// How many trials the GPU makes at once, by the occupancy of their kernel.
  int (*resident_trials)(const PhaseKernels& kernels, int device, const DeviceTuning&);
};

template <Target>
DeviceBackend device_backend();

}  // namespace salvo::kernels
