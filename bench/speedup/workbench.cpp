#include "bench/speedup/workbench.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "host/engine/run/options.h"
#include "host/engine/search/penalties.h"
#include "kernels/backends/cpu/fork_join.h"

namespace salvo::speedup {
namespace {

using kernels::Burst;
using kernels::Population;
using kernels::Summary;

constexpr int64_t standard_iterations = 2000;
constexpr int64_t least_rounds = 64;
constexpr int distinct_starts = 16;
/// Shorter work is done again and again for this long, and its mean is one timing.
constexpr double shortest_timing = 0.01;

class Stopwatch {
 public:
  /// The seconds since the last lap.
  double lap() {
    const auto before = std::exchange(last_, std::chrono::steady_clock::now());
    return std::chrono::duration<double>(last_ - before).count();
  }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

/// Lends out a population, and notes its launches and transfers. A search knows its own work and
/// moves better, and replaces those.
class WatchedPopulation final : public Population {
 public:
  WatchedPopulation(Population& population, Attempt& attempt)
      : population_(population), attempt_(attempt) {}

  void write_solutions(std::span<const PackedSolution> solutions) override {
    Stopwatch watch;
    population_.write_solutions(solutions);
    attempt_.timing.transfers += watch.lap();
  }

  std::span<const Summary> run(const Burst& burst) override {
    ++attempt_.launches;
    Stopwatch watch;
    const std::span<const Summary> summaries = population_.run(burst);
    attempt_.timing.work += watch.lap();
    for (const Summary& summary : summaries) attempt_.path.moves += summary.moves_evaluated;
    return summaries;
  }

  void adopt(std::span<const kernels::Adoption> adoptions) override {
    attempt_.launches += adoptions.empty() ? 0 : 1;
    population_.adopt(adoptions);
  }

  PackedSolution read_packed(int solution) override {
    Stopwatch watch;
    PackedSolution packed = population_.read_packed(solution);
    attempt_.timing.transfers += watch.lap();
    return packed;
  }

  void read_solutions(std::span<int32_t> solutions) override {
    Stopwatch watch;
    population_.read_solutions(solutions);
    attempt_.timing.transfers += watch.lap();
  }

  void write_tables(size_t offset, std::span<const std::byte> bytes) override {
    Stopwatch watch;
    population_.write_tables(offset, bytes);
    attempt_.timing.transfers += watch.lap();
  }

  [[nodiscard]] size_t state_bytes() const override { return population_.state_bytes(); }
  void read_states(std::span<std::byte> states) override { population_.read_states(states); }
  void write_states(std::span<const std::byte> states,
                    std::span<const Summary> summaries) override {
    population_.write_states(states, summaries);
  }

 private:
  Population& population_;
  Attempt& attempt_;
};

Path path_of(std::span<const Summary> summaries) {
  Path path;
  for (const Summary& summary : summaries) {
    if (summary.wrong_deltas != 0) throw std::logic_error("a move did not cost what was predicted");
    path.trajectory = kernels::fold(kernels::fold(path.trajectory, summary.trajectory),
                                    static_cast<uint64_t>(summary.cost));
    path.moves += summary.moves_evaluated;
    path.sweeps += summary.sweeps;
  }
  return path;
}

}  // namespace

Workbench::Workbench(const Specimen& specimen, const Request& request, Monitor monitor)
    : specimen_(specimen),
      monitor_(std::move(monitor)),
      seed_(request.options.seed),
      space_(specimen.loaded.instance->search_space(specimen.parameters, nullptr)),
      subject_(specimen.subject),
      iterations_(request.options.iterations.value_or(std::min(
          std::max<int64_t>(standard_iterations / request.options.trials.value_or(1), least_rounds),
          specimen.controller->first_round(space_->scales().elements)))) {
  subject_.size = space_->scales().elements;
  if (std::ranges::find(request.works, "descent") == request.works.end()) return;
  for (int start = 0; start < std::min(distinct_starts, request.widths.back()); ++start) {
    kernels::Random random(seed_, static_cast<uint64_t>(start), 0);
    poor_starts_.push_back(space_->scramble(random));
  }
}

std::vector<int> Workbench::neighbourhoods() const {
  std::vector<int> bits;
  for (int bit = 1; bit < 1 << space_->scales().neighbourhoods; bit *= 2) {
    if ((specimen_.parameters.whole("neighbourhoods") & bit) != 0) bits.push_back(bit);
  }
  return bits;
}

std::string Workbench::name_of_neighbourhood(int bit) const {
  return specimen_.loaded.instance->neighbourhoods().at(
      static_cast<size_t>(std::countr_zero(static_cast<unsigned>(bit))));
}

Attempt Workbench::perform(const Runner& runner, const Work& work, int width) const {
  if (work.kind == own_kernel().name) return call_own_kernel(runner);
  return work.kind == "search" ? search(runner, work, width, seed_, {iterations_})
                               : descend(runner, work, width);
}

double Workbench::start_up(const Runner& runner, const std::function<void()>& set_up) const {
  if (is_interrupted(monitor_)) throw Interrupted();
  // The threads of the turn before would slow this one down. Its own are part of its start-up.
  release_threads();
  Stopwatch watch;
  in_parallel(runner.backend.threads, runner.backend.threads, [](int) {});
  set_up();
  return runner.contestant.opening_seconds + watch.lap();
}

std::unique_ptr<Population> Workbench::populate(const Runner& runner, int width, int trials,
                                                Timing& timing) const {
  std::unique_ptr<Population> population;
  timing.startup =
      start_up(runner, [&] { population = runner.backend.populate(*space_, width, trials); });
  return population;
}

/// What the host does between two launches is the same on every backend, and is in no time.
Attempt Workbench::call_own_kernel(const Runner& runner) const {
  Attempt attempt;
  Timing& timing = attempt.timing;
  std::unique_ptr<Population> population;
  const Populate watched = [&](kernels::Workload workload, int width) {
    population = runner.backend.populate(std::move(workload), width);
    return std::make_unique<WatchedPopulation>(*population, attempt);
  };
  OwnKernel::Call call;
  timing.startup = start_up(
      runner, [&] { call = own_kernel().prepare(*space_, runner.backend.target, watched, seed_); });
  int rounds = 0;
  for (; timing.up_to(Span::transfers) < shortest_timing; ++rounds)
    attempt.path.trajectory = call();
  timing.work /= rounds;
  timing.transfers /= rounds;
  attempt.launches /= rounds;
  attempt.path.moves /= static_cast<uint64_t>(rounds);
  attempt.path.sweeps = attempt.launches;
  return attempt;
}

/// The first loads the solutions.
std::vector<Burst> Workbench::bursts_for(const Work& work) const {
  Burst burst;
  burst.task = kernels::Task::load;
  burst.seed = seed_;
  Penalties(space_->scales(), 1).write_to(burst);
  std::vector bursts{burst};
  burst.task = kernels::Task::descend;
  burst.steps = 1;
  burst.descent.rule = rule_named(work.rule);
  if (work.kind == "descent") {
    const ParameterValues& values = specimen_.parameters.values();
    const auto whole = values.find("whole_sweeps");
    if (whole != values.end() && whole->second != 0) burst.descent.scope = kernels::Scope::whole;
    burst.descent.neighbourhoods =
        static_cast<uint32_t>(specimen_.parameters.whole("neighbourhoods"));
    bursts.push_back(burst);
    return bursts;
  }
  for (const int bit : neighbourhoods()) {
    if (work.neighbourhood != 0 && work.neighbourhood != bit) continue;
    burst.descent = {burst.descent.rule, kernels::Scope::whole, static_cast<uint32_t>(bit), 1};
    bursts.push_back(burst);
    ++burst.first_step;
  }
  return bursts;
}

Attempt Workbench::descend(const Runner& runner, const Work& work, int width) const {
  Attempt attempt;
  Timing& timing = attempt.timing;
  const std::unique_ptr<Population> population = populate(runner, width, 1, timing);
  const std::vector<Burst> bursts = bursts_for(work);
  std::vector<PackedSolution> starts(static_cast<size_t>(width), space_->start());
  for (size_t i = 0; work.kind == "descent" && i < starts.size(); ++i) {
    starts[i] = poor_starts_[i % poor_starts_.size()];
  }

  std::vector<PackedSolution> ends(starts.size());
  int rounds = 0;
  for (; timing.up_to(Span::transfers) < shortest_timing; ++rounds) {
    Stopwatch watch;
    population->write_solutions(starts);
    std::span<const Summary> summaries = population->run(bursts[0]);
    const uint64_t loading_moves = path_of(summaries).moves;
    timing.transfers += watch.lap();
    for (const Burst& burst : std::span(bursts).subspan(1)) summaries = population->run(burst);
    timing.work += watch.lap();
    for (int solution = 0; PackedSolution& packed : ends)
      packed = population->read_packed(solution++);
    timing.transfers += watch.lap();
    attempt.path = path_of(summaries);
    attempt.path.moves -= loading_moves;
  }
  timing.work /= rounds;
  timing.transfers /= rounds;
  attempt.launches = std::ssize(bursts) - 1;
  double sum = 0;
  for (const PackedSolution& packed : ends) sum += space_->objective(packed);
  attempt.objective = sum / width;
  return attempt;
}

Attempt Workbench::search(const Runner& runner, const Work& work, int width, uint64_t seed,
                          const Goal& goal) const {
  Attempt attempt;
  const std::unique_ptr<Population> population =
      populate(runner, width, work.trials, attempt.timing);
  SearchSettings settings;
  settings.budget.target = goal.target;
  if (goal.target) settings.budget.seconds = goal.seconds;
  settings.rule = rule_named(work.rule);
  settings.trials = work.trials;
  settings.seed = seed;
  settings.width = width;
  if (specimen_.parameters.has("start"))
    settings.start = static_cast<Start>(specimen_.parameters.whole("start"));
  settings.sense = sense();

  Monitor clock;
  clock.interrupted = monitor_.interrupted;
  clock.stop = monitor_.stop;
  for (int64_t iterations = goal.iterations;; iterations *= 2) {
    settings.budget.iterations = iterations;
    Search search(*space_, std::make_unique<WatchedPopulation>(*population, attempt),
                  runner.backend, settings, clock);
    specimen_.controller->run(search, specimen_.parameters);
    const bool feasible = search.best_is_feasible();
    const Outcome outcome = search.finish();
    attempt.timing.work = seconds_since_start(clock) - attempt.timing.transfers;
    if (is_interrupted(clock)) throw Interrupted();
    attempt.path = {outcome.trajectory, outcome.moves_evaluated, outcome.sweeps,
                    outcome.statistics.trials.made};
    if (feasible) attempt.objective = space_->objective(outcome.best);
    if (!goal.target) return attempt;
    // A search that the clock cuts short may still look at its target, on a path of its own.
    const bool in_time = seconds_since_start(clock) < goal.seconds;
    if (in_time && attempt.objective && sense().reaches(*attempt.objective, *goal.target))
      return attempt;
    if (!in_time || outcome.stopped_by != "iterations") break;
  }
  attempt.timing.work = INFINITY;
  return attempt;
}

}  // namespace salvo::speedup
