// Attributes in random combinations, against complete enumeration and on every backend.
#include <map>

#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/check/reference.h"
#include "host/problems/vrp/check/test_cases.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/search/bound/bound.h"
#include "tests/support/support.h"

namespace salvo::vrp {
namespace {

Instance drawn(int customers, uint64_t seed) {
  kernels::Random random(seed, 0, 0);
  uint32_t attributes = 0;
  for (int bit = 0; bit < attribute_count; ++bit)
    attributes |= random.below(3) == 0 ? 1U << bit : 0;
  return with_attributes(customers, attributes, random);
}

/// Tries every route for the first customer that is still owed something: each vehicle, each order
/// of each set of customers, and with split deliveries each whole amount.
class Enumeration {
 public:
  explicit Enumeration(const Instance& instance) : instance_(instance) {}

  double optimum() {
    std::vector<int> state;
    state.reserve(instance_.nodes.size() + instance_.fleet.size());
    for (const Node& node : instance_.nodes) state.push_back(static_cast<int>(node.demand) + 1);
    state.resize(instance_.customers() + 1);
    state[0] = 0;
    for (const VehicleType& type : instance_.fleet) state.push_back(type.count);
    return cheapest(state);
  }

 private:
  /// By customer what it is owed plus 1, or 0 once it is served; then by type the vehicles left.
  double cheapest(std::vector<int>& state) {
    const int customers = instance_.customers();
    int first = 1;
    while (first <= customers && state[first] == 0) ++first;
    if (first > customers) return 0;
    if (const auto known = known_.find(state); known != known_.end()) return known->second;
    double best = unlimited;
    for (Tour tour; tour.type < std::ssize(instance_.fleet); ++tour.type) {
      const int left = state[customers + 1 + tour.type];
      if (left == 0) continue;
      state[customers + 1 + tour.type] = left == any_number ? left : left - 1;
      extend(tour, first, instance_.fleet[tour.type].capacity, state, best);
      state[customers + 1 + tour.type] = left;
    }
    return known_[state] = best;
  }

  void extend(Tour& tour, int needed, double room, std::vector<int>& state, double& best) {
    if (std::ranges::count(tour.customers, needed) > 0) {
      const Itinerary way = drive(instance_, tour);
      if (way.cost < best && fault_in_route(instance_, tour, way).empty()) {
        best = std::min(best, static_cast<double>(way.cost) + cheapest(state));
      }
    }
    const int least = std::max(static_cast<int>(instance_.least_delivery), 1);
    for (int customer = 1; customer <= instance_.customers(); ++customer) {
      const int owed = state[customer] - 1;
      if (owed < 0 || std::ranges::count(tour.customers, customer) > 0) continue;
      const bool splits = instance_.split && instance_.node(customer).pickup == 0;
      for (int amount = splits ? std::min(least, owed) : owed;
           amount <= std::min<double>(owed, room); ++amount) {
        if (amount < owed && owed - amount < least) continue;
        tour.customers.push_back(customer);
        tour.delivered.push_back(amount);
        state[customer] = amount == owed ? 0 : owed - amount + 1;
        extend(tour, needed, room - amount, state, best);
        state[customer] = owed + 1;
        tour.customers.pop_back();
        tour.delivered.pop_back();
      }
    }
  }

  const Instance& instance_;
  std::map<std::vector<int>, double> known_;
};

/// Small amounts keep the enumeration of splits short.
Instance with_small_amounts(Instance instance) {
  for (Node& node : instance.nodes) {
    node.demand = std::ceil(node.demand / 3);
    node.pickup = std::ceil(node.pickup / 3);
  }
  for (VehicleType& type : instance.fleet) type.capacity = std::ceil(type.capacity / 3);
  instance.least_delivery = std::ceil(instance.least_delivery / 2);
  return instance;
}

class Attributes : public ::testing::TestWithParam<int> {};

TEST_P(Attributes, TinyInstancesReachTheEnumeratedOptimum) {
  int feasible = 0;
  for (int seed = 25 * GetParam(); seed < 25 * (GetParam() + 1); ++seed) {
    const bool splits = drawn(0, seed).split;
    const Instance instance = splits ? with_small_amounts(drawn(3, seed)) : drawn(6, seed);
    const double optimum = Enumeration(instance).optimum();
    Options options = test::iterations(2000);
    options.algorithm = std::array{"ils", "sa", "tabu", "ga"}[GetParam()];
    if (options.algorithm == "ga") options.iterations = 150;
    if (options.algorithm == "ga") options.parameters["education"] = 10;
    options.parameters["pool_size"] = 0;
    const Json record = test::solved(to_planner_json(instance), options);
    EXPECT_EQ(record["feasible"], optimum < unlimited) << "seed " << seed << ", " << instance.name;
    if (optimum == unlimited || record["feasible"] == false) continue;
    ++feasible;
    // Where a detour is a shortcut, a route may call twice, which the enumeration does not try.
    const double tolerance = 1e-4 * optimum;
    EXPECT_LE(record["objective"], optimum + tolerance) << "seed " << seed << ", " << instance.name;
    if (!splits) EXPECT_GE(record["objective"], optimum - tolerance) << "seed " << seed;
  }
  EXPECT_GT(feasible, 10);
}

TEST_P(Attributes, NoBoundIsAboveTheEnumeratedOptimum) {
  int bounded = 0;
  for (int seed = 25 * GetParam(); seed < 25 * (GetParam() + 1); ++seed) {
    const Instance instance = drawn(6, seed);
    const std::optional<double> bound =
        lower_bound(instance, choose_backend({.threads = 1}), 0.002, [] { return false; });
    if (!bound) continue;
    ++bounded;
    EXPECT_LE(*bound, Enumeration(instance).optimum() + 1e-9) << "seed " << seed;
  }
  EXPECT_GT(bounded, 1);
}

TEST_P(Attributes, KernelsAgreeWithTheReference) {
  for (int seed = 4 * GetParam(); seed < 4 * (GetParam() + 1); ++seed) {
    const Instance instance = drawn(9, seed);
    const Comparison outcome =
        compare_with_reference(*make_reference(instance), usable_backends(), {.steps = 10});
    EXPECT_EQ(outcome.faults, std::vector<std::string>()) << instance.name;
  }
}

INSTANTIATE_TEST_SUITE_P(Routing, Attributes, ::testing::Range(0, 4));

TEST(RoutePool, EveryControllerUsesItOnOnePathAndTogetherTheyGain) {
  if (lp::solver_name().empty()) GTEST_SKIP() << "this build has no HiGHS";
  kernels::Random random(1, 0, 0);
  const std::string text = to_planner_json(with_attributes(80, 1U << mixed_fleet, random));
  double gain = 0;
  for (const char* algorithm : {"ils", "sa", "tabu", "ga"}) {
    Options options = test::iterations(algorithm == std::string("ga") ? 20 : 600);
    options.algorithm = algorithm;
    options.parameters = {{"pool_size", 0}, {"start_temperature", 0.5}, {"end_temperature", 0.5}};
    const Json without = test::solved(text, options);
    options.parameters["pool_size"] = 2000;
    const Json with = test::solved(text, options);
    gain += without["objective"].get<double>() - with["objective"].get<double>();
    EXPECT_FALSE(with["run"]["solver"].is_null()) << algorithm;
    EXPECT_TRUE(without["run"]["solver"].is_null());
    options.backend = "scalar";
    EXPECT_EQ(test::solved(text, options)["run"]["trajectory"], with["run"]["trajectory"]);
  }
  EXPECT_GT(gain, 0);
}

}  // namespace
}  // namespace salvo::vrp
