#include <fmt/format.h>

#include <algorithm>

#include "bench/report/sections.h"
#include "bench/report/verdicts.h"

namespace salvo::report {
namespace {

constexpr int gap_decimals = 3;

bool is_all_solved(const Results& results) {
  return std::ranges::all_of(results.runs,
                             [](const RunResult& run) { return run.status == RunResult::solved; });
}

Sample solved_seeds(const Results& results, size_t instance, size_t configuration) {
  Sample sample{instance, {}};
  for (size_t seed = 0; seed < results.manifest.seeds.size(); ++seed) {
    if (results.at(instance, configuration, seed).status == RunResult::solved)
      sample.seeds.push_back(seed);
  }
  return sample;
}

bool is_one_problem(const Results& results, const std::vector<size_t>& instances) {
  return std::ranges::all_of(instances, [&](size_t instance) {
    return results.manifest.instances[instance].problem ==
           results.manifest.instances[instances[0]].problem;
  });
}

void add_group_rows(Table& table, const Results& results, const std::string& group,
                    const std::vector<size_t>& instances) {
  const Comparison comparison = compare(results, instances, Counting::solved);

  const auto winner_by = [&](const Quantity& quantity) {
    return is_one_problem(results, instances)
               ? winner_of(verdicts_on(results, comparison, quantity))
               : std::nullopt;
  };
  const std::optional<size_t> least_gap = winner_by(tested_gap_of);
  const std::optional<size_t> least_integral = winner_by(integral_of);
  for (size_t configuration = 0; configuration < results.manifest.configurations.size();
       ++configuration) {
    size_t solved = 0;
    size_t expected = 0;
    for (const size_t instance : instances) {
      solved += solved_seeds(results, instance, configuration).seeds.size();
      expected += results.instances[instance].runs[configuration].size();
    }
    if (expected < instances.size() * results.manifest.seeds.size()) continue;
    const bool compared = std::ranges::binary_search(comparison.configurations, configuration);
    const size_t samples = compared ? comparison.samples.size() : 0;
    Measures sum{0, 0, 0, 0, 0};
    for (size_t index = 0; index < samples; ++index) {
      const Measures one = measure(results, comparison.samples[index], configuration);
      sum = {0, sum.best_gap + one.best_gap, sum.mean_gap + one.mean_gap, sum.seconds + one.seconds,
             sum.integral + one.integral};
    }
    const double count = samples > 0 ? static_cast<double>(samples) : NAN;
    const statistics::Mean spread = statistics::mean_of(
        values_of(results, std::span(comparison.samples).first(samples), configuration, gap_of));
    const auto marked = [&](double value, std::optional<size_t> winner) {
      Cell cell = fixed(value, gap_decimals);
      cell.bold = winner == configuration;
      return cell;
    };
    table.rows.push_back({{group},
                          {results.manifest.configurations[configuration].name},
                          share(solved, expected),
                          share(samples, instances.size()),
                          share(compared ? comparison.runs : 0, expected),
                          fixed(sum.best_gap / count, gap_decimals),
                          marked(sum.mean_gap / count, least_gap),
                          fixed(spread.deviation, gap_decimals),
                          fixed(spread.half_width, gap_decimals),
                          rounded(sum.seconds / count),
                          marked(sum.integral / count, least_integral)});
  }
}

Table group_table(const Results& results) {
  Table table{
      "groups",
      "By group",
      "Means over the instances and seeds of a group that all its configurations have solved. A "
      "gap is the percentage by which a solution is worse than the reference; the best gap is that "
      "of an instance's best seed. SD is the standard deviation between seeds, and CI half the 95 "
      "% "
      "confidence interval of the mean. The primal integral is the mean primal gap over time. A "
      "value "
      "is bold if tests show it to be better than every other of its group.",
      {{"Group"},
       {"Configuration"},
       {"Solved runs"},
       {"Instances", "Compared"},
       {"Runs", "Compared"},
       {"Best", "Gap (%)"},
       {"Mean", "Gap (%)"},
       later_column("SD", "Gap (%)"),
       later_column("CI", "Gap (%)"),
       {"Time (s)"},
       {"Primal integral (%)"}}};
  const std::vector<Scope> problems = problems_of(results);
  for (const Scope& problem : problems) {
    const std::vector<Scope> groups = groups_of(results, problem.instances);
    for (const Scope& group : groups) {
      // One folder may hold instances of several problems.
      const bool is_shared =
          std::ranges::count(results.manifest.instances, group.title,
                             &campaign::ListedInstance::group) > std::ssize(group.instances);
      add_group_rows(table, results, is_shared ? problem.title + ": " + group.title : group.title,
                     group.instances);
    }
    if (groups.size() > 1)
      add_group_rows(table, results,
                     problems.size() == 1 ? "All groups" : "All of " + problem.title,
                     problem.instances);
  }
  if (problems.size() > 1) {
    // A mean over several problems says little, but scripts read these rows.
    const size_t shown = table.rows.size();
    for (const Scope& group : groups_of(results, all_instances(results))) {
      if (!is_one_problem(results, group.instances))
        add_group_rows(table, results, group.title, group.instances);
    }
    add_group_rows(table, results, "All groups", all_instances(results));
    table.idle_rows = table.rows.size() - shown;
  }
  table.columns[7].is_idle = table.columns[8].is_idle = results.manifest.seeds.size() == 1;
  const auto counts_all = [](const std::vector<Cell>& row) { return row[2].text == row[4].text; };
  table.columns[2].is_idle = table.columns[4].is_idle =
      is_all_solved(results) && std::ranges::all_of(table.rows, counts_all);
  return table;
}

Table instance_table(const Results& results) {
  constexpr size_t note_column = 4;
  constexpr const char* new_best = "new best";
  constexpr const char* none_known = "none known";
  const campaign::Manifest& manifest = results.manifest;
  const bool whole = is_all_solved(results);
  Table table{
      "instances",
      "By instance",
      fmt::format("The best and the mean gap in percent, their standard deviation, half the 95 % "
                  "confidence interval of the mean, and the mean time in seconds, over {}.",
                  whole ? counted(manifest.seeds.size(), "seed")
                        : "the runs that each configuration has solved"),
      {{"Instance"}, {"Size"}, {"Reference"}, {"Best found"}, {"Note"}}};
  for (const campaign::ListedConfiguration& configuration : manifest.configurations) {
    const std::string& name = configuration.name;
    const bool has_no_spread = manifest.seeds.size() == 1;
    table.columns.insert(table.columns.end(), {{"Best", name},
                                               {"Mean", name},
                                               {"SD", name, has_no_spread, true},
                                               {"CI", name, has_no_spread, true},
                                               {"Time", name}});
    if (!whole) table.columns.push_back({"Runs", configuration.name});
  }
  for (size_t index = 0; index < manifest.instances.size(); ++index) {
    const campaign::ListedInstance& listed = manifest.instances[index];
    const InstanceResults& instance = results.instances[index];
    const auto starred = [&](const Cell& cell, double objective) {
      return results.is_record(index, objective) ? Cell{cell.text + "*", cell.value, true} : cell;
    };
    const char* const note = results.is_record(index, instance.best_found) ? new_best
                             : listed.best_known                           ? ""
                                                                           : none_known;
    std::vector<Cell> row{{listed.name},
                          exact(static_cast<double>(listed.size)),
                          exact(instance.reference),
                          starred(exact(instance.best_found), instance.best_found),
                          {note}};
    for (size_t configuration = 0; configuration < manifest.configurations.size();
         ++configuration) {
      const Sample sample = solved_seeds(results, index, configuration);
      const Measures measures = measure(results, sample, configuration);
      const statistics::Mean spread =
          statistics::mean_of(values_of(results, {&sample, 1}, configuration, gap_of));
      row.insert(row.end(),
                 {starred(fixed(measures.best_gap, gap_decimals), measures.best),
                  fixed(measures.mean_gap, gap_decimals), fixed(spread.deviation, gap_decimals),
                  fixed(spread.half_width, gap_decimals), rounded(measures.seconds)});
      if (!whole) row.push_back(share(sample.seeds.size(), instance.runs[configuration].size()));
    }
    table.rows.push_back(std::move(row));
  }
  const auto any_note = [&](std::string_view note) {
    return std::ranges::any_of(table.rows,
                               [&](const auto& row) { return row[note_column].text == note; });
  };
  if (any_note(new_best)) table.caption += " An asterisk marks a new best known value.";
  table.columns[note_column].is_idle = !any_note(new_best) && !any_note(none_known);
  return table;
}

Table record_table(const Results& results) {
  Table table{
      "new-best",
      "New best known values",
      "Each beats the known value by more than half of that value's last decimal. Make sure that "
      "both use the same rounding.",
      {{"Instance"}, {"Known"}, {"Found"}, {"Gap (%)"}, {"Configuration"}, {"Seed"}, {"Result"}}};
  std::vector<bool> listed_already(results.instances.size());
  for (size_t index = 0; const campaign::ListedRun& run : results.manifest.runs) {
    const double objective = results.runs[index++].objective;
    const InstanceResults& instance = results.instances[run.instance];
    if (objective != instance.best_found || listed_already[run.instance] ||
        !results.is_record(run.instance, objective))
      continue;
    listed_already[run.instance] = true;
    table.rows.push_back({{results.manifest.instances[run.instance].name},
                          exact(instance.reference),
                          exact(objective),
                          fixed(results.gap(run.instance, objective), gap_decimals),
                          {results.manifest.configurations[run.configuration].name},
                          {std::to_string(run.seed)},
                          {run.file}});
  }
  return table;
}

std::vector<Cell> effort_columns(const Effort& effort) {
  const auto count = [](auto number) { return exact(static_cast<double>(number)); };
  const auto evaluated = static_cast<double>(effort.moves_evaluated);
  return {{effort.trajectory},
          count(effort.iterations),
          count(effort.sweeps),
          exact(effort.moves_applied()),
          exact(evaluated),
          exact(effort.search_seconds > 0 ? std::round(evaluated / effort.search_seconds) : NAN),
          exact(effort.search_seconds),
          count(effort.trials.made),
          count(effort.trials.accepted),
          count(effort.trials.applied)};
}

Table run_table(const Results& results) {
  Table table{"runs", "", "", {}};
  for (const char* heading : {"instance",
                              "group",
                              "size",
                              "configuration",
                              "seed",
                              "status",
                              "objective",
                              "reference",
                              "gap",
                              "seconds",
                              "primal_integral",
                              "file",
                              "problem",
                              "stopped_by",
                              "trajectory",
                              "iterations",
                              "sweeps",
                              "moves_applied",
                              "moves_evaluated",
                              "moves_per_second",
                              "search_seconds",
                              "trials_made",
                              "trials_accepted",
                              "trials_applied"}) {
    table.columns.push_back({heading});
  }
  for (size_t index = 0; index < results.instances.size(); ++index) {
    const campaign::ListedInstance& instance = results.manifest.instances[index];
    for (size_t configuration = 0; configuration < results.manifest.configurations.size();
         ++configuration) {
      for (size_t seed = 0; const size_t number : results.instances[index].runs[configuration]) {
        const RunResult& run = results.runs[number];
        const campaign::ListedRun& listed = results.manifest.runs[number];
        const Measures one = run.status == RunResult::solved
                                 ? measure(results, {index, {seed}}, configuration)
                                 : Measures();
        ++seed;
        table.rows.push_back({{instance.name},
                              {instance.group},
                              exact(static_cast<double>(instance.size)),
                              {results.manifest.configurations[configuration].name},
                              {std::to_string(listed.seed)},
                              {std::string(run.status_name())},
                              exact(run.objective),
                              exact(results.instances[index].reference),
                              exact(one.mean_gap),
                              exact(run.seconds),
                              exact(one.integral),
                              {listed.file},
                              {instance.problem},
                              {run.stopped_by}});
        if (run.effort)
          std::ranges::move(effort_columns(*run.effort), std::back_inserter(table.rows.back()));
        table.rows.back().resize(table.columns.size());
      }
    }
  }
  return table;
}

}  // namespace

void add_group_table(Document& document, const Results& results) {
  document.add(group_table(results));
}

void add_instance_tables(Document& document, const Results& results) {
  document.add(record_table(results));
  document.add(instance_table(results));
  document.data.push_back(run_table(results));
}

}  // namespace salvo::report
