// Random working days, and the naive counterpart of their kernels.
#pragma once

#include <memory>

#include "host/engine/search/reference.h"
#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

enum class DayAttribute : uint8_t {
  loads,
  pairs,
  reloads,
  releases,
  prizes,
  windows,
  breaks,
  setups,
  skills,
  ends,
  limits,
  profiles,
  time_costs,
  imbalance,
  soft_windows,
  backhauls,
  leave_out,
  vehicles_first,
  count
};

/// `attributes` has a bit for each. All its numbers are whole, and its first type of vehicle can
/// serve each required stop alone.
Instance random_day(int customers, uint32_t attributes, kernels::Random& random);

/// Between them they have all that the reference can cost exactly. Each is named after its kind.
std::vector<Instance> test_days(int customers, uint64_t seed);

std::unique_ptr<Reference> make_day_reference(Instance instance);

}  // namespace salvo::vrp
