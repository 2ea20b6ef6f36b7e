// The rules of a block, against an enumeration that shares no code with the solver.
#include "host/problems/mdvsp/model/generate.h"
#include "host/problems/mdvsp/search/relaxation.h"
#include "host/support/io/clock.h"
#include "host/support/io/globe.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

/// A few trips among three stops, with each rule by chance. Times are in minutes.
class TinyTown {
 public:
  explicit TinyTown(uint64_t seed) : random_(seed, 0, 0) {
    for (int from = 0; from < places; ++from) {
      for (int to = 0; to < places; ++to)
        minutes_[from][to] = from == to ? 0 : 5 + random_.below(25);
    }
    stay_ = by_chance(20 + random_.below(60), none);
    change_ = by_chance(random_.below(600), 0);
    layover_ = by_chance(random_.below(15), 0);
    stop_layover_ = by_chance(random_.below(40), layover_);
    const int hours = by_chance(3 + random_.below(6), none);
    for (int depot = 0; depot <= random_.below(2); ++depot)
      depots_.push_back({2 + random_.below(4), by_chance(500, 2000), hours,
                         by_chance(60 + random_.below(60), none)});
    is_route_barred_ = depots_.size() > 1 && random_.below(2) == 0;
    for (int count = 3 + random_.below(5); count > 0; --count) {
      const int from = random_.below(3);
      const int start = 300 + random_.below(600);
      trips_.push_back({from, (from + 1 + random_.below(2)) % 3, start,
                        start + 10 + random_.below(50), random_.below(2)});
    }
    std::ranges::sort(trips_, {}, &Trip::start);
  }

  /// Writes the feed and its tables, and returns the options that read them.
  [[nodiscard]] ReadingValues write(const Scratch& scratch) const {
    std::string trips = "route_id,service_id,trip_id\n";
    std::string times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n";
    for (int number = 0; const Trip& trip : trips_) {
      trips += fmt::format("r{},day,t{}\n", trip.route, number);
      times +=
          fmt::format("t{0},{1},{1},p{2},1\nt{0},{3},{3},p{4},2\n", number++,
                      clock_text(60 * trip.start), trip.from, clock_text(60 * trip.end), trip.to);
    }
    std::string depots = "name,lat,lon,capacity,kind,vehicle_cost,range_km\n";
    for (int number = 0; const Depot& depot : depots_) {
      depots += fmt::format("p{},45,8,{},k{},{},{}\n", 3 + number, depot.capacity, number,
                            depot.cost, depot.range == none ? "" : std::to_string(depot.range));
      ++number;
    }
    std::string deadheads = "from,to,minutes,km\n";
    for (size_t from = 0; from < 3 + depots_.size(); ++from) {
      for (size_t to = 0; to < 3 + depots_.size(); ++to)
        deadheads += fmt::format("p{0},p{1},{2},{2}\n", from, to, minutes_[from][to]);
    }
    scratch.write("routes.txt", "route_id,route_type\nr0,3\nr1,3\n");
    scratch.write("stops.txt", "stop_id,stop_lat,stop_lon\np0,45,7\np1,45.05,7\np2,45.1,7\n");
    scratch.write("calendar_dates.txt", "service_id,date,exception_type\nday,20270301,1\n");
    scratch.write("trips.txt", trips);
    scratch.write("stop_times.txt", times);
    ReadingValues values{
        {"date", "2027-03-01"},
        {"depots", scratch.write("depots.csv", depots)},
        {"deadheads", scratch.write("deadheads.csv", deadheads)},
        {"layover", std::to_string(layover_)},
        {"layovers",
         scratch.write("layovers.csv", fmt::format("stop,minutes\np1,{}\n", stop_layover_))},
        {"route-change-cost", std::to_string(change_)}};
    if (stay_ != none) values["depot-return"] = std::to_string(stay_);
    if (depots_[0].hours != none) values["max-block-hours"] = std::to_string(depots_[0].hours);
    if (is_route_barred_) values["allowed"] = scratch.write("allowed.csv", "route,kind\nr1,k1\n");
    return values;
  }

  /// It is `none` if there is no schedule.
  [[nodiscard]] int optimum() const {
    std::vector<Bus> buses;
    return least_from(0, buses);
  }

  static constexpr int none = 10'000'000;

 private:
  static constexpr int places = 5;

  struct Trip {
    int from;
    int to;
    int start;
    int end;
    int route;
  };
  struct Depot {
    int capacity;
    int cost;
    int hours;
    int range;
  };
  struct Bus {
    int depot;
    std::vector<Trip> trips;
  };

  int by_chance(int value, int otherwise) { return random_.below(2) == 0 ? value : otherwise; }

  [[nodiscard]] int cost_of(const Bus& bus) const {
    const Depot& depot = depots_[bus.depot];
    const int home = 3 + bus.depot;
    int empty = minutes_[home][bus.trips.front().from] + minutes_[bus.trips.back().to][home];
    if (bus.trips.back().end - bus.trips.front().start + empty > 60 * depot.hours) return none;
    int cost = depot.cost;
    double metres = 0;
    for (const Trip* last = nullptr; const Trip& trip : bus.trips) {
      if (is_route_barred_ && trip.route == 1 && bus.depot == 0) return none;
      metres +=
          std::round(1.3 * metres_between({45 + 0.05 * trip.from, 7}, {45 + 0.05 * trip.to, 7}));
      if (const Trip* const before = std::exchange(last, &trip)) {
        const int gap = trip.start - before->end;
        const int layover = before->to == 1 ? stop_layover_ : layover_;
        const int direct = minutes_[before->to][trip.from];
        const int via_depot = minutes_[before->to][home] + minutes_[home][trip.from];
        const bool returns = gap - via_depot >= std::max(stay_, layover);
        if (!returns && gap < direct + layover) return none;
        empty += returns ? via_depot : direct;
        cost += (returns ? 0 : 2 * (gap - direct)) + (trip.route == before->route ? 0 : change_);
      }
    }
    return metres / 1000 + empty > depot.range ? none : cost + 10 * empty;
  }

  int least_from(size_t placed, std::vector<Bus>& buses) const {  // NOLINT(misc-no-recursion)
    int best = placed == trips_.size() ? 0 : none;
    if (placed == trips_.size()) {
      for (const Bus& bus : buses) best += cost_of(bus);
      return std::min(best, none);
    }
    for (size_t index = 0; index < buses.size(); ++index) {  // NOLINT(modernize-loop-convert)
      buses[index].trips.push_back(trips_[placed]);
      best = std::min(best, least_from(placed + 1, buses));
      buses[index].trips.pop_back();
    }
    for (int depot = 0; depot < std::ssize(depots_); ++depot) {
      if (std::ranges::count(buses, depot, &Bus::depot) == depots_[depot].capacity) continue;
      buses.push_back({depot, {trips_[placed]}});
      best = std::min(best, least_from(placed + 1, buses));
      buses.pop_back();
    }
    return best;
  }

  kernels::Random random_;
  std::array<std::array<int, places>, places> minutes_{};  ///< An empty bus goes 1 km a minute.
  std::vector<Trip> trips_;
  std::vector<Depot> depots_;
  int stay_;
  int change_;
  int layover_;
  int stop_layover_;
  bool is_route_barred_;
};

class BlockRules : public ::testing::TestWithParam<std::string> {};

TEST_P(BlockRules, TinyTownsReachTheEnumeratedOptimumAboveAValidBound) {
  const bool is_default = GetParam() == "auto";
  const Scratch scratch;
  int feasible = 0;
  int missed = 0;
  for (uint64_t seed = 1; seed <= (is_default ? 200 : 40); ++seed) {
    const TinyTown town(seed);
    Options options = iterations(GetParam() == "ga" ? 12 : GetParam() == "rvnd" ? 60 : 1000);
    options.algorithm = GetParam();
    options.parameters = {{"bound_steps", 50}};
    options.reading = town.write(scratch);
    const LoadedInstance loaded = load_instance_at(scratch.path(""), options);
    if (is_default && loaded.instance->obstacle_to("dive").empty()) options.iterations = 40;
    const Json record = result_of_job(loaded, {options});
    const int optimum = town.optimum();
    ASSERT_EQ(record["feasible"], optimum != TinyTown::none) << seed;
    if (optimum == TinyTown::none) continue;
    ++feasible;
    EXPECT_LE(record["bound"], optimum) << seed;
    EXPECT_GE(record["objective"], optimum) << seed;
    if (is_default) EXPECT_EQ(record["objective"], optimum) << seed;
    missed += record["objective"] == optimum ? 0 : 1;
  }
  EXPECT_GT(feasible, is_default ? 100 : 20);
  EXPECT_LE(10 * missed, feasible);
}

INSTANTIATE_TEST_SUITE_P(Buses, BlockRules,
                         ::testing::Values("auto", "ils", "sa", "ga", "memetic", "rvnd"),
                         [](const auto& test) { return test.param; });

TEST(BusNetworks, LinksThatAreNotKeptGiveTheSameAssignment) {
  for (uint64_t seed = 1; seed <= 20; ++seed) {
    mdvsp::Instance city = mdvsp::random_city(150, 1 + static_cast<int>(seed % 3), seed);
    city.fleets.clear();
    const mdvsp::Network kept(city);
    const mdvsp::Network worked_out(city, 0);
    const auto estimate = mdvsp::Relaxation(kept).estimate();
    if (estimate < kept.absent())
      EXPECT_EQ(mdvsp::Relaxation(worked_out).estimate(), estimate) << seed;
  }
}

TEST(BusNetworks, TollsRaiseTheBoundToTheFleetThatTheHoursNeed) {
  // One bus could run all eight trips, of which no block of five hours has more than three.
  std::string text = "1 8 1\n8\n";
  for (int trip = 0; trip < 8; ++trip)
    text += fmt::format("0 {} 0 {}\n", 120 * trip, 120 * trip + 60);
  Options options = iterations(100);
  options.problem = "mdvsp";
  options.reading["max-block-hours"] = "5";
  const Json record = solved(text + "0\n", options);
  EXPECT_EQ(record["objective"], 3000);
  EXPECT_GT(record["bound"], 2500);
}

}  // namespace
}  // namespace salvo::test
