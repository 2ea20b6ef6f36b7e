// Routing as a controller sees it.
#pragma once

#include "host/search/parameters.h"
#include "host/search/search_space.h"
#include "host/sequences/sequences.h"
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
  [[nodiscard]] Code construct(int number, kernels::Random& random) const override;
  [[nodiscard]] Code cross(const Code& a, const Code& b, kernels::Random& random) const override;
  [[nodiscard]] double difference(const Code& a, const Code& b) const override {
    return salvo::difference(shape_, a, b, true);
  }
  [[nodiscard]] double objective(const Code& code) const override;
  [[nodiscard]] Json decode(const Code& code) const override;

  /// A code is in this instance's numbers.
  [[nodiscard]] const ScaledInstance& scaled() const { return scaled_; }
  [[nodiscard]] const kernels::SequenceShape& shape() const { return shape_; }

 private:
  [[nodiscard]] Code within_fleet(Routes routes) const;
  [[nodiscard]] Routes original_routes(const Code& code) const;

  ScaledInstance scaled_;
  Neighbours neighbours_;
  kernels::vrp::Shape shape_{};
  Scales scales_;
  Code start_;
  double greed_noise_;
};

}  // namespace salvo::vrp
