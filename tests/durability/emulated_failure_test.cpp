// A GPU that fails in mid-run loses no solution.
#include "kernels/backends/emulated/emulator.h"
#include "tests/durability/searches.h"

namespace salvo::test {
namespace {

TEST_P(EverySearch, GoesOnWithTheCpuWhenTheGpuFails) {
  if (GetParam().options.algorithm == "lk") GTEST_SKIP() << "it launches no kernel that could fail";
  const auto& [name, text, options] = GetParam();
  const LoadedInstance loaded = load_instance(TextFile("in", text), options);
  Job job = job_for(loaded, options);
  const Json unbroken = result_of_job(loaded, job, {});
  // After its start, column generation has no use for the backend until it ends.
  const int64_t early =
      options.algorithm == "columns" ? 0 : unbroken["run"]["iterations"].get<int64_t>() / 8;
  job.backend = choose_backend({.backend = "emulated", .threads = 1});
  job.save_interval = 0;
  kernels::Emulator& emulator = kernels::emulator();
  // At the first allocation; or in mid-run, at a launch and at a copy.
  for (const int later_call : {0, 1, 2}) {
    if (later_call == 0) emulator.failing_call = emulator.calls + 1;
    std::string messages;
    Monitor monitor;
    monitor.on_message = [&](const std::string& line) { messages += line; };
    monitor.on_progress = [&](const Progress& progress) {
      if (progress.iteration < early) return;
      emulator.failing_call = std::min(emulator.failing_call, emulator.calls + later_call);
    };
    const Json result = result_of_job(loaded, job, monitor);
    emulator.failing_call = INT64_MAX;
    EXPECT_TRUE(contains(messages, "the search goes on with cpu"));
    EXPECT_EQ(result["run"]["backend"], "cpu");
    expect_same_search(unbroken, result);
  }
}

TEST(FailingGpu, ThatWasAskedForSavesTheBestAndExitsWithThree) {
  const Scratch scratch;
  const std::string instance = scratch.write("city.vrp", small_instance("cvrp"));
  const std::string result = scratch.path("result.json");
  const Exit exit = run_other(
      "/usr/bin/env", {"SALVO_EMULATED_FAILING_CALL=30", program_path(), "solve", instance,
                       "--backend", "emulated", "--iterations", "100000", "--output", result});
  EXPECT_EQ(exit.status, 3);
  EXPECT_TRUE(contains(exit.err, "the emulated backend failed"));
  EXPECT_EQ(Json::parse(slurp(result))["run"]["stopped_by"], "backend");
  EXPECT_EQ(run_program({"check", instance, result}).status, 0);
}

}  // namespace
}  // namespace salvo::test
