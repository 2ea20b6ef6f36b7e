#include "host/vrp/scaled_instance.h"

#include <algorithm>
#include <numeric>

#include "host/search/decimals.h"
#include "host/vrp/geometry.h"
#include "kernels/core/scalar_lanes.h"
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

/// In the file's units.
struct Extent {
  double edge = 0;
  double sum = 0;  ///< Bounds the length, duration and lateness of any route.
};

Extent extent_of(const Instance& instance, bool timed) {
  Extent extent;
  if (instance.matrix.empty()) {
    const Box box = bounding_box(points_of(instance));
    extent.edge = std::sqrt(box.width() * box.width() + box.height() * box.height());
    if (instance.rounding == Rounding::nint) extent.edge += 0.5;
  } else {
    extent.edge = std::ranges::max(instance.matrix);
  }
  double stop = 0;
  for (const Node& node : instance.nodes) stop = std::max(stop, node.ready + node.service);
  extent.sum = (instance.size() + 2) * (extent.edge + (timed ? stop : 0));
  return extent;
}

double length_scale_for(const Instance& instance, bool timed, const Extent& extent) {
  const bool euclidean = instance.matrix.empty();
  const double coarsest = euclidean && instance.rounding == Rounding::trunc1 ? 10 : 1;
  double scale = coarsest;
  for (const double length : instance.matrix) refine_scale(scale, length);
  if (timed) {
    refine_scale(scale, instance.max_duration);
    for (const Node& node : instance.nodes) {
      for (const double time : {node.service, node.ready, node.due}) refine_scale(scale, time);
    }
  }
  if (euclidean && instance.rounding == Rounding::none) {
    while (scale < finest_scale && extent.edge * scale < resolution) scale *= 10;
  }
  while (extent.sum * scale > wide_sum || extent.edge * scale > wide_edge) {
    if (scale <= coarsest)
      throw InputError("its lengths and times add up to more than 64 bits hold");
    scale /= 10;
  }
  return scale;
}

double load_scale_for(const Instance& instance) {
  double scale = 1;
  double total = 0;
  for (const Node& node : instance.nodes) {
    refine_scale(scale, node.demand);
    total += node.demand;
  }
  while (scale > 1 && total * scale > wide_sum) scale /= 10;
  return scale;
}

bool is_asymmetric(const Instance& instance) {
  for (int from = 0; !instance.matrix.empty() && from < instance.size(); ++from) {
    for (int to = 0; to < from; ++to) {
      if (instance.length(from, to) != instance.length(to, from)) return true;
    }
  }
  return false;
}

}  // namespace

ScaledInstance::ScaledInstance(const Instance& instance)
    : source(instance),
      has_windows(instance.has_windows()),
      timed(has_windows || instance.max_duration < unlimited),
      asymmetric(is_asymmetric(instance)) {
  const Extent extent = extent_of(instance, timed);
  const double load_scale = load_scale_for(instance);
  length_scale = length_scale_for(instance, timed, extent);
  max_edge = scaled_up(extent.edge, length_scale) + 1;
  const int64_t never = scaled_up(extent.sum, length_scale) + 2 * int64_t{instance.size()};

  std::vector<int> order = hilbert_order(points_of(instance));
  std::ranges::stable_partition(order, [](int index) { return index == 0; });
  int64_t total_demand = 0;
  for (const int index : order) {
    const Node& node = instance.node(index);
    const int64_t ready = timed ? scaled_up(node.ready, length_scale) : 0;
    nodes.push_back({index, scaled_up(node.demand, load_scale),
                     timed && index != 0 ? scaled_up(node.service, length_scale) : 0, ready,
                     std::max(ready, scaled_down(node.due, length_scale, never))});
    x.push_back(node.point.x);
    y.push_back(node.point.y);
    total_demand += nodes.back().demand;
  }
  capacity = scaled_down(instance.capacity, load_scale, total_demand);
  max_duration = scaled_down(instance.max_duration, length_scale, never);
  narrow = static_cast<double>(std::max(never, total_demand)) < narrow_sum &&
           static_cast<double>(max_edge) <= narrow_edge;

  if (instance.rounding == Rounding::none) {
    length_factor = -length_scale;
    length_unit = -1;
  } else {
    const bool nint = instance.rounding == Rounding::nint;
    length_factor = nint ? 1 : 10;
    length_offset = nint ? 0.5 : 0;
    length_unit = std::llround(length_scale / length_factor);
  }
  shortcut = instance.matrix.empty() ? std::abs(length_unit) : max_edge;
}

int64_t ScaledInstance::distance(int from, int to) const {
  if (source.matrix.empty()) {
    return length_unit *
           kernels::floored_distance(x.data(), y.data(), from, to, length_factor, length_offset);
  }
  return scaled_up(source.length(node(from).original, node(to).original), length_scale);
}

}  // namespace salvo::vrp
