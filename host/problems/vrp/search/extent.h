// Finds how large the lengths and times are that a search must hold. Entries that stand for no
// road, a huge fixed cost and times that count from 1970 would otherwise set its scales.
#pragma once

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// All are in the file's units.
struct Extent {
  explicit Extent(const Instance& instance);

  double usual_edge = 0;  ///< It is the longest, apart from those that stand far above all others.
  double usual_travel = 0;
  /// The search takes a longer edge or a missing road for this long, which no good solution pays.
  double edge = 0;
  double travel = 0;  ///< A longer time is taken for this, which breaks every limit too.
  double origin = 0;  ///< No route gains by leaving before this time, which is a whole number.
  /// Any fixed cost above this makes the search spare vehicles first, and so acts as this does.
  double fixed_cost = unlimited;
  double sum = 0;  ///< It bounds the length, duration and lateness of any route.
  /// Some vehicle drives for nothing, and needs a token cost to keep it off a missing road.
  bool needs_token_cost = false;

 private:
  /// A working day never takes a missing road, so it needs no length for one, and cuts none short.
  void measure_day(const Instance& instance);
};

/// A token cost is this share of a unit of cost.
inline constexpr double token_cost = 1e-3;

}  // namespace salvo::vrp
