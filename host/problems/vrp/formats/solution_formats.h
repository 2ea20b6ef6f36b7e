// Routing solutions as JSON and as CVRPLIB text.
#pragma once

#include "host/engine/run/problem.h"
#include "host/problems/vrp/check/itinerary.h"

namespace salvo::vrp {

/// Twelve digits take the binary noise off a sum of decimals.
Json tidy(double value);

/// Drives a route. Where the instance has names, its times are those of the latest useful
/// departure.
std::vector<Visit> shown_visits(const Instance& instance, const Tour& tour);
/// The same, with tidy times and loads, as a result states them.
std::vector<Visit> reported_visits(const Instance& instance, const Tour& tour);

/// Where the instance has names, each route also gets them, with its times and loads.
Json to_json(const Instance& instance, const Tours& tours);

/// Leaves out empty routes. Throws MalformedSolution or Json::exception.
Tours tours_in(const Instance& instance, const Json& solution);

Claim read_sol(const Instance& instance, const TextFile& file);
std::string to_sol(const Instance& instance, const Tours& tours);

}  // namespace salvo::vrp
