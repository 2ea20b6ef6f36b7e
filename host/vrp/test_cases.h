// Random instances that between them have every kind of length and constraint.
#pragma once

#include "host/problem.h"
#include "host/vrp/instance.h"

namespace salvo::vrp {

/// Each is named after its kind.
std::vector<Instance> test_instances(int customers, uint64_t seed);
std::vector<TestCase> test_cases(int customers, uint64_t seed);

}  // namespace salvo::vrp
