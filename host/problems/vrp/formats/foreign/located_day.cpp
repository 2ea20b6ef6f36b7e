#include "host/problems/vrp/formats/foreign/located_day.h"

#include <fmt/format.h>

#include <cmath>

#include "host/problems/vrp/model/validation.h"

namespace salvo::vrp {

LocatedDay::LocatedDay(size_t dimensions) : dimensions_(dimensions) {
  instance.nodes.resize(1);
  instance.names = {"depot"};
  instance.fleet.clear();
  instance.rounding = Rounding::none;
  names.nodes.resize(1);
}

int LocatedDay::add_task(std::string name, ForeignName foreign, const Node& node,
                         const Windows& windows, std::vector<double> demands,
                         std::vector<double> pickups) {
  const int customer = instance.size();
  instance.nodes.push_back(node);
  instance.set_windows(customer, windows);
  instance.names.push_back(std::move(name));
  names.nodes.push_back(std::move(foreign));
  loads_.emplace_back(std::move(demands), std::move(pickups));
  return customer;
}

int LocatedDay::depot_at(int location, Point point) {
  const auto [entry, is_new] = depots_.emplace(location, depots_.empty() ? 0 : instance.size());
  const int node = entry->second;
  if (!is_new) return node;
  if (node > 0) {
    ++instance.more_depots;
    instance.nodes.emplace_back();
    instance.names.emplace_back();
    names.nodes.emplace_back();
  }
  instance.nodes[node].point = point;
  instance.names[node] = fmt::format("location {}", location);
  names.nodes[node].location = location;
  return node;
}

void LocatedDay::add_vehicle(VehicleType type, ForeignName foreign, std::optional<int> start,
                             std::optional<int> end) {
  type.count = 1;
  type.depot = start.value_or(end.value_or(0));
  type.open_start = !start;
  type.open = !end;
  if (end && end != type.depot) type.end_depot = end;
  instance.fleet.push_back(std::move(type));
  names.vehicles.push_back(std::move(foreign));
}

std::string LocatedDay::fault_in_last_vehicle() const {
  VehicleType type = instance.fleet.back();
  // More depots may yet come, so finish() gives this list its length.
  type.allowed.clear();
  return fault_in_type(instance, type);
}

std::vector<double> LocatedDay::by_nodes(const std::vector<double>& cells) const {
  const int64_t locations = std::llround(std::sqrt(cells.size()));
  std::vector<double> matrix;
  for (size_t from = 0; !cells.empty() && from < names.nodes.size(); ++from) {
    for (const ForeignName& to : names.nodes)
      matrix.push_back(cells[names.nodes[from].location * locations + to.location]);
  }
  return matrix;
}

Instance LocatedDay::finish(std::vector<Profile> profiles) {
  instance.set_dimensions(dimensions_);
  for (int customer = 0; const auto& [demands, pickups] : loads_)
    instance.set_loads(++customer, demands, pickups);
  for (const auto& [pickup, delivery] : pairs_) instance.pair_up(pickup, delivery);
  for (const ForeignName& node : names.nodes) instance.addresses.push_back(node.location);
  for (Profile& profile : profiles) {
    profile.matrix = by_nodes(profile.matrix);
    profile.times = by_nodes(profile.times);
  }
  if (!profiles.empty()) {
    instance.matrix = std::move(profiles[0].matrix);
    instance.times = std::move(profiles[0].times);
    profiles.erase(profiles.begin());
  }
  for (VehicleType& type : instance.fleet) {
    if (!type.allowed.empty()) type.allowed.resize(instance.nodes.size(), true);
    const int profile = type.profile.value_or(0);
    type.profile = profile > 0 ? std::optional(profile - 1) : std::nullopt;
  }
  instance.profiles = std::move(profiles);
  instance.foreign = std::make_shared<const ForeignNames>(std::move(names));
  return std::move(instance);
}

}  // namespace salvo::vrp
