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

/// The parts of one measured time, in seconds.
struct Timing {
  double work = 0;
  double transfers = 0;  ///< This is spent copying solutions to the backend and back.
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
  /// It is spent once per process, and is part of every timing's start-up.
  double opening_seconds = 0;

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
  int neighbourhood = 0;  ///< A sweep of a single neighbourhood has that one's bit here.
  int trials = 1;         ///< Each step of a search makes so many trials.
  std::string neighbourhood_name = {};  ///< Early releases recorded only the bit.

  bool operator==(const Work&) const = default;
};

struct Entry {
  size_t contestant = 0;
  std::vector<Timing> timings;  ///< There is one for each repeat, or for each seed of a race.
  Path path = {};
  int64_t launches = 0;
  int width = 0;  ///< In a race, each contestant has a width of its own.
};

/// One piece of work, done by each contestant in turn.
struct Heat {
  Subject subject;
  Work work;
  int width = 1;
  std::vector<Entry> entries = {};
  std::optional<double> objective = {};  ///< The mean of the solutions, or the best of a search.
  bool differs = false;  ///< If the contestants' paths differ, their times cannot be compared.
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
  std::string settings;                 ///< It describes the study's settings in words.
  std::vector<Contestant> contestants;  ///< The first is the baseline.
  std::vector<Heat> heats;
  std::vector<Race> races;
  std::vector<std::string> notes;  ///< What is missing, and why.
  /// It lists trajectories that differ and should be the same.
  std::vector<std::string> differences;
};

}  // namespace salvo::speedup
