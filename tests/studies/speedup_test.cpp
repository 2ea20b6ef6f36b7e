// salvo speedup on real work. Nothing here depends on how long that takes.
#include <csignal>
#include <set>

#include "bench/speedup/run.h"
#include "bench/speedup/workbench.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

Json speedup_of(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(),
                   {"speedup", "--json", "--quiet", "--repeats", "1", "--iterations", "16"});
  const Exit exit = run_program(arguments);
  EXPECT_EQ(exit.status, 0) << exit.err;
  return Json::parse(exit.out);
}

std::set<std::string> values_of(const Json& rows, const char* key) {
  std::set<std::string> values;
  for (const Json& row : rows)
    values.insert(row.at(key).is_string() ? row[key].get<std::string>() : row[key].dump());
  return values;
}

bool has_backend(kernels::Target target) {
  return std::ranges::count(usable_backends(), target, &Backend::target) > 0;
}

TEST(Speedup, CoversEveryProblemWithOneTrajectoryForEachWork) {
  const Json study = speedup_of(
      {"--size", "24", "--width", "1,3", "--threads", "2", "--work", "sweep,descent,search"});
  const Json& rows = study["rows"];
  EXPECT_EQ(values_of(rows, "problem").size(), problems().size());
  EXPECT_EQ(values_of(rows, "work").size(), problems().size() * 2 * 3);
  EXPECT_TRUE(values_of(rows, "label").contains("cpu, 2 threads"));
  EXPECT_FALSE(values_of(rows, "backend").contains("emulated"));
  EXPECT_EQ(rows.size(), values_of(rows, "work").size() * study["backends"].size());
  std::map<std::string, Json> trajectories;
  for (const Json& row : rows) {
    EXPECT_EQ(trajectories.emplace(row["work"].get<std::string>(), row["trajectory"]).first->second,
              row["trajectory"]);
    EXPECT_GT(row["seconds"], 0);
    EXPECT_GT(row["seconds_with_startup"], row["seconds_with_transfers"]);
    EXPECT_GT(row["seconds_with_transfers"], row["seconds"]);
    EXPECT_GT(row["moves_per_second"], 0) << row["work"];
  }
  EXPECT_EQ(values_of(rows, "trajectory").size(), trajectories.size());
  EXPECT_NE(has_backend(kernels::Target::cuda),
            contains(study["notes"].dump(), "GPU rows are missing"));
}

TEST(Speedup, AProblemsOwnKernelIsTimedOnceOnSeededWork) {
  const auto rows_for = [](const char* seed) {
    return speedup_of({"--size", "24", "--width", "1,3", "--threads", "2", "--work", "pricing",
                       "--seed", seed})["rows"];
  };
  const Json rows = rows_for("1");
  EXPECT_EQ(values_of(rows, "work"), std::set<std::string>{"pricing of vap-carrier-24 at width 1"});
  EXPECT_GE(rows.size(), 3);
  EXPECT_EQ(values_of(rows, "trajectory").size(), 1);
  EXPECT_NE(rows_for("2")[0]["trajectory"], rows[0]["trajectory"]);
  for (const Json& row : rows) {
    EXPECT_EQ(row["launches"], 1);
    EXPECT_GT(row["moves"], 0);
    EXPECT_GT(row["seconds_with_transfers"], row["seconds"]);
  }
  const Exit refused = run_program({"speedup", "--problem", "vrp", "--work", "pricing"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_TRUE(contains(refused.err, "applies to none"));
}

TEST(Speedup, AWholeSearchIsTheOneThatSolveMakes) {
  const Scratch scratch;
  const std::string text = small_instance("cvrp");
  const Json study =
      speedup_of({scratch.write("a.vrp", text), "--width", "2", "--work", "search", "--backend",
                  "scalar", "--algorithm", "sa", "--seed", "5", "--set", "removed=4"});
  Options options = iterations(16);
  options.algorithm = "sa";
  options.seed = 5;
  options.width = 2;
  options.parameters = {{"removed", 4}};
  const Json record = solved(text, options);
  ASSERT_EQ(study["rows"].size(), 1);
  EXPECT_EQ(study["rows"][0]["trajectory"], record["run"]["trajectory"]);
  EXPECT_EQ(study["rows"][0]["moves"], record["run"]["moves_evaluated"]);
  EXPECT_EQ(study["rows"][0]["objective"], record["objective"]);
}

TEST(Speedup, ATargetIsReachedOrMissedInEveryProblem) {
  speedup::Request request;
  request.sizes = {16};
  request.backends = {"scalar"};
  const speedup::Plan plan = speedup::plan_for(request);
  for (const speedup::Specimen& specimen : plan.specimens) {
    const speedup::Workbench bench(specimen, plan.request, {});
    const speedup::Runner& runner = plan.lineup.timed[0];
    const double good = bench.search(runner, {"search"}, 1, 1, {64}).objective.value_or(NAN);
    const speedup::Attempt reached = bench.search(runner, {"search"}, 1, 1, {1, good, 200});
    EXPECT_TRUE(std::isfinite(reached.timing.work)) << specimen.subject.problem;
    EXPECT_TRUE(bench.sense().reaches(reached.objective.value_or(NAN), good));
    const double impossible = good - bench.sense().shortfall(1e9, 0);
    EXPECT_TRUE(
        std::isinf(bench.search(runner, {"search"}, 1, 1, {1, impossible, 0.02}).timing.work));
  }
}

TEST(Speedup, EmulatedIsComparedAndNeverTimed) {
  if (!has_backend(kernels::Target::emulated)) GTEST_SKIP() << "this build has no emulated backend";
  const Json study = speedup_of({"--size", "8", "--width", "1", "--work", "sweep,descent,search",
                                 "--backend", "scalar,emulated"});
  EXPECT_EQ(values_of(study["rows"], "backend"), std::set<std::string>{"scalar"});
  EXPECT_TRUE(contains(study["notes"].dump(), "emulated"));
}

TEST(Speedup, ThePresetsHaveTheirGridAndTheirRules) {
  speedup::Request request;
  request.preset = "coelho";
  request.sizes = {12, 10};
  const speedup::Plan plan = speedup::plan_for(request);
  ASSERT_EQ(plan.specimens.size(), 10);
  EXPECT_TRUE(
      contains(plan.specimens.front().loaded.instance->description(), "10 jobs on 10 machines"));
  EXPECT_TRUE(
      contains(plan.specimens.back().loaded.instance->description(), "12 jobs on 30 machines"));

  const Json rows = speedup_of({"--preset", "improvement", "--problem", "vrp", "--size", "80",
                                "--backend", "scalar"})["rows"];
  ASSERT_EQ(rows.size(), 6);
  EXPECT_EQ(rows[1]["work"], "descent (best) of cvrp-80 at width 4");
  EXPECT_EQ(rows[2]["improvement"], "multiple");
  EXPECT_LT(rows[2]["sweeps"], rows[1]["sweeps"]);
  EXPECT_EQ(rows[2]["launches"], 1);
}

TEST(Speedup, TheSweepsOfSingleNeighbourhoodsFollowTheParameter) {
  const Json rows =
      speedup_of({"--problem", "vrp", "--size", "30", "--backend", "scalar", "--work", "sweep",
                  "--width", "1", "--each-neighbourhood", "--set", "neighbourhoods=5"})["rows"];
  EXPECT_EQ(values_of(rows, "neighbourhood"), (std::set<std::string>{"0", "1", "4"}));
  EXPECT_EQ(rows[0]["sweeps"], 2);
  EXPECT_EQ(rows[1]["sweeps"], 1);
}

TEST(Speedup, WritesAFolderThatReportReads) {
  const Scratch scratch;
  const std::string folder = scratch.path("new/study");
  const Exit exit =
      run_program({"speedup", "--problem", "upmsp", "--size", "10,20", "--width", "1,2",
                   "--threads", "1", "--work", "sweep,target", "--repeats", "2", "--iterations",
                   "16", "--time-limit", "0.2", "--output", folder});
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_TRUE(contains(exit.out, "Time to a target"));
  const std::string page = slurp(folder + "/report.html");
  std::filesystem::remove_all(folder + "/report");
  ASSERT_EQ(run_program({"report", folder}).status, 0);
  EXPECT_EQ(slurp(folder + "/report.html"), page);
  for (const char* along : {"size", "width"}) {
    EXPECT_TRUE(contains(slurp(fmt::format("{}/report/speedup-upmsp-sweep-{}.svg", folder, along)),
                         "cpu, 1 thread"));
  }
}

TEST(Speedup, ASignalKeepsTheFinishedHeats) {
  // The signal is sent when progress first names the rule "best".
  const Exit exit = run_program({"speedup", "--preset", "improvement", "--size", "20", "--backend",
                                 "scalar", "--json", "--repeats", "30"},
                                "/dev/null", SIGINT);
  EXPECT_EQ(exit.status, -SIGINT);
  const Json study = Json::parse(exit.out);
  EXPECT_EQ(study["rows"].at(0)["improvement"], "first");
  EXPECT_TRUE(contains(study["notes"].dump(), "A signal stopped"));
}

TEST(Speedup, AnErrorKeepsTheFinishedHeats) {
  speedup::Request request;
  request.options.problem = "upmsp";
  request.sizes = {10};
  request.widths = {1, 4096};
  request.backends = {"scalar"};
  request.repeats = 1;
  speedup::Plan plan = speedup::plan_for(request);
  plan.lineup.timed[0].backend.memory_bytes = 1 << 20;
  const speedup::Ending ending = speedup::run_study(plan, {});
  EXPECT_EQ(ending.study.heats.size(), 1);
  EXPECT_TRUE(contains(ending.study.notes.back(), "a width of 4096 needs"));
  EXPECT_THROW(std::rethrow_exception(ending.fault), InputError);
}

TEST(Speedup, RefusesWhatIsWrongBeforeItTimesAnything) {
  const std::string file = source_path("instances/machines-40x5.txt");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{file, "absent.vrp"}, "absent.vrp: cannot read"},
      {{file, "--size", "10"}, "takes no FILE"},
      {{file, "--width", "1,0"}, "--width must be from 1"},
      {{file, "--width", "1.5"}, "whole numbers"},
      {{file, "--work", "swep"}, "'swep'"},
      {{file, "--repeats", "0"}, "--repeats"},
      {{file, "--set", "nonsense=1"}, "'nonsense'"},
      {{file, "--algorithm", "dive"}, "'dive'"},
      {{file, "--backend", "emulated"}, "never timed"},
      {{file, "--output", "/absent/study.json"}, "cannot write"},
      {{"--target", "5"}, "exactly one FILE"},
      {{"--problem", "tsp"}, "'tsp'"}};
  for (auto [arguments, cause] : cases) {
    arguments.insert(arguments.begin(), "speedup");
    const Exit exit = run_program(arguments);
    EXPECT_EQ(exit.status, 2) << cause;
    EXPECT_TRUE(contains(exit.err, cause));
    EXPECT_FALSE(contains(exit.err, "at width"));
  }
  if (!has_backend(kernels::Target::cuda)) {
    EXPECT_EQ(run_program({"speedup", file, "--backend", "cpu,cuda"}).status, 3);
  }
}

}  // namespace
}  // namespace salvo::test
