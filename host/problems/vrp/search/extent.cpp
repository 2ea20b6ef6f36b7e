#include "host/problems/vrp/search/extent.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "host/problems/vrp/model/fields.h"
#include "host/problems/vrp/model/geometry.h"

namespace salvo::vrp {
namespace {

/// Returns the least length such that edges up to it lead from the depots to every place. A place
/// without any road does not count.
double connecting_length(const Instance& instance, const std::vector<double>& matrix) {
  const int size = instance.size();
  std::vector<double> nearest(size);
  std::vector<bool> is_reached(size);
  for (int node = 0; node < size; ++node)
    nearest[node] = instance.is_customer(node) ? unlimited : 0;
  double longest = 0;
  for (int next = 0; next >= 0;) {
    longest = std::max(longest, nearest[next]);
    is_reached[next] = true;
    const double* const row = &matrix[int64_t{std::exchange(next, -1)} * size];
    double least = unlimited;
    for (int node = 0; node < size; ++node) {
      if (is_reached[node]) continue;
      nearest[node] = std::min(nearest[node], row[node]);
      if (nearest[node] < least) least = nearest[next = node];
    }
  }
  return longest;
}

/// Returns the greatest entry below the first wide gap in their sizes. The entries that connect the
/// places are all below it.
double usual_entry(const Instance& instance, const std::vector<double>& matrix) {
  constexpr double wide_gap = 8;
  // Each power of two has the greatest entry up to the next, from 2^-30 on.
  std::vector<double> greatest(72);
  for (const double entry : matrix) {
    if (entry == 0 || entry == unlimited) continue;
    double& own = greatest[std::clamp(std::ilogb(entry) + 30, 0, 71)];
    own = std::max(own, entry);
  }
  std::erase(greatest, 0);
  std::optional<double> needed;
  for (size_t i = 0; i + 1 < greatest.size(); ++i) {
    if (greatest[i + 1] < wide_gap * greatest[i]) continue;
    if (!needed) needed = connecting_length(instance, matrix);
    if (greatest[i] >= *needed) return greatest[i];
  }
  return greatest.empty() ? 0 : greatest.back();
}

double usual_edge_of(const Instance& instance) {
  if (!instance.matrix.empty()) return usual_entry(instance, instance.matrix);
  double edge = 0;
  if (instance.is_on_globe()) {
    // No two places are farther apart than twice the farthest from the depot, and some rounding.
    for (int index = 0; index < instance.size(); ++index)
      edge = std::max(edge, 2 * instance.length(0, index) + 0.002);
    return edge;
  }
  const Box box = bounding_box(points_of(instance));
  edge = std::sqrt(box.width() * box.width() + box.height() * box.height());
  if (instance.rounding == Rounding::ceil) return std::ceil(edge);
  return instance.rounding == Rounding::nint ? edge + 0.5 : edge;
}

/// Returns the first and the last time at which a window or shift closes, or opens after 0.
std::pair<double, double> span_of_windows(const Instance& instance) {
  std::pair span{unlimited, 0.0};
  const auto note = [&](double ready, double due) {
    if (ready > 0) span = {std::min(span.first, ready), std::max(span.second, ready)};
    if (due < unlimited) span = {std::min(span.first, due), std::max(span.second, due)};
  };
  for (const Node& node : instance.nodes) {
    note(node.ready, node.due);
    note(node.release, unlimited);
  }
  for (const auto& [customer, windows] : instance.windows)
    note(windows.back().ready, windows.front().due);
  for (const VehicleType& type : instance.fleet) {
    note(type.ready, type.due);
    for (const Break& rest : type.breaks) {
      for (const Window& window : rest.windows) note(window.ready, window.due);
    }
  }
  return span;
}

double greatest_in(const std::vector<double>& matrix) {
  return matrix.empty() ? 0 : std::ranges::max(matrix);
}

}  // namespace

void Extent::measure_day(const Instance& instance) {
  const auto longest_in = [](const std::vector<double>& matrix) {
    double longest = 0;
    for (const double entry : matrix)
      longest = entry < unlimited ? std::max(longest, entry) : longest;
    return longest;
  };
  edge = std::max(usual_edge, longest_in(instance.matrix));
  travel = longest_in(instance.times);
  for (const Profile& profile : instance.profiles) {
    edge = std::max(edge, longest_in(profile.matrix));
    travel = std::max(travel, longest_in(profile.times));
    usual_edge = std::max(usual_edge, usual_entry(instance, profile.matrix));
  }
  const auto is_paced = [](const Profile& profile) { return profile.times.empty(); };
  if (instance.times.empty() || std::ranges::any_of(instance.profiles, is_paced))
    travel = std::max(travel, instance.pace * edge);
  travel /=
      std::min(std::ranges::min(instance.fleet, {}, &VehicleType::speed_factor).speed_factor, 1.0);

  double work = 0;
  for (const Node& node : instance.nodes) work = std::max(work, node.setup + node.service);
  double rests = 0;
  for (const VehicleType& type : instance.fleet) {
    for (const Break& rest : type.breaks) rests = std::max(rests, max_breaks * rest.duration);
  }
  const double longest_way =
      (instance.size() + 2) * (instance.has_reloads() ? 2 : 1) * (std::max(edge, travel) + work) +
      rests;
  const auto [first_time, last_time] = span_of_windows(instance);
  if (first_time < unlimited && first_time > 2 * longest_way + 1)
    origin = std::floor(first_time - longest_way);
  sum = longest_way + std::max(last_time - origin, 0.0);
}

Extent::Extent(const Instance& instance) : usual_edge(usual_edge_of(instance)) {
  const bool timed = instance.is_timed();
  const bool has_times = !instance.times.empty();
  usual_travel = has_times ? usual_entry(instance, instance.times) : instance.pace * usual_edge;
  if (instance.is_working_day()) {
    measure_day(instance);
    return;
  }
  // A route may call at a customer several times.
  const double visits = (instance.size() + 2) * (instance.split ? 8.0 : 1.0);

  // Times count from shortly before the first window, unless they are small anyway.
  const double service = std::ranges::max(instance.nodes, {}, &Node::service).service;
  const auto [first_time, last_time] = span_of_windows(instance);
  const double longest_way = visits * (usual_travel + service);
  if (timed && first_time < unlimited && first_time > 2 * longest_way + 1)
    origin = std::floor(first_time - longest_way);

  double horizon = timed ? last_time - origin : 0;
  double fixed = 0;
  double cheapest = unlimited;
  double dearest = 0;
  for (const VehicleType& type : instance.fleet) {
    if (type.max_duration < unlimited) horizon = std::max(horizon, type.max_duration);
    fixed = std::max(fixed, type.fixed_cost);
    cheapest = std::min(cheapest, type.unit_cost);
    dearest = std::max(dearest, type.unit_cost);
  }
  const double longest_time = greatest_in(instance.times);
  const double longest =
      longest_time == unlimited ? unlimited : std::max(greatest_in(instance.matrix), usual_edge);
  const auto is_as_dear = [&](const VehicleType& type) { return type.fixed_cost == fixed; };
  if (std::ranges::all_of(instance.fleet, is_as_dear) && !instance.has_soft_windows() &&
      longest == usual_edge) {
    fixed_cost = std::ceil(2 * visits * usual_edge * dearest) + 1;
  }

  needs_token_cost = cheapest == 0 && longest == unlimited;
  if (needs_token_cost) cheapest = token_cost;
  // An edge of this length costs more than many long edges and new vehicles do.
  constexpr double many = 32;
  double far = many * (usual_edge * std::max(dearest, cheapest) + fixed + 1) / cheapest;
  if (!has_times) far = std::max(far, (horizon + 1) / instance.pace);
  edge = std::min(longest, std::ceil(far));
  travel = has_times ? std::min(longest_time, std::max(usual_travel, std::ceil(horizon) + 1))
                     : instance.pace * edge;

  double stop = 0;
  const auto delays = [](const auto& field) { return field.is_time() && field.round == Round::up; };
  const auto note = [&](const auto& owner, const auto& fields) {
    stop = std::max(stop, sum_of(owner, fields, delays) - std::min(owner.ready, origin));
  };
  for (const Node& node : instance.nodes) note(node, stop_fields);
  for (const VehicleType& type : instance.fleet) note(type, vehicle_fields);
  sum = visits * (timed ? std::max(edge, travel) + stop : edge);
}

}  // namespace salvo::vrp
