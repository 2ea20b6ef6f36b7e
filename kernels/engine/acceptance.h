// Rules of acceptance: by how much a step may raise the cost, and still be kept.
#pragma once

#include "kernels/engine/launch.h"
#include "kernels/engine/random.h"
#include "kernels/engine/scalar_lanes.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// What a rule of acceptance is told. Costs are in the kernels' units.
struct Situation {
  int64_t cost;       ///< The cost of the current solution, with its penalties.
  int64_t best_cost;  ///< The objective of the best that this solution has been.
  /// The temperature, times 256. The controller lowers it over the run, or holds it.
  int64_t temperature_256ths;
};

/// allowance() must not be negative, and may depend only on its arguments.
template <class Rule>
concept AcceptanceRule = requires(const Situation& situation, Random& random) {
  { Rule::allowance(situation, random) } -> std::same_as<int64_t>;
};

/// Simulated annealing's rule: a rise of d is kept with the chance exp(-d / temperature).
struct Metropolis {
  static SALVO_INLINE int64_t allowance(const Situation& situation, Random& random) {
    return random.exponential(situation.temperature_256ths);
  }
};

/// What record-to-record travel (Dueck, 1993) and late acceptance (Burke and Bykov, 2017) remember
/// of one solution. Its costs are sums of the steps' changes, so a new penalty weight shifts none.
struct CostHistory {
  /// A longer look back is rounded: each entry then serves several steps.
  static constexpr int most_entries = 64;

  int64_t current;
  int64_t reference;  ///< The least cost so far, or the one that late acceptance looks back to.
  int32_t entry;
  int32_t entry_age;
  int64_t entries[most_entries];

  /// For one thread, after a step that has changed the cost by `delta`.
  SALVO_INLINE void note(int64_t delta, const Burst& burst) {
    current += delta;
    if (burst.criterion == Criterion::record) {
      reference = lesser(reference, current);
      return;
    }
    const int steps_each = (burst.late_steps + most_entries - 1) / most_entries;
    if (++entry_age >= steps_each) {
      entries[entry] = current;
      entry = (entry + 1) * steps_each >= burst.late_steps ? 0 : entry + 1;
      entry_age = 0;
    }
    reference = entries[entry];
  }

  /// A step that costs nothing is always allowed. A record may be exceeded by the temperature.
  [[nodiscard]] SALVO_INLINE int64_t allowance(const Burst& burst) const {
    const int64_t deviation =
        burst.criterion == Criterion::record ? burst.temperature_256ths / 256 : 0;
    return greater<int64_t>(reference + deviation - current, 0);
  }
};

SALVO_INLINE bool looks_back(const Burst& burst) {
  return burst.criterion == Criterion::record || burst.criterion == Criterion::late;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
