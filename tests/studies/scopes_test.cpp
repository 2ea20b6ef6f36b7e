// What a report compares with what, and when it names a winner.
#include "bench/report/report.h"
#include "bench/statistics/interval.h"
#include "host/support/io/svg.h"
#include "tests/studies/made_up.h"

namespace salvo::test {
namespace {

using report::report_on;

std::vector<campaign::ListedInstance> of_two_problems() {
  std::vector<campaign::ListedInstance> instances;
  for (int number = 0; number < 12; ++number) {
    instances.push_back(listed(std::to_string(number), 100, number < 3 ? "small" : "large"));
    instances.back().problem = number < 6 ? "vrp" : "upmsp";
  }
  return instances;
}

/// The texts of all bold cells, with the name of their table.
std::string bold_in(const report::Document& document) {
  std::string text;
  for (const report::Table& table : document.tables) {
    for (const auto& row : table.rows) {
      for (const report::Cell& cell : row)
        text += cell.bold ? fmt::format("{}:{} ", table.name, cell.text) : "";
    }
  }
  return text;
}

Json searched(const std::string& trajectory) {
  Json patch =
      Json::parse(R"({"run": {"width": 1, "iterations": 3, "sweeps": 10, "moves_evaluated": 4000000,
    "search_seconds": 2, "parameters": {"start_temperature": 1}, "limits": {"time_limit": 10}},
    "statistics": {"neighbourhoods": {
      "relocate": {"sweeps": 6, "evaluated": 3000000, "applied": 24, "gain": 30},
      "tails": {"sweeps": 4, "evaluated": 500000, "applied": 1, "gain": 10}}}})");
  patch["run"]["trajectory"] = trajectory;
  return patch;
}

TEST(Scopes, ProblemsAreNeverPooledInATest) {
  const MadeUpCampaign made(of_two_problems(), {"a", "b"}, 1);
  for (size_t instance = 0; instance < 12; ++instance) {
    made.solve(instance, 0, 1, 102);
    made.solve(instance, 1, 1, instance < 6 ? 103 : 101);
  }
  const report::Document document = report_on(made.folder());
  EXPECT_EQ(rows_of(document, "tests"),
            "a|b|6|0|0|0|0.0312|0.0312|a|vrp|6 instances|\na|b|0|0|6|0|0.0312|0.0312|b|upmsp|6 "
            "instances|\n");
  EXPECT_EQ(rows_of(document, "ranks"),
            "vrp|a|1.00|2.000|||1|0\nvrp|b|2.00|3.000|||0|1\nupmsp|b|1.00|1.000|||1|0\nupmsp|a|2."
            "00|2.000|||0|1\n");
  EXPECT_EQ(chart_of(document, "gap-size-upmsp").series[0].points.size(), 6);
  // Three instances show nothing, so only the two whole problems have winners.
  EXPECT_EQ(std::ranges::count(bold_in(document), ':'), 6);
  EXPECT_TRUE(bold_in(document).ends_with("ranks:a ranks:b "));
  const report::Document finer = report_on(made.folder(), {.by = {"group", "instance"}});
  EXPECT_TRUE(
      contains(rows_of(finer, "tests"), "a|b|3|0|0|0|0.2500|0.2500||vrp: small|3 instances|"));
  EXPECT_EQ(chart_of(finer, "gap-size-upmsp-7").series[0].points.size(), 1);
  EXPECT_THROW(report_on(made.folder(), {.by = {"seed"}}), InputError);
}

TEST(Scopes, NoWinnerIsMarkedWithoutADifferenceOrOnOnePath) {
  const MadeUpCampaign made({listed("x", 100)}, {"a", "b"}, 8);
  const auto bold_with = [&](const std::string& trajectory, double odd, double even) {
    for (uint64_t seed = 1; seed <= 8; ++seed) {
      Json sooner = searched("p");
      sooner["history"] = {{{"seconds", 1}, {"objective", 105}}};
      made.solve(0, 0, seed, 105, sooner);
      made.solve(0, 1, seed, seed % 2 == 1 ? odd : even, searched(trajectory));
    }
    return bold_in(report_on(made.folder()));
  };
  EXPECT_EQ(bold_with("q", 106, 107), "groups:5.000 groups:14.286 ranks:a ");
  EXPECT_EQ(bold_with("q", 104, 107), "groups:14.286 ");
  EXPECT_EQ(bold_with("p", 105, 105), "");
  EXPECT_TRUE(contains(rows_of(report_on(made.folder()), "tests"), "|8 seeds|same path"));
}

TEST(Scopes, AConfigurationOnSomeSetsIsComparedThereAndMissedNowhere) {
  MadeUpCampaign made(of_two_problems(), {"a", "b", "limited"}, 1);
  std::erase_if(made.manifest.runs, [](const campaign::ListedRun& run) {
    return run.configuration == 2 && run.instance >= 3;
  });
  made.scratch.write("campaign.json", campaign::manifest_text(made.manifest));
  for (const campaign::ListedRun& run : made.manifest.runs)
    made.solve(run.instance, run.configuration, 1, 101);
  const report::Document document = report_on(made.folder());
  EXPECT_EQ(warnings_of(document), "");
  EXPECT_TRUE(contains(rows_of(document, "tests"), "a|b|0|6|0|0|1.0000|1.0000||vrp|"));
  EXPECT_TRUE(contains(rows_of(document, "tests"), "a|limited|0|3|0|0|1.0000|1.0000||vrp: small|"));
}

TEST(Scopes, TheFilesHoldTheEffortAndTheNumbersOfEveryPlot) {
  const MadeUpCampaign made({listed("x", 100)}, {"a"}, 2);
  made.solve(0, 0, 1, 101, searched("p"));
  made.solve(0, 0, 2, 103, searched("q"));
  const report::Document document = report_on(made.folder());
  EXPECT_EQ(rows_of(document, "effort"), "any|a|3.00|10.0|25.0|2.50|2.00|2.00\n");
  EXPECT_EQ(rows_of(document, "neighbourhoods"),
            "any|a|relocate|6.00|3.00|24.0|4.00|75.0\nany|a|tails|4.00|0.500|1.00|0.250|25.0\n");
  EXPECT_TRUE(contains(rows_of(document, "runs"), "|p|3|10|25|4000000|2000000|2|"));
  EXPECT_TRUE(contains(rows_of(document, "instances"), "|1.414|12.706\n"));
  report::write_report(document, made.folder());
  const auto file = [&](const std::string& name) {
    return slurp(made.scratch.path("report/" + name));
  };
  for (const report::Figure& figure : document.figures)
    EXPECT_TRUE(contains(file(figure.name + ".csv"), "\na,"));
  EXPECT_EQ(file("moves-per-sweep.csv"),
            "Series,Size,Moves applied per sweep,From,To\na,10,2.5,2.5,2.5\n");
  EXPECT_TRUE(contains(file("time-to-target.svg"), "mostly reflects its time limit"));

  Json aimed = searched("p");
  aimed["run"]["limits"].update({{"target", 110}, {"aim", true}});
  for (const uint64_t seed : {1UL, 2UL})
    made.solve(0, 0, seed, 100 + 5.0 * static_cast<double>(seed), aimed);
  const report::Document of_aimed = report_on(made.folder());
  EXPECT_TRUE(chart_of(of_aimed, "time-to-target").notes.empty());
  EXPECT_EQ(chart_of(of_aimed, "time-to-target").series[0].points.back().y, 100);
}

// The values are those of the tables of Student's distribution, at 97.5 %.
TEST(Intervals, AreStudents) {
  for (const auto& [degrees, t] :
       {std::pair{1, 12.706205}, {2, 4.302653}, {5, 2.570582}, {29, 2.045230}, {1000, 1.962339}}) {
    EXPECT_NEAR(statistics::student_quantile(degrees), t, 1e-6);
  }
  const statistics::Mean mean = statistics::mean_of({{1, 2, 3}, {11, 12, 13}});
  EXPECT_DOUBLE_EQ(mean.value, 7);
  EXPECT_DOUBLE_EQ(mean.deviation, 1);
  EXPECT_NEAR(mean.half_width, 2.776445 / std::sqrt(6), 1e-6);
  EXPECT_TRUE(std::isnan(statistics::mean_of({{1, 2}, {3}}).half_width));
}

// The values are those of Python's colorsys, for the hues 210 and 347.
TEST(Colours, AreOfAKindThatEveryConverterKnows) {
  EXPECT_EQ(Svg::colour(0), "#1e63a9");
  EXPECT_EQ(Svg::colour(1), "#7e162d");
}

}  // namespace
}  // namespace salvo::test
