// Every method of bus scheduling against enumeration, and their promises on larger instances.
#include "host/problems/mdvsp/formats/readers.h"
#include "host/problems/mdvsp/search/arc_model.h"
#include "host/problems/mdvsp/search/construction.h"
#include "host/problems/mdvsp/search/dive.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

constexpr int64_t no_schedule = INT64_MAX;

/// Trips in a shuffled order, with zeros, missing pulls, tight depots and cheap or dear vehicles.
std::string tiny_matrix(uint64_t seed) {
  kernels::Random random(seed, 0, 0);
  const int m = 1 + random.below(3);
  const int n = 1 + random.below(7);
  const int fixed = std::array{0, 20, 5000, 3'000'000}[random.below(4)];
  const int missing_pulls = random.below(3) * 20;
  std::vector<int> times(n);
  for (int& time : times) time = random.below(100);
  std::string text = fmt::format("{} {}", m, n);
  for (int depot = 0; depot < m; ++depot) text += fmt::format(" {}", random.below(4));
  for (int from = -m; from < n; ++from) {
    text += '\n';
    for (int to = -m; to < n; ++to) {
      const bool pull = (from < 0) != (to < 0) && random.below(100) >= missing_pulls;
      const bool link = from >= 0 && to >= 0 && times[from] < times[to] && random.below(5) > 0;
      text += fmt::format("{} ", pull ? fixed + random.below(40) : link ? random.below(30) : -1);
    }
  }
  return text + '\n';
}

mdvsp::Instance bus_instance(const std::string& text) {
  Reading reading({});
  return mdvsp::read_instance(TextFile("in", text), reading);
}

/// Gives each trip in turn to every vehicle that is out, and to a new one of every depot.
int64_t enumerated(const mdvsp::Instance& instance, mdvsp::Vehicles& vehicles, int placed = 0) {
  int64_t best = no_schedule;
  const auto extend = [&](int32_t cost) {
    const int64_t rest = cost < 0 ? no_schedule : enumerated(instance, vehicles, placed + 1);
    if (rest != no_schedule) best = std::min(best, rest + cost);
  };
  if (placed == instance.trips) {
    int64_t sum = 0;
    for (const auto& [depot, trips] : vehicles) {
      if (instance.pull_in(trips.back(), depot) < 0) return no_schedule;
      sum += instance.pull_in(trips.back(), depot);
    }
    return sum;
  }
  const int trip = instance.order[placed];
  for (size_t index = 0; index < vehicles.size(); ++index) {
    const int32_t cost = instance.link(vehicles[index].trips.back(), trip);
    vehicles[index].trips.push_back(trip);
    extend(cost);
    vehicles[index].trips.pop_back();
  }
  for (int depot = 0; depot < instance.depots(); ++depot) {
    if (std::ranges::count(vehicles, depot, &mdvsp::Vehicle::depot) == instance.capacities[depot])
      continue;
    vehicles.push_back({depot, {trip}});
    extend(instance.pull_out(depot, trip));
    vehicles.pop_back();
  }
  return best;
}

bool has_solver() { return !lp::solver_name().empty(); }

class BusMethod : public ::testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    if (!has_solver() && (GetParam() == "columns" || GetParam() == "exact")) {
      EXPECT_TRUE(contains(refusal(tiny_matrix(1), options(1)), "needs HiGHS"));
      GTEST_SKIP() << "this build has no HiGHS";
    }
  }

  static Options options(int64_t count) {
    Options chosen = iterations(count);
    chosen.algorithm = GetParam();
    chosen.parameters = {{"bound_steps", 100}};
    return chosen;
  }
};

TEST_P(BusMethod, TinyInstancesReachTheEnumeratedOptimumWithAValidBound) {
  const bool anneals = GetParam() == "ils" || GetParam() == "sa";
  int feasible = 0;
  int missed = 0;
  for (uint64_t seed = 1; seed <= 120; ++seed) {
    const std::string text = tiny_matrix(seed);
    mdvsp::Vehicles none;
    const int64_t optimum = enumerated(bus_instance(text), none);
    const Json record = solved(text, options(anneals ? 1000 : GetParam() == "ga" ? 12 : 40));
    if (optimum == no_schedule) {
      EXPECT_EQ(record["feasible"], false) << text;
      if (GetParam() == "exact") EXPECT_EQ(record["run"]["stopped_by"], "infeasible") << text;
      continue;
    }
    ++feasible;
    EXPECT_LE(record["bound"], optimum) << text;
    EXPECT_GE(record["objective"], optimum) << text;
    missed += record["objective"] == optimum ? 0 : 1;
    if (GetParam() == "exact") EXPECT_EQ(record["bound"], optimum) << text;
  }
  EXPECT_GT(feasible, 40);
  // Truncated column generation fixes columns once, and never looks back.
  EXPECT_LE(missed, GetParam() == "columns" ? 2 : 0);
}

TEST_P(BusMethod, ARunThatTimeCutsShortReplays) {
  const std::string text = generated("carpaneto-b", {{"trips", 160}, {"depots", 6}});
  Options timed = options(0);
  timed.iterations.reset();
  timed.time_limit = 0.3;
  timed.threads = 2;
  const Json record = solved(text, timed);
  const Json again = replayed(text, record, {.backend = "scalar", .threads = 1});
  EXPECT_EQ(again["solution"], record["solution"]);
  EXPECT_EQ(again["run"]["trajectory"], record["run"]["trajectory"]);
  EXPECT_LE(record["bound"], record["objective"]);
}

TEST_P(BusMethod, AStartIsNeverMadeWorse) {
  const std::string text = generated("carpaneto-b", {{"trips", 80}, {"depots", 4}});
  const Scratch scratch;
  const Json good = solved(text, iterations(3));
  Options resumed = options(0);
  EXPECT_GT(solved(text, resumed)["objective"], good["objective"]);
  resumed.initial = scratch.write("good.json", indented_text(good));
  EXPECT_EQ(solved(text, resumed)["objective"], good["objective"]);
}

INSTANTIATE_TEST_SUITE_P(Buses, BusMethod,
                         ::testing::Values("ils", "ga", "sa", "dive", "columns", "exact"),
                         [](const auto& test) { return test.param; });

class BusNetwork : public ::testing::Test {
 protected:
  std::string text = generated("carpaneto-b", {{"trips", 70}, {"depots", 4}}, 3);
  mdvsp::Instance instance = bus_instance(text);
  mdvsp::Network network{instance};
  mdvsp::Relaxation assignment{network};
  const mdvsp::Stop never = [] { return false; };
};

TEST_F(BusNetwork, NoReductionMakesTheBoundInvalid) {
  if (!has_solver()) GTEST_SKIP() << "this build has no HiGHS";
  Options options = iterations(2000);
  options.algorithm = "exact";
  const Json proven = solved(text, options);
  ASSERT_EQ(proven["run"]["stopped_by"], "optimal");
  options.algorithm = "columns";
  for (const auto& [r1, r2, reduced] :
       {std::array{0.0, 0.0, 0.0}, {1.0, 0.0, 0.0}, {1.0, 1.0, 0.0}, {0.0, 0.0, 0.1}}) {
    options.parameters = {
        {"keep_r1", r1}, {"keep_r2", r2}, {"keep_reduced", reduced}, {"bound_steps", 0}};
    const Json record = solved(text, options);
    EXPECT_LE(record["bound"], proven["objective"]);
    EXPECT_TRUE(contains(record["run"]["solver"].get<std::string>(), "HiGHS"));
    // Without prices, only the master can have raised the assignment's bound.
    if (r1 + r2 + reduced == 0) EXPECT_GT(record["bound"], assignment.estimate());
  }
}

TEST_F(BusNetwork, NoScheduleWithAnExcludedArcIsCheaperThanClaimed) {
  const mdvsp::Duals duals =
      priced(assignment, Parameters(mdvsp::bound_parameters(), {}), never).prove(never);
  EXPECT_GT(duals.bound(), assignment.estimate());
  kernels::Random random(1, 0, 0);
  int excluded = 0;
  for (const size_t most : {100, 300, 1000, 3000}) {
    const auto selection =
        select_arcs(network, duals, most, INT64_MAX, never).value_or(mdvsp::ArcSelection());
    EXPECT_EQ(selection.arcs.size(), most);
    for (int trial = 0; trial < 20; ++trial) {
      const mdvsp::Vehicles vehicles = chain_and_assign(assignment, random);
      if (std::ranges::includes(selection.arcs, arcs_of(vehicles))) continue;
      ++excluded;
      EXPECT_GE(network.cost(vehicles, instance.capacities), selection.others_cost);
    }
  }
  EXPECT_GT(excluded, 20);
}

TEST_F(BusNetwork, ConstructionsAndChildrenRunEveryTripOnceOverLinksThatExist) {
  kernels::Random random(1, 0, 0);
  std::vector all{cluster_and_schedule(network, random), sequence_and_split(network, random),
                  chain_and_assign(assignment, random)};
  all.push_back(cross_schedules(network, all[0], all[1], random));
  EXPECT_LE(all[3].size(), std::min(all[0].size(), all[1].size()));
  for (const mdvsp::Vehicles& vehicles : all) {
    Sequences chains;
    for (const mdvsp::Vehicle& vehicle : vehicles) {
      EXPECT_LT(network.cost(vehicle), network.absent());
      chains.push_back(vehicle.trips);
    }
    EXPECT_EQ(fault_in_cover(chains, 0, 69, true, "trip", "run"), "");
    EXPECT_GE(vehicles.size(), assignment.chains().size());
  }
}

TEST_F(BusNetwork, SetPartitioningFindsABetterScheduleThanAnyInThePool) {
  if (!has_solver()) GTEST_SKIP() << "this build has no HiGHS";
  const mdvsp::Space space(assignment,
                           Parameters(mdvsp::search_parameters(), {{"pool_size", 5000}}), nullptr);
  const auto pool = space.recombiner();
  kernels::Random random(1, 0, 0);
  PackedSolution best = space.start();
  for (int count = 0; count < 30; ++count) {
    const PackedSolution packed = space.construct(3, random);
    pool->collect(packed);
    if (space.objective(packed) < space.objective(best)) best = packed;
  }
  EXPECT_LT(space.objective(pool->recombine(best, {}).value_or(best)), space.objective(best));
  EXPECT_FALSE(pool->recombine(best, {[] { return 0.0; }}));
}

}  // namespace
}  // namespace salvo::test
