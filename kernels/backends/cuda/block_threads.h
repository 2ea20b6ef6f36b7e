// The threads of a team on the GPU: a block, which divides into warps. See kernels/engine/team.h.
#pragma once

#include <cstring>

#include "kernels/backends/cuda/runtime.h"
#include "kernels/engine/aligned_bytes.h"
#include "kernels/engine/launch.h"
#include "kernels/engine/team.h"

namespace salvo::kernels::inline SALVO_TARGET {

inline constexpr int warp_size = 32;
/// Of the fused path. A step near a good solution has work for few warps, and small blocks let more
/// solutions run.
inline constexpr int block_size = 64;
inline constexpr int warps_per_block = block_size / warp_size;
inline constexpr int most_warps_per_block = most_leader_size / warp_size;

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

#if __CUDA_ARCH__ >= 800
  /// These cards have an instruction for it.
  static SALVO_INLINE Choice<int> least(Choice<int> choice) {
    const int delta = __reduce_min_sync(everyone, choice.delta);
    return {delta,
            __reduce_min_sync(everyone, choice.delta == delta ? choice.index : largest<int>)};
  }
#endif

  template <class Int>
  static SALVO_INLINE Int first_voter(bool vote, Int value) {
    const int voter = __ffs(static_cast<int>(__ballot_sync(everyone, vote))) - 1;
    return __shfl_sync(everyone, value, voter);
  }

  /// The lowest rank that votes, or size().
  static SALVO_INLINE int first_rank(bool vote) {
    const unsigned votes = __ballot_sync(everyone, vote);
    return votes == 0 ? warp_size : __ffs(static_cast<int>(votes)) - 1;
  }

  /// The value that this lane holds.
  template <class T>
  static SALVO_INLINE T from_lane(T value, int lane) {
    using Part = std::conditional_t<sizeof(T) % sizeof(int64_t) == 0, int64_t, int32_t>;
    Part parts[sizeof(T) / sizeof(Part)];  // NOLINT(bugprone-sizeof-expression): T may be a Part.
    static_assert(sizeof parts == sizeof value);
    memcpy(parts, &value, sizeof value);
    for (Part& part : parts) part = __shfl_sync(everyone, part, lane);
    memcpy(&value, parts, sizeof value);
    return value;
  }

  /// Over the first `count` threads. The others' values are never joined.
  template <class T, class Join>
  static SALVO_INLINE Prefix<T> prefix(T value, int count, const Join& join) {
    sync();
    SALVO_ROLLED
    for (int step = 1; step < count; step *= 2) {
      const T earlier = from_lane(value, rank() - step);
      if (rank() >= step && rank() < count) value = join(earlier, value);
    }
    return {value, from_lane(value, count - 1)};
  }
};

/// Owns the first scratch_bytes of the block's shared memory.
struct Block : Atomics {
  using Group = Warp;
  static constexpr int group_size = warp_size;
  static constexpr size_t scratch_per_warp = 2 * sizeof(CacheLine);
  static constexpr size_t scratch_bytes = most_warps_per_block * scratch_per_warp;

  static SALVO_INLINE int rank() { return static_cast<int>(threadIdx.x); }
  static SALVO_INLINE int size() { return static_cast<int>(blockDim.x); }
  static SALVO_INLINE int group_rank() { return rank() / warp_size; }
  static SALVO_INLINE int groups() { return static_cast<int>(blockDim.x / warp_size); }
  static SALVO_INLINE void sync() { __syncthreads(); }
  static SALVO_INLINE bool any_thread(bool vote) { return __syncthreads_or(vote) != 0; }

  template <class Int>
  static SALVO_INLINE Choice<Int> least(Choice<Int> choice) {
    const Choice<Int>* const of_warp = exchange(Warp::least(choice));
    SALVO_ROLLED
    for (int warp = 0; warp < groups(); ++warp) {
      choice.offer(true, of_warp[warp].delta, of_warp[warp].index);
    }
    return choice;
  }

  static SALVO_INLINE int first_rank(bool vote) {
    return least(Choice<int>{vote ? rank() : size(), 0}).delta;
  }

  /// One warp runs body(i), for each i below `total`. A warp that is free takes the next.
  template <class Body>
  static SALVO_INLINE void deal(int total, const Body& body) {
    auto* const dealt = reinterpret_cast<int*>(dynamic_shared_memory());
    sync();
    if (rank() == 0) *dealt = groups();
    sync();
    SALVO_ROLLED
    for (int i = group_rank(); i < total;) {
      body(i);
      i = Warp::from_lane(Warp::rank() == 0 ? atomicAdd(dealt, 1) : 0, 0);
    }
    sync();
  }

  /// Over the first `count` threads. The others' values are never joined.
  template <class T, class Join>
  static SALVO_INLINE Prefix<T> prefix(T value, int count, const Join& join) {
    const int in_warp = greater(lesser(count - group_rank() * warp_size, warp_size), 1);
    Prefix<T> own = Warp::prefix(value, in_warp, join);
    const T* const of_warp = exchange(own.all);
    own.all = of_warp[0];
    SALVO_ROLLED
    for (int warp = 1; warp * warp_size < count; ++warp) {
      if (warp == group_rank() && rank() < count) own.through_own = join(own.all, own.through_own);
      own.all = join(own.all, of_warp[warp]);
    }
    return own;
  }

 private:
  /// Returns the values of all warps.
  template <class T>
  static SALVO_INLINE const T* exchange(const T& value_of_warp) {
    static_assert(sizeof(T) <= scratch_per_warp);
    auto* const of_warp = reinterpret_cast<T*>(dynamic_shared_memory());
    sync();
    if (Warp::rank() == 0) of_warp[group_rank()] = value_of_warp;
    sync();
    return of_warp;
  }
};

/// A whole block copies a state, in coalesced 16-byte words.
SALVO_INLINE void copy_state(std::byte* to, const std::byte* from, size_t bytes) {
  struct __attribute__((aligned(16), may_alias)) Word {
    uint64_t halves[2];
  };
  Block::sync();
  for (size_t i = threadIdx.x; i < bytes / sizeof(Word); i += blockDim.x) {
    reinterpret_cast<Word*>(to)[i] = reinterpret_cast<const Word*>(from)[i];
  }
  Block::sync();
}

}  // namespace salvo::kernels::inline SALVO_TARGET
