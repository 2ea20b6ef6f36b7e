// A campaign's results, cut down to what a report needs.
#pragma once

#include <array>
#include <cmath>

#include "bench/campaign/manifest.h"
#include "host/engine/search/statistics.h"

namespace salvo::report {

struct Improvement {
  double seconds;
  double objective;
};

/// What should be the same in all runs, for their times and results to be compared.
inline constexpr std::array<std::string_view, 5> circumstances{"Version", "Compiler", "CPU", "GPU",
                                                               "Driver"};

/// What salvo's own search did in a run.
struct Effort {
  std::string trajectory;
  int64_t iterations = 0;
  int64_t sweeps = 0;
  uint64_t moves_evaluated = 0;  ///< They include the places that perturbations have tried.
  double search_seconds = 0;
  kernels::TrialCounts trials;
  std::vector<NamedCounts> neighbourhoods;  ///< Early releases recorded none.

  /// It is NaN where none were recorded.
  [[nodiscard]] double moves_applied() const;
  /// Those of neighbourhoods, without the pricings that `sweeps` counts too.
  [[nodiscard]] double move_sweeps() const {
    return static_cast<double>(total_of(neighbourhoods).sweeps);
  }
};

struct RunResult {
  /// A configuration that is limited to other sets has unplanned runs.
  enum Status : uint8_t { unplanned, missing, unreadable, crashed, infeasible, solved };

  Status status = missing;
  std::string reason;
  double objective = NAN;
  double seconds = NAN;
  std::vector<Improvement> history;  ///< The history of a solved run ends with its objective.
  /// A circumstance that the result does not state is empty.
  std::array<std::string, circumstances.size()> circumstance;
  std::string backend;  ///< It names the backend and its threads.
  std::string stopped_by;
  std::optional<double> target;
  bool has_history = false;       ///< An outside solver may have told only its end.
  bool is_cooled = false;         ///< Whether its temperature fell over the whole of its limit.
  bool is_whole_descent = false;  ///< Whether it was one descent, which its limit did not cut.
  std::optional<Effort> effort;
  std::vector<std::string> warnings;

  [[nodiscard]] std::string_view status_name() const;
};

struct InstanceResults {
  /// Indices into the manifest's runs, by configuration and then by seed. A configuration that
  /// is limited to other sets has none.
  std::vector<std::vector<size_t>> runs;
  double best_found = NAN;
  double reference = NAN;  ///< The best known value, or else the best found.
  double horizon = 0;      ///< The longest time limit, or without one the longest run.
};

struct Results {
  campaign::Manifest manifest;
  std::vector<RunResult> runs;  ///< They are in the manifest's order.
  std::vector<InstanceResults> instances;

  [[nodiscard]] const RunResult& at(size_t instance, size_t configuration, size_t seed) const;
  [[nodiscard]] bool is_planned(size_t instance, size_t configuration) const {
    return !instances[instance].runs[configuration].empty();
  }
  [[nodiscard]] double gap(size_t instance, double objective) const {
    return manifest.instances[instance].sense.gap(objective, instances[instance].reference);
  }
  /// Whether it beats the best known value by more than the rounding of that value could explain.
  [[nodiscard]] bool is_record(size_t instance, double objective) const;
};

/// A result that cannot be read is noted as such. Throws InputError for the manifest, and for a
/// format from a later release.
Results read_results(const std::string& folder);

}  // namespace salvo::report
