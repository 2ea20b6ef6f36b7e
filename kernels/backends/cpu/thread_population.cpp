#include "kernels/backends/cpu/thread_population.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "kernels/backends/cpu/fork_join.h"
#include "kernels/backends/cpu/thread_phases.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace salvo::kernels {
namespace {

class ThreadPopulation final : public Population {
 public:
  ThreadPopulation(Workload workload, int width, int threads)
      : workload_(std::move(workload)),
        states_(workload_.state_bytes * static_cast<size_t>(width)),
        summaries_(static_cast<size_t>(width)),
        threads_(threads) {
    launch_.tables = workload_.tables.data();
    launch_.states = states_.data();
    launch_.summaries = summaries_.data();
    launch_.state_bytes = workload_.state_bytes;
    launch_.table_stride = workload_.table_stride;
    launch_.width = width;
  }

  void write_solutions(std::span<const PackedSolution> solutions) override {
    std::memset(states_.data(), 0, states_.size());
    std::fill_n(scratch_.data(), scratch_.size(), std::byte{0});
    for (int solution = 0; const PackedSolution& packed : solutions) {
      std::ranges::copy(packed, reinterpret_cast<int32_t*>(state(solution++) + packed_offset));
    }
  }

  std::span<const Summary> run(const Burst& burst) override {
    launch_.burst = burst;
    const PhaseKernels& phases = workload_.kernel.phases;
    const bool shares_sweeps = has_wide_sweeps(burst) && launch_.width % threads_ != 0;
    if (has_rounds(burst) || (phases && shares_sweeps)) {
      reserve_scratch(burst.trials);
      run_phases(phases, launch_, threads_);
    } else {
      in_parallel(launch_.width, threads_,
                  [&](int solution) { workload_.kernel.on_cpu(launch_, solution); });
    }
#ifdef __SANITIZE_ADDRESS__
    // The red zones of kernels/engine/arena.h hold only while kernels run.
    for (AlignedBytes* memory : {&workload_.tables, &states_, &scratch_}) {
      ASAN_UNPOISON_MEMORY_REGION(memory->data(), memory->size());
    }
#endif
    return summaries_;
  }

  void adopt(std::span<const Adoption> adoptions) override {
    for (const auto [from, to] : adoptions) {
      std::memcpy(state(to), state(from), workload_.state_bytes);
    }
  }

  PackedSolution read_packed(int solution) override {
    const auto* const packed = reinterpret_cast<const int32_t*>(state(solution) + packed_offset);
    return {packed, packed + workload_.packed_length};
  }

  void read_solutions(std::span<int32_t> solutions) override {
    const size_t length = workload_.packed_length;
    for (size_t solution = 0; solution < summaries_.size(); ++solution) {
      const std::byte* const packed = state(static_cast<int>(solution)) + packed_offset;
      std::copy_n(reinterpret_cast<const int32_t*>(packed), length,
                  solutions.data() + solution * length);
    }
  }

  void write_tables(size_t offset, std::span<const std::byte> bytes) override {
    std::ranges::copy(bytes, workload_.tables.data() + offset);
  }

  [[nodiscard]] size_t state_bytes() const override { return workload_.state_bytes; }

  void read_states(std::span<std::byte> states) override {
    std::memcpy(states.data(), states_.data(), states.size());
  }

  void write_states(std::span<const std::byte> states,
                    std::span<const Summary> summaries) override {
    const size_t stride = states.size() / summaries_.size();
    for (size_t solution = 0; solution < summaries_.size(); ++solution) {
      std::memcpy(state(static_cast<int>(solution)), states.data() + solution * stride,
                  std::min(stride, workload_.state_bytes));
    }
    std::ranges::copy(summaries, summaries_.begin());
  }

 private:
  void reserve_scratch(int trials) {
    if (std::exchange(scratch_trials_, trials) == trials) return;
    launch_.scratch_bytes = workload_.scratch_bytes(trials);
    scratch_ = AlignedBytes(launch_.scratch_bytes * summaries_.size());
    launch_.scratch = scratch_.data();
  }

  std::byte* state(int solution) {
    return states_.data() + static_cast<size_t>(solution) * workload_.state_bytes;
  }

  Workload workload_;
  AlignedBytes states_;
  std::vector<Summary> summaries_;
  int threads_;
  AlignedBytes scratch_;
  int scratch_trials_ = 0;  ///< What the scratch is laid out for.
  Launch launch_;
};

}  // namespace

std::unique_ptr<Population> make_thread_population(Workload workload, int width, int threads) {
  return std::make_unique<ThreadPopulation>(std::move(workload), width, threads);
}

bool processor_runs(Target target) {
#ifdef SALVO_WITH_VECTORS
  // Highway's own test is in a library that needs a newer libgcc than many systems have.
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("aes");
  if (target == Target::avx2) return has_avx2;
  if (target == Target::avx512) {
    return has_avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512cd");
  }
#endif
  return target == Target::scalar;
}

}  // namespace salvo::kernels
