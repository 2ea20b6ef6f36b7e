// Holds what every controller shares: bursts that keep to the clock, the best solution so far, the
// trajectory, and the reason for stopping.
#pragma once

#include <memory>
#include <span>

#include "host/engine/search/backend.h"
#include "host/engine/search/outcome.h"
#include "host/engine/search/sense.h"

namespace salvo {

/// How the first solutions are made.
enum class Start : uint8_t { greedy, grasp, random };

struct SearchSettings {
  Budget budget;
  kernels::Rule rule = kernels::Rule::multiple;
  uint64_t seed = 1;
  int width = 1;
  int64_t first_round = 1;  ///< With only a target, the first pass has this many iterations.
  Sense sense = Sense::minimise;
  int trials = 1;
  Start start = Start::greedy;
  /// This is called when a launch has found a better feasible solution.
  std::function<void(const PackedSolution&)> on_best = nullptr;
  std::function<void(const Epoch&)> on_epoch = nullptr;
  /// Tells whether another backend is ready to take over. The search then stops by "backend".
  std::function<bool()> gives_way = nullptr;

  Outcome before = {};  ///< The search begins with these iterations, bound and history.
  std::shared_ptr<const Milestone> resumed = nullptr;
  Keeper* keeper = nullptr;
  /// At most this many seconds pass between snapshots. Without a value, none is taken.
  std::optional<double> snapshot_interval = std::nullopt;

  /// Tells whether the only limit is a target that this bound rules out.
  [[nodiscard]] bool is_endless(double bound) const {
    return budget.target && !budget.seconds && !budget.iterations &&
           sense.beats(*budget.target, bound);
  }
};

double seconds_since_start(const Monitor& monitor);
bool is_interrupted(const Monitor& monitor);
void announce(const Monitor& monitor, const std::string& message);

class Search {
 public:
  Search(const SearchSpace& space, const Backend& backend, const SearchSettings& settings,
         Monitor monitor);
  /// Searches a population of settings.width solutions that the caller has made.
  Search(const SearchSpace& space, std::unique_ptr<kernels::Population> population, Backend backend,
         SearchSettings settings, Monitor monitor);

  [[nodiscard]] const SearchSpace& space() const { return space_; }
  [[nodiscard]] const Backend& backend() const { return backend_; }
  [[nodiscard]] int threads() const { return backend_.threads; }
  [[nodiscard]] const SearchSettings& settings() const { return settings_; }

  /// Returns the number of steps in which each solution makes so many trials, or a few more.
  [[nodiscard]] int64_t steps_for(int64_t trials) const {
    return (trials + settings_.trials - 1) / settings_.trials;
  }

  [[nodiscard]] std::span<const kernels::Summary> summaries() const { return summaries_; }

  /// Returns the search space's first solution, or the one that start_from_best() has put there.
  [[nodiscard]] PackedSolution start() const { return start_ ? *start_ : space_.start(); }
  /// Returns a first solution for each place. Random ones differ from call to call.
  [[nodiscard]] std::vector<PackedSolution> starts(Start kind) const;
  void start_from_best() { start_ = outcome_.best; }

  /// Replaces every solution. Only the burst's penalties matter. The first load always happens; a
  /// later one returns false at a limit.
  bool load(std::span<const PackedSolution> solutions, kernels::Burst burst);
  /// Call this between epochs. It returns false once any limit is met.
  bool goes_on();

  // A controller makes itself resumable by saying what its state is:
  //
  //   const Describe state = [&](StateArchive& archive) { archive(epoch, random); };
  //   if (!search.resume(state)) start();
  //   while (search.goes_on(state)) step();
  //
  // What comes before resume() is done again. So is all the work of a controller that says nothing.

  /// Says whether the controller needs its solutions and tables as they are, or will write them
  /// afresh.
  enum class Solutions : uint8_t { kept, dropped };
  /// Acts as goes_on() does, and marks a point to which resume() may return.
  bool goes_on(const Describe& state, Solutions solutions = Solutions::kept);
  /// Puts the search and the state back as they were at the last marked point. Returns false if
  /// there is none.
  bool resume(const Describe& state);
  [[nodiscard]] bool will_resume() const { return will_resume_; }
  /// Says how far the search has got. It touches no backend, so it works after a BackendError too.
  Milestone milestone();

  /// Long work on the host polls this. Once it is true, no further load or step happens.
  bool is_out_of_budget();

  /// Tells whether time or a signal will make is_out_of_budget() true. Any thread may ask.
  [[nodiscard]] bool is_cut_short() const { return seconds_left() <= 0; }
  /// Returns the iterations of the whole run, or with only a target those of this pass. Under the
  /// clock it is an estimate.
  [[nodiscard]] double expected_iterations() const {
    return schedule_.expected_iterations(outcome_.iterations - settings_.before.iterations,
                                         seconds_since_start(monitor_));
  }
  /// Says where the schedule stands. In a run that follows the clock, `first_level` may depend on
  /// the time too, because a replay follows the recorded levels.
  Schedule::Position position(int first_level = 0);
  /// Whether steps now remove routes, by the level that position() has last returned.
  [[nodiscard]] bool removes_routes() const { return level_ < space_.scales().removal_levels; }

  /// Takes burst.steps steps in as many launches as the clock needs. Returns false if a limit cut
  /// it short.
  bool take_steps(const kernels::Burst& burst) { return advance(burst, false); }
  /// Takes the steps as take_steps() does, and counts each as an iteration.
  void iterate(const kernels::Burst& burst) { advance(burst, true); }
  void count_iteration() { ++outcome_.iterations; }

  /// Counts work on the host as an iteration and as a step, unless a limit has cut it short.
  bool count_host_iteration() { return count_step(true); }
  /// Counts work on the host as a step, and perhaps as an iteration. Returns false at a limit.
  bool count_step(bool is_iteration);
  /// Takes in what a kernel of the problem's own has done.
  void note_work(uint64_t hash, uint64_t moves_evaluated, int64_t launches);

  /// Makes each solution forget the best that it has been so far. The search's own best
  /// stays. Returns false at a limit.
  bool forget_bests(kernels::Burst burst);

  /// Takes a solution that is searched in parts as the new best, if the whole of it is better.
  void offer(const kernels::Score& score, const std::function<PackedSolution()>& packed);

  /// Loads the packed solution in every place and descends from it. Returns false at a limit.
  bool polish(const PackedSolution& packed);

  [[nodiscard]] int64_t iterations() const { return outcome_.iterations; }
  [[nodiscard]] int64_t steps() const { return outcome_.steps; }
  [[nodiscard]] const PackedSolution& best() const { return outcome_.best; }
  [[nodiscard]] bool best_is_feasible() const { return best_score_ && best_score_->violation == 0; }

  [[nodiscard]] int64_t best_cost() const { return best_score_.value_or(kernels::Score()).cost; }

  /// Takes a bound in the file's own units, and keeps it if it is tighter than the last.
  void tighten_bound(double bound);

  /// An algorithm calls this when it has come to its own end. An earlier reason stands.
  void stop(const std::string& reason);

  /// Returns the deadline for a call to the LP solver, and has the result name that solver.
  lp::Deadline solver_deadline();
  PackedSolution read_packed(size_t solution) {
    return population_->read_packed(static_cast<int>(solution));
  }
  /// Reads the best of every solution in one transfer.
  std::vector<PackedSolution> read_all_packed();
  /// Returns random numbers for the controller's own choices, apart from those of the kernels.
  [[nodiscard]] kernels::Random random() const { return {settings_.seed, ~uint64_t{0}, 0}; }
  void adopt(std::span<const kernels::Adoption> adoptions) { population_->adopt(adoptions); }
  /// Changes the kernels' tables, and keeps the change for snapshots. Any two calls must write the
  /// same range, or ranges that do not overlap.
  void write_tables(size_t offset, std::span<const std::byte> bytes);
  /// Changes the tables without keeping the change, for a controller that writes them afresh after
  /// it resumes.
  void write_passing_tables(size_t offset, std::span<const std::byte> bytes) {
    population_->write_tables(offset, bytes);
  }
  Outcome finish();

 private:
  bool advance(kernels::Burst burst, bool counted);
  void launch(kernels::Burst burst, bool counted);
  void keep_best(std::span<const kernels::Summary> summaries, int64_t iterations);
  void take_as_best(PackedSolution packed, const kernels::Score& score, int64_t iterations);
  double best_objective();
  void report(bool regardless);
  void report_epoch(const kernels::Burst* burst);
  void add_best_to(std::vector<Progress>& history);
  void add_summaries_to(Outcome& outcome) const;
  void check_goals();
  bool has_met_limit();
  void describe(StateArchive& archive);
  [[nodiscard]] size_t states_bytes() const;
  void take_snapshot(const Describe& state, Solutions solutions);
  Outcome outcome_so_far();
  void offer_milestone();
  [[nodiscard]] double seconds_left() const;

  const SearchSpace& space_;
  SearchSettings settings_;
  Monitor monitor_;
  Backend backend_;
  std::unique_ptr<kernels::Population> population_;
  std::vector<kernels::Summary> summaries_;
  Schedule schedule_;
  int level_ = schedule_levels;  ///< Where the controller last found the schedule.
  Outcome outcome_;
  std::optional<PackedSolution> start_;
  std::optional<kernels::Score> best_score_;
  int best_holder_ = 0;
  Progress best_found_;  ///< Its objective is worked out only when someone asks.
  bool best_is_reported_ = true;
  double last_report_ = 0;
  double steps_per_launch_ = 1;
  kernels::Task paced_task_ = kernels::Task::iterate;  ///< The task that steps_per_launch_ suits.
  std::optional<int64_t> offered_cost_;  ///< That of the last solution that was searched in parts.

  kernels::Target layout_;
  std::shared_ptr<const Snapshot> snapshot_;  ///< This is the latest snapshot.
  /// This is the outcome when a search in regions last put its whole solution together. Only at
  /// such a point can a replay end alike.
  std::optional<Outcome> settled_;
  bool solver_has_failed_ = false;  ///< It tells how the last solve of a program ended.
  bool has_warned_of_solver_ = false;
  bool will_resume_ = false;
  double next_snapshot_ = 0;
  std::map<size_t, std::string> table_writes_;  ///< The key is the offset in the tables.
};

}  // namespace salvo
