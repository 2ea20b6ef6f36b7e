// Selective route exchange (Nagata and Kobayashi, 2010), for routes that are all alike.
#pragma once

#include "host/engine/sequences/sequences.h"

namespace salvo {

/// Gives the receiver a few routes of the donor that cover much the same elements as some of its
/// own, and drops those. What only they held is left out. The first gift is the route of `element`.
/// No route of the child is empty.
Sequences exchange_routes(int nodes, const Sequences& receiver, const Sequences& donor, int element,
                          kernels::Random& random);

}  // namespace salvo
