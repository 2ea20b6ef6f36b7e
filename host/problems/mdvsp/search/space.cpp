#include "host/problems/mdvsp/search/space.h"

#include "host/engine/sequences/route_pool.h"
#include "host/problems/mdvsp/search/construction.h"
#include "host/problems/mdvsp/search/depots.h"
#include "host/problems/mdvsp/search/tables.h"
#include "kernels/engine/targets.h"

namespace salvo::mdvsp {
namespace {

/// A chain may serve any depot, so it joins the pool at its two best ones besides its own.
class SchedulePool final : public Recombiner {
 public:
  SchedulePool(const Space& space, int size, double effort)
      : space_(space),
        network_(space.network()),
        pool_(network_.trips(), network_.whole().capacities, network_.trips(), size),
        effort_(effort) {}

  void collect(const PackedSolution& packed) override {
    for (Vehicle& vehicle : space_.vehicles_of(packed)) {
      std::vector<PooledRoute> choices{pooled(vehicle)};
      for (vehicle.depot = 0; vehicle.depot < network_.depots(); ++vehicle.depot) {
        choices.push_back(pooled(vehicle));
      }
      std::ranges::stable_sort(choices.begin() + 1, choices.end(), {}, &PooledRoute::cost);
      choices.resize(std::min<size_t>(choices.size(), 3));
      for (const PooledRoute& route : choices) {
        if (route.cost < network_.absent()) pool_.add(route);
      }
    }
  }

  std::optional<PackedSolution> recombine(const PackedSolution& best,
                                          const lp::Deadline& deadline) override {
    std::vector<PooledRoute> routes;
    for (const Vehicle& vehicle : space_.vehicles_of(best)) routes.push_back(pooled(vehicle));
    const auto chosen = pool_.partition(routes, effort_, deadline);
    if (!chosen) return std::nullopt;
    Vehicles vehicles;
    for (const PooledRoute& route : *chosen) {
      vehicles.push_back({route.group, shifted({route.elements}, -1)[0]});
    }
    return space_.packed_of(vehicles);
  }

  void describe(StateArchive& archive) override { archive(pool_); }

 private:
  [[nodiscard]] PooledRoute pooled(const Vehicle& vehicle) const {
    return {vehicle.depot, static_cast<double>(network_.cost(vehicle)),
            shifted({vehicle.trips}, 1)[0]};
  }

  const Space& space_;
  const Network& network_;
  RoutePool pool_;
  double effort_;
};

/// What a vehicle costs beyond the least that any can, per arc.
double operating_cost_per_arc(const Network& network, const Vehicles& vehicles) {
  int32_t least_out = INT32_MAX;
  int32_t least_in = INT32_MAX;
  for (const int trip : network.whole().trips) {
    for (int depot = 0; depot < network.depots(); ++depot) {
      least_out = std::min(least_out, network.pull_outs(trip)[depot]);
      least_in = std::min(least_in, network.pull_ins(trip)[depot]);
    }
  }
  double sum = 0;
  for (const Vehicle& vehicle : vehicles) {
    const int64_t cost = network.cost(vehicle);
    sum += static_cast<double>(cost < network.absent() ? cost - least_out - least_in : 0);
  }
  return sum / static_cast<double>(network.trips() + std::ssize(vehicles) + 1);
}

}  // namespace

std::span<const Parameter> search_parameters() {
  static const std::vector<Parameter> all = with_sequence_parameters(pool_parameters());
  return all;
}

Space::Space(const Instance& instance, const Relaxation& assignment, const Parameters& parameters,
             const Vehicles* initial)
    : instance_(instance),
      assignment_(assignment),
      pool_size_(parameters.whole("pool_size")),
      pool_effort_(parameters.real("pool_effort")) {
  const Network& costs = network();
  const int n = costs.trips();
  if (pool_size_ > 0) lp::require_solver("pool_size above 0");
  const Vehicles chained = assign_depots(costs, assignment.chains(), costs.whole().capacities);
  Vehicles start = initial == nullptr ? chained : *initial;
  if (initial != nullptr) {
    std::vector<int> positions(n);
    for (int position = 0; position < n; ++position) positions[instance.order[position]] = position;
    for (Vehicle& vehicle : start) {
      for (int& trip : vehicle.trips) trip = positions[trip];
    }
  }

  const auto fleet = static_cast<int>(std::max(chained.size(), start.size()));
  for (int depot = 0; depot < costs.depots(); ++depot) {
    const int routes = std::min(costs.whole().capacities[depot], fleet + fleet / 8 + 16);
    route_depots_.insert(route_depots_.end(), routes, depot);
  }
  if (route_depots_.empty()) route_depots_ = {0};
  info_.nodes = n + 1;
  info_.routes = static_cast<int>(route_depots_.size());
  info_.sweep_neighbours = std::clamp(n - 1, 0, parameters.whole("sweep_neighbours"));
  info_.listed_neighbours = 2 * info_.sweep_neighbours;
  info_.ruin = ruin_settings(parameters, 1.0 * n / std::max(fleet, 1));
  info_.depots = costs.depots();
  info_.side = n + 2 * costs.depots();
  start_ = packed_of(start);

  scales_.elements = n;
  scales_.neighbourhoods =
      kernels::neighbourhoods_of<kernels::mdvsp::Problem>(kernels::mdvsp::Variant::bits32);
  // With few trips, the way to a better schedule may lead over another vehicle.
  const double few = std::min(16.0 / (1.0 * n * n + 1), 1.0);
  scales_.typical_delta = std::max(
      {operating_cost_per_arc(costs, chained), few * static_cast<double>(costs.dearest()), 1.0});
  scales_.penalty_ceiling = scales_.product_ceiling = 1;
}

kernels::Workload Space::workload(kernels::Target target) const {
  return make_workload(assignment_, info_, route_depots_, target, threads());
}

PackedSolution Space::construct(int number, kernels::Random& random) const {
  if (number % 3 == 1) return packed_of(cluster_and_schedule(network(), random));
  if (number % 3 == 2) return packed_of(sequence_and_split(network(), random));
  return packed_of(chain_and_assign(assignment_, random));
}

PackedSolution Space::scramble(kernels::Random& random) const {
  return packed_of(dispatch_at_random(network(), random));
}

std::unique_ptr<Recombiner> Space::recombiner() const {
  if (pool_size_ == 0) return nullptr;
  return std::make_unique<SchedulePool>(*this, pool_size_, pool_effort_);
}

PackedSolution Space::cross(const PackedSolution& a, const PackedSolution& b,
                            kernels::Random& random) const {
  return packed_of(cross_schedules(network(), vehicles_of(a), vehicles_of(b), random));
}

double Space::objective(const PackedSolution& packed) const {
  return static_cast<double>(network().cost(vehicles_of(packed), network().whole().capacities));
}

Solution Space::decode(const PackedSolution& packed) const {
  Vehicles vehicles = vehicles_of(packed);
  std::ranges::sort(vehicles, {}, [](const Vehicle& v) { return std::pair(v.depot, v.trips[0]); });
  for (Vehicle& vehicle : vehicles) {
    for (int& trip : vehicle.trips) trip = instance_.order[trip];
  }
  return Solution::of(std::move(vehicles));
}

PackedSolution Space::packed_of(const Vehicles& vehicles) const {
  Sequences routes(route_depots_.size());
  std::vector<int> used(network().depots());
  for (const auto& [depot, trips] : vehicles) {
    const auto own = std::ranges::equal_range(route_depots_, depot);
    if (trips.empty() || used[depot] == std::ssize(own)) continue;
    routes[own.begin() - route_depots_.begin() + used[depot]++] = trips;
  }
  return pack(info_, shifted(std::move(routes), 1));
}

Vehicles Space::vehicles_of(const PackedSolution& packed) const {
  Vehicles vehicles;
  for (int route = 0; Sequence& trips : shifted(unpack(info_, packed), -1)) {
    if (!trips.empty()) vehicles.push_back({route_depots_[route], std::move(trips)});
    ++route;
  }
  return vehicles;
}

}  // namespace salvo::mdvsp
