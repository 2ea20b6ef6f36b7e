// What an agency does with a feed: its own blocks, a plan to edit and to print, and a period.
#include "tests/mdvsp/feed.h"

namespace salvo::test {
namespace {

class Agency : public Feed {
 protected:
  std::string plan = scratch.path("plan.csv");
  std::string written = scratch.path("new.zip");

  static std::string verdict(const std::string& feed, const std::string& solution,
                             std::vector<std::string> more = {"--date", "2024-07-03"}) {
    more.insert(more.begin(), {"check", feed, solution});
    const Exit exit = run_program(more);
    return exit.out + exit.err;
  }

  [[nodiscard]] std::string written_table(const std::string& name) const {
    return TextFile::read(written).archive()->bytes_of(name);
  }
};

TEST_F(Agency, ItsOwnBlocksAreCostedAndStandBesideTheNewOnes) {
  const Json result = record({"--write-gtfs", written});
  const std::string own = fmt::format("cost {} with a vehicle for each of 2 blocks", 20'500);
  EXPECT_TRUE(contains(run({}).out, own));
  EXPECT_TRUE(contains(verdict(folder, folder), "feasible: objective 20500,"));
  EXPECT_TRUE(contains(verdict(folder, folder), "1 trips are in no block"));
  EXPECT_TRUE(contains(verdict(folder, written),
                       fmt::format("feasible: objective {},", result["objective"].get<int>())));
  const std::string broken =
      verdict(folder, folder, {"--date", "2024-07-03", "--max-block-hours", "1.4"});
  EXPECT_TRUE(contains(
      broken, "infeasible: the block that begins with trip 'out' at 07:55:00 lasts 01:25"));
  EXPECT_TRUE(contains(broken, own));
}

TEST_F(Agency, ThePlanHasTheWrittenIdsAndReadsBackAfterEdits) {
  record({"--output", plan, "--write-gtfs", written, "--depot-return", "60"});
  const std::string text = slurp(plan);
  EXPECT_TRUE(contains(
      text,
      "\n0,depot,2,'=late,2,A,23:50:00,B,24:20:00,20,salvo-2024-07-03-0,2024-07-03,,,Main Street,b,"
      "07:45:00,24:40:00,yes,\n"));
  EXPECT_TRUE(contains(written_table("trips.txt"), "=late,salvo-2024-07-03-0\n"));
  const auto of_edited = [&](std::string_view from, std::string_view to) {
    return verdict(folder, scratch.write("edited.csv", replaced(text, from, to)));
  };
  EXPECT_TRUE(contains(of_edited("23:50:00", "11:50 PM"), "fleet: 1 vehicle;"));
  EXPECT_TRUE(
      contains(of_edited("0,depot,2", "7,depot,2"), "edited.csv:4: this row has the vehicle '7'"));
  EXPECT_TRUE(contains(of_edited("'=late", "early"), "edited.csv:4: 'early' is not a trip"));
  const std::string two = scratch.write("two.csv", "trip_id,block_id\nback,x\n=late,y\nout,x\n");
  EXPECT_TRUE(contains(verdict(folder, two), "feasible: objective 20500,"));
  EXPECT_TRUE(contains(run({"--initial", two, "--routes", "1"}).err,
                       "1 of its trips are not in this instance"));
  EXPECT_EQ(run({"--initial", folder}).status, 0);
}

TEST_F(Agency, ARangeCountsShapesAndEmptyRunning) {
  EXPECT_EQ(vehicles({"--range-km", "60"}), "out back =late");
  EXPECT_EQ(vehicles({"--range-km", "55"}), "out back | =late");
  files["trips.txt"] =
      "route_id,service_id,trip_id,block_id,shape_id\nr1,week,out,x,s\nr1,week,back,x,\n";
  files["shapes.txt"] =
      "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\ns,45.1,7,9\ns,45,7,1\ns,45.4,7,5\n";
  EXPECT_TRUE(contains(run({"--range-km", "77"}).err, "no vehicle has the range for trip 'out'"));
  EXPECT_EQ(run({"--range-km", "110"}).status, 0);
}

TEST_F(Agency, AMethodThatCannotHonourARuleSaysSo) {
  for (const std::string algorithm : {"dive", "columns", "exact"}) {
    EXPECT_TRUE(contains(run({"--algorithm", algorithm, "--range-km", "60"}).err,
                         fmt::format("--algorithm {} cannot honour a range", algorithm)));
  }
  EXPECT_TRUE(contains(run_program({"export", folder, scratch.path("m.mps"), "--date", "2024-07-03",
                                    "--max-block-hours", "9"})
                           .err,
                       "cannot honour a limit on a block's hours"));
  EXPECT_EQ(run({"--algorithm", "dive", "--route-change-cost", "5", "--depot-return", "30"}).status,
            0);
}

TEST_F(Agency, TheTablesOfRulesNameTheirFaults) {
  const std::string depots =
      scratch.write("depots.csv", "name,stop_id,kind\nyard,A,diesel\nyard,A,electric\n");
  const std::tuple<const char*, const char*, const char*> cases[] = {
      {"--layovers", "stop,minutes\nZ,5\n", "rules.csv:2: 'Z' is not a stop_id"},
      {"--layovers", "route,minutes\n1,5\nr1,6\n",
       "rules.csv:3: an earlier row gives this layover another time"},
      {"--allowed", "route,kind\n9,diesel\n", "rules.csv:2: '9' is not a route"},
      {"--allowed", "route,kind\n1,gas\n", "rules.csv:2: --depots has no row with the kind 'gas'"}};
  for (const auto& [option, text, message] : cases)
    EXPECT_TRUE(
        contains(run({"--depots", depots, option, scratch.write("rules.csv", text)}).err, message));
  const Json result = record(
      {"--depots", depots, "--allowed", scratch.write("rules.csv", "route,kind\n2,Electric\n")});
  EXPECT_EQ(result["solution"]["vehicles"][0]["depot"], 1);
}

TEST_F(Agency, APeriodIsOneFeedWhoseBlocksAreRightOnEveryDate) {
  // On the 5th the fair comes between the other trips, and takes their bus to the wrong end.
  files["calendar_dates.txt"] += "extra,20240705,1\n";
  change("stop_times.txt", "fair,10:00:00,10:00:00,A,1\nfair,10:30:00,10:30:00,B,2",
         "fair,23:00:00,23:00:00,A,1\nfair,23:40:00,23:40:00,B,2");
  files["transfers.txt"] = "from_trip_id,to_trip_id,transfer_type\r\nout,back,4";
  const std::vector<std::string> depots{
      "--depots", scratch.write("depots.csv", "name,stop_id,capacity\nn,B,1\ns,A,1\n")};
  std::vector<std::string> period{"--dates", "2024-07-02..2024-07-07", depots[0], depots[1]};
  std::vector<std::string> options = period;
  options.insert(options.end(),
                 {"--write-gtfs", written, "--output", plan, "--output", scratch.path("r.json")});
  const Json result = record(options, "");
  EXPECT_TRUE(contains(result["warnings"].dump(), "no trip runs on 2024-07-04 and 1 more date"));
  EXPECT_EQ(result["solution"]["vehicles"][0]["dates"],
            Json::parse(R"(["2024-07-02", "2024-07-03"])"));

  int sum = 0;
  for (const std::string date : {"2024-07-02", "2024-07-03", "2024-07-05", "2024-07-06"}) {
    const int optimum = record(depots, date)["objective"];
    sum += date == "2024-07-03" ? 0 : optimum;
    for (const std::string& feed : {folder, written}) {
      EXPECT_TRUE(contains(verdict(feed, written, {"--date", date, depots[0], depots[1]}),
                           fmt::format("feasible: objective {},", optimum)));
    }
  }
  EXPECT_EQ(result["objective"], sum);
  for (const std::string& solution : {plan, written})
    EXPECT_TRUE(
        contains(verdict(folder, solution, period), fmt::format("feasible: objective {},", sum)));
  EXPECT_EQ(run_program({"replay", scratch.path("r.json")}).status, 0);
  EXPECT_TRUE(contains(written_table("transfers.txt"),
                       "4\r\nout-salvo-2024-07-05-copy,back-salvo-2024-07-05-copy,4\r\n"));
  EXPECT_TRUE(contains(verdict(written, written, {"--date", "2024-07-10"}), "3 trips and"));
  EXPECT_TRUE(
      contains(run({"--dates", "2024-07-05..2024-07-01"}, "").err, "--dates must be a period"));
}

TEST_F(Agency, ThePlanOfAPeriodServesOtherDatesAndEachDayMustFitTheDepots) {
  files["calendar.txt"] += "extra,0,0,0,0,1,0,0,20240701,20240712\n";
  change("stop_times.txt", "fair,10:00:00,10:00:00", "fair,08:10:00,08:10:00");
  for (const bool has_empty_table : {true, false}) {
    files["calendar_dates.txt"].clear();
    if (!has_empty_table) files.erase("calendar_dates.txt");
    record({"--dates", "2024-07-01..2024-07-05", "--write-gtfs", written, "--output", plan}, "");
    EXPECT_TRUE(contains(verdict(written, written, {"--date", "2024-07-05"}), "fleet: 3 vehicles"));
  }
  EXPECT_TRUE(contains(verdict(folder, plan, {"--dates", "2024-07-09..2024-07-12"}),
                       "feasible: objective"));
  EXPECT_TRUE(contains(verdict(folder, plan, {"--date", "2024-07-12"}), "fleet: 3 vehicles"));
  EXPECT_TRUE(contains(verdict(folder, plan, {"--date", "2024-07-10"}), "fleet: 1 vehicle;"));
  EXPECT_TRUE(contains(verdict(folder, scratch.write("bare.csv", "trip_id,block_id\nout,x\n"),
                               {"--dates", "2024-07-01..2024-07-05"}),
                       "bare.csv:2: there are several days, so the row needs a date"));
  const std::string depots = scratch.write("depots.csv", "name,stop_id,capacity\nn,B,1\n");
  EXPECT_TRUE(contains(run({"--dates", "2024-07-01..2024-07-05", "--depots", depots}, "").err,
                       "the trips on 2024-07-05 need at least 3 vehicles, and the depots have 1"));
}

TEST_F(Agency, ThePageHasALegendAndASheetForEachBlock) {
  change("stops.txt", "B,b,", "B,<img src=x>,");
  record({"--output", scratch.path("plan.html"), "--max-block-hours", "8"});
  const std::string page = page_in_browser(scratch, "plan.html").value_or("");
  if (page.empty()) GTEST_SKIP() << missing_tool("chromium is not installed");
  EXPECT_TRUE(contains(page, "<td>&lt;img src=x&gt;</td>") && !contains(page, "<img"));
  EXPECT_TRUE(contains(page, ">route 2</text>") && contains(page, "<td>Pull-in</td>"));
  EXPECT_TRUE(contains(page, R"(id="sheet-1")") && !contains(page, R"(id="sheet-2")"));
}

}  // namespace
}  // namespace salvo::test
