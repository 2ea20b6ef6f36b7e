// A routing instance in its file's own units. Node 0 is the first depot. The customers follow in
// file order, and then any further depots.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "host/support/io/globe.h"

namespace salvo::vrp {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();
inline constexpr int any_number = INT32_MAX;
inline constexpr int max_nodes = 2'000'000;
inline constexpr int max_matrix_nodes = 20'000;
/// Beyond this a matrix misses the cache, and computing a length is faster.
inline constexpr int max_tabulated_nodes = 2500;
inline constexpr int max_types = 10'000;

enum class Rounding : uint8_t { nint, trunc1, none, ceil };
inline constexpr std::string_view rounding_names[] = {"nint", "trunc1", "none", "ceil"};

struct Point {
  double x = 0;
  double y = 0;
};

struct Node {
  Point point;
  double demand = 0;
  double pickup = 0;
  double service = 0;  ///< At a depot this is the loading time, with which each route begins.
  double ready = 0;
  double due = unlimited;
  double lateness_cost = unlimited;  ///< Of each unit of time by which service starts after `due`.
};

struct VehicleType {
  int count = any_number;
  double capacity = unlimited;
  double fixed_cost = 0;
  double unit_cost = 1;
  int depot = 0;                    ///< A node.
  double max_duration = unlimited;  ///< Of travel, service and waiting.
  double ready = 0;                 ///< Its shift, which the depot's window narrows.
  double due = unlimited;
  bool open = false;               ///< Its routes end at their last customer.
  std::vector<bool> allowed = {};  ///< By node; empty for all.
  std::string name = {};
  /// Where it is one vehicle that was taken out of a type for its locked stops: that type.
  std::optional<int> taken_from = std::nullopt;

  [[nodiscard]] bool may_visit(int customer) const { return allowed.empty() || allowed[customer]; }
};

/// The customers of each route, in order.
using Routes = std::vector<std::vector<int>>;

/// A route with its vehicle.
struct Tour {
  int type = 0;
  std::vector<int> customers;
  std::vector<double> delivered = {};  ///< With split deliveries only.
  std::string label = {};  ///< What a file that is checked calls it, where that is not its place.

  bool operator==(const Tour&) const = default;
};
using Tours = std::vector<Tour>;

/// The columns of a table of orders that only its plan repeats, such as an address.
struct Notes {
  std::vector<std::string> headings;
  std::vector<std::vector<std::string>> rows;  ///< There is one for each customer, from customer 1.
};

struct Instance {
  std::string name;
  std::vector<Node> nodes;
  int more_depots = 0;
  bool has_points = true;
  /// It is listed by rows, and is unlimited where there is no road. If there is a matrix, the
  /// points only serve the plot.
  std::vector<double> matrix;
  Rounding rounding = Rounding::nint;
  std::vector<double> times;  ///< A matrix too. Without it, travel takes `pace` times the length.
  double pace = 1;

  std::vector<VehicleType> fleet{1};
  std::vector<int> listed_vehicles;  ///< Their types, where the file lists them one by one.
  int most_routes = any_number;
  bool deliveries_first =
      false;  ///< A route collects only after it has delivered, and does deliver.
  bool split = false;
  double least_delivery = 0;

  // Of a planner's own data.
  std::vector<std::string> names;  ///< By node; empty if there are none.
  bool geographic = false;         ///< A point is a longitude and a latitude.
  /// Above 0 and without a matrix, a length is so many times the great circle, in km to the metre.
  double detour = 0;
  bool has_clock = false;  ///< Times are minutes of the day.
  std::shared_ptr<const Notes> notes = std::make_shared<Notes>();
  std::map<int, int> locks;  ///< By locked customer: the type of the one vehicle that serves it.
  std::vector<std::string> assumptions;  ///< The defaults that it was read with.
  std::vector<std::string> warnings;

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] int customers() const { return size() - 1 - more_depots; }
  [[nodiscard]] bool is_customer(int index) const { return index >= 1 && index <= customers(); }
  [[nodiscard]] const Node& node(int index) const { return nodes[static_cast<size_t>(index)]; }

  /// The types of the fleet as its file states it come first, and then the vehicles with locks.
  [[nodiscard]] int stated_types() const {
    return static_cast<int>(
        std::ranges::count(fleet, std::optional<int>(), &VehicleType::taken_from));
  }
  [[nodiscard]] int stated_type(int type) const { return fleet[type].taken_from.value_or(type); }
  [[nodiscard]] int stated_count(int type) const {
    if (fleet[type].count == any_number) return any_number;
    return fleet[type].count + static_cast<int>(std::ranges::count(fleet, std::optional(type),
                                                                   &VehicleType::taken_from));
  }

  [[nodiscard]] bool has_windows() const {
    return std::ranges::any_of(nodes,
                               [](const Node& n) { return n.ready > 0 || n.due < unlimited; });
  }
  [[nodiscard]] bool has_soft_windows() const {
    return std::ranges::any_of(
        nodes, [](const Node& n) { return n.due < unlimited && n.lateness_cost < unlimited; });
  }
  [[nodiscard]] bool has_pickups() const {
    return std::ranges::any_of(nodes, [](const Node& n) { return n.pickup > 0; });
  }
  [[nodiscard]] bool restricts_sites() const {
    return std::ranges::any_of(fleet,
                               [](const VehicleType& type) { return !type.allowed.empty(); });
  }
  [[nodiscard]] bool has_own_times() const { return !times.empty() || pace != 1; }
  /// Whether time can make a route infeasible, or dearer.
  [[nodiscard]] bool is_timed() const {
    return has_windows() || std::ranges::any_of(fleet, [](const VehicleType& type) {
             return type.max_duration < unlimited || type.due < unlimited;
           });
  }

  /// When a vehicle may begin to load, and by when it must be done.
  [[nodiscard]] std::pair<double, double> shift_of(const VehicleType& type) const {
    const Node& depot = node(type.depot);
    return {std::max(type.ready, depot.ready),
            type.open ? type.due : std::min(type.due, depot.due)};
  }

  [[nodiscard]] bool is_on_globe() const { return matrix.empty() && detour > 0; }
  [[nodiscard]] bool is_euclidean() const { return matrix.empty() && detour == 0; }
  [[nodiscard]] Position position(int index) const {
    return {node(index).point.y, node(index).point.x};
  }

  [[nodiscard]] double length(int from, int to) const {
    if (!matrix.empty()) return matrix[cell(from, to)];
    if (detour > 0) {
      // Whole metres are the same under every library's sine.
      return std::round(detour * metres_between(position(from), position(to))) / 1000;
    }
    const double dx = node(from).point.x - node(to).point.x;
    const double dy = node(from).point.y - node(to).point.y;
    const double exact = std::sqrt(dx * dx + dy * dy);
    if (rounding == Rounding::none) return exact;
    if (rounding == Rounding::ceil) return std::ceil(exact);
    return rounding == Rounding::nint ? std::floor(exact + 0.5) : std::floor(10 * exact) / 10;
  }

  [[nodiscard]] bool has_road(int from, int to) const {
    return (matrix.empty() || matrix[cell(from, to)] < unlimited) &&
           (times.empty() || times[cell(from, to)] < unlimited);
  }

  [[nodiscard]] double travel(int from, int to) const {
    return times.empty() ? pace * length(from, to) : times[cell(from, to)];
  }

 private:
  [[nodiscard]] size_t cell(int from, int to) const {
    return static_cast<size_t>(from) * nodes.size() + static_cast<size_t>(to);
  }
};

}  // namespace salvo::vrp
