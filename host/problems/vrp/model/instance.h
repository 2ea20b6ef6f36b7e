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
inline constexpr int max_breaks = 8;
/// It stands for the start or the end of a route that has none, and is at no distance from any
/// node.
inline constexpr int nowhere = -1;
/// Among the customers of a tour, it stands for a return to the depot to load again.
inline constexpr int reload = 0;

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
  double setup =
      0;  ///< It comes before the service, unless the vehicle is at that address already.
  double release = 0;        ///< No trip that serves it leaves the depot earlier.
  double prize = unlimited;  ///< What it costs to leave it unserved.
  double priority = 0;
  /// The two stops of a pair name each other. What the first picks up is the demand of the second.
  int delivered_to = 0;
  int picked_up_at = 0;

  /// The other stop of its pair, or 0.
  [[nodiscard]] int partner() const { return delivered_to + picked_up_at; }
};

struct Window {
  double ready = 0;
  double due = unlimited;
};

/// They rise, and do not overlap.
using Windows = std::vector<Window>;

/// Sorts them, and joins those that overlap.
Windows merged(Windows windows);

/// It begins within one of its windows.
struct Break {
  Windows windows{1};
  double duration = 0;
  std::string name = {};
  std::string description = {};
};

/// A further kind of load, by node.
struct Dimension {
  std::vector<double> demands;
  std::vector<double> pickups;
};

/// The roads of some kinds of vehicle. Without times, travel takes the instance's pace.
struct Profile {
  std::string name;
  std::vector<double> matrix;
  std::vector<double> times;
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
  std::optional<int> end_depot = std::nullopt;  ///< A node, if its routes end at another.
  bool open_start = false;                      ///< Its routes begin at their first customer.
  std::vector<double> more_capacities = {};  ///< One for each further kind of load, or none at all.
  double max_length = unlimited;
  double max_travel = unlimited;  ///< Of the time that it drives.
  double max_stops = unlimited;
  double max_reloads = 0;
  // These are paid by the hour: for all of a route's duration, and for three parts of it.
  double hour_cost = 0;
  double driving_cost = 0;
  double service_cost = 0;  ///< Of loading, setups and service.
  double waiting_cost = 0;
  double imbalance_cost = 0;  ///< It is paid on the square of a route's hours.
  double speed_factor = 1;
  std::optional<int> profile = std::nullopt;
  std::vector<Break> breaks = {};  ///< Every route takes all of them, in this order.

  [[nodiscard]] int start() const { return open_start ? nowhere : depot; }
  [[nodiscard]] int end() const { return open ? nowhere : end_depot.value_or(depot); }
  /// An empty list stands for no limit.
  void set_capacities(const std::vector<double>& all) {
    if (all.empty()) return;
    capacity = all[0];
    more_capacities.assign(all.begin() + 1, all.end());
  }
  [[nodiscard]] double capacity_for(int dimension) const {
    if (dimension == 0) return capacity;
    return more_capacities.empty() ? unlimited : more_capacities[dimension - 1];
  }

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

/// What the file of another solver calls a node or a vehicle, for an answer in that solver's
/// format.
struct ForeignName {
  std::string id;
  std::string description = {};
  int location = -1;  ///< The row of that file's matrices.
};

struct ForeignNames {
  std::vector<ForeignName> nodes;
  std::vector<ForeignName> vehicles;
  /// A unit of length has so many metres. It is 0 where lengths stand for times or costs.
  double metres = 1;
  bool has_indices = true;  ///< Whether the file itself numbers its locations.
  // That file's prizes and fixed costs were multiplied by these.
  double prize_weight = 1;
  double fixed_weight = 1;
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

  // Of a working day.
  std::vector<Dimension> more_loads;
  std::map<int, Windows> windows;  ///< By customer that has several. Its node has their span.
  std::vector<Profile> profiles;
  /// By node. Those with one number share a setup. If it is empty, none do.
  std::vector<int> addresses;
  double hour = 60;              ///< So many units of time make an hour.
  bool breaks_at_stops = false;  ///< A break cannot interrupt a drive.
  /// Every stop is optional. The greatest priority comes first, and then the most stops.
  bool leaves_out = false;
  bool vehicles_first = false;  ///< The fewest routes come before the least cost.
  std::shared_ptr<const ForeignNames> foreign;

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
  [[nodiscard]] bool has_own_times() const {
    return !times.empty() || pace != 1 || has_own_roads();
  }
  /// Whether some vehicles have other lengths or times than the instance.
  [[nodiscard]] bool has_own_roads() const {
    return std::ranges::any_of(
        fleet, [](const VehicleType& type) { return type.profile || type.speed_factor != 1; });
  }
  [[nodiscard]] bool has_reloads() const {
    return std::ranges::any_of(fleet, [](const VehicleType& type) { return type.max_reloads > 0; });
  }
  [[nodiscard]] bool has_optional_stops() const {
    return leaves_out ||
           std::ranges::any_of(nodes, [](const Node& n) { return n.prize < unlimited; });
  }
  /// Whether it has anything that only the kernels of a working day can search.
  [[nodiscard]] bool is_working_day() const;

  /// A pair is optional if either of its stops has a prize.
  [[nodiscard]] bool is_optional(int customer) const {
    const int partner = node(customer).partner();
    return leaves_out || node(customer).prize < unlimited ||
           (partner != 0 && node(partner).prize < unlimited);
  }
  [[nodiscard]] double prize(int customer) const {
    return node(customer).prize < unlimited ? node(customer).prize : 0;
  }
  [[nodiscard]] int dimensions() const { return 1 + static_cast<int>(more_loads.size()); }
  [[nodiscard]] double demand(int index, int dimension) const {
    return dimension == 0 ? node(index).demand : more_loads[dimension - 1].demands[index];
  }
  [[nodiscard]] double pickup(int index, int dimension) const {
    return dimension == 0 ? node(index).pickup : more_loads[dimension - 1].pickups[index];
  }
  [[nodiscard]] Windows windows_of(int index) const {
    const auto several = windows.find(index);
    return several == windows.end() ? Windows{{node(index).ready, node(index).due}}
                                    : several->second;
  }
  /// Gives every node that it has room for so many kinds of load.
  void set_dimensions(size_t count) {
    const std::vector<double> zeros(count > 1 ? nodes.size() : 0);
    more_loads.assign(std::max<size_t>(count, 1) - 1, {zeros, zeros});
  }
  /// They must be merged.
  void set_windows(int customer, const Windows& all);
  /// Each list is empty, or has an amount for each kind of load.
  void set_loads(int customer, const std::vector<double>& demands,
                 const std::vector<double>& pickups);
  /// What the first stop picks up becomes the demand of the second.
  void pair_up(int from, int to);
  [[nodiscard]] double loading_time(const VehicleType& type) const {
    return type.open_start ? 0 : node(type.depot).service;
  }
  /// Whether time can make a route infeasible, or dearer.
  [[nodiscard]] bool is_timed() const {
    const auto has_limit = [](const VehicleType& type) {
      return type.max_duration < unlimited || type.due < unlimited;
    };
    return has_windows() || std::ranges::any_of(fleet, has_limit) || is_working_day();
  }

  /// When a vehicle may begin to load, and by when it must be done.
  [[nodiscard]] std::pair<double, double> shift_of(const VehicleType& type) const {
    return {type.open_start ? type.ready : std::max(type.ready, node(type.depot).ready),
            type.open ? type.due : std::min(type.due, node(type.end()).due)};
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

  /// The way of one type of vehicle between two nodes, of which either may be `nowhere`.
  struct Road {
    double length;
    double time;

    [[nodiscard]] bool exists() const { return length < unlimited && time < unlimited; }
  };
  [[nodiscard]] Road road(const VehicleType& type, int from, int to) const {
    if (from == nowhere || to == nowhere) return {0, 0};
    const Profile* const own = type.profile ? &profiles[*type.profile] : nullptr;
    const double way = own != nullptr ? own->matrix[cell(from, to)] : length(from, to);
    const std::vector<double>& table = own != nullptr ? own->times : times;
    return {way, (table.empty() ? pace * way : table[cell(from, to)]) / type.speed_factor};
  }

 private:
  [[nodiscard]] size_t cell(int from, int to) const {
    return static_cast<size_t>(from) * nodes.size() + static_cast<size_t>(to);
  }
};

}  // namespace salvo::vrp
