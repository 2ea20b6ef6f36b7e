// What problems of sequences have in common: elements, numbered from 1, are dealt out to routes
// that begin and end at node 0. A route is a vehicle's tour, or the jobs of a machine.
#pragma once

#include "kernels/engine/random.h"

namespace salvo::kernels {

/// A problem ranks its elements in this many orders, in which removed ones go back.
inline constexpr int order_count = 3;

inline constexpr int max_removed_limit = 128;

/// How routes come by their vehicles. A vehicle is a number that arcs and attributes may depend on.
enum class Vehicles : uint8_t {
  alike,      ///< Every route has vehicle 0.
  per_route,  ///< A route's vehicle is its own number, as a machine's is.
  fixed,      ///< A table gives each route its vehicle.
  chosen      ///< The search gives each route a type of vehicle, and with it the route's two ends.
};

/// Which arcs of a route have other lengths on another vehicle.
enum class ArcsVary : uint8_t { never, at_ends, everywhere };

/// How the length of a segment is found when a move turns it round.
enum class Reversal : uint8_t {
  symmetric,  ///< It stays the same.
  tabulated,  ///< A column keeps the difference, if the instance is asymmetric.
  walked      ///< Its arcs are added up one by one.
};

struct RuinSettings {
  int32_t longest_string;
  int32_t strings_256ths;  ///< The number of strings is 1 + floor(uniform(0, this / 256)).
  int32_t max_removed;
  Chance split;           ///< The chance that a string spares some elements in its middle.
  int32_t spared_256ths;  ///< The mean number that it spares beyond the first.
  Chance blink;           ///< The chance that an element passes over its cheapest place.
  Chance clear = 0;       ///< The chance that the first string is a whole route.
  Chance reconnect = 0;   ///< The chance that the first two routes try to trade ends.
  Chance chain = 0;       ///< The chance that a trial is a chained one, and removes no strings.
  int32_t chain_depth = 0;
  /// The mean of what a trade of ends, or a chained trial's transfer, may cost by itself.
  int64_t tolerance_256ths = 0;
};

/// The sizes and settings of an instance. A problem's own Info derives from this.
struct SequenceInfo {
  int32_t nodes;  ///< The elements and node 0.
  int32_t routes;
  int32_t sites;  ///< The places that arcs run between.
  int32_t vehicle_types;
  int32_t pair_rows;            ///< The rows of an attribute's pair table.
  uint32_t ordered_attributes;  ///< A bit for each that this instance has, by its number.
  bool asymmetric;
  bool one_family;  ///< Whether all vehicles to choose from have the same arcs and summaries.
  int32_t listed_neighbours;
  int32_t sweep_neighbours;
  int32_t insert_neighbours;  ///< The neighbours whose routes a removed element tries; 0 for all.
  RuinSettings ruin;
  int32_t packed_extras;  ///< Words that the problem adds to a packed solution.
  int32_t own_drafts;     ///< Drafts that its own reinsertion may open beyond one per element.
};

}  // namespace salvo::kernels
