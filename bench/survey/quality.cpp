// The stages of a survey that compare solutions after equal times.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/survey/advice.h"
#include "bench/survey/surveyor.h"
#include "host/engine/run/run.h"

namespace salvo::survey {
namespace {

constexpr double longest_run = 10;
/// A shorter run would measure only how it starts.
constexpr double shortest_run = 0.25;

struct Entrant {
  std::string label;
  Backend backend;
  Options options = {};
};

/// Every run gets the same time, and more seeds are run once that is long enough.
struct Allowance {
  double seconds;
  int seeds;
};

Allowance share_out(const Stage& stage, size_t runs) {
  constexpr int most_seeds = 5;
  // The rest is for generating the instances and checking the solutions.
  const double each = 0.9 * stage.seconds_left() / static_cast<double>(runs) - 0.05;
  const int seeds = std::clamp(static_cast<int>(each / longest_run), 1, most_seeds);
  return {std::clamp(each / seeds, shortest_run, longest_run), seeds};
}

/// Runs each entrant once. The runs are kept only if all of them had their whole time.
void run_all(const Surveyor& surveyor, const Stage& stage, const speedup::Specimen& specimen,
             const std::vector<Entrant>& entrants, double seconds, int turn,
             std::vector<TimedRun>& kept) {
  std::vector<TimedRun> runs;
  for (const Entrant& entrant : entrants) {
    if (is_interrupted(stage.monitor)) throw speedup::Interrupted();
    announce(stage.monitor, fmt::format("{:8.1f} s  {} on {}", seconds_since_start(stage.monitor),
                                        specimen.subject.instance, entrant.label));
    Job job = job_for(specimen.loaded, entrant.options);
    job.options.time_limit = seconds;
    job.options.seed = surveyor.options.seed + static_cast<uint64_t>(turn);
    job.options.backend = entrant.backend.name;
    job.backend = entrant.backend;
    Monitor clock;
    clock.stop = stage.monitor.stop;
    clock.interrupted = stage.monitor.interrupted;
    const RunRecord result = run_job(specimen.loaded, job, clock);
    const SearchRecord& search = result.search();
    if (result.run.stopped_by == "signal") throw speedup::Interrupted();
    speedup::Subject subject = specimen.subject;
    subject.size = static_cast<int>(specimen.loaded.instance->dimensions().n);
    runs.push_back({subject, entrant.label, entrant.backend.is_device(), search.width,
                    search.trials, job.options.seed, seconds, search.trial_counts.made,
                    result.objective});
  }
  kept.insert(kept.end(), runs.begin(), runs.end());
  surveyor.save();
}

Entrant in_rounds(const speedup::Runner& runner, int width, int trials) {
  Entrant entrant{fmt::format("{}, width {}, {} trials", runner.contestant.label, width, trials),
                  runner.backend};
  entrant.options.width = width;
  entrant.options.trials = trials;
  return entrant;
}

}  // namespace

void compare_quality(const Surveyor& surveyor, const Stage& stage) {
  Survey& survey = surveyor.survey;
  const speedup::Runner& cores = surveyor.cores();
  const speedup::Runner* const gpu = surveyor.gpu();
  // Without a GPU, the cores' own rounds take its place.
  const std::vector<Entrant> entrants{{cores.contestant.label, cores.backend},
                                      gpu == nullptr
                                          ? in_rounds(cores, 1, 32 * cores.backend.threads)
                                          : Entrant{gpu->contestant.label, gpu->backend}};
  const std::vector recipes{routing(1000), routing(500),      machines(250, 20), windows(1000),
                            routing(200),  machines(100, 10), routing(6000)};
  const auto [seconds, seeds] = share_out(stage, recipes.size() * entrants.size());
  for (int turn = 0; turn < seeds; ++turn) {
    for (const speedup::Recipe& recipe : recipes) {
      const speedup::Plan plan = surveyor.plan_for(recipe, "search", {});
      run_all(surveyor, stage, plan.specimens[0], entrants, seconds, turn, survey.quality);
      if (!survey.recommended) continue;
      const std::string& problem = plan.specimens[0].subject.problem;
      survey.recommended->problems[problem].least_elements =
          least_elements(survey.quality, problem, RoundTuning().least_elements);
    }
  }
}

void tune_breadth(const Surveyor& surveyor, const Stage& stage) {
  Survey& survey = surveyor.survey;
  const speedup::Runner* const gpu = surveyor.gpu();
  // The built-in setting comes first, and so wins a tie.
  const std::vector<RoundTuning> settings{
      {}, {0, 2, 1, 0}, {0, 0.5, 1, 0}, {0, 0.125, 1, 0}, {0, 8, 2, 0}};
  const std::vector recipes{routing(500), machines(250, 20)};
  const auto [seconds, seeds] = share_out(stage, recipes.size() * settings.size());
  for (const speedup::Recipe& recipe : recipes) {
    const speedup::Plan plan = surveyor.plan_for(recipe, "search", {});
    const speedup::Subject& subject = plan.specimens[0].subject;
    std::vector<Entrant> entrants;
    if (gpu != nullptr && survey.recommended) {
      for (const RoundTuning& setting : settings) {
        const std::string label = setting == RoundTuning()
                                      ? "the defaults"
                                      : fmt::format("trials_per_element {}, fill {}",
                                                    setting.trials_per_element, setting.fill);
        Entrant& entrant = entrants.emplace_back(
            Entrant{fmt::format("{}, {}", gpu->contestant.label, label), gpu->backend});
        entrant.backend.tuning.launch = survey.recommended->launch;
        entrant.backend.tuning.problems[subject.problem] = setting;
      }
    } else {
      const speedup::Runner& cores = surveyor.cores();
      const int threads = cores.backend.threads;
      entrants = {in_rounds(cores, threads, 1), in_rounds(cores, threads, 16),
                  in_rounds(cores, 1, 8 * threads), in_rounds(cores, 1, 32 * threads),
                  in_rounds(cores, 1, 128 * threads)};
    }
    for (int turn = 0; turn < seeds; ++turn) {
      run_all(surveyor, stage, plan.specimens[0], entrants, seconds, turn, survey.breadths);
    }
    if (gpu == nullptr || !survey.recommended) continue;
    const auto best = std::ranges::min_element(entrants, {}, [&](const Entrant& entrant) {
      return mean_objective(survey.breadths, [&](const TimedRun& run) {
        return run.subject.instance == subject.instance && run.label == entrant.label;
      });
    });
    RoundTuning& advice = survey.recommended->problems[subject.problem];
    const int least_elements = advice.least_elements;
    advice = settings[static_cast<size_t>(best - entrants.begin())];
    advice.least_elements = least_elements;
  }
}

}  // namespace salvo::survey
