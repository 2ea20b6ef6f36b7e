// The search of a working day: against enumeration, across backends, and under every algorithm.
#include <map>

#include "host/problems/vrp/check/day_cases.h"
#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/formats/readers.h"
#include "tests/support/support.h"

namespace salvo::vrp::days {
namespace {

using enum DayAttribute;
using test::iterations;
using test::solved;

uint32_t bits_of(std::initializer_list<DayAttribute> list) {
  uint32_t bits = 0;
  for (const DayAttribute attribute : list) bits |= 1U << static_cast<int>(attribute);
  return bits;
}

constexpr uint32_t all_attributes = (1U << static_cast<int>(count)) - 1;

std::string day_text(int customers, uint32_t attributes, uint64_t seed = 1) {
  kernels::Random random(seed, attributes, 0);
  return to_planner_json(random_day(customers, attributes, random));
}

/// Tries every order of every set of stops on every type, with reloads anywhere.
class Enumeration {
 public:
  explicit Enumeration(const Instance& instance) : instance_(instance) {
    for (int type = 0; type < std::ssize(instance.fleet); ++type) extend({type, {}}, 0);
    combine(1, 0, {});
  }

  std::optional<Evaluation> best;

 private:
  void extend(const Tour& tour, uint32_t set) {
    if (set != 0) {
      const Itinerary itinerary = drive(instance_, tour);
      const auto known = routes_.find({set, tour.type});
      if (fault_in_route(instance_, tour, itinerary).empty() &&
          (known == routes_.end() || itinerary.cost < known->second.first)) {
        routes_[{set, tour.type}] = {itinerary.cost, tour};
      }
    }
    for (int customer = 1; customer <= instance_.customers(); ++customer) {
      if (((set >> customer) & 1U) != 0) continue;
      Tour longer = tour;
      longer.customers.push_back(customer);
      extend(longer, set | 1U << customer);
      if (set == 0 || !instance_.has_reloads()) continue;
      longer.customers.insert(longer.customers.end() - 1, reload);
      extend(longer, set | 1U << customer);
    }
  }

  void combine(int customer, uint32_t served, const Tours& tours) {
    if (customer > instance_.customers()) {
      const Evaluation own = evaluate(instance_, tours);
      if (own.fault.empty() && (!best || own.beats(*best, Sense::minimise))) best = own;
      return;
    }
    if (((served >> customer) & 1U) != 0 || instance_.is_optional(customer))
      combine(customer + 1, served, tours);
    for (const auto& [key, route] : routes_) {
      if (std::countr_zero(key.first) != customer || (key.first & served) != 0) continue;
      Tours more = tours;
      more.push_back(route.second);
      combine(customer + 1, served | key.first, more);
    }
  }

  const Instance& instance_;
  std::map<std::pair<uint32_t, int>, std::pair<long double, Tour>> routes_;
};

class TinyDays : public ::testing::TestWithParam<int> {};

TEST_P(TinyDays, ReachTheEnumeratedOptimum) {
  kernels::Random random(GetParam(), 0, 0);
  for (int attribute = 0; attribute < static_cast<int>(count); ++attribute) {
    const uint64_t draw = random.next();
    const uint32_t attributes =
        (static_cast<uint32_t>(draw & draw >> 32U) & all_attributes) | 1U << attribute;
    const Instance instance = random_day(5, attributes, random);
    const std::optional<Evaluation> best = Enumeration(instance).best;
    ASSERT_TRUE(best.has_value()) << instance.name;
    const Json result = solved(to_planner_json(instance), iterations(3000));
    ASSERT_EQ(result["feasible"], true) << instance.name;
    Tours tours;
    for (const Json& route : result["solution"]["routes"])
      tours.push_back(
          {route["vehicle_type"].get<int>(), route["customers"].get<std::vector<int>>()});
    const Evaluation found = evaluate(instance, tours);
    const Evaluation optimum = best.value_or(Evaluation());
    EXPECT_EQ(found.rank, optimum.rank) << instance.name;
    EXPECT_NEAR(found.objective, optimum.objective, 1e-6) << instance.name;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, TinyDays, ::testing::Range(1, 5));

TEST(WorkingDay, EveryBackendTakesOnePath) {
  for (const uint32_t attributes :
       {all_attributes, bits_of({pairs, reloads, prizes, vehicles_first})}) {
    const std::string text = day_text(20, attributes);
    for (const int trials : {1, 5}) {
      Options options = iterations(trials == 1 ? 60 : 12);
      options.trials = trials;
      options.parameters["descent_chance"] = 0.3;
      const Json first = solved(text, options);
      for (const Backend& backend : usable_backends())
        test::expect_same_search(first, solved(text, test::on(options, backend, 2)));
    }
  }
}

TEST(WorkingDay, EveryAlgorithmKeepsItsRules) {
  for (const uint32_t lacking : {bits_of({leave_out}), bits_of({vehicles_first}),
                                 bits_of({leave_out, vehicles_first, limits})}) {
    const std::string text = day_text(40, all_attributes & ~lacking);
    for (const char* algorithm :
         {"ils", "sa", "tabu", "ga", "memetic", "rvnd", "descent", "regions"}) {
      Options options = test::short_search(algorithm);
      if (options.algorithm == "regions")
        options.parameters = {{"region_customers", 10}, {"region_routes", 1}};
      const Json result = solved(text, options);
      EXPECT_EQ(result["feasible"], true) << algorithm << ": " << result["reason"];
      EXPECT_EQ(result["history"].back()["objective"], result["objective"]) << algorithm;
    }
  }
}

TEST(WorkingDay, RegionsServeTheStopsThatTheStartLeavesOut) {
  const std::string text =
      day_text(120, bits_of({prizes, pairs, reloads, profiles, ends, windows}));
  Options options = iterations(4000);
  const double whole = solved(text, options)["objective"];
  options.algorithm = "regions";
  options.parameters = {{"region_customers", 40}, {"region_routes", 1}};
  EXPECT_LT(solved(text, options)["objective"], 1.05 * whole);
}

TEST(WorkingDay, RoundsApplySeveralWinnersAtOnce) {
  Options options = iterations(30);
  options.trials = 64;
  options.width = 1;
  const Json result = solved(day_text(150, bits_of({pairs, prizes, breaks})), options);
  EXPECT_GT(result["statistics"]["trials"]["applied"], 30);
}

TEST(VehiclesFirst, RemovingRoutesFindsFewerThanTheCostAloneDoes) {
  const std::string text =
      test::generated("vrptw", {{"customers", 150}, {"window", 0.05}, {"route-size", 60}});
  Options options = iterations(6000);
  options.reading["vehicles-first"] = "true";
  const Json removing = solved(text, options);
  options.parameters["removal_share"] = 0;
  const Json annealing = solved(text, options);
  EXPECT_LT(removing["solution"]["routes"].size(), annealing["solution"]["routes"].size());
}

TEST(VehiclesFirst, AShorterStartWithMoreRoutesDoesNotWin) {
  const test::Scratch scratch;
  // One vehicle has to go back and forth, to keep the windows.
  const std::string text =
      R"({"depots": [{"x": 0, "y": 0}], "vehicles": [{}], "vehicles_first": true, "stops": [
      {"x": 10, "y": 0, "due": 10}, {"x": -10, "y": 0, "ready": 30, "due": 30}, {"x": 10, "y": 0, "ready": 50}]})";
  Options options = iterations(200);
  options.initial = scratch.write("two.sol", "Route #1: 1 3\nRoute #2: 2\n");
  const Json result = solved(text, options);
  EXPECT_EQ(result["solution"]["routes"].size(), 1U);
  EXPECT_EQ(result["objective"], 60);
}

TEST(LeaveOut, PriorityComesBeforeNumberAndNumberBeforeCost) {
  const auto unassigned = [](const char* priority) {
    Options options = iterations(500);
    options.reading["leave-out"] = "true";
    return solved(
        test::replaced(
            R"({"depots": [{"x": 0, "y": 0}], "vehicles": [{"count": 1, "capacity": 4}], "stops": [
        {"x": 1, "y": 0, "demand": 4, "priority": P}, {"x": 900, "y": 0, "demand": 2}, {"x": -900, "y": 0, "demand": 2}]})",
            "P}", priority),
        options)["solution"]["unassigned"];
  };
  EXPECT_EQ(unassigned("0}"), Json({1}));
  EXPECT_EQ(unassigned("0.5}"), Json({2, 3}));
}

TEST(LeaveOut, EachStopHasItsReasonAndWithoutItTheMessageNamesTheOption) {
  const std::string text =
      R"({"depots": [{"x": 0, "y": 0}], "vehicles": [{"count": 1, "capacity": 4}], "stops": [
      {"x": 1, "y": 0, "demand": 5}, {"x": 9, "y": 0, "due": 3}, {"x": 1, "y": 1, "skills": ["crane"]},
      {"x": 2, "y": 0, "demand": 3}, {"x": 3, "y": 0, "demand": 3}]})";
  Options options = iterations(200);
  EXPECT_TRUE(test::contains(solved(text, options)["reason"], "--leave-out"));
  options.reading["leave-out"] = "true";
  const Json left_out = solved(text, options)["solution"]["left_out"];
  ASSERT_EQ(left_out.size(), 4U);
  EXPECT_TRUE(test::contains(left_out[0]["reason"], "carries 5, over the capacity of 4"));
  EXPECT_TRUE(test::contains(left_out[1]["reason"], "after its due time of 3"));
  EXPECT_TRUE(test::contains(left_out[2]["reason"], "no vehicle may visit it"));
  EXPECT_TRUE(test::contains(left_out[3]["reason"], "no room or time left"));
  EXPECT_EQ(left_out[3]["customer"], 5);
}

TEST(WorkingDay, ACostOnImbalanceEvensTheRoutesOut) {
  const std::string text =
      R"({"depots": [{"x": 0, "y": 0}], "vehicles": [{"count": 2, "max_stops": 3}], "stops": [
      {"x": 9, "y": 0, "service": 60}, {"x": 10, "y": 0, "service": 60}, {"x": 11, "y": 0, "service": 60},
      {"x": -10, "y": 0, "service": 60}]})";
  const auto fewest_stops = [&](const char* cost) {
    Options options = iterations(500);
    options.reading["imbalance-cost"] = cost;
    const Json routes = solved(text, options)["solution"]["routes"];
    return std::min(routes[0]["customers"].size(), routes[1]["customers"].size());
  };
  EXPECT_EQ(fewest_stops("0"), 1U);
  EXPECT_EQ(fewest_stops("100"), 2U);
}

}  // namespace
}  // namespace salvo::vrp::days
