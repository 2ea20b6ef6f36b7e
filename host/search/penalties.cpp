#include "host/search/penalties.h"

#include <algorithm>
#include <cmath>

namespace salvo {

kernels::Penalty penalty_for(double price, const Scales& scales) {
  constexpr int finest_shift = 24;
  constexpr double enough_precision = 32;
  int shift = 0;
  while (shift < finest_shift && std::ldexp(price, shift) < enough_precision) ++shift;
  const int64_t multiplier = std::max<int64_t>(1, std::llround(std::ldexp(price, shift)));
  const int64_t product = scales.penalty_ceiling > scales.product_ceiling >> shift
                              ? scales.product_ceiling
                              : scales.penalty_ceiling << shift;
  return {std::max<int64_t>(1, product / multiplier), multiplier, shift};
}

Penalties::Penalties(const Scales& scales, double feasible_share)
    : scales_(scales), feasible_share_(feasible_share) {
  for (size_t k = 0; k < prices_.size(); ++k) {
    prices_[k] = feasible_share < 1 ? scales.prices[k].initial : scales.prices[k].highest;
  }
}

void Penalties::write_to(kernels::Burst& burst) const {
  for (size_t k = 0; k < prices_.size(); ++k) burst.penalties[k] = penalty_for(prices_[k], scales_);
}

void Penalties::adapt(std::span<const kernels::Summary> summaries, int steps) {
  constexpr double factor = 1.1;
  constexpr double widest_fall = 1024;
  const double wanted = feasible_share_ * steps * static_cast<double>(summaries.size());
  for (size_t k = 0; k < prices_.size(); ++k) {
    int64_t satisfying = 0;
    for (const kernels::Summary& summary : summaries) satisfying += summary.steps_satisfying[k];
    const bool plenty = static_cast<double>(satisfying - satisfying_before_[k]) > wanted;
    satisfying_before_[k] = satisfying;
    const PriceRange& range = scales_.prices[k];
    prices_[k] = std::clamp(plenty ? prices_[k] / factor : prices_[k] * factor,
                            range.initial / widest_fall, range.highest);
  }
}

}  // namespace salvo
