// What a speedup study has measured. Everything else is worked out from this.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace salvo::speedup {

/// How much of a timing counts. Each includes those before it.
enum class Span : uint8_t { work, transfers, startup };
inline constexpr std::array spans{Span::work, Span::transfers, Span::startup};

/// In seconds.
struct Timing {
  double work = 0;
  double transfers = 0;  ///< Of solutions, to the backend and back.
  double startup = 0;    ///< Opening the device, allocating, and laying out the instance there.

  [[nodiscard]] double up_to(Span span) const {
    return work + (span >= Span::transfers ? transfers : 0) + (span >= Span::startup ? startup : 0);
  }
};

/// What identical work has in common on every backend.
struct Path {
  uint64_t trajectory = 0;
  uint64_t moves = 0;
  int64_t sweeps = 0;
  int64_t trials = 0;

  bool operator==(const Path&) const = default;
};

struct Contestant {
  std::string label;  ///< Unique in a study, such as "cpu, 2 threads".
  std::string backend;
  std::string device;
  int threads = 1;
  double opening_seconds = 0;  ///< Once per process, and part of every timing's start-up.

  [[nodiscard]] bool is_gpu() const { return backend == "cuda"; }
};

struct Subject {
  std::string problem;
  std::string instance;  ///< Unique in a study.
  std::string series;    ///< Instances of one problem and series differ only in size.
  int size = 0;
};

struct Work {
  std::string kind;  ///< "sweep", "descent", "search", or the name of a problem's own kernel.
  std::string rule = "multiple";
  int neighbourhood = 0;  ///< Its bit, for a sweep of a single one.
  int trials = 1;         ///< In each step of a search.

  bool operator==(const Work&) const = default;
};

struct Entry {
  size_t contestant = 0;
  std::vector<Timing> timings;  ///< One for each repeat, or each seed of a race.
  Path path = {};
  int64_t launches = 0;
  int width = 0;  ///< In a race, where each has its own.
};

/// One piece of work, done by each contestant in turn.
struct Heat {
  Subject subject;
  Work work;
  int width = 1;
  std::vector<Entry> entries = {};
  std::optional<double> objective = {};  ///< The mean of the solutions, or the best of a search.
  bool differs = false;                  ///< If so, its times cannot be compared.
};

/// The time to a target. A run that missed it took infinitely long.
struct Race {
  Subject subject;
  double target = 0;
  std::vector<Entry> entries = {};
};

struct Study {
  std::string version;
  std::string commit;
  std::string host;
  std::string settings;                 ///< In words.
  std::vector<Contestant> contestants;  ///< The first is the baseline.
  std::vector<Heat> heats;
  std::vector<Race> races;
  std::vector<std::string> notes;        ///< What is missing, and why.
  std::vector<std::string> differences;  ///< Between trajectories that should be the same.
};

}  // namespace salvo::speedup
