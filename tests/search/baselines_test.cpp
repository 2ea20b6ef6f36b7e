// The published methods, their starts and their criteria of acceptance.
#include <set>

#include "kernels/engine/acceptance.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

constexpr const char* sequence_kinds[] = {"cvrp", "vrptw", "rich", "vallada-ruiz", "carpaneto-b"};

/// No bound is worked out, because one that is met would stop the search.
Options baseline(const std::string& algorithm, std::string_view kind, int64_t count) {
  Options options = iterations(count);
  options.algorithm = algorithm;
  options.start = "random";
  options.width = 1;
  if (kind == "vallada-ruiz") options.parameters["bound_effort"] = 0;
  if (kind == "carpaneto-b") options.parameters["bound_steps"] = 0;
  return options;
}

int64_t moves_applied(const Json& record) {
  int64_t applied = 0;
  for (const Json& counts : record["statistics"]["neighbourhoods"])
    applied += counts["applied"].get<int64_t>();
  return applied;
}

TEST(Baselines, TakeOnePathOnEveryBackend) {
  for (const char* kind : sequence_kinds) {
    const std::string text = small_instance(kind);
    for (const char* algorithm : {"descent", "rvnd"}) {
      Options options = baseline(algorithm, kind, 3);
      options.parameters["whole_sweeps"] =
          kind == std::string("cvrp") || kind == std::string("vallada-ruiz");
      const Json expected = solved(text, options);
      EXPECT_GT(moves_applied(expected), 0);
      for (const Backend& backend : usable_backends()) {
        expect_same_search(expected,
                           solved(text, on(options, backend, backend.name == "cpu" ? 2 : 1)));
      }
    }
  }
}

TEST(Baselines, ADescentEndsAtALocalOptimumWhereverItIsPaused) {
  for (const char* kind : {"cvrp", "carpaneto-b"}) {
    const std::string text = small_instance(kind);
    Options options = baseline("descent", kind, 1000);
    const Json record = solved(text, options);
    EXPECT_EQ(record["run"]["stopped_by"], "finished");
    EXPECT_EQ(record["run"]["iterations"], 1);
    expect_same_search(record, replayed(text, record, iterations(0)));
    options.parameters["epoch"] = 1;
    expect_same_search(record, solved(text, options));

    const Scratch scratch;
    options.start.clear();
    options.initial = scratch.write("optimum.json", record.dump());
    EXPECT_EQ(moves_applied(solved(text, options)), 0) << kind;
  }
}

TEST(Baselines, ADescentThatIsStoppedAgainAndAgainKeepsItsPath) {
  const std::string text = small_instance("vrptw");
  const Scratch scratch;
  Options options = baseline("descent", "vrptw", 1);
  options.parameters["epoch"] = 2;
  const Json unbroken = solved(text, options);
  options.checkpoint = scratch.path("checkpoint");
  const LoadedInstance loaded = load_instance(TextFile("in", text), options);
  for (const int launches : {3, 5, 7, INT32_MAX}) {
    std::stop_source stop;
    int seen = 0;
    const auto count = [&](const Progress&) {
      if (++seen == launches) stop.request_stop();
    };
    Job job = job_for(loaded, options);
    job.save_interval = 0;
    const Json record =
        result_of_job(loaded, job, {.on_progress = count, .stop = stop.get_token()});
    if (launches == 3) {
      EXPECT_EQ(record["run"]["stopped_by"], "signal");
    }
    if (launches == INT32_MAX) expect_same_search(unbroken, record);
  }
}

TEST(Baselines, ADescentMendsARandomStartWhosePenaltiesSaturate) {
  const std::string text = slurp(source_path("instances/vrptw-100.vrp"));
  const Json record = solved(text, baseline("descent", "vrptw", 1));
  EXPECT_TRUE(record["feasible"]);
  expect_same_search(record, replayed(text, record, iterations(0)));
}

TEST(Baselines, MultipleImprovementNeedsAtMostHalfTheSweeps) {
  for (const auto& [kind, size] :
       {std::pair{"cvrp", "customers"}, {"vallada-ruiz", "jobs"}, {"carpaneto-b", "trips"}}) {
    const std::string text = generated(kind, {{size, 100}});
    Options options = baseline("descent", kind, 1);
    const int64_t multiple = solved(text, options)["run"]["sweeps"];
    options.improvement = "best";
    const Json best = solved(text, options);
    EXPECT_LE(2 * multiple, best["run"]["sweeps"]) << kind;
    EXPECT_LT(moves_applied(best), best["run"]["sweeps"]) << kind;
  }
}

TEST(Baselines, RvndLeavesTheFirstLocalOptimumAndRestarts) {
  for (const char* kind : sequence_kinds) {
    const std::string text = small_instance(kind);
    Options options = baseline("rvnd", kind, 60);
    options.parameters["restart_after"] = 0;
    const Json record = solved(text, options);
    EXPECT_LT(record["objective"], solved(text, baseline("descent", kind, 1))["objective"]) << kind;
    EXPECT_EQ(record["statistics"]["trials"]["made"], 60);
    options.parameters["restart_after"] = 0.01;
    EXPECT_GT(solved(text, options)["run"]["steps"], record["run"]["steps"]) << kind;
  }
}

// Without a descent to mend it, a move that broke a constraint would show in the result.
TEST(Baselines, RandomMovesChangeTheSolutionAndKeepItFeasible) {
  for (const char* kind : {"cvrp", "vrptw", "carpaneto-b"}) {
    const LoadedInstance loaded = load_instance(TextFile("in", small_instance(kind)), {});
    const auto space = loaded.instance->search_space(
        checked_parameters(loaded, baseline("rvnd", kind, 1)), nullptr);
    const auto population =
        usable_backends()[0].populate(space->workload(usable_backends()[0].target), 1, 1);
    kernels::Burst burst{.task = kernels::Task::load};
    population->write_solutions(std::vector(1, space->start()));
    const kernels::Summary start = population->run(burst)[0];
    ASSERT_EQ(start.best.violation, 0);
    burst = {.steps = 20,
             .temperature_256ths = int64_t{1} << 40,
             .descent = {.neighbourhoods = 0},
             .random_moves = 3};
    population->run(burst);
    const kernels::Summary end = population->run({.task = kernels::Task::rebase})[0];
    EXPECT_EQ(end.best.violation, 0) << kind;
    EXPECT_GT(end.best.cost, start.best.cost) << kind;
  }
}

TEST(Baselines, SolveInstancesOfOneOrTwoElements) {
  for (const double size : {1, 2}) {
    for (const std::string& text : {generated("cvrp", {{"customers", size}}),
                                    generated("rabadi", {{"jobs", size}, {"machines", 1}}),
                                    generated("carpaneto-b", {{"trips", size}})}) {
      for (const char* algorithm : {"descent", "rvnd"})
        EXPECT_TRUE(solved(text, baseline(algorithm, "", 20))["feasible"]);
    }
  }
}

TEST(Starts, AreRecordedDifferAndGiveWayToAnInitialSolution) {
  for (const char* kind : {"cvrp", "rich", "vallada-ruiz", "carpaneto-b"}) {
    const std::string text = small_instance(kind);
    for (const char* algorithm : {"descent", "sa", "ga", "memetic"}) {
      Options options = baseline(algorithm, kind, 2);
      std::set<Json> paths;
      for (const char* start : {"greedy", "grasp", "random"}) {
        options.start = start;
        const Json record = solved(text, options);
        EXPECT_EQ(record["run"]["start"], start);
        paths.insert(Json{record["run"]["trajectory"], record["solution"], record["reason"]});
        expect_same_search(record, replayed(text, record, iterations(0)));
      }
      EXPECT_EQ(paths.size(), 3) << algorithm << " on " << kind;
    }
  }
  const std::string text = small_instance("cvrp");
  const Scratch scratch;
  Options options = baseline("rvnd", "cvrp", 30);
  options.parameters["restart_after"] = 0.01;
  options.initial = scratch.write("start.json", solved(text, iterations(0)).dump());
  const Json ignoring = solved(text, options);
  options.start.clear();
  expect_same_search(ignoring, solved(text, options));
}

TEST(Acceptance, EachCriterionTakesAPathOfItsOwnOnEveryBackend) {
  const std::string text = small_instance("cvrp");
  for (const int trials : {1, 3}) {
    std::set<Json> paths;
    for (const char* criterion : {"annealing", "better", "record", "late"}) {
      Options options = iterations(60);
      options.width = 1;
      options.trials = trials;
      options.acceptance = criterion;
      options.start = "random";
      options.parameters = {{"late_steps", 15}, {"start_temperature", 20}, {"descent_chance", 0}};
      const Json record = solved(text, options);
      paths.insert(record["run"]["trajectory"]);
      for (const Backend& backend : usable_backends())
        expect_same_search(record, solved(text, on(options, backend, 1)));
    }
    EXPECT_EQ(paths.size(), 4);
  }
}

TEST(Acceptance, LooksBackToTheRecordOrToAnEarlierCost) {
  kernels::Random random(1, 0, 0);
  for (const int32_t steps : {1, 5, 64, 640}) {
    const kernels::Burst late{.criterion = kernels::Criterion::late, .late_steps = steps};
    const kernels::Burst record{.temperature_256ths = 256 * 7,
                                .criterion = kernels::Criterion::record};
    kernels::CostHistory of_late{};
    kernels::CostHistory of_record{};
    std::vector<int64_t> costs{0};
    for (int step = 1; step < 2000; ++step) {
      const int delta = random.below(11) - 6;
      costs.push_back(costs.back() + delta);
      of_late.note(delta, late);
      of_record.note(delta, record);
      // Beyond 64 steps, an entry serves a block of steps, and holds the cost at the end of one.
      const int block = (steps + 63) / 64;
      const int earlier = std::max((step / block + 1) * block - steps, 0);
      ASSERT_EQ(of_late.allowance(late), std::max<int64_t>(costs[earlier] - costs.back(), 0));
      ASSERT_EQ(of_record.allowance(record),
                std::max<int64_t>(std::ranges::min(costs) + 7 - costs.back(), 0));
    }
  }
}

TEST(Aiming, TheTimeLimitOnlyCutsTheSearchShort) {
  const std::string text = generated("cvrp", {{"customers", 40}});
  Options options{.target = solved(text, iterations(2000))["objective"], .threads = 1};
  const Json alone = solved(text, options);
  options.time_limit = 1000;
  options.aim = true;
  const Json aimed = solved(text, options);
  expect_same_search(alone, aimed);
  expect_same_search(aimed, replayed(text, aimed, iterations(0)));
  options.target.reset();
  EXPECT_TRUE(contains(refusal(text, options), "--aim needs --target"));
}

}  // namespace
}  // namespace salvo::test
