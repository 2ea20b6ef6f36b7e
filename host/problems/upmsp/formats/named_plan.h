// Schedules that go by names: a plan's table after it has been edited, and a factory's result.
#pragma once

#include "host/engine/run/problem.h"
#include "host/engine/sequences/sequences.h"
#include "host/problems/upmsp/model/factory.h"

namespace salvo::upmsp {

/// Reads a plan's table, or a .sol file.
Claim read_schedule(const Factory& factory, const TextFile& file);

/// Reads a table, or else the names in a result. It returns nothing for any other file. A start may
/// have jobs that are gone, or that their machine can no longer run; those cost a warning.
std::optional<Sequences> read_named_plan(const Factory& factory, const TextFile& file,
                                         bool is_start, std::vector<std::string>& warnings);

/// Has `job_names` and `machine_names` beside `machines`.
Json to_named_json(const Factory& factory, const Sequences& machines);
/// Takes numbers, names, or both if they agree. Throws MalformedSolution or Json::exception.
Sequences named_machines_in(const Factory& factory, const Json& solution);

}  // namespace salvo::upmsp
