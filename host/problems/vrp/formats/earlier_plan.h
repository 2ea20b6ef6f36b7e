// Reads a plan for an earlier form of an instance, whose stops may since have moved in their list,
// come or gone.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/problems/vrp/model/instance.h"
#include "host/support/io/text_file.h"

namespace salvo::vrp {

/// Finds the stops and vehicles of a result or a .sol file by their names, and warns of those that
/// are gone. Returns nothing unless both the file and the instance have names.
std::optional<Tours> read_earlier_plan(const Instance& instance, const TextFile& file,
                                       std::vector<std::string>& warnings);

/// Warns of the stops and the vehicles of a plan that the instance no longer has.
void warn_of_gone(const TextFile& file, const std::vector<std::string>& stops,
                  const std::vector<std::string>& vehicles, std::vector<std::string>& warnings);

}  // namespace salvo::vrp
