// The rules of a working day as a check applies them, and the files that state and show one.
#include <fmt/format.h>

#include "host/problems/vrp/check/day_cases.h"
#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/formats/readers.h"
#include "tests/support/support.h"

namespace salvo::vrp::days {
namespace {

using test::contains;
using test::iterations;
using test::refusal;
using test::replaced;
using test::run_program;
using test::slurp;
using test::solved;

Instance read_text(const std::string& text) {
  Reading reading({});
  return read_instance(TextFile("in", text), reading);
}

/// Stops at 10 and 20 on a line, and a second depot at 25.
std::string line_of(std::string_view first, std::string_view second, std::string_view vehicle) {
  return fmt::format(
      R"({{"depots": [{{"name": "yard", "x": 0, "y": 0}}, {{"name": "home", "x": 25, "y": 0}}],
      "stops": [{{"name": "a", "x": 10, "y": 0 {}}}, {{"name": "b", "x": 20, "y": 0 {}}}],
      "vehicles": [{{"depot": "yard" {}}}]}})",
      first, second, vehicle);
}

struct Rule {
  const char* first;
  const char* second;
  const char* vehicle;
  std::vector<int> route;
  double cost;
  const char* fault = "";
};

TEST(DayRules, EachIsAppliedAsItIsDefined) {
  const Rule rules[] = {
      {R"(,"demand": [1, 3])",
       R"(,"demand": [1, 3])",
       R"(,"capacity": [9, 5])",
       {1, 2},
       40,
       "carries 6 of load 2"},
      {R"(,"demand": 3)", R"(,"demand": 3)", R"(,"capacity": 5, "max_reloads": 1)", {1, 0, 2}, 60},
      {"", "", R"(,"max_reloads": 1)", {1, 2, 0}, 40, "does not stand between two stops"},
      {"",
       R"(,"release": 30, "due": 49)",
       R"(,"max_reloads": 1)",
       {1, 0, 2},
       60,
       "reaches 'b' at 50"},
      {R"(,"due": 39)", R"(,"release": 30)", "", {1, 2}, 40, "reaches 'a' at 40"},
      {R"(,"pickup": 4, "deliver_to": "b")", "", R"(,"capacity": 4)", {1, 2}, 40},
      {R"(,"pickup": 4, "deliver_to": "b")", "", "", {2, 1}, 40, "without the goods from 'a'"},
      {R"(,"deliver_to": "b")", "", R"(,"max_reloads": 1)", {1, 0, 2}, 60, "on the same trip"},
      {"", R"(,"prize": 7)", "", {1}, 27},
      {R"(,"ready": [0, 50], "due": [5, 60])",
       R"(,"due": 59)",
       "",
       {1, 2},
       40,
       "reaches 'b' at 60"},
      // The later window saves all waiting.
      {R"(,"ready": [0, 80], "due": [10, 90])",
       R"(,"ready": 100)",
       R"(,"waiting_cost": 60)",
       {1, 2},
       40},
      // The break falls into the first drive, and the second would be too late for it.
      {"",
       R"(,"due": 27)",
       R"(,"breaks": [{"ready": 4, "due": 5, "duration": 7}], "hour_cost": 60)",
       {1, 2},
       87},
      {"",
       R"(,"due": 26)",
       R"(,"breaks": [{"ready": 4, "due": 5, "duration": 7}])",
       {1, 2},
       40,
       "after its due time"},
      {R"(,"setup": 6, "service": 1)",
       "",
       R"(,"service_cost": 120, "driving_cost": 30)",
       {1, 2},
       74},
      {"", "", R"(,"end_depot": "home")", {1, 2}, 25},
      {"", "", R"(,"end_depot": "home", "open_start": true)", {1, 2}, 15},
      {"", "", R"(,"max_length": 39)", {1, 2}, 40, "a length of 40"},
      {"", "", R"(,"max_stops": 1)", {1, 2}, 40, "a number of stops of 2"},
      {"", "", R"(,"max_driving": 79, "speed_factor": 0.5)", {1, 2}, 40, "a driving time of 80"},
      {R"(,"service": 80)", "", R"(,"imbalance_cost": 3)", {1, 2}, 52},
  };
  for (const Rule& rule : rules) {
    const std::string text = line_of(rule.first, rule.second, rule.vehicle);
    const Evaluation evaluation = evaluate(read_text(text), {{0, rule.route}});
    EXPECT_DOUBLE_EQ(evaluation.objective, rule.cost) << text;
    EXPECT_EQ(evaluation.fault.empty(), *rule.fault == 0) << text << evaluation.fault;
    EXPECT_TRUE(contains(evaluation.fault, rule.fault)) << text;
  }
}

TEST(DayRules, StopsAtOneAddressShareASetup) {
  const std::string text = line_of(R"(,"setup": 6)", R"(,"setup": 6)", R"(,"service_cost": 60)");
  EXPECT_EQ(solved(text, iterations(50))["objective"], 40 + 12);
  EXPECT_EQ(solved(replaced(text, R"("x": 20)", R"("x": 10)"), iterations(50))["objective"],
            20 + 6);
}

TEST(DayFiles, WhatIsContradictoryIsRefused) {
  const std::array<const char*, 4> cases[] = {
      {R"(,"demand": [1, 2])", R"(,"demand": 3)", "", "an amount for each of the 2 kinds of load"},
      {R"(,"demand": [1, 2])", "", R"(,"capacity": 9)",
       "an amount for each of the 2 kinds of load"},
      {R"(,"ready": [1, 5], "due": 9)", "", "", "ready has 2 values, and due has 1"},
      {R"(,"deliver_to": "c")", "", "", "'c' is not the name of a stop"},
      {R"(,"deliver_to": "b")", R"(,"deliver_to": "a")", "", "only one pair"},
      {R"(,"pickup": 2, "deliver_to": "b")", R"(,"demand": 3)", "", "gets what the first picks up"},
      {"", "", R"(,"breaks": [{"ready": 5}])", "needs its duration"},
      {"", "", R"(,"profile": "bike")", "'bike' is not the name of a profile"},
      {"", "", R"(,"open_start": true, "max_reloads": 1)", "cannot reload"},
      {"", "", R"(,"max_stops": 1.5)", "whole numbers"}};
  for (const auto& [first, second, vehicle, cause] : cases)
    EXPECT_TRUE(contains(refusal(line_of(first, second, vehicle)), cause));
  Options splitting = iterations(0);
  splitting.reading["split-deliveries"] = "true";
  EXPECT_TRUE(contains(refusal(line_of(R"(,"prize": 1)", "", ""), splitting),
                       "split deliveries do not combine"));
}

TEST(DayFiles, AnExportReadsBackAsItWas) {
  kernels::Random random(1, 0, 0);
  const Instance day = random_day(12, ~0U, random);
  const std::string text = to_planner_json(day);
  const Json result = solved(text, iterations(100));
  Tours tours;
  for (const Json& route : result["solution"]["routes"])
    tours.push_back({route["vehicle_type"].get<int>(), route["customers"].get<std::vector<int>>()});
  EXPECT_EQ(evaluate(day, tours).objective, result["objective"]);
  EXPECT_EQ(solved(to_planner_json(read_text(text)), iterations(100))["run"]["trajectory"],
            result["run"]["trajectory"]);
}

TEST(DayFiles, TablesStateWhatJsonDoes) {
  const test::Scratch scratch;
  Options options = iterations(200);
  options.reading["fleet"] = scratch.write(
      "fleet.csv",
      "depot,end_depot,capacity,max_reloads,hour_cost,break_ready,break_due,break_duration\n"
      "yard,home,5|5,-1,30,8:10|9:00,8:20|9:30,5|0:10\n");
  const Json table = solved(
      "kind,name,x,y,demand,ready,due,release,setup,prize,priority\n"
      "depot,yard,0,0,,,,,,,\ndepot,home,25,0,,,,,,,\n"
      "stop,a,10,0,1|3,8:00|10:00,8:05|11:00,,4,,high\n"
      "stop,b,20,0,1|3,,,8:30,,900,\n",
      options);
  const Json json = solved(
      line_of(
          R"(,"demand": [1, 3], "ready": ["8:00", "10:00"], "due": ["8:05", "11:00"], "setup": 4)",
          R"(,"demand": [1, 3], "release": "8:30", "prize": 900)",
          R"(,"end_depot": "home", "capacity": [5, 5], "max_reloads": -1, "hour_cost": 30, "breaks": [
                                   {"ready": "8:10", "due": "8:20", "duration": 5}, {"ready": "9:00", "due": "9:30", "duration": 10}])"),
      iterations(200));
  EXPECT_EQ(table["solution"], json["solution"]);
  EXPECT_EQ(table["solution"]["routes"][0]["customers"], Json({1, 0, 2}));
  EXPECT_EQ(table["solution"]["routes"][0]["breaks"].size(), 2U);
}

TEST(DayFiles, EachProfileOfATableHasItsOwnRoads) {
  const test::Scratch scratch;
  Options options = iterations(100);
  options.reading["fleet"] =
      scratch.write("fleet.csv", "name,count,profile\nLorry,1,heavy\nBike,1,light\n");
  options.reading["profiles"] = scratch.write("roads.json", R"({
      "heavy": {"distances": [[0, 9000], [9000, 0]], "durations": [[0, 600], [600, 0]]},
      "light": {"distances": [[0, 2000], [3000, 0]], "durations": [[0, 1200], [1200, 0]]}})");
  EXPECT_EQ(solved("name,x,y,due\nyard,0,0,\na,1,0,30\n", options)["objective"], 5);
  EXPECT_EQ(solved("name,x,y,due\nyard,0,0,\na,1,0,15\n", options)["objective"], 18);
}

TEST(DayFiles, ThePlanShowsEveryEventAndReadsBack) {
  const test::Scratch scratch;
  const std::string day = test::source_path("instances/delivery-day.json");
  std::vector<std::string> words{"solve", day, "--iterations", "2000"};
  for (const char* name : {"plan.csv", "plan.sol", "plan.json", "plan.html", "plan.geojson"})
    words.insert(words.end(), {"--output", scratch.path(name)});
  ASSERT_EQ(run_program(words).status, 0);
  const Json result = Json::parse(slurp(scratch.path("plan.json")));
  const std::string table = slurp(scratch.path("plan.csv"));
  for (const char* event : {",reload,", ",break,", ",unassigned,"})
    EXPECT_TRUE(contains(table, event));
  for (const char* words_shown :
       {"Reload at Warehouse", "Break", "Left out", "Brewery, for Theatre"})
    EXPECT_TRUE(contains(slurp(scratch.path("plan.html")), words_shown));
  for (const char* name : {"plan.csv", "plan.sol", "plan.json"}) {
    const test::Exit checked = run_program({"check", day, scratch.path(name)});
    EXPECT_EQ(checked.status, 0) << name << checked.err;
    EXPECT_TRUE(contains(checked.out, fmt::format("{:.15g}", result["objective"].get<double>())));
    const test::Exit again =
        run_program({"solve", day, "--initial", scratch.path(name), "--iterations", "0", "--json"});
    EXPECT_EQ(Json::parse(again.out)["objective"], result["objective"]) << name;
    EXPECT_EQ(Json::parse(again.out)["warnings"], Json::array()) << name;
  }
}

constexpr std::string_view pairs_file =
    "2 10 1\n0 0 0 0 0 100 0 0 0\n1 0 4 -6 0 100 1 2 0\n2 3 0 6 0 100 1 0 1\n";

TEST(DayFiles, LiAndLimsFilesPutVehiclesFirst) {
  const Instance instance = read_text(std::string(pairs_file));
  EXPECT_TRUE(instance.vehicles_first);
  const Json result = solved(std::string(pairs_file), iterations(10));
  EXPECT_EQ(result["solution"]["routes"][0]["customers"], Json({2, 1}));
  EXPECT_EQ(result["objective"], 12);
  EXPECT_TRUE(contains(refusal(replaced(std::string(pairs_file), "-6", "-5")),
                       ":3: node 1 needs one partner"));
}

TEST(DayFiles, VrplibStatesPrizesReleasesAndReloads) {
  const std::string text =
      "TYPE: MTVRPTWR\nDIMENSION: 4\nVEHICLES: 1\nCAPACITY: 5\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 "
      "0 2\n4 40 0\n"
      "DEMAND_SECTION\n1 0\n2 5\n3 5\n4 1\nTIME_WINDOW_SECTION\n1 0 200\n2 0 99\n3 0 99\n4 0 99\n"
      "RELEASE_TIME_SECTION\n1 0\n2 97\n3 0\n4 0\nPRIZE_SECTION\n1 0\n2 0\n3 0\n4 30\n"
      "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\nEOF\n";
  const Json result = solved(text, iterations(100));
  EXPECT_EQ(result["solution"]["routes"][0]["customers"], Json({2, 0, 1}));
  EXPECT_EQ(result["solution"]["unassigned"], Json({3}));
  EXPECT_EQ(result["objective"], 36.8);
}

Json answer_to(const std::string& text, const std::string& name) {
  const test::Scratch scratch;
  const test::Exit exit = run_program({"solve", scratch.write("in.json", text), "--iterations",
                                       "300", "--output", scratch.path(name)});
  EXPECT_EQ(exit.status, 0) << exit.err;
  return Json::parse(slurp(scratch.path(name)));
}

Json column_of(const Json& rows, const char* key) {
  Json values;
  for (const Json& row : rows) values.push_back(row.value(key, Json()));
  return values;
}

constexpr std::string_view vroom_day = R"({
  "vehicles": [{"id": 7, "start_index": 0, "end_index": 3, "capacity": [4, 1], "skills": [1], "time_window": [1000, 9000],
                "costs": {"fixed": 50, "per_km": 100}, "breaks": [{"id": 5, "time_windows": [[1150, 1150]], "service": 60}]}],
  "jobs": [{"id": 18446744073709551615, "location_index": 1, "delivery": [2, 0], "setup": 10, "service": 20, "priority": 3,
            "description": "gate 2", "time_windows": [[5000, 6000], [1100, 1100]]},
           {"id": 2, "location_index": 2, "skills": [9]}],
  "shipments": [{"amount": [3, 1], "pickup": {"id": 1, "location_index": 1, "setup": 99},
                 "delivery": {"id": 1, "location_index": 2, "time_windows": [[1300, 1310]]}}],
  "matrices": {"car": {"durations": [[0, 100, 200, 300], [100, 0, 100, 200], [200, 100, 0, 100], [300, 200, 100, 0]],
                       "distances": [[0, 1000, 2000, 3000], [1000, 0, 1000, 2000], [2000, 1000, 0, 1000], [3000, 2000, 1000, 0]]}}})";

TEST(Vroom, ItsInputIsAnsweredInItsOwnTerms) {
  const Json answer = answer_to(std::string(vroom_day), "out.vroom.json");
  const Json& steps = answer["routes"][0]["steps"];
  EXPECT_EQ(answer["routes"][0]["vehicle"], 7);
  EXPECT_EQ(column_of(steps, "type"), Json({"start", "job", "pickup", "break", "delivery", "end"}));
  EXPECT_EQ(column_of(steps, "arrival"), Json({1000, 1100, 1130, 1150, 1290, 1400}));
  EXPECT_EQ(column_of(steps, "duration"), Json({0, 100, 100, 120, 200, 300}));
  EXPECT_EQ(column_of(steps, "setup"), Json({0, 10, 0, 0, 0, 0}));
  EXPECT_EQ(column_of(steps, "load"), Json::parse("[[2,0], [0,0], [3,1], [3,1], [0,0], [0,0]]"));
  EXPECT_EQ(steps[1]["id"].dump(), "18446744073709551615");
  EXPECT_EQ(steps[1]["description"], "gate 2");
  EXPECT_EQ(answer["unassigned"],
            Json::parse(R"([{"type": "job", "id": 2, "location_index": 2}])"));
  EXPECT_EQ(answer["summary"],
            Json::parse(R"({"cost": 650, "routes": 1, "unassigned": 1, "setup": 10, "service": 80,
      "duration": 300, "waiting_time": 10, "priority": 3, "distance": 3000, "delivery": [5, 1], "pickup": [3, 1], "violations": []})"));
}

TEST(Vroom, WhatIsNotSupportedIsRefusedByName) {
  const std::array<const char*, 3> cases[] = {
      {R"("id": 2,)", R"("id": 2, "service_per_type": {"van": 1},)",
       ":6: /jobs/1/service_per_type: the key"},
      {R"("id": 5,)", R"("id": 5, "max_load": [1, 1],)", "'max_load' is not supported"},
      {R"("id": 7,)", R"("id": 7, "steps": [{"type": "start"}],)", "'steps' is not supported"},
      {R"("id": 7,)", R"("id": 7, "colour": 1,)", "no key 'colour'"},
      {R"("id": 7,)", R"("id": 7, "profile": "bike",)", "no matrices for its profile 'bike'"},
      {R"("end_index": 3)", R"("end_index": 4)", "below 4"},
      {"[2, 0]", "[2]", "this has 1 amounts, and the capacities have 2"},
      {R"("distances")", R"("costs")", "not supported beside a matrix of costs"}};
  for (const auto& [from, to, cause] : cases)
    EXPECT_TRUE(contains(refusal(replaced(std::string(vroom_day), from, to)), cause));
}

TEST(Vroom, WithoutMatricesItsRoadsAreEstimatedOrComeFromAFile) {
  const std::string text =
      R"({"jobs": [{"id": 1, "location": [5, 52.09]}], "vehicles": [{"id": 1, "start": [5, 52]}]})";
  const Json result = solved(text, iterations(10));
  EXPECT_NEAR(result["objective"].get<double>(), 1.3 * 10.007 / 30 * 3600, 1);
  EXPECT_TRUE(contains(result["warnings"].dump(), "estimated"));
  const test::Scratch scratch;
  Options options = iterations(10);
  options.reading["matrix"] = scratch.write(
      "table.json", R"({"distances": [[0, 9], [9, 0]], "durations": [[0, 700], [800, 0]]})");
  EXPECT_EQ(solved(text, options)["objective"], 700);
}

constexpr std::string_view cuopt_day = R"({
  "cost_matrix_data": {"data": {"1": [[0, 5, 9], [5, 0, 4], [9, 4, 0]], "2": [[0, 50, 90], [50, 0, 40], [90, 40, 0]]}},
  "travel_time_matrix_data": {"data": {"1": [[0, 10, 20], [10, 0, 10], [20, 10, 0]], "2": [[0, 1, 2], [1, 0, 1], [2, 1, 0]]}},
  "cost_waypoint_graph_data": null,
  "fleet_data": {"vehicle_locations": [[0, 0], [0, 0]], "vehicle_ids": ["slow", "fast"], "vehicle_types": [1, 2],
                 "capacities": [[3, 3]], "drop_return_trips": [true, false],
                 "vehicle_breaks": [{"vehicle_id": 0, "earliest": 12, "latest": 14, "duration": 3}]},
  "task_data": {"task_locations": [1, 2], "task_ids": ["A", "B"], "demand": [[3, -3]], "pickup_and_delivery_pairs": [[0, 1]],
                "task_time_windows": [[0, 10], [0, 25]]}})";

TEST(Cuopt, ItsRequestIsAnsweredInItsOwnTerms) {
  const auto response = [](const std::string& text) {
    return answer_to(text, "out.cuopt.json")["response"]["solver_response"];
  };
  const Json slow = response(std::string(cuopt_day));
  EXPECT_EQ(slow["solution_cost"], 9);
  EXPECT_EQ(
      slow["vehicle_data"],
      Json::parse(
          R"({"slow": {"task_id": ["Depot", "A", "Break", "B"], "arrival_stamp": [0, 10, 12, 25],
      "type": ["Depot", "Pickup", "Break", "Delivery"], "route": [0, 1, 1, 2]}})"));
  // Its breaks do not interrupt a drive, so one minute less needs the other vehicle.
  const std::string hurried = replaced(std::string(cuopt_day), "[0, 25]", "[0, 24]");
  EXPECT_EQ(response(hurried)["solution_cost"], 180);
  const Json dropped =
      response(replaced(hurried, R"("task_ids")", R"("prizes": [0, 100], "task_ids")"));
  EXPECT_EQ(dropped["dropped_tasks"]["task_id"], Json({"A", "B"}));
  EXPECT_EQ(dropped["num_vehicles"], 0);
}

TEST(Cuopt, WhatIsNotSupportedIsRefusedByName) {
  const std::array<const char*, 3> cases[] = {
      {R"("capacities")", R"("min_vehicles": 2, "capacities")", "'min_vehicles' is not supported"},
      {R"("duration": 3)", R"("duration": 3, "locations": [1])", "'locations' is not supported"},
      {"null", R"({"waypoint_graph": {"0": {}}})", "'waypoint_graph' is not supported"},
      {"[3, -3]", "[3, -2]", "minus that of its pickup"},
      {R"("vehicle_types": [1, 2])", R"("vehicle_types": [1, 3])",
       "no matrix for the vehicle type 3"}};
  for (const auto& [from, to, cause] : cases)
    EXPECT_TRUE(contains(refusal(replaced(std::string(cuopt_day), from, to)), cause));
}

}  // namespace
}  // namespace salvo::vrp::days
