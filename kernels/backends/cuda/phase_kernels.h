// The phases of kernels/engine/phases.h as CUDA kernels.
#pragma once

#include "kernels/backends/cuda/block_threads.h"
#include "kernels/engine/phases.h"

namespace salvo::kernels::inline SALVO_TARGET {

template <void (*Function)(Launch)>
DeviceFunction device_function() {
  return {[](Launch launch, unsigned blocks, unsigned threads, size_t shared_bytes,
             void* stream) -> int {
            void* arguments[] = {&launch};
            return cudaLaunchKernel(Function, dim3{blocks}, dim3{threads}, arguments, shared_bytes,
                                    static_cast<cudaStream_t>(stream));
          },
          [](int bytes) -> int {
            return cudaFuncSetAttribute(Function, cudaFuncAttributeMaxDynamicSharedMemorySize,
                                        bytes);
          },
          [](int* blocks, int threads, size_t shared_bytes) -> int {
            return cudaOccupancyMaxActiveBlocksPerMultiprocessor(blocks, Function, threads,
                                                                 shared_bytes);
          }};
}

/// No block is this large. As a launch bound it keeps a kernel within 168 registers a thread, so
/// that twelve warps fit a multiprocessor.
inline constexpr int register_bound = 384;

SALVO_INLINE int tasks_of(Phase phase, const SharedWork& work) {
  return phase == Phase::cache ? work.cache_tasks : work.phase == phase ? work.tasks : 0;
}

/// For one warp: adds the moves that its tasks have evaluated to the solution's counts.
template <Phase P>
SALVO_INLINE void count_moves(uint64_t evaluated, const SharedWork& work, Summary& summary) {
  // Every lane counts proposals, and only the first counts for a trial.
  if constexpr (P == Phase::proposals) evaluated = Warp::prefix(evaluated, warp_size, Add()).all;
  if (Warp::rank() != 0 || evaluated == 0) return;
  Warp::atomic_add(&summary.moves_evaluated, evaluated);
  if constexpr (P == Phase::proposals) {
    Warp::atomic_add(&summary.moves[work.neighbourhood].evaluated, evaluated);
  }
}

/// The leader's own warps do the tasks of a phase, if it has any.
template <Phase P, class Walker>
SALVO_STAGE void share_in_block(const Launch& launch, int solution) {
  const Relay<Walker>& relay = Relay<Walker>::of(launch, solution);
  auto* const overlay = reinterpret_cast<typename Walker::Overlay*>(launch.overlays) +
                        (solution * Block::groups() + Block::group_rank());
  uint64_t evaluated = 0;
  Block::deal(tasks_of(P, relay.cursor.work),
              [&](int task) { do_task<P>(relay, launch.burst, task, overlay, evaluated); });
  count_moves<P>(evaluated, relay.cursor.work, launch.summaries[solution]);
}

/// One block for each solution. Its bound leaves a thread 128 registers.
template <class Walker>
__global__ void __launch_bounds__(most_leader_size, 1)
    leader_kernel(const __grid_constant__ Launch launch) {
  const auto solution = static_cast<int>(blockIdx.x);
  SALVO_ROLLED
  for (bool resumes = launch.resumes;; resumes = true) {
    const SharedWork work = lead<Walker>(launch, solution, resumes);
    if (work.phase == Phase::none || !launch.stays_in_block) return;
    if (work.phase == Phase::proposals) {
      share_in_block<Phase::proposals, Walker>(launch, solution);
      continue;
    }
    if constexpr (Walker::has_cache) share_in_block<Phase::cache, Walker>(launch, solution);
    share_in_block<Phase::trials, Walker>(launch, solution);
  }
}

/// Sixteen warps then fit a multiprocessor, which means 128 registers a thread. Proposals and
/// 64-bit costs would spill.
template <Phase P, class Walker>
inline constexpr int task_bound =
    P != Phase::proposals && sizeof(typename Walker::Team::Int) == sizeof(int32_t) ? 512
                                                                                   : register_bound;

/// A warp takes one task at a time. Warps share nothing, so a block has no barrier.
template <Phase P, class Walker>
__global__ void __launch_bounds__((task_bound<P, Walker>), 1)
    task_kernel(const __grid_constant__ Launch launch) {
  using Overlay = typename Walker::Overlay;
  const int warp = static_cast<int>(blockIdx.x) * Block::groups() + Block::group_rank();
  const int solution = warp / launch.warps_per_solution;
  if (solution >= launch.width) return;
  const Relay<Walker>& relay = Relay<Walker>::of(launch, solution);
  const SharedWork& work = relay.cursor.work;
  const int tasks = tasks_of(P, work);
  const int first = warp - solution * launch.warps_per_solution;
  if (first >= tasks) return;

  Overlay* const overlay =
      launch.overlays == nullptr
          ? reinterpret_cast<Overlay*>(dynamic_shared_memory()) + Block::group_rank()
          : reinterpret_cast<Overlay*>(launch.overlays) + warp;
  uint64_t evaluated = 0;
  SALVO_ROLLED
  for (int task = first; task < tasks; task += launch.warps_per_solution) {
    do_task<P>(relay, launch.burst, task, overlay, evaluated);
  }
  count_moves<P>(evaluated, work, launch.summaries[solution]);
}

template <class Walker>
PhaseKernels phase_kernels() {
  PhaseKernels kernels;
  if constexpr (HasRounds<Walker>) {
    kernels.leader = device_function<leader_kernel<Walker>>();
    if constexpr (Walker::has_cache)
      kernels.cache = device_function<task_kernel<Phase::cache, Walker>>();
    kernels.trials = device_function<task_kernel<Phase::trials, Walker>>();
    kernels.proposals = device_function<task_kernel<Phase::proposals, Walker>>();
    kernels.overlay_bytes = sizeof(typename Walker::Overlay);
  }
  return kernels;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
