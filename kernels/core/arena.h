// Lays arrays out in one flat block of memory, so that a state moves as a single copy.
#pragma once

#include "kernels/core/portable.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// The widest vector of any target. An array that vectors read has this many spare elements.
inline constexpr int max_lanes = 16;

class Arena {
 public:
  /// With a null `memory` the arena only measures.
  SALVO_INLINE explicit Arena(std::byte* memory) : memory_(memory) {}

  template <class T>
  SALVO_INLINE T* take(int64_t count) {
    T* const array = memory_ == nullptr ? nullptr : reinterpret_cast<T*>(memory_ + used_);
    used_ += (static_cast<size_t>(count) * sizeof(T) + alignment - 1) / alignment * alignment;
    return array;
  }

  [[nodiscard]] SALVO_INLINE size_t used() const { return used_; }

 private:
  static constexpr size_t alignment = 64;

  std::byte* memory_;
  size_t used_ = 0;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
