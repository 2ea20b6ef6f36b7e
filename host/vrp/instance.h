// A routing instance in its file's own units. Node 0 is the depot; customers follow in file order.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace salvo::vrp {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();
inline constexpr int max_nodes = 2'000'000;
inline constexpr int max_matrix_nodes = 20'000;

enum class Rounding : uint8_t { nint, trunc1, none };

struct Point {
  double x = 0;
  double y = 0;
};

struct Node {
  Point point;
  double demand = 0;
  double service = 0;
  double ready = 0;
  double due = unlimited;
};

/// The customers of each route, in order.
using Routes = std::vector<std::vector<int>>;

struct Instance {
  std::string name;
  std::vector<Node> nodes;
  bool has_points = true;
  std::vector<double> matrix;  ///< By rows. If there is one, the points only serve the plot.
  Rounding rounding = Rounding::nint;
  double capacity = unlimited;
  double max_duration = unlimited;  ///< Of travel, service and waiting.
  int vehicles = 0;                 ///< 0: any number.

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] const Node& node(int index) const { return nodes[static_cast<size_t>(index)]; }

  [[nodiscard]] bool has_windows() const {
    bool found = false;
    for (const Node& each : nodes) found = found || each.ready > 0 || each.due < unlimited;
    return found;
  }

  /// Both the cost and the travel time.
  [[nodiscard]] double length(int from, int to) const {
    if (!matrix.empty()) {
      return matrix[static_cast<size_t>(from) * nodes.size() + static_cast<size_t>(to)];
    }
    const double dx = node(from).point.x - node(to).point.x;
    const double dy = node(from).point.y - node(to).point.y;
    const double exact = std::sqrt(dx * dx + dy * dy);
    if (rounding == Rounding::none) return exact;
    return rounding == Rounding::nint ? std::floor(exact + 0.5) : std::floor(10 * exact) / 10;
  }
};

}  // namespace salvo::vrp
