// Multiple depot bus scheduling, as the commands see it.
#pragma once

#include "host/problem.h"

namespace salvo::mdvsp {

Problem problem();

}  // namespace salvo::mdvsp
