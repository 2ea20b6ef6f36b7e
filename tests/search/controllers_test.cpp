#include <set>

#include "host/engine/search/gene_pool.h"
#include "host/engine/search/move_odds.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

TEST(Controllers, EachImprovesOnItsStartOnEachProblem) {
  for (const char* kind : {"cvrp", "rich", "rabadi", "carpaneto-b"}) {
    const std::string text = small_instance(kind);
    const Json start = solved(text, iterations(0))["objective"];
    for (const char* algorithm : {"ils", "ga", "sa", "tabu", "memetic"}) {
      Options options = short_search(algorithm);
      options.iterations = options.iterations.value_or(0) * 8;
      EXPECT_LT(solved(text, options)["objective"], start) << algorithm << " on " << kind;
    }
  }
}

TEST(Controllers, SingleMovesAloneMakeProgress) {
  const std::string text = small_instance("rabadi");
  Options options = iterations(2000);
  options.algorithm = "sa";
  options.parameters = {{"move_share", 1}, {"bound_effort", 0}};
  const Json record = solved(text, options);
  EXPECT_GT(record["run"]["sweeps"], 2000 * 4 * 0.99);
  EXPECT_LT(record["objective"], solved(text, iterations(0))["objective"]);
}

// Without the list, a search that must move goes back and forth at its first local optimum.
TEST(Controllers, TheTabuListLeadsOutOfALocalOptimum) {
  const std::string text = generated("vrptw", {{"customers", 60}, {"route-size", 6}});
  double with_list = 0;
  double without = 0;
  for (Options options = iterations(400); options.seed <= 3; ++options.seed) {
    options.parameters = {{"move_share", 1},
                          {"moved_elements", 200},
                          {"overload_floor", 0},
                          {"start_temperature", 1},
                          {"end_temperature", 1}};
    options.improvement = "best";
    options.algorithm = "tabu";
    with_list += solved(text, options)["objective"].get<double>();
    options.algorithm = "sa";
    without += solved(text, options)["objective"].get<double>();
  }
  EXPECT_LT(with_list, without);
}

TEST(Controllers, EveryEndOfEveryRangeSearches) {
  for (const Problem& problem : problems()) {
    const std::string text =
        problem.name == "vrp"     ? generated("vrptw", {{"customers", 12}, {"route-size", 3}})
        : problem.name == "upmsp" ? generated("rabadi", {{"jobs", 6}, {"machines", 3}})
        : problem.name == "vap"   ? small_instance("vap-carrier")
                                  : generated("carpaneto-b", {{"trips", 12}, {"depots", 3}});
    for (const Controller* controller : algorithms_of(problem)) {
      if (controller->needs_solver && lp::solver_name().empty()) continue;
      // It takes only single tours, whose tests try its ranges.
      if (controller->name == "lk") continue;
      for (const Parameter& parameter : parameters_of(problem, *controller)) {
        for (const double value : {parameter.low, parameter.high}) {
          // These only make a search longer.
          const std::set<std::string_view> efforts{"education",  "bound_effort", "bound_steps",
                                                   "dive_steps", "part_dives",   "idle_steps"};
          if (value > 100 && efforts.contains(parameter.name)) continue;
          if (parameter.name == "pool_size" && (!lp::has_solver() || controller->name == "regions"))
            continue;
          Options options = short_search(std::string(controller->name));
          // A random start takes a while to become feasible.
          options.iterations = parameter.name == "start" ? 4 * options.iterations.value_or(0) : 4;
          options.width = 2;
          if (problem.name == "upmsp") options.parameters["bound_effort"] = 0;
          if (problem.name == "mdvsp") options.parameters["bound_steps"] = 0;
          if (problem.name == "vap") {
            options.parameters.insert({{"bound_steps", 5}, {"dive_steps", 2}});
            if (controller->proves_bound) options.iterations = 60;
          }
          options.parameters[std::string(parameter.name)] = value;
          EXPECT_EQ(solved(text, options)["feasible"], true) << parameter.name << " = " << value;
        }
      }
    }
  }
}

TEST(Controllers, AnInterruptedGaStillReturnsItsStart) {
  const std::atomic<bool> interrupted = true;
  const LoadedInstance loaded = load_instance(TextFile("in", small_instance("cvrp")), {});
  const Json record =
      result_of_job(loaded, job_for(loaded, short_search("ga")), {.interrupted = &interrupted});
  EXPECT_EQ(record["run"]["stopped_by"], "signal");
  EXPECT_EQ(record["feasible"], true);
}

TEST(Crossover, ChildrenAndGraspStartsLoadAsWholeSolutions) {
  kernels::Random random(1, 0, 0);
  for (const Problem& problem : problems()) {
    for (const TestCase& test : problem.test_cases(30, 1)) {
      const Reference& reference = *test.reference;
      const SearchSpace& space = reference.space();
      const PackedSolution a = reference.random_solution(random, false);
      const PackedSolution b = reference.random_solution(random, false);
      EXPECT_EQ(space.difference(a, a), 0);
      EXPECT_GT(space.difference(a, b), 0.2) << test.name;
      const auto population = usable_backends()[0].populate(space, 2);
      population->write_solutions(
          std::vector{space.cross(a, b, random), space.construct(1, random)});
      for (int index = 0; const auto& summary : population->run({.task = kernels::Task::load})) {
        const PackedSolution packed = population->read_packed(index++);
        EXPECT_EQ(summary.best.cost, reference.objective(packed)) << test.name;
        EXPECT_NO_THROW((void)reference.cost(packed, packed, kernels::Burst().penalties));
      }
    }
  }
}

TEST(GenePool, RefusesDuplicatesAndKeepsTheBestAndTheDistant) {
  const auto cases = problems()[0].test_cases(30, 1);
  const Reference& reference = *cases[0].reference;
  kernels::Random random(1, 0, 0);
  const PackedSolution near = reference.random_solution(random, false);
  const PackedSolution far = reference.random_solution(random, false);
  const auto variant = [&](size_t index) {
    PackedSolution packed = near;
    packed[index] = static_cast<int32_t>(index);
    return packed;
  };
  for (const double diversity : {0.0, 10.0}) {
    GenePool pool(reference.space(), 3, diversity);
    pool.add({near, {0, 10}});
    pool.add({near, {0, 10}});
    EXPECT_EQ(pool.members().size(), 1U);
    pool.add({far, {0, 99}});
    pool.add({variant(1), {0, 11}});
    pool.add({variant(2), {0, 12}});
    ASSERT_EQ(pool.members().size(), 3U);
    EXPECT_EQ(pool.members().front().packed, near);
    EXPECT_EQ(pool.members().back().packed == far, diversity > 0);
    const auto [one, other] = pool.parents(random);
    EXPECT_NE(one, other);
  }
}

TEST(MoveOdds, SuccessRaisesANeighbourhoodsChance) {
  MoveOdds odds(0b1011, 0.5, 0.9);
  const kernels::Summary summary{.move_steps = {100, 100, 0, 100},
                                 .improving_move_steps = {50, 0, 0, 10}};
  odds.learn({&summary, 1});
  kernels::Burst burst;
  odds.write_to(burst);
  const auto& chances = burst.move_chances;
  EXPECT_GT(chances[0], chances[3]);
  EXPECT_GT(chances[3], chances[1]);
  EXPECT_GT(chances[1], 0);
  EXPECT_EQ(chances[2], 0);
  EXPECT_NEAR(chances[0] + chances[1] + chances[3], 0.5 * kernels::certain, 3);
}

}  // namespace
}  // namespace salvo::test
