#include "host/engine/search/search.h"

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "kernels/backends/cpu/fork_join.h"
#include "kernels/engine/random.h"

namespace salvo {
namespace {

/// A launch is short enough for a time limit, a signal and a display's watchdog.
constexpr double launch_seconds = 0.01;

kernels::Target layout_for(const Backend& backend, const SearchSettings& settings) {
  const Snapshot* const snapshot = settings.resumed ? settings.resumed->snapshot.get() : nullptr;
  return snapshot != nullptr && !snapshot->states.empty() ? snapshot->layout : backend.target;
}

}  // namespace

double seconds_since_start(const Monitor& monitor) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - monitor.started).count();
}

bool is_interrupted(const Monitor& monitor) {
  return monitor.stop.stop_requested() ||
         (monitor.interrupted != nullptr && monitor.interrupted->load());
}

void announce(const Monitor& monitor, const std::string& message) {
  if (monitor.on_message) monitor.on_message(message);
}

Search::Search(const SearchSpace& space, const Backend& backend, const SearchSettings& settings,
               Monitor monitor)
    : Search(space,
             backend.populate(space.workload_like(layout_for(backend, settings), backend.target),
                              settings.width, settings.trials),
             backend, settings, std::move(monitor)) {}

Search::Search(const SearchSpace& space, std::unique_ptr<kernels::Population> population,
               Backend backend, SearchSettings settings, Monitor monitor)
    : space_(space),
      settings_(std::move(settings)),
      monitor_(std::move(monitor)),
      backend_(std::move(backend)),
      population_(std::move(population)),
      schedule_(settings_.budget, settings_.first_round, seconds_since_start(monitor_)),
      outcome_(settings_.before),
      layout_(layout_for(backend_, settings_)) {
  outcome_.begin_seconds = seconds_since_start(monitor_);
  const std::optional<double>& bound = settings_.budget.bound;
  if (bound && (!outcome_.bound || settings_.sense.beats(*outcome_.bound, *bound))) {
    outcome_.bound = bound;
  }
  if (const Milestone* resumed = settings_.resumed.get()) {
    schedule_.retrace({resumed->outcome.pace, resumed->outcome.steps, ""});
    snapshot_ = resumed->snapshot;
    will_resume_ = snapshot_ != nullptr;
  }
  if (space.scales().elements == 0) outcome_.stopped_by = "optimal";
}

std::vector<PackedSolution> Search::starts(Start kind) const {
  std::vector<PackedSolution> solutions(static_cast<size_t>(settings_.width), start());
  if (kind == Start::greedy) return solutions;
  const uint64_t key =
      kernels::Random(settings_.seed, ~uint64_t{1}, static_cast<uint64_t>(outcome_.steps)).next();
  in_parallel(settings_.width, threads(), [&](int place) {
    // Any problem has fewer ways to construct than this.
    constexpr int ways = 1 << 10;
    kernels::Random stream(key, place);
    solutions[static_cast<size_t>(place)] = kind == Start::random
                                                ? space_.scramble(stream)
                                                : space_.construct(1 + stream.below(ways), stream);
  });
  return solutions;
}

bool Search::load(std::span<const PackedSolution> solutions, kernels::Burst burst) {
  if (best_score_ && is_out_of_budget()) return false;
  add_summaries_to(outcome_);
  summaries_.clear();
  population_->write_solutions(solutions);
  burst.task = kernels::Task::load;
  burst.steps = 0;
  launch(burst, false);
  return true;
}

std::vector<PackedSolution> Search::read_all_packed() {
  const auto length = std::ssize(outcome_.best);
  PackedSolution all(static_cast<size_t>(length * settings_.width));
  population_->read_solutions(all);
  std::vector<PackedSolution> solutions;
  for (auto first = all.begin(); first != all.end(); first += length) {
    solutions.emplace_back(first, first + length);
  }
  return solutions;
}

bool Search::goes_on() {
  check_goals();
  return !is_out_of_budget();
}

void Search::check_goals() {
  const Budget& budget = settings_.budget;
  if ((budget.target || outcome_.bound) && !budget.recording && best_is_feasible()) {
    const auto meets = [&](const std::optional<double>& goal) {
      return goal && settings_.sense.reaches(best_objective(), *goal);
    };
    if (meets(budget.target)) outcome_.stopped_by = "target";
    if (meets(outcome_.bound)) outcome_.stopped_by = "optimal";
  }
}

bool Search::count_step(bool is_iteration) {
  if (is_out_of_budget()) return false;
  if (is_iteration) ++outcome_.iterations;
  ++outcome_.steps;
  report(false);
  report_epoch(nullptr);
  return true;
}

void Search::note_work(uint64_t hash, uint64_t moves_evaluated, int64_t launches) {
  outcome_.trajectory = kernels::fold(outcome_.trajectory, hash);
  outcome_.moves_evaluated += moves_evaluated;
  outcome_.kernel_launches += launches;
  ++outcome_.sweeps;
}

bool Search::forget_bests(kernels::Burst burst) {
  if (is_out_of_budget()) return false;
  burst.task = kernels::Task::rebase;
  burst.steps = 0;
  launch(burst, false);
  return true;
}

bool Search::polish(const PackedSolution& packed) {
  kernels::Burst burst;
  burst.task = kernels::Task::descend;
  burst.steps = 1;
  return load(std::vector(static_cast<size_t>(settings_.width), packed), burst) &&
         take_steps(burst);
}

void Search::tighten_bound(double bound) {
  if (!outcome_.bound || settings_.sense.beats(*outcome_.bound, bound)) outcome_.bound = bound;
  if (settings_.is_endless(bound)) stop("finished");
}

void Search::stop(const std::string& reason) {
  if (!settings_.budget.recording && goes_on()) {
    outcome_.stopped_by = reason == "finished" && solver_has_failed_ ? "solver_error" : reason;
  }
}

lp::Deadline Search::solver_deadline() {
  outcome_.used_solver = true;
  return {[this] {
            offer_milestone();
            return seconds_left();
          },
          [this](bool failed) {
            if (failed && !std::exchange(has_warned_of_solver_, true))
              announce(monitor_, "warning: HiGHS failed on a program, from which nothing is taken");
            solver_has_failed_ = failed;
          }};
}

double Search::seconds_left() const {
  const Budget& budget = settings_.budget;
  if (is_interrupted(monitor_) || !outcome_.stopped_by.empty()) return 0;
  if (budget.recording) return outcome_.steps < budget.recording->steps ? lp::infinity : 0;
  return std::max(budget.seconds.value_or(lp::infinity) - seconds_since_start(monitor_), 0.0);
}

double Search::best_objective() {
  if (!best_found_.objective) best_found_.objective = space_.objective(outcome_.best);
  return *best_found_.objective;
}

Schedule::Position Search::position(int first_level) {
  const Schedule::Position position =
      schedule_.at(outcome_.iterations, outcome_.steps, seconds_since_start(monitor_), first_level);
  level_ = position.level;
  return position;
}

bool Search::advance(kernels::Burst burst, bool counted) {
  const Budget& budget = settings_.budget;
  const int64_t wanted_end = outcome_.steps + burst.steps;
  int64_t end = wanted_end;
  if (counted && budget.iterations) {
    end = outcome_.steps + std::min<int64_t>(burst.steps, *budget.iterations - outcome_.iterations);
  }
  if (budget.recording) end = std::min(end, budget.recording->steps);
  burst.descent.rule = settings_.rule;
  burst.removes_routes = burst.task == kernels::Task::iterate && removes_routes() ? 1 : 0;
  if (const int32_t most = space_.scales().most_sweeps; most > 0) {
    burst.descent.max_sweeps = std::min(burst.descent.max_sweeps, most);
  } else {
    burst.descent.neighbourhoods = 0;
  }
  const bool is_paced = burst.task != kernels::Task::descend;
  if (is_paced && std::exchange(paced_task_, burst.task) != burst.task) steps_per_launch_ = 1;
  const int64_t begin = outcome_.steps;
  while (outcome_.steps < end && !is_out_of_budget()) {
    burst.steps = static_cast<int32_t>(
        std::clamp(steps_per_launch_, 1.0, static_cast<double>(end - outcome_.steps)));
    const double before = seconds_since_start(monitor_);
    launch(burst, counted);
    if (!is_paced) continue;
    const double fitting = burst.steps * launch_seconds / (seconds_since_start(monitor_) - before);
    steps_per_launch_ = std::min(fitting, 4 * std::max(steps_per_launch_, 1.0));
  }
  if (outcome_.steps > begin) report_epoch(&burst);
  return outcome_.steps == wanted_end;
}

Outcome Search::finish() {
  // A replay of an algorithm that came to its own end learns its reason here.
  has_met_limit();
  report(true);
  return milestone().outcome;
}

void Search::launch(kernels::Burst burst, bool counted) {
  burst.seed = settings_.seed;
  burst.first_step = outcome_.steps;
  burst.trials = settings_.trials;
  const std::span<const kernels::Summary> summaries = population_->run(burst);
  for (const kernels::Summary& summary : summaries) {
    if (summary.wrong_deltas != 0) throw std::logic_error("a move did not cost what was predicted");
  }
  const int64_t iterations = outcome_.iterations + (counted ? burst.steps : 0);
  // The backend may fail until the best is read, and the burst then counts for nothing.
  if (space_.scales().regions == 0) keep_best(summaries, iterations);
  summaries_.assign(summaries.begin(), summaries.end());
  outcome_.iterations = iterations;
  outcome_.steps += std::max(burst.steps, 1);
  report(false);
}

/// Solutions are ranked in a total order, so the outcome does not depend on where launches end.
void Search::keep_best(std::span<const kernels::Summary> summaries, int64_t iterations) {
  const auto rank = [](const kernels::Score& score, int holder) {
    return std::tuple(score.violation, score.cost, score.step, holder);
  };
  std::optional<kernels::Score> score = best_score_;
  int holder = best_holder_;
  bool improved = false;
  for (int solution = 0; const kernels::Summary& summary : summaries) {
    if (!score || rank(summary.best, solution) < rank(*score, holder)) {
      score = summary.best;
      holder = solution;
      improved = true;
    }
    ++solution;
  }
  if (!improved) return;
  take_as_best(population_->read_packed(holder), summaries[static_cast<size_t>(holder)].best,
               iterations);
  best_holder_ = holder;
}

void Search::offer(const kernels::Score& score, const std::function<PackedSolution()>& packed) {
  offered_cost_ = score.cost;
  if (best_score_ && !is_better(score, *best_score_)) return;
  take_as_best(packed(), score, outcome_.iterations);
  report(false);
}

void Search::take_as_best(PackedSolution packed, const kernels::Score& score, int64_t iterations) {
  outcome_.best = std::move(packed);
  best_score_ = score;
  best_found_ = {seconds_since_start(monitor_), iterations, std::nullopt};
  best_is_reported_ = !best_is_feasible();
  if (settings_.on_best && best_is_feasible()) settings_.on_best(outcome_.best);
}

/// Reports grow rarer with time, which keeps the history of a long run short.
void Search::report(bool regardless) {
  const double now = seconds_since_start(monitor_);
  std::vector<Progress>& history = outcome_.history;
  if (!best_is_reported_ && (regardless || history.empty() || now > 1.02 * last_report_)) {
    add_best_to(history);
    best_is_reported_ = true;
    last_report_ = now;
  }
  if (monitor_.on_progress) {
    monitor_.on_progress(
        {now, outcome_.iterations, history.empty() ? std::nullopt : history.back().objective});
  }
}

void Search::report_epoch(const kernels::Burst* burst) {
  if (!settings_.on_epoch) return;
  Epoch epoch{seconds_since_start(monitor_), outcome_.iterations, outcome_.steps, burst};
  epoch.statistics = outcome_.statistics;
  for (const kernels::Summary& summary : summaries_) epoch.statistics.add(summary);
  if (space_.scales().regions > 0) {
    epoch.objective = offered_cost_;
  } else if (burst != nullptr) {
    const auto& cheapest = *std::ranges::min_element(summaries_, {}, &kernels::Summary::cost);
    epoch.cost = cheapest.cost;
    epoch.objective = cheapest.objective;
  }
  if (best_is_feasible()) epoch.best = best_objective();
  settings_.on_epoch(epoch);
}

void Search::add_best_to(std::vector<Progress>& history) {
  const double objective = best_objective();
  const double last = history.empty() ? 0 : history.back().objective.value_or(0);
  if (history.empty() || settings_.sense.beats(objective, last) ||
      (space_.scales().is_ranked && objective != last)) {
    history.push_back(best_found_);
  }
}

void Search::add_summaries_to(Outcome& outcome) const {
  for (const kernels::Summary& summary : summaries_) {
    outcome.trajectory = kernels::fold(outcome.trajectory, summary.trajectory);
    outcome.moves_evaluated += summary.moves_evaluated;
    outcome.sweeps += summary.sweeps;
    outcome.statistics.add(summary);
  }
}

/// A signal could end the search here, so here it has a milestone that a replay can reach.
bool Search::is_out_of_budget() {
  if (has_met_limit()) return true;
  offer_milestone();
  return false;
}

bool Search::has_met_limit() {
  const Budget& budget = settings_.budget;
  std::string& reason = outcome_.stopped_by;
  if (!reason.empty()) return true;
  if (is_interrupted(monitor_)) {
    reason = "signal";
  } else if (budget.recording) {
    if (outcome_.steps >= budget.recording->steps) reason = budget.recording->stopped_by;
  } else if (budget.iterations && outcome_.iterations >= *budget.iterations) {
    reason = "iterations";
  } else if (budget.seconds && seconds_since_start(monitor_) >= *budget.seconds) {
    reason = "time";
  } else if (settings_.gives_way && settings_.gives_way()) {
    reason = "backend";
  }
  return !reason.empty();
}

}  // namespace salvo
