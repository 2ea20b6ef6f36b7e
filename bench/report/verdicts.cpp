#include "bench/report/verdicts.h"

#include <algorithm>
#include <numeric>

namespace salvo::report {
namespace {

bool took_same_path(const Results& results, const Comparison& comparison, size_t first,
                    size_t second) {
  for (const Sample& sample : comparison.samples) {
    for (const size_t seed : sample.seeds) {
      const RunResult& one = results.at(sample.instance, first, seed);
      const RunResult& other = results.at(sample.instance, second, seed);
      if (!one.effort || !other.effort || one.effort->trajectory != other.effort->trajectory ||
          one.objective != other.objective)
        return false;
    }
  }
  return true;
}

}  // namespace

std::optional<size_t> Verdict::better() const {
  if (same_path || adjusted_p >= 0.05) return std::nullopt;
  return test.first_is_lower ? first : second;
}

std::vector<double> paired_values(const Results& results, const Comparison& comparison,
                                  size_t configuration, const Quantity& quantity) {
  const auto strata = values_of(results, comparison.samples, configuration, quantity);
  if (strata.size() == 1) return strata[0];
  std::vector<double> means(strata.size());
  std::ranges::transform(strata, means.begin(), [](const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  });
  return means;
}

std::vector<Verdict> verdicts_on(const Results& results, const Comparison& comparison,
                                 const Quantity& quantity) {
  if (comparison.samples.empty()) return {};
  std::vector<std::pair<size_t, std::vector<double>>> entries;
  for (const size_t configuration : comparison.configurations) {
    std::vector<double> values = paired_values(results, comparison, configuration, quantity);
    if (std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
      entries.emplace_back(configuration, std::move(values));
  }
  std::vector<Verdict> verdicts;
  std::vector<double> p;
  for (auto first = entries.begin(); first != entries.end(); ++first) {
    for (auto second = first + 1; second != entries.end(); ++second) {
      // Rounded, so that the noise of a sum breaks no tie.
      std::vector<double> differences(first->second.size());
      std::ranges::transform(first->second, second->second, differences.begin(),
                             [](double a, double b) { return std::round((a - b) * 1e9); });
      verdicts.push_back({first->first, second->first, statistics::signed_rank_test(differences), 1,
                          took_same_path(results, comparison, first->first, second->first)});
      p.push_back(verdicts.back().test.p);
    }
  }
  for (size_t index = 0; const double adjusted : statistics::holm_adjusted(p))
    verdicts[index++].adjusted_p = adjusted;
  return verdicts;
}

std::optional<size_t> winner_of(const std::vector<Verdict>& verdicts) {
  for (const Verdict& verdict : verdicts) {
    const std::optional<size_t> candidate = verdict.better();
    const auto allows = [&](const Verdict& other) {
      return (other.first != candidate && other.second != candidate) || other.better() == candidate;
    };
    if (candidate && std::ranges::all_of(verdicts, allows)) return candidate;
  }
  return std::nullopt;
}

}  // namespace salvo::report
