#include "bench/speedup/run.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bench/speedup/alarm.h"
#include "bench/speedup/analysis.h"
#include "bench/speedup/contest.h"
#include "host/engine/run/version.h"
#include "host/engine/search/machine.h"

namespace salvo::speedup {
namespace {

constexpr double longest_timing = 1;
/// The target is what searches of this width reach, with this many times the iterations.
constexpr int pilot_width = 4;
constexpr int pilot_length = 4;

std::string settings_of(const Plan& plan) {
  const Request& request = plan.request;
  std::string text = fmt::format("{}, seed {}, {} repeats", plan.specimens[0].controller->name,
                                 request.options.seed, request.repeats);
  if (request.options.iterations)
    text += fmt::format(", {} iterations", *request.options.iterations);
  if (request.options.trials) text += fmt::format(", {} trials", *request.options.trials);
  for (const auto& [name, value] : request.options.parameters)
    text += fmt::format(", {}={}", name, value);
  if (!request.preset.empty()) text += ", preset " + request.preset;
  return text;
}

class InstanceStudy {
 public:
  InstanceStudy(Study& study, const Plan& plan, const Specimen& specimen, const Monitor& monitor,
                const std::function<void()>& after_each)
      : study_(study),
        plan_(plan),
        runners_(plan.lineup.timed),
        monitor_(monitor),
        after_each_(after_each),
        bench_(specimen, plan.request, monitor),
        trials_(specimen.loaded.instance->has_rounds() ? plan.request.options.trials.value_or(1)
                                                       : 1) {
    if (trials_ == plan.request.options.trials.value_or(1)) return;
    study.notes.push_back(fmt::format("{} has no rounds, so it makes one trial at a time.",
                                      bench_.subject().instance));
  }

  void run(const std::string& kind, double seconds) {
    const Alarm alarm(monitor_, seconds);
    bench_.follow(alarm.monitor());
    try {
      run(kind);
    } catch (const Interrupted&) {
      if (is_interrupted(monitor_)) throw;
      study_.notes.push_back(
          fmt::format("Time ran out for the {}. --minutes gives more.", current_));
    }
  }

 private:
  void run(const std::string& kind) {
    const Request& request = plan_.request;
    if (kind == "target") return race();
    if (std::ranges::count(common_works, kind) == 0) {
      // The instance fixes how wide a kernel of the problem's own is.
      if (kind == bench_.own_kernel().name && bench_.subject().size > 0) climb_widths({kind}, {1});
      return;
    }
    if (kind != "search" && bench_.is_in_regions()) {
      study_.notes.push_back(fmt::format("No {} of {} is timed: regions has only whole searches.",
                                         kind, bench_.subject().instance));
      return;
    }
    for (const std::string& rule : request.rules) {
      climb_widths({kind, rule, 0, kind == "search" ? trials_ : 1}, request.widths);
      if (kind != "sweep" || !request.each_neighbourhood) continue;
      for (const int bit : bench_.neighbourhoods())
        climb_widths({kind, rule, bit, 1, bench_.name_of_neighbourhood(bit)}, request.widths);
    }
  }

  [[nodiscard]] Work racing_work() const {
    return {"search", plan_.request.rules.back(), 0, trials_};
  }

  void announce(const std::string& work) {
    current_ = work;
    if (!monitor_.on_message) return;
    monitor_.on_message(
        fmt::format("{:8.1f} s  {}", seconds_since_start(monitor_), without_controls(work)));
  }

  void climb_widths(const Work& work, const std::vector<int>& widths) {
    std::vector<size_t> entrants(runners_.size());
    std::iota(entrants.begin(), entrants.end(), 0);
    for (const int width : widths) {
      const Heat heat{bench_.subject(), work, width};
      if (plan_.trims_widths && width != widths[0]) {
        const std::vector<size_t> next = entrants_after(study_.heats.back(), width, runners_);
        note_dropped(heat, std::exchange(entrants, next), next);
        if (entrants.empty()) return;
      }
      announce(name_of(heat));
      run_heat(study_, heat, entrants, plan_.request.repeats, [&](size_t contestant) {
        return bench_.perform(runners_[contestant], work, width);
      });
      if (const std::optional<Runner>& emulated = plan_.lineup.emulated) {
        compare_path(study_, study_.heats.back(), "emulated",
                     bench_.perform(*emulated, work, width).path);
      }
      after_each_();
    }
  }

  void note_dropped(const Heat& heat, std::vector<size_t> before,
                    const std::vector<size_t>& after) {
    for (const size_t staying : after) std::erase(before, staying);
    if (before.empty()) return;
    std::vector<std::string_view> labels(before.size());
    for (size_t i = 0; i < before.size(); ++i) labels[i] = study_.contestants[before[i]].label;
    study_.notes.push_back(
        fmt::format("Left out to save time, from the {} on: {}. --width keeps every row.",
                    name_of(heat), fmt::join(labels, "; ")));
  }

  /// The worst of three searches, on seeds that the race does not use.
  [[nodiscard]] std::optional<double> pilot_target() const {
    const auto last_cpu = std::ranges::find_if(
        runners_.rbegin(), runners_.rend(), [](const Runner& r) { return !r.contestant.is_gpu(); });
    const Runner& runner = last_cpu == runners_.rend() ? runners_[0] : *last_cpu;
    std::optional<double> worst;
    for (uint64_t back = 1; back <= 3; ++back) {
      const Attempt pilot =
          bench_.search(runner, racing_work(), pilot_width, plan_.request.options.seed - back,
                        {pilot_length * bench_.iterations()});
      if (!pilot.objective) return std::nullopt;
      if (!worst || bench_.sense().beats(*worst, *pilot.objective)) worst = pilot.objective;
    }
    return worst;
  }

  void race() {
    const Request& request = plan_.request;
    announce("time to target of " + bench_.subject().instance);
    const std::optional<double> target =
        request.options.target ? request.options.target : pilot_target();
    if (!target) {
      study_.notes.push_back(
          fmt::format("{} has no time to target, as a pilot search found no feasible solution. "
                      "Raise --iterations or give a --target.",
                      bench_.subject().instance));
      return;
    }
    RaceRules rules{{}, request.options.seed, request.repeats, request.time_limit};
    for (const Runner& runner : runners_) {
      rules.widths.push_back(request.widths);
      std::ranges::stable_sort(rules.widths.back(), {}, [&](int width) {
        return std::abs(std::log(1.0 * width / runner.backend.natural_width));
      });
    }
    // Short first rounds let a wide search show what it gains from its width.
    const int64_t first_round = std::max<int64_t>(bench_.iterations() / 16, 1);
    run_race(study_, {bench_.subject(), *target}, rules,
             [&](size_t contestant, int width, uint64_t seed, double seconds) {
               return bench_.search(runners_[contestant], racing_work(), width, seed,
                                    {first_round, target, seconds});
             });
    after_each_();
  }

  Study& study_;
  const Plan& plan_;
  const std::vector<Runner>& runners_;
  const Monitor& monitor_;
  const std::function<void()>& after_each_;
  Workbench bench_;
  int trials_;
  std::string current_;  ///< The work that is under way.
};

}  // namespace

std::vector<size_t> entrants_after(const Heat& heat, int width,
                                   const std::vector<Runner>& runners) {
  const auto on_gpu = [&](size_t index) {
    return index < runners.size() && runners[index].contestant.is_gpu();
  };
  std::vector<size_t> entrants;
  for (const Entry& entry : heat.entries) {
    const double at_once = runners[entry.contestant].backend.natural_width;
    const double growth = std::ceil(width / at_once) / std::ceil(heat.width / at_once);
    if (on_gpu(entry.contestant) || on_gpu(entry.contestant + 1) ||
        growth * seconds_of(entry, Span::transfers).value <= longest_timing) {
      entrants.push_back(entry.contestant);
    }
  }
  // One alone has nobody to be compared with.
  if (entrants.size() < std::min<size_t>(2, runners.size())) entrants.clear();
  return entrants;
}

Study empty_study(const Lineup& lineup, std::string settings) {
  Study study;
  study.version = version;
  study.commit = commit;
  study.host = host_name();
  study.settings = std::move(settings);
  study.notes = lineup.notes;
  for (const Runner& runner : lineup.timed) study.contestants.push_back(runner.contestant);
  return study;
}

void extend_study(Study& study, const Plan& plan, const Monitor& monitor,
                  const std::function<void()>& after_each) {
  const double end = 60 * plan.request.minutes.value_or(INFINITY);
  auto pieces = static_cast<double>(plan.specimens.size() * plan.request.works.size());
  for (const Specimen& specimen : plan.specimens) {
    InstanceStudy instance(study, plan, specimen, monitor, after_each);
    for (const std::string& kind : plan.request.works) {
      instance.run(kind, (end - seconds_since_start(monitor)) / pieces--);
    }
  }
}

Ending run_study(const Plan& plan, const Monitor& monitor) {
  Ending ending{empty_study(plan.lineup, settings_of(plan)), nullptr};
  Study& study = ending.study;
  try {
    extend_study(study, plan, monitor, [] {});
  } catch (const Interrupted&) {
    study.notes.emplace_back("A signal stopped the study before its end.");
  } catch (const std::exception& error) {
    study.notes.push_back(
        fmt::format("An error stopped the study before its end: {}.", error.what()));
    ending.fault = std::current_exception();
  }
  return ending;
}

}  // namespace salvo::speedup
