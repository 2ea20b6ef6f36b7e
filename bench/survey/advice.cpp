#include "bench/survey/advice.h"

#include <algorithm>
#include <cmath>

namespace salvo::survey {

void search_launches(kernels::DeviceTuning& best,
                     const std::function<double(const kernels::DeviceTuning&)>& measure) {
  using kernels::DeviceTuning;
  // Smaller gains are noise.
  constexpr double clear_gain = 1.02;
  double fastest = measure(best);
  const auto vary = [&]<class Value>(Value DeviceTuning::* setting,
                                     std::initializer_list<Value> values) {
    const Value measured = best.*setting;
    for (const Value value : values) {
      if (value == measured) continue;
      DeviceTuning other = best;
      other.*setting = value;
      const double speed = measure(other);
      if (speed < clear_gain * fastest) continue;
      best = other;
      fastest = speed;
    }
  };
  vary(&DeviceTuning::memory, {kernels::Memory::shared, kernels::Memory::global});
  vary(&DeviceTuning::task_block, {32, 64, 128, 256});
  vary(&DeviceTuning::leader_block, {128, 256, 512});
}

double mean_objective(std::span<const TimedRun> runs,
                      const std::function<bool(const TimedRun&)>& counts) {
  double sum = 0;
  double count = 0;
  for (const TimedRun& run : runs) {
    if (!counts(run)) continue;
    sum += run.objective.value_or(INFINITY);
    ++count;
  }
  return count > 0 ? sum / count : NAN;
}

int least_elements(std::span<const TimedRun> quality, std::string_view problem, int guess) {
  int largest_loss = 0;
  int least = guess;
  for (const TimedRun& run : quality) {
    if (run.subject.problem != problem) continue;
    const auto mean_on = [&](bool gpu) {
      return mean_objective(quality, [&](const TimedRun& other) {
        return other.subject.instance == run.subject.instance && other.on_gpu == gpu;
      });
    };
    if (mean_on(true) > mean_on(false)) largest_loss = std::max(largest_loss, run.subject.size);
    if (mean_on(true) <= mean_on(false)) least = std::min(least, run.subject.size);
  }
  return std::max(least, largest_loss + 1);
}

}  // namespace salvo::survey
