// What plainly rules a schedule out.
#pragma once

#include "host/mdvsp/relaxation.h"

namespace salvo::mdvsp {

/// Empty if nothing does.
std::string impossibility(const Instance& instance, const Relaxation& assignment);

}  // namespace salvo::mdvsp
