// Clarke and Wright's savings, over pairs of neighbours only. It ignores the size of the fleet.
#pragma once

#include "host/vrp/neighbours.h"

namespace salvo::vrp {

/// With `noise`, each saving is lowered at random by up to that share of it.
Routes savings_routes(const ScaledInstance& instance, const Neighbours& neighbours,
                      double noise = 0, uint64_t seed = 0);

}  // namespace salvo::vrp
