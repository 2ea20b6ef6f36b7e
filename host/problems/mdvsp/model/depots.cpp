#include "host/problems/mdvsp/model/depots.h"

#include <algorithm>

#include "host/problems/mdvsp/model/block.h"

namespace salvo::mdvsp {
namespace {

/// Every chain starts at its cheapest depot. Shortest paths over the depots then move the excess.
class Transportation {
 public:
  Transportation(std::vector<Chain> chains, std::span<const int> capacities, const ChainCost& cost)
      : depots_(static_cast<int>(capacities.size())),
        room_(capacities.begin(), capacities.end()),
        members_(depots_),
        fees_(depots_) {
    for (Chain& chain : chains) {
      for (int depot = 0; depot < depots_; ++depot) costs_.push_back(cost(chain, depot));
      const auto row = costs_.end() - depots_;
      const auto depot = static_cast<int>(std::min_element(row, costs_.end()) - row);
      members_[depot].push_back(static_cast<int>(vehicles_.size()));
      --room_[depot];
      vehicles_.push_back({depot, std::move(chain)});
    }
  }

  Vehicles solve() {
    for (int depot = 0; depot < depots_; ++depot) {
      while (room_[depot] < 0 && std::ranges::max(room_) > 0) relieve(depot);
    }
    return std::move(vehicles_);
  }

  [[nodiscard]] const std::vector<int64_t>& fees() const { return fees_; }

 private:
  void relieve(int source) {
    std::vector<int64_t> distances(depots_, INT64_MAX);
    std::vector<int> arrivals(depots_);
    std::vector<bool> done(depots_);
    distances[source] = 0;
    int depot = source;
    while (room_[depot] <= 0) {
      done[depot] = true;
      for (const int vehicle : members_[depot]) {
        const int64_t* const costs = &costs_[vehicle * depots_];
        for (int to = 0; to < depots_; ++to) {
          const int64_t through =
              distances[depot] + costs[to] + fees_[to] - costs[depot] - fees_[depot];
          if (through >= distances[to]) continue;
          distances[to] = through;
          arrivals[to] = vehicle;
        }
      }
      for (int other = 0; other < depots_; ++other) {
        if (!done[other] && (done[depot] || distances[other] < distances[depot])) depot = other;
      }
    }
    for (int other = 0; other < depots_; ++other) {
      if (done[other]) fees_[other] += distances[depot] - distances[other];
    }
    --room_[depot];
    ++room_[source];
    while (depot != source) {
      const int vehicle = arrivals[depot];
      members_[depot].push_back(vehicle);
      std::swap(depot, vehicles_[vehicle].depot);
      std::erase(members_[depot], vehicle);
    }
  }

  int depots_;
  std::vector<int> room_;
  std::vector<std::vector<int>> members_;
  std::vector<int64_t> fees_;   ///< With these, every vehicle is at its cheapest depot.
  std::vector<int64_t> costs_;  ///< What each vehicle costs at each depot.
  Vehicles vehicles_;
};

}  // namespace

Vehicles assign_depots(std::vector<Chain> chains, std::span<const int> capacities,
                       const ChainCost& cost, std::vector<int64_t>* fees) {
  Transportation problem(std::move(chains), capacities, cost);
  Vehicles vehicles = problem.solve();
  if (fees != nullptr) *fees = problem.fees();
  return vehicles;
}

Vehicles assign_depots(const Instance& instance, std::vector<Chain> chains) {
  std::vector<std::vector<Chain>> by_day(instance.days);
  for (Chain& chain : chains) by_day[instance.day_of(chain[0])].push_back(std::move(chain));
  const auto cost = [&](const Chain& chain, int depot) {
    const Block block = closed(instance, depot, stretch_of(instance, depot, chain));
    return block.cost + (block.missing + (block.is_valid() ? 0 : 1)) * (int64_t{1} << 40);
  };
  Vehicles vehicles;
  for (std::vector<Chain>& own : by_day) {
    std::ranges::move(assign_depots(std::move(own), instance.capacities, cost),
                      std::back_inserter(vehicles));
  }
  return vehicles;
}

}  // namespace salvo::mdvsp
