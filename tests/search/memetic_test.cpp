// The crossovers, niches and trials that the memetic algorithm is made of.
#include <numeric>
#include <set>

#include "host/engine/search/niches.h"
#include "host/engine/sequences/edge_assembly.h"
#include "host/engine/sequences/route_exchange.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

constexpr int crossed_nodes = 25;

Sequences random_routes(int routes, kernels::Random& random) {
  kernels::SequenceInfo info{};
  info.nodes = crossed_nodes;
  info.routes = routes;
  return dealt_at_random(info, random);
}

std::set<std::pair<int, int>> edges_of(const Sequences& routes, bool directed) {
  std::set<std::pair<int, int>> edges;
  for (Sequence route : routes) {
    route.push_back(0);
    for (int from = 0; const int to : route) {
      edges.insert(directed || from < to ? std::pair(from, to) : std::pair(to, from));
      from = to;
    }
  }
  return edges;
}

TEST(EdgeAssembly, AChildHasEveryElementOnceAndMostlyItsParentsEdges) {
  Sequence everyone(crossed_nodes - 1);
  std::iota(everyone.begin(), everyone.end(), 1);
  kernels::Random random(1, 0, 0);
  for (const bool directed : {false, true}) {
    const Terrain terrain{crossed_nodes, directed,
                          [](int from, int to) { return int64_t{(7 * from + 3 * to) % 11}; },
                          [&](int /*element*/) { return std::span<const int>(everyone); }};
    int from_donor = 0;
    int foreign = 0;
    for (int round = 0; round < 300; ++round) {
      const Sequences receiver = random_routes(1 + random.below(20), random);
      const Sequences donor = random_routes(1 + random.below(20), random);
      EXPECT_FALSE(assemble_edges(terrain, receiver, receiver, random));
      const Sequences child =
          assemble_edges(terrain, receiver, donor, random).value_or(Sequences());
      ASSERT_EQ(fault_in_cover(child, 1, crossed_nodes - 1, true, "element", "visited"), "");
      const auto own = edges_of(receiver, directed);
      const auto given = edges_of(donor, directed);
      for (const auto& edge : edges_of(child, directed)) {
        if (!own.contains(edge)) ++(given.contains(edge) ? from_donor : foreign);
      }
    }
    EXPECT_GT(from_donor, 10 * foreign);
    EXPECT_GT(foreign, 0) << "no loop was joined";
  }
}

TEST(RouteExchange, AChildHasTheDonorsRouteAndNoElementTwice) {
  kernels::Random random(2, 0, 0);
  for (int round = 0; round < 100; ++round) {
    const Sequences donor = random_routes(1 + random.below(30), random);
    const Sequences child = exchange_routes(
        crossed_nodes, random_routes(1 + random.below(30), random), donor, donor[0][0], random);
    EXPECT_EQ(fault_in_cover(child, 1, crossed_nodes - 1, false, "element", "visited"), "");
    EXPECT_EQ(child[0], donor[0]);
    EXPECT_TRUE(std::ranges::none_of(child, &Sequence::empty));
  }
}

TEST(Niches, ANewcomerCompetesWithThoseNearItOrElseWithTheWorst) {
  const auto cases = problems()[0].test_cases(30, 1);
  const Reference& reference = *cases[0].reference;
  kernels::Random random(1, 0, 0);
  const auto any = [&] { return reference.random_solution(random, false); };
  const PackedSolution good = any();
  Niches niches(reference.space());
  const auto costs = [&] { return std::pair(niches[0].score.cost, niches[1].score.cost); };
  niches.found({any(), {0, 99}}, 2);
  niches.found({good, {0, 10}}, 2);
  niches.found({any(), {0, 50}}, 2);
  ASSERT_EQ(niches.size(), 2);
  niches.admit({good, {0, 20}}, 0.1);
  EXPECT_EQ(costs(), std::pair(int64_t{10}, int64_t{50}));
  niches.admit({good, {0, 5}}, 0.1);
  EXPECT_EQ(costs(), std::pair(int64_t{5}, int64_t{50}));
  niches.admit({any(), {0, 40}}, 0.1);
  niches.admit({any(), {0, 45}}, 0.1);
  EXPECT_EQ(costs(), std::pair(int64_t{5}, int64_t{40}));
}

TEST(Focus, PerturbationsLeaveWhatIsFarFromItAlone) {
  const LoadedInstance loaded =
      load_instance(TextFile("in", generated("cvrp", {{"customers", 600}, {"route-size", 5}})), {});
  const auto space =
      loaded.instance->search_space(checked_parameters(loaded, iterations(1)), nullptr);
  const auto changed_from = [&](const PackedSolution& packed) {
    Search search(*space, usable_backends()[0], {.budget = {.iterations = 1000}}, {});
    kernels::Burst burst{.steps = 300, .temperature_256ths = 1 << 16};
    search.load({&packed, 1}, burst);
    search.iterate(burst);
    search.forget_bests(burst);
    return space->difference(search.read_packed(0), space->start());
  };
  kernels::Random random(1, 0, 0);
  const double in_focus = changed_from(space->breed(space->start(), space->start(), random).packed);
  EXPECT_GT(in_focus, 0);
  EXPECT_LT(in_focus, changed_from(space->start()) / 2);
}

double mean_objective(const std::string& text, Options options) {
  double sum = 0;
  for (; options.seed <= 3; ++options.seed) sum += solved(text, options)["objective"].get<double>();
  return sum / 3;
}

TEST(Trials, ChainsGainOnMachinesWithLongSetups) {
  const std::string text =
      generated("vallada-ruiz", {{"jobs", 100}, {"machines", 4}, {"max-setup", 500}});
  for (const int trials : {1, 8}) {
    Options options = iterations(2000 / trials);
    options.width = 1;
    options.trials = trials;
    options.parameters = {{"bound_effort", 0}, {"chain_chance", 0.9}};
    const double chained = mean_objective(text, options);
    options.parameters["chain_chance"] = 0;
    EXPECT_LT(chained, mean_objective(text, options)) << trials;
  }
}

TEST(Trials, ReconnectionGainsOnLongRoutes) {
  const std::string text = generated("cvrp", {{"customers", 600}, {"route-size", 75}});
  Options options = iterations(8000);
  options.width = 1;
  options.parameters = {{"descent_chance", 0}, {"chain_chance", 0}, {"reconnect_chance", 0.4}};
  const double reconnected = mean_objective(text, options);
  options.parameters["reconnect_chance"] = 0;
  EXPECT_LT(reconnected, mean_objective(text, options));
}

TEST(Memetic, IsChosenByTheBudget) {
  const LoadedInstance loaded =
      load_instance(TextFile("in", generated("cvrp", {{"customers", 200}})), {});
  const auto chosen = [&](const Options& options) {
    return chosen_algorithm(loaded, options).name;
  };
  EXPECT_EQ(chosen({.time_limit = 0.1}), "ils");
  EXPECT_EQ(chosen({.time_limit = 10}), "memetic");
  EXPECT_EQ(chosen(iterations(1000)), "ils");
  EXPECT_EQ(chosen(iterations(10'000'000)), "memetic");
  // A command that sets a parameter of ils must go on working.
  EXPECT_EQ(chosen({.time_limit = 10, .parameters = {{"exchange_share", 0}}}), "ils");
}

}  // namespace
}  // namespace salvo::test
