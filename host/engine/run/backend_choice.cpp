#include "host/engine/run/backend_choice.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/engine/run/options.h"
#include "host/engine/run/tuning_file.h"
#include "host/engine/search/breadth.h"
#include "host/engine/search/machine.h"

namespace salvo {
namespace {

using namespace std::chrono_literals;

// These three are cautious. An H100 whose driver is kept loaded starts in 0.3 s, and its warps are
// about 20 times slower than a core of its host.
/// A shorter run, in seconds, may be over before a GPU's driver has started.
constexpr double shortest_gpu_run = 3;
/// A search moves to the GPU only if at least so many seconds are left.
constexpr double shortest_rest = 1;
/// A warp is taken to be so many times slower than a core.
constexpr int64_t warps_per_core = 32;

bool is_ready(const StartingGpu& gpu, std::chrono::milliseconds wait) {
  return gpu.wait_for(wait) == std::future_status::ready;
}

/// Waits for the GPU, and returns why it is unusable, or an empty text.
std::string fault_of(const StartingGpu& gpu) {
  try {
    gpu.get();
    return "";
  } catch (const BackendError& error) {
    return error.what();
  }
}

}  // namespace

Backend choose_backend(const Options& options) {
  const bool is_device = options.backend == "cuda" || options.backend == "emulated";
  return open_backend(options, is_device ? read_tuning(options.tuning) : Tuning());
}

StartingGpu start_gpu(Options options) {
  options.backend = "cuda";
  return std::async(std::launch::async, [options] { return choose_backend(options); });
}

StartingGpu start_gpu_early(const Options& options) {
  const bool is_long = !options.iterations && options.time_limit >= shortest_gpu_run;
  if (options.backend == "cuda" || (options.backend == "auto" && is_long))
    return start_gpu(options);
  return {};
}

Judgement weigh_gpu(const LoadedInstance& loaded, const Controller& controller,
                    const Options& options, double seconds) {
  const int64_t elements = loaded.instance->dimensions().n;
  const RoundTuning tuning = read_tuning(options.tuning).of(loaded.problem->name);
  const Budget budget = budget_for(options, controller, elements);
  const int threads = options.threads.value_or(usable_cores());
  const bool has_rounds = loaded.instance->has_rounds();
  const bool is_large = elements >= tuning.least_elements;

  if (budget.seconds.value_or(INFINITY) < std::max(shortest_gpu_run, seconds + shortest_rest)) {
    return {false, "the run is too short to start a GPU"};
  }
  const int64_t at_once =
      int64_t{options.width.value_or(constant_width)} * options.trials.value_or(1);
  const bool is_fixed = !budget.follows_clock() || (options.width && options.trials);
  if ((is_fixed || options.width) && at_once >= warps_per_core * threads) {
    return {true, fmt::format("{} trials at once are many for {} threads", at_once, threads)};
  }
  if (controller.proves_bound || controller.is_on_host) {
    return {false, fmt::format("{} does most of its work on the host", controller.name)};
  }
  if (!has_rounds) return {false, "this model has no rounds of trials to fill a GPU with"};
  const auto whole = options.parameters.find("whole_sweeps");
  if (is_large &&
      (whole == options.parameters.end() ? controller.is_baseline && budget.follows_clock()
                                         : whole->second != 0)) {
    return {true, "whole sweeps of this size fill a GPU"};
  }
  if (is_fixed || options.trials == 1 || controller.is_baseline) {
    return {false, "this width and these trials would leave a GPU idle"};
  }
  if (const std::optional<int> enough = loaded.instance->threads_that_beat_gpu();
      enough && threads >= *enough) {
    return {false, "the cores search this kind of instance better than a GPU"};
  }
  return {is_large, fmt::format("rounds on a GPU should pay from {} elements, and there are {}",
                                tuning.least_elements, elements)};
}

BackendChoice choose_automatically(const Judgement& judgement, const Options& options,
                                   StartingGpu gpu, bool patient) {
  const Backend cpu = choose_backend(options);
  if (!judgement.gpu_pays) return {cpu, judgement.reason};
  if (!gpu.valid()) gpu = start_gpu(options);
  // A machine without a driver says so at once.
  if (!patient && !is_ready(gpu, 20ms)) return {cpu, "the GPU is still starting", gpu};
  const std::string fault = fault_of(gpu);
  return fault.empty() ? BackendChoice{gpu.get(), judgement.reason} : BackendChoice{cpu, fault};
}

std::string starting_fault(const StartingGpu& gpu) {
  return is_ready(gpu, 0ms) ? fault_of(gpu) : "";
}

bool can_take_over(const StartingGpu& gpu, const Budget& budget, double seconds) {
  return is_ready(gpu, 0ms) && seconds + shortest_rest <= budget.seconds.value_or(INFINITY) &&
         fault_of(gpu).empty();
}

}  // namespace salvo
