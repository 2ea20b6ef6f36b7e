#include "bench/report/comparison.h"

#include <algorithm>
#include <numeric>

namespace salvo::report {

Comparison compare(const Results& results, const std::vector<size_t>& instances,
                   Counting counting) {
  const auto counts = [&](size_t instance, size_t configuration, size_t seed) {
    const RunResult& run = results.at(instance, configuration, seed);
    return counting == Counting::ended ? run.status >= RunResult::crashed
                                       : std::isfinite(results.gap(instance, run.objective));
  };
  const size_t seeds = results.manifest.seeds.size();
  Comparison comparison;
  for (size_t configuration = 0; configuration < results.manifest.configurations.size();
       ++configuration) {
    bool takes_part = false;
    for (const size_t instance : instances) {
      for (size_t seed = 0; seed < seeds; ++seed)
        takes_part = takes_part || counts(instance, configuration, seed);
    }
    const auto is_planned = [&](size_t instance) {
      return results.is_planned(instance, configuration);
    };
    if (takes_part && std::ranges::all_of(instances, is_planned))
      comparison.configurations.push_back(configuration);
  }
  if (comparison.configurations.empty()) return comparison;
  for (const size_t instance : instances) {
    Sample sample{instance, {}};
    for (size_t seed = 0; seed < seeds; ++seed) {
      const auto has_it = [&](size_t configuration) {
        return counts(instance, configuration, seed);
      };
      if (std::ranges::all_of(comparison.configurations, has_it)) sample.seeds.push_back(seed);
    }
    comparison.runs += sample.seeds.size();
    if (!sample.seeds.empty()) comparison.samples.push_back(std::move(sample));
  }
  return comparison;
}

std::vector<size_t> all_instances(const Results& results) {
  std::vector<size_t> instances(results.instances.size());
  std::iota(instances.begin(), instances.end(), 0);
  return instances;
}

double gap_of(const Results& results, size_t instance, const RunResult& run) {
  return results.gap(instance, run.objective);
}

double tested_gap_of(const Results& results, size_t instance, const RunResult& run) {
  return results.gap(
      instance, run.stopped_by == "target" ? run.target.value_or(run.objective) : run.objective);
}

double integral_of(const Results& results, size_t instance, const RunResult& run) {
  const InstanceResults& own = results.instances[instance];
  return run.has_history ? primal_integral(run.history, results.manifest.instances[instance].sense,
                                           own.reference, own.horizon)
                         : NAN;
}

std::vector<std::vector<double>> values_of(const Results& results, std::span<const Sample> samples,
                                           size_t configuration, const Quantity& quantity) {
  std::vector<std::vector<double>> values;
  for (const Sample& sample : samples) {
    values.emplace_back();
    for (const size_t seed : sample.seeds)
      values.back().push_back(
          quantity(results, sample.instance, results.at(sample.instance, configuration, seed)));
  }
  return values;
}

Measures measure(const Results& results, const Sample& sample, size_t configuration) {
  if (sample.seeds.empty()) return {};
  const Sense sense = results.manifest.instances[sample.instance].sense;
  Measures sum{.mean_gap = 0, .seconds = 0, .integral = 0};
  for (const size_t seed : sample.seeds) {
    const RunResult& run = results.at(sample.instance, configuration, seed);
    if (!sense.reaches(sum.best, run.objective)) sum.best = run.objective;
    sum.mean_gap += results.gap(sample.instance, run.objective);
    sum.seconds += run.seconds;
    sum.integral += integral_of(results, sample.instance, run);
  }
  const auto count = static_cast<double>(sample.seeds.size());
  return {sum.best, results.gap(sample.instance, sum.best), sum.mean_gap / count,
          sum.seconds / count, sum.integral / count};
}

double primal_integral(const std::vector<Improvement>& history, Sense sense, double reference,
                       double horizon) {
  double area = 0;
  double since = 0;
  double gap = 1;
  for (const auto [seconds, objective] : history) {
    if (seconds >= horizon) break;
    area += gap * (seconds - std::exchange(since, seconds));
    const double larger = std::max(std::abs(objective), std::abs(reference));
    gap = sense.reaches(objective, reference)
              ? 0
              : std::min(sense.shortfall(objective, reference) / larger, 1.0);
  }
  return 100 * (area + gap * (horizon - since)) / horizon;
}

double time_to(const RunResult& run, Sense sense, double target) {
  const auto found = std::ranges::find_if(run.history, [&](const Improvement& point) {
    return sense.reaches(point.objective, target);
  });
  return found == run.history.end() ? INFINITY : found->seconds;
}

}  // namespace salvo::report
