// Clarke and Wright's savings, over pairs of neighbours only. It ignores the size of the fleet.
#pragma once

#include "host/vrp/neighbours.h"

namespace salvo::vrp {

Routes savings_routes(const ScaledInstance& instance, const Neighbours& neighbours);

}  // namespace salvo::vrp
