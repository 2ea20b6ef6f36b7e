// All that is asked of one run.
#pragma once

#include "host/engine/run/backend_choice.h"
#include "host/engine/run/result_file.h"

namespace salvo {

/// What a job takes over from a checkpoint, or from the result that it replays.
struct Past {
  double seconds = 0;
  int64_t iterations = 0;
  int64_t restarted_from = 0;  ///< The iteration at which the search begins from its start.
  std::optional<double> bound = std::nullopt;
  std::vector<Progress> history = {};
  /// Where the earlier search stood. It is null unless this one goes on along the same path.
  std::shared_ptr<const Milestone> milestone = nullptr;
};

struct Job {
  Options options;
  /// The solution to start from. Only job_for() reads the file options.initial.
  std::optional<Solution> initial = std::nullopt;
  /// What a replay follows in place of the clock.
  std::optional<Recording> recording = std::nullopt;
  /// Gets each better solution that the search takes for feasible, unchecked.
  std::function<void(const Solution&)> on_solution = nullptr;
  /// Now and then gets the result so far, if that is feasible and better. It runs on another
  /// thread.
  std::function<void(const RunRecord&)> on_interim = nullptr;
  /// Gets the result before the last checkpoint is written, and before a BackendError is thrown.
  std::function<void(const RunRecord&)> on_result = nullptr;
  /// The seconds between two saves. By default they grow with the run.
  std::optional<double> save_interval = std::nullopt;
  /// A backend to use in place of the one that the options name.
  std::optional<Backend> backend = std::nullopt;
  Past past = {};
  bool replays_no_search = false;  ///< The run that it replays never began its search.
  /// A GPU that was started early. If it is valid(), the backends cuda and auto take it.
  StartingGpu gpu = {};
  /// What the run is to warn of, besides what it finds itself.
  std::vector<std::string> warnings = {};
  bool names_improvement = false;  ///< Whether the rule was asked for, even if it is the default.
};

/// The job that the options describe. It reads the solution that options.initial names.
Job job_for(const LoadedInstance& loaded, const Options& options);

/// The job that repeats a stored result's search, on the backend that `options` names. The caller
/// loads the instance with the job's options, and then sets `initial` from the result.
Job replay_job(const ResultFile& result, Options options);

}  // namespace salvo
