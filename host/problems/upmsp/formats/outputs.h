// A schedule as JSON, as text, as a table, as a Gantt chart and as a page.
#pragma once

#include "host/engine/run/problem.h"
#include "host/engine/sequences/sequences.h"
#include "host/problems/upmsp/model/factory.h"

namespace salvo::upmsp {

Json to_json(const Sequences& machines);
/// Throws MalformedSolution or Json::exception.
Sequences machines_in(const Json& solution);
Claim read_sol(const TextFile& file);

/// A feasible schedule with its times. For a benchmark file, `factory` has only numbers for names.
struct Plan {
  const Factory& factory;
  bool is_benchmark;
  const Sequences& machines;
  std::vector<Slot> slots;
};

/// The format is ".sol", ".csv", ".svg" or ".html".
std::string render(const Plan& plan, std::string_view format);

/// Says how many jobs are late, and by how much.
std::string lateness_remark(const Factory& factory, const std::vector<Slot>& slots);

}  // namespace salvo::upmsp
