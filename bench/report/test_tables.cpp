// The tests of each pair of configurations, and their ranks.
#include <fmt/format.h>

#include <algorithm>

#include "bench/report/sections.h"
#include "bench/report/verdicts.h"

namespace salvo::report {
namespace {

Cell p_cell(double p) { return p < 1e-4 ? Cell{fmt::format("{:.1e}", p), p} : fixed(p, 4); }

/// Each configuration's mean rank, in the comparison's order. The least gap has rank 1, and ties
/// share.
std::vector<double> mean_ranks(const Results& results, const Comparison& comparison) {
  std::vector<std::vector<double>> gaps;
  gaps.reserve(comparison.configurations.size());
  for (const size_t configuration : comparison.configurations)
    gaps.push_back(paired_values(results, comparison, configuration, tested_gap_of));
  std::vector<double> ranks;
  for (const std::vector<double>& own : gaps) {
    double behind = 0;
    for (const std::vector<double>& other : gaps) {
      for (size_t pair = 0; pair < own.size(); ++pair) {
        const double difference = std::round((own[pair] - other[pair]) * 1e9);
        behind += difference > 0 ? 1 : difference == 0 ? 0.5 : 0;
      }
    }
    ranks.push_back(0.5 + behind / static_cast<double>(own.size()));
  }
  return ranks;
}

void add_rank_rows(Table& table, const Results& results, const Scope& scope,
                   const Comparison& comparison, const std::vector<Verdict>& verdicts) {
  const std::vector<double> ranks = mean_ranks(results, comparison);
  const auto first_row = std::ssize(table.rows);
  for (size_t index = 0; const size_t configuration : comparison.configurations) {
    double wins = 0;
    double losses = 0;
    for (const Verdict& verdict : verdicts) {
      if (!verdict.better() || (verdict.first != configuration && verdict.second != configuration))
        continue;
      ++(verdict.better() == configuration ? wins : losses);
    }
    const statistics::Mean gap =
        statistics::mean_of(values_of(results, comparison.samples, configuration, gap_of));
    table.rows.push_back({{scope.title},
                          {results.manifest.configurations[configuration].name,
                           {},
                           winner_of(verdicts) == configuration},
                          fixed(ranks[index++], 2),
                          fixed(gap.value, 3),
                          fixed(gap.value - gap.half_width, 3),
                          fixed(gap.value + gap.half_width, 3),
                          exact(wins),
                          exact(losses)});
  }
  std::stable_sort(table.rows.begin() + first_row, table.rows.end(),
                   [](const auto& a, const auto& b) { return a[2].value < b[2].value; });
}

void add_test_rows(Table& table, const Results& results, const Scope& scope,
                   const Comparison& comparison, const std::vector<Verdict>& verdicts) {
  const bool by_seed = comparison.samples.size() == 1;
  const size_t pairs = by_seed ? comparison.runs : comparison.samples.size();
  const auto name = [&](size_t configuration) {
    return results.manifest.configurations[configuration].name;
  };
  for (const Verdict& verdict : verdicts) {
    const statistics::SignedRanks& test = verdict.test;
    const std::optional<size_t> better = verdict.better();
    table.rows.push_back({{scope.title},
                          {counted(pairs, by_seed ? "seed" : "instance")},
                          {name(verdict.first)},
                          {name(verdict.second)},
                          exact(test.negative),
                          exact(static_cast<double>(pairs) - test.negative - test.positive),
                          exact(test.positive),
                          exact(test.statistic),
                          p_cell(test.p),
                          p_cell(verdict.adjusted_p),
                          {better ? name(*better) : ""},
                          {verdict.same_path ? "same path" : ""}});
  }
}

}  // namespace

void add_tests(Document& document, const Results& results, const std::vector<Scope>& scopes) {
  Table ranks{
      "ranks",
      "Ranks",
      "The mean rank by gap, over the pairs of the tests. The interval holds the mean gap on these "
      "instances with 95 % confidence. Only a configuration that the tests show to beat every "
      "other is bold.",
      {{"Scope"},
       {"Configuration"},
       {"Mean rank"},
       {"Mean", "Gap (%)"},
       {"From", "Gap (%)"},
       {"To", "Gap (%)"},
       {"Beats", "Tests"},
       {"Beaten by", "Tests"}}};
  Table tests{
      "tests",
      "Wilcoxon signed-rank tests",
      "Wins and losses are the first's. Two-sided, on the mean gaps of the instances that all "
      "configurations of a scope have solved, or with one instance on its seeds. Holm's correction "
      "is "
      "over the rows of a scope, and a configuration is called better below 0.05. That takes at "
      "least six pairs.",
      {later_column("Scope"),
       later_column("Pairs"),
       {"First"},
       {"Second"},
       {"Wins"},
       {"Ties"},
       {"Losses"},
       {"W"},
       {"p"},
       {"p (Holm)"},
       {"Better"},
       later_column("Note")}};
  for (const Scope& scope : scopes) {
    const Comparison comparison = compare(results, scope.instances, Counting::solved);
    const std::vector<Verdict> verdicts = verdicts_on(results, comparison, tested_gap_of);
    if (verdicts.empty()) continue;
    add_rank_rows(ranks, results, scope, comparison, verdicts);
    add_test_rows(tests, results, scope, comparison, verdicts);
  }
  const auto same =
      std::ranges::count_if(tests.rows, [](const auto& row) { return !row.back().text.empty(); });
  tests.columns.back().is_idle = same == 0;
  if (same > 0) {
    document.warnings.push_back(
        fmt::format("In {} of the tests, both configurations took the same path in every run, so "
                    "only their times can differ.",
                    same));
  }
  document.add(std::move(ranks));
  document.add(std::move(tests));
}

}  // namespace salvo::report
