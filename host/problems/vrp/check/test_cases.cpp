#include "host/problems/vrp/check/test_cases.h"

#include <fmt/format.h>

#include "host/problems/vrp/check/day_cases.h"
#include "host/problems/vrp/check/reference.h"

namespace salvo::vrp {
namespace {

using kernels::Random;

Instance scattered(std::string name, int customers, int side, Random& random) {
  Instance instance;
  instance.name = std::move(name);
  instance.fleet[0].capacity = 35;
  for (int index = 0; index <= customers; ++index) {
    instance.nodes.push_back({.point = {1.0 * random.below(side), 1.0 * random.below(side)},
                              .demand = index == 0 ? 0 : 1.0 + random.below(9)});
  }
  return instance;
}

/// Asymmetric, and with no triangle inequality.
Instance with_matrix(Instance instance, int longest, Random& random) {
  instance.has_points = false;
  for (int from = 0; from < instance.size(); ++from) {
    for (int to = 0; to < instance.size(); ++to) {
      instance.matrix.push_back(from == to ? 0 : random.below(longest));
    }
  }
  return instance;
}

Instance with_windows(Instance instance, int side, Random& random) {
  for (Node& node : std::span(instance.nodes).subspan(1)) {
    node.service = random.below(side / 10);
    node.ready = 2.0 * random.below(2 * side);
    node.due = node.ready + 1.5 * side + random.below(side);
  }
  instance.nodes[0].due = 8.0 * side;
  instance.fleet[0].max_duration = 5.0 * side;
  instance.rounding = Rounding::trunc1;
  return instance;
}

void mix_fleet(Instance& instance, bool limited, Random& random) {
  const VehicleType usual = instance.fleet[0];
  instance.fleet.clear();
  for (int size = 1; size <= 3; ++size) {
    VehicleType& type = instance.fleet.emplace_back(usual);
    type.capacity = std::ceil(usual.capacity * size / 2);
    type.fixed_cost = size * random.below(30);
    type.unit_cost = 1 + size * random.below(4) / 10.0;
    if (limited) type.count = 1 + instance.customers() / 7;
    type.max_duration = usual.max_duration - 20 * random.below(3);
  }
}

/// Its vehicles keep shorter hours.
void add_depot(Instance& instance, Random& random) {
  instance.nodes.push_back(instance.nodes[0]);
  instance.nodes.back().point = {1.0 * random.below(100), 1.0 * random.below(100)};
  instance.more_depots = 1;
  VehicleType& type = instance.fleet.emplace_back(VehicleType(instance.fleet.back()));
  type.depot = instance.size() - 1;
  type.ready = instance.has_windows() ? 50 : 0;
}

}  // namespace

Instance with_attributes(int customers, uint32_t attributes, Random& random) {
  const auto has = [&](Attribute attribute) { return ((attributes >> attribute) & 1U) != 0; };
  Instance instance =
      scattered(fmt::format("attributes {:#x}", attributes), customers, 100, random);
  instance.fleet[0].capacity = 14;
  if (has(windows) || has(soft_windows)) instance = with_windows(instance, 100, random);
  for (Node& node : std::span(instance.nodes).subspan(1)) {
    if (has(soft_windows) && random.below(4) > 0) {
      node.lateness_cost = random.below(5) / 2.0;
      node.due = node.ready + random.below(40);
    }
    if ((has(pickups) || has(strict_backhauls)) && random.below(3) == 0) {
      node.pickup = 1 + random.below(9);
      if (has(strict_backhauls)) node.demand = 0;
    }
    if (has(splits) && node.pickup == 0 && random.below(5) == 0) node.demand += 10;
  }
  instance.deliveries_first = has(strict_backhauls);
  instance.split = has(splits);
  instance.least_delivery = has(splits) ? random.below(2) * 3 : 0;
  if (has(mixed_fleet) || has(limited_fleet)) mix_fleet(instance, has(limited_fleet), random);
  if (has(depots)) add_depot(instance, random);
  instance.fleet.back().open = has(open_routes);
  if (has(sites)) {
    std::vector<bool>& allowed =
        instance.fleet.emplace_back(VehicleType(instance.fleet[0])).allowed;
    while (allowed.size() < instance.nodes.size()) allowed.push_back(random.below(3) > 0);
    instance.fleet.back().unit_cost = 0.6;
  }
  if (has(own_times)) instance.times = with_matrix(instance, 120, random).matrix;
  return has(road_matrix) ? with_matrix(instance, 100, random) : instance;
}

std::vector<Instance> test_instances(int customers, uint64_t seed) {
  constexpr int huge = 1'000'000'000;
  Random random(seed, static_cast<uint64_t>(customers), 0);
  const auto base = [&](const char* name, int side) {
    return scattered(name, customers, side, random);
  };
  std::vector<Instance> instances{
      base("plane", 1000),
      base("ties", 6),
      with_matrix(base("asymmetric", 1), 100, random),
      with_windows(base("windows", 100), 100, random),
      with_windows(with_matrix(base("asymmetric windows", 1), 100, random), 100, random),
      base("64 bits", huge),
      with_windows(base("64-bit windows", huge), huge, random)};

  Instance& unrounded = instances.emplace_back(base("unrounded with a length limit", 100));
  unrounded.rounding = Rounding::none;
  unrounded.fleet[0].max_duration = 300;
  Instance& tour = instances.emplace_back(base("one route", 30'000));
  tour.fleet[0].count = 1;
  tour.fleet[0].capacity = unlimited;
  Instance& limited = instances.emplace_back(base("limited fleet", 1000));
  limited.fleet[0].count = customers / 6 + 2;
  instances.emplace_back(base("fixed cost", 1000)).fleet[0].fixed_cost = 700;
  const auto rich = [&](std::initializer_list<Attribute> list) {
    uint32_t attributes = 0;
    for (const Attribute attribute : list) attributes |= 1U << attribute;
    instances.push_back(with_attributes(customers, attributes, random));
  };
  rich({limited_fleet, splits, road_matrix});
  rich({mixed_fleet, depots, windows, own_times, pickups, open_routes});
  rich({soft_windows, sites, strict_backhauls});
  rich({mixed_fleet, depots, windows, pickups, sites});
  instances.back().rounding = Rounding::none;
  instances.back().fleet[0].fixed_cost = 1e6;
  rich({depots, windows, open_routes});
  Instance& globe = instances.back();
  for (Node& node : globe.nodes) node.point = {node.point.x * 3.6 - 180, node.point.y * 1.8 - 90};
  globe.name = "the whole globe";
  globe.geographic = true;
  globe.detour = 1.3;
  globe.pace = 0.0037;
  return instances;
}

std::vector<TestCase> test_cases(int customers, uint64_t seed) {
  std::vector<TestCase> cases;
  for (const Instance& instance : test_instances(customers, seed)) {
    cases.push_back({instance.name, make_reference(instance)});
  }
  for (const Instance& day : test_days(customers, seed))
    cases.push_back({day.name, make_day_reference(day)});
  return cases;
}

}  // namespace salvo::vrp
