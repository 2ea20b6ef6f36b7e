// A process has one emulated device, so the searches on it take turns.
#pragma once

#include <mutex>

#include "salvo/solve.h"

namespace salvo {

/// The lock is empty for any other backend.
inline std::unique_lock<std::mutex> emulator_turn(const Options& options) {
  static std::mutex emulator;
  return options.backend == "emulated" ? std::unique_lock(emulator)
                                       : std::unique_lock<std::mutex>();
}

}  // namespace salvo
