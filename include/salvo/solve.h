// Solves one instance. docs/library.md is the guide, and docs/commands.md describes each option
// under its command-line name.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stop_token>
#include <string>

#include "salvo/error.h"

namespace salvo {

struct Options {
  std::string problem;  ///< Empty: recognised from the content.
  std::string algorithm = "auto";
  std::string improvement = "multiple";
  std::optional<double> time_limit;
  std::optional<int64_t> iterations;
  std::optional<double> target;
  uint64_t seed = 1;
  std::optional<int> width;
  std::string backend = "auto";
  int device = 0;
  std::string isa;  ///< Empty: the highest that the processor has.
  std::optional<int> threads;
  std::string rounding;  ///< Empty: the custom of the file's family.
  std::map<std::string, double> parameters;
  std::string initial;  ///< The path of a solution to start from.
  /// How the file is understood, such as {"date", "2024-07-17"}. A flag is "true".
  std::map<std::string, std::string> reading = {};
  std::string checkpoint = {};  ///< The path of a file to save the search in, and to resume from.
  std::optional<int> trials = std::nullopt;  ///< That each solution makes in one iteration.
  std::string tuning = {};                   ///< The path of a tuning.toml from `salvo survey`.
  // Each of these three takes the place of the parameter of its name. Empty: as that says.
  std::string start = {};           ///< "greedy", "grasp" or "random".
  std::string acceptance = {};      ///< "annealing", "better", "record" or "late".
  std::string neighbourhoods = {};  ///< Names between commas, such as "relocate,exchange".
  std::string trace = {};           ///< The path of a CSV file that gets a row for each epoch.
  /// Searches as if the target were the only limit, and lets the time limit merely cut that short.
  bool aim = false;
};

struct Progress {
  double seconds = 0;
  int64_t iteration = 0;
  std::optional<double> objective;  ///< Of the best feasible solution so far.
};

/// How a caller follows and stops a search. None of it changes the search's path. The callbacks run
/// on the caller's thread.
struct Monitor {
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  std::function<void(const std::string&)> on_message = nullptr;
  std::function<void(const Progress&)> on_progress = nullptr;
  std::stop_token stop = {};  ///< On request the search returns its best solution so far.
  const std::atomic<bool>* interrupted = nullptr;  ///< The same, and a signal handler may set it.
};

struct Result {
  std::optional<double> objective;  ///< Absent if no feasible solution was found.
  std::optional<double> bound;      ///< A proven bound on the optimum, if there is one.
  std::string reason;               ///< Why there is no solution; otherwise empty.
  std::string stopped_by;           ///< As in docs/results.md. A requested stop is "signal".
  std::string json;                 ///< The whole record, with the solution.
  std::string csv;                  ///< The solution, with a row per visit, job, trip or move.
};

/// The time limit counts from monitor.started. Throws InputError or BackendError.
Result solve(const std::string& path, const Options& options = {}, const Monitor& monitor = {});

/// The same for what a file of any supported format would hold, packed or not.
Result solve_text(std::string content, const Options& options = {}, const Monitor& monitor = {});

}  // namespace salvo
