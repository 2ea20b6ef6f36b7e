// A feasible schedule to look at and to print.
#pragma once

#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

/// Draws each vehicle's day as a row. Without times, trips stand in their order.
std::string day_chart(const Instance& instance, const Vehicles& vehicles);

/// Has that chart, and a sheet for each block.
std::string to_page(const Instance& instance, const Vehicles& vehicles);

}  // namespace salvo::mdvsp
