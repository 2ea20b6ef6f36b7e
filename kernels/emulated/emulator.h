// The settings and counters of the emulated GPU, for tests. One host thread at a time may use it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace salvo::kernels::inline emulated {

struct Emulator {
  uint64_t order_seed = 1;  ///< Of the order in which blocks and threads run.

  // Faults, to show that the tests would notice them.
  int dropped_barrier_period = 0;  ///< Every so many block barriers, one does not wait.
  size_t withheld_shared_bytes = 0;

  int64_t launches = 0;
  size_t transferred_bytes = 0;
  size_t last_shared_bytes = 0;
};

Emulator& emulator();

}  // namespace salvo::kernels::inline emulated
