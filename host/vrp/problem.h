// Vehicle routing, as the commands see it.
#pragma once

#include "host/problem.h"

namespace salvo::vrp {

Problem problem();

}  // namespace salvo::vrp
