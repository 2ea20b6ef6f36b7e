// The rich routing model as a controller sees it. See kernels/vrp/rich/tables.h.
#pragma once

#include "host/vrp/routing_space.h"
#include "kernels/vrp/rich/tables.h"

namespace salvo::vrp {

class RichSpace final : public RoutingSpace {
 public:
  /// A route in the kernels' numbers and units.
  struct Run {
    int type = 0;
    Sequence sites;
    std::vector<int64_t> amounts;
  };
  using Runs = std::vector<Run>;

  /// Without `initial`, the start has those routes of savings that some vehicle can drive.
  RichSpace(const Instance& instance, const Parameters& parameters, const Tours* initial);

  [[nodiscard]] kernels::Workload workload(kernels::Target target) const override;
  [[nodiscard]] Code construct(int number, kernels::Random& random) const override;
  [[nodiscard]] Code cross(const Code& a, const Code& b, kernels::Random& random) const override;
  [[nodiscard]] double difference(const Code& a, const Code& b) const override;

  [[nodiscard]] const kernels::vrp::RichShape& shape() const override { return shape_; }
  [[nodiscard]] Tours tours_of(const Code& code) const override;
  [[nodiscard]] Code code_of(Tours tours) const override;

  /// One for each route of the code, empty or not.
  [[nodiscard]] Runs runs_of(const Code& code) const;
  /// Leaves out the runs for which there is no vehicle, and the visits that a customer cannot have.
  [[nodiscard]] Code packed(const Runs& runs) const;
  [[nodiscard]] int site_of(int visit) const { return sites_[visit]; }

 private:
  [[nodiscard]] int64_t loads_for(const ScaledNode& customer) const;
  void number_visits();
  [[nodiscard]] int ample_routes(size_t typical) const;
  [[nodiscard]] Tours best_start(const Routes& for_largest) const;
  [[nodiscard]] Tours with_vehicles(Routes routes) const;

  kernels::vrp::RichShape shape_{};
  std::vector<int64_t> capacities_;  ///< The different ones, rising.
  std::vector<int> sites_;           ///< By visit.
  std::vector<int> more_visits_;     ///< As in RichTables.
};

}  // namespace salvo::vrp
