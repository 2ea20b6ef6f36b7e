// The plan for a dispatcher: what it holds, and that it reads back after it has been edited.
#include "tests/support/support.h"

namespace salvo::test {
namespace {

using Words = std::vector<std::string>;

constexpr std::string_view hostile_note = "</td><img src=x onerror=\"document.title='x'\">";

/// Four stops on a line, two on either side of the depot, and vans that hold two of them.
class Plan : public ::testing::Test {
 protected:
  Exit run(Words words) const {
    words.insert(words.end(), {"--fleet", fleet, "--speed", "60"});
    if (words[0] == "solve") words.insert(words.end(), {"--iterations", "300", "--threads", "1"});
    return run_program(words);
  }
  Exit check(const std::string& table) const {
    return run({"check", stops, scratch.write("edited.csv", table)});
  }
  std::string written(const std::string& name, Words more = {}) const {
    more.insert(more.begin(), {"solve", stops, "--output", scratch.path(name)});
    const Exit exit = run(more);
    EXPECT_EQ(exit.status, 0) << exit.err;
    return slurp(scratch.path(name));
  }

  Scratch scratch;
  std::string stops = scratch.write("stops.csv",
                                    "name,x,y,demand,service,ready,due,Phone,route\n"
                                    "Yard,0,0,,10,08:00,,,\n"
                                    "007,10,0,1,5,,09:00,+31 20 1,\"" +
                                        replaced(std::string(hostile_note), "\"", "\"\"") +
                                        "\"\n"
                                        "=Inn,20,0,1,5,09:00,12:00,,north\n"
                                        "<b>,-10,0,1,5,,,,\n"
                                        "Mill,-30,0,1,5,,,,\n");
  std::string fleet =
      scratch.write("fleet.csv", "name,count,capacity,fixed_cost\nVan,3,2,0\nLorry,1,9,500\n");
};

TEST_F(Plan, TheTableHasWindowsTotalsAndTheOrdersOwnColumns) {
  const std::string table = written("plan.csv");
  EXPECT_TRUE(
      table.starts_with("route,stop,customer,x,y,demand,delivered_so_far,arrival,service_start,"
                        "name,vehicle,delivered,load,vehicle_name,"));
  EXPECT_TRUE(contains(table, ",route_cost,Phone,order_route\n"));
  EXPECT_TRUE(
      contains(table, ",,0,09:00:00,12:00:00,09:05:00,08:35:00,09:25:00,60,40,2,40,,north\n"));
  EXPECT_TRUE(contains(table, ",'+31 20 1,"));
  EXPECT_TRUE(contains(table, "Van #1") && contains(table, "Van #2"));
  const Exit exit = check(table);
  EXPECT_TRUE(contains(exit.out, "feasible: objective 100,"));
  EXPECT_FALSE(contains(exit.err, "edited.csv"));
}

TEST_F(Plan, AnEditedTableIsReadByItsNumbersAndNames) {
  const std::string header = "route;stop;customer;name;vehicle_name\r\n";
  const std::pair<std::string, const char*> cases[] = {
      {"1;1;1;7;van #1\r\n1;2;;=inn;\r\n2;1;;<b>;Van #3\r\n;;;Mill;Van #3\r\nTotal;;;;\r\n",
       "objective 100,"},
      {"1;1;;007;Lorry\n1;3;;Mill;Lorry\n1;2,5;;'=Inn;Lorry\n1;4;;<b>;Lorry\n", "objective 600,"},
      {"1;2;;007;Lorry\n1;1;;'=Inn;Lorry\n1;3;;Mill;Lorry\n1;4;;<b>;Lorry\n",
       "reaches '007' at 09:15:00"},
      {"1;1;;007;Lorry\n;;;Mill;\n", "is not visited"},
      {"1;1;;007;Van #1\n2;1;;Mill;Van #2\n2;2;;<b>;Van #1\n",
       "edited.csv:4: this row has the route '2' and the vehicle_name 'Van #1', but line 2"},
      {"1;1;;Forge;Lorry\n", "edited.csv:2: 'Forge' is not a stop"},
      {"8;1;;Mill;Van #1\n8;2;;007;van#01\n8;3;;<b>;\n3;1;;=Inn;Van\n", "route 8 carries 3"},
      {"1;1;;Mill;Van #4\n", "edited.csv:2: 'Van #4' is not a vehicle"},
      {"1;1;;Mill;Bus\n", "edited.csv:2: 'Bus' is not a vehicle"},
      {"1;1;;Mill;\n", "edited.csv:2: there are several types"},
      {"1;first;;Mill;Lorry\n", "edited.csv:2: "}};
  for (const auto& [rows, outcome] : cases) {
    const Exit exit = check(header + rows);
    EXPECT_TRUE(contains(exit.out + exit.err, outcome));
  }
  EXPECT_TRUE(contains(check(header + cases[1].first).err, "the numbers decide"));
}

TEST_F(Plan, LockedStopsStayOnTheirVehiclesAndTheRunReplays) {
  const std::string noon = scratch.write(
      "noon.csv",
      "name,vehicle_name,locked\n007,Van #2,yes\nMill,Van #2,x\n<b>,Lorry,\nGone,Lorry,no\n");
  const Exit free = run({"solve", stops, "--initial", noon});
  EXPECT_TRUE(contains(free.err, "no effect unless --locks") &&
              contains(free.err, "dropped from the plan: 'Gone'"));
  EXPECT_TRUE(contains(free.out, "objective   100 "));

  const std::string result = scratch.path("result.json");
  const std::string table =
      written("plan.csv", {"--initial", noon, "--locks", noon, "--output", result});
  EXPECT_EQ(Json::parse(slurp(result))["objective"], 80 + 60);
  for (const std::string& row : items_of(table, '\n')) {
    EXPECT_EQ(bool{contains(row, ",Van #2,yes,")},
              contains(row, ",007,") || contains(row, ",Mill,"))
        << row;
  }
  EXPECT_EQ(run_program({"replay", result}).status, 0);
  EXPECT_TRUE(contains(check(table).out, "objective 140,"));
  EXPECT_EQ(run({"check", stops, scratch.path("plan.csv"), "--locks", noon}).status, 0);
  EXPECT_TRUE(contains(table, ",Mill,Van,"));
  EXPECT_EQ(run({"check", stops, result}).status, 0);
  EXPECT_EQ(Json::parse(slurp(result))["solution"]["routes"].back()["vehicle_type"], 0);
  written("plan.sol", {"--locks", noon});
  EXPECT_TRUE(contains(run({"check", stops, scratch.path("plan.sol")}).out, "objective 140,"));
  EXPECT_TRUE(contains(run({"check", stops, scratch.path("plan.sol"), "--locks", noon}).out,
                       "objective 140,"));
  written("free.csv");
  EXPECT_TRUE(contains(run({"check", stops, scratch.path("free.csv"), "--locks", noon}).out,
                       "its vehicle may not"));

  for (const auto& [rows, cause] :
       {std::pair{"Mill,Van\n", "locks.csv:2: there are several of 'Van'"},
        {"Mill,Van #4\n", "locks.csv:2: 'Van #4' is not a vehicle"},
        {"Mill,Lorry\nMill,Van #1\n", "locks.csv:3: line 2 locks"}}) {
    EXPECT_TRUE(
        contains(run({"solve", stops, "--locks",
                      scratch.write("locks.csv", std::string("name,vehicle_name\n") + rows)})
                     .err,
                 cause));
  }
}

TEST_F(Plan, TablesOfInstancesWithoutNamesReadBack) {
  for (const char* kind : {"vrptw", "rich"}) {
    const std::string instance = scratch.write("instance", small_instance(kind));
    const std::string table = scratch.path("plan.csv");
    const Exit exit = run_program({"solve", instance, "--iterations", "200", "--threads", "1",
                                   "--output", table, "--output", scratch.path("plan.json")});
    ASSERT_EQ(exit.status, 0) << exit.err;
    EXPECT_EQ(run_program({"check", instance, table}).out,
              run_program({"check", instance, scratch.path("plan.json")}).out);
    if (kind == std::string("rich")) continue;
    const std::string locks = scratch.write("locks.csv", "customer,vehicle_name\n1,vehicle #2\n");
    ASSERT_EQ(run_program({"solve", instance, "--iterations", "200", "--threads", "1", "--locks",
                           locks, "--output", table})
                  .status,
              0);
    EXPECT_EQ(run_program({"check", instance, table}).status, 0);
    EXPECT_EQ(run_program({"check", instance, table, "--locks", table}).status, 0);
  }
}

TEST_F(Plan, GeoJsonHasLongitudeFirst) {
  stops = scratch.write(
      "stops.csv", "name,lat,lon,demand,name2\nYard,52,4,,\nMill,52.1,4.2,1,\"a \"\"b\"\"\"\n");
  const Json features = Json::parse(written("plan.geojson"))["features"];
  ASSERT_EQ(features.size(), 3);
  EXPECT_EQ(features[0]["geometry"].dump(),
            R"({"type":"LineString","coordinates":[[4.0,52.0],[4.2,52.1],[4.0,52.0]]})");
  EXPECT_EQ(features[1]["properties"]["name2"], "a \"b\"");
  EXPECT_EQ(features[1]["properties"]["vehicle_name"], "Van #1");
  EXPECT_EQ(features[2]["properties"]["kind"], "depot");
}

TEST_F(Plan, ThePageShowsTextAsTextAndHasASheetForEachDriver) {
  written("plan.html");
  const std::string page = page_in_browser(scratch, "plan.html").value_or("");
  if (page.empty()) GTEST_SKIP() << missing_tool("chromium is not installed");
  EXPECT_TRUE(contains(page, "<title>Plan for stops</title>"));
  EXPECT_TRUE(contains(page, "<td>&lt;/td&gt;&lt;img src=x onerror="));
  EXPECT_TRUE(contains(page, "<td>&lt;b&gt;</td>") && contains(page, "09:00\u201312:00"));
  for (const char* foreign : {"<img", "<b>", "<script", "<link"})
    EXPECT_FALSE(contains(page, foreign));
  EXPECT_TRUE(contains(page, R"(id="sheet-1")") && !contains(page, R"(id="sheet-2")"));
}

}  // namespace
}  // namespace salvo::test
