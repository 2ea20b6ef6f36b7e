// A solution in the formats in which VROOM and cuOpt answer. An instance from any other file goes
// by its own numbers there.
#pragma once

#include <string>

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

std::string to_vroom(const Instance& instance, const Tours& tours);
std::string to_cuopt(const Instance& instance, const Tours& tours);

}  // namespace salvo::vrp
