// Checks routes in the file's own units. It shares no code with the search.
#pragma once

#include "host/problem.h"
#include "host/vrp/instance.h"

namespace salvo::vrp {

/// When a vehicle that leaves as early as it may reaches a node, and starts to serve it.
struct Visit {
  double arrival;
  double start;
};

/// One per customer, and then the return.
std::vector<Visit> visits_of(const Instance& instance, const std::vector<int>& route);
double total_length(const Instance& instance, const Routes& routes);

/// The first customer that is unknown or visited twice, or with `whole` left out; empty if none.
std::string fault_in_visits(const Instance& instance, const Routes& routes, bool whole);
Evaluation evaluate(const Instance& instance, const Routes& routes);

/// Why no routes can be feasible, where that is plain; otherwise empty.
std::string impossibility(const Instance& instance);

}  // namespace salvo::vrp
