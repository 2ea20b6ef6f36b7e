// Seeded instances after Carpaneto, Dell'Amico, Fischetti and Toth (1989), and ones for the
// selftest.
#pragma once

#include "host/engine/run/problem.h"
#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

std::vector<Generator> generators();

/// Makes random instances that between them have both widths of cost, one depot and several, and
/// missing pull-outs and pull-ins.
std::vector<Instance> test_instances(int trips, uint64_t seed);

/// A town's timetable, in which each rule of a block is present by chance, or with `all_rules` for
/// certain.
Instance random_city(int trips, int depots, uint64_t seed, bool all_rules = false);

}  // namespace salvo::mdvsp
