#include "host/problems/upmsp/search/bound.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/problems/upmsp/search/richest_paths.h"
#include "host/problems/upmsp/search/tables.h"

namespace salvo::upmsp {
namespace {

constexpr double standard_rounds = 100;
constexpr double standard_work = 1.5e9;
/// Loads are counted in steps so coarse that a machine's table has at most about this many.
constexpr int64_t most_steps = 2000;

}  // namespace

int64_t lower_bound(const Instance& instance, double effort,
                    const std::function<bool()>& out_of_time) {
  const std::vector<int64_t> least = least_arcs(instance);
  const auto jobs = static_cast<size_t>(instance.jobs);
  std::vector<double> prizes(jobs);
  int64_t work = 0;
  int64_t bound = 0;
  for (size_t job = 0; job < jobs; ++job) {
    const int64_t time = urgency(instance, least, static_cast<int>(job)).least;
    prizes[job] = static_cast<double>(time) + 1;
    work += time;
    bound = std::max(bound, time);
  }
  bound = std::max(bound, (work + instance.machines - 1) / instance.machines);

  const int64_t grain = bound / most_steps + 1;
  RichestPaths paths(instance, least, grain);
  int64_t unrefuted = bound / grain;
  const double round_work = paths.work_per_load() * static_cast<double>(unrefuted + 1);
  const double rounds = effort * std::min(standard_rounds, standard_work / round_work);
  if (jobs == 0 || rounds < 1) return bound;

  // A job is worth its least time, and a share for the setup that this leaves out.
  for (double& prize : prizes) prize += 0.5 * static_cast<double>(work) / instance.jobs;

  // Prizes are whole numbers in the tables, so that a refutation is exact.
  std::vector<int32_t> whole_prizes(jobs);
  std::vector<double> direction(jobs);
  for (int round = 0; round < rounds; ++round) {
    const double mean = std::accumulate(prizes.begin(), prizes.end(), 0.0) / instance.jobs;
    const double scale = RichestPaths::largest_prize / std::max(std::ranges::max(prizes), 1e-9);
    std::ranges::transform(prizes, whole_prizes.begin(),
                           [&](double prize) { return static_cast<int32_t>(prize * scale); });
    const int64_t total = std::accumulate(whole_prizes.begin(), whole_prizes.end(), int64_t{0});

    const int64_t horizon = std::min(unrefuted + unrefuted / 32 + 1, RichestPaths::longest_horizon);
    std::vector<int64_t> collected(static_cast<size_t>(horizon) + 1);
    std::vector<int> visits(jobs);
    for (int machine = 0; machine < instance.machines; ++machine) {
      if (out_of_time()) return bound;
      paths.collect(machine, whole_prizes, std::min(unrefuted, horizon), collected, visits);
    }
    unrefuted = std::max<int64_t>(unrefuted,
                                  std::ranges::lower_bound(collected, total) - collected.begin());
    bound = std::max(bound, unrefuted * grain);

    double norm = 0;
    for (size_t job = 0; job < jobs; ++job) {
      direction[job] = 0.6 * direction[job] + 0.4 * std::max(1 - visits[job], -4);
      norm += direction[job] * direction[job];
    }
    if (norm == 0) break;
    const double remaining = 1 - round / rounds;
    const double step =
        mean * (0.002 + 0.08 * remaining * remaining * remaining) / std::sqrt(norm / instance.jobs);
    for (size_t job = 0; job < jobs; ++job) {
      prizes[job] = std::max(prizes[job] + step * direction[job], 0.0);
    }
  }
  return bound;
}

double lower_bound(const Factory& factory) {
  const int64_t classes = factory.setup_classes;
  std::vector<bool> is_used(classes);
  for (const Job& job : factory.jobs) is_used[job.setup_class] = true;
  // By table and class: the least changeover into it after some job.
  std::vector entries(factory.changeovers.size(), std::vector<double>(classes, INFINITY));
  for (size_t table = 0; table < entries.size(); ++table) {
    for (int64_t cell = 0; cell < classes * classes; ++cell) {
      double& entry = entries[table][cell % classes];
      if (is_used[cell / classes]) entry = std::min(entry, factory.changeovers[table][cell]);
    }
  }
  std::vector<Slot> alone;
  double work = 0;
  for (int job = 0; const Job& own : factory.jobs) {
    double end = INFINITY;
    double least = INFINITY;
    for (int number = 0; const Machine& machine : factory.machines) {
      const double setup =
          std::min(entries[machine.table][own.setup_class], factory.setup(number, no_job, job));
      const double time = factory.processing(number++, job);
      end = std::min(end, std::max(machine.free + setup, own.release) + time);
      least = std::min(least, setup + time);
    }
    alone.push_back({job++, 0, 0, 0, end});
    work += least;
  }
  if (factory.objective == Objective::tardiness || alone.empty())
    return objective_of(factory, alone);
  std::vector<double> frees(factory.machines.size());
  std::ranges::transform(factory.machines, frees.begin(), &Machine::free);
  std::ranges::sort(frees);
  double level = INFINITY;
  for (int used = 1; const double free : frees) level = std::min(level, (work += free) / used++);
  return std::max(makespan(alone), tidied(level));
}

}  // namespace salvo::upmsp
