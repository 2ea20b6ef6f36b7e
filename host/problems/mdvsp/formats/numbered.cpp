#include "host/problems/mdvsp/formats/numbered.h"

#include <fmt/format.h>

#include <algorithm>
#include <queue>

#include "host/problems/mdvsp/model/terms.h"

namespace salvo::mdvsp {
namespace {

/// Every trip that is still waiting follows another, so going backwards leads into a cycle.
void refuse_cycle(const Instance& instance, const std::vector<int>& waiting,
                  const RefuseTrip& refuse) {
  std::vector<bool> seen(waiting.size());
  auto trip = static_cast<int>(std::ranges::max_element(waiting) - waiting.begin());
  for (;;) {
    seen[trip] = true;
    int before = 0;
    while (waiting[before] == 0 || instance.link(before, trip) == no_arc) ++before;
    if (seen[before]) {
      refuse(before, fmt::format("the connection from trip {} to trip {} closes a "
                                 "cycle, so the trips have no order in time",
                                 before, trip));
    }
    trip = before;
  }
}

/// Of the trips that may come next, the one with the fewest predecessors is likely the earliest.
void order_trips(Instance& instance, const RefuseTrip& refuse) {
  const int n = instance.trips;
  const auto each_successor = [&](int trip, const auto& visit) {
    for (int next = 0; next < n; ++next) {
      if (instance.link(trip, next) != no_arc) visit(next);
    }
  };
  std::vector<int> predecessors(n);
  for (int trip = 0; trip < n; ++trip) each_successor(trip, [&](int to) { ++predecessors[to]; });
  std::vector<int> waiting = predecessors;
  std::priority_queue<std::pair<int, int>> ready;
  for (int trip = 0; trip < n; ++trip) {
    if (waiting[trip] == 0) ready.emplace(0, -trip);
  }
  while (!ready.empty()) {
    const int trip = instance.order.emplace_back(-ready.top().second);
    ready.pop();
    each_successor(trip, [&](int to) {
      if (--waiting[to] == 0) ready.emplace(-predecessors[to], -to);
    });
  }
  if (std::ssize(instance.order) < n) refuse_cycle(instance, waiting, refuse);
}

/// The cheapest pull-out and pull-in together.
int least_pulls(const Instance& instance) {
  uint32_t out = UINT32_MAX;
  uint32_t in = UINT32_MAX;
  for (int depot = 0; depot < instance.depots(); ++depot) {
    for (int trip = 0; trip < instance.trips; ++trip) {
      out = std::min(out, static_cast<uint32_t>(instance.pull_out(depot, trip)));
      in = std::min(in, static_cast<uint32_t>(instance.pull_in(trip, depot)));
    }
  }
  return std::max(out, in) > max_cost ? 0 : static_cast<int>(out + in);
}

}  // namespace

void settle_matrix(Instance& instance, Reading& reading, const RefuseTrip& refuse) {
  order_trips(instance, refuse);
  const int least = least_pulls(instance);
  int unit = 1;
  while (least / unit >= 10) unit *= 10;
  instance.vehicle_cost = reading.whole("vehicle-cost", least / unit * unit, 0, least);
  instance.assumptions = fmt::format("a vehicle's pulls are taken to include a fixed cost of {}",
                                     instance.vehicle_cost);
}

void settle_timetable(Instance& instance, Reading& reading, Timetable times) {
  instance.assumptions = read_terms(reading, {1000, 1, 0}, times, instance);
  instance.adopt(std::move(times));
}

}  // namespace salvo::mdvsp
