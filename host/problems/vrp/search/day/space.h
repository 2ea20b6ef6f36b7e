// How the solutions of a working day begin and are crossed.
#pragma once

#include "host/problems/vrp/search/routing_space.h"

namespace salvo::vrp {

std::span<const Parameter> day_parameters();

class DaySpace : public RoutingSpace {
 public:
  /// Without `initial`, the start has those routes of savings that some vehicle can drive.
  DaySpace(const Instance& instance, const Parameters& parameters, const Tours* initial,
           double most_inner_edges = unlimited);

  [[nodiscard]] Units units() const override;
  [[nodiscard]] PackedSolution construct(int number, kernels::Random& random) const override;
  [[nodiscard]] PackedSolution scramble(kernels::Random& random) const override;
  [[nodiscard]] PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                     kernels::Random& random) const override;
  [[nodiscard]] Child breed(const PackedSolution& receiver, const PackedSolution& donor,
                            kernels::Random& random) const override;
  [[nodiscard]] double difference(const PackedSolution& a, const PackedSolution& b) const override;
  /// Of a tour that cannot be driven, it keeps the part that can.
  [[nodiscard]] PackedSolution packed_of(Tours tours) const override;

 private:
  void weigh_absences(const Parameters& parameters);
  [[nodiscard]] PackedSolution start_of(Routes routes) const;
  /// Leaves out the runs for which there is no vehicle.
  [[nodiscard]] PackedSolution pack_possible(Runs runs) const;
  /// The solution without its reloads, and with each unserved stop as its own successor.
  [[nodiscard]] PackedSolution comparable(const PackedSolution& packed) const;
};

}  // namespace salvo::vrp
