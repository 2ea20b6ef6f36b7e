// Queues the phases of a burst on a stream, many cycles at a time.
//
// A cycle is a kernel for each kind of task that the burst may have, and then the leader. A kernel
// returns at once for a solution that does not want it. So the host never has to know where a
// search stands, and looks only after its last cycle. Where rounds stay in their leaders' blocks,
// the whole burst is one launch.
#pragma once

#include <optional>

#include "kernels/backends/cuda/block_threads.h"
#include "kernels/backends/cuda/device_population.h"
#include "kernels/backends/cuda/stream.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// From sm_90 on, a kernel's code lists the system's reserve as its own, so that is left free.
inline size_t most_shared_bytes(const cudaDeviceProp& device) {
  return device.sharedMemPerBlockOptin - device.reservedSharedMemPerBlock;
}

/// The most that any population may ask for, because the setting belongs to the kernel.
inline void allow_all_shared_memory(const DeviceFunction& kernel, const cudaDeviceProp& device) {
  const auto bytes = static_cast<int>(most_shared_bytes(device));
  check(static_cast<cudaError_t>(kernel.allow_shared_memory(bytes)), "reserve shared memory");
}

/// Where the overlays of the trials lie, and how many trials the GPU then makes at once.
struct TrialLayout {
  size_t shared_bytes = 0;  ///< What a block needs; 0 with the overlays in global memory.
  int resident_warps = 0;
};

/// Unless the tuning decides, shared memory is used where it costs at most a quarter of the warps.
inline TrialLayout lay_out_trials(const PhaseKernels& kernels, const cudaDeviceProp& device,
                                  const DeviceTuning& tuning) {
  allow_all_shared_memory(kernels.trials, device);
  const int warps = tuning.task_block / warp_size;
  const auto with = [&](size_t shared_bytes) {
    int blocks = 0;
    check(static_cast<cudaError_t>(
              kernels.trials.count_resident_blocks(&blocks, tuning.task_block, shared_bytes)),
          "work out the occupancy");
    return TrialLayout{shared_bytes, blocks * warps * device.multiProcessorCount};
  };
  const TrialLayout global = with(0);
  const size_t bytes = kernels.overlay_bytes * static_cast<size_t>(warps);
  if (tuning.memory == Memory::global || bytes > most_shared_bytes(device)) return global;
  const TrialLayout shared = with(bytes);
  const bool pays = 4 * shared.resident_warps >= 3 * global.resident_warps;
  return tuning.memory == Memory::shared || pays ? shared : global;
}

/// The more leaders share a multiprocessor, the smaller each is.
inline int leader_threads(int width, const cudaDeviceProp& device, const DeviceTuning& tuning) {
  const int sharing = (width - 1) / device.multiProcessorCount + 1;
  return std::min(most_leader_size / (sharing > 2 ? 4 : sharing), tuning.leader_block);
}

/// Over the grid, every phase waits for the slowest task of all solutions. A block waits only for
/// its own, but is confined to one multiprocessor.
inline bool keeps_rounds_in_blocks(int width, int trials, const cudaDeviceProp& device,
                                   const DeviceTuning& tuning) {
  if (trials == 1) return false;
  if (tuning.rounds != Spread::automatic) return tuning.rounds == Spread::block;
  return 3 * width >= 2 * device.multiProcessorCount;
}

class PhaseQueue {
 public:
  /// The queue serves bursts with so many trials in a step.
  PhaseQueue(const Workload& workload, int width, int trials, const cudaDeviceProp& device,
             const DeviceTuning& tuning, Stream& stream)
      : kernels_(workload.kernel.phases),
        tuning_(tuning),
        layout_(lay_out_trials(kernels_, device, tuning)),
        stream_(stream),
        elements_(workload.elements),
        width_(width),
        trials_(trials),
        leader_threads_(leader_threads(width, device, tuning)),
        stays_in_block_(keeps_rounds_in_blocks(width, trials, device, tuning)),
        scratch_bytes_(workload.scratch_bytes(trials)),
        scratch_(scratch_bytes_ * static_cast<size_t>(width)) {
    if (stays_in_block_ || (trials > 1 && layout_.shared_bytes == 0)) {
      const int warps = stays_in_block_ ? leader_threads_ / warp_size : warps_for(trials);
      overlays_.emplace(kernels_.overlay_bytes * static_cast<size_t>(width) *
                        static_cast<size_t>(warps));
    }
    clear();
  }

  [[nodiscard]] int trials() const { return trials_; }
  void clear() { stream_.clear(scratch_.data(), scratch_bytes_ * static_cast<size_t>(width_)); }

  /// Queues cycles for so many steps. They may need more, as a descent has no fixed length.
  void queue(Launch launch, int64_t steps) {
    constexpr int sweeps_at_a_time = 8;
    const Burst& burst = launch.burst;
    launch.scratch = scratch_.data();
    launch.scratch_bytes = scratch_bytes_;
    launch.overlays = overlays_ ? overlays_->data() : nullptr;
    launch.stays_in_block = stays_in_block_;
    if (stays_in_block_) return lead(launch);
    // Most rounds are followed by no descent, so the first call queues no spare cycles for one.
    const bool may_be_descending = launch.resumes || !has_rounds(burst);
    if (!launch.resumes) lead(launch);
    launch.resumes = true;

    const bool descends = burst.task != Task::iterate || burst.descent_chance > 0;
    const bool moves = std::any_of(burst.move_chances, burst.move_chances + max_neighbourhoods,
                                   [](int32_t chance) { return chance > 0; });
    const int proposals = descends ? elements_ : std::max(burst.trials, burst.moved_elements);
    const int64_t sweeps =
        descends && may_be_descending ? std::min(burst.descent.max_sweeps, sweeps_at_a_time) : 1;
    const bool is_cycle_a_step = has_rounds(burst) || burst.task == Task::sweep;
    for (int64_t cycle = std::max(is_cycle_a_step ? steps : 1, sweeps); cycle > 0; --cycle) {
      if (has_rounds(burst)) {
        if (kernels_.cache) share(kernels_.cache, launch, elements_, 0);
        share(kernels_.trials, launch, trials_, layout_.shared_bytes);
      }
      if (descends || moves) share(kernels_.proposals, launch, std::min(proposals, elements_), 0);
      lead(launch);
    }
  }

 private:
  /// Beyond a few times what is resident, a warp takes several tasks in turn.
  [[nodiscard]] int warps_for(int tasks) const {
    const int most = std::max(4 * layout_.resident_warps, 1024);
    return std::clamp(most / width_, 1, std::max(tasks, 1));
  }

  void lead(const Launch& launch) {
    stream_.launch(kernels_.leader, launch, static_cast<size_t>(width_), leader_threads_,
                   Block::scratch_bytes);
  }

  void share(const DeviceFunction& kernel, Launch launch, int tasks, size_t shared_bytes) {
    launch.warps_per_solution = warps_for(tasks);
    const int per_block = tuning_.task_block / warp_size;
    const int blocks = (launch.warps_per_solution * width_ + per_block - 1) / per_block;
    stream_.launch(kernel, launch, static_cast<size_t>(blocks), tuning_.task_block, shared_bytes);
  }

  PhaseKernels kernels_;
  DeviceTuning tuning_;
  TrialLayout layout_;
  Stream& stream_;
  int elements_;
  int width_;
  int trials_;
  int leader_threads_;
  bool stays_in_block_;
  size_t scratch_bytes_;
  DeviceBytes scratch_;
  std::optional<DeviceBytes> overlays_;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
