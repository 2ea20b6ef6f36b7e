#include "bench/statistics/interval.h"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace salvo::statistics {
namespace {

/// The chance that |t| is below sqrt(degrees) tan(angle). For whole degrees it is a finite series.
double weight_within(double angle, int degrees) {
  const double cosine = std::cos(angle);
  const bool is_odd = degrees % 2 == 1;
  double sum = 0;
  double term = is_odd ? cosine : 1;
  for (int power = degrees % 2; power <= degrees - 2; power += 2) {
    sum += term;
    term *= cosine * cosine * (power + 1) / (power + 2);
  }
  sum *= std::sin(angle);
  return is_odd ? (angle + sum) * 2 / std::numbers::pi : sum;
}

}  // namespace

double student_quantile(int degrees_of_freedom) {
  // Beyond this the quantile changes by about a thousandth.
  const int degrees = std::min(degrees_of_freedom, 1000);
  double low = 0;
  double high = std::numbers::pi / 2;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (low + high) / 2;
    (weight_within(middle, degrees) < 0.95 ? low : high) = middle;
  }
  return std::sqrt(degrees) * std::tan(low);
}

Mean mean_of(const std::vector<std::vector<double>>& strata) {
  if (strata.empty()) return {};
  const auto count = static_cast<double>(strata.size());
  double mean = 0;
  double variance = 0;
  double error = 0;  // The variance of the sum of the strata's means.
  double welch = 0;
  for (const std::vector<double>& samples : strata) {
    const auto size = static_cast<double>(samples.size());
    const double own_mean = std::accumulate(samples.begin(), samples.end(), 0.0) / size;
    double squares = 0;
    for (const double sample : samples) squares += (sample - own_mean) * (sample - own_mean);
    const double own_variance = size > 1 ? squares / (size - 1) : NAN;
    mean += own_mean / count;
    variance += own_variance / count;
    error += own_variance / size;
    welch += std::pow(own_variance / size, 2) / (size - 1);
  }
  if (!std::isfinite(variance)) return {mean};
  if (welch == 0) return {mean, 0, 0};
  const auto degrees = static_cast<int>(std::clamp(error * error / welch + 1e-9, 1.0, 1e6));
  return {mean, std::sqrt(variance), student_quantile(degrees) * std::sqrt(error) / count};
}

}  // namespace salvo::statistics
