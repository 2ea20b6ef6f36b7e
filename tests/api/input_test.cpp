// Instances in memory, and the calls that check, replay and render their results.
#include "salvo/outputs.h"
#include "salvo/verify.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

std::string sample(const std::string& name) { return slurp(source_path("tests/formats/" + name)); }

TEST(Input, AMatrixInMemoryIsTheMatrixInText) {
  Json instance = Json::parse(sample("machines-1.json"));
  const Result stated = solve_text(instance.dump(), iterations(20));
  instance["processing"] = "times";
  const std::vector<int32_t> whole{4, 9, 5, 9, 9, 6};
  const std::vector<double> real(whole.begin(), whole.end());
  Input input{"presses", instance.dump(), {{"times", {whole.data(), 3, 2}}}};
  const Result result = solve_input(input, iterations(20));
  EXPECT_EQ(Json::parse(result.json)["run"]["trajectory"],
            Json::parse(stated.json)["run"]["trajectory"]);

  input.matrices["times"].cells = real.data();
  const Input claim{"result", result.json};
  EXPECT_EQ(check(input, claim).objective, stated.objective);
  EXPECT_TRUE(replay(claim, input).agrees);
  EXPECT_EQ(render(claim, input, ".csv"), stated.csv);
  input.matrices["times"].rows = 2;
  EXPECT_THROW(replay(claim, input), InputError);
}

TEST(Input, AFileInMemoryIsTheFileOnDisk) {
  Options options = iterations(20);
  options.reading["fleet"] = source_path("instances/parcels-fleet.csv");
  const std::string stops = source_path("instances/parcels.csv");
  const Result stored = solve(stops, options);
  const Input input{.path = stops, .files = {{"vans", slurp(options.reading["fleet"])}}};
  options.reading["fleet"] = "vans";
  EXPECT_EQ(solve_input(input, options).csv, stored.csv);
}

TEST(JsonInstances, AWrongValueIsNamedWithItsLine) {
  const auto refused = [](const char* name, const char* from, const char* to) {
    return refusal(replaced(sample(name), from, to));
  };
  EXPECT_TRUE(contains(refused("machines-1.json", "[5, 9]", "[5.5, 9]"), "in:5: /processing/1/0"));
  EXPECT_TRUE(contains(refused("machines-1.json", "[7, 2, 7]", "[7, 2]"), "in:8: /setups/1/1"));
  EXPECT_TRUE(contains(refused("machines-1.json", "first_setups", "first_setup"), "first_setup"));
  EXPECT_TRUE(contains(refused("bus-costs-1.json", "null, 5", "null, -5"), "in:7: /costs/1/2"));
  EXPECT_TRUE(contains(refused("bus-costs-1.json", "[20, null", "[20, 1"), "/costs/"));
  EXPECT_TRUE(contains(refused("bus-timetable-1.json", "70", "7"), "in:8: /trips/1"));
  for (const char* name : {"machines-1.json", "bus-costs-1.json"})
    EXPECT_TRUE(contains(refused(name, R"("format": 1)", R"("format": 2)"), "format"));
}

}  // namespace
}  // namespace salvo::test
