// A routing instance as a controller sees it. Tours have the file's numbers, and runs the kernels'.
#pragma once

#include "host/engine/search/search_space.h"
#include "host/problems/vrp/search/bundles.h"
#include "host/problems/vrp/search/tables.h"

namespace salvo::vrp {

std::span<const Parameter> search_parameters();

class RoutingSpace : public SearchSpace {
 public:
  [[nodiscard]] Scales scales() const override { return scales_; }
  [[nodiscard]] Units units() const override;
  [[nodiscard]] PackedSolution start() const override { return start_; }
  [[nodiscard]] kernels::Workload workload(kernels::Target target) const final {
    return workload_like(target, target);
  }
  [[nodiscard]] kernels::Workload workload_like(kernels::Target layout,
                                                kernels::Target target) const override;
  [[nodiscard]] std::unique_ptr<Recombiner> recombiner() const override;
  [[nodiscard]] Child breed(const PackedSolution& receiver, const PackedSolution& donor,
                            kernels::Random& random) const override;
  [[nodiscard]] double objective(const PackedSolution& packed) const override;
  [[nodiscard]] Solution decode(const PackedSolution& packed) const override;

  /// A packed solution is in this instance's numbers.
  [[nodiscard]] const ScaledInstance& scaled() const { return scaled_; }
  [[nodiscard]] const kernels::vrp::Info& info() const { return info_; }
  [[nodiscard]] const Visits& visits() const { return visits_; }
  [[nodiscard]] int site_of(int node) const { return scaled_numbers_[node]; }

  /// Gives a run for each route of the packed solution, empty or not.
  [[nodiscard]] Runs runs_of(const PackedSolution& packed) const {
    return unpack_runs(info_, visits_, packed);
  }
  /// Gives the routes that are not empty.
  [[nodiscard]] Tours tours_of(const PackedSolution& packed) const;
  /// Makes decode() list the orders of each bundle. The bundles must outlive the space.
  void decode_with(const Bundles& bundles) { bundles_ = &bundles; }
  /// Leaves out the tours for which there is no vehicle.
  [[nodiscard]] virtual PackedSolution packed_of(Tours tours) const = 0;

 protected:
  RoutingSpace(const Instance& instance, const Parameters& parameters);

  /// Fills in the neighbours and the perturbation, for routes like the `typical` ones.
  void configure_search(const Parameters& parameters, const Routes& typical);

  /// The geometric mean of the mean edge and the mean edge between customers. It is at most so
  /// many of the latter.
  [[nodiscard]] double typical_length(const Routes& routes,
                                      double most_inner_edges = unlimited) const;

  /// The customers in random order, cut into routes wherever a vehicle is full.
  [[nodiscard]] Routes random_routes(int64_t capacity, kernels::Random& random) const;

  /// The most that one visit can add to the cost of driving, over edges up to this length.
  [[nodiscard]] double dearest_detour(int64_t edge) const;

  /// Sets the range of each penalty's weight. It depends on whether the kernels count in 32 bits.
  void weigh_violations(const Parameters& parameters);

  /// Adds some customers near a focus that is small.
  [[nodiscard]] Sequence widened(Sequence focus, kernels::Random& random) const;

  /// Puts in focus what has changed since the parent, and widens that.
  [[nodiscard]] Child focused(PackedSolution child, const PackedSolution& parent,
                              kernels::Random& random) const;

  [[nodiscard]] Sequence in_file_numbers(Sequence customers) const;
  [[nodiscard]] Sequence in_scaled_numbers(Sequence customers) const;

  ScaledInstance scaled_;
  Neighbours neighbours_;
  Visits visits_;
  kernels::vrp::Info info_;
  int typical_routes_ = 0;  ///< How many routes savings make.
  double greed_noise_;
  Scales scales_;
  PackedSolution start_;

 private:
  const Bundles* bundles_ = nullptr;
  std::vector<int> scaled_numbers_;
  int pool_size_;
  double pool_effort_;
};

/// `initial` may be null, or partial.
std::unique_ptr<RoutingSpace> make_space(const Instance& instance, const Parameters& parameters,
                                         const Tours* initial);

}  // namespace salvo::vrp
