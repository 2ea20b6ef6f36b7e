// The formats of mixed fleets, several depots and split deliveries, and a planner's own files.
#include "tests/support/support.h"

namespace salvo::test {
namespace {

// In each, the customers lie at (3, 4) and (6, 8) from a depot at the origin.
const char* const taillard =
    "// two types\n2 2 999999.0 0.0 1 1\n2 5 10 1.0\n1 9 30 1.5\n0 0\n3 4 4\n6 8 5\n";
const char* const duhamel =
    "//-- g\xe9o\n2 2 999999 0 0 0\n2 5 10 1\n1 9 11 1.5\n0 // depot\n0 5000 10000\n5000 0 "
    "5000\n10000 5000 0\n2 5\n1 4\n";
const char* const cordeau =
    "2 1 2 2\n0 5\n30 5\n1 3 4 0 4 1 2 1 2\n2 6 8 0 5 1 2 1 2\n3 0 0 0 0 0 0\n4 6 9 0 0 0 0\n";
const char* const dimacs = "2 6\n3 9\n-0 0\n3 4\n6 8";
const char* const pyvrp =
    "TYPE: MDVRP\nDIMENSION: 4\nVEHICLES: 3\nCAPACITY: 9\nNODE_COORD_SECTION\n1 6 9\n2 0 0\n3 3 "
    "4\n4 6 8\n"
    "DEMAND_SECTION\n1 0\n2 0\n3 4\n4 5\nVEHICLES_DEPOT_SECTION\n1 2\n2 2\n3 1\n"
    "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 3 4\n2 3 4\n3 4\nDEPOT_SECTION\n1\n2\n";
const char* const backhauls =
    "TYPE: VRPB\nDIMENSION: 4\nCAPACITY: 9\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n4 6 0\n"
    "DEMAND_SECTION\n1 0\n2 1\n3 0\n4 1\nBACKHAUL_SECTION\n1 0\n2 0\n3 8\n4 0\n";
const char* const stops =
    "Name,x,y,Demand,ready,due\nYard,0,0,,08:00,\n\"Shop, "
    "<a>\",3,4,4,9:00,09:10\n=Inn,6,8,5,,08:06\n";

Json with_options(const std::string& text, const ReadingValues& reading = {}) {
  Options options = iterations(200);
  options.reading = reading;
  return solved(text, options);
}

std::string refused_with(const std::string& text, const ReadingValues& reading) {
  Options options = iterations(0);
  options.reading = reading;
  return refusal(text, options);
}

TEST(FleetFiles, EachFamilyIsRecognisedAndSurvivesItsExportAndItsSolFile) {
  const Scratch scratch;
  for (const auto& [text, optimum] : {std::pair(taillard, 50),
                                      {duhamel, 41},
                                      {cordeau, 12},
                                      {dimacs, 40},
                                      {pyvrp, 12},
                                      {backhauls, 26}}) {
    EXPECT_EQ(with_options(text)["objective"], optimum) << text;
    const std::string path = scratch.write("in", text);
    const std::string sol = scratch.path("out.sol");
    ASSERT_EQ(run_program({"export", path, scratch.path("own.json")}).status, 0);
    EXPECT_EQ(with_options(slurp(scratch.path("own.json")))["objective"], optimum) << text;
    ASSERT_EQ(run_program({"solve", path, "--iterations", "200", "--output", sol}).status, 0);
    EXPECT_TRUE(contains(run_program({"check", path, sol}).out,
                         fmt::format("feasible: objective {},", optimum)));
  }
}

TEST(FleetFiles, OptionsChangeTheProblemAndAreRecorded) {
  EXPECT_EQ(with_options(backhauls, {{"backhauls", "mixed"}})["objective"], 24);
  const Json open = with_options(taillard, {{"open-routes", "true"}});
  EXPECT_EQ(open["objective"], 35);
  EXPECT_EQ(open["options"].dump(),
            R"({"rounding":"none","split_deliveries":false,"open_routes":true})");
  EXPECT_EQ(with_options(taillard, {{"fewest-vehicles", "true"}})["objective"], 60);
  EXPECT_EQ(with_options(dimacs)["options"]["split_deliveries"], true);
  EXPECT_EQ(with_options(dimacs, {{"least-delivery", "4"}})["objective"], 50);
  EXPECT_EQ(with_options(dimacs, {{"least-delivery", "5"}})["feasible"], false);
  EXPECT_TRUE(
      contains(refused_with(taillard, {{"least-delivery", "1"}}), "needs --split-deliveries"));
  EXPECT_TRUE(contains(refused_with(taillard, {{"capacity", "1"}}), "--capacity does not apply"));
}

TEST(FleetFiles, FaultsNameTheirLineAndCause) {
  const std::pair<std::string, const char*> faults[] = {
      {replaced(taillard, "6 8 5\n", ""), "in:6: the file ends where x should follow"},
      {replaced(taillard, "1.5", "-1"), "in:4: a cost per length must not be negative"},
      {std::string(taillard) + "1 1 1\n", "in:8: '1' follows the last of 2 customers"},
      {replaced(duhamel, "1 4\n", "2 4\n"), "in:10: customer 2 is listed twice"},
      {replaced(cordeau, "2 1 2 2", "1 1 2 2"), "in:1: Cordeau's type 1 is not supported"},
      {replaced(cordeau, "6 8 0 5 1 2 1 2", "6 8"), "in:5: the row is too short"},
      {replaced(dimacs, "\n6 8", ""), "in:4: the file ends where x"},
      {replaced(pyvrp, "3 1\n", "3 3\n"), "in:18: node 3 is not a depot"},
      {replaced(pyvrp, "VEHICLES: 3", "VEHICLES: 4"), "in:15: VEHICLES_DEPOT_SECTION has 3 rows"}};
  for (const auto& [text, message] : faults) EXPECT_TRUE(contains(refusal(text), message));
}

TEST(FleetFiles, ACheckFindsEachBrokenAttribute) {
  const Scratch scratch;
  const std::array<const char*, 3> faults[] = {
      {taillard, "Route #3: 1\nRoute #3: 2", "2 routes exceed the fleet of 1 of vehicle type 1"},
      {taillard, "Route #1: 1 2", "carries 9, over the capacity of 5 by 4"},
      {dimacs, "Route #1: 1(3) 2(3)\nRoute #2: 2(5)", "customer 2 gets 8 of its demand of 9"},
      {pyvrp, "Route #3: 1 2", "visits customer 1, which its vehicle may not"},
      {pyvrp, "Route #1: 2\nRoute #3: 3\nCost 12000", "feasible: objective 12"},
      {backhauls, "Route #1: 1 2 3", "collects before it delivers, at customer 3"},
      {backhauls, "Route #1: 1 3\nRoute #2: 2", "collects before it delivers, at customer 2"}};
  for (const auto& [text, solution, verdict] : faults) {
    EXPECT_TRUE(contains(
        run_program({"check", scratch.write("in", text), scratch.write("s.sol", solution)}).out,
        verdict));
  }
}

TEST(Planner, ATableOfStopsComesBackWithNamesTimesAndLoads) {
  EXPECT_TRUE(contains(refusal(stops), "--capacity or --fleet"));
  EXPECT_TRUE(contains(with_options(stops, {{"capacity", "9"}})["reason"],
                       "no vehicle can serve '=Inn' in its window"));
  // The inn is reached at 08:10, four minutes late.
  const Json soft = with_options(stops, {{"capacity", "9"}, {"lateness-cost", "0.5"}});
  EXPECT_EQ(soft["objective"], 22);
  EXPECT_EQ(soft["solution"]["routes"][0]["stops"][2].dump(),
            R"({"name":"Shop, <a>","arrival":"08:15:00","start":"09:00:00","load":0})");
  EXPECT_EQ(with_options(stops, {{"capacity", "9"}, {"speed", "120"}})["objective"], 20);

  const Scratch scratch;
  const std::string table = scratch.write(
      "stops.csv", replaced(replaced(replaced(stops, ",", ";"), "4;4", "4;3,5"), "\n", "\r\n"));
  const std::string fleet = scratch.write(
      "fleet.csv",
      "name,count,capacity,fixed cost,allowed,colour\nbike,1,5,1,=Inn,red\nvan,,9,50,,\n");
  const std::string result = scratch.path("result.json");
  const Exit exit = run_program({"solve", table, "--fleet", fleet, "--speed", "120", "--iterations",
                                 "200", "--output", result, "--output", scratch.path("out.csv"),
                                 "--plot", scratch.path("out.svg")});
  EXPECT_TRUE(contains(exit.err, "ignoring the columns colour"));
  EXPECT_TRUE(contains(slurp(scratch.path("out.csv")), ",'=Inn,van,5,3.5,van #1,"));
  EXPECT_TRUE(contains(slurp(scratch.path("out.svg")), "Shop; &#60;a&#62;"));
  EXPECT_EQ(run_program({"check", table, result}).status, 0);
  EXPECT_EQ(run_program({"replay", result}).status, 0);
}

TEST(Planner, WhatCouldBeMisreadIsRefused) {
  const Scratch scratch;
  EXPECT_TRUE(contains(refused_with("x;y;demand\n0;0;0\n1,5;1;1.200\n", {{"capacity", "9"}}),
                       "in:3: '1.200' may have a thousands"));
  EXPECT_TRUE(contains(refused_with("x,y,weight\n0,0,0\n1,1,5\n", {{"capacity", "9"}}),
                       "no column demand"));
  EXPECT_TRUE(contains(
      refused_with(stops, {{"fleet", scratch.write("f.csv", "name,capacity (kg)\nvan,9\n")}}),
      "no column capacity"));
  EXPECT_TRUE(
      contains(refusal(replaced(dimacs, "3 9", "3 90000")), "customer 2 is 15000 full loads"));
}

TEST(Planner, TheStartIsFeasibleWhereSmallOrRestrictedVehiclesMustServe) {
  const auto start = [](const std::string& places, const std::string& vehicles) {
    return solved(
        fmt::format(
            R"({{"split_deliveries": true, "depots": [{{"x": 0, "y": 0}}], "stops": [{}], "vehicles": [{}]}})",
            places, vehicles),
        iterations(0))["feasible"];
  };
  const std::string order = R"({"x": 1, "y": 1, "demand": 100})";
  EXPECT_EQ(
      start(
          order,
          R"({"capacity": 100, "allowed": []}, {"capacity": 90, "count": 0}, {"capacity": 10}, {"capacity": 0})"),
      true);
  EXPECT_EQ(start(order,
                  R"({"capacity": 40, "count": 1}, {"capacity": 41, "count": 1}, {"capacity": 2})"),
            true);
  std::string places = R"({"x": 0, "y": 1})";
  std::string vehicles = R"({"allowed": ["stop 1"]})";
  for (int stop = 2; stop <= 40; ++stop) {
    places += fmt::format(R"(, {{"x": {}, "y": 1}})", stop);
    vehicles += fmt::format(R"(, {{"allowed": ["stop {}"]}})", stop);
  }
  EXPECT_EQ(start(places, vehicles), true);
}

TEST(Planner, TheExamplesSolve) {
  const Json bakery = with_options(slurp(source_path("instances/bakery.json")));
  EXPECT_EQ(bakery["feasible"], true);
  EXPECT_TRUE(contains(bakery["solution"].dump(), "Old town caf"));
  EXPECT_EQ(with_options(slurp(source_path("instances/parcels.csv")),
                         {{"fleet", source_path("instances/parcels-fleet.csv")}})["feasible"],
            true);
}

TEST(Planner, FaultsNameTheirLineEntryAndCause) {
  const std::string json = slurp(source_path("instances/bakery.json"));
  const std::array<const char*, 3> faults[] = {
      {"\"demand\": 75", "\"demnad\": 75", "in:15: /stops/1: there is no key 'demnad'"},
      {"\"demand\": 75", "\"demand\": -1", "in:15: /stops/1: demand must be a number from 0"},
      {"\"School\"", "\"Campus\"", "in:20: /stops/6: 'Campus' is listed twice"},
      {"\"06:15\"", "\"6.15\"", "in:14: /stops/0: due is '6.15'; write all windows as clock times"},
      {"\"06:15\"", "\"05:15\"", "in:14: /stops/0: the window closes before it opens"},
      {"\"x\": 2.6, ", "", "in:17: /stops/3: a position needs both x and y"},
      {"\"Market hall\"]", "\"Market\"]", "in:27: /vehicles/2: 'Market' is not the name of a stop"},
      {"\"depot\": \"North bakery\", ", "", "in:25: /vehicles/0: there are several depots"},
      {"\"speed\": 24", "\"times\": [[0]]", "in:6: /times: this needs 11 entries"},
      {"\"format\": 1", "\"format\": 2", "in:3: this release reads format 1 only"}};
  for (const auto& [from, to, message] : faults)
    EXPECT_TRUE(contains(refusal(replaced(json, from, to)), message));
  EXPECT_TRUE(
      contains(refusal(replaced(stops, "0,0,,", "0,0,1,")), "in:2: the first row is the depot"));
  EXPECT_TRUE(contains(refusal(replaced(stops, "09:10", "9:70")), "in:3: due must be a time"));
}

}  // namespace
}  // namespace salvo::test
