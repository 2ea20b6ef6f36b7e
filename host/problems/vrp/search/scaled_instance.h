// A routing instance in the integers that the kernels search, with overflow ruled out.
//
// Decimals are scaled exactly, by a power of ten. What stays inexact is rounded to the safe side,
// so that whatever the kernels find feasible is so.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "host/problems/vrp/model/scaled_values.h"
#include "host/problems/vrp/search/extent.h"
#include "host/problems/vrp/search/shortcuts.h"

namespace salvo::vrp {

/// Customers are renumbered along a Hilbert curve, so that near ones lie near in memory. Those that
/// must come last in a route are numbered last.
struct ScaledInstance {
  /// Throws InputError if the values are too large even for 64 bits.
  explicit ScaledInstance(const Instance& instance);

  /// Counts the first depot and the customers.
  [[nodiscard]] int size() const { return source.customers() + 1; }
  [[nodiscard]] int sites() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] const ScaledNode& node(int index) const {
    return nodes[static_cast<size_t>(index)];
  }
  /// Whether the kernels may look lengths and times up. Otherwise they compute them.
  [[nodiscard]] bool is_tabulated() const {
    return !source.matrix.empty() || !source.times.empty() || has_own_roads ||
           (source.is_euclidean() && size() <= max_tabulated_nodes);
  }
  [[nodiscard]] int64_t distance(int from, int to) const;
  [[nodiscard]] int64_t travel(int from, int to) const;
  /// The length and the time on one type's own roads. A missing road has the length max_edge.
  [[nodiscard]] std::pair<int64_t, int64_t> road(const VehicleType& type, int from, int to) const;
  /// A time at which something opens, or else closes.
  [[nodiscard]] int64_t instant(double time, bool opens) const;

  /// Promises that no route will have more visits than this, so that 32 bits may suffice.
  void limit_visits(int most);

  const Instance& source;
  Extent extent;
  std::vector<ScaledNode> nodes;  ///< Further depots follow the customers, and then `nowhere`.
  std::vector<double> x;
  std::vector<double> y;
  std::array<std::vector<double>, 3> globe;  ///< By axis and site, where lengths are great circles.
  std::vector<ScaledType> fleet;
  std::optional<Shortcuts> shortcuts;  ///< If there are any, distance() takes them.
  int nowhere = -1;                    ///< Where open routes end, if there are any.
  int reload = -1;  ///< A working day has `nowhere`, and then this site for its reloads.

  int64_t capacity = 0;      ///< The greatest capacity in the fleet.
  int64_t max_duration = 0;  ///< The longest duration that any vehicle is allowed.
  int64_t least_delivery = 0;
  int64_t never = 0;     ///< No route reaches this length or time.
  int64_t max_edge = 0;  ///< No edge is longer.
  int64_t max_travel = 0;
  int64_t usual_edge = 0;  ///< Only the edges that stand for no road are longer.
  int64_t usual_travel = 0;
  int64_t shortcut = 0;  ///< The most by which a detour can shorten a route.

  double length_scale = 1;  ///< Times have this scale too.
  double load_scale = 1;
  double cost_scale = 1;  ///< A cost is in units of this times length_scale.

  /// These turn a Euclidean distance into a rounded and scaled length, as in distance().
  double length_factor = 1;
  double length_offset = 0;
  int64_t length_unit = 1;
  int halvings = 0;  ///< What kernels::great_circle() takes.

  bool has_windows = false;
  bool timed = false;
  bool is_day = false;
  bool has_own_times = false;
  bool has_own_roads = source.has_own_roads();
  bool asymmetric = false;
  bool narrow = false;  ///< Whether 32 bits hold every sum.

 private:
  /// No length exceeds `longest`.
  void place_on_globe(double longest);
  void scale_fleet(int64_t total_load);
};

}  // namespace salvo::vrp
