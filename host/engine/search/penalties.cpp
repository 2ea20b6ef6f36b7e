#include "host/engine/search/penalties.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace salvo {

kernels::Penalty penalty_for(double weight, const Scales& scales) {
  constexpr int finest_shift = 24;
  constexpr double enough_precision = 32;
  int shift = 0;
  while (shift < finest_shift && std::ldexp(weight, shift) < enough_precision) ++shift;
  const int64_t multiplier = std::max<int64_t>(1, std::llround(std::ldexp(weight, shift)));
  const int64_t product = scales.penalty_ceiling > scales.product_ceiling >> shift
                              ? scales.product_ceiling
                              : scales.penalty_ceiling << shift;
  return {std::max<int64_t>(1, product / multiplier), multiplier, shift};
}

Penalties::Penalties(const Scales& scales, double feasible_share)
    : scales_(scales), feasible_share_(feasible_share) {
  for (size_t k = 0; k < weights_.size(); ++k) {
    weights_[k] = feasible_share < 1 ? scales.weights[k].lowest : scales.weights[k].highest;
  }
}

void Penalties::write_to(kernels::Burst& burst, double factor) const {
  for (size_t k = 0; k < weights_.size(); ++k) {
    const double highest = std::max(scales_.weights[k].highest, weights_[k]);
    burst.penalties[k] = penalty_for(std::min(factor * weights_[k], highest), scales_);
  }
}

kernels::Burst Penalties::for_start(kernels::Burst burst) const {
  (scales_.strict_start ? Penalties(scales_, 1) : *this).write_to(burst);
  return burst;
}

double Penalties::newly_satisfying(std::span<const kernels::Summary> summaries, size_t constraint) {
  int64_t total = 0;
  for (const kernels::Summary& summary : summaries) total += summary.steps_satisfying[constraint];
  return static_cast<double>(total - std::exchange(satisfying_before_[constraint], total));
}

void Penalties::skip(std::span<const kernels::Summary> summaries) {
  for (size_t k = 0; k < weights_.size(); ++k) newly_satisfying(summaries, k);
}

void Penalties::nudge(std::span<const kernels::Summary> summaries, int steps,
                      double feasible_share) {
  const auto width = static_cast<double>(summaries.size());
  const double rate = std::min(0.02 * width, 0.5);
  for (size_t k = 0; k < weights_.size(); ++k) {
    const double share = newly_satisfying(summaries, k) / (steps * width);
    weights_[k] = std::clamp(weights_[k] * (1 + rate * (feasible_share - share)),
                             scales_.weights[k].lowest, scales_.weights[k].highest);
  }
}

void Penalties::adapt(std::span<const kernels::Summary> summaries, int steps) {
  // A search that stays infeasible records nothing, so it is pushed out fast.
  constexpr double gentle = 1.1;
  constexpr double steep = 1.5;
  const auto is_feasible = [](const kernels::Summary& one) { return one.best.violation == 0; };
  has_been_feasible_ = has_been_feasible_ || std::ranges::any_of(summaries, is_feasible);
  // Until then, two constraints could each be kept in enough steps, and never both in one.
  const double all = steps * static_cast<double>(summaries.size());
  const double wanted = has_been_feasible_ ? feasible_share_ * all : all - 1;
  bool is_stuck = !has_been_feasible_;
  for (size_t k = 0; k < weights_.size(); ++k) {
    const double satisfying = newly_satisfying(summaries, k);
    if (satisfying > wanted) {
      if (has_been_feasible_) weights_[k] /= gentle;
    } else {
      weights_[k] *= satisfying > 0 ? gentle : steep;
    }
    const WeightRange& range = scales_.weights[k];
    is_stuck = is_stuck && (satisfying > wanted || weights_[k] > range.highest);
    if (range.wraps && weights_[k] > range.highest) weights_[k] = range.lowest;
    weights_[k] = std::clamp(weights_[k], range.lowest, range.highest);
  }
  constexpr int patience = 16;
  stuck_epochs_ = is_stuck ? stuck_epochs_ + 1 : 0;
  if (!scales_.weights_restart || stuck_epochs_ < patience || feasible_share_ >= 1) return;
  for (size_t k = 0; k < weights_.size(); ++k) weights_[k] = scales_.weights[k].lowest;
}

}  // namespace salvo
