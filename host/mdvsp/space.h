// Bus scheduling as a controller sees it. In a code, the network's trip t is element t + 1, and
// each depot has a range of the routes.
#pragma once

#include "host/mdvsp/relaxation.h"
#include "host/search/search_space.h"
#include "host/sequences/sequences.h"
#include "kernels/mdvsp/tables.h"

namespace salvo::mdvsp {

std::span<const Parameter> search_parameters();

class Space final : public SearchSpace {
 public:
  /// `initial` has the file's numbers, and may be partial. If null, the assignment gives the start.
  Space(const Instance& instance, const Relaxation& assignment, const Parameters& parameters,
        const Vehicles* initial);

  [[nodiscard]] Scales scales() const override { return scales_; }
  [[nodiscard]] kernels::Workload workload(kernels::Target target) const override;
  [[nodiscard]] Code start() const override { return start_; }
  [[nodiscard]] Code construct(int number, kernels::Random& random) const override;
  [[nodiscard]] std::unique_ptr<Recombiner> recombiner() const override;
  [[nodiscard]] Code cross(const Code& a, const Code& b, kernels::Random& random) const override;
  [[nodiscard]] double difference(const Code& a, const Code& b) const override {
    return salvo::difference(shape_, a, b, true);
  }
  [[nodiscard]] double objective(const Code& code) const override;
  [[nodiscard]] Json decode(const Code& code) const override;

  [[nodiscard]] const kernels::SequenceShape& shape() const { return shape_; }
  [[nodiscard]] const Network& network() const { return assignment_.network(); }
  [[nodiscard]] const Relaxation& assignment() const { return assignment_; }
  [[nodiscard]] int depot_of(size_t route) const { return route_depots_[route]; }

  // With the network's numbers. A vehicle that finds its depot full is left out.
  [[nodiscard]] Code code_of(const Vehicles& vehicles) const;
  [[nodiscard]] Vehicles vehicles_of(const Code& code) const;

 private:
  const Instance& instance_;
  const Relaxation& assignment_;
  kernels::mdvsp::Shape shape_{};
  std::vector<int> route_depots_;
  Scales scales_;
  Code start_;
  int pool_size_;
  double pool_effort_;
};

}  // namespace salvo::mdvsp
