// Bus scheduling as a controller sees it. In a packed solution, the network's trip t is element t +
// 1, and each depot has a range of the routes.
#pragma once

#include "host/engine/search/search_space.h"
#include "host/engine/sequences/sequences.h"
#include "host/problems/mdvsp/search/relaxation.h"
#include "kernels/problems/mdvsp/info.h"

namespace salvo::mdvsp {

std::span<const Parameter> search_parameters();

class Space final : public SearchSpace {
 public:
  /// `initial` has the file's numbers, and may be partial. If null, the assignment gives the start.
  Space(const Relaxation& assignment, const Parameters& parameters, const Vehicles* initial);

  [[nodiscard]] Scales scales() const override { return scales_; }
  [[nodiscard]] kernels::Workload workload(kernels::Target target) const override;
  [[nodiscard]] PackedSolution start() const override { return start_; }
  [[nodiscard]] Units units() const override;
  [[nodiscard]] PackedSolution construct(int number, kernels::Random& random) const override;
  [[nodiscard]] PackedSolution scramble(kernels::Random& random) const override;
  [[nodiscard]] std::unique_ptr<Recombiner> recombiner() const override;
  [[nodiscard]] PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                     kernels::Random& random) const override;
  [[nodiscard]] double difference(const PackedSolution& a, const PackedSolution& b) const override {
    return salvo::difference(info_, a, b, true);
  }
  [[nodiscard]] double objective(const PackedSolution& packed) const override;
  [[nodiscard]] Solution decode(const PackedSolution& packed) const override;

  [[nodiscard]] const kernels::SequenceInfo& info() const { return info_; }
  [[nodiscard]] const Network& network() const { return assignment_.network(); }
  [[nodiscard]] const Relaxation& assignment() const { return assignment_; }
  [[nodiscard]] int depot_of(size_t route) const { return route_depots_[route]; }

  // With the network's numbers. A vehicle that finds its depot full is left out.
  [[nodiscard]] PackedSolution packed_of(const Vehicles& vehicles) const;
  [[nodiscard]] Vehicles vehicles_of(const PackedSolution& packed) const;

 private:
  void describe_timetable(const Timetable& times);

  const Relaxation& assignment_;
  kernels::mdvsp::BlocksInfo info_{};
  std::vector<int> route_depots_;
  Scales scales_;
  PackedSolution start_;
  int pool_size_;
  double pool_effort_;
  double recut_effort_;
};

}  // namespace salvo::mdvsp
