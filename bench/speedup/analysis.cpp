#include "bench/speedup/analysis.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace salvo::speedup {
namespace {

std::optional<Median> paired_ratio(const Heat& heat, const Entry* base, const Entry& entry,
                                   Span span) {
  if (base == nullptr || heat.differs) return std::nullopt;
  std::vector<double> ratios(std::min(base->timings.size(), entry.timings.size()));
  for (size_t turn = 0; turn < ratios.size(); ++turn) {
    ratios[turn] = base->timings[turn].up_to(span) / entry.timings[turn].up_to(span);
  }
  return statistics::median_of(ratios);
}

bool share_ladder(const Heat& a, const Heat& b, Dimension dimension) {
  if (a.work != b.work) return false;
  if (dimension == Dimension::width) return a.subject.instance == b.subject.instance;
  return a.width == b.width && a.subject.problem == b.subject.problem &&
         a.subject.series == b.subject.series;
}

}  // namespace

std::string name_of(const Work& work) {
  std::string name = work.kind;
  if (work.neighbourhood != 0) name += fmt::format(" (bit {})", work.neighbourhood);
  if (work.rule != Work().rule) name += fmt::format(" ({})", work.rule);
  if (work.trials > 1) name += fmt::format(" ({} trials)", work.trials);
  return name;
}

std::string title_of(Work work) {
  if (work.neighbourhood_name.empty()) return name_of(work);
  work.kind += fmt::format(" ({})", work.neighbourhood_name);
  work.neighbourhood = 0;
  return name_of(work);
}

std::string name_of(const Heat& heat) {
  return fmt::format("{} of {} at width {}", name_of(heat.work), heat.subject.instance, heat.width);
}

std::string_view name_of(Span span) {
  constexpr std::string_view names[] = {"work alone", "with transfers", "with start-up"};
  return names[static_cast<size_t>(span)];
}

Median seconds_of(const Entry& entry, Span span) {
  std::vector<double> seconds(entry.timings.size());
  std::ranges::transform(entry.timings, seconds.begin(),
                         [&](const Timing& timing) { return timing.up_to(span); });
  return statistics::median_of(seconds);
}

const Entry* entry_of(const std::vector<Entry>& entries, size_t contestant) {
  const auto found = std::ranges::find(entries, contestant, &Entry::contestant);
  return found == entries.end() ? nullptr : &*found;
}

std::optional<Median> over_baseline(const Heat& heat, const Entry& entry, Span span) {
  return paired_ratio(heat, entry_of(heat.entries, 0), entry, span);
}

std::optional<Median> over_best_cpu(const Study& study, const Heat& heat, const Entry& entry,
                                    Span span) {
  const Entry* best = nullptr;
  for (const Entry& other : heat.entries) {
    if (study.contestants[other.contestant].is_gpu()) continue;
    if (best == nullptr || seconds_of(other, span).value < seconds_of(*best, span).value) {
      best = &other;
    }
  }
  return paired_ratio(heat, best, entry, span);
}

std::optional<double> over_baseline(const Race& race, const Entry& entry, Span span) {
  const Entry* const base = entry_of(race.entries, 0);
  if (base == nullptr) return std::nullopt;
  const double ratio = seconds_of(*base, span).value / seconds_of(entry, span).value;
  return std::isnormal(ratio) ? std::optional(ratio) : std::nullopt;
}

std::string held_fixed(const Ladder& ladder) {
  const Heat& heat = *ladder.heats[0];
  const Subject& subject = heat.subject;
  if (ladder.dimension == Dimension::width) return subject.instance;
  return fmt::format("{}{}{} at width {}", subject.problem, subject.series.empty() ? "" : " with ",
                     subject.series, heat.width);
}

std::vector<Ladder> ladders_of(const Study& study, Dimension dimension) {
  std::vector<Ladder> ladders;
  for (const Heat& heat : study.heats) {
    auto ladder = std::ranges::find_if(ladders, [&](const Ladder& other) {
      return share_ladder(*other.heats[0], heat, dimension);
    });
    if (ladder == ladders.end()) ladder = ladders.insert(ladder, {dimension, {}});
    const auto step = [&](const Heat* other) { return ladder->at(*other); };
    ladder->heats.insert(std::ranges::upper_bound(ladder->heats, step(&heat), {}, step), &heat);
  }
  std::erase_if(ladders, [](const Ladder& ladder) {
    return ladder.at(*ladder.heats.front()) == ladder.at(*ladder.heats.back());
  });
  return ladders;
}

BreakEven break_even(const Study& study, const Ladder& ladder, size_t gpu, Span span) {
  BreakEven found;
  for (const Heat* heat : ladder.heats) {
    const Entry* const entry = entry_of(heat->entries, gpu);
    const auto speedup =
        entry != nullptr ? over_best_cpu(study, *heat, *entry, span) : std::nullopt;
    if (!speedup) continue;
    const int step = ladder.at(*heat);
    if (speedup->value < 1) {
      found = {std::nullopt, step};
    } else if (!found.from && found.slower_at != step) {
      found.from = step;
    }
  }
  return found;
}

}  // namespace salvo::speedup
