// Brings a schedule within the rules of its blocks. It cuts many blocks at one moment, and matches
// their heads with their tails at least cost, again and again, while broken rules grow dearer.
#pragma once

#include "host/problems/mdvsp/search/network.h"
#include "kernels/engine/random.h"

namespace salvo::mdvsp {

/// `effort` scales the number of cuts. Rules may stay broken where vehicles are too few.
Vehicles recut(const Network& network, const Vehicles& vehicles, double effort,
               kernels::Random& random);

}  // namespace salvo::mdvsp
