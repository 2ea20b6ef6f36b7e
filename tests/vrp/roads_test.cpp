// The matrices of OSRM and Valhalla, and skills.
#include "host/problems/vrp/problem.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

// The depot is not the first row, and the way round by A is the shorter one.
constexpr std::string_view road_stops =
    "name,kind,lat,lon\nA,stop,52.01,5\nYard,depot,52,5\nB,stop,52,5.02\n";

Json osrm_table() {
  const Json waypoints = Json::parse(
      R"([{"location": [5, 52.0101]}, {"location": [5.0002, 52]}, {"location": [5.02, 52]}])");
  return {{"code", "Ok"},
          {"distances", {{0, 4000, 2000}, {1000.2, 0, 5000}, {6000, 3000, 0}}},
          {"durations", {{0, 240, 120}, {60.1, 0, 300}, {360, 180, 0}}},
          {"sources", waypoints},
          {"destinations", waypoints}};
}

Json valhalla_matrix(bool is_verbose, const char* units, double metres) {
  const Json table = osrm_table();
  Json answer = {{"units", units}};
  Json matrix;
  for (size_t from = 0; from < 3; ++from) {
    for (size_t to = 0; to < 3; ++to) {
      const double distance = table["distances"][from][to].get<double>() / metres;
      const Json& time = table["durations"][from][to];
      (is_verbose ? matrix[from][to]["distance"] : matrix["distances"][from][to]) = distance;
      (is_verbose ? matrix[from][to]["time"] : matrix["durations"][from][to]) = time;
    }
    const Json& location = table["sources"][from]["location"];
    if (is_verbose) answer["sources"][from] = {{"lon", location[0]}, {"lat", location[1]}};
  }
  answer["sources_to_targets"] = matrix;
  return answer;
}

class Roads : public ::testing::Test {
 protected:
  Options with(const Json& matrix) {
    Options options = iterations(100);
    options.reading["matrix"] = scratch_.write("roads.json", matrix.dump(1));
    return options;
  }
  Json result_with(const Json& matrix) { return solved(std::string(road_stops), with(matrix)); }
  std::string refusal_of(const Json& matrix) {
    return refusal(std::string(road_stops), with(matrix));
  }

  Scratch scratch_;
};

TEST_F(Roads, EveryAnswerGivesTheSamePlan) {
  for (const Json& matrix : {osrm_table(), valhalla_matrix(true, "kilometers", 1000),
                             valhalla_matrix(false, "miles", 1609.344)}) {
    const Json result = result_with(matrix);
    EXPECT_EQ(result["objective"], 6);
    const Json& stops = result["solution"]["routes"][0]["stops"];
    EXPECT_EQ(stops[1]["name"], "A");
    EXPECT_EQ(result["warnings"].size(), matrix.contains("sources") ? 0 : 1) << result["warnings"];
    const LoadedInstance loaded =
        load_instance(TextFile("in", std::string(road_stops)), with(matrix));
    const vrp::Instance& model = vrp::model_of(*loaded.instance);
    EXPECT_EQ(model.travel(0, 1), 1.01);
    EXPECT_EQ(model.travel(2, 0), 3);
  }
}

TEST_F(Roads, NullIsNoRoad) {
  Json table = osrm_table();
  table["distances"][0][2] = table["durations"][0][2] = nullptr;
  EXPECT_EQ(result_with(table)["objective"], 13);
}

TEST_F(Roads, WhatDoesNotFitIsNamed) {
  const auto changed = [&](const char* pointer, const Json& value) {
    Json table = osrm_table();
    table[Json::json_pointer(pointer)] = value;
    return refusal_of(table);
  };
  Json swapped = osrm_table();
  std::swap(swapped["destinations"][0], swapped["destinations"][1]);
  EXPECT_TRUE(contains(refusal_of(swapped), "m from 'A', and entry 1 only 11 m"));
  EXPECT_TRUE(contains(changed("/code", "TooBig"), R"(an error: "TooBig")"));
  EXPECT_TRUE(contains(changed("/distances", nullptr), "annotations=duration,distance"));
  EXPECT_TRUE(contains(changed("/durations/1", {1, 2}), "needs 3 entries"));
  EXPECT_TRUE(contains(changed("/distances/0/1", "far"), "roads.json:6: "));
  EXPECT_TRUE(contains(refusal_of(valhalla_matrix(true, "leagues", 1)), "units must be"));
  EXPECT_TRUE(contains(
      refusal("name,lat,lon,due\nA,52.01,5,\nY,52,5,1800000000\nB,52,5.02,\n", with(osrm_table())),
      "'Y' looks like seconds"));
}

TEST(Skills, AStopGetsOnlyAVehicleWithAllThatItNeeds) {
  const Scratch scratch;
  const std::string stops = "name,x,y,skills\nYard,0,0,\nA,1,0,Lift|cold\nB,2,0,lift\nC,3,0,\n";
  const auto solve = [&](std::string_view fleet) {
    Options options = iterations(300);
    options.reading["fleet"] = scratch.write("fleet.csv", fleet);
    return solved(stops, options);
  };
  const std::string vans = "name,count,fixed_cost,skills\nvan,1,1,\nlifter,1,10,lift\n";
  EXPECT_EQ(solve(vans + "reefer,1,100,COLD | lift\n")["objective"], 106);
  const Json lacking = solve(vans);
  EXPECT_EQ(lacking["feasible"], false);
  EXPECT_TRUE(contains(lacking["warnings"].dump(), "no vehicle has the skill 'cold', which 'A'"));
  const Json without = solve("name,count,fixed_cost\nvan,1,1\n");
  EXPECT_EQ(without["objective"], 7);
  EXPECT_TRUE(contains(without["warnings"].dump(), "ignoring the columns skills"));

  EXPECT_EQ(solved(R"({"depots": [{"x": 0, "y": 0}], "stops": [{"x": 1, "y": 0, "skills": [7]}],
      "vehicles": [{}, {"fixed_cost": 5, "skills": [7, 8]}]})",
                   iterations(100))["objective"],
            7);
}

}  // namespace
}  // namespace salvo::test
