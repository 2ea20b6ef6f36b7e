#include "kernels/emulated/block.h"

#include <algorithm>
#include <array>
#include <boost/context/fiber.hpp>
#include <memory>

#include "kernels/core/aligned_bytes.h"
#include "kernels/emulated/emulator.h"

namespace salvo::kernels::inline emulated {

dim3 threadIdx;
dim3 blockIdx;

namespace {

using boost::context::fiber;
constexpr unsigned lanes = 32;
constexpr size_t stack_bytes = size_t{128} << 10U;

/// Values alternate between two buffers: a fast thread may reach the next barrier before a slow one
/// has read the last.
struct Barrier {
  std::vector<unsigned> waiting;
  std::array<std::vector<int64_t>, 2> values;
  std::array<bool, 2> any_value{};
  unsigned generation = 0;

  explicit Barrier(unsigned size) { values.fill(std::vector<int64_t>(size)); }
};

struct Thread {
  fiber itself;
  fiber scheduler;
  int block_barriers = 0;
};

struct RunningBlock {
  std::vector<unsigned> runnable;
  Barrier whole;
  std::vector<Barrier> warps;
  std::vector<Thread> threads;
  bool partial_mask = false;

  /// Returns which of the two buffers holds the values.
  unsigned meet(Barrier& barrier, unsigned position, int64_t value) {
    const unsigned buffer = barrier.generation % 2;
    std::vector<int64_t>& values = barrier.values[buffer];
    values[position] = value;
    barrier.any_value[buffer] =
        value != 0 || (!barrier.waiting.empty() && barrier.any_value[buffer]);
    barrier.waiting.push_back(threadIdx.x);
    if (barrier.waiting.size() == values.size()) {
      runnable.insert(runnable.end(), barrier.waiting.begin(), barrier.waiting.end());
      barrier.waiting.clear();
      ++barrier.generation;
    }
    Thread& thread = threads[threadIdx.x];
    thread.scheduler = std::move(thread.scheduler).resume();
    return buffer;
  }
};

RunningBlock* running = nullptr;

/// Longer than any block may have: the rest shows overruns.
AlignedBytes& shared_memory() {
  static AlignedBytes memory(cudaDeviceProp().sharedMemPerBlockOptin + 4096);
  return memory;
}

}  // namespace

std::byte* dynamic_shared_memory() { return shared_memory().data(); }

int __syncthreads_or(bool vote) {  // NOLINT(bugprone-reserved-identifier)
  const int period = emulator().dropped_barrier_period;
  if (period > 0 && ++running->threads[threadIdx.x].block_barriers % period == 0) {
    return vote ? 1 : 0;
  }
  Barrier& barrier = running->whole;
  return barrier.any_value[running->meet(barrier, threadIdx.x, vote ? 1 : 0)] ? 1 : 0;
}

const int64_t* gather_in_warp(unsigned mask, int64_t value) {
  running->partial_mask = running->partial_mask || mask != ~0U;
  Barrier& barrier = running->warps[threadIdx.x / lanes];
  return barrier.values[running->meet(barrier, threadIdx.x % lanes, value)].data();
}

cudaError_t run_block(unsigned threads, size_t shared_bytes, const std::function<void()>& thread,
                      Random& random) {
  std::byte* const shared = shared_memory().data();
  std::fill_n(shared, shared_memory().size(), poison);
  RunningBlock block{{},
                     Barrier(threads),
                     std::vector((threads + lanes - 1) / lanes, Barrier(lanes)),
                     std::vector<Thread>(threads)};
  running = &block;
  unsigned finished = 0;
  for (unsigned index = 0; index < threads; ++index) {
    Thread& self = block.threads[index];
    self.itself = fiber(std::allocator_arg, boost::context::fixedsize_stack(stack_bytes),
                        [&](fiber&& scheduler) {
                          self.scheduler = std::move(scheduler);
                          thread();
                          ++finished;
                          return std::move(self.scheduler);
                        });
    block.runnable.push_back(index);
  }
  while (!block.runnable.empty()) {
    threadIdx.x = take_any(block.runnable, random);
    Thread& next = block.threads[threadIdx.x];
    next.itself = std::move(next.itself).resume();
  }
  running = nullptr;

  if (std::any_of(shared + shared_bytes, shared + shared_memory().size(),
                  [](std::byte byte) { return byte != poison; })) {
    return cudaErrorIllegalAddress;
  }
  if (block.partial_mask) return cudaErrorInvalidValue;
  return finished == threads ? cudaSuccess : cudaErrorLaunchFailure;
}

}  // namespace salvo::kernels::inline emulated
