// Lets the relaxation feel the limits on hours and range, which it cannot express.
//
// At any moment, the blocks that end more than the longest block's hours later must all begin after
// it. And a day needs at least its distance over the longest range in blocks. Both are constraints
// on the pulls alone, so their multipliers are tolls on those.
#pragma once

#include "host/problems/mdvsp/search/relaxation.h"

namespace salvo::mdvsp {

/// The assignment with the best tolls that a subgradient search finds. Its estimate is a bound.
Relaxation tolled(const Relaxation& assignment);

}  // namespace salvo::mdvsp
