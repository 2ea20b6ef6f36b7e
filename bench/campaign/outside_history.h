// The history that an outside solver hands over: a CSV file with the columns seconds and objective.
#pragma once

#include "host/engine/run/record.h"

namespace salvo::campaign {

/// Puts the improving points of the file before the record's checked objective. A file that cannot
/// be true of that run is left out, with a warning in the record.
void adopt_history(const std::string& path, Sense sense, RunRecord& record);

}  // namespace salvo::campaign
