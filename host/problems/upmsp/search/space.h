// Scheduling as a controller sees it. In a packed solution, job j is element j + 1.
#pragma once

#include "host/engine/search/search_space.h"
#include "host/engine/sequences/sequences.h"
#include "host/problems/upmsp/model/instance.h"
#include "kernels/problems/upmsp/info.h"

namespace salvo::upmsp {

std::span<const Parameter> search_parameters();

class Space final : public SearchSpace {
 public:
  /// `initial` may be partial. If null, the start is greedy.
  Space(const Instance& instance, const Parameters& parameters, const Sequences* initial);

  [[nodiscard]] Scales scales() const override { return scales_; }
  [[nodiscard]] kernels::Workload workload(kernels::Target target) const override;
  [[nodiscard]] PackedSolution start() const override { return start_; }
  [[nodiscard]] Units units() const override { return {1, {{0, "excess"}}}; }
  [[nodiscard]] PackedSolution construct(int number, kernels::Random& random) const override;
  [[nodiscard]] PackedSolution scramble(kernels::Random& random) const override;
  [[nodiscard]] PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                     kernels::Random& random) const override;
  [[nodiscard]] double difference(const PackedSolution& a, const PackedSolution& b) const override {
    return salvo::difference(info_, a, b, false);
  }
  [[nodiscard]] Child breed(const PackedSolution& receiver, const PackedSolution& donor,
                            kernels::Random& random) const override;
  [[nodiscard]] double objective(const PackedSolution& packed) const override;
  [[nodiscard]] Solution decode(const PackedSolution& packed) const override;

  [[nodiscard]] const kernels::SequenceInfo& info() const { return info_; }

 private:
  const Instance& instance_;
  std::vector<int64_t> least_arcs_;
  int64_t least_work_ = 0;
  kernels::upmsp::Info info_{};
  Scales scales_;
  int64_t grasp_slack_ = 0;
  PackedSolution start_;
};

}  // namespace salvo::upmsp
