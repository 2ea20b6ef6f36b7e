// Reads the plan's CSV back, as a dispatcher has edited it in a spreadsheet.
#pragma once

#include "host/problems/vrp/model/instance.h"
#include "host/support/io/text_file.h"

namespace salvo::vrp {

bool is_plan_table(const TextFile& file);

/// A plan that is checked must be of this very instance. One that a search starts from may have
/// stops and vehicles that are gone, of which there is then a warning.
enum class PlanUse : uint8_t { check, start };

/// Throws InputError.
Tours read_plan_table(const Instance& instance, const TextFile& file, PlanUse use,
                      std::vector<std::string>& warnings);

}  // namespace salvo::vrp
