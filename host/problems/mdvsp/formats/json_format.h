// A matrix or a timetable of buses as JSON. docs/buses.md describes it.
#pragma once

#include "host/engine/run/reading.h"
#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

bool is_bus_json(const TextFile& file);
Instance read_json(const TextFile& file, Reading& reading);

}  // namespace salvo::mdvsp
