#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "bench/report/sections.h"
#include "bench/speedup/analysis.h"

namespace salvo::report {
namespace {

using namespace speedup;

/// Small letters and digits, with a dash for whatever lies between them.
std::string file_name_for(std::string_view words) {
  std::string name;
  for (const char c : words) {
    const auto letter = static_cast<unsigned char>(c);
    if (std::isalnum(letter) != 0) {
      name += static_cast<char>(std::tolower(letter));
    } else if (!name.ends_with('-')) {
      name += '-';
    }
  }
  return name;
}

/// Against size, the ladder at the greatest width; against width, that of the largest instance.
/// Only steps with a speedup count, and a longer ladder goes first.
std::vector<Ladder> ladders_to_plot(const Study& study, Dimension dimension, bool needs_baseline) {
  const auto rank = [](const Ladder& ladder) {
    return std::tuple(ladder.heats.size(), ladder.heats[0]->width, ladder.heats[0]->subject.size);
  };
  std::vector<Ladder> chosen;
  for (Ladder& ladder : ladders_of(study, dimension)) {
    std::erase_if(ladder.heats, [&](const Heat* heat) {
      return heat->differs || (needs_baseline && entry_of(heat->entries, 0) == nullptr);
    });
    if (ladder.heats.size() < 2) continue;
    const Heat& heat = *ladder.heats[0];
    const auto rival = std::ranges::find_if(chosen, [&](const Ladder& other) {
      const Heat& first = *other.heats[0];
      return first.work == heat.work && first.subject.problem == heat.subject.problem &&
             first.subject.series == heat.subject.series;
    });
    if (rival == chosen.end()) {
      chosen.push_back(ladder);
    } else if (rank(ladder) > rank(*rival)) {
      *rival = ladder;
    }
  }
  return chosen;
}

Figure speedup_figure(const Study& study, const Ladder& ladder, bool of_gpus) {
  const Heat& first = *ladder.heats[0];
  const bool by_size = ladder.dimension == Dimension::size;
  const std::string baseline = of_gpus ? "the fastest CPU row" : study.contestants[0].label;
  Chart chart{{by_size ? "Size" : "Width", true}, {"Speedup over " + baseline, true}, {}, 1};
  for (const Heat* heat : ladder.heats) chart.x.ticks.push_back(ladder.at(*heat));
  if (chart.x.ticks.size() > 7 ||
      (by_size && first.subject.series.empty() && chart.x.ticks.size() > 4))
    chart.x.ticks.clear();

  double greatest = 0;
  for (size_t index = 1; index < study.contestants.size(); ++index) {
    const Contestant& contestant = study.contestants[index];
    for (const Span span : spans) {
      if (of_gpus ? !contestant.is_gpu() : span != Span::work) continue;
      Series series{
          of_gpus ? fmt::format("{}, {}", contestant.label, name_of(span)) : contestant.label,
          chart.series.size(), Series::joined_marks};
      for (const Heat* heat : ladder.heats) {
        const Entry* const entry = entry_of(heat->entries, index);
        if (entry == nullptr) continue;
        const auto ratio =
            of_gpus ? over_best_cpu(study, *heat, *entry, span) : over_baseline(*heat, *entry);
        if (!ratio) continue;
        series.points.push_back({1.0 * ladder.at(*heat), ratio->value, ratio->low, ratio->high});
        greatest = std::max(greatest, ratio->high);
      }
      chart.series.push_back(std::move(series));
    }
  }
  if (!of_gpus && greatest < 30) chart.y = {chart.y.label, false, {0}};
  const std::string_view along = by_size ? "size" : "width";
  return {file_name_for(fmt::format("{} {} {} {} {}", of_gpus ? "gpu" : "speedup",
                                    first.subject.problem, first.subject.series,
                                    name_of(first.work), along)),
          fmt::format("{} against {}: {} of {}", of_gpus ? "GPU over CPU" : "Speedup", along,
                      title_of(first.work), held_fixed(ladder)),
          of_gpus ? "Medians with their intervals. The GPU breaks even at the grey line."
                  : "Medians with their intervals, of the work alone.",
          chart};
}

}  // namespace

void add_speedup_plots(Document& document, const Study& study) {
  for (const bool of_gpus : {true, false}) {
    for (const Dimension dimension : {Dimension::size, Dimension::width}) {
      for (const Ladder& ladder : ladders_to_plot(study, dimension, !of_gpus))
        document.add(speedup_figure(study, ladder, of_gpus));
    }
  }
}

}  // namespace salvo::report
