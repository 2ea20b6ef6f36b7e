// Seeded scheduling instances of both families, and random ones for the selftest.
#pragma once

#include "host/engine/run/problem.h"
#include "host/problems/upmsp/model/factory.h"
#include "host/problems/upmsp/model/instance.h"

namespace salvo::upmsp {

std::vector<Generator> generators();

/// Makes random instances that between them have every width of time, ties, zeros and both kinds of
/// first setup.
std::vector<Instance> test_instances(int jobs, uint64_t seed);

/// A factory with whole times, in which each rule is present or absent by chance.
Factory random_factory(int jobs, int machines, Objective objective, uint64_t seed);

}  // namespace salvo::upmsp
