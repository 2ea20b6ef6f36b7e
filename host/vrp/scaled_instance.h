// A routing instance in the integers that the kernels search, with overflow ruled out.
//
// Decimals are scaled exactly, by a power of ten. What stays inexact is rounded to the safe side,
// so that whatever the kernels find feasible is so.
#pragma once

#include <cstdint>

#include "host/vrp/instance.h"

namespace salvo::vrp {

struct ScaledNode {
  int original;  ///< Its number in the Instance.
  int64_t demand;
  int64_t service;
  int64_t ready;
  int64_t due;
};

/// Customers are renumbered along a Hilbert curve, so that near ones lie near in memory.
struct ScaledInstance {
  /// Throws InputError if the values are too large even for 64 bits.
  explicit ScaledInstance(const Instance& instance);

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] const ScaledNode& node(int index) const {
    return nodes[static_cast<size_t>(index)];
  }
  [[nodiscard]] int64_t distance(int from, int to) const;

  const Instance& source;
  std::vector<ScaledNode> nodes;
  std::vector<double> x;
  std::vector<double> y;
  int64_t capacity = 0;
  int64_t max_duration = 0;
  int64_t max_edge = 0;  ///< No edge is longer.
  int64_t shortcut = 0;  ///< The most by which a detour can shorten a route.
  double length_scale = 1;
  /// See kernels::vrp::Shape.
  double length_factor = 1;
  double length_offset = 0;
  int64_t length_unit = 1;
  bool has_windows = false;
  bool timed = false;
  bool asymmetric = false;
  bool narrow = false;  ///< Whether 32 bits hold every sum.
};

}  // namespace salvo::vrp
