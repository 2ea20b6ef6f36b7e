// Held and Karp's bound (1971) on one tour with symmetric lengths. A 1-tree is a spanning tree of
// the customers with two edges at the depot. Every tour is one, so the shortest 1-tree is a bound.
// It stays one when each node has a toll on its edges, and tolls push all degrees towards 2.
#pragma once

#include <functional>
#include <optional>

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// It plans its work for so many seconds. Returns nothing if those allow no tree over all edges.
std::optional<double> one_tree_bound(const Instance& instance, double seconds,
                                     const std::function<bool()>& out_of_time);

}  // namespace salvo::vrp
