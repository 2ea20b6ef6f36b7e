// Records what a search has come to, at its end or on its way.
#pragma once

#include <memory>

#include "host/engine/search/budget.h"
#include "host/engine/search/statistics.h"
#include "kernels/engine/population.h"
#include "salvo/solve.h"

namespace salvo {

struct Outcome {
  kernels::PackedSolution best;
  std::optional<double> bound;
  bool used_solver = false;
  int64_t iterations = 0;
  int64_t steps = 0;  ///< A load counts as one step too. Steps number the random streams.
  std::string stopped_by;
  uint64_t trajectory = 0;
  uint64_t moves_evaluated = 0;
  int64_t sweeps = 0;
  Statistics statistics;
  int64_t kernel_launches = 0;
  int64_t widest_launch = 0;
  double begin_seconds = 0;
  std::vector<PaceMark> pace;
  std::vector<Progress> history;

  /// Leaves out the reason for stopping and the times, which resuming must not set back.
  void describe(StateArchive& archive) {
    archive(best, bound, used_solver, iterations, steps, trajectory, moves_evaluated, sweeps,
            statistics, kernel_launches, pace);
  }
};

/// A snapshot is the whole state of a search, at a point from which its controller can go on.
struct Snapshot {
  /// This target laid out `states`. Any other can read them.
  kernels::Target layout = kernels::Target::scalar;
  std::string search;  ///< This holds the variables of the search and the controller.
  std::string states;  ///< This holds the solutions, and may be empty.
};

/// A milestone says how far a search has got. It gets there again by repeating its steps since the
/// snapshot, or since its start if there is none.
struct Milestone {
  Outcome outcome;
  std::shared_ptr<const Snapshot> snapshot;
};

/// Where a search stands after an epoch. Costs are in the kernels' units.
struct Epoch {
  double seconds = 0;
  int64_t iterations = 0;
  int64_t steps = 0;
  const kernels::Burst* burst = nullptr;  ///< It is null after work on the host.
  // These are of the solution that costs least with its penalties.
  std::optional<int64_t> cost = std::nullopt;
  std::optional<int64_t> objective = std::nullopt;
  std::optional<double> best = std::nullopt;  ///< The best feasible objective, in the file's units.
  Statistics statistics = {};
};

/// Saves milestones while a search runs.
class Keeper {
 public:
  virtual ~Keeper() = default;
  /// The search asks this very often, with the seconds since the start.
  virtual bool is_due(double seconds) = 0;
  virtual void keep(Milestone milestone, double seconds) = 0;
};

}  // namespace salvo
