#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "bench/report/sections.h"
#include "bench/speedup/analysis.h"
#include "bench/survey/advice.h"

namespace salvo::report {
namespace {

using survey::Survey;
using survey::TimedRun;

/// The last contestant, which is the GPU if there is one, against each of the others.
Table headline_table(const speedup::Study& study) {
  Table table{"survey-speedups",
              "One solution on " + study.contestants.back().label,
              "Identical work. Each ratio is of the median times.",
              {{"Instance"}, {"Work"}, {"Time (ms)"}, {"Trials/s"}}};
  const size_t last = study.contestants.size() - 1;
  for (size_t other = 0; other < last; ++other) {
    table.columns.push_back({study.contestants[other].label, "Times as fast as"});
  }
  for (const speedup::Heat& heat : study.heats) {
    const speedup::Entry* const entry = speedup::entry_of(heat.entries, last);
    if (entry == nullptr || heat.differs || !heat.subject.series.empty()) continue;
    const double seconds = speedup::seconds_of(*entry).value;
    const auto trials = static_cast<double>(entry->path.trials);
    std::vector<Cell> row{{heat.subject.instance},
                          {name_of(heat.work)},
                          rounded(1e3 * seconds),
                          rounded(trials > 0 ? trials / seconds : NAN)};
    for (size_t other = 0; other < last; ++other) {
      const speedup::Entry* const base = speedup::entry_of(heat.entries, other);
      row.push_back(rounded(base == nullptr ? NAN : speedup::seconds_of(*base).value / seconds));
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table run_table(std::string name, std::string title, const std::vector<TimedRun>& runs) {
  Table table{std::move(name),
              std::move(title),
              "Means over the seeds. A gap is to the best solution of that instance in this table.",
              {{"Instance"},
               {"Backend"},
               {"Width"},
               {"Trials"},
               {"Seconds"},
               {"Seeds"},
               {"Trials/s"},
               {"Objective"},
               {"Gap (%)"}}};
  for (const TimedRun& run : runs) {
    const auto is_alike = [&](const TimedRun& other) {
      return other.subject.instance == run.subject.instance && other.label == run.label;
    };
    if (&*std::ranges::find_if(runs, is_alike) != &run) continue;
    double best = INFINITY;
    double made = 0;
    double seeds = 0;
    for (const TimedRun& other : runs) {
      if (other.subject.instance != run.subject.instance) continue;
      best = std::min(best, other.objective.value_or(INFINITY));
      made += is_alike(other) ? static_cast<double>(other.trials_made) : 0;
      seeds += is_alike(other) ? 1 : 0;
    }
    const double mean = survey::mean_objective(runs, is_alike);
    const double shown = std::isfinite(mean) ? mean : NAN;
    table.rows.push_back({{run.subject.instance},
                          {run.label},
                          exact(run.width),
                          exact(run.trials),
                          fixed(run.seconds, 2),
                          exact(seeds),
                          rounded(made / seeds / run.seconds),
                          fixed(shown, 1),
                          fixed(100 * (shown / best - 1), 2)});
  }
  return table;
}

Table launch_table(const Survey& survey) {
  Table table{
      "survey-launches",
      "Block sizes and memory",
      "One fixed search in rounds, the fastest of its repeats. One setting changes at a time.",
      {{"task_block"}, {"leader_block"}, {"memory"}, {"Trials/s"}}};
  for (const auto& [launch, speed] : survey.launches) {
    table.rows.push_back({exact(launch.task_block),
                          exact(launch.leader_block),
                          {std::string(name_of(launch.memory))},
                          rounded(speed)});
  }
  return table;
}

Table advice_table(const Survey& survey) {
  Table table{
      "survey-advice",
      "Recommended settings",
      "They are in tuning.toml, for --tuning or SALVO_TUNING. What the survey had no time to "
      "measure keeps its earlier value.",
      {{"Problem"},
       {"least_elements"},
       {"trials_per_element"},
       {"fill"},
       {"task_block"},
       {"leader_block"},
       {"memory"},
       {"elements_per_second"}}};
  if (!survey.recommended) return table;
  const kernels::DeviceTuning& launch = survey.recommended->launch;
  for (const auto& [problem, rounds] : survey.recommended->problems) {
    table.rows.push_back({{problem},
                          exact(rounds.least_elements),
                          exact(rounds.trials_per_element),
                          exact(rounds.fill),
                          exact(launch.task_block),
                          exact(launch.leader_block),
                          {std::string(name_of(launch.memory))},
                          exact(rounds.elements_per_second)});
  }
  return table;
}

}  // namespace

void add_survey_tables(Document& document, const Survey& survey) {
  const SelftestOutcome& selftest = survey.selftest;
  document.facts.push_back(fmt::format("The survey {} {:.0f} s",
                                       survey.is_finished ? "took" : "had not ended after",
                                       survey.seconds));
  if (!survey.driver.empty()) document.facts.push_back("Driver: " + survey.driver);
  document.facts.push_back(fmt::format("Selftest{}: {} checks, {} failed, on {}",
                                       selftest.is_complete ? "" : ", cut short", selftest.checks,
                                       selftest.faults.size(), fmt::join(selftest.backends, "; ")));
  for (const std::string& fault : selftest.faults)
    document.warnings.push_back("Selftest: " + fault);
  for (const std::string& error : survey.errors) document.warnings.push_back("Error in " + error);
  document.add(headline_table(survey.study));
  document.add(run_table("survey-quality", "Quality at equal time", survey.quality));
  document.add(launch_table(survey));
  document.add(run_table("survey-breadths", "Width and trials", survey.breadths));
  document.add(advice_table(survey));
}

}  // namespace salvo::report
