// An instance from outside as a controller sees it, and as selftest does.
#pragma once

#include "host/engine/search/reference.h"
#include "host/engine/sequences/sequences.h"
#include "salvo/extend/problem.h"

namespace salvo::extend {

std::span<const Parameter> search_parameters();

class Space final : public SearchSpace {
 public:
  /// `initial` may be null or partial. Throws InputError if the model's integers could overflow.
  Space(const detail::Definition& definition, const Instance& instance,
        const Parameters& parameters, const Routes* initial);

  [[nodiscard]] Scales scales() const override { return scales_; }
  [[nodiscard]] kernels::Workload workload(kernels::Target target) const override {
    return definition_.workload(instance_, common_, target);
  }
  [[nodiscard]] PackedSolution start() const override { return start_; }
  [[nodiscard]] Units units() const override;
  [[nodiscard]] PackedSolution construct(int number, kernels::Random& random) const override;
  [[nodiscard]] PackedSolution scramble(kernels::Random& random) const override;
  [[nodiscard]] std::unique_ptr<Recombiner> recombiner() const override;
  [[nodiscard]] PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                     kernels::Random& random) const override;
  [[nodiscard]] double difference(const PackedSolution& a, const PackedSolution& b) const override {
    return salvo::difference(info(), a, b, definition_.routes_are_alike);
  }
  [[nodiscard]] double objective(const PackedSolution& packed) const override;
  [[nodiscard]] Solution decode(const PackedSolution& packed) const override;

  [[nodiscard]] const kernels::SequenceInfo& info() const { return common_.info; }

 private:
  /// Returns the longest arc.
  int64_t list_neighbours();
  void rank_elements();
  /// Throws std::logic_error if the problem's own code has made routes that cannot be.
  [[nodiscard]] PackedSolution packed_of(const Routes& routes) const;
  [[nodiscard]] double typical_change(const Routes& routes) const;

  const detail::Definition& definition_;
  const Instance& instance_;
  detail::CommonTables common_{};
  Scales scales_;
  PackedSolution start_;
  int pool_size_;
  double pool_effort_;
};

std::unique_ptr<Reference> make_reference(const detail::Definition& definition,
                                          std::unique_ptr<Instance> instance);

}  // namespace salvo::extend
