#include "host/problems/vrp/search/scaled_instance.h"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <tuple>

#include "host/engine/search/decimals.h"
#include "host/problems/vrp/model/fields.h"
#include "host/problems/vrp/model/geometry.h"
#include "kernels/engine/scalar_lanes.h"
#include "salvo/error.h"

namespace salvo::vrp {
namespace {

// The kernels add a few sums and a few penalties, and a penalty must be able to outweigh an edge.
constexpr double narrow_sum = 0x1p29;
constexpr double narrow_edge = 0x1p20;
constexpr double wide_sum = 0x1p58;
constexpr double wide_edge = 0x1p42;
/// Unrounded lengths are resolved to at least one part in this many of the longest.
constexpr double resolution = 1e5;

/// The points that decide which customers are near each other.
std::vector<Point> map_of(const Instance& instance) {
  if (!instance.is_on_globe()) return points_of(instance);
  std::vector<Position> positions(instance.nodes.size());
  for (int index = 0; Position& position : positions) position = instance.position(index++);
  const Position centre = centre_of(positions);
  std::vector<Point> points;
  for (const Position& position : positions) {
    const auto [east, north] = on_map(position, centre);
    points.push_back({east, north});
  }
  return points;
}

/// Upper bounds on what one edge and one route may cost.
struct CostBounds {
  double edge = 0;
  double sum = 0;
};

/// Refines a scale until it makes every value of the chosen fields whole.
template <class Owners, class Table, class Test>
void refine_for(double& scale, const Owners& owners, const Table& fields, const Test& is_chosen) {
  for (const auto& field : fields) {
    if (!is_chosen(field)) continue;
    for (const auto& owner : owners) refine_scale(scale, owner.*field.member);
  }
}

/// The greatest sum that any type of vehicle has in its fields of one unit.
double fleet_maximum(const Instance& instance, Unit unit) {
  double most = 0;
  for (const VehicleType& type : instance.fleet)
    most = std::max(most, sum_of(type, vehicle_fields, has_unit(unit)));
  return most;
}

/// The most that a vehicle pays for a unit of length and one of time.
double dearest_rate(const Instance& instance) {
  return fleet_maximum(instance, Unit::cost_rate) +
         fleet_maximum(instance, Unit::hourly_cost) / instance.hour;
}

double cost_scale_for(const Instance& instance, const Extent& extent) {
  constexpr double finest = 1e4;
  const auto is_cost = [](const auto& field) {
    return field.unit == Unit::cost || field.unit == Unit::cost_rate;
  };
  double scale = 1;
  refine_for(scale, instance.fleet, vehicle_fields, is_cost);
  refine_for(scale, instance.nodes, stop_fields, is_cost);
  for (const VehicleType& type : instance.fleet) {
    for (const VehicleField& field : vehicle_fields) {
      if (field.unit == Unit::hourly_cost) refine_scale(scale, type.*field.member / instance.hour);
    }
    if (type.imbalance_cost > 0) scale = std::max(scale, finest);
  }
  const double dearest = dearest_rate(instance);
  while (scale > finest && scale * dearest > 10 * finest) scale /= 10;
  return extent.needs_token_cost ? std::max(scale, 1 / token_cost) : scale;
}

/// Turns the bounds on lengths into bounds on costs, in units of `scale`. They are never smaller.
CostBounds cost_extent_of(const Instance& instance, const Extent& extent, double scale) {
  // For each unit of time, imbalance costs the more the longer a route may last.
  double imbalance = 0;
  for (const VehicleType& type : instance.fleet) {
    const auto [ready, due] = instance.shift_of(type);
    const double hours = std::min({extent.sum, due - ready, type.max_duration}) / instance.hour;
    imbalance = std::max(imbalance, type.imbalance_cost * hours / instance.hour);
  }
  const double unit = std::max(1.0, dearest_rate(instance) * scale);
  double fixed = std::min(fleet_maximum(instance, Unit::cost), extent.fixed_cost) * scale;
  double rates = 0;
  for (const Node& node : instance.nodes) {
    rates += sum_of(node, stop_fields, has_unit(Unit::cost_rate)) * scale;
    fixed = std::max(fixed, sum_of(node, stop_fields, has_unit(Unit::cost)) * scale);
  }
  return {.edge = unit * extent.edge + fixed,
          .sum = (unit + rates + imbalance * scale) * extent.sum + 8 * fixed * instance.size()};
}

/// Makes the lengths and times whole that no table of fields has.
void refine_for_day(double& scale, const Instance& instance) {
  const auto refine_windows = [&](const Windows& windows) {
    for (const Window& window : windows) {
      refine_scale(scale, window.ready);
      refine_scale(scale, window.due);
    }
  };
  for (const Profile& profile : instance.profiles) {
    for (const double length : profile.matrix) refine_scale(scale, length);
    for (const double time : profile.times) refine_scale(scale, time);
  }
  for (const auto& [customer, windows] : instance.windows) refine_windows(windows);
  for (const VehicleType& type : instance.fleet) {
    for (const Break& rest : type.breaks) {
      refine_scale(scale, rest.duration);
      refine_windows(rest.windows);
    }
  }
}

double length_scale_for(const Instance& instance, bool timed, const Extent& extent,
                        const CostBounds& costs) {
  const bool euclidean = instance.is_euclidean();
  const double coarsest = instance.is_on_globe()                               ? 1000
                          : euclidean && instance.rounding == Rounding::trunc1 ? 10
                                                                               : 1;
  double scale = coarsest;
  for (const double length : instance.matrix) refine_scale(scale, std::min(length, extent.edge));
  refine_for_day(scale, instance);
  const auto counts = [&](const auto& field) {
    return field.unit == Unit::length || (timed && field.is_time());
  };
  refine_for(scale, instance.fleet, vehicle_fields, counts);
  if (timed) {
    for (const double time : instance.times) refine_scale(scale, std::min(time, extent.travel));
    // Times that follow from a pace are rounded up, so they need fine units.
    const auto is_scaled = [](const VehicleType& type) { return type.speed_factor != 1; };
    while ((instance.pace != 1 || std::ranges::any_of(instance.fleet, is_scaled)) &&
           scale < finest_scale && extent.usual_travel * scale < resolution)
      scale *= 10;
  }
  refine_for(scale, instance.nodes, stop_fields, counts);
  if (euclidean && instance.rounding == Rounding::none) {
    while (scale < finest_scale && extent.usual_edge * scale < resolution) scale *= 10;
  }
  while (costs.sum * scale > wide_sum || costs.edge * scale > wide_edge) {
    if (scale <= coarsest)
      throw InputError("its lengths and times add up to more than 64 bits hold");
    scale /= 10;
  }
  return scale;
}

double load_scale_for(const Instance& instance) {
  double scale = 1;
  refine_for(scale, instance.nodes, stop_fields, has_unit(Unit::load));
  // A split delivery may fill a vehicle to the brim.
  if (instance.split) refine_for(scale, instance.fleet, vehicle_fields, has_unit(Unit::load));
  refine_scale(scale, instance.least_delivery);
  double total = 0;
  for (const Node& node : instance.nodes) total += load_of(node);
  while (scale > 1 && total * scale > wide_sum) scale /= 10;
  return scale;
}

/// All that the stops receive and hand over, once it is scaled.
int64_t total_load_of(const Instance& instance, double scale) {
  int64_t total = 0;
  for (const StopField& field : stop_fields) {
    if (field.unit != Unit::load || field.round != Round::up) continue;
    for (const Node& node : instance.nodes) total += scaled_up(node.*field.member, scale);
  }
  return total;
}

/// Turns the values of fields into integers.
struct FieldScaler {
  const ScaledInstance& scales;
  int64_t never;       ///< No route reaches this length or time, so it stands for no limit.
  int64_t total_load;  ///< This stands for no limit on a load.

  template <class Field>
  [[nodiscard]] int64_t operator()(const Field& field, double value) const {
    if (field.unit == Unit::count) return static_cast<int64_t>(std::min<double>(value, any_number));
    if (field.unit == Unit::cost && value < unlimited)
      value = std::min(value, scales.extent.fixed_cost);
    if (field.unit == Unit::cost || field.unit == Unit::cost_rate) value *= scales.cost_scale;
    const bool is_load = field.unit == Unit::load;
    double scale = is_load ? scales.load_scale : scales.length_scale;
    if (field.unit == Unit::cost_rate) scale = 1;
    if (field.unit == Unit::instant && scales.extent.origin > 0)
      return scales.instant(value, field.round == Round::up);
    if (field.round == Round::down) return scaled_down(value, scale, is_load ? total_load : never);
    if (value == unlimited) return -1;
    if (field.is_time() && !scales.timed) return 0;
    return field.round == Round::up ? scaled_up(value, scale) : std::llround(value * scale);
  }

  [[nodiscard]] ScaledNode node(const Node& node, bool is_customer) const {
    ScaledNode scaled{};
    for (const StopField& field : stop_fields) {
      if (field.scaled == nullptr) continue;
      const bool has_it = is_customer || field.of_depots;
      scaled.*field.scaled = (*this)(field, has_it ? node.*field.member : field.standard());
    }
    scaled.due = std::max(scaled.ready, scaled.due);
    // Loading is a part of each vehicle's shift, and a stop without a due time is never late.
    if (!is_customer) scaled.service = 0;
    if (node.due == unlimited) scaled.lateness_cost = -1;
    return scaled;
  }

  [[nodiscard]] ScaledType vehicle(VehicleType type) const {
    std::tie(type.ready, type.due) = scales.source.shift_of(type);
    const double loading = scales.source.loading_time(type);
    const bool can_load = loading <= std::min(type.max_duration, type.due - type.ready);
    type.ready += loading;
    type.max_duration = can_load ? type.max_duration - loading : 0;
    if (scales.extent.needs_token_cost) type.unit_cost = std::max(type.unit_cost, token_cost);
    ScaledType scaled{};
    for (const VehicleField& field : vehicle_fields) {
      if (field.scaled != nullptr) scaled.*field.scaled = (*this)(field, type.*field.member);
    }
    scaled.due = std::max(scaled.ready, scaled.due);
    return scaled;
  }
};

int nearest_depot(const Instance& instance, int node) {
  int nearest = 0;
  for (int depot = instance.customers() + 1; depot < instance.size(); ++depot) {
    if (instance.length(depot, node) < instance.length(nearest, node)) nearest = depot;
  }
  return nearest;
}

bool is_asymmetric(const Instance& instance) {
  if (!instance.profiles.empty()) return true;
  const bool has_matrix = !instance.matrix.empty() || !instance.times.empty();
  for (int from = 0; has_matrix && from < instance.size(); ++from) {
    for (int to = 0; to < from; ++to) {
      if (instance.length(from, to) != instance.length(to, from) ||
          instance.has_road(from, to) != instance.has_road(to, from)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

ScaledInstance::ScaledInstance(const Instance& instance)
    : source(instance),
      extent(instance),
      load_scale(load_scale_for(instance)),
      cost_scale(cost_scale_for(instance, extent)),
      has_windows(instance.has_windows()),
      timed(instance.is_timed()),
      is_day(instance.is_working_day()),
      has_own_times(instance.has_own_times()),
      asymmetric(is_asymmetric(instance)) {
  length_scale =
      length_scale_for(instance, timed, extent, cost_extent_of(instance, extent, cost_scale));
  max_edge = scaled_up(extent.edge, length_scale) + 1;
  max_travel = timed ? scaled_up(extent.travel, length_scale) + 1 : max_edge;
  usual_edge = scaled_up(extent.usual_edge, length_scale) + 1;
  usual_travel = timed ? scaled_up(extent.usual_travel, length_scale) + 1 : usual_edge;
  never = scaled_up(extent.sum, length_scale) + 2 * int64_t{instance.size()};

  const std::vector<Point> map = map_of(instance);
  std::vector<int> order = hilbert_order(map);
  std::ranges::stable_sort(order, {}, [&](int index) {
    if (!instance.is_customer(index)) return index == 0 ? 0 : 2 + index;
    return instance.deliveries_first && instance.node(index).pickup > 0 ? 2 : 1;
  });
  const int64_t total_load = total_load_of(instance, load_scale);
  const FieldScaler scaler{*this, never, total_load};
  for (const int index : order) {
    const Node& node = instance.node(index);
    nodes.push_back(scaler.node(node, instance.is_customer(index)));
    nodes.back().original = index;
    nodes.back().home = nearest_depot(instance, index);
    x.push_back(map[index].x);
    y.push_back(map[index].y);
  }
  least_delivery = scaled_up(instance.least_delivery, load_scale);
  scale_fleet(total_load);
  narrow = static_cast<double>(std::max(never, total_load)) < narrow_sum &&
           static_cast<double>(max_edge) <= narrow_edge;

  if (instance.is_on_globe()) {
    place_on_globe(extent.usual_edge);
  } else if (instance.rounding == Rounding::none) {
    length_factor = -length_scale;
    length_unit = -1;
  } else if (instance.rounding == Rounding::ceil) {
    // To round up is to round the negative down.
    length_factor = -1;
    length_unit = -std::llround(length_scale);
  } else {
    const bool nint = instance.rounding == Rounding::nint;
    length_factor = nint ? 1 : 10;
    length_offset = nint ? 0.5 : 0;
    length_unit = std::llround(length_scale / length_factor);
  }
  shortcut = instance.matrix.empty() && max_edge == usual_edge ? std::abs(length_unit) : max_edge;
  if (Shortcuts::apply_to(instance)) {
    shortcuts = Shortcuts(sites(), instance.customers(),
                          [&](int from, int to) { return distance(from, to); });
  }
}

void ScaledInstance::place_on_globe(double longest) {
  for (const ScaledNode& site : nodes) {
    const std::array<double, 3> point = on_unit_globe(source.position(site.original));
    for (size_t axis = 0; axis < point.size(); ++axis) globe[axis].push_back(point[axis]);
  }
  length_factor = earth_radius * source.detour;
  // What lies within the series' error of half a metre rounds up, which is the safe side.
  length_offset = 0.50001;
  length_unit = std::llround(length_scale / 1000);
  const double widest = std::min(1000 * longest / length_factor, std::numbers::pi);
  while (std::ldexp(widest / 2, -halvings) > 0.1) ++halvings;
}

void ScaledInstance::limit_visits(int most) {
  // The times that stand for no limit do not shrink with the routes.
  if (timed || static_cast<double>(max_edge) > narrow_edge) return;
  const int64_t demand = std::ranges::max(nodes, {}, &ScaledNode::demand).demand;
  narrow = narrow || (static_cast<double>(std::max(max_edge, demand)) * (most + 2) < narrow_sum &&
                      static_cast<double>(capacity) < narrow_sum);
}

int64_t ScaledInstance::instant(double time, bool opens) const {
  // Scaling before subtracting keeps the decimals of a large time exact.
  const int64_t origin = scaled_up(extent.origin, length_scale);
  const int64_t scaled =
      opens ? scaled_up(time, length_scale) : scaled_down(time, length_scale, origin + never);
  return std::max<int64_t>(scaled - origin, 0);
}

void ScaledInstance::scale_fleet(int64_t total_load) {
  const FieldScaler scaler{*this, never, total_load};
  const auto add_site = [&] {
    nodes.push_back(scaler.node(Node(), false));
    x.push_back(x[0]);
    y.push_back(y[0]);
    return sites() - 1;
  };
  if (is_day || std::ranges::any_of(source.fleet, &VehicleType::open)) nowhere = add_site();
  if (is_day) reload = add_site();
  for (const VehicleType& type : source.fleet) {
    ScaledType& scaled = fleet.emplace_back(scaler.vehicle(type));
    scaled.count = type.count;
    // Depots keep their numbers.
    scaled.start = type.open_start ? nowhere : type.depot;
    scaled.end = type.open ? nowhere : type.end();
    capacity = std::max(capacity, scaled.capacity);
    max_duration = std::max(max_duration, scaled.max_duration);
  }
}

std::pair<int64_t, int64_t> ScaledInstance::road(const VehicleType& type, int from, int to) const {
  if (from >= source.size() || to >= source.size()) return {0, 0};
  const Instance::Road own = source.road(type, node(from).original, node(to).original);
  if (!own.exists()) return {max_edge, max_travel};
  const int64_t length = type.profile ? scaled_up(own.length, length_scale) : distance(from, to);
  return {length, has_own_times ? scaled_up(own.time, length_scale) : length};
}

int64_t ScaledInstance::travel(int from, int to) const {
  if (!has_own_times || from == nowhere || to == nowhere) return distance(from, to);
  if (!is_tabulated()) return kernels::rounded_up_product(distance(from, to), source.pace);
  const double time = source.travel(node(from).original, node(to).original);
  return scaled_up(std::min(time, extent.travel), length_scale);
}

int64_t ScaledInstance::distance(int from, int to) const {
  if (shortcuts) return shortcuts->length(from, to);
  if (from == nowhere || to == nowhere) return 0;
  if (!source.has_road(node(from).original, node(to).original))
    return scaled_up(extent.edge, length_scale);
  if (source.is_on_globe()) {
    const double* const points[] = {globe[0].data(), globe[1].data(), globe[2].data()};
    return length_unit *
           kernels::great_circle(points, from, to, halvings, length_factor, length_offset);
  }
  if (source.matrix.empty()) {
    return length_unit *
           kernels::floored_distance(x.data(), y.data(), from, to, length_factor, length_offset);
  }
  const double length = source.length(node(from).original, node(to).original);
  return scaled_up(std::min(length, extent.edge), length_scale);
}

}  // namespace salvo::vrp
