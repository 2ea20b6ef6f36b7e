// Edge assembly crossover (Nagata and Kobayashi, 2013), for routes that all begin and end at node
// 0.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "host/engine/sequences/sequences.h"

namespace salvo {

/// What the crossover must know of an instance.
struct Terrain {
  int nodes;      ///< The elements and node 0.
  bool directed;  ///< If it is, no part of a route is ever turned round.
  std::function<int64_t(int from, int to)> length;
  std::function<std::span<const int>(int element)> neighbours;
};

/// The edges that only one parent has fall into cycles, along which the parents alternate. The
/// child is the receiver with the donor's edges on a few cycles that lie close together. Any loop
/// that this cuts off is joined to a route by the cheapest new edges. Loads and times are ignored.
///
/// Each parent must hold every element once. Returns nothing if they have the same edges, or if a
/// loop has no neighbour outside it.
std::optional<Sequences> assemble_edges(const Terrain& terrain, const Sequences& receiver,
                                        const Sequences& donor, kernels::Random& random);

}  // namespace salvo
