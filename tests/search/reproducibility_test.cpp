// A search depends on the instance, the options and the seed, and on nothing else.
#include <set>

#include "tests/support/support.h"

namespace salvo::test {
namespace {

class Each : public ::testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(Each, EveryBackendAndThreadCountTakesOnePath) {
  const auto& [algorithm, rule] = GetParam();
  for (const std::string kind :
       {"cvrp", "vrptw", "rich", "vallada-ruiz", "carpaneto-b", "vap-carrier"}) {
    const std::string text = small_instance(kind);
    Options options = short_search(algorithm, rule);
    if (kind == "vallada-ruiz") options.parameters["bound_effort"] = 0;
    if (kind == "carpaneto-b") options.parameters["bound_steps"] = 0;
    if (kind == "vap-carrier") {
      options.parameters.insert({{"bound_steps", 3}, {"dive_steps", 0}});
      options.iterations = options.iterations.value_or(0) / 2;
    }
    const Json expected = solved(text, options);
    for (const Backend& backend : usable_backends()) {
      for (int threads = 1; threads <= (backend.name == "emulated" ? 1 : 3); ++threads) {
        expect_same_search(expected, solved(text, on(options, backend, threads)));
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Memetic, Each, ::testing::Values(std::tuple("memetic", "multiple")),
                         [](const auto& /*test*/) { return "multiple"; });

INSTANTIATE_TEST_SUITE_P(Threads, Each,
                         ::testing::Combine(::testing::Values("ils", "ga", "sa", "tabu"),
                                            ::testing::Values("multiple", "best", "first")),
                         [](const auto& test) {
                           return std::get<0>(test.param) + "_" + std::get<1>(test.param);
                         });

TEST(Reproducibility, DivesTakeOnePathToo) {
  const std::string text = generated("carpaneto-b", {{"trips", 90}, {"depots", 6}});
  Options options = iterations(4);
  options.parameters = {{"bound_steps", 30}, {"dive_steps", 10}, {"part_trips", 25}};
  const Json expected = solved(text, options);
  EXPECT_EQ(expected["run"]["iterations"], 4);
  for (const Backend& backend : usable_backends()) {
    expect_same_search(expected, solved(text, on(options, backend, 3)));
  }
}

TEST(Reproducibility, WholeSweepsTakeOnePathToo) {
  const std::string text = generated("cvrp", {{"customers", 20}, {"route-size", 5}});
  Options options = iterations(12);
  options.parameters = {{"whole_sweeps", 1}, {"descent_chance", 1}, {"insert_neighbours", 0}};
  for (const Backend& backend : usable_backends()) {
    expect_same_search(solved(text, options), solved(text, on(options, backend, 1)));
  }
}

// Any compiler and library must give this path. It also guards stored results: a change that moves
// it stops them from replaying.
TEST(Reproducibility, EveryBuildTakesTheRecordedPaths) {
  std::set<std::string> algorithms;
  for (const auto& file : std::filesystem::directory_iterator(source_path("tests/records"))) {
    if (file.path().extension() != ".json") continue;
    const Json record = Json::parse(slurp(file.path()));
    algorithms.insert(record["problem"].dump() + record["run"]["algorithm"].dump());
    // A path that leads through HiGHS repeats only with the same build of it.
    const Json solver = record["run"].value("solver", Json());
    const Controller& controller = algorithm_named(
        *std::ranges::find(problems(), record["problem"].get<std::string>(), &Problem::name),
        record["run"]["algorithm"].get<std::string>());
    if (!solver.is_null() && solver != lp::solver_name()) continue;
    if (controller.needs_solver && !lp::has_solver()) continue;
    const std::string instance = record["instance"]["path"];
    const Json again = replayed(slurp(file.path().parent_path() / instance), record, iterations(0));
    EXPECT_EQ(again["run"]["trajectory"], record["run"]["trajectory"]) << file.path();
    EXPECT_EQ(again["solution"], record["solution"]) << file.path();
  }
  for (const Problem& problem : problems()) {
    for (const Controller* controller : algorithms_of(problem)) {
      EXPECT_TRUE(algorithms.contains(fmt::format(R"("{}""{}")", problem.name, controller->name)))
          << controller->name << " on " << problem.name << " has no record";
    }
  }
}

TEST(Reproducibility, SeedRuleAndWidthEachChangeThePath) {
  const std::string text = generated("cvrp", {{"customers", 80}});
  std::vector all{short_search("ils"), short_search("ils", "best"), short_search("ils", "first"),
                  short_search("ils"), short_search("ils")};
  all[3].seed = 2;
  all[4].width = 2;
  std::set<std::string> trajectories;
  for (Options& options : all) {
    options.iterations = 1000;
    trajectories.insert(solved(text, options)["run"]["trajectory"].get<std::string>());
  }
  EXPECT_EQ(trajectories.size(), all.size());
}

TEST(Threads, ATimeLimitedRunReplaysElsewhere) {
  const std::string text = generated("cvrp", {{"customers", 60}});
  for (const char* algorithm : {"ils", "ga", "sa", "memetic"}) {
    const Json record = solved(
        text,
        {.algorithm = algorithm, .time_limit = 0.2, .threads = 2, .parameters = {{"epoch", 20}}});
    ASSERT_EQ(record["run"]["stopped_by"], "time");
    expect_same_search(record, replayed(text, record, {.backend = "scalar", .threads = 1}));
  }
}

TEST(Reproducibility, ATargetAloneRestartsUntilItIsMetAndReplays) {
  const std::string text = generated("cvrp", {{"customers", 40}});
  const double target = solved(text, iterations(2000))["objective"];
  const Json record = solved(text, {.target = target, .seed = 5, .threads = 1});
  EXPECT_EQ(record["run"]["stopped_by"], "target");
  EXPECT_LE(record["objective"], target);
  expect_same_search(record, replayed(text, record, iterations(0)));
}

}  // namespace
}  // namespace salvo::test
