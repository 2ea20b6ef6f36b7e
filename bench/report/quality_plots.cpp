#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "bench/report/sections.h"

namespace salvo::report {
namespace {

/// They are indexed by configuration, and then by run.
using Measurements = std::vector<std::vector<double>>;

std::string basis_of(const Scope& scope, const Comparison& comparison, Counting counting) {
  return fmt::format("Over {} of each configuration, on {} of {}{}.",
                     counted(comparison.runs, "run"), comparison.samples.size(),
                     counted(scope.instances.size(), "instance"),
                     counting == Counting::ended ? "; a run that failed never arrives" : "");
}

Series series_for(const Results& results, size_t configuration, Series::Info shape) {
  return {results.manifest.configurations[configuration].name, configuration, shape};
}

/// Whether some compared run of the configuration passes the test.
bool any_run(const Results& results, const Comparison& comparison, size_t configuration,
             const std::function<bool(const RunResult&)>& test) {
  return std::ranges::any_of(comparison.samples, [&](const Sample& sample) {
    return std::ranges::any_of(sample.seeds, [&](size_t seed) {
      return test(results.at(sample.instance, configuration, seed));
    });
  });
}

bool has_histories(const Results& results, const Comparison& comparison, size_t configuration) {
  const auto tells = [](const RunResult& run) { return run.has_history; };
  const auto lacks = [](const RunResult& run) {
    return run.status == RunResult::solved && !run.has_history;
  };
  return any_run(results, comparison, configuration, tells) &&
         !any_run(results, comparison, configuration, lacks);
}

/// Whether a logarithmic axis can show these, and is needed to.
bool spans_decades(const Chart& chart, double Point::* coordinate) {
  double least = INFINITY;
  double greatest = 0;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      least = std::fmin(least, point.*coordinate);
      greatest = std::fmax(greatest, point.*coordinate);
    }
  }
  return least > 0 && greatest > 30 * least;
}

/// The mean gap at each share of the horizon. It is NaN while a run has no solution.
std::vector<Point> mean_gaps(const Results& results, const Comparison& comparison,
                             size_t configuration) {
  constexpr int decades = 4;
  constexpr int steps = 30 * decades;
  std::vector<Point> points;
  for (int step = steps; step >= 0; --step)
    points.push_back({std::pow(10, -1.0 * decades * step / steps), 0});
  for (const Sample& sample : comparison.samples) {
    const auto weight = static_cast<double>(comparison.samples.size() * sample.seeds.size());
    for (const size_t seed : sample.seeds) {
      const std::vector<Improvement>& history =
          results.at(sample.instance, configuration, seed).history;
      auto next = history.begin();
      for (Point& point : points) {
        // The last point is the result, even if that came a moment after the limit.
        const double seconds = &point == &points.back()
                                   ? INFINITY
                                   : point.x * results.instances[sample.instance].horizon;
        while (next != history.end() && next->seconds <= seconds) ++next;
        point.y += next == history.begin()
                       ? NAN
                       : results.gap(sample.instance, std::prev(next)->objective) / weight;
      }
    }
  }
  return points;
}

Figure convergence(const Results& results, const Scope& scope, const Comparison& comparison) {
  const double horizon = results.instances[comparison.samples[0].instance].horizon;
  const bool alike = std::ranges::all_of(comparison.samples, [&](const Sample& sample) {
    return results.instances[sample.instance].horizon == horizon;
  });
  Chart chart{{alike ? "Time (s)" : "Share of each instance's time (%)", true}, {"Mean gap (%)"}};
  for (const size_t configuration : comparison.configurations) {
    Series series = series_for(results, configuration, Series::curve);
    series.points = mean_gaps(results, comparison, configuration);
    std::erase_if(series.points, [](const Point& point) { return std::isnan(point.y); });
    if (!has_histories(results, comparison, configuration))
      series.points.resize(std::min<size_t>(series.points.size(), 1));
    if (series.points.size() == 1) series.shape = Series::marks;
    for (Point& point : series.points) point.x *= alike ? horizon : 100;
    chart.series.push_back(std::move(series));
  }
  chart.y.logarithmic = spans_decades(chart, &Point::y);
  if (!chart.y.logarithmic) chart.y.includes = {0};
  return {"convergence", "Convergence",
          "A curve starts once every run has a solution. An outside solver without a history shows "
          "only its end. " +
              basis_of(scope, comparison, Counting::solved),
          chart};
}

/// A mark for each configuration and instance, with the 95 % interval of its mean.
Chart against_size(const Results& results, const Comparison& comparison, Axis y,
                   const Quantity& quantity) {
  Chart chart{{"Size"}, std::move(y)};
  for (const size_t configuration : comparison.configurations) {
    chart.series.push_back(series_for(results, configuration, Series::marks));
    for (const Sample& sample : comparison.samples) {
      const statistics::Mean mean =
          statistics::mean_of(values_of(results, {&sample, 1}, configuration, quantity));
      chart.series.back().points.push_back(
          {static_cast<double>(results.manifest.instances[sample.instance].size), mean.value,
           mean.value - mean.half_width, mean.value + mean.half_width});
    }
  }
  chart.x.logarithmic = spans_decades(chart, &Point::x);
  return chart;
}

double moves_per_sweep(const Results& /*results*/, size_t /*instance*/, const RunResult& run) {
  return run.effort ? run.effort->moves_applied() / run.effort->move_sweeps() : NAN;
}

/// The share of runs whose value is at most x. A configuration without values is left out.
Chart distribution(const Results& results, Measurements measurements, Axis x) {
  Chart chart{std::move(x), {"Share of runs (%)", false, {0, 100}}};
  double least = INFINITY;
  for (std::vector<double>& values : measurements) {
    std::ranges::sort(values);
    if (!values.empty()) least = std::min(least, values[0]);
  }
  for (size_t configuration = 0; configuration < measurements.size(); ++configuration) {
    const std::vector<double>& values = measurements[configuration];
    Series series = series_for(results, configuration, Series::steps);
    // One that never arrives is a line at 0.
    if (!values.empty() && std::isinf(values[0])) series.points.push_back({least, 0});
    for (size_t rank = 0; const double value : values) {
      series.points.push_back(
          {value, 100 * static_cast<double>(++rank) / static_cast<double>(values.size())});
    }
    chart.series.push_back(std::move(series));
  }
  return chart;
}

/// The target that all runs with a solution were given, if they share one.
std::optional<double> shared_target(const Results& results, const Comparison& comparison,
                                    const Sample& sample) {
  std::set<std::optional<double>> targets;
  for (const size_t configuration : comparison.configurations) {
    for (const size_t seed : sample.seeds) {
      const RunResult& run = results.at(sample.instance, configuration, seed);
      if (run.status >= RunResult::infeasible) targets.insert(run.target);
    }
  }
  return targets.size() == 1 ? *targets.begin() : std::nullopt;
}

double target_of(const Results& results, const Comparison& comparison, const Sample& sample,
                 std::optional<double> gap) {
  const Sense sense = results.manifest.instances[sample.instance].sense;
  const double reference = results.instances[sample.instance].reference;
  if (gap) return reference + sense.shortfall(std::abs(reference) * *gap / 100, 0);
  std::vector<double> objectives;
  for (const size_t configuration : comparison.configurations) {
    for (const size_t seed : sample.seeds) {
      const RunResult& run = results.at(sample.instance, configuration, seed);
      if (run.status == RunResult::solved) objectives.push_back(run.objective);
    }
  }
  std::ranges::sort(objectives, [&](double a, double b) { return sense.beats(a, b); });
  return objectives.empty() ? NAN : objectives[objectives.size() / 2];
}

void add_distributions(std::vector<Figure>& figures, const Results& results, const Scope& scope,
                       std::optional<double> target_gap) {
  constexpr double clock_tick = 1e-6;
  const Comparison comparison = compare(results, scope.instances, Counting::ended);
  Measurements times(results.manifest.configurations.size());
  std::vector<bool> is_timed(times.size());
  bool is_cooled = false;
  for (const size_t configuration : comparison.configurations) {
    is_timed[configuration] = has_histories(results, comparison, configuration);
    is_cooled = is_cooled || any_run(results, comparison, configuration, &RunResult::is_cooled);
  }
  const bool has_own_targets =
      !target_gap && std::ranges::all_of(comparison.samples, [&](const Sample& sample) {
        return shared_target(results, comparison, sample).has_value();
      });
  Measurements slowdowns = times;
  Measurements shortfalls = times;
  for (const Sample& sample : comparison.samples) {
    const Sense sense = results.manifest.instances[sample.instance].sense;
    const double target = has_own_targets ? shared_target(results, comparison, sample).value_or(NAN)
                                          : target_of(results, comparison, sample, target_gap);
    for (const size_t seed : sample.seeds) {
      double best = NAN;
      double quickest = INFINITY;
      for (const size_t configuration : comparison.configurations) {
        const RunResult& run = results.at(sample.instance, configuration, seed);
        if (run.status == RunResult::solved && !sense.reaches(best, run.objective))
          best = run.objective;
        if (!is_timed[configuration]) continue;
        times[configuration].push_back(std::max(time_to(run, sense, target), clock_tick));
        quickest = std::min(quickest, times[configuration].back());
      }
      for (const size_t configuration : comparison.configurations) {
        const RunResult& run = results.at(sample.instance, configuration, seed);
        shortfalls[configuration].push_back(
            run.status == RunResult::solved ? sense.gap(run.objective, best) : INFINITY);
        if (times[configuration].empty()) continue;
        slowdowns[configuration].push_back(
            std::isinf(quickest) ? INFINITY : times[configuration].back() / quickest);
      }
    }
  }
  const std::string basis = basis_of(scope, comparison, Counting::ended);
  const std::string target = fmt::format(
      "The target is {}. Outside solvers without a history are left out. {}",
      target_gap        ? fmt::format("a gap of {} %", *target_gap)
      : has_own_targets ? "the one that the runs were given"
                        : "the median objective of all runs on an instance",
      is_cooled ? "A run that cools over its limit gets good only late, whatever that limit is. To "
                  "time the search itself, give the campaign target_gap and aim = true. "
                : "");
  const auto timed = [&](const Measurements& values, Axis x) {
    Chart chart = distribution(results, values, std::move(x));
    if (is_cooled) chart.notes = {"The time of a cooled run mostly reflects its time limit."};
    return chart;
  };
  figures.push_back({"time-to-target", "Time to target", target + basis,
                     timed(times, {"Time to target (s)", true})});
  if (comparison.configurations.size() < 2) return;
  figures.push_back(
      {"profile-quality", "Performance profile of quality",
       "Each run is compared with the best on the same instance and seed. " + basis,
       distribution(results, shortfalls, {"Gap to the best configuration (%)", false, {0}})});
  if (std::ranges::count(is_timed, true) < 2) return;
  figures.push_back(
      {"profile-time", "Performance profile of time to target", target + basis,
       timed(slowdowns,
             {"Time to target, over that of the quickest configuration", true, {1, 2}})});
}

std::vector<Figure> figures_of(const Results& results, const Scope& scope,
                               std::optional<double> target_gap) {
  std::vector<Figure> figures;
  const Comparison comparison = compare(results, scope.instances, Counting::solved);
  if (!comparison.samples.empty()) {
    const std::string marks = "One mark for each instance, with the 95 % interval of its mean. " +
                              basis_of(scope, comparison, Counting::solved);
    figures.push_back(convergence(results, scope, comparison));
    figures.push_back({"gap-size", "Gap against size", marks,
                       against_size(results, comparison, {"Mean gap (%)"}, gap_of)});
    figures.back().chart.level = 0;
    figures.push_back({"moves-per-sweep", "Moves applied per sweep", marks,
                       against_size(results, comparison, {"Moves applied per sweep", false, {0}},
                                    moves_per_sweep)});
  }
  add_distributions(figures, results, scope, target_gap);
  return figures;
}

}  // namespace

void add_quality_plots(Document& document, const Results& results, const std::vector<Scope>& scopes,
                       std::optional<double> target_gap) {
  for (const Scope& scope : scopes) {
    for (Figure& figure : figures_of(results, scope, target_gap)) {
      figure.name += scope.suffix;
      if (scopes.size() > 1) figure.title += " (" + scope.title + ")";
      document.add(std::move(figure));
    }
  }
  if (scopes.empty() || scopes[0].suffix.empty()) return;
  // A plot over several problems says little, but scripts look for its file.
  Document pooled;
  for (Figure& figure : figures_of(results, {"", all_instances(results)}, target_gap))
    pooled.add(std::move(figure));
  document.unshown_figures = std::move(pooled.figures);
}

}  // namespace salvo::report
