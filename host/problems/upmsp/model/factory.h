// A factory as its own tables state it: named jobs and machines, families, releases and due dates.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "host/problems/upmsp/model/instance.h"
#include "host/support/io/clock.h"

namespace salvo::upmsp {

enum class Objective : uint8_t { makespan, tardiness };

/// The jobs of one setup class have the same changeovers. This one has none.
inline constexpr int no_changeovers = 0;

/// Times count from the beginning of the plan.
struct Job {
  std::string name;
  std::string family = {};
  int setup_class = no_changeovers;
  double release = 0;
  double due = INFINITY;
  double weight = 1;
  std::vector<std::string> notes = {};
};

struct Machine {
  std::string name;
  double free = 0;
  int setup_class = no_changeovers;  ///< It is set up for this class when it becomes free.
  int table = 0;                     ///< Its changeovers are these of Factory::changeovers.
};

/// Ties a plan's times to the clock.
struct PlanClock {
  std::optional<Date> date;  ///< The minutes count from its midnight.
  double begin = 0;          ///< The plan begins at this minute.
  double unit = 1;           ///< A unit of time has so many minutes.
};

struct Factory {
  std::string name;
  std::vector<Job> jobs;
  std::vector<Machine> machines;
  std::vector<double> times;  ///< By job and machine. It is infinite where the job cannot run.
  int setup_classes = 1;
  std::vector<std::vector<double>> changeovers = {{0.0}};  ///< By table; by class and next class.
  Objective objective = Objective::makespan;
  std::optional<PlanClock> clock;
  std::vector<std::string> note_headings;
  std::string assumptions;
  std::vector<std::string> warnings;

  [[nodiscard]] int job_count() const { return static_cast<int>(jobs.size()); }
  [[nodiscard]] int machine_count() const { return static_cast<int>(machines.size()); }
  [[nodiscard]] double processing(int machine, int job) const {
    return times[int64_t{job} * machine_count() + machine];
  }
  [[nodiscard]] bool can_run(int machine, int job) const {
    return std::isfinite(processing(machine, job));
  }
  /// `previous` may be no_job.
  [[nodiscard]] double setup(int machine, int previous, int job) const {
    const Machine& own = machines[machine];
    const int64_t before = previous == no_job ? own.setup_class : jobs[previous].setup_class;
    return changeovers[own.table][before * setup_classes + jobs[job].setup_class];
  }
  [[nodiscard]] bool has_due_dates() const;
};

/// A job in a schedule. Its setup ends at `start`, where its processing begins.
struct Slot {
  int job;
  int machine;
  double setup;
  double start;
  double end;
};

/// Lists the jobs machine by machine, each as early as it can run.
std::vector<Slot> timetable(const Factory& factory, const std::vector<std::vector<int>>& machines);
std::vector<Slot> timetable(const Instance& instance,
                            const std::vector<std::vector<int>>& machines);

/// Rounds the error of adding decimals in binary away.
double tidied(double value);

double lateness(const Factory& factory, const Slot& slot);
double makespan(const std::vector<Slot>& slots);
double weighted_tardiness(const Factory& factory, const std::vector<Slot>& slots);
double objective_of(const Factory& factory, const std::vector<Slot>& slots);

/// Has only the names of a benchmark's jobs and machines, which are their numbers.
Factory numbered_factory(const Instance& instance);

}  // namespace salvo::upmsp
