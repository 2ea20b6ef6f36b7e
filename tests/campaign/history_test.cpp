// The history that an outside solver hands over.
#include "bench/report/report.h"
#include "tests/campaign/fixture.h"
#include "tests/studies/made_up.h"

namespace salvo::test {
namespace {

using OutsideHistory = CampaignTest;

TEST_F(OutsideHistory, GivesCurvesUnlessItCannotBeTrue) {
  const Json known = solved(slurp(scratch.path("sets/a.vrp")), iterations(10));
  const double objective = known["objective"];
  scratch.write("known.json", known.dump());
  const std::pair<const char*, std::string> histories[] = {
      {"good",
       fmt::format("0.0001,{}\n0.0002,{}\n0.0003,{}\n", 2 * objective, 3 * objective, objective)},
      {"boastful", fmt::format("0.0001,{}\n", objective / 2)},
      {"late", fmt::format("500,{}\n", objective)}};
  std::string text = "instances = 'sets/a.vrp'\n";
  for (const auto& [name, rows] : histories) {
    scratch.write(name, "seconds,objective\n" + rows);
    text += fmt::format(
        "configurations.{0}.command = 'cp {0} {{history}}; cp known.json {{solution}}'\n", name);
  }
  ASSERT_EQ(bench(text).status, 0);
  EXPECT_EQ(result_of("good")["history"].size(), 2);
  EXPECT_EQ(result_of("good")["history"][1]["seconds"], 0.0003);
  EXPECT_TRUE(contains(result_of("boastful")["warnings"].dump(),
                       "history:2: this is better than the checked"));
  EXPECT_TRUE(contains(result_of("late")["warnings"].dump(), "history:2: the solver ended after"));
  EXPECT_EQ(result_of("late")["objective"], objective);

  const report::Document document = report::report_on(scratch.path("out"));
  ASSERT_EQ(chart_of(document, "time-to-target").series.size(), 1);
  EXPECT_EQ(chart_of(document, "time-to-target").series[0].points[0].x, 0.0003);
  EXPECT_TRUE(contains(warnings_of(document), "1 run of boastful, 1 run of late"));
}

}  // namespace
}  // namespace salvo::test
