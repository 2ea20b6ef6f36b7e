// The lower bound of routing: its pricing against enumeration, its strength, and its limits.
#include "host/problems/vrp/search/bound/bound.h"

#include "host/problems/vrp/check/test_cases.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/search/bound/pricer.h"
#include "tests/support/support.h"

namespace salvo::vrp {
namespace {

using test::generated;
using test::solved;

/// Returns the least that a route which goes on from `path` can cost beyond its prizes.
double cheapest_route(const Relaxation& relaxed, std::span<const double> prizes,
                      std::vector<int>& path, int level, double cost) {
  double best = path.empty() ? unlimited : cost + relaxed.to_depot[path.back()];
  for (int next = 0; next < relaxed.customers; ++next) {
    const auto [first, last] = relaxed.windows[next];
    const int arrival =
        path.empty() ? first : std::max(first, level + relaxed.use(path.back(), next));
    const double arc = path.empty() ? relaxed.from_depot[next] : relaxed.cost(path.back(), next);
    if (arrival > last || arc == unlimited || std::ranges::count(path, next) > 0) continue;
    path.push_back(next);
    best =
        std::min(best, cheapest_route(relaxed, prizes, path, arrival, cost + arc - prizes[next]));
    path.pop_back();
  }
  return best;
}

// Of five customers each remembers all others, so an ng-route visits none twice.
TEST(RoutingBound, PricingFindsTheCheapestRouteByLoadAndByTime) {
  int by_time = 0;
  int by_load = 0;
  for (uint64_t seed = 1; seed <= 8; ++seed) {
    const std::string text =
        generated(seed % 2 == 0 ? "cvrp" : "vrptw", {{"customers", 5}, {"route-size", 5}}, seed);
    Reading reading(ReadingValues{});
    const Relaxation relaxed =
        relax(read_instance(TextFile("in", text), reading), 2000).value_or(Relaxation());
    ASSERT_EQ(relaxed.customers, 5);
    ++(relaxed.counts_load() ? by_load : by_time);
    std::vector<double> prizes = relaxed.to_depot;
    prizes[0] *= 2;
    for (double& prize : prizes) prize += 1;
    prizes.push_back(0);
    double found = unlimited;
    for (const Column& column : Pricer(relaxed, usable_backends()[0]).price(prizes).columns) {
      double cost = column.cost;
      for (const int customer : column.visits) cost -= prizes[customer];
      found = std::min(found, cost);
    }
    std::vector<int> path;
    EXPECT_NEAR(found, cheapest_route(relaxed, prizes, path, 0, 0), 0.1) << "seed " << seed;
  }
  EXPECT_GT(by_time, 0);
  EXPECT_GT(by_load, 0);
}

TEST(RoutingBound, IsNearTheSolutionAndHoldsWheneverItStops) {
  for (const char* kind : {"cvrp", "vrptw"}) {
    const std::string text = generated(kind, {{"customers", 40}, {"route-size", 6}});
    const double objective = solved(text, test::iterations(1000))["objective"];
    Reading reading(ReadingValues{});
    const Instance instance = read_instance(TextFile("in", text), reading);
    double last = 0;
    for (const int polls : {0, 4, 8, 1000}) {
      int left = polls;
      const double bound = lower_bound(instance, choose_backend({.threads = 1}), 0.03, [&] {
                             return left-- <= 0;
                           }).value_or(0);
      EXPECT_LE(bound, objective) << kind;
      EXPECT_GE(bound, last) << kind;
      last = bound;
    }
    EXPECT_GT(last, 0.8 * objective) << kind;
  }
}

TEST(RoutingBound, IsReportedUnlessItIsTurnedOffOrDoesNotApply) {
  const std::string text = generated("cvrp", {{"customers", 30}, {"route-size", 4}});
  // The target ends the search at once, and the iterations give the bound its work.
  Options options = test::iterations(1'000'000);
  options.target = 1e9;
  const Json record = solved(text, options);
  EXPECT_GT(record["bound"], 0);
  EXPECT_LE(record["bound"], record["objective"]);
  options.reading["split-deliveries"] = "true";
  EXPECT_TRUE(solved(text, options)["bound"].is_null());
  options.reading.clear();
  options.parameters["bound_share"] = 0;
  EXPECT_TRUE(solved(text, options)["bound"].is_null());
}

}  // namespace
}  // namespace salvo::vrp
