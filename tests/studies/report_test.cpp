// The figures of a campaign's report.
#include "bench/report/report.h"

#include "bench/report/comparison.h"
#include "tests/studies/made_up.h"

namespace salvo::test {
namespace {

using report::report_on;

TEST(Report, GivesGapsByInstanceAndGroupInEitherSense) {
  const MadeUpCampaign made(
      {listed("cost", 100, "min"), listed("profit", 200, "max", Sense::maximise)}, {"a"}, 2);
  made.solve(0, 0, 1, 104);
  made.solve(0, 0, 2, 102);
  made.solve(1, 0, 1, 180);
  made.solve(1, 0, 2, 202, {{"run", {{"seconds", 8}}}});
  const report::Document document = report_on(made.folder());
  EXPECT_EQ(rows_of(document, "instances"),
            "cost|40|100|102||2.000|3.000|10.0|1.414|12.706\n"
            "profit|60|200|202*|new best|-1.000*|4.500|9.00|7.778|69.884\n");
  // The integrals of "profit" are 10 + 0.4 x 32.5 + 0.5 x 10, and 10 + 0.4 x 24.25.
  EXPECT_TRUE(contains(rows_of(document, "groups"),
                       "max|a|2 of 2|1 of 1|2 of 2|-1.000|4.500|9.00|23.850|7.778|69.884\n"));
  EXPECT_TRUE(
      contains(rows_of(document, "groups"), "All groups|a|4 of 4|2 of 2|4 of 4|0.500|3.750|9.50|"));
  EXPECT_EQ(rows_of(document, "new-best"), "profit|200|202|-1.000|a|2|1-0-2.json\n");
  EXPECT_EQ(warnings_of(document), "");
}

TEST(Report, ARoundedBestKnownValueIsNotBeatenByItsOwnSolution) {
  const MadeUpCampaign made({listed("a", 524.61), listed("b", 524.61), listed("c", 830),
                             listed("d", 830), listed("e", {})},
                            {"a"}, 1);
  for (size_t instance = 0; const double objective : {524.606, 524.604, 829.96, 829.9, 1.0})
    made.solve(instance++, 0, 1, objective);
  const report::Document document = report_on(made.folder());
  EXPECT_EQ(rows_of(document, "new-best"),
            "b|524.61|524.604|-0.001|a|1|1-0-1.json\nd|830|829.9|-0.012|a|1|3-0-1.json\n");
  EXPECT_TRUE(contains(warnings_of(document), "whose reference is the best found here: e."));
}

TEST(Report, ThePrimalIntegralIsTheMeanPrimalGap) {
  using report::primal_integral;
  EXPECT_DOUBLE_EQ(primal_integral({}, Sense::minimise, 100, 10), 100);
  EXPECT_DOUBLE_EQ(primal_integral({{2, 200}, {4, 125}, {9, 90}}, Sense::minimise, 100, 10),
                   20 + 10 + 10);
  EXPECT_DOUBLE_EQ(primal_integral({{0, -50}, {5, 80}, {11, 100}}, Sense::maximise, 100, 10),
                   50 + 10);
  EXPECT_DOUBLE_EQ(primal_integral({{0, 5}, {5, 0}}, Sense::minimise, 0, 10), 50);
}

TEST(Report, AnUnfinishedCampaignIsComparedOnlyOnWhatAllHaveSolved) {
  const MadeUpCampaign made({listed("easy", 100), listed("half", 100), listed("hard", 100)},
                            {"a", "b", "idle"}, 2);
  for (const uint64_t seed : {1UL, 2UL}) {
    made.solve(0, 0, seed, 101);
    made.solve(0, 1, seed, 102);
    made.solve(1, 0, seed, seed == 1 ? 103 : 150);
    made.solve(2, 0, seed, 190);
  }
  made.solve(1, 1, 1, 104);
  made.crash(2, 1, 1, "signal 11");
  made.scratch.write(MadeUpCampaign::file(2, 1, 2), "{\n\"format\": 1,\n");
  const report::Document document = report_on(made.folder());
  const std::string groups = rows_of(document, "groups");
  EXPECT_TRUE(contains(groups, "g|a|6 of 6|2 of 3|3 of 6|2.000|2.000|"));
  EXPECT_TRUE(contains(groups, "g|b|3 of 6|2 of 3|3 of 6|3.000|3.000|"));
  EXPECT_TRUE(contains(groups, "g|idle|0 of 6|0 of 3|0 of 6||||||\n"));
  EXPECT_TRUE(
      contains(rows_of(document, "instances"),
               "half|40|100|103||3.000|26.500|10.0|2 of 2|4.000|4.000|10.0|1 of 2||||0 of 2|"));
  for (const char* row : {"half|b|2|missing|\n", "hard|b|1|crashed|signal 11\n",
                          "2-1-2.json:2: not valid JSON", "easy|idle|1, 2|missing|\n"}) {
    EXPECT_TRUE(contains(rows_of(document, "missing"), row));
  }
  for (const char* warning :
       {"unfinished. Missing: 7 of 18 runs", "crashed: 1 of", "cannot be read: 1 of",
        "no solution: idle.", "by every configuration: hard.", "has solved: half."}) {
    EXPECT_TRUE(contains(warnings_of(document), warning));
  }
}

TEST(Report, FlagsMixedHardwareVersionsAndForeignResults) {
  const MadeUpCampaign made({listed("x", 100)}, {"a"}, 4);
  made.solve(0, 0, 1, 101);
  made.solve(0, 0, 2, 101, {{"commit", "def"}});
  made.solve(0, 0, 3, 101, {{"run", {{"cpu", "6502"}, {"threads", 2}}}});
  made.solve(0, 0, 4, 101, {{"instance", {{"sha256", "1"}}}});
  const report::Document document = report_on(made.folder());
  for (const char* warning :
       {"Mixed versions. Version: 1.0 (abc) in 2 runs; 1.0 (def) in 1 run.",
        "Mixed hardware. CPU: 6502 in 1 run; Z80 in 2 runs.", "Mixed backends within a"}) {
    EXPECT_TRUE(contains(warnings_of(document), warning));
  }
  EXPECT_TRUE(contains(rows_of(document, "missing"), "result of another instance"));
}

TEST(Report, TestsEveryPairWithHolmsCorrection) {
  const MadeUpCampaign made(std::vector(7, listed("x", 100)), {"a", "b", "c"}, 1);
  for (size_t instance = 0; instance < 7; ++instance) {
    made.solve(instance, 0, 1, 101 + static_cast<double>(instance));
    made.solve(instance, 1, 1, 100);
    made.solve(instance, 2, 1, instance == 0 ? 100 : 120);
  }
  // With n differences of one sign, p is 2 / 2^n. The first of three is tripled, and the next
  // doubled.
  EXPECT_EQ(rows_of(report_on(made.folder()), "tests"),
            "a|b|0|0|7|0|0.0156|0.0469|b|any|7 instances|\n"
            "a|c|6|0|1|1|0.0312|0.0625||any|7 instances|\n"
            "b|c|6|1|0|0|0.0312|0.0625||any|7 instances|\n");
}

TEST(Report, PlotsFollowTheHistories) {
  const MadeUpCampaign made({listed("x", 100, "g", Sense::maximise)}, {"a", "b", "outside"}, 2);
  made.solve(0, 0, 1, 100);
  made.solve(0, 0, 2, 96);
  made.solve(0, 1, 1, 80);
  made.crash(0, 1, 2, "");
  for (const uint64_t seed : {1UL, 2UL})
    made.solve(0, 2, seed, 90, {{"history", {{{"seconds", 10}, {"objective", 90}}}}});
  const report::Document document = report_on(made.folder(), {27});
  using Points = std::vector<std::pair<double, double>>;
  const auto points = [&](std::string_view name, size_t series) {
    Points all;
    for (const report::Point& point : chart_of(document, name).series.at(series).points)
      all.emplace_back(point.x, point.y);
    return all;
  };
  EXPECT_NEAR(points("convergence", 0).front().first, 1, 0.1);
  EXPECT_EQ(points("convergence", 0).front().second, 25);
  EXPECT_EQ(points("convergence", 0).back(), std::pair(10.0, 0.0));
  EXPECT_EQ(points("convergence", 2), (Points{{10, 10}}));
  EXPECT_EQ(points("gap-size", 1), (Points{{10, 20}}));
  // The target is 73, and the crashed run keeps "b" at one half.
  EXPECT_EQ(points("time-to-target", 0), (Points{{1, 50}, {5, 100}}));
  EXPECT_EQ(points("time-to-target", 1), (Points{{5, 50}}));
  EXPECT_EQ(chart_of(document, "time-to-target").series.size(), 2);
  EXPECT_EQ(points("profile-time", 1), (Points{{5, 50}}));
  EXPECT_EQ(points("profile-quality", 2), (Points{{6.25, 50}, {10, 100}}));
}

TEST(Report, TheLimitOfAWholeDescentDoesNotStretchTheTime) {
  const MadeUpCampaign made({listed("x", 100)}, {"a"}, 1);
  const auto horizon = [&](const char* algorithm, const char* stopped_by) {
    made.solve(0, 0, 1, 100,
               {{"run", {{"algorithm", algorithm}, {"stopped_by", stopped_by}, {"seconds", 6}}}});
    return report::read_results(made.folder()).instances.at(0).horizon;
  };
  EXPECT_EQ(horizon("descent", "finished"), 6);
  EXPECT_EQ(horizon("descent", "time_limit"), 10);
  EXPECT_EQ(horizon("columns", "finished"), 10);
}

TEST(Report, TheCommandReplacesAnEarlierReportAndRefusesWhatItCannotRead) {
  const MadeUpCampaign made({listed("x", 100)}, {"a"}, 1);
  const Exit empty = run_program({"report", made.folder()});
  EXPECT_EQ(empty.status, 0) << empty.err;
  EXPECT_TRUE(contains(empty.out, "unfinished"));
  EXPECT_TRUE(std::filesystem::exists(made.scratch.path("report/missing.csv")));
  const std::string own = made.scratch.write("report/notes.txt", "mine");

  made.solve(0, 0, 1, 100.125);
  EXPECT_EQ(run_program({"report", made.folder()}).status, 0);
  EXPECT_FALSE(std::filesystem::exists(made.scratch.path("report/missing.csv")));
  EXPECT_EQ(slurp(own), "mine");
  EXPECT_TRUE(contains(slurp(made.scratch.path("report/runs.csv")),
                       "\nx,g,10,a,1,solved,100.125,100,0.125,10,"));

  made.solve(0, 0, 1, 100, {{"format", 2}});
  for (const auto& [folder, cause] : {std::pair{made.folder(), "has format 2"},
                                      {made.scratch.path("report"), "not a folder that"}}) {
    const Exit exit = run_program({"report", folder});
    EXPECT_EQ(exit.status, 2);
    EXPECT_TRUE(contains(exit.err, cause));
  }
}

}  // namespace
}  // namespace salvo::test
