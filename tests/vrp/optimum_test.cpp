// The search against complete enumeration, and at the edges of its arithmetic.
#include <algorithm>
#include <numeric>

#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/test_cases.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/model/geometry.h"
#include "host/problems/vrp/search/bound/bound.h"
#include "host/problems/vrp/search/plain_space.h"
#include "tests/support/support.h"

namespace salvo::vrp {
namespace {

using test::contains;
using test::iterations;
using test::solved;

double enumerated_optimum(const Instance& instance) {
  std::vector<int> order(instance.nodes.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  double best = unlimited;
  for (bool more = true; more; more = std::ranges::next_permutation(order).found) {
    for (unsigned breaks = 0; breaks < 1U << (order.size() - 1); ++breaks) {
      Tours routes(1);
      for (size_t i = 0; i < order.size(); ++i) {
        routes.back().customers.push_back(order[i]);
        if (((breaks >> i) & 1U) != 0) routes.emplace_back();
      }
      if (total_cost(instance, routes) >= best) continue;
      const Evaluation evaluation = evaluate(instance, routes);
      if (evaluation.fault.empty()) best = evaluation.objective;
    }
  }
  return best;
}

double searched(const Instance& instance) {
  const PlainSpace space(instance, Parameters(search_parameters(), {}), nullptr);
  Search search(space, choose_backend({.threads = 1}), {.budget = {.iterations = 3000}}, {});
  const Controller ils = ils_controller();
  ils.run(search, Parameters(ils.parameters, {}));
  const Evaluation evaluation = evaluate(instance, space.tours_of(search.finish().best));
  return evaluation.fault.empty() ? evaluation.objective : unlimited;
}

TEST(Optimum, TinyInstancesOfEveryKindReachIt) {
  for (const uint64_t seed : {1U, 2U}) {
    for (Instance instance : test_instances(6, seed)) {
      if (!is_plain(instance)) continue;
      if (instance.fleet[0].capacity < unlimited) instance.fleet[0].capacity = 16;
      const double optimum = enumerated_optimum(instance);
      EXPECT_FLOAT_EQ(searched(instance), optimum) << instance.name << ", seed " << seed;
      const auto bound =
          lower_bound(instance, choose_backend({.threads = 1}), 0.002, [] { return false; });
      EXPECT_LE(bound.value_or(0), optimum + 1e-9) << instance.name << ", seed " << seed;
      EXPECT_TRUE(optimum == unlimited || impossibility(instance).empty()) << instance.name;
    }
  }
}

std::string pair_of_customers(std::string_view keys, std::string_view demands) {
  return fmt::format(
      "DIMENSION: 3\n{}\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 10 1\nDEMAND_SECTION\n1 0\n{}\n",
      keys, demands);
}

TEST(Arithmetic, DecimalDemandsAddUpExactly) {
  EXPECT_EQ(solved(pair_of_customers("CAPACITY: 0.3", "2 0.1\n3 0.2"), iterations(50))["objective"],
            21);
  EXPECT_EQ(
      solved(pair_of_customers("CAPACITY: 0.3", "2 0.1\n3 0.2000001"), iterations(50))["objective"],
      40);
}

TEST(Arithmetic, ServiceCountsTowardsTheLimitButNotTheCost) {
  const auto cost = [](const char* limit) {
    const std::string keys = fmt::format("CAPACITY: 9\nSERVICE_TIME: 0.7\nDISTANCE: {}", limit);
    return solved(pair_of_customers(keys, "2 1\n3 1"), iterations(50))["objective"];
  };
  EXPECT_EQ(cost("22.4"), 21);
  EXPECT_EQ(cost("22.39"), 40);
}

TEST(Arithmetic, EachRoundingGivesItsOwnCost) {
  Options options = iterations(10);
  const auto cost = [&](const char* rounding) {
    options.rounding = rounding;
    const std::string text =
        test::replaced(pair_of_customers("CAPACITY: 9", "2 1\n3 1"), "10 1", "9 3");
    return solved(text, options)["objective"].get<double>();
  };
  EXPECT_EQ(cost("nint"), 10 + 3 + 9);
  EXPECT_EQ(cost("trunc1"), 22.5);
  EXPECT_NEAR(cost("none"), 10 + std::sqrt(10) + std::sqrt(90), 1e-12);
}

TEST(Infeasible, PlainCausesAreNamedWithoutASearch) {
  const Json record = solved(pair_of_customers("CAPACITY: 4", "2 1\n3 5"), iterations(50));
  EXPECT_EQ(record["feasible"], false);
  EXPECT_EQ(record["run"]["iterations"], 0);
  EXPECT_TRUE(contains(record["reason"], "customer 2, 5, exceeds the capacity of 4"));
}

TEST(Infeasible, AFailedSearchSaysWhatWasBroken) {
  const std::string keys = "CAPACITY: 9\nVEHICLES: 1\nDISTANCE: 20.5";
  const Json record = solved(pair_of_customers(keys, "2 1\n3 1"), iterations(50));
  EXPECT_TRUE(record["solution"].is_null());
  EXPECT_TRUE(contains(record["reason"], "lasts 21, over the limit of 20.5"));
}

TEST(Search, ATightFleetIsFilled) {
  const std::string text = test::generated("cvrp", {{"customers", 100}, {"route-size", 5}});
  const Instance instance = read_vrplib(TextFile("in", text));
  double demand = 0;
  for (const Node& node : instance.nodes) demand += node.demand;
  const std::string keys =
      fmt::format("VEHICLES: 20\nCAPACITY: {}", std::ceil(demand / 20 * 1.002));
  const Json record = solved(test::replaced(text, "CAPACITY : 253", keys), iterations(4000));
  ASSERT_EQ(record["feasible"], true);
  EXPECT_EQ(record["solution"]["routes"].size(), 20U);
}

TEST(Search, AnInstanceTooLargeForAMatrixAgreesAcrossBackends) {
  const std::string text = test::generated("cvrp", {{"customers", 2600}});
  for (const char* rounding : {"nint", "none"}) {
    Options options = iterations(300);
    options.rounding = rounding;
    const Json record = solved(text, options);
    options.backend = "scalar";
    EXPECT_EQ(solved(text, options)["run"]["trajectory"], record["run"]["trajectory"]);
    EXPECT_EQ(record["feasible"], true);
  }
}

TEST(Geometry, NearestPointsAreThoseOfAFullSort) {
  kernels::Random random(1, 0, 0);
  std::vector<Point> points(300);
  for (Point& point : points) point = {1.0 * random.below(20), 1.0 * random.below(20)};
  const std::vector<int> rows = nearest_points(points, 9);
  for (int i = 0; i < 300; ++i) {
    std::vector<std::pair<double, int>> others;
    for (int j = 0; j < 300; ++j) {
      const double dx = points[i].x - points[j].x;
      const double dy = points[i].y - points[j].y;
      if (j != i) others.emplace_back(dx * dx + dy * dy, j);
    }
    std::ranges::sort(others);
    for (int k = 0; k < 9; ++k) ASSERT_EQ(rows[i * 9 + k], others[k].second);
  }
}

}  // namespace
}  // namespace salvo::vrp
