// A population in which no newcomer may settle near a better member.
#pragma once

#include "host/engine/search/gene_pool.h"

namespace salvo {

/// The radius of a niche is a SearchSpace::difference(). As it shrinks over a run, the population
/// converges just when the time is up (Segura and others, 2016).
class Niches {
 public:
  explicit Niches(const SearchSpace& space) : space_(space) {}

  [[nodiscard]] int size() const { return static_cast<int>(members_.size()); }
  [[nodiscard]] const Individual& operator[](int index) const { return members_[index]; }

  /// Adds a founder, wherever it lies. Past `capacity`, the worst member goes.
  void found(Individual founder, int capacity);
  /// A newcomer that is better than all members within the radius replaces the nearest of them. If
  /// there are none, it replaces the worst member, if it is better.
  void admit(Individual newcomer, double radius);
  /// Returns the mean difference between one member and the next.
  [[nodiscard]] double spread() const;
  void clear() { members_.clear(); }

  void describe(StateArchive& archive) { archive(members_); }

 private:
  std::vector<Individual>::iterator worst();

  const SearchSpace& space_;
  std::vector<Individual> members_;
};

}  // namespace salvo
