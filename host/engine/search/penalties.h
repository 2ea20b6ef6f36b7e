// The weights of violated constraints, adapted so that a chosen share of solutions is feasible.
#pragma once

#include <span>

#include "host/engine/search/search_space.h"

namespace salvo {

/// The nearest weight that the kernels' integer arithmetic can express.
kernels::Penalty penalty_for(double weight, const Scales& scales);

class Penalties {
 public:
  Penalties(const Scales& scales, double feasible_share);

  /// Writes the weights times `factor`, but none above its highest.
  void write_to(kernels::Burst& burst, double factor = 1) const;
  /// The burst that loads the start.
  [[nodiscard]] kernels::Burst for_start(kernels::Burst burst) const;
  void note_load() { satisfying_before_ = {}; }
  /// Call with the steps taken since the last call or load.
  void adapt(std::span<const kernels::Summary> summaries, int steps);
  /// As adapt(), but by a small step, for searches that are too short to adapt their own weights.
  void nudge(std::span<const kernels::Summary> summaries, int steps, double feasible_share);
  /// Leaves the steps so far out of the next call.
  void skip(std::span<const kernels::Summary> summaries);

 private:
  /// Returns how many steps have kept the constraint since it was last asked.
  double newly_satisfying(std::span<const kernels::Summary> summaries, size_t constraint);

  Scales scales_;
  double feasible_share_;
  bool has_been_feasible_ = false;
  int stuck_epochs_ = 0;  ///< For so many, all that is broken has had its highest weight.
  std::array<double, kernels::max_constraints> weights_{};
  std::array<int64_t, kernels::max_constraints> satisfying_before_{};
};

}  // namespace salvo
