// The CUDA backend's traffic, and whether emulation notices the faults that it is there to find.
#include <unistd.h>

#include "kernels/backends/emulated/emulator.h"
#include "kernels/backends/emulated/runtime.h"
#include "tests/support/support.h"

namespace salvo::kernels {
namespace {

class Emulated : public ::testing::Test {
 protected:
  void SetUp() override { emulator() = {}; }
  void TearDown() override { emulator() = {}; }

  static Backend backend() { return choose_backend({.backend = "emulated"}); }

  static Comparison compare(int elements, int width, size_t problem = 0) {
    const std::vector backends{usable_backends()[0], backend()};
    return compare_with_reference(*problems()[problem].test_cases(elements, 1)[0].reference,
                                  backends, {.width = width, .steps = 4});
  }
};

TEST_F(Emulated, LaunchesAndTransfersDoNotGrowWithTheSteps) {
  const auto cases = problems()[0].test_cases(30, 1);
  const SearchSpace& space = cases[0].reference->space();
  const auto population = backend().populate(space, 3);
  population->write_solutions(std::vector(3, space.start()));
  population->run({.task = Task::load});
  for (const int steps : {1, 10, 100}) {
    emulator() = {};
    const auto summaries = population->run({.steps = steps, .descent_chance = certain});
    EXPECT_GT(summaries[0].moves_evaluated, 0U);
    EXPECT_EQ(emulator().launches, 1);
    EXPECT_EQ(emulator().transferred_bytes, 3 * sizeof(Summary));
  }
}

TEST_F(Emulated, RoundsAreQueuedWithoutWaitingForTheHost) {
  const auto cases = problems()[0].test_cases(30, 1);
  const SearchSpace& space = cases[0].reference->space();
  const auto population = backend().populate(space, 1);
  population->write_solutions(std::vector<PackedSolution>{space.start()});
  population->run({.task = Task::load});
  for (const int steps : {1, 10, 40}) {
    emulator() = {};
    population->run({.steps = steps, .trials = 4});
    EXPECT_EQ(emulator().launches, 1 + 2 * steps);
    EXPECT_EQ(emulator().synchronisations, 1);
    EXPECT_EQ(emulator().transferred_bytes, sizeof(Summary));
  }
}

TEST_F(Emulated, TheOrderOfThreadsChangesNothing) {
  for (const uint64_t seed : {11U, 12U, 13U}) {
    emulator().order_seed = seed;
    EXPECT_EQ(compare(40, 1).faults, std::vector<std::string>());
  }
}

TEST_F(Emulated, StatesLiveInSharedMemoryOnlyWhereTheyFit) {
  // With machines, the last launch of a comparison is one of the search.
  EXPECT_TRUE(compare(20, 1, 1).faults.empty());
  const size_t with_state = emulator().last_shared_bytes;
  EXPECT_TRUE(compare(20, 24, 1).faults.empty());
  EXPECT_LT(4 * emulator().last_shared_bytes, with_state);
}

TEST_F(Emulated, AnOverrunOfSharedMemoryIsCaught) {
  emulator().withheld_shared_bytes = 1;
  try {
    compare(20, 1);
    FAIL() << "the overrun went unnoticed";
  } catch (const BackendError& error) {
    EXPECT_TRUE(test::contains(error.what(), "wrote past its shared memory"));
  }
}

// A racing kernel may also crash or hang, so it runs in a process of its own.
TEST_F(Emulated, BarriersRemovedFromTheSearchKernelAreCaught) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto exit_with_verdict = [](int period) {
    alarm(period == 0 ? 0 : 20);
    emulator().dropped_barrier_period = period;
    try {
      _exit(compare(20, 1).faults.empty() ? 0 : 1);
    } catch (const std::exception&) {
      _exit(1);
    }
  };
  EXPECT_EXIT(exit_with_verdict(0), ::testing::ExitedWithCode(0), "");
  EXPECT_DEATH(exit_with_verdict(101), "");
}

// With this fault the trials of two blocks write to one overlay. Blocks that ran in turn would hide
// it.
TEST_F(Emulated, ARaceBetweenTheBlocksOfARoundIsCaught) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto exit_with_verdict = [](int interleaved_blocks) {
    alarm(interleaved_blocks == 1 ? 0 : 20);
    // The overlays of buses are small enough to lie in the emulator's shared memory.
    const std::string text = test::small_instance("carpaneto-b");
    Options options = test::iterations(8);
    options.algorithm = "sa";
    options.width = 1;
    options.trials = 16;
    options.parameters = {{"bound_steps", 0}};
    const Json expected = test::solved(text, options)["run"]["trajectory"];
    emulator().blocks_share_memory = true;
    emulator().interleaved_blocks = interleaved_blocks;
    options.backend = "emulated";
    try {
      _exit(test::solved(text, options)["run"]["trajectory"] == expected ? 0 : 1);
    } catch (const std::exception&) {
      _exit(1);
    }
  };
  EXPECT_EXIT(exit_with_verdict(1), ::testing::ExitedWithCode(0), "");
  EXPECT_DEATH(exit_with_verdict(Emulator().interleaved_blocks), "");
}

TEST_F(Emulated, AnUpdateThatBlocksMakeWithoutAtomicsIsLost) {
  for (const int interleaved_blocks : {1, Emulator().interleaved_blocks}) {
    emulator().interleaved_blocks = interleaved_blocks;
    int blocks = 0;
    const auto count_block = [&] {
      const int seen = blocks;
      __syncthreads();
      if (threadIdx.x == 0) blocks = seen + 1;
    };
    ASSERT_EQ(launch_grid(nullptr, {8}, {32}, 0, count_block), cudaSuccess);
    EXPECT_EQ(blocks == 8, interleaved_blocks == 1);
  }
}

struct Halving {
  bool with_barrier;
  int* wrong;
};

void halving_kernel(Halving halving) {
  auto* const cells = reinterpret_cast<unsigned*>(dynamic_shared_memory());
  cells[threadIdx.x] = threadIdx.x;
  if (halving.with_barrier) __syncthreads();
  // In ascending order every thread would find its cell written, barrier or not.
  *halving.wrong += cells[threadIdx.x / 2] == threadIdx.x / 2 ? 0 : 1;
}

TEST_F(Emulated, OneRemovedBarrierIsCaughtInEveryShuffledRun) {
  for (int run = 0; run < 20; ++run) {
    for (const bool with_barrier : {true, false}) {
      int wrong = 0;
      Halving halving{with_barrier, &wrong};
      void* arguments[] = {&halving};
      ASSERT_EQ(cudaLaunchKernel(halving_kernel, {1}, {64}, arguments, 256), cudaSuccess);
      EXPECT_EQ(wrong == 0, with_barrier);
    }
  }
}

TEST_F(Emulated, DeviceLimitsAreEnforced) {
  const auto nothing = [] {};
  EXPECT_EQ(launch_grid(nullptr, {1}, {1025}, 0, nothing), cudaErrorInvalidValue);
  EXPECT_EQ(launch_grid(nullptr, {1}, {32}, 49 << 10, nothing), cudaErrorInvalidValue);
}

TEST_F(Emulated, DeviceMemoryCannotBeReadThroughAHostPointer) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  void* memory = nullptr;
  ASSERT_EQ(cudaMalloc(&memory, 64), cudaSuccess);
  EXPECT_DEATH(_exit(*static_cast<volatile char*>(memory) * 0), "");
  EXPECT_EQ(cudaFree(memory), cudaSuccess);
}

}  // namespace
}  // namespace salvo::kernels
