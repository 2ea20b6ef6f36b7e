// What a CUDA kernel sees, for the host compiler. Each thread is a fibre that yields at barriers.
#pragma once

#include <cstddef>
#include <cstdint>

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the names are CUDA's.
#define __global__
#define __grid_constant__
#define __launch_bounds__(...)
#ifndef __host__
#define __host__
#define __device__
#endif

namespace salvo::kernels::inline emulated {

struct dim3 {
  unsigned x = 1;
};

extern dim3 threadIdx;
extern dim3 blockIdx;
extern dim3 blockDim;

std::byte* dynamic_shared_memory();

int __syncthreads_or(bool vote);
inline void __syncthreads() { __syncthreads_or(false); }

/// Waits for the warp, and returns the values that its 32 threads brought.
const int64_t* gather_in_warp(unsigned mask, int64_t value);

inline void __syncwarp() { gather_in_warp(~0U, 0); }

inline unsigned __ballot_sync(unsigned mask, bool vote) {
  const int64_t* const votes = gather_in_warp(mask, vote ? 1 : 0);
  unsigned ballot = 0;
  for (unsigned lane = 0; lane < 32; ++lane) ballot |= static_cast<unsigned>(votes[lane]) << lane;
  return ballot;
}

template <class Int>
Int __shfl_sync(unsigned mask, Int value, int lane) {
  return static_cast<Int>(gather_in_warp(mask, value)[lane & 31]);
}

template <class Int>
Int __shfl_xor_sync(unsigned mask, Int value, int partner) {
  return __shfl_sync(mask, value, static_cast<int>(threadIdx.x) ^ partner);
}

inline int __ffs(int bits) { return __builtin_ffs(bits); }

/// Fibres are never interrupted, so a plain update is atomic. Callers cast to this type.
using AtomicWord [[gnu::may_alias]] = unsigned long long;
inline void atomicMin(AtomicWord* at, AtomicWord value) { *at = value < *at ? value : *at; }
inline AtomicWord atomicAdd(AtomicWord* at, AtomicWord value) { return (*at += value) - value; }
inline int atomicAdd(int* at, int value) { return (*at += value) - value; }

}  // namespace salvo::kernels::inline emulated
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
