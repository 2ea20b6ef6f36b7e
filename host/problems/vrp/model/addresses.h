// Finds the customers that stand at one address.
#pragma once

#include <vector>

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// Returns for each node the first customer at its address, or else the node itself. Where there is
/// a matrix, two customers share an address if their rows and their columns are equal.
std::vector<int> addresses_of(const Instance& instance);

/// The same, and a depot shares the address of the customers at its place.
std::vector<int> addresses_with_depots(const Instance& instance);

}  // namespace salvo::vrp
