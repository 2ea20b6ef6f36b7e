#include "host/problems/mdvsp/search/network.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/engine/search/machine.h"
#include "host/problems/mdvsp/model/block.h"
#include "host/support/setup_clock.h"
#include "salvo/error.h"

namespace salvo::mdvsp {

Network::Network(const Instance& instance, int tabulated)
    : instance_(instance),
      trips_(instance.trips),
      depots_(instance.depots()),
      is_tabulated_(!instance.timetable || trips_ <= tabulated),
      has_block_rules_(!instance.block_rule().empty()),
      ends_of_days_(instance.days) {
  const bool has_limits = std::ranges::min(instance.capacities) < max_trips;
  for (int day = 0; day < (has_limits ? instance.days : 1); ++day) {
    for (const int capacity : instance.capacities)
      whole_.capacities.push_back(has_limits ? std::min(capacity, trips_) : trips_);
  }
  for (const int trip : instance.order) {
    whole_.trips.push_back(static_cast<int>(whole_.trips.size()));
    first_garages_.push_back(has_limits ? instance.day_of(trip) * depots_ : 0);
    ends_of_days_[instance.day_of(trip)] = whole_.trips.back() + 1;
    for (int depot = 0; depot < depots_; ++depot) {
      const bool open = instance.capacities[depot] > 0 && instance.may_run(depot, trip);
      pull_outs_.push_back(open ? instance.pull_out(depot, trip) : no_arc);
      pull_ins_.push_back(open ? instance.pull_in(trip, depot) : no_arc);
    }
  }
  if (is_tabulated_) {
    tabulate_links();
  } else if (const std::optional<Timetable>& times = instance.timetable) {
    for (const int trip : instance.order)
      departures_.push_back({trip, times->trips[trip].from, times->trips[trip].start});
    const int longest = std::min(2 * std::ranges::max(times->travel), times->span());
    dearest_ = times->cost(longest, times->span()) + times->rates.route_change;
  }
  for (const auto* costs : {&links_, &pull_outs_, &pull_ins_}) {
    if (!costs->empty()) dearest_ += std::max(std::ranges::max(*costs), 0);
  }
  absent_ = static_cast<int32_t>(std::min<int64_t>(64 * (dearest_ + 1), INT32_MAX));
  for (auto* costs : {&links_, &pull_outs_, &pull_ins_}) {
    for (int32_t& cost : *costs) cost = or_absent(cost);
  }
}

void Network::tabulate_links() {
  // A pair of trips takes 4 bytes here, and 8 in the kernels' table unless its costs are small.
  const double bytes = (trips_ > 15'000 ? 6.0 : 4.0) * trips_ * trips_;
  if (const auto usable = static_cast<double>(usable_memory()); 1.1 * bytes > usable) {
    throw InputError(fmt::format(
        "{}: {} trips need {:.1f} GB of memory, and there are {:.1f}; solve them in parts",
        instance_.name, trips_, 1.1 * bytes / 1e9, usable / 1e9));
  }
  const SetupClock clock;
  links_.reserve(int64_t{trips_} * (trips_ + 1) / 2);
  for (int from = 0; from < trips_; ++from) {
    clock.tick(from);
    for (int to = from; to < trips_; ++to)
      links_.push_back(instance_.link(instance_.order[from], instance_.order[to]));
  }
  clock.check(5e-10 * trips_ * trips_);
}

int64_t Network::cost(const Vehicle& vehicle) const {
  const std::vector<int>& trips = vehicle.trips;
  int64_t sum =
      int64_t{pull_out(vehicle.depot, trips.front())} + pull_in(trips.back(), vehicle.depot);
  if (has_block_rules_) {
    const Block block = block_of(instance_, to_instance({vehicle})[0]);
    return block.cost +
           (block.missing + (block.is_valid() && sum < absent_ ? 0 : 1)) * int64_t{absent_};
  }
  for (size_t i = 1; i < trips.size(); ++i) sum += link(trips[i - 1], trips[i]);
  return sum;
}

int64_t Network::cost(const Vehicles& vehicles, std::span<const int> capacities) const {
  std::vector<int> used(garages());
  int64_t sum = 0;
  for (const Vehicle& vehicle : vehicles) {
    sum += cost(vehicle) + (++used[vehicle.depot] > capacities[vehicle.depot] ? absent_ : 0);
  }
  return sum;
}

Part Network::without(const Part& part, const Vehicles& vehicles) {
  Part rest{{}, part.capacities};
  std::vector<int> taken;
  for (const Vehicle& vehicle : vehicles) {
    --rest.capacities[vehicle.depot];
    taken.insert(taken.end(), vehicle.trips.begin(), vehicle.trips.end());
  }
  std::ranges::sort(taken);
  std::ranges::set_difference(part.trips, taken, std::back_inserter(rest.trips));
  return rest;
}

Vehicles Network::to_instance(Vehicles vehicles) const {
  for (Vehicle& vehicle : vehicles) {
    vehicle.depot %= depots_;
    for (int& trip : vehicle.trips) trip = instance_.order[trip];
  }
  return vehicles;
}

Vehicles Network::from_instance(Vehicles vehicles) const {
  const std::vector<int> positions = instance_.positions();
  for (Vehicle& vehicle : vehicles) {
    for (int& trip : vehicle.trips) trip = positions[trip];
    if (!vehicle.trips.empty()) vehicle.depot += first_garage(vehicle.trips[0]);
  }
  return vehicles;
}

Vehicles assign_depots(const Network& network, std::vector<Chain> chains,
                       std::span<const int> capacities) {
  return assign_depots(std::move(chains), capacities, [&](const Chain& chain, int garage) {
    if (network.has_block_rules()) return network.cost({garage, chain});
    return int64_t{network.pull_out(garage, chain.front())} + network.pull_in(chain.back(), garage);
  });
}

}  // namespace salvo::mdvsp
