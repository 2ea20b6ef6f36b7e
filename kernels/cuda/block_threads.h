// The threads of a team on the GPU: a block, which divides into warps. See kernels/core/team.h.
#pragma once

#include "kernels/core/aligned_bytes.h"
#include "kernels/core/team.h"
#include "kernels/cuda/runtime.h"

namespace salvo::kernels::inline SALVO_TARGET {

inline constexpr int warp_size = 32;
/// A step near a good solution has work for few warps, and small blocks let more solutions run.
inline constexpr int block_size = 64;
inline constexpr int warps_per_block = block_size / warp_size;

struct Atomics {
  using Word = unsigned long long;

  static SALVO_INLINE void atomic_min(uint64_t* at, uint64_t value) {
    atomicMin(reinterpret_cast<Word*>(at), Word{value});
  }
  static SALVO_INLINE void atomic_add(uint64_t* at, uint64_t value) {
    atomicAdd(reinterpret_cast<Word*>(at), Word{value});
  }
};

/// Every call is made by all 32 threads.
struct Warp : Atomics {
  using Group = Warp;
  static constexpr int group_size = warp_size;
  static constexpr unsigned everyone = ~0U;

  static SALVO_INLINE int rank() { return static_cast<int>(threadIdx.x % warp_size); }
  static SALVO_INLINE int size() { return warp_size; }
  static SALVO_INLINE int group_rank() { return 0; }
  static SALVO_INLINE int groups() { return 1; }
  static SALVO_INLINE void sync() { __syncwarp(); }
  static SALVO_INLINE bool any_thread(bool vote) { return __ballot_sync(everyone, vote) != 0; }

  template <class Int>
  static SALVO_INLINE Choice<Int> least(Choice<Int> choice) {
    for (int partner = warp_size / 2; partner > 0; partner /= 2) {
      const Int delta = __shfl_xor_sync(everyone, choice.delta, partner);
      const Int index = __shfl_xor_sync(everyone, choice.index, partner);
      choice.offer(true, delta, index);
    }
    return choice;
  }

  template <class Int>
  static SALVO_INLINE Int first_voter(bool vote, Int value) {
    const int voter = __ffs(static_cast<int>(__ballot_sync(everyone, vote))) - 1;
    return __shfl_sync(everyone, value, voter);
  }
};

/// Owns the first scratch_bytes of the block's shared memory.
struct Block : Atomics {
  using Group = Warp;
  static constexpr int group_size = warp_size;
  static constexpr size_t scratch_bytes =
      lines_for(warps_per_block * sizeof(Choice<int64_t>)) * sizeof(CacheLine);

  static SALVO_INLINE int rank() { return static_cast<int>(threadIdx.x); }
  static SALVO_INLINE int size() { return block_size; }
  static SALVO_INLINE int group_rank() { return rank() / warp_size; }
  static SALVO_INLINE int groups() { return warps_per_block; }
  static SALVO_INLINE void sync() { __syncthreads(); }
  static SALVO_INLINE bool any_thread(bool vote) { return __syncthreads_or(vote) != 0; }

  template <class Int>
  static SALVO_INLINE Choice<Int> least(Choice<Int> choice) {
    auto* const of_warp = reinterpret_cast<Choice<Int>*>(dynamic_shared_memory());
    choice = Warp::least(choice);
    sync();
    if (Warp::rank() == 0) of_warp[group_rank()] = choice;
    sync();
    for (int warp = 0; warp < warps_per_block; ++warp) {
      choice.offer(true, of_warp[warp].delta, of_warp[warp].index);
    }
    return choice;
  }
};

/// For a whole block, in coalesced 16-byte words.
SALVO_INLINE void copy_state(std::byte* to, const std::byte* from, size_t bytes) {
  struct __attribute__((aligned(16), may_alias)) Word {
    uint64_t halves[2];
  };
  Block::sync();
  for (size_t i = threadIdx.x; i < bytes / sizeof(Word); i += block_size) {
    reinterpret_cast<Word*>(to)[i] = reinterpret_cast<const Word*>(from)[i];
  }
  Block::sync();
}

}  // namespace salvo::kernels::inline SALVO_TARGET
