// Does one piece of work on one instance, on any backend, and times its parts.
#pragma once

#include "bench/speedup/plan.h"

namespace salvo::speedup {

struct Attempt {
  Timing timing;
  Path path;
  int64_t launches = 0;
  std::optional<double> objective = {};  ///< A search that found nothing feasible has none.
};

/// Thrown once the monitor says stop.
struct Interrupted : std::exception {};

class Workbench {
 public:
  Workbench(const Specimen& specimen, const Request& request, Monitor monitor);

  /// From now on, work stops when this monitor says so.
  void follow(Monitor monitor) { monitor_ = std::move(monitor); }

  [[nodiscard]] const Subject& subject() const { return subject_; }
  [[nodiscard]] Sense sense() const { return specimen_.loaded.problem->sense; }
  /// The iterations that a whole search takes.
  [[nodiscard]] int64_t iterations() const { return iterations_; }
  [[nodiscard]] bool is_in_regions() const { return space_->scales().regions > 0; }
  /// The bits of the neighbourhoods that the parameters leave on.
  [[nodiscard]] std::vector<int> neighbourhoods() const;
  [[nodiscard]] std::string name_of_neighbourhood(int bit) const;

  [[nodiscard]] const OwnKernel& own_kernel() const { return specimen_.loaded.problem->own_kernel; }

  [[nodiscard]] Attempt perform(const Runner& runner, const Work& work, int width) const;

  struct Goal {
    int64_t iterations;
    std::optional<double> target =
        {};              ///< Until it is met, the search starts again, twice as long.
    double seconds = 0;  ///< A target that is not met by then takes for ever.
  };
  [[nodiscard]] Attempt search(const Runner& runner, const Work& work, int width, uint64_t seed,
                               const Goal& goal) const;

 private:
  [[nodiscard]] std::vector<kernels::Burst> bursts_for(const Work& work) const;
  [[nodiscard]] Attempt descend(const Runner& runner, const Work& work, int width) const;
  [[nodiscard]] Attempt call_own_kernel(const Runner& runner) const;
  /// Starts the runner's threads and calls `set_up`. Returns the seconds.
  [[nodiscard]] double start_up(const Runner& runner, const std::function<void()>& set_up) const;
  [[nodiscard]] std::unique_ptr<kernels::Population> populate(const Runner& runner, int width,
                                                              int trials, Timing& timing) const;

  const Specimen& specimen_;
  Monitor monitor_;
  uint64_t seed_;
  std::unique_ptr<SearchSpace> space_;
  Subject subject_;
  int64_t iterations_;
  std::vector<PackedSolution> poor_starts_;
};

}  // namespace salvo::speedup
