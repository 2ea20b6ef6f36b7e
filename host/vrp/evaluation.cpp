#include "host/vrp/evaluation.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/sequences/sequences.h"

namespace salvo::vrp {
namespace {

/// Allows for the error of adding decimals in binary.
bool exceeds(double value, double limit) { return value > limit + 1e-9 + 1e-13 * limit; }

std::string fault_in_route(const Instance& instance, const std::vector<int>& route) {
  double load = 0;
  for (const int customer : route) load += instance.node(customer).demand;
  if (exceeds(load, instance.capacity)) {
    return fmt::format("carries {:.12g}, over the capacity of {:.12g}", load, instance.capacity);
  }

  const std::vector<Visit> visits = visits_of(instance, route);
  double waited = 0;
  double possible_delay = unlimited;
  for (size_t i = 0; i < visits.size(); ++i) {
    const int index = i < route.size() ? route[i] : 0;
    const double due = instance.node(index).due;
    if (exceeds(visits[i].start, due)) {
      return fmt::format("reaches {} at {:.12g}, after its due time of {:.12g}",
                         index == 0 ? "the depot" : fmt::format("customer {}", index),
                         visits[i].start, due);
    }
    waited += visits[i].start - visits[i].arrival;
    possible_delay = std::min(possible_delay, waited + due - visits[i].start);
  }
  // A vehicle leaves late where that saves waiting.
  const double end = visits.back().start;
  const double departure = instance.node(0).ready + std::min(possible_delay, waited);
  if (exceeds(end, departure + instance.max_duration)) {
    return fmt::format("lasts {:.12g}, over the limit of {:.12g}", end - departure,
                       instance.max_duration);
  }
  return "";
}

/// A lower bound on the travel between the depot and a customer, by any way round.
double least_travel(const Instance& instance, int customer, bool outbound) {
  if (instance.matrix.empty()) {
    // Rounded legs can make a way round shorter than the direct one.
    return instance.rounding == Rounding::none ? instance.length(0, customer) : 0;
  }
  double least = unlimited;
  for (int other = 0; other < instance.size(); ++other) {
    if (other == customer) continue;
    least = std::min(
        least, outbound ? instance.length(other, customer) : instance.length(customer, other));
  }
  return least;
}

}  // namespace

std::vector<Visit> visits_of(const Instance& instance, const std::vector<int>& route) {
  std::vector<Visit> visits;
  double clock = instance.node(0).ready;
  int at = 0;
  for (size_t i = 0; i <= route.size(); ++i) {
    const int next = i < route.size() ? route[i] : 0;
    const double arrival = clock + instance.length(at, next);
    visits.push_back({arrival, std::max(arrival, instance.node(next).ready)});
    clock = visits.back().start + instance.node(next).service;
    at = next;
  }
  return visits;
}

double total_length(const Instance& instance, const Routes& routes) {
  long double total = 0;
  for (const std::vector<int>& route : routes) {
    int at = 0;
    for (const int customer : route)
      total += instance.length(std::exchange(at, customer), customer);
    total += instance.length(at, 0);
  }
  const auto sum = static_cast<double>(total);
  // Fifteen digits take the binary noise off a sum of decimals.
  return sum == std::floor(sum) ? sum : parse_number(fmt::format("{:.15g}", sum)).value_or(sum);
}

std::string fault_in_visits(const Instance& instance, const Routes& routes, bool whole) {
  return fault_in_cover(routes, 1, instance.size() - 1, whole, "customer", "visited");
}

Evaluation evaluate(const Instance& instance, const Routes& routes) {
  const auto used = std::ranges::count_if(routes, [](const auto& route) { return !route.empty(); });
  Evaluation evaluation{0, fault_in_visits(instance, routes, true),
                        fmt::format("{} route{}", used, used == 1 ? "" : "s")};
  if (!evaluation.fault.empty()) return evaluation;
  evaluation.objective = total_length(instance, routes);
  if (instance.vehicles > 0 && used > instance.vehicles) {
    evaluation.fault = fmt::format("{} routes exceed the fleet of {}", used, instance.vehicles);
  }
  for (size_t i = 0; i < routes.size() && evaluation.fault.empty(); ++i) {
    const std::string fault = fault_in_route(instance, routes[i]);
    if (!fault.empty()) evaluation.fault = fmt::format("route {} {}", i + 1, fault);
  }
  return evaluation;
}

std::string impossibility(const Instance& instance) {
  const Node& depot = instance.node(0);
  long double demand = 0;
  for (int customer = 1; customer < instance.size(); ++customer) {
    const Node& node = instance.node(customer);
    demand += node.demand;
    if (exceeds(node.demand, instance.capacity)) {
      return fmt::format("the demand of customer {}, {:.12g}, exceeds the capacity of {:.12g}",
                         customer, node.demand, instance.capacity);
    }
    const double out = least_travel(instance, customer, true);
    const double back = node.service + least_travel(instance, customer, false);
    const double start = std::max(depot.ready + out, node.ready);
    if (exceeds(start, node.due) || exceeds(start + back, depot.due)) {
      return fmt::format("no vehicle can serve customer {} in its window and be back in time",
                         customer);
    }
    if (exceeds(out + back, instance.max_duration)) {
      return fmt::format("any route through customer {} lasts longer than the limit of {:.12g}",
                         customer, instance.max_duration);
    }
  }
  const double carried = instance.vehicles * instance.capacity;
  if (instance.vehicles == 0 || !exceeds(static_cast<double>(demand), carried)) return "";
  return fmt::format("the total demand of {:.12g} exceeds the fleet, which carries {} x {:.12g}",
                     static_cast<double>(demand), instance.vehicles, instance.capacity);
}

}  // namespace salvo::vrp
