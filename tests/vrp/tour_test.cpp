// Single tours: TSPLIB's files, the algorithm lk and the bound from 1-trees.
#include <numeric>

#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/search/tour/lin_kernighan.h"
#include "host/problems/vrp/search/tour/one_tree.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

std::string header(int nodes, std::string_view metric, std::string_view type = "TSP") {
  return fmt::format("NAME : t\nTYPE : {}\nDIMENSION : {}\nEDGE_WEIGHT_TYPE : {}\n", type, nodes,
                     metric);
}

/// A small side makes many nodes coincide.
std::string scattered(int nodes, uint64_t seed, std::string_view metric = "EUC_2D", int side = 80) {
  kernels::Random random(seed, 0, 0);
  std::string text = header(nodes, metric) + "NODE_COORD_SECTION\n";
  for (int node = 1; node <= nodes; ++node) {
    text += std::to_string(node);
    for (int axis = 0; axis < (metric.ends_with("3D") ? 3 : 2); ++axis)
      text += fmt::format(" {}", random.below(side));
    text += '\n';
  }
  return text;
}

/// Its lengths keep to no triangle inequality.
std::string random_matrix(int nodes, uint64_t seed, bool is_symmetric) {
  kernels::Random random(seed, 0, 0);
  std::string text = header(nodes, "EXPLICIT", is_symmetric ? "TSP" : "ATSP") +
                     fmt::format("EDGE_WEIGHT_FORMAT : {}\nEDGE_WEIGHT_SECTION\n",
                                 is_symmetric ? "UPPER_DIAG_ROW" : "FULL_MATRIX");
  for (int cell = 0; cell < (is_symmetric ? nodes * (nodes + 1) / 2 : nodes * nodes); ++cell)
    text += fmt::format("{}\n", random.below(50));
  return text;
}

vrp::Instance model_in(const std::string& text) { return vrp::read_vrplib(TextFile("in", text)); }

double length_of(const vrp::Instance& instance, const std::vector<int>& order) {
  double length = 0;
  for (size_t i = 0; i < order.size(); ++i)
    length += instance.length(order[i], order[(i + 1) % order.size()]);
  return length;
}

double shortest_tour(const vrp::Instance& instance) {
  std::vector<int> order(instance.size());
  std::iota(order.begin(), order.end(), 0);
  double least = length_of(instance, order);
  while (std::next_permutation(order.begin() + 1, order.end()))
    least = std::min(least, length_of(instance, order));
  return least;
}

Options unbounded(int64_t count) {
  Options options = iterations(count);
  options.algorithm = "auto";
  options.width.reset();
  options.parameters = {{"bound_share", 0}};
  return options;
}

TEST(Tours, EveryKindOfLengthIsTsplibs) {
  const auto length = [](std::string_view metric, std::string_view from, std::string_view to) {
    return model_in(header(2, metric) + fmt::format("NODE_COORD_SECTION\n1 {}\n2 {}\n", from, to))
        .length(0, 1);
  };
  EXPECT_EQ(length("EUC_2D", "0 0", "1 1"), 1);
  EXPECT_EQ(length("CEIL_2D", "0 0", "1 1"), 2);
  EXPECT_EQ(length("CEIL_2D", "0 0", "3 4"), 5);
  EXPECT_EQ(length("ATT", "0 0", "30 10"), 10);
  EXPECT_EQ(length("ATT", "0 0", "30 11"), 11);
  EXPECT_EQ(length("MAN_2D", "1 1", "-2 5.5"), 8);
  EXPECT_EQ(length("MAX_2D", "1 1", "-2 5.4"), 4);
  EXPECT_EQ(length("EUC_3D", "0 0 0", "2 3 6"), 7);
  EXPECT_EQ(length("MAN_3D", "0 0 0", "2 3 6"), 11);
  EXPECT_EQ(length("MAX_3D", "0 0 0", "2 3 6"), 6);
  // A degree of a great circle is 111.32 km, and half an hour's minutes are half a degree.
  EXPECT_EQ(length("GEO", "0 -0.30", "0 1.30"), 223);
  EXPECT_EQ(length("GEO", "60 0", "60 1"), 56);
}

TEST(Tours, TinyOnesReachTheOptimumAndNoBoundPassesIt) {
  for (int nodes = 2; nodes <= 8; ++nodes) {
    std::vector texts{random_matrix(nodes, nodes, true), random_matrix(nodes, nodes, false),
                      scattered(nodes, nodes, "EUC_2D", 2)};
    for (const char* metric : {"EUC_2D", "EXACT_2D", "CEIL_2D", "ATT", "GEO", "MAN_3D"})
      texts.push_back(scattered(nodes, nodes, metric));
    for (const std::string& text : texts) {
      const vrp::Instance instance = model_in(text);
      const double least = shortest_tour(instance);
      const Json result = solved(text, unbounded(300));
      EXPECT_NEAR(result["objective"].get<double>(), least, 1e-9) << text;
      EXPECT_EQ(result["solution"]["routes"].size(), 1);
      if (result["run"]["algorithm"] != "lk" || nodes < 3) continue;
      const double bound = vrp::one_tree_bound(instance, 1e-4, [] { return false; }).value_or(-1);
      EXPECT_LE(bound, least) << text;
      EXPECT_GE(bound, 0.9 * least) << text;
    }
  }
}

TEST(Tours, TheLengthFollowsEveryKickAndEveryUndoing) {
  for (const std::string& text : {scattered(5, 1), scattered(60, 2, "CEIL_2D"),
                                  scattered(60, 3, "EUC_2D", 4), random_matrix(40, 4, true)}) {
    const vrp::Instance instance = model_in(text);
    const vrp::ScaledInstance scaled(instance);
    std::vector<int> nodes(instance.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    const vrp::Candidates candidates(scaled, 5, nodes);
    vrp::LinKernighan tour(candidates, nodes, 6);
    kernels::Random random(1, 0, 0);
    for (int kick = 0; kick < 300; ++kick) {
      const int64_t before = tour.length();
      const int allowance = kick % 3 == 0 ? 1000 : 0;
      tour.try_kick(1 + kick % 7, allowance, random);
      ASSERT_LE(tour.length(), before + allowance);
      std::vector<int> order = tour.order();
      for (int& node : order) node = scaled.node(node).original;
      ASSERT_EQ(tour.length(), length_of(instance, order));
      ASSERT_TRUE(std::ranges::is_permutation(order, nodes));
    }
  }
}

TEST(Tours, AGridIsProvedOptimal) {
  std::string text = header(144, "EUC_2D") + "NODE_COORD_SECTION\n";
  for (int node = 0; node < 144; ++node)
    text += fmt::format("{} {} {}\n", node + 1, node % 12 * 100, node / 12 * 100);
  Options options = unbounded(20'000);
  options.parameters.clear();
  const Json result = solved(text, options);
  EXPECT_EQ(result["objective"], 14'400);
  EXPECT_EQ(result["run"]["stopped_by"], "optimal");
}

TEST(Tours, TakeOnePathOnEveryBackendAndReplay) {
  const std::string text = scattered(70, 5, "CEIL_2D", 1000);
  for (const char* algorithm : {"lk", "ils"}) {
    Options options = unbounded(100);
    options.algorithm = algorithm;
    options.width = 1;
    const Json expected = solved(text, options);
    EXPECT_EQ(expected["run"]["iterations"], 100);
    for (const Backend& backend : usable_backends())
      expect_same_search(expected, solved(text, on(options, backend, 2)));
  }
  Options timed = unbounded(0);
  timed.iterations.reset();
  timed.time_limit = 0.1;
  const Json record = solved(text, timed);
  expect_same_search(record, replayed(text, record, iterations(0)));
}

TEST(Tours, AutoTakesLkUnlessSomethingNeedsTheKernels) {
  const std::string text = scattered(20, 6);
  const auto chosen = [](const std::string& instance, const Options& options) {
    return solved(instance, options)["run"]["algorithm"];
  };
  EXPECT_EQ(chosen(text, unbounded(5)), "lk");
  EXPECT_EQ(chosen(random_matrix(9, 1, false), unbounded(5)), "ils");
  Options options = unbounded(5);
  options.trials = 2;
  EXPECT_EQ(chosen(text, options), "ils");
  options.algorithm = "lk";
  EXPECT_TRUE(contains(refusal(text, options), "--width and --trials must be 1"));
  options.trials.reset();
  EXPECT_TRUE(contains(refusal(random_matrix(9, 1, false), options), "depend on the direction"));
  EXPECT_TRUE(contains(refusal(small_instance("cvrp"), options), "may have several routes"));
  for (const Parameter& parameter : algorithm_named(problems()[0], "lk").parameters) {
    for (const double value : {parameter.low, parameter.high}) {
      options.parameters = {{std::string(parameter.name), value}};
      EXPECT_EQ(solved(text, options)["feasible"], true) << parameter.name;
    }
  }
}

TEST(Tours, AFileOfToursReadsBackFromAnyNode) {
  const Scratch scratch;
  const std::string instance = scratch.write(
      "square.tsp", header(4, "EUC_2D") + "NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n");
  const auto check = [&](std::string_view tour) {
    return run_program({"check", instance, scratch.write("given.tour", tour)});
  };
  const std::string own = scratch.path("own.tour");
  ASSERT_EQ(run_program({"solve", instance, "--iterations", "5", "--output", own}).status, 0);
  EXPECT_TRUE(contains(check(slurp(own)).out, "14"));
  EXPECT_TRUE(contains(check("TYPE: TOUR\nTOUR_SECTION\n2 4 1 3\n").out, "18"));
  EXPECT_EQ(check("TOUR_SECTION\n2\n1\n3\n-1\n").status, 1);
  EXPECT_TRUE(contains(check("TOUR_SECTION\n2\n4\n3\n-1\n").err, ":5: the tour that ends here"));
  EXPECT_TRUE(contains(check("TOUR_SECTION\n0 1 2 3\n").err, ":2: a node's number"));
  EXPECT_TRUE(contains(check("DIMENSION: 5\nTOUR_SECTION\n1 2 3 4\n").err, "has 4 nodes"));
  const std::string partial = scratch.write("part.tour", "TOUR_SECTION\n3 1\n");
  EXPECT_TRUE(
      contains(run_program({"solve", instance, "--iterations", "5", "--initial", partial}).out,
               "14 (1 route"));
}

TEST(Tours, WhatWouldChangeTheProblemIsRefused) {
  const std::string text = scattered(5, 1);
  EXPECT_TRUE(contains(refusal(text + "VEHICLES : 2\n"), "in:11: TYPE TSP has one vehicle"));
  EXPECT_TRUE(contains(refusal(text + "FIXED_EDGES_SECTION\n1 2\n-1\n"), "in:11: 'FIXED_EDGES"));
  EXPECT_TRUE(contains(refusal(replaced(text, "EUC_2D", "MAN_3D")), "in:6: a row of NODE_COORD"));
  EXPECT_TRUE(contains(refusal(text + "DEPOT_SECTION\n3\n-1\n"), "node 1 as its only depot"));
  EXPECT_EQ(model_in(replaced(text, "TSP", "TSP (M. Name)")).fleet[0].count, 1);
}

}  // namespace
}  // namespace salvo::test
