#include "host/problems/mdvsp/search/construction.h"

#include <algorithm>
#include <numeric>

namespace salvo::mdvsp {
namespace {

double uniform(kernels::Random& random) { return random.below(1 << 20) / double{1 << 20}; }

int near_depot(const Network& network, int trip, kernels::Random& random) {
  std::vector<std::pair<int64_t, int>> ranked(network.depots());
  for (int depot = 0; depot < network.depots(); ++depot) {
    ranked[depot] = {int64_t{network.pull_outs(trip)[depot]} + network.pull_ins(trip)[depot],
                     depot};
  }
  std::ranges::sort(ranked);
  return network.first_garage(trip) +
         ranked[random.below(10) == 0 && ranked.size() > 1 ? 1 : 0].second;
}

int roomiest_garage(const Network& network, int trip, std::span<const int> room) {
  const std::span own = room.subspan(network.first_garage(trip), network.depots());
  return static_cast<int>(&*std::ranges::max_element(own) - room.data());
}

/// By trip; -1 at the end of a vehicle, and where the link does not exist.
std::vector<int> successors(const Network& network, const Vehicles& vehicles) {
  std::vector<int> next(network.trips(), -1);
  for (const auto& [depot, trips] : vehicles) {
    for (size_t i = 1; i < trips.size(); ++i) {
      if (network.link(trips[i - 1], trips[i]) < network.absent()) next[trips[i - 1]] = trips[i];
    }
  }
  return next;
}

}  // namespace

Vehicles cluster_and_schedule(const Network& network, kernels::Random& random) {
  Vehicles vehicles;
  std::vector<int> room = network.whole().capacities;
  for (const int trip : network.whole().trips) {
    const int depot = near_depot(network, trip, random);
    // Another depot's vehicle serves only once this depot has none left.
    Vehicle* best = nullptr;
    int64_t least = (room[depot] > 0 ? 1 : 2) * int64_t{network.absent()};
    for (Vehicle& vehicle : vehicles) {
      const int64_t link = network.link(vehicle.trips.back(), trip);
      const int64_t cost = link + (vehicle.depot == depot ? 0 : network.absent());
      if (link == network.absent() || cost >= least) continue;
      least = cost;
      best = &vehicle;
    }
    if (best != nullptr) {
      best->trips.push_back(trip);
      continue;
    }
    vehicles.push_back({room[depot] > 0 ? depot : roomiest_garage(network, trip, room), {trip}});
    --room[vehicles.back().depot];
  }
  return vehicles;
}

Vehicles dispatch_at_random(const Network& network, kernels::Random& random) {
  Vehicles vehicles;
  std::vector<int> room = network.whole().capacities;
  for (const int trip : network.whole().trips) {
    Vehicle* chosen = nullptr;
    int able = 0;
    for (Vehicle& vehicle : vehicles) {
      if (network.link(vehicle.trips.back(), trip) == network.absent()) continue;
      if (random.below(++able) == 0) chosen = &vehicle;
    }
    if (chosen != nullptr) {
      chosen->trips.push_back(trip);
      continue;
    }
    int depot = network.first_garage(trip) + random.below(network.depots());
    if (room[depot] <= 0) depot = roomiest_garage(network, trip, room);
    --room[depot];
    vehicles.push_back({depot, {trip}});
  }
  return vehicles;
}

Vehicles chain_and_assign(const Relaxation& assignment, kernels::Random& random) {
  constexpr double noise = 0.1;
  return assign_depots(assignment.network(),
                       assignment.chains_with([&](const Link&) { return noise * uniform(random); }),
                       assignment.part().capacities);
}

Vehicles sequence_and_split(const Network& network, kernels::Random& random) {
  constexpr int choices = 3;
  std::vector<int> left = network.whole().trips;
  std::vector<int> sequence;
  while (!left.empty()) {
    auto next = left.begin();
    int seen = 0;
    for (auto trip = left.begin(); !sequence.empty() && trip != left.end() && seen < choices;
         ++trip) {
      if (network.link(sequence.back(), *trip) == network.absent()) continue;
      if (random.below(++seen) == 0) next = trip;
    }
    sequence.push_back(*next);
    left.erase(next);
  }

  std::vector<int64_t> least(sequence.size() + 1, INT64_MAX);
  std::vector<int> cuts(least.size());
  least[0] = 0;
  for (int first = 0; first < network.trips(); ++first) {
    int64_t so_far = least[first];
    for (int last = first; last < network.trips(); ++last) {
      const int32_t link = last == first ? 0 : network.link(sequence[last - 1], sequence[last]);
      if (link == network.absent()) break;
      so_far += link;
      for (int depot = 0; depot < network.depots(); ++depot) {
        const int64_t cost = so_far + network.pull_outs(sequence[first])[depot] +
                             network.pull_ins(sequence[last])[depot];
        if (cost >= least[last + 1]) continue;
        least[last + 1] = cost;
        cuts[last + 1] = first;
      }
    }
  }
  std::vector<Chain> chains;
  for (int end = network.trips(); end > 0; end = cuts[end]) {
    chains.emplace_back(sequence.begin() + cuts[end], sequence.begin() + end);
  }
  return assign_depots(network, std::move(chains), network.whole().capacities);
}

Vehicles cross_schedules(const Network& network, const Vehicles& a, const Vehicles& b,
                         kernels::Random& random) {
  const int n = network.trips();
  const std::vector<int> in_a = successors(network, a);
  const std::vector<int> in_b = successors(network, b);
  // Trips that claim the same successor must follow the same parent.
  std::vector<int> groups(n);
  std::iota(groups.begin(), groups.end(), 0);
  const auto group_of = [&](int trip) {
    for (; groups[trip] != trip; trip = groups[trip]) groups[trip] = groups[groups[trip]];
    return trip;
  };
  std::vector<int> before_in_b(n, -1);
  for (int trip = 0; trip < n; ++trip) {
    if (in_b[trip] >= 0) before_in_b[in_b[trip]] = trip;
  }
  for (int trip = 0; trip < n; ++trip) {
    if (in_a[trip] < 0 || before_in_b[in_a[trip]] < 0) continue;
    const int group = group_of(trip);
    groups[group] = group_of(before_in_b[in_a[trip]]);
  }
  std::vector<int> votes_for_a(n);
  for (int& votes : votes_for_a) votes = random.below(2);
  for (int trip = 0; trip < n; ++trip) {
    votes_for_a[group_of(trip)] += (in_a[trip] >= 0 ? 2 : 0) - (in_b[trip] >= 0 ? 2 : 0);
  }

  std::vector<Chain> chains;
  std::vector<bool> placed(n);
  for (int first = 0; first < n; ++first) {
    if (placed[first]) continue;
    Chain& chain = chains.emplace_back();
    for (int trip = first; trip >= 0;
         trip = (votes_for_a[group_of(trip)] > 0 ? in_a : in_b)[trip]) {
      chain.push_back(trip);
      placed[trip] = true;
    }
  }
  return assign_depots(network, std::move(chains), network.whole().capacities);
}

}  // namespace salvo::mdvsp
