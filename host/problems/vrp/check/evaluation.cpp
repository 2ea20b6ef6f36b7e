#include "host/problems/vrp/check/evaluation.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/engine/sequences/sequences.h"
#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/check/omissions.h"

namespace salvo::vrp {
namespace {

/// Fifteen digits take the binary noise off a sum of decimals.
double without_noise(long double total) {
  const auto sum = static_cast<double>(total);
  return sum == std::floor(sum) ? sum : parse_number(fmt::format("{:.15g}", sum)).value_or(sum);
}

std::string fault_in_amounts(const Instance& instance, const Tours& tours, bool whole) {
  std::vector<double> received(instance.nodes.size());
  std::vector<int> visits(instance.nodes.size());
  for (const Tour& tour : tours) {
    for (size_t i = 0; i < tour.customers.size(); ++i) {
      const int customer = tour.customers[i];
      if (!instance.is_customer(customer)) return fmt::format("there is no customer {}", customer);
      const Node& node = instance.node(customer);
      const double least = std::min(instance.least_delivery, node.demand);
      if (exceeds(least, tour.delivered[i])) {
        return fmt::format("{} gets {:.12g}, below the least delivery of {:.12g}",
                           label_of(instance, customer), tour.delivered[i], least);
      }
      if (++visits[customer] > 1 && node.pickup > 0) {
        return fmt::format("{} has a pickup, and is visited twice", label_of(instance, customer));
      }
      received[customer] += tour.delivered[i];
    }
  }
  for (int customer = 1; customer <= instance.customers(); ++customer) {
    const double demand = instance.node(customer).demand;
    if (whole && visits[customer] == 0) return label_of(instance, customer) + " is not visited";
    if (exceeds(received[customer], demand) || (whole && exceeds(demand, received[customer]))) {
      return fmt::format("{} gets {:.12g} of its demand of {:.12g}", label_of(instance, customer),
                         received[customer], demand);
    }
  }
  return "";
}

std::string fault_in_fleet(const Instance& instance, const std::vector<int>& used, int routes) {
  if (routes > instance.most_routes) {
    return fmt::format("{} routes exceed the fewest, {}", routes, instance.most_routes);
  }
  for (size_t type = 0; type < used.size(); ++type) {
    if (used[type] <= instance.fleet[type].count) continue;
    return fmt::format("{} routes exceed the fleet of {}{}", used[type], instance.fleet[type].count,
                       used.size() > 1 ? fmt::format(" of vehicle type {}", type) : "");
  }
  return "";
}

std::string vehicles_remark(const Instance& instance, const std::vector<int>& used) {
  std::vector<std::string> uses;
  for (size_t index = 0; index < used.size(); ++index) {
    const VehicleType& type = instance.fleet[index];
    if (used[index] == 0) continue;
    uses.push_back(
        fmt::format("{}{} of {}", used[index],
                    type.count < instance.customers() ? fmt::format("/{}", type.count) : "",
                    type.name.empty() ? fmt::format("type {}", index) : quote(type.name)));
  }
  return fmt::format("{}", fmt::join(uses, ", "));
}

/// A lower bound on the time into a customer or out of it, from any depot and by any way round.
double least_travel(const Instance& instance, int customer, bool inwards) {
  const bool direct = instance.matrix.empty() && instance.times.empty();
  // Rounded legs can make a way round shorter than the direct one.
  if (direct && instance.rounding != Rounding::none) return 0;
  double least = unlimited;
  for (int other = 0; other < instance.size(); ++other) {
    if (direct && other == 1) other += instance.customers();
    if (other == customer || other == instance.size()) continue;
    if (!(inwards ? instance.has_road(other, customer) : instance.has_road(customer, other)))
      continue;
    least = std::min(least,
                     inwards ? instance.travel(other, customer) : instance.travel(customer, other));
  }
  return least;
}

/// If no vehicle can serve the customer, what stops the one that comes closest.
std::string obstacle_to(const Instance& instance, int customer) {
  const Node& node = instance.node(customer);
  const double out = least_travel(instance, customer, true);
  const double home = least_travel(instance, customer, false);
  if (out == unlimited) return "no road leads to " + label_of(instance, customer);
  if (home == unlimited && std::ranges::none_of(instance.fleet, &VehicleType::open))
    return "no road leads away from " + label_of(instance, customer);
  const bool splits = instance.split && node.pickup == 0;
  const double piece =
      splits && node.demand >= 2 * instance.least_delivery ? instance.least_delivery : node.demand;
  const double load = std::max(piece, node.pickup);
  enum Stage : uint8_t { access, capacity, window, duration };
  std::pair closest{access, 0.0};
  for (const VehicleType& type : instance.fleet) {
    if (type.count == 0 || !type.may_visit(customer)) continue;
    const auto [ready, due] = instance.shift_of(type);
    const double loading = instance.node(type.depot).service;
    const double start = std::max(ready + loading + out, node.ready);
    const double back = node.service + (type.open ? 0 : home);
    if (exceeds(load, type.capacity) || (type.capacity == 0 && node.demand > 0)) {
      closest = std::max(closest, {capacity, type.capacity});
    } else if ((node.lateness_cost == unlimited && exceeds(start, node.due)) ||
               exceeds(start + back, due)) {
      closest = std::max(closest, {window, 0.0});
    } else if (exceeds(loading + out + back, type.max_duration)) {
      closest = std::max(closest, {duration, type.max_duration});
    } else {
      return "";
    }
  }
  const std::string label = label_of(instance, customer);
  if (closest.first == access) return "no vehicle may visit " + label;
  if (closest.first == window)
    return fmt::format("no vehicle can serve {} in its window and be back in time", label);
  if (closest.first == duration) {
    return fmt::format("any route through {} lasts longer than the limit of {:.12g}", label,
                       closest.second);
  }
  const char* const unsplit = !instance.split ? ""
                              : splits ? ", and cannot be split into least deliveries that fit"
                                       : ", and a pickup is one visit";
  return fmt::format("the {} of {}, {:.12g}, exceeds the capacity of {:.12g}{}",
                     node.pickup > piece ? "pickup" : "demand", label,
                     std::max(node.demand, node.pickup), closest.second, unsplit);
}

/// A required stop that no vehicle may visit or can carry.
std::string obstacle_in_day(const Instance& instance) {
  for (int customer = 1; customer <= instance.customers(); ++customer) {
    const auto takes_it = [&](const VehicleType& type) {
      bool fits = type.count > 0 && type.may_visit(customer);
      for (int k = 0; k < instance.dimensions(); ++k)
        fits =
            fits && !exceeds(std::max(instance.demand(customer, k), instance.pickup(customer, k)),
                             type.capacity_for(k));
      return fits;
    };
    if (instance.is_optional(customer) || std::ranges::any_of(instance.fleet, takes_it)) continue;
    return fmt::format("{} cannot be served: {}", label_of(instance, customer),
                       why_unserved(instance, customer));
  }
  return "";
}

double prizes_of(const Instance& instance, const std::vector<int>& customers) {
  long double prizes = 0;
  for (const int customer : customers) prizes += instance.prize(customer);
  return without_noise(prizes);
}

/// Adds what the unserved stops cost and mean. They are all optional.
void judge_omissions(const Instance& instance, const Tours& tours, Evaluation& evaluation) {
  constexpr size_t most_named = 20;
  const std::vector<int> left_out = unserved(instance, tours);
  double priority = 0;
  for (const int customer : left_out) priority += instance.node(customer).priority;
  const auto count = static_cast<double>(left_out.size());
  evaluation.figures.insert(
      evaluation.figures.end(),
      {{"unassigned", count}, {"lost_prizes", prizes_of(instance, left_out)}});
  if (instance.leaves_out) {
    evaluation.figures.emplace_back("lost_priority", priority);
    evaluation.rank = {priority, count};
  }
  if (left_out.empty()) return;
  evaluation.description += fmt::format(", {} stop{} left out", count, count == 1 ? "" : "s");
  for (size_t i = 0; instance.leaves_out && i < std::min(left_out.size(), most_named); ++i) {
    evaluation.remarks.emplace_back("left out",
                                    fmt::format("{}: {}", label_of(instance, left_out[i]),
                                                why_unserved(instance, left_out[i])));
  }
}

/// The greater of all deliveries and all pickups that pass through a depot.
double total_load(const Instance& instance) {
  long double demand = 0;
  long double pickup = 0;
  for (const Node& node : instance.nodes) {
    if (node.partner() != 0 || node.prize < unlimited) continue;
    demand += node.demand;
    pickup += node.pickup;
  }
  return static_cast<double>(std::max(demand, pickup));
}

}  // namespace

double total_cost(const Instance& instance, const Tours& tours) {
  long double total = 0;
  for (const Tour& tour : tours) total += drive(instance, tour).cost;
  if (instance.has_optional_stops()) total += prizes_of(instance, unserved(instance, tours));
  return without_noise(total);
}

std::string fault_in_visits(const Instance& instance, const Tours& tours, bool whole) {
  Routes routes;
  for (const Tour& tour : tours) {
    if (tour.type < 0 || tour.type >= std::ssize(instance.fleet)) {
      return fmt::format("there is no vehicle type {}", tour.type);
    }
    routes.push_back(tour.customers);
    if (instance.fleet[tour.type].max_reloads > 0) std::erase(routes.back(), reload);
  }
  if (instance.split) return fault_in_amounts(instance, tours, whole);
  const bool may_omit = instance.is_working_day();
  std::string fault =
      fault_in_cover(routes, 1, instance.customers(), whole && !may_omit, "customer", "visited");
  if (!fault.empty() || !whole || !may_omit) return fault;
  for (const int customer : unserved(instance, tours)) {
    if (!instance.is_optional(customer))
      return fmt::format("{} is not visited: {}", label_of(instance, customer),
                         why_unserved(instance, customer));
  }
  return "";
}

Evaluation evaluate(const Instance& instance, const Tours& tours) {
  Evaluation evaluation{0, fault_in_visits(instance, tours, true),
                        fmt::format("{} route{}", tours.size(), tours.size() == 1 ? "" : "s")};
  if (!evaluation.fault.empty()) return evaluation;
  std::vector<int> used(instance.fleet.size());
  for (const Tour& tour : tours) ++used[tour.type];
  evaluation.fault = fault_in_fleet(instance, used, static_cast<int>(tours.size()));
  long double total = 0;
  long double fixed = 0;
  long double late = 0;
  long double length = 0;
  long double timed = 0;
  for (size_t i = 0; i < tours.size(); ++i) {
    const Itinerary itinerary = drive(instance, tours[i]);
    total += itinerary.cost;
    fixed += instance.fleet[tours[i].type].fixed_cost;
    late += itinerary.late_cost;
    timed += itinerary.time_cost;
    length += itinerary.length;
    const std::string fault = fault_in_route(instance, tours[i], itinerary);
    if (evaluation.fault.empty() && !fault.empty())
      evaluation.fault = fmt::format(
          "route {} {}", tours[i].label.empty() ? std::to_string(i + 1) : tours[i].label, fault);
  }
  const bool has_optional_stops = instance.has_optional_stops();
  evaluation.objective = without_noise(
      total + (has_optional_stops ? prizes_of(instance, unserved(instance, tours)) : 0));
  if (total != length || has_optional_stops) {
    evaluation.figures = {{"length", without_noise(length)},
                          {"fixed_cost", without_noise(fixed)},
                          {"lateness_cost", without_noise(late)}};
    evaluation.remarks.emplace_back(
        "costs",
        fmt::format("fixed {:.10g}, driving {:.10g} for a length of {:.10g}, lateness {:.10g}",
                    without_noise(fixed), without_noise(total - fixed - late - timed),
                    without_noise(length), without_noise(late)));
  }
  if (timed > 0) {
    evaluation.figures.emplace_back("time_cost", without_noise(timed));
    evaluation.remarks.back().second += fmt::format(", time {:.10g}", without_noise(timed));
  }
  if (has_optional_stops) judge_omissions(instance, tours, evaluation);
  if (instance.vehicles_first) {
    evaluation.rank.push_back(static_cast<double>(tours.size()));
    evaluation.figures.emplace_back("routes", tours.size());
  }
  if (used.size() > 1) evaluation.remarks.emplace_back("vehicles", vehicles_remark(instance, used));
  return evaluation;
}

std::string impossibility(const Instance& instance) {
  // The bounds below know nothing of its vehicles' own roads, ends and reloads.
  if (instance.is_working_day()) return obstacle_in_day(instance);
  for (int customer = 1; customer <= instance.customers(); ++customer) {
    if (std::string reason = obstacle_to(instance, customer); !reason.empty()) return reason;
  }
  const auto collects = [](const Node& node) { return node.pickup > 0; };
  if (instance.deliveries_first && instance.customers() > 0 &&
      std::ranges::count_if(instance.nodes, collects) == instance.customers()) {
    return "every customer has a pickup, and a route must deliver before it collects";
  }
  double carried = 0;
  for (const VehicleType& type : instance.fleet) {
    if (type.count > 0)
      carried += type.count == any_number ? unlimited : type.count * type.capacity;
  }
  const double load = total_load(instance);
  if (!exceeds(load, carried)) return "";
  const VehicleType& first = instance.fleet[0];
  return fmt::format("the total demand of {:.12g} exceeds the fleet, which carries {}", load,
                     instance.fleet.size() == 1
                         ? fmt::format("{} x {:.12g}", first.count, first.capacity)
                         : fmt::format("{:.12g}", carried));
}

int fewest_vehicles(const Instance& instance) {
  std::vector<VehicleType> largest_first = instance.fleet;
  std::ranges::stable_sort(largest_first, std::greater(), &VehicleType::capacity);
  double left = total_load(instance);
  double count = 0;
  for (const VehicleType& type : largest_first) {
    if (!exceeds(left, 0) || type.capacity == 0 || type.count == 0) continue;
    const double taken =
        std::clamp<double>(std::ceil(left / type.capacity * (1 - 1e-13)), 1, type.count);
    count += taken;
    left -= taken * type.capacity;
  }
  return static_cast<int>(std::clamp<double>(count, 1, any_number));
}

}  // namespace salvo::vrp
