// Seeded scheduling instances of both families, and random ones for the selftest.
#pragma once

#include "host/problem.h"
#include "host/upmsp/instance.h"

namespace salvo::upmsp {

std::vector<Generator> generators();

/// Between them they have every width of time, ties, zeros and both kinds of first setup.
std::vector<Instance> test_instances(int jobs, uint64_t seed);

}  // namespace salvo::upmsp
