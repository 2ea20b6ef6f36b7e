// The naive counterpart of the routing kernels.
#pragma once

#include "host/engine/sequences/reference.h"
#include "host/problems/vrp/search/routing_space.h"

namespace salvo::vrp {

std::unique_ptr<Reference> make_reference(Instance instance);
std::unique_ptr<Reference> make_rich_reference(Instance instance);

/// What a route costs, for the naive moves that the kernels are compared with.
class RoutingReference : public SequenceReference {
 public:
  RoutingReference(Instance instance, std::vector<NaiveMove> moves);

  [[nodiscard]] const SearchSpace& space() const override { return *space_; }
  [[nodiscard]] int64_t objective(const PackedSolution& packed) const override;
  /// Prices ng-routes on each backend. Each listed route must cost what its arcs do.
  void compare_own(std::span<const Backend> backends, uint64_t seed,
                   Comparison& outcome) const override;

 protected:
  [[nodiscard]] const kernels::SequenceInfo& info() const override { return space_->info(); }
  [[nodiscard]] RouteCost route_length(const PackedSolution& loaded) const override;
  [[nodiscard]] RouteCost route_cost(const PackedSolution& loaded, Weights weights) const override;
  [[nodiscard]] int64_t run_cost(const Run& run, Weights weights) const;
  [[nodiscard]] int64_t amount_of(const Run& run, size_t stop) const;

  Instance instance_;
  std::unique_ptr<RoutingSpace> space_;
  const ScaledInstance& scaled_;

 private:
  /// Applies a measure of runs to routes of visits, with the vehicles and amounts of `loaded`.
  [[nodiscard]] RouteCost of_visits(const PackedSolution& loaded,
                                    std::function<int64_t(const Run&)> measure) const;
  [[nodiscard]] int64_t length_of(const Run& run) const;

  bool is_soft_ = instance_.has_soft_windows();
};

struct Lateness {
  int64_t violation = 0;
  int64_t cost = 0;  ///< What lateness at soft windows costs.
};

/// The vehicle leaves as late as it can without being any later.
Lateness lateness_of(const ScaledInstance& instance, const ScaledType& type,
                     const std::vector<int>& route);

}  // namespace salvo::vrp
