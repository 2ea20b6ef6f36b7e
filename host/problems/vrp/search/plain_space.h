// How solutions begin and are crossed where all vehicles are alike.
#pragma once

#include "host/problems/vrp/search/routing_space.h"

namespace salvo::vrp {

class PlainSpace : public RoutingSpace {
 public:
  /// Without `initial`, savings make the start. typical_length() takes `most_inner_edges`.
  PlainSpace(const Instance& instance, const Parameters& parameters, const Tours* initial,
             double most_inner_edges = unlimited);

  [[nodiscard]] PackedSolution construct(int number, kernels::Random& random) const override;
  [[nodiscard]] PackedSolution scramble(kernels::Random& random) const override;
  [[nodiscard]] PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                     kernels::Random& random) const override;
  [[nodiscard]] double difference(const PackedSolution& a, const PackedSolution& b) const override {
    return salvo::difference(info_, a, b, true);
  }

  [[nodiscard]] Child breed(const PackedSolution& receiver, const PackedSolution& donor,
                            kernels::Random& random) const override;
  [[nodiscard]] PackedSolution packed_of(Tours tours) const override;

 private:
  [[nodiscard]] PackedSolution within_fleet(Routes routes) const;

  kernels::Chance assembly_chance_;
};

}  // namespace salvo::vrp
