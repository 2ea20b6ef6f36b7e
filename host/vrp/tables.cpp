#include "host/vrp/tables.h"

#include <algorithm>

#include "host/sequences/sequences.h"
#include "kernels/core/targets.h"
#include "kernels/vrp/state.h"

namespace salvo::vrp {
namespace {

namespace k = kernels::vrp;

/// Beyond this a matrix misses the cache, and computing a length is faster.
constexpr int max_tabulated_nodes = 2500;

bool can_pack(const ScaledInstance& instance) {
  const auto fits = [](const std::vector<double>& axis) {
    const auto [low, high] = std::ranges::minmax(axis);
    return high - low < 0x8000 &&
           std::ranges::all_of(axis, [](double value) { return value == std::floor(value); });
  };
  return instance.narrow && !instance.timed && instance.source.matrix.empty() &&
         instance.source.rounding == Rounding::nint && fits(instance.x) && fits(instance.y);
}

bool can_tabulate(const ScaledInstance& instance) {
  return !instance.source.matrix.empty() || instance.size() <= max_tabulated_nodes;
}

k::Variant variant_for(const ScaledInstance& instance, kernels::Target target) {
  if (!runs_narrow(instance)) return k::Variant::general64;
  if (instance.timed) return k::Variant::timed32;
  // One lane loads a length faster than it takes a root. Many lanes do not.
  const bool prefers_matrix = target == kernels::Target::scalar && can_tabulate(instance);
  return can_pack(instance) && !prefers_matrix ? k::Variant::plane32 : k::Variant::matrix32;
}

template <class Model>
void write_tables(const ScaledInstance& instance, const Neighbours& neighbours,
                  const k::Shape& shape, const k::Tables<Model>& tables) {
  using Int = typename Model::Int;
  const int64_t n = instance.size();
  const double low_x = std::ranges::min(instance.x);
  const double low_y = std::ranges::min(instance.y);
  for (int i = 0; i < n; ++i) {
    const ScaledNode& node = instance.node(i);
    const double x = instance.x[static_cast<size_t>(i)];
    const double y = instance.y[static_cast<size_t>(i)];
    tables.site[i] = Model::packed ? static_cast<Int>((x - low_x) + (y - low_y) * 0x10000) : i;
    tables.demand[i] = static_cast<Int>(node.demand);
    if constexpr (Model::timed) {
      tables.service[i] = static_cast<Int>(node.service);
      tables.ready[i] = static_cast<Int>(node.ready);
      tables.due[i] = static_cast<Int>(node.due);
    }
    if (!Model::packed && !shape.has_matrix) {
      tables.x[i] = x;
      tables.y[i] = y;
    }
    for (int j = 0; shape.has_matrix && j < n; ++j) {
      tables.matrix[i * n + j] = static_cast<Int>(instance.distance(i, j));
      if (shape.asymmetric) tables.transposed[j * n + i] = tables.matrix[i * n + j];
    }
  }
  std::ranges::copy(neighbours.rows, tables.neighbours + neighbours.count);
  write_ranks(tables.ranks + n * k::heaviest_first, shape.nodes,
              [&](int node) { return -instance.node(node).demand; });
  write_ranks(tables.ranks + n * k::farthest_first, shape.nodes,
              [&](int node) { return -instance.distance(0, node); });
  write_ranks(tables.ranks + n * k::closest_first, shape.nodes,
              [&](int node) { return instance.distance(0, node); });
}

template <class Model>
kernels::Workload workload_of(const ScaledInstance& instance, const Neighbours& neighbours,
                              const k::Shape& shape, kernels::Kernel kernel) {
  return lay_out<k::Tables<Model>, k::State<Model>>(shape, kernel, [&](const auto& tables) {
    write_tables(instance, neighbours, shape, tables);
  });
}

}  // namespace

bool runs_narrow(const ScaledInstance& instance) {
  return instance.narrow && (can_tabulate(instance) || can_pack(instance));
}

kernels::Workload make_workload(const ScaledInstance& instance, const Neighbours& neighbours,
                                k::Shape shape, kernels::Target target) {
  const k::Variant variant = variant_for(instance, target);

  shape.listed_neighbours = neighbours.count;
  shape.has_matrix = variant != k::Variant::plane32 && can_tabulate(instance);
  shape.asymmetric = instance.asymmetric;
  shape.timed = instance.timed;
  shape.capacity = instance.capacity;
  shape.max_duration = instance.max_duration;
  shape.shortcut = instance.shortcut;
  shape.length_factor = instance.length_factor;
  shape.length_offset = instance.length_offset;
  shape.length_unit = instance.length_unit;
  const kernels::Kernel kernel = kernels::kernel_for<k::Problem>(target, static_cast<int>(variant));
  switch (variant) {
    case k::Variant::plane32:
      return workload_of<k::Plane32>(instance, neighbours, shape, kernel);
    case k::Variant::matrix32:
      return workload_of<k::Matrix32>(instance, neighbours, shape, kernel);
    case k::Variant::timed32:
      return workload_of<k::Timed32>(instance, neighbours, shape, kernel);
    default:
      return workload_of<k::General64>(instance, neighbours, shape, kernel);
  }
}

}  // namespace salvo::vrp
