// What users have stored still opens. The samples in tests/formats are never written anew.
#include "tests/support/support.h"

namespace salvo::test {
namespace {

namespace fs = std::filesystem;

class Stored : public ::testing::Test {
 protected:
  Stored() {
    fs::copy(source_path("tests/formats"), scratch.path(""), fs::copy_options::recursive);
  }

  Scratch scratch;
};

TEST_F(Stored, AJsonInstanceIsTheInstanceThatItWasExportedFrom) {
  const std::string result = scratch.path("result-1.json");
  const Exit exit = run_program({"check", scratch.path("instance-1.json"), result});
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_TRUE(contains(exit.out, "objective " + Json::parse(slurp(result))["objective"].dump()));
}

TEST_F(Stored, JsonInstancesOfMachinesAndBusesHaveTheirOptima) {
  const auto result_of = [&](const char* name) {
    return solved(slurp(scratch.path(name)), iterations(50));
  };
  EXPECT_EQ(result_of("machines-1.json")["objective"], 1 + 4 + 2 + 5);
  EXPECT_EQ(result_of("bus-costs-1.json")["objective"], 100 + 5 + 20 + 120 + 30);
  EXPECT_EQ(result_of("bus-timetable-1.json")["figures"]["vehicles"], 2);
}

TEST_F(Stored, AResultWhoseSearchHasChangedChecksAndNamesItsCommit) {
  const std::string result = scratch.path("rich-result-1.json");
  EXPECT_EQ(run_program({"check", scratch.path("rich.txt"), result}).status, 0);
  const Exit exit = run_program({"replay", result, "--instance", scratch.path("rich.txt")});
  EXPECT_EQ(exit.status, 4) << exit.err;
  EXPECT_TRUE(contains(exit.out, "commit cd06112"));
}

TEST_F(Stored, ASpeedupStudyIsReported) {
  fs::create_directory(scratch.path("study"));
  fs::copy(scratch.path("study-1.json"), scratch.path("study/speedup.json"));
  const Exit exit = run_program({"report", scratch.path("study")});
  ASSERT_EQ(exit.status, 0) << exit.err;
  const Json study = Json::parse(slurp(scratch.path("study-1.json")));
  ASSERT_FALSE(study["rows"].empty());
  for (const Json& row : study["rows"]) {
    EXPECT_TRUE(
        contains(slurp(scratch.path("study/report.html")), row["label"].get<std::string>()));
  }
}

TEST_F(Stored, ACampaignKeepsItsRunsAndIsReported) {
  const std::string folder = scratch.path("campaign-1");
  const auto runs = [&] {
    std::map<fs::path, std::string> all;
    for (const auto& run : fs::directory_iterator(folder + "/runs/ils"))
      all[run.path()] = slurp(run.path());
    return all;
  };
  const auto before = runs();
  const Exit exit = run_program({"bench", scratch.path("campaign-1.toml"), "--output", folder});
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(runs(), before);
  EXPECT_EQ(run_program({"report", folder}).status, 0);
  EXPECT_EQ(std::ranges::count(slurp(folder + "/report/runs.csv"), '\n'), 1 + before.size());
}

}  // namespace
}  // namespace salvo::test
