#include "host/problems/mdvsp/search/space.h"

#include "host/engine/sequences/route_pool.h"
#include "host/problems/mdvsp/search/construction.h"
#include "host/problems/mdvsp/search/recut.h"
#include "host/problems/mdvsp/search/tables.h"
#include "kernels/engine/targets.h"

namespace salvo::mdvsp {
namespace {

constexpr Parameter of_blocks[] = {
    {"recut_effort", Parameter::real, 1, 0, 1000,
     "Scales the cuts that bring a start within the rules of a block"},
};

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
      const int first = network_.first_garage(vehicle.trips[0]);
      for (vehicle.depot = first; vehicle.depot < first + network_.depots(); ++vehicle.depot) {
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
  static const std::vector<Parameter> all =
      with_sequence_parameters(joined(pool_parameters(), of_blocks));
  return all;
}

Space::Space(const Relaxation& assignment, const Parameters& parameters, const Vehicles* initial)
    : assignment_(assignment),
      pool_size_(parameters.whole("pool_size")),
      pool_effort_(parameters.real("pool_effort")),
      recut_effort_(parameters.real("recut_effort")) {
  const Network& costs = network();
  const int n = costs.trips();
  if (pool_size_ > 0) lp::require_solver("pool_size above 0");
  kernels::Random random(0, 0, 0);
  const Vehicles chained =
      recut(costs, assign_depots(costs, assignment.chains(), costs.whole().capacities),
            recut_effort_, random);
  const Vehicles start = initial == nullptr ? chained : costs.from_instance(*initial);

  const auto fleet = static_cast<int>(std::max(chained.size(), start.size()));
  for (int garage = 0; garage < costs.garages(); ++garage) {
    const int routes = std::min(costs.whole().capacities[garage], fleet + fleet / 8 + 16);
    route_depots_.insert(route_depots_.end(), routes, garage);
  }
  if (route_depots_.empty()) route_depots_ = {0};
  info_.nodes = n + 1;
  info_.routes = static_cast<int>(route_depots_.size());
  info_.sweep_neighbours = std::clamp(n - 1, 0, parameters.whole("sweep_neighbours"));
  info_.listed_neighbours = 2 * info_.sweep_neighbours;
  info_.ruin = ruin_settings(parameters, 1.0 * n / std::max(fleet, 1));
  info_.depots = costs.garages();
  info_.side = n + 2 * costs.garages();
  start_ = packed_of(start);

  scales_.elements = n;
  scales_.neighbourhoods =
      kernels::neighbourhoods_of<kernels::mdvsp::Problem>(kernels::mdvsp::Variant::bits32);
  // With few trips, the way to a better schedule may lead over another vehicle.
  const double few = std::min(16.0 / (1.0 * n * n + 1), 1.0);
  scales_.typical_delta = std::max(
      {operating_cost_per_arc(costs, chained), few * static_cast<double>(costs.dearest()), 1.0});
  scales_.penalty_ceiling = scales_.product_ceiling = 1;
  const std::optional<Timetable>& times = costs.instance().timetable;
  if (times && needs_timetable(costs)) describe_timetable(*times);
}

void Space::describe_timetable(const Timetable& times) {
  const Instance& instance = network().instance();
  if (!network().is_tabulated() || instance.links_vary()) info_.side = 0;
  info_.sites = info_.nodes;
  info_.pair_rows = info_.vehicle_types = info_.depots;
  info_.one_family = info_.depots == 1;
  info_.places = times.places;
  info_.has_metres = !times.metres.empty();
  info_.has_returns = times.depot_stay.has_value();
  info_.empty_minute = times.rates.empty_minute;
  info_.waiting_minute = times.rates.waiting_minute;
  info_.route_change = times.rates.route_change;
  for (const Fleet& fleet : instance.fleets) {
    if (fleet.max_seconds != no_limit) info_.ordered_attributes |= 1U << block_hours;
    if (fleet.max_metres != no_limit) info_.ordered_attributes |= 1U << block_range;
    if (!fleet.barred.empty()) info_.ordered_attributes |= 1U << route_access;
  }
  // A missing connection must stay dearer than any broken rule.
  scales_.penalty_ceiling = int64_t{1} << 30;
  scales_.product_ceiling = int64_t{1} << 60;
  scales_.neighbourhoods = kernels::neighbourhoods_of<kernels::mdvsp::BlocksPreset>(0);
  scales_.strict_start = true;
  // At the highest weight, the least excess is dearer than another vehicle.
  const double highest = std::min(2.0 * static_cast<double>(network().dearest() + 1), 0x1p28);
  const auto range = [&](double units_per_vehicle) {
    return WeightRange{highest / 2 / units_per_vehicle, highest};
  };
  scales_.weights[block_hours] = range(20'000);
  scales_.weights[block_range] = range(100'000);
  scales_.weights[route_access] = range(4);
}

Units Space::units() const {
  Units units;
  for (const Units::Weight& weight : {Units::Weight{block_hours, "hours", 3600},
                                      {block_range, "range", 1000},
                                      {route_access, "routes"}}) {
    if (((info_.ordered_attributes >> weight.constraint) & 1U) != 0)
      units.weights.push_back(weight);
  }
  return units;
}

kernels::Workload Space::workload(kernels::Target target) const {
  return make_workload(assignment_, info_, route_depots_, target, threads());
}

PackedSolution Space::construct(int number, kernels::Random& random) const {
  const Vehicles vehicles = number % 3 == 1   ? cluster_and_schedule(network(), random)
                            : number % 3 == 2 ? sequence_and_split(network(), random)
                                              : chain_and_assign(assignment_, random);
  return packed_of(recut(network(), vehicles, recut_effort_ / 4, random));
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
  const Instance& instance = network().instance();
  std::ranges::sort(vehicles, {}, [&](const Vehicle& vehicle) {
    return std::tuple(instance.day_of(instance.order[vehicle.trips[0]]), vehicle.depot,
                      vehicle.trips[0]);
  });
  return Solution::of(network().to_instance(std::move(vehicles)));
}

PackedSolution Space::packed_of(const Vehicles& vehicles) const {
  Sequences routes(route_depots_.size());
  std::vector<int> used(network().garages());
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
