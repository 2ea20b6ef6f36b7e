// Reads what an agency says of single routes and stops: their layovers, and who may run them.
#pragma once

#include "host/engine/run/reading.h"
#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

/// Numbers the routes of the instance's feed in the timetable, and takes --route-change-cost,
/// --layovers and --allowed. Returns them in words.
std::vector<std::string> read_route_rules(Reading& reading, Instance& instance, Timetable& times);

}  // namespace salvo::mdvsp
