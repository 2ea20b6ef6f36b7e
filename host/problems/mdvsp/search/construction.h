// Three ways to build a schedule, after Bolaños, Marín and others (CLAIO 2018), and a crossover.
// A schedule that needs more vehicles than there are leaves depots over their capacity.
#pragma once

#include "host/problems/mdvsp/search/relaxation.h"

namespace salvo::mdvsp {

/// Gives each trip to a near depot, and then in order of time to the cheapest vehicle there.
Vehicles cluster_and_schedule(const Network& network, kernels::Random& random);

/// Gives each trip in order of time to a random vehicle that can reach it, or else to a new one.
Vehicles dispatch_at_random(const Network& network, kernels::Random& random);

/// Chains the trips at least cost, give or take some noise, and then finds the chains depots.
Vehicles chain_and_assign(const Relaxation& assignment, kernels::Random& random);

/// Strings all trips together, going forwards in time for as long as possible, and cuts that
/// sequence into vehicles at least cost.
Vehicles sequence_and_split(const Network& network, kernels::Random& random);

/// The parents' links differ in alternating paths and cycles. The child takes each of those from
/// one parent, so it needs no more vehicles than either.
Vehicles cross_schedules(const Network& network, const Vehicles& a, const Vehicles& b,
                         kernels::Random& random);

}  // namespace salvo::mdvsp
