// Routes as a result's `solution`, as a CVRPLIB .sol file, and as a table.
#pragma once

#include "host/problem.h"
#include "host/vrp/instance.h"

namespace salvo::vrp {

/// Leaves out empty routes.
Json to_json(const Routes& routes);
Routes routes_of(const Json& solution);

Claim read_sol(const TextFile& file);
std::string to_sol(const Instance& instance, const Routes& routes);
std::string to_csv(const Instance& instance, const Routes& routes);

}  // namespace salvo::vrp
