// Routing as a controller sees it.
#pragma once

#include "host/search/parameters.h"
#include "host/search/search_space.h"
#include "host/vrp/neighbours.h"
#include "kernels/vrp/tables.h"

namespace salvo::vrp {

std::span<const Parameter> search_parameters();

class Space final : public SearchSpace {
 public:
  /// `initial` is in the instance's numbers and may be partial. If null, savings make the start.
  Space(const Instance& instance, const Parameters& parameters, const Routes* initial);

  [[nodiscard]] Scales scales() const override { return scales_; }
  [[nodiscard]] kernels::Workload workload(kernels::Target target) const override;
  [[nodiscard]] Code start() const override { return start_; }
  [[nodiscard]] double objective(const Code& code) const override;
  [[nodiscard]] Json decode(const Code& code) const override;

  // In the scaled instance's numbers. A code has a place for route_count() routes, empty or not.
  [[nodiscard]] const ScaledInstance& scaled() const { return scaled_; }
  [[nodiscard]] int route_count() const { return shape_.routes; }
  [[nodiscard]] Code pack(const Routes& routes) const;
  [[nodiscard]] Routes unpack(const Code& code) const;

 private:
  [[nodiscard]] Routes original_routes(const Code& code) const;

  ScaledInstance scaled_;
  Neighbours neighbours_;
  kernels::vrp::Shape shape_{};
  Scales scales_;
  Code start_;
};

}  // namespace salvo::vrp
