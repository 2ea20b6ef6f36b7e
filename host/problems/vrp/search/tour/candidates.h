// The edges that a search of one tour may add, and the lengths of all edges.
#pragma once

#include <span>

#include "host/problems/vrp/search/scaled_instance.h"
#include "kernels/engine/scalar_lanes.h"

namespace salvo::vrp {

class Candidates {
 public:
  struct Edge {
    int64_t length;
    int to;
    auto operator<=>(const Edge&) const = default;
  };

  /// Each node gets its `nearest` neighbours, the nearest one in every other direction, and its
  /// neighbours in the tour. The last two kinds join clusters to each other.
  Candidates(const ScaledInstance& instance, int nearest, std::span<const int> tour);

  /// The shortest comes first.
  [[nodiscard]] std::span<const Edge> of(int node) const {
    return {edges_.data() + begins_[node], edges_.data() + begins_[node + 1]};
  }

  /// It equals ScaledInstance::distance(), and is faster.
  [[nodiscard]] int64_t length(int from, int to) const {
    if (!table_.empty()) return table_[from * instance_.size() + to];
    if (!is_euclidean_) return instance_.distance(from, to);
    return instance_.length_unit * kernels::floored_distance(instance_.x.data(), instance_.y.data(),
                                                             from, to, instance_.length_factor,
                                                             instance_.length_offset);
  }

 private:
  const ScaledInstance& instance_;
  bool is_euclidean_;
  std::vector<int64_t> table_;
  std::vector<Edge> edges_;
  std::vector<size_t> begins_{0};
};

}  // namespace salvo::vrp
