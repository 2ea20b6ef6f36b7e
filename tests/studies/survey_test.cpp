// salvo survey. Nothing here depends on how far it gets in its time.
#include <cmath>
#include <csignal>

#include "bench/survey/advice.h"
#include "bench/survey/survey_file.h"
#include "bench/survey/surveyor.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

using kernels::DeviceTuning;

TEST(Survey, WritesItsFilesAndReportReadsThem) {
  const Scratch scratch;
  const std::string folder = scratch.path("new/survey");
  const Exit exit = run_program({"survey", "--minutes", "0.05", "--output", folder, "--quiet"});
  ASSERT_EQ(exit.status, 0) << exit.out << exit.err;
  const std::string stored = slurp(folder + "/survey.json");
  const Json all = Json::parse(stored);
  EXPECT_EQ(all["finished"], true);
  EXPECT_EQ(all["selftest"]["faults"], Json::array());
  EXPECT_TRUE(all["rows"].is_array());
  EXPECT_TRUE(contains(all["notes"].dump(), "Time ran out"));

  const std::string page = slurp(folder + "/report.html");
  ASSERT_EQ(run_program({"report", folder}).status, 0);
  EXPECT_EQ(slurp(folder + "/report.html"), page);
  survey::write_survey(folder, survey::read_survey(folder));
  EXPECT_EQ(slurp(folder + "/survey.json"), stored);
}

TEST(Survey, ASignalKeepsWhatItHas) {
  const Scratch scratch;
  const Exit exit =
      run_other("/usr/bin/env", {"timeout", "--preserve-status", "2", program_path(), "survey",
                                 "--minutes", "100", "--output", scratch.path("s")});
  EXPECT_EQ(exit.status, 128 + SIGTERM) << exit.err;
  const survey::Survey kept = survey::read_survey(scratch.path("s"));
  EXPECT_FALSE(kept.is_finished);
  EXPECT_TRUE(contains(slurp(scratch.path("s/report.html")), "A signal came"));
}

TEST(Survey, RefusesWhatIsWrongBeforeItStarts) {
  const Scratch scratch;
  const std::string folder = scratch.path("s");
  for (const char* minutes : {"0", "-1", "nan", "soon"}) {
    EXPECT_EQ(run_program({"survey", "--minutes", minutes, "--output", folder}).status, 2);
  }
  EXPECT_EQ(run_program({"survey", "--output", scratch.write("file", "")}).status, 2);
  EXPECT_EQ(run_program({"survey", "--output", folder, "--device", "999"}).status, 3);
}

TEST(Survey, FindsTheFastestLaunchAndIgnoresNoise) {
  DeviceTuning best;
  survey::search_launches(best, [](const DeviceTuning& launch) {
    return (launch.memory == kernels::Memory::global ? 2 : 1) *
           (launch.task_block == 64 ? 1.5 : 1) * (launch.leader_block == 128 ? 1.01 : 1);
  });
  EXPECT_EQ(best, (DeviceTuning{64, DeviceTuning().leader_block, kernels::Memory::global}));
}

TEST(Survey, TheGpuIsAdvisedAboveTheLargestSizeAtWhichItLost) {
  std::vector<survey::TimedRun> runs;
  const auto race = [&](int size, double cores, std::optional<double> gpu) {
    const speedup::Subject subject{"vrp", std::to_string(size), "", size};
    runs.push_back({.subject = subject, .on_gpu = false, .objective = cores});
    runs.push_back({.subject = subject, .on_gpu = true, .objective = gpu});
  };
  race(1000, 50, 49);
  EXPECT_EQ(survey::least_elements(runs, "vrp", 200), 200);
  race(100, 10, 10);
  EXPECT_EQ(survey::least_elements(runs, "vrp", 200), 100);
  race(500, 30, std::nullopt);
  EXPECT_EQ(survey::least_elements(runs, "vrp", 200), 501);
  EXPECT_EQ(survey::least_elements(runs, "upmsp", 200), 200);
}

TEST(Speedup, AStudyOutOfMinutesSaysWhatItLeftOut) {
  const Exit exit = run_program({"speedup", "--minutes", "0.01", "--json", "--quiet"});
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_TRUE(contains(Json::parse(exit.out)["notes"].dump(), "--minutes"));
}

}  // namespace
}  // namespace salvo::test
