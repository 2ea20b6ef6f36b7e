// How solutions begin and are crossed where the search chooses vehicles.
#pragma once

#include "host/problems/vrp/search/routing_space.h"

namespace salvo::vrp {

class RichSpace : public RoutingSpace {
 public:
  /// Without `initial`, the start has those routes of savings that some vehicle can drive.
  RichSpace(const Instance& instance, const Parameters& parameters, const Tours* initial,
            double most_inner_edges = unlimited);

  [[nodiscard]] PackedSolution construct(int number, kernels::Random& random) const override;
  [[nodiscard]] PackedSolution scramble(kernels::Random& random) const override;
  [[nodiscard]] PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                     kernels::Random& random) const override;
  [[nodiscard]] double difference(const PackedSolution& a, const PackedSolution& b) const override;

  [[nodiscard]] PackedSolution packed_of(Tours tours) const override;

  /// Leaves out the runs for which there is no vehicle, and the visits that a customer cannot have.
  [[nodiscard]] PackedSolution pack_possible(const Runs& runs) const;

 private:
  [[nodiscard]] int ample_routes(size_t typical) const;
  [[nodiscard]] Tours best_start(const Routes& for_largest) const;
  [[nodiscard]] PackedSolution start_of(const Routes& routes) const;
  [[nodiscard]] Tours with_vehicles(Routes routes) const;
  [[nodiscard]] Routes in_file_numbers(Routes routes) const;
  [[nodiscard]] double work_to_complete(const Tours& tours) const;

  std::vector<int64_t> capacities_;  ///< The different ones, rising.
};

}  // namespace salvo::vrp
