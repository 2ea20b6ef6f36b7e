#include <fmt/format.h>

#include <algorithm>

#include "bench/report/sections.h"
#include "bench/speedup/analysis.h"

namespace salvo::report {
namespace {

using namespace speedup;

void add_interval(std::vector<Cell>& row, const std::optional<Median>& median, double scale = 1) {
  const Median shown = median.value_or(Median{NAN, NAN, NAN});
  for (const double value : {shown.value, shown.low, shown.high}) {
    row.push_back(std::isinf(value) ? Cell{"missed", value} : rounded(scale * value));
  }
}

void add_interval_columns(Table& table, const std::string& group) {
  for (const char* heading : {"Median", "Low", "High"}) table.columns.push_back({heading, group});
}

Cell work_cell(const Work& work) { return {.text = title_of(work), .csv_text = name_of(work)}; }

std::vector<Cell> row_for(const Study& study, const Heat& heat, const Entry& entry) {
  return {{heat.subject.instance},
          work_cell(heat.work),
          exact(heat.width),
          {study.contestants[entry.contestant].label}};
}

Table timing_table(const Study& study) {
  Table table{"speedup",
              "Identical work",
              "The work alone, without transfers and start-up. A speedup is the median ratio of "
              "times taken in the same turn. Low and high bound the interval of a median.",
              {{"Instance"}, {"Work"}, {"Width"}, {"Backend"}}};
  add_interval_columns(table, "Time (ms)");
  table.columns.push_back({"Mmoves/s"});
  add_interval_columns(table, "Over " + study.contestants[0].label);
  for (const Heat& heat : study.heats) {
    for (const Entry& entry : heat.entries) {
      std::vector<Cell>& row = table.rows.emplace_back(row_for(study, heat, entry));
      add_interval(row, seconds_of(entry), 1e3);
      row.push_back(
          rounded(1e-6 * static_cast<double>(entry.path.moves) / seconds_of(entry).value));
      add_interval(row, entry.contestant == 0 ? std::nullopt : over_baseline(heat, entry));
    }
  }
  return table;
}

Table gpu_table(const Study& study) {
  Table table{
      "speedup-gpu",
      "The GPU with its overheads",
      "Medians. Transfers move solutions to the device and back. Start-up adds opening the device, "
      "allocating, and copying the instance. The fastest CPU row pays its own share of each.",
      {{"Instance"}, {"Work"}, {"Width"}, {"Backend"}}};
  for (const char* group : {"Time (ms)", "Over the fastest CPU"}) {
    for (const Span span : spans) table.columns.push_back({std::string(name_of(span)), group});
  }
  for (const Heat& heat : study.heats) {
    for (const Entry& entry : heat.entries) {
      if (!study.contestants[entry.contestant].is_gpu()) continue;
      std::vector<Cell>& row = table.rows.emplace_back(row_for(study, heat, entry));
      for (const Span span : spans) row.push_back(rounded(1e3 * seconds_of(entry, span).value));
      for (const Span span : spans) {
        const std::optional<Median> ratio = over_best_cpu(study, heat, entry, span);
        row.push_back(rounded(ratio ? ratio->value : NAN));
      }
    }
  }
  return table;
}

std::string in_words(const BreakEven& point) {
  if (point.from && point.slower_at)
    return fmt::format("above {}, by {}", *point.slower_at, *point.from);
  if (point.from) return fmt::format("already at {}", *point.from);
  return point.slower_at ? fmt::format("not by {}", *point.slower_at) : "";
}

Table break_even_table(const Study& study) {
  Table table{"break-even",
              "Where the GPU breaks even",
              "The size or width from which on it is at least as fast as the fastest CPU row. "
              "Nothing is interpolated.",
              {{"Backend"}, {"Work"}, {"Of"}, {"Along"}}};
  for (const Span span : spans) table.columns.push_back({std::string(name_of(span))});
  for (size_t gpu = 0; gpu < study.contestants.size(); ++gpu) {
    if (!study.contestants[gpu].is_gpu()) continue;
    for (const Dimension dimension : {Dimension::width, Dimension::size}) {
      for (const Ladder& ladder : ladders_of(study, dimension)) {
        const Heat& heat = *ladder.heats[0];
        std::vector<Cell> row{{study.contestants[gpu].label},
                              work_cell(heat.work),
                              {held_fixed(ladder)},
                              {dimension == Dimension::size ? "size" : "width"}};
        for (const Span span : spans)
          row.push_back({in_words(break_even(study, ladder, gpu, span))});
        table.rows.push_back(std::move(row));
      }
    }
  }
  return table;
}

Table race_table(const Study& study) {
  Table table{"speedup-target",
              "Time to a target, each at its best width",
              "Over several seeds, with transfers. The width was chosen on other seeds. A run that "
              "the time limit stopped has missed.",
              {{"Instance"}, {"Target"}, {"Backend"}, {"Width"}, {"Reached"}}};
  add_interval_columns(table, "Time (ms)");
  table.columns.insert(table.columns.end(),
                       {{"Speedup"}, {"Time (ms)", "With start-up"}, {"Speedup", "With start-up"}});
  for (const Race& race : study.races) {
    for (const Entry& entry : race.entries) {
      const auto reached = std::ranges::count_if(
          entry.timings, [](const Timing& timing) { return std::isfinite(timing.work); });
      std::vector<Cell> row{{race.subject.instance},
                            exact(race.target),
                            {study.contestants[entry.contestant].label},
                            exact(entry.width),
                            share(static_cast<size_t>(reached), entry.timings.size())};
      add_interval(row, seconds_of(entry, Span::transfers), 1e3);
      const double in_all = seconds_of(entry, Span::startup).value;
      row.insert(row.end(), {rounded(over_baseline(race, entry, Span::transfers).value_or(NAN)),
                             rounded(std::isinf(in_all) ? NAN : 1e3 * in_all),
                             rounded(over_baseline(race, entry, Span::startup).value_or(NAN))});
      table.rows.push_back(std::move(row));
    }
  }
  return table;
}

Table rule_table(const Study& study) {
  Table table{"improvement",
              "Improvement rules",
              "Sweeps are per solution. The objective is the mean after a descent, and the best of "
              "a search. A descent is one launch, however many sweeps it has.",
              {{"Instance"},
               {"Work"},
               {"Width"},
               {"Rule"},
               {"Backend"},
               {"Sweeps"},
               {"Launches"},
               {"Objective"}}};
  add_interval_columns(table, "Time (ms)");
  for (const Heat& heat : study.heats) {
    const auto has_other_rule = [&](const Heat& other) {
      return other.work.kind == heat.work.kind && other.work.rule != heat.work.rule;
    };
    if (std::ranges::none_of(study.heats, has_other_rule)) continue;
    for (const Entry& entry : heat.entries) {
      std::vector<Cell> row{{heat.subject.instance},
                            work_cell(Work{.kind = heat.work.kind,
                                           .neighbourhood = heat.work.neighbourhood,
                                           .trials = heat.work.trials,
                                           .neighbourhood_name = heat.work.neighbourhood_name}),
                            exact(heat.width),
                            {heat.work.rule},
                            {study.contestants[entry.contestant].label},
                            fixed(static_cast<double>(entry.path.sweeps) / heat.width, 0),
                            exact(static_cast<double>(entry.launches)),
                            fixed(heat.objective.value_or(NAN), 1)};
      add_interval(row, seconds_of(entry), 1e3);
      table.rows.push_back(std::move(row));
    }
  }
  return table;
}

/// Sizes down and series across, as Coelho and others print their speedups.
Table grid_table(const Study& study) {
  Table table{"speedup-grid",
              "Speedup over the grid",
              "Of the work alone: a GPU over the fastest CPU row, and a CPU row over the baseline.",
              {{"Work"}, {"Width"}, {"Backend"}, {"Over"}, {"Size"}}};
  for (const Heat& heat : study.heats) {
    const std::string& series = heat.subject.series;
    if (!series.empty() && std::ranges::count(table.columns, series, &Column::heading) == 0)
      table.columns.push_back({series, "Speedup"});
  }
  for (const Heat& heat : study.heats) {
    const auto column = std::ranges::find(table.columns, heat.subject.series, &Column::heading);
    for (const Entry& entry : heat.entries) {
      const Contestant& contestant = study.contestants[entry.contestant];
      const auto ratio = contestant.is_gpu() ? over_best_cpu(study, heat, entry, Span::work)
                                             : over_baseline(heat, entry);
      if (column == table.columns.end() || entry.contestant == 0 || !ratio) continue;
      const std::vector<Cell> key{
          work_cell(heat.work),
          exact(heat.width),
          {contestant.label},
          {contestant.is_gpu() ? "fastest CPU" : study.contestants[0].label},
          exact(heat.subject.size)};
      auto row = std::ranges::find_if(table.rows, [&](const std::vector<Cell>& other) {
        return std::equal(key.begin(), key.end(), other.begin(),
                          [](const Cell& a, const Cell& b) { return a.text == b.text; });
      });
      if (row == table.rows.end()) row = table.rows.insert(row, key);
      row->resize(table.columns.size());
      (*row)[static_cast<size_t>(column - table.columns.begin())] = rounded(ratio->value);
    }
  }
  std::ranges::stable_sort(table.rows, {}, [](const std::vector<Cell>& row) {
    return std::tie(row[0].text, row[1].value, row[2].text);
  });
  return table;
}

}  // namespace

void add_speedup_tables(Document& document, const Study& study) {
  document.facts.push_back(fmt::format("Speedups of salvo {} ({}) on {}: {}", study.version,
                                       study.commit, study.host, study.settings));
  for (const Contestant& contestant : study.contestants)
    document.facts.push_back(fmt::format("{}: {}", contestant.label, contestant.device));
  if (!study.heats.empty() || !study.races.empty()) {
    const Entry& any = study.heats.empty() ? study.races[0].entries[0] : study.heats[0].entries[0];
    document.facts.push_back(fmt::format("An interval holds its median with a chance of {:.1f} %",
                                         100 * statistics::confidence_of(any.timings.size())));
  }
  for (const std::string& difference : study.differences)
    document.warnings.push_back(fmt::format("The trajectories differ in the {}.", difference));
  document.warnings.insert(document.warnings.end(), study.notes.begin(), study.notes.end());
  for (const auto make :
       {timing_table, gpu_table, grid_table, rule_table, break_even_table, race_table})
    document.add(make(study));
}

}  // namespace salvo::report
