// Says when a search stops, and how far along its schedule it is.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "host/engine/search/state_archive.h"

namespace salvo {

/// A schedule runs through this many levels, from 0.
inline constexpr int schedule_levels = 256;

/// From this kernel step on, the schedule stood at this level.
struct PaceMark {
  int64_t step;
  int level;
};

/// A replay follows this recording in place of the clock.
struct Recording {
  std::vector<PaceMark> pace;
  int64_t steps = 0;
  std::string stopped_by;
};

/// The schedule follows the iterations if they are given, else the clock. With a target alone, it
/// runs again and again over doubling numbers of iterations.
struct Budget {
  std::optional<double> seconds;
  std::optional<int64_t> iterations;
  std::optional<double> target;
  std::optional<double> bound;  ///< A solution that meets it is optimal.
  std::optional<Recording> recording;
  bool aims = false;  ///< The schedule is that of a target alone, whatever the seconds.

  [[nodiscard]] bool follows_clock() const { return seconds && !iterations && !aims; }
};

/// Tells a controller at each epoch where the schedule stands.
class Schedule {
 public:
  struct Position {
    int level = 0;
    bool restarts = false;
  };

  /// With a target alone, the first pass through the schedule has `first_round` iterations. The
  /// search begins at the time `seconds`.
  Schedule(Budget budget, int64_t first_round, double seconds);

  /// The levels below `first_level` are left out.
  Position at(int64_t iteration, int64_t step, double seconds, int first_level = 0);
  [[nodiscard]] double expected_iterations(int64_t done, double seconds) const;
  [[nodiscard]] const std::vector<PaceMark>& pace() const { return pace_; }

  /// Keeps to this pace until its last step, and to the clock only from there.
  void retrace(Recording earlier) { earlier_ = std::move(earlier); }
  void describe(StateArchive& archive) {
    archive(begin_seconds_, round_begin_, round_length_, pace_);
  }

 private:
  [[nodiscard]] int level_by_clock(int64_t step, double seconds, int first_level) const;

  Budget budget_;
  Recording earlier_;
  double begin_seconds_;
  int64_t round_begin_ = 0;
  int64_t round_length_;
  std::vector<PaceMark> pace_;
};

/// Interpolates geometrically from `first` to `last` over the levels. It uses only roots and
/// products, which every platform rounds alike.
double geometric_at(int level, double first, double last);

}  // namespace salvo
