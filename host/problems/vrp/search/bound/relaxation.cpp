#include "host/problems/vrp/search/bound/relaxation.h"

#include <numeric>

namespace salvo::vrp {
namespace {

constexpr double most_levels = 4000;
/// Every limit is loosened by this share, which is more than the check of a solution forgives.
constexpr double slack = 1e-7;

double loosened(double limit) { return limit + slack * std::max(std::abs(limit), 1.0); }

bool is_whole(double value) { return std::abs(value - std::round(value)) < 1e-9; }

/// When service at each customer can start, given the way from the depot.
std::vector<std::pair<double, double>> hard_windows(const Instance& instance) {
  double opening = unlimited;
  double closing = 0;
  for (const VehicleType& type : instance.fleet) {
    opening = std::min(opening, instance.shift_of(type).first);
    closing = std::max(closing, instance.shift_of(type).second);
  }
  std::vector<std::pair<double, double>> windows;
  for (int customer = 1; instance.is_customer(customer); ++customer) {
    // Another customer may lie on a faster way from or to the depot.
    double in = unlimited;
    double out = instance.fleet[0].open || instance.fleet.size() > 1 ? 0 : unlimited;
    for (int other = 0; other < instance.size(); ++other) {
      if (other == customer) continue;
      in = std::min(in, instance.travel(other, customer));
      out = std::min(out, instance.travel(customer, other));
    }
    const Node& node = instance.node(customer);
    const double due = node.lateness_cost < unlimited ? unlimited : node.due;
    windows.emplace_back(std::max(node.ready, opening + in) - opening,
                         std::max(std::min(due, closing - node.service - out) - opening, 0.0));
  }
  return windows;
}

void write_costs(const Instance& instance, std::span<const std::pair<double, double>> windows,
                 Relaxation& relaxed) {
  const VehicleType& first = instance.fleet[0];
  const auto cost = [&](int from, int to) {
    return instance.has_road(from, to) ? first.unit_cost * instance.length(from, to) : unlimited;
  };
  for (int to = 1; to <= relaxed.customers; ++to) {
    double in = unlimited;
    double out = unlimited;
    for (const VehicleType& type : instance.fleet) {
      in = std::min(in, first.fixed_cost + cost(type.depot, to));
      out = std::min(out, type.open ? 0 : cost(to, type.depot));
    }
    relaxed.from_depot.push_back(in);
    relaxed.to_depot.push_back(out);
    for (int from = 1; from <= relaxed.customers; ++from) {
      const Node& start = instance.node(from);
      const bool fits = start.demand + instance.node(to).demand <= loosened(first.capacity);
      const bool is_late =
          !windows.empty() && windows[from - 1].first + start.service + instance.travel(from, to) >
                                  loosened(windows[to - 1].second);
      relaxed.costs.push_back(from != to && fits && !is_late ? cost(from, to) : unlimited);
    }
  }
}

double grain_of(const Instance& instance, const Relaxation& relaxed) {
  if (instance.has_soft_windows()) return 0;
  for (const double parts : {1.0, 10.0}) {
    const auto are_multiples = [&](const std::vector<double>& costs) {
      return std::ranges::all_of(
          costs, [&](double cost) { return cost == unlimited || is_whole(cost * parts); });
    };
    // A dearer depot than the nearest may have any cost.
    if (instance.fleet.size() == 1 && are_multiples(relaxed.from_depot) &&
        are_multiples(relaxed.to_depot) && are_multiples(relaxed.costs)) {
      return 1 / parts;
    }
  }
  return 0;
}

/// False if some arc would take no level.
bool count_time(const Instance& instance, std::span<const std::pair<double, double>> windows,
                double most_labels, Relaxation& relaxed) {
  double open = 0;
  double horizon = 0;
  for (const auto& [ready, due] : windows) {
    open += std::max(due - ready, 0.0);
    horizon = std::max(horizon, due);
  }
  // Wide windows restrict a route less than its load does.
  if (horizon == unlimited || horizon <= 0 || open > 0.6 * horizon * relaxed.customers)
    return false;
  const double scale = std::min({most_levels / horizon, most_labels / std::max(open, 1e-9),
                                 8 * most_labels / relaxed.customers / horizon});
  std::vector<int> uses;
  for (int to = 0; to < relaxed.customers; ++to) {
    for (int from = 0; from < relaxed.customers; ++from) {
      const double time = instance.node(from + 1).service + instance.travel(from + 1, to + 1);
      const bool is_usable = relaxed.cost(from, to) < unlimited;
      uses.push_back(is_usable ? static_cast<int>(time * scale * (1 - slack)) : 1);
      if (uses.back() < 1) return false;
    }
  }
  relaxed.uses = std::move(uses);
  for (const auto& [ready, due] : windows) {
    const int last = 1 + static_cast<int>(loosened(due) * scale);
    relaxed.windows.emplace_back(
        std::min(1 + static_cast<int>(std::min(ready, horizon) * scale), last), last);
  }
  return true;
}

/// False if a customer would have too few levels for them to say much of its demand.
bool count_load(const Instance& instance, double most_labels, Relaxation& relaxed) {
  std::vector<double> demands;
  for (int customer = 1; instance.is_customer(customer); ++customer)
    demands.push_back(instance.node(customer).demand);
  const double total = std::accumulate(demands.begin(), demands.end(), 0.0);
  const double capacity = loosened(std::min(instance.fleet[0].capacity, total));
  const double affordable = std::min(most_labels / relaxed.customers, most_levels);
  int64_t divisor = 0;
  for (const double demand : demands) {
    const bool is_countable = demand == std::floor(demand) && demand < 1e15;
    divisor = std::gcd(divisor, is_countable ? static_cast<int64_t>(demand) : 0);
    if (!is_countable) divisor = 0;
    if (!is_countable) break;
  }
  const bool is_exact = divisor > 0 && capacity / static_cast<double>(divisor) <= affordable + 1;
  const double unit = is_exact ? static_cast<double>(divisor) : capacity / affordable;
  auto levels = static_cast<int>(capacity / unit + slack);
  for (const double demand : demands)
    relaxed.uses.push_back(static_cast<int>(std::min(demand, capacity) / unit));

  // If some customer takes no level, each takes one more, and a route gets one for each visit.
  if (std::ranges::min(relaxed.uses) == 0) {
    std::ranges::sort(demands);
    std::partial_sum(demands.begin(), demands.end(), demands.begin());
    levels += static_cast<int>(std::ranges::upper_bound(demands, capacity) - demands.begin());
    for (int& use : relaxed.uses) ++use;
  }
  for (const int use : relaxed.uses) relaxed.windows.emplace_back(use, std::max(use, levels));
  constexpr double least_levels_each = 3;
  return levels <= 2 * affordable &&
         (is_exact || total == 0 || total / unit >= least_levels_each * relaxed.customers);
}

}  // namespace

std::optional<Relaxation> relax(const Instance& instance, double most_labels) {
  const VehicleType& first = instance.fleet[0];
  const auto is_alike = [&](const VehicleType& type) {
    return type.capacity == first.capacity && type.fixed_cost == first.fixed_cost &&
           type.unit_cost == first.unit_cost;
  };
  if (instance.split || instance.is_working_day() || instance.customers() < 2 ||
      !std::ranges::all_of(instance.fleet, is_alike))
    return std::nullopt;

  Relaxation relaxed;
  relaxed.customers = instance.customers();
  const auto windows =
      instance.is_timed() ? hard_windows(instance) : std::vector<std::pair<double, double>>();
  write_costs(instance, windows, relaxed);
  relaxed.grain = grain_of(instance, relaxed);
  double load = 0;
  for (int customer = 1; instance.is_customer(customer); ++customer)
    load += instance.node(customer).demand;
  int64_t vehicles = 0;
  for (const VehicleType& type : instance.fleet) vehicles += type.count;
  relaxed.most_routes =
      static_cast<int>(std::min<int64_t>({vehicles, instance.most_routes, relaxed.customers}));
  relaxed.fewest_routes = static_cast<int>(std::min(
      std::max(std::ceil(load / loosened(first.capacity)), 1.0), 1.0 * relaxed.most_routes));
  if (count_time(instance, windows, most_labels, relaxed) ||
      count_load(instance, most_labels, relaxed)) {
    return relaxed;
  }
  return std::nullopt;
}

}  // namespace salvo::vrp
