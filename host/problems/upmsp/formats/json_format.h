// Parallel machines as JSON. docs/formats.md describes it.
#pragma once

#include "host/problems/upmsp/model/instance.h"
#include "host/support/io/text_file.h"

namespace salvo::upmsp {

bool is_scheduling_json(const TextFile& file);
Instance read_json(const TextFile& file);

}  // namespace salvo::upmsp
