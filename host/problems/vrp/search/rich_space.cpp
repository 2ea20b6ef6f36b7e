#include "host/problems/vrp/search/rich_space.h"

#include "host/engine/search/decimals.h"
#include "host/engine/search/loading.h"
#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/search/crossover.h"
#include "host/problems/vrp/search/first_tours.h"
#include "host/problems/vrp/search/savings.h"
#include "host/support/setup_clock.h"

namespace salvo::vrp {

namespace {

// The kernels complete a start well, but cannot be stopped while they do. These are the most places
// that they may try for each solution, and for the one start that all solutions share.
constexpr double most_work_each = 3e6;
constexpr double most_work_once = 5e7;

}  // namespace

RichSpace::RichSpace(const Instance& instance, const Parameters& parameters, const Tours* initial,
                     double most_inner_edges)
    : RoutingSpace(instance, parameters) {
  // Each route costs some microseconds to lay out, to load and to write.
  SetupClock().check(1e-5 * full_loads_of(instance));
  const Routes typical = savings_routes(scaled_, neighbours_, scaled_.capacity);
  for (const ScaledType& type : scaled_.fleet)
    capacities_.push_back(std::max<int64_t>(type.capacity, 1));
  std::ranges::sort(capacities_);
  capacities_.erase(std::ranges::unique(capacities_).begin(), capacities_.end());
  Tours start = initial == nullptr ? best_start(typical) : *initial;
  info_.routes = ample_routes(std::max(typical.size(), start.size()));
  configure_search(parameters, typical);
  info_.vehicle_chance = parameters.chance("vehicle_chance");
  info_.thrift = parameters.chance("thrift_chance");
  info_.packed_extras = extra_words(info_);
  info_.own_drafts = instance.split ? info_.routes : info_.ruin.max_removed / 2 + 3;

  double unit = 0;
  for (const ScaledType& type : scaled_.fleet) {
    unit += static_cast<double>(type.unit_cost) / info_.vehicle_types;
  }
  scales_.strict_start = true;
  // With few customers, the way to a better solution may lead over another vehicle. A
  // vehicle that costs more than all driving is no such way.
  const double detour =
      std::min(dearest_detour(scaled_.usual_edge),
               (info_.customers + 4) * unit * static_cast<double>(scaled_.usual_edge));
  scales_.typical_delta =
      std::max({typical_length(typical, most_inner_edges) * unit, 1.0,
                detour / std::max(1.0 * info_.customers * info_.customers, 4.0)});
  weigh_violations(parameters);
  // With soft windows each move walks along its routes.
  constexpr int long_route = 50;
  if (const int length =
          info_.customers / std::min(info_.routes, std::max<int>(typical_routes_, 1));
      instance.has_soft_windows() && length > long_route) {
    scales_.most_sweeps = static_cast<int32_t>(1e6 / info_.customers / length);
  }
  const double work = work_to_complete(start);
  if (work > most_work_once) squeeze_in(instance, in_file_numbers(typical), start);
  start_ = packed_of(std::move(start));
  if (work > most_work_each && work <= most_work_once) {
    const kernels::Target target = kernels::Target::scalar;
    start_ = load_once(RoutingSpace::workload_like(target, target), start_, scales_).solution;
  }
}

int RichSpace::ample_routes(size_t typical) const {
  int64_t load = 0;
  for (const ScaledNode& node : scaled_.nodes) load += std::max(node.demand, node.pickup);
  int64_t vehicles = 0;
  int64_t needed = static_cast<int64_t>(typical);
  for (const ScaledType& type : scaled_.fleet) {
    vehicles += type.count;
    needed =
        std::max(needed, std::min<int64_t>(load / std::max<int64_t>(type.capacity, 1), type.count));
  }
  // Savings know nothing of sites, shifts and limits that differ, which can need far more routes.
  const bool restricted =
      scaled_.source.restricts_sites() || (scaled_.timed && info_.vehicle_types > 1);
  const int64_t ample = 2 * needed + 16 +
                        (restricted                ? info_.customers
                         : info_.vehicle_types > 1 ? info_.customers / 4
                                                   : 0);
  return static_cast<int>(std::max<int64_t>(
      std::min<int64_t>({ample, vehicles, info_.nodes - 1, scaled_.source.most_routes}), 1));
}

/// A search hardly ever gets from a fleet of large vehicles to one of small ones, so savings are
/// tried for several sizes. Those that leave customers out are compared by what a unit of load
/// costs.
Tours RichSpace::best_start(const Routes& for_largest) const {
  constexpr size_t most_sizes = 6;
  const auto unit_cost = [&](const Tours& tours) {
    double load = 1e-9;
    for (const Tour& tour : tours) {
      for (const int customer : tour.customers) load += scaled_.source.node(customer).demand;
    }
    return tours.empty() ? unlimited : total_cost(scaled_.source, tours) / load;
  };
  Tours best = with_vehicles(for_largest);
  for (size_t size = 0; size + 1 < capacities_.size();
       size += 1 + capacities_.size() / (most_sizes + 1)) {
    Tours tours = with_vehicles(savings_routes(scaled_, neighbours_, capacities_[size]));
    if (unit_cost(tours) < unit_cost(best)) best = std::move(tours);
  }
  return best;
}

Routes RichSpace::in_file_numbers(Routes routes) const {
  for (Sequence& route : routes) route = RoutingSpace::in_file_numbers(std::move(route));
  return routes;
}

Tours RichSpace::with_vehicles(Routes routes) const {
  return vrp::with_vehicles(scaled_.source, in_file_numbers(std::move(routes)));
}

/// Each missing customer tries every gap on every type. With soft windows, each try walks a route.
double RichSpace::work_to_complete(const Tours& tours) const {
  const double customers = info_.customers;
  double missing = customers;
  for (const Tour& tour : tours) missing -= static_cast<double>(tour.customers.size());
  const double walk = scaled_.source.has_soft_windows() ? customers / info_.routes : 0;
  return missing * (customers * (1 + walk) + 1.0 * info_.routes * info_.vehicle_types);
}

PackedSolution RichSpace::construct(int number, kernels::Random& random) const {
  const int64_t capacity = capacities_[(number - 1) % capacities_.size()];
  return start_of(savings_routes(scaled_, neighbours_, capacity, greed_noise_, random.next()));
}

PackedSolution RichSpace::scramble(kernels::Random& random) const {
  return start_of(random_routes(capacities_.back(), random));
}

PackedSolution RichSpace::start_of(const Routes& routes) const {
  Tours tours = with_vehicles(routes);
  if (work_to_complete(tours) > most_work_each)
    squeeze_in(scaled_.source, in_file_numbers(routes), tours);
  return packed_of(std::move(tours));
}

PackedSolution RichSpace::cross(const PackedSolution& a, const PackedSolution& b,
                                kernels::Random& random) const {
  const Runs donor = runs_of(a);
  Runs receiver = runs_of(b);
  const auto sites_of = [](const Runs& runs) {
    Routes routes(runs.size());
    std::ranges::transform(runs, routes.begin(), &Run::sites);
    return routes;
  };
  Runs child;
  std::vector<bool> given(scaled_.size());
  for (const auto [from, to] : choose_gifts(scaled_, sites_of(donor), sites_of(receiver), random)) {
    child.push_back(donor[from]);
    receiver[to] = {};
    for (const int customer : donor[from].sites) given[customer] = true;
  }
  for (const Run& run : receiver) {
    Run& rest = child.emplace_back(Run{run.type, {}, {}});
    for (size_t i = 0; i < run.sites.size(); ++i) {
      if (given[run.sites[i]]) continue;
      rest.sites.push_back(run.sites[i]);
      if (info_.split) rest.amounts.push_back(run.amounts[i]);
    }
  }
  return pack_possible(child);
}

double RichSpace::difference(const PackedSolution& a, const PackedSolution& b) const {
  // A packed solution keeps stale successors of the visits that are out of use.
  return salvo::difference(info_, pack_possible(runs_of(a)), pack_possible(runs_of(b)), true) *
         info_.nodes / scaled_.size();
}

PackedSolution RichSpace::pack_possible(const Runs& runs) const {
  Runs possible;
  std::vector<int> used(info_.vehicle_types);
  std::vector<int> made(scaled_.size());
  std::vector<int64_t> received(scaled_.size());
  for (const Run& run : runs) {
    if (used[run.type] == scaled_.fleet[run.type].count || std::ssize(possible) == info_.routes) {
      continue;
    }
    Run kept{run.type, {}};
    for (size_t i = 0; i < run.sites.size(); ++i) {
      const int customer = run.sites[i];
      const int64_t owed = scaled_.node(customer).demand - received[customer];
      const int64_t amount = info_.split ? std::min(run.amounts[i], owed) : owed;
      const int left = visits_.count_of(customer) - made[customer];
      if (amount == 0 && (owed > 0 || made[customer] > 0)) continue;
      // Loading needs a visit for what stays owing, and that must be no less than the least.
      if (left == 0 || (amount < owed && (left == 1 || owed - amount < scaled_.least_delivery))) {
        continue;
      }
      ++made[customer];
      received[customer] += amount;
      kept.sites.push_back(customer);
      if (info_.split) kept.amounts.push_back(amount);
    }
    if (kept.sites.empty()) continue;
    ++used[run.type];
    possible.push_back(std::move(kept));
  }
  return pack_runs(info_, visits_, possible);
}

PackedSolution RichSpace::packed_of(Tours tours) const {
  Runs runs;
  for (Tour& tour : tours) {
    Run& run = runs.emplace_back(Run{tour.type, in_scaled_numbers(std::move(tour.customers)), {}});
    for (size_t i = 0; info_.split && i < run.sites.size(); ++i) {
      run.amounts.push_back(scaled_up(tour.delivered[i], scaled_.load_scale));
    }
  }
  return pack_possible(runs);
}

}  // namespace salvo::vrp
