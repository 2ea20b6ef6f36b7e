#include "host/problems/upmsp/model/factory.h"

#include <algorithm>
#include <utility>

namespace salvo::upmsp {
namespace {

/// free(machine) and release(job) say when each can begin.
std::vector<Slot> slots_of(const auto& shop, const std::vector<std::vector<int>>& machines,
                           const auto& free, const auto& release) {
  std::vector<Slot> slots;
  for (int machine = 0; const std::vector<int>& sequence : machines) {
    double clock = free(machine);
    for (int previous = no_job; const int job : sequence) {
      const double setup = shop.setup(machine, std::exchange(previous, job), job);
      const double start = std::max(clock + setup, release(job));
      clock = start + shop.processing(machine, job);
      slots.push_back({job, machine, setup, start, clock});
    }
    ++machine;
  }
  return slots;
}

}  // namespace

bool Factory::has_due_dates() const {
  return std::ranges::any_of(jobs, [](const Job& job) { return std::isfinite(job.due); });
}

std::vector<Slot> timetable(const Factory& factory, const std::vector<std::vector<int>>& machines) {
  return slots_of(
      factory, machines, [&](int machine) { return factory.machines[machine].free; },
      [&](int job) { return factory.jobs[job].release; });
}

std::vector<Slot> timetable(const Instance& instance,
                            const std::vector<std::vector<int>>& machines) {
  const auto at_once = [](int /*number*/) { return 0.0; };
  return slots_of(instance, machines, at_once, at_once);
}

double tidied(double value) {
  const double scale = std::abs(value) < 1e5 ? 1e9 : std::abs(value) < 1e8 ? 1e6 : 1e3;
  return std::abs(value) < 1e11 ? std::round(value * scale) / scale : value;
}

double lateness(const Factory& factory, const Slot& slot) {
  return tidied(std::max(slot.end - factory.jobs[slot.job].due, 0.0));
}

double makespan(const std::vector<Slot>& slots) {
  return slots.empty() ? 0 : tidied(std::ranges::max(slots, {}, &Slot::end).end);
}

double weighted_tardiness(const Factory& factory, const std::vector<Slot>& slots) {
  double sum = 0;
  for (const Slot& slot : slots) sum += factory.jobs[slot.job].weight * lateness(factory, slot);
  return tidied(sum);
}

double objective_of(const Factory& factory, const std::vector<Slot>& slots) {
  return factory.objective == Objective::makespan ? makespan(slots)
                                                  : weighted_tardiness(factory, slots);
}

Factory numbered_factory(const Instance& instance) {
  Factory factory;
  factory.name = instance.name;
  for (int job = 0; job < instance.jobs; ++job) factory.jobs.push_back({std::to_string(job)});
  for (int machine = 0; machine < instance.machines; ++machine)
    factory.machines.push_back({std::to_string(machine)});
  return factory;
}

}  // namespace salvo::upmsp
