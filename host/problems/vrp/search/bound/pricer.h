// Prices the ng-routes of a relaxation on a backend, and turns the outcome into a proven bound.
#pragma once

#include "host/engine/search/backend.h"
#include "host/problems/vrp/search/bound/relaxation.h"
#include "kernels/problems/vrp/ng_tables.h"

namespace salvo::vrp {

/// An ng-route, which may visit a customer more than once.
struct Column {
  double cost;
  std::vector<int> visits;

  bool operator==(const Column&) const = default;
};

struct Priced {
  double bound;  ///< No solution costs less, whatever the prizes were.
  /// For each last customer, the best route, if that costs less than it earns.
  std::vector<Column> columns;
};

class Pricer {
 public:
  /// The relaxation must outlive it.
  Pricer(const Relaxation& relaxation, const Backend& backend);

  /// There is a prize for a visit to each customer, and a last one for a route.
  Priced price(std::span<const double> prizes);
  /// About how many vector operations one pricing takes.
  [[nodiscard]] double work() const;

 private:
  /// Rounds down, so that a bound stays one.
  [[nodiscard]] int32_t scaled(double cost) const;
  [[nodiscard]] std::vector<kernels::vrp::NgArc> near_arcs_into(
      int customer, const std::vector<std::vector<int>>& remembered) const;
  [[nodiscard]] kernels::Workload workload(kernels::Target target);
  [[nodiscard]] int64_t least_surplus(const kernels::vrp::NgOutcome<const int32_t>& outcome,
                                      int32_t route_prize) const;

  const Relaxation& relaxation_;
  double ceiling_ = 0;  ///< Dearer arcs and greater prizes count as this much.
  double scale_ = 1;
  kernels::vrp::NgInfo info_{};
  size_t prizes_offset_ = 0;
  std::unique_ptr<kernels::Population> kernel_;
};

}  // namespace salvo::vrp
