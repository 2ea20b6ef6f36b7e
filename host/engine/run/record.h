// The result of a run. docs/results.md describes each member under its key in the file.
#pragma once

#include "host/engine/run/problem.h"

namespace salvo {

/// The latest format of a result file, which is the one that salvo writes.
inline constexpr int record_format = 1;

/// The trajectory of a run that was stopped before its search began.
inline constexpr uint64_t no_trajectory = UINT64_MAX;

struct InstanceIdentity {
  std::string name;
  std::string path;
  std::string sha256;
};

struct Limits {
  std::optional<double> time_limit;
  std::optional<int64_t> iterations;
  std::optional<double> target;
  bool aim = false;
};

/// Where a run took place, and what built its program.
struct Provenance {
  std::string host;
  std::optional<std::string> slurm_job;
  std::optional<std::string> compiler;
  std::string cpu;
  std::optional<std::string> gpu;
  std::optional<std::string> driver;
};

/// What salvo's own search was asked to do, and what it did.
struct SearchRecord {
  std::string improvement;
  // These name the values of their parameters, and are empty where the algorithm has none.
  std::string start;
  std::string acceptance;
  ParameterValues parameters;
  int width = 1;
  int trials = 1;
  std::optional<Solution> initial;

  int64_t iterations = 0;
  int64_t steps = 0;
  std::string trajectory;
  std::vector<PaceMark> pace;
  int64_t resumed_from = 0;
  int64_t restarted_from = 0;

  std::string backend_reason;  ///< Why auto took the backend; empty if it was named.
  std::string device;
  std::optional<std::string> solver;

  double reading_seconds = 0;
  double startup_seconds = 0;
  double search_seconds = 0;
  double cpu_seconds = 0;

  uint64_t moves_evaluated = 0;
  int64_t sweeps = 0;
  int64_t kernel_launches = 0;
  int64_t widest_launch = 0;
  kernels::TrialCounts trial_counts;
  std::vector<NamedCounts> neighbourhoods;  ///< Early releases recorded none.
};

/// What a campaign saw of a process that ran an outside solver, or that crashed.
struct ProcessRecord {
  std::string output;                ///< The end of what it printed.
  std::vector<std::string> command;  ///< Empty unless it ran an outside solver.
  std::optional<double> claimed_objective;
  bool own_history = false;  ///< Whether the solver handed over the points of the history.
};

struct RunDetails {
  std::string algorithm;
  uint64_t seed = 1;
  Limits limits;
  std::string stopped_by;
  std::string backend;
  int threads = 1;
  Provenance provenance;
  double seconds = 0;
  // A run has exactly one of these two.
  std::optional<SearchRecord> search;
  std::optional<ProcessRecord> process;
};

/// A moment at which the best solution improved.
struct HistoryPoint {
  double seconds = 0;
  int64_t iteration = 0;
  double objective = 0;
};

/// The place of a run in its campaign.
struct CampaignEntry {
  std::string instance;
  std::string configuration;
  uint64_t seed = 1;
  std::string status;
};

struct RunRecord {
  std::string version;
  std::string commit;
  std::string problem;
  std::string sense;
  InstanceIdentity instance;
  RecordedOptions options;

  bool feasible = false;
  std::string reason;  ///< Why there is no solution; empty if there is one.
  std::optional<double> objective;
  std::optional<double> bound;
  std::optional<double> gap;
  std::vector<std::pair<std::string, double>> figures;
  std::vector<std::string> warnings;
  std::optional<Solution> solution;

  RunDetails run;
  std::vector<HistoryPoint> history;
  std::optional<CampaignEntry> campaign;

  // These throw std::logic_error for an outside solver's run, and for one that crashed.
  [[nodiscard]] const SearchRecord& search() const;
  SearchRecord& search();

  [[nodiscard]] bool has_crashed() const { return campaign && campaign->status == "crashed"; }

  /// Enters the problem, the instance, and the options that it was read with.
  void set_instance(const LoadedInstance& loaded);
  /// Enters the solution if its evaluation found no fault, and otherwise that fault as the reason.
  void set_solution(Solution found, const Evaluation& evaluation);
};

/// A record that names this build and this machine, and nothing else yet.
RunRecord new_record(const std::optional<std::string>& gpu);

/// Rounds a time to whole microseconds, as a record holds it.
double recorded_seconds(double seconds);

}  // namespace salvo
