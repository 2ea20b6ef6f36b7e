// A routing instance with only its arcs' costs and one resource left. Every feasible route of the
// instance is a route of the relaxation, and costs no less than there.
#pragma once

#include <optional>

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// Customers count from 0 here, and levels from 1. Arcs are listed by their end and then their
/// start.
struct Relaxation {
  int customers = 0;
  std::vector<double> costs;  ///< An arc that no route can use costs `unlimited`.
  std::vector<double> from_depot;
  std::vector<double> to_depot;
  double grain = 0;  ///< The cost of every route is a multiple of this, unless it is 0.
  int fewest_routes = 0;
  int most_routes = 0;

  /// A visit to a customer is possible at these levels of the resource.
  std::vector<std::pair<int, int>> windows;
  /// The levels that each arc takes, if the resource is time. A load has one for each customer.
  std::vector<int> uses;

  [[nodiscard]] bool counts_load() const { return std::ssize(uses) == customers; }
  [[nodiscard]] double cost(int from, int to) const { return costs[to * customers + from]; }
  [[nodiscard]] int use(int from, int to) const {
    return uses[counts_load() ? to : to * customers + from];
  }
};

/// The windows together hold at most `most_labels` levels. Returns nothing if deliveries are split,
/// if vehicles differ in size or cost, or if so few levels would leave too little of the resource.
std::optional<Relaxation> relax(const Instance& instance, double most_labels);

}  // namespace salvo::vrp
