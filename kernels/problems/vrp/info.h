// What the routing kernels are told of an instance, which has integers only.
//
// Site 0 is the first depot, sites 1 to `customers` are the customers, and the others are further
// places where routes start and end. An element is a visit. Each customer has the visit of its own
// number, and with split deliveries may have more.
#pragma once

#include "kernels/sequences/info.h"

namespace salvo::kernels::vrp {

/// These name this problem, and parts of its kernels, to compiled_kernel().
struct Problem {};
struct LargePresets {};
struct DayPreset {};

/// The presets of presets.h. Those that can hold an instance all give the same search on it, but
/// for the last three, which also choose vehicles.
enum class Variant : int { plane32, matrix32, timed32, timed64, fleet32, fleet64, day };

/// Indexes SequenceTables::ranks.
enum Order : int { heaviest_first, farthest_first, closest_first };

/// What only a working day has. Its elements after the customers are reloads.
struct DayInfo {
  int32_t dimensions;  ///< The number of kinds of load.
  int32_t more_roads;  ///< The matrices that follow the first, for other kinds of vehicle.
  int32_t closures;
  int32_t breaks;
  int32_t reload;   ///< The site of every reload, which stands for the vehicle's own start.
  int64_t no_road;  ///< The length of a road that does not exist.
  /// Whether a route's calls tell all about an insertion, so that none needs to be timed whole.
  bool is_simple;
  bool has_releases;
  bool deliveries_first;
  bool breaks_at_stops;
  bool completes;       ///< Whether loading serves the stops that a solution leaves out.
  int32_t trial_slots;  ///< The calls that one trial of a round has room for.
  int32_t offered;      ///< The most unserved stops that a trial tries to serve.
  Chance gamble;        ///< The chance that it serves some at a loss, as others may make up for it.
  Chance trades_trips;
  int32_t bonus_256ths;  ///< The search adds so many temperatures to each prize.
  /// Above 0, fewer routes come first, and the objective counts so much for each.
  int64_t route_rank;
  int32_t fewest_routes;  ///< Above 0, no solution gets more routes than the best so far.
  /// While routes are removed, a required stop is worth the first, and the second more for each
  /// step
  /// that it has been unserved.
  int64_t first_absence;
  int64_t absence_step;
};

struct Info : SequenceInfo {
  int32_t customers;
  int64_t fixed_cost;  ///< Where all vehicles are alike.
  int64_t shortcut;    ///< The most by which a detour can shorten a route.

  int32_t nowhere;  ///< A site at no distance from any other, where open routes end; or -1.
  bool has_matrix;
  /// Without a matrix, an arc's length is floor(distance * length_factor + length_offset) *
  /// length_unit. The distance is a straight line, or on a globe an angle.
  double length_factor;
  double length_offset;
  int64_t length_unit;
  bool on_globe;
  int32_t halvings;  ///< How often the widest angle must be halved for great_circle()'s series.

  bool has_times;  ///< Whether travel times have a matrix of their own.
  double pace;     ///< Without that matrix, a unit of length takes this time.

  bool split;
  Chance
      vehicle_chance;  ///< The chance that a perturbation gives a route another vehicle at random.
  /// The chance that it counts only the used share of a new vehicle against a split delivery.
  Chance thrift;
  int64_t least_delivery;

  DayInfo day;
};

/// Where a packed solution with chosen vehicles has each route's type, and each visit's amount in
/// two halves.
struct PackedExtras {
  int types;
  int amounts;
};

inline namespace SALVO_TARGET {

SALVO_INLINE PackedExtras packed_extras_of(const SequenceInfo& info) {
  return {info.nodes + info.routes, info.nodes + 2 * info.routes};
}

}  // namespace SALVO_TARGET
}  // namespace salvo::kernels::vrp
