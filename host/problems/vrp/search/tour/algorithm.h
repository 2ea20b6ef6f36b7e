// The algorithm `lk`, which anneals one tour with kicks and Lin and Kernighan's search.
#pragma once

#include "host/engine/search/controllers.h"
#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

Controller lk_algorithm();

/// Returns why `lk` cannot search the instance, or nothing if it can.
std::string obstacle_to_lk(const Instance& instance);

}  // namespace salvo::vrp
