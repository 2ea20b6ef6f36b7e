// Rounds of trials, and sweeps that many threads or warps share.
#include <set>

#include "host/engine/search/penalties.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

/// No bound is worked out, as it changes no path.
Options without_bound(Options options, std::string_view kind) {
  if (kind == "vallada-ruiz") options.parameters["bound_effort"] = 0;
  if (kind == "carpaneto-b") options.parameters["bound_steps"] = 0;
  return options;
}

/// Returns the result of the last backend, which is the emulator if the build has one.
Json expect_one_path(const std::string& text, const Options& options) {
  const Json expected = solved(text, options);
  Json last;
  for (const Backend& backend : usable_backends()) {
    for (int threads = 1; threads <= (backend.is_device() ? 1 : 3); ++threads) {
      last = solved(text, on(options, backend, threads));
      expect_same_search(expected, last);
    }
  }
  return last;
}

class InRounds : public ::testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(InRounds, EveryAlgorithmTakesOnePath) {
  const auto& [algorithm, rule] = GetParam();
  for (const std::string kind : {"cvrp", "vrptw", "rich", "vallada-ruiz", "carpaneto-b"}) {
    Options options = without_bound(short_search(algorithm, rule), kind);
    options.iterations = algorithm == "ga" ? 8 : 16;
    options.width = 2;
    options.trials = 7;
    const Json trials = expect_one_path(small_instance(kind), options)["statistics"]["trials"];
    EXPECT_GT(trials["applied"], 0) << kind;
    EXPECT_GE(trials["accepted"], trials["applied"]);
    EXPECT_GE(trials["made"], trials["accepted"]);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Threads, InRounds,
    ::testing::Values(std::tuple("ils", "multiple"), std::tuple("ga", "multiple"),
                      std::tuple("sa", "multiple"), std::tuple("tabu", "multiple"),
                      std::tuple("memetic", "multiple"), std::tuple("ils", "best"),
                      std::tuple("sa", "first")),
    [](const auto& test) { return std::get<0>(test.param) + "_" + std::get<1>(test.param); });

TEST(WideSearch, KeepsItsRoundsInBlocksAndOnTheSamePath) {
  for (const char* kind : {"cvrp", "vrptw", "vallada-ruiz", "carpaneto-b"}) {
    Options options = without_bound(iterations(8), kind);
    options.algorithm = "ils";
    options.parameters["round_descents"] = 1;
    options.width = 3;
    options.trials = 20;
    const Json last = expect_one_path(small_instance(kind), options);
    EXPECT_GT(last["statistics"]["trials"]["applied"], 0) << kind;
    // Over the grid, every round would need two launches or more.
    EXPECT_LT(last["run"]["kernel_launches"], 2 * 8) << kind;
  }
}

struct Sample {
  std::string name;
  std::string kind;
  ParameterValues size;
};

void PrintTo(const Sample& sample, std::ostream* out) { *out << sample.name; }  // NOLINT(*-naming)

class OneSolution : public ::testing::TestWithParam<Sample> {
 protected:
  void expect_one_wide_path(Options options) const {
    options.width = 1;
    const Json last = expect_one_path(generated(GetParam().kind, GetParam().size),
                                      without_bound(options, GetParam().kind));
    EXPECT_GT(last["run"]["moves_evaluated"], 0);
    if (last["run"]["backend"] == "emulated") {
      EXPECT_GE(last["run"]["widest_launch"], 4096);
    }
  }
};

TEST_P(OneSolution, FillsAGridWithTrials) {
  Options options = iterations(6);
  options.algorithm = "sa";
  options.trials = 128;
  expect_one_wide_path(options);
}

TEST_P(OneSolution, FillsAGridWithWholeSweeps) {
  Options options = iterations(1);
  options.algorithm = "ils";
  options.parameters = {{"whole_sweeps", 1}, {"descent_chance", 1}, {"descent_margin", 1000}};
  expect_one_wide_path(options);
}

INSTANTIATE_TEST_SUITE_P(
    Of, OneSolution,
    ::testing::Values(Sample{"routing", "cvrp", {{"customers", 130}}},
                      Sample{"windows", "vrptw", {{"customers", 130}}},
                      Sample{"machines", "vallada-ruiz", {{"jobs", 130}, {"machines", 5}}},
                      Sample{"buses", "carpaneto-b", {{"trips", 130}}}),
    ::testing::PrintToStringParamName());

class Winners : public ::testing::TestWithParam<Sample> {};

// The kernels work out a cost from nothing after each round, and tests/kernels/reference_test.cpp
// compares that with the naive reference. Low weights let winners overload a route together.
TEST_P(Winners, TheirDeltasAddUpToTheNewCost) {
  const LoadedInstance loaded =
      load_instance(TextFile("in", generated(GetParam().kind, GetParam().size)), {});
  const auto space =
      loaded.instance->search_space(checked_parameters(loaded, iterations(1)), nullptr);
  const Scales scales = space->scales();
  for (const Backend& backend : usable_backends()) {
    const auto population = backend.populate(*space, 1);
    kernels::Burst burst{.task = kernels::Task::load, .seed = 3};
    Penalties(scales, 0.5).write_to(burst);
    kernels::Random random(5, 0, 0);
    population->write_solutions(std::vector<kernels::PackedSolution>{space->scramble(random)});
    kernels::Summary before = population->run(burst)[0];
    burst.task = kernels::Task::iterate;
    burst.steps = 1;
    burst.trials = 48;
    burst.temperature_256ths = std::llround(256 * scales.typical_delta);
    int64_t most_winners = 0;
    int rounds = 0;
    for (; burst.first_step < (backend.is_device() ? 5 : 100); ++burst.first_step) {
      const kernels::Summary after = population->run(burst)[0];
      ASSERT_EQ(after.wrong_deltas, 0) << backend.name;
      // A new best makespan changes the prices, and so the cost.
      if (loaded.problem->name != "upmsp" || after.best.cost == before.best.cost) {
        ASSERT_EQ(after.cost, before.cost + after.winners_deltas - before.winners_deltas);
        ++rounds;
      }
      most_winners = std::max(most_winners, after.trials.applied - before.trials.applied);
      before = after;
    }
    EXPECT_TRUE(rounds > 0 || backend.is_device());
    EXPECT_GE(most_winners, backend.is_device() ? 3 : 4) << backend.name;
  }
}

INSTANTIATE_TEST_SUITE_P(
    On, Winners,
    ::testing::Values(Sample{"short_routes", "cvrp", {{"customers", 300}, {"route-size", 4}}},
                      Sample{"long_routes", "cvrp", {{"customers", 400}, {"route-size", 100}}},
                      Sample{"one_tour", "cvrp", {{"customers", 400}, {"route-size", 1000}}},
                      Sample{"windows", "vrptw", {{"customers", 300}}},
                      Sample{"long_timed_routes",
                             "vrptw",
                             {{"customers", 400}, {"route-size", 150}, {"window", 0.9}}},
                      Sample{"two_machines", "vallada-ruiz", {{"jobs", 300}, {"machines", 2}}},
                      Sample{"buses", "carpaneto-b", {{"trips", 300}, {"depots", 4}}}),
    ::testing::PrintToStringParamName());

TEST(Rounds, TheTrialsAreCountedAndChangeThePath) {
  const std::string text = generated("cvrp", {{"customers", 200}});
  std::set<std::string> trajectories;
  for (const int trials : {1, 2, 64}) {
    Options options = iterations(50);
    options.width = 3;
    options.trials = trials;
    const Json result = solved(text, options);
    EXPECT_EQ(result["run"]["trials"], trials);
    EXPECT_EQ(result["statistics"]["trials"]["made"], 50 * 3 * trials);
    trajectories.insert(result["run"]["trajectory"].get<std::string>());
  }
  EXPECT_EQ(trajectories.size(), 3);
}

TEST(Rounds, DescentsFollowTheShareOfThemThatIsAsked) {
  const auto sweeps = [](double factor) {
    Options options = iterations(100);
    options.trials = 8;
    options.parameters = {{"descent_chance", 1}, {"round_descents", factor}};
    return solved(generated("cvrp", {{"customers", 100}}), options)["run"]["sweeps"].get<int>();
  };
  EXPECT_EQ(sweeps(0), 0);
  EXPECT_GT(sweeps(0.1), 0);
  EXPECT_GT(sweeps(1), 3 * sweeps(0.1));
}

TEST(Rounds, TheSingleMoveRulesHaveOneWinnerInARound) {
  for (const char* rule : {"multiple", "best", "first"}) {
    Options options = iterations(20);
    options.algorithm = "sa";
    options.improvement = rule;
    options.width = 1;
    options.trials = 64;
    const Json result = solved(generated("cvrp", {{"customers", 300}}), options);
    EXPECT_EQ(result["statistics"]["trials"]["applied"] > 20, options.improvement == "multiple");
  }
}

TEST(Rounds, OneSolutionGainsMoreFromItsTrialsThanManySolutions) {
  const std::string text = generated("cvrp", {{"customers", 400}});
  Options deep = iterations(200);
  deep.algorithm = "sa";
  Options wide = deep;
  std::tie(deep.width, deep.trials) = std::pair(1, 64);
  std::tie(wide.width, wide.trials) = std::pair(64, 1);
  EXPECT_LT(solved(text, deep)["objective"], solved(text, wide)["objective"]);
}

TEST(Rounds, AModelWithoutThemSaysSo) {
  Options options = iterations(1);
  options.trials = 2;
  EXPECT_TRUE(contains(refusal(small_instance("vap-carrier"), options), "--trials above 1 needs"));
}

TEST(Threads, TimeLimitedRoundsReplayElsewhere) {
  const std::string text = generated("cvrp", {{"customers", 60}});
  for (const char* algorithm : {"ils", "ga", "regions"}) {
    const Json record =
        solved(text, {.algorithm = algorithm, .time_limit = 0.15, .threads = 2, .trials = 32});
    expect_same_search(record, replayed(text, record, {.backend = "scalar", .threads = 1}));
  }
}

}  // namespace
}  // namespace salvo::test
