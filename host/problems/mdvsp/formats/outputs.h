// A feasible schedule as a text, a table or a feed.
#pragma once

#include "host/engine/run/problem.h"
#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

std::string to_sol(const Instance& instance, const Vehicles& vehicles);
Claim read_sol(const TextFile& file);

std::string to_csv(const Instance& instance, const Vehicles& vehicles);

std::string to_feed(const Instance& instance, const Vehicles& vehicles);

/// A feed's blocks have the ids that are written into it, and others their numbers.
std::vector<std::string> block_names(const Instance& instance, const Vehicles& vehicles);
/// A stop without a name goes by its id.
std::string stop_name(const gtfs::ServiceDay& feed, const std::string& id);
std::string minutes_text(int64_t seconds);
/// It is empty unless the instance has distances.
std::string kilometres_text(const Instance& instance, int64_t metres);

}  // namespace salvo::mdvsp
