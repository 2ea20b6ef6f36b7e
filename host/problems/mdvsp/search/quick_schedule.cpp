#include "host/problems/mdvsp/search/quick_schedule.h"

#include <deque>
#include <tuple>
#include <utility>

#include "host/problems/mdvsp/model/block.h"

namespace salvo::mdvsp {
namespace {

/// Returns the nearest depot that can run the trip and has a vehicle left, if any has.
int depot_for(const Instance& instance, int trip, const std::vector<int>& left) {
  const auto rank = [&](int depot) {
    return std::tuple(!block_of(instance, {depot, {trip}}).is_valid(), left[depot] <= 0,
                      instance.pull_out(depot, trip));
  };
  int best = 0;
  for (int depot = 1; depot < instance.depots(); ++depot) {
    if (rank(depot) < rank(best)) best = depot;
  }
  return best;
}

}  // namespace

Vehicles quick_schedule(const Instance& instance) {
  constexpr int most_tried = 200;
  const bool has_rules = !instance.block_rule().empty();
  Vehicles vehicles;
  std::vector<Stretch> stretches;
  std::deque<size_t> waiting;  // The vehicle whose last trip began first is at its front.
  std::vector<int> left;
  for (int day = -1; const int& trip : instance.order) {
    if (std::exchange(day, instance.day_of(trip)) != instance.day_of(trip)) {
      left = instance.capacities;
      waiting.clear();
    }
    const auto with_trip = [&](size_t index) {
      const int depot = vehicles[index].depot;
      return joined(instance, depot, stretches[index], stretch_of(instance, depot, {&trip, 1}));
    };
    auto chosen = waiting.end();
    int32_t least = INT32_MAX;
    int tried = 0;
    for (auto one = waiting.begin(); one != waiting.end() && tried++ < most_tried; ++one) {
      const int32_t cost = instance.link(vehicles[*one].trips.back(), trip);
      if (cost == no_arc || cost >= least) continue;
      if (has_rules && !closed(instance, vehicles[*one].depot, with_trip(*one)).is_valid())
        continue;
      std::tie(chosen, least) = std::pair(one, cost);
    }
    const size_t index = chosen == waiting.end() ? vehicles.size() : *chosen;
    if (chosen == waiting.end()) {
      const int depot = vehicles.emplace_back(Vehicle{depot_for(instance, trip, left), {}}).depot;
      stretches.push_back(stretch_of(instance, depot, {&trip, 1}));
      --left[depot];
      // Vehicles that have reached a limit would otherwise fill the front for good.
      if (has_rules && tried > most_tried) waiting.pop_front();
    } else {
      stretches[index] = with_trip(index);
      waiting.erase(chosen);
    }
    vehicles[index].trips.push_back(trip);
    waiting.push_back(index);
  }
  return vehicles;
}

}  // namespace salvo::mdvsp
