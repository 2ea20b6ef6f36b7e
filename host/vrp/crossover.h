// Route exchange: a child is one parent with a region's routes from the other.
#pragma once

#include "host/vrp/scaled_instance.h"
#include "kernels/core/random.h"

namespace salvo::vrp {

/// Both have the same number of routes, some perhaps empty. The child may lack customers.
Routes exchange_routes(const ScaledInstance& instance, const Routes& donor, Routes receiver,
                       kernels::Random& random);

}  // namespace salvo::vrp
