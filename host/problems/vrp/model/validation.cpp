#include "host/problems/vrp/model/validation.h"

#include <fmt/format.h>

#include <cmath>

#include "host/problems/vrp/model/fields.h"

namespace salvo::vrp {
namespace {

/// A value that is not a number is out of every range.
std::string fault_in_range(std::string_view name, double value, double low, double high) {
  if (value >= low && value <= high) return "";
  return fmt::format("{} must be a number from {:g} to {:g}, not {}", name, low, high, value);
}

std::string fault_in_fields(const auto& owner, const auto& fields) {
  for (const auto& field : fields) {
    const double value = owner.*field.member;
    if (value == field.standard() || (field.unit == Unit::count && value == unlimited)) continue;
    std::string fault = fault_in_range(field.name, value, field.low, field.high);
    if (!fault.empty()) return fault;
  }
  return "";
}

/// The node at a place in a list of the depots and then the stops.
int node_at(const Instance& instance, int place) {
  if (place > instance.more_depots) return place - instance.more_depots;
  return place == 0 ? 0 : instance.customers() + place;
}

std::string fault_in_matrix(const Instance& instance, std::string_view name,
                            const std::vector<double>& cells) {
  if (cells.empty()) return "";
  const int size = instance.size();
  if (size > max_matrix_nodes)
    return fmt::format("/{}: a matrix may have {} places", name, max_matrix_nodes);
  if (std::ssize(cells) != int64_t{size} * size) {
    return fmt::format("/{}: {} depots and stops need {} values, not {}", name, size,
                       int64_t{size} * size, cells.size());
  }
  for (int from = 0; from < size; ++from) {
    const double* const row = cells.data() + int64_t{node_at(instance, from)} * size;
    for (int to = 0; to < size; ++to) {
      const double cell = row[node_at(instance, to)];
      if ((cell >= 0 && cell <= largest_value) || cell == unlimited) continue;
      return fmt::format("/{}/{}/{}: {}", name, from, to,
                         fault_in_range("this", cell, 0, largest_value));
    }
  }
  return "";
}

}  // namespace

std::string fault_in_node(const Node& node) {
  for (const std::string& fault : {fault_in_range("x", node.point.x, -largest_value, largest_value),
                                   fault_in_range("y", node.point.y, -largest_value, largest_value),
                                   fault_in_fields(node, stop_fields)}) {
    if (!fault.empty()) return fault;
  }
  return node.due < node.ready ? "the window closes before it opens" : "";
}

std::string fault_in_type(const Instance& instance, const VehicleType& type) {
  if (type.count < 0) return fmt::format("count must be 0 or more, not {}", type.count);
  if (std::string fault = fault_in_fields(type, vehicle_fields); !fault.empty()) return fault;
  if (type.depot < 0 || type.depot >= instance.size() || instance.is_customer(type.depot)) {
    return fmt::format("node {} is not a depot", type.depot);
  }
  if (type.open_start && type.max_reloads > 0)
    return "a vehicle that starts at no depot cannot reload";
  if (type.max_stops != std::floor(type.max_stops) ||
      type.max_reloads != std::floor(type.max_reloads))
    return "max_stops and max_reloads must be whole numbers";
  if (type.breaks.size() > max_breaks)
    return fmt::format("a vehicle may have {} breaks", max_breaks);
  if (!type.allowed.empty() && type.allowed.size() != instance.nodes.size()) {
    return "allowed needs an entry for each node";
  }
  const auto [ready, due] = instance.shift_of(type);
  return due < ready ? "its shift ends before it starts, or lies outside its depot's window" : "";
}

std::string fault_in_pair(const Instance& instance, int from, int to) {
  if (from == to) return "a stop cannot deliver to itself";
  if (instance.node(from).partner() != 0 || instance.node(to).partner() != 0)
    return "a stop may be in only one pair";
  for (int k = 0; k < instance.dimensions(); ++k) {
    if (instance.demand(from, k) != 0)
      return "the first stop of a pair states its amount as a pickup, and has no demand";
    const double demand = instance.demand(to, k);
    if (instance.pickup(to, k) != 0 || (demand != 0 && demand != instance.pickup(from, k)))
      return "the second stop of a pair gets what the first picks up, and has no other load";
  }
  return "";
}

std::string fault_in_instance(const Instance& instance) {
  if (instance.more_depots < 0 || instance.customers() < 0)
    return "/depots: there must be at least one";
  if (instance.size() > max_nodes) return fmt::format("there are more than {} places", max_nodes);
  const int depots = instance.more_depots + 1;
  for (int place = 0; place < instance.size(); ++place) {
    const std::string fault = fault_in_node(instance.node(node_at(instance, place)));
    if (fault.empty()) continue;
    return place < depots ? fmt::format("/depots/{}: {}", place, fault)
                          : fmt::format("/stops/{}: {}", place - depots, fault);
  }
  if (instance.fleet.empty()) return "there are no vehicles";
  if (instance.fleet.size() > max_types)
    return fmt::format("there are more than {} types of vehicle", max_types);
  for (size_t type = 0; type < instance.fleet.size(); ++type) {
    const std::string fault = fault_in_type(instance, instance.fleet[type]);
    if (!fault.empty()) return fmt::format("/vehicles/{}: {}", type, fault);
  }
  const std::string fault = fault_in_matrix(instance, "distances", instance.matrix);
  return fault.empty() ? fault_in_matrix(instance, "times", instance.times) : fault;
}

}  // namespace salvo::vrp
