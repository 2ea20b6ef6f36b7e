// Adds up a block, which is one vehicle's day, and measures it against the vehicle's limits.
#pragma once

#include <span>

#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

/// Some trips in a row, on a vehicle of one depot.
struct Stretch {
  int first = at_depot;
  int last = at_depot;
  int64_t cost = 0;  ///< This is of the legs that exist.
  int64_t empty_seconds = 0;
  int64_t metres = 0;
  int missing = 0;  ///< So many of its legs do not exist.
  int barred = 0;   ///< The vehicle may not run so many of its trips.
};

/// With its pull-out and pull-in.
struct Block : Stretch {
  int pull_out = 0;  ///< The vehicle leaves its depot at this time.
  int pull_in = 0;
  int64_t overtime = 0;
  int64_t overrange = 0;

  [[nodiscard]] bool is_valid() const { return missing + barred + overtime + overrange == 0; }
};

/// There must be at least one trip.
Stretch stretch_of(const Instance& instance, int depot, std::span<const int> trips);
Stretch joined(const Instance& instance, int depot, const Stretch& head, const Stretch& tail);
Block closed(const Instance& instance, int depot, const Stretch& stretch);

inline Block block_of(const Instance& instance, const Vehicle& vehicle) {
  return closed(instance, vehicle.depot, stretch_of(instance, vehicle.depot, vehicle.trips));
}

}  // namespace salvo::mdvsp
