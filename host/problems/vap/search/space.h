// Plans of freight as the controllers search them.
#pragma once

#include "host/engine/search/parameters.h"
#include "host/engine/search/search_space.h"
#include "host/problems/vap/search/network.h"

namespace salvo::vap {

std::span<const Parameter> search_parameters();

class Space final : public SearchSpace {
 public:
  /// `initial` may be null. Its flow must have no fault.
  Space(const Instance& instance, const Parameters& parameters, const Moves* initial);

  [[nodiscard]] const Network& network() const { return network_; }

  [[nodiscard]] Scales scales() const override;
  [[nodiscard]] kernels::Workload workload(kernels::Target target) const override;
  /// Finds the tolls, a bound and a better start by the Lagrangian method.
  void prepare(Search& search, const Parameters& parameters) const override;
  [[nodiscard]] PackedSolution start() const override { return start_; }
  [[nodiscard]] Units units() const override {
    return {network_.in_money(network_.step()) / static_cast<double>(network_.step())};
  }
  [[nodiscard]] PackedSolution construct(int number, kernels::Random& random) const override;
  [[nodiscard]] PackedSolution scramble(kernels::Random& random) const override;
  [[nodiscard]] PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                     kernels::Random& random) const override;
  [[nodiscard]] double difference(const PackedSolution& a, const PackedSolution& b) const override;
  [[nodiscard]] double objective(const PackedSolution& packed) const override;
  [[nodiscard]] Solution decode(const PackedSolution& packed) const override;

 private:
  Network network_;
  kernels::vap::Info settings_;
  PackedSolution start_;
};

}  // namespace salvo::vap
