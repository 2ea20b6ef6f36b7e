// Reads the table of vehicles that goes with a table of stops.
#pragma once

#include "host/problems/vrp/formats/planner.h"
#include "host/support/io/csv.h"

namespace salvo::vrp {

/// Shows the shifts to the clock. It refuses a row that is a note or a total.
/// Returns whether the table has a column of skills.
bool survey_fleet(const TextFile& file, TableOptions options, Planner& planner);
/// `instance` is the planner's own, and `has_loads` tells whether any stop has a load.
void read_fleet(const TextFile& file, TableOptions options, bool has_loads, Planner& planner,
                Instance& instance);

}  // namespace salvo::vrp
