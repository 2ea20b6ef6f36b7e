// A lower bound on the makespan, by Lagrangian relaxation of "each job runs once".
//
// Give each job a prize. Within a makespan C a machine can collect no more than its richest path of
// load at most C, even with jobs repeated. If all machines together cannot collect every prize, no
// schedule has makespan C. Subgradient steps look for prizes that refute the next C.
#pragma once

#include <functional>

#include "host/problems/upmsp/model/factory.h"
#include "host/problems/upmsp/model/instance.h"

namespace salvo::upmsp {

/// With an `effort` of 0 it uses only each job's least time.
int64_t lower_bound(const Instance& instance, double effort,
                    const std::function<bool()>& out_of_time);

/// Lets each job end as early as it could alone, and for a makespan spreads the least work evenly.
double lower_bound(const Factory& factory);

}  // namespace salvo::upmsp
