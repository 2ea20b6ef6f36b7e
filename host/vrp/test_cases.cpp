#include "host/vrp/test_cases.h"

#include "host/vrp/reference.h"

namespace salvo::vrp {
namespace {

using kernels::Random;

Instance scattered(std::string name, int customers, int side, Random& random) {
  Instance instance;
  instance.name = std::move(name);
  instance.capacity = 35;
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
  instance.max_duration = 5.0 * side;
  instance.rounding = Rounding::trunc1;
  return instance;
}

}  // namespace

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
  unrounded.max_duration = 300;
  Instance& tour = instances.emplace_back(base("one route", 30'000));
  tour.vehicles = 1;
  tour.capacity = unlimited;
  Instance& limited = instances.emplace_back(base("limited fleet", 1000));
  limited.vehicles = customers / 6 + 2;
  return instances;
}

std::vector<TestCase> test_cases(int customers, uint64_t seed) {
  std::vector<TestCase> cases;
  for (const Instance& instance : test_instances(customers, seed)) {
    cases.push_back({instance.name, make_reference(instance)});
  }
  return cases;
}

}  // namespace salvo::vrp
