// A factory as a controller sees it. In a packed solution, job j is element j + 1.
#pragma once

#include "host/engine/sequences/sequences.h"
#include "host/problems/upmsp/search/factory_tables.h"

namespace salvo::upmsp {

class FactorySpace final : public SearchSpace {
 public:
  /// `initial` may be partial. If null, the start is a dispatcher's.
  FactorySpace(const Factory& factory, const Parameters& parameters, const Sequences* initial);

  [[nodiscard]] Scales scales() const override { return scales_; }
  [[nodiscard]] kernels::Workload workload(kernels::Target target) const override {
    return scaled_.workload(info_, target);
  }
  [[nodiscard]] PackedSolution start() const override { return start_; }
  [[nodiscard]] Units units() const override;
  [[nodiscard]] PackedSolution construct(int number, kernels::Random& random) const override;
  [[nodiscard]] PackedSolution scramble(kernels::Random& random) const override;
  [[nodiscard]] PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                     kernels::Random& random) const override {
    return pack(info_, with_some_routes(unpack(info_, a), unpack(info_, b), random));
  }
  [[nodiscard]] double difference(const PackedSolution& a, const PackedSolution& b) const override {
    return salvo::difference(info_, a, b, false);
  }
  [[nodiscard]] double objective(const PackedSolution& packed) const override;
  [[nodiscard]] Solution decode(const PackedSolution& packed) const override {
    return Solution::of(shifted(unpack(info_, packed), -1));
  }

  [[nodiscard]] const kernels::SequenceInfo& info() const { return info_; }
  [[nodiscard]] const ScaledFactory& scaled() const { return scaled_; }

 private:
  void set_scales(const Parameters& parameters, const std::vector<Slot>& greedy);

  const Factory& factory_;
  ScaledFactory scaled_;
  kernels::upmsp::FactoryInfo info_{};
  Scales scales_;
  PackedSolution start_;
};

}  // namespace salvo::upmsp
