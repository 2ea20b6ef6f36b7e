// The runs on which configurations are compared, and the measures of those runs.
#pragma once

#include <functional>
#include <span>

#include "bench/report/results.h"
#include "bench/statistics/interval.h"

namespace salvo::report {

/// An instance with some of its seeds, as indices.
struct Sample {
  size_t instance;
  std::vector<size_t> seeds;
};

/// Every configuration in it has a run on every seed of every sample, so means can be compared.
struct Comparison {
  std::vector<size_t> configurations;
  std::vector<Sample> samples;
  size_t runs = 0;  ///< Each configuration has so many runs.
};

enum class Counting : uint8_t {
  solved,  ///< Only the runs that have a finite gap count.
  ended    ///< The runs that failed count too.
};

/// A configuration that is not planned on all of these instances, or has no such run on any, is
/// left out, so that it does not empty the comparison of the others.
Comparison compare(const Results& results, const std::vector<size_t>& instances, Counting counting);
std::vector<size_t> all_instances(const Results& results);

/// A number of a solved run on the instance with this index.
using Quantity = std::function<double(const Results&, size_t instance, const RunResult&)>;
double gap_of(const Results& results, size_t instance, const RunResult& run);
/// A run that stopped at its target counts as exactly there, since it passed that only by chance.
double tested_gap_of(const Results& results, size_t instance, const RunResult& run);
/// It is NaN for a run without a history.
double integral_of(const Results& results, size_t instance, const RunResult& run);

/// The quantity of a configuration's runs, by sample and then by seed.
std::vector<std::vector<double>> values_of(const Results& results, std::span<const Sample> samples,
                                           size_t configuration, const Quantity& quantity);

/// All are NaN where there is no seed. The integral is also NaN for an outside solver without
/// a history.
struct Measures {
  double best = NAN;
  double best_gap = NAN;
  double mean_gap = NAN;
  double seconds = NAN;
  double integral = NAN;
};

/// Measures a configuration's solved runs.
Measures measure(const Results& results, const Sample& sample, size_t configuration);

/// Berthold's primal gap, averaged over the time up to the horizon, in percent. The gap is 1 until
/// there is a solution, and 0 at or beyond the reference.
double primal_integral(const std::vector<Improvement>& history, Sense sense, double reference,
                       double horizon);

/// The seconds until the run reaches the target, or infinity if it never does.
double time_to(const RunResult& run, Sense sense, double target);

}  // namespace salvo::report
