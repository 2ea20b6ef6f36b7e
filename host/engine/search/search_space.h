// All that a controller knows of a problem.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "host/engine/search/solution.h"
#include "host/engine/search/state_archive.h"
#include "host/support/lp/program.h"
#include "kernels/engine/population.h"
#include "kernels/engine/random.h"

namespace salvo {

using kernels::PackedSolution;

inline bool is_better(const kernels::Score& a, const kernels::Score& b) {
  return std::pair(a.violation, a.cost) < std::pair(b.violation, b.cost);
}

class Parameters;
class Search;

/// The range of what one unit of violation costs, in the kernels' units. A search starts at the
/// lowest.
struct WeightRange {
  double lowest = 1;
  double highest = 1;
  bool wraps = false;  ///< A weight that would pass the highest starts again at the lowest.
};

struct Scales {
  int elements = 0;  ///< Customers, jobs or trips.
  int neighbourhoods = 0;
  /// Above 0, the places of a population hold parts of one solution, which usually has so many.
  int regions = 0;
  double typical_delta = 1;  ///< The unit of temperatures, in the kernels' cost units.
  std::array<WeightRange, kernels::max_constraints> weights;
  /// Nothing can interrupt a descent, so where sweeps are slow it has no more than these.
  int32_t most_sweeps = INT32_MAX;
  /// Whether the weights begin again at their lowest, if the highest find no feasible solution.
  bool weights_restart = false;
  bool strict_start = false;  ///< Whether the start is completed at the highest weights.
  /// So many of the schedule's first levels remove routes. Annealing cools only after them.
  int removal_levels = 0;
  /// Whether something comes before the objective, so that a better solution may cost more.
  bool is_ranked = false;
  int64_t penalty_ceiling = 0;  ///< A single penalty saturates here, so that sums cannot overflow.
  int64_t product_ceiling = 0;  ///< The product inside a penalty saturates here.
};

/// Turns the kernels' numbers into those of the instance's file.
struct Units {
  struct Weight {
    size_t constraint;
    std::string name;
    double scale = 1;  ///< So many of the kernels' units of violation make one of the file's.
  };

  double cost = 1;                   ///< What one of the kernels' units of cost is worth.
  std::vector<Weight> weights = {};  ///< Those of the constraints that the instance has.
};

/// The focus of a child is where it differs from its first parent. Its perturbations begin there.
struct Child {
  PackedSolution packed;  ///< It may be partial, and has the focus marked in it.
  int focused;            ///< The focus has so many elements.
};

/// Collects the parts of solutions, and puts the best of them together.
class Recombiner {
 public:
  virtual ~Recombiner() = default;
  virtual void collect(const PackedSolution& packed) = 0;
  /// A solution that is better than `best`, which is feasible, if bounded work finds one in time.
  virtual std::optional<PackedSolution> recombine(const PackedSolution& best,
                                                  const lp::Deadline& deadline) = 0;
  /// What it has collected.
  virtual void describe(StateArchive& archive) = 0;
};

/// An instance in integers, with a solution to start from.
class SearchSpace {
 public:
  virtual ~SearchSpace() = default;

  /// For laying out its tables. Its const members may run on several threads at once, too.
  void use_threads(int threads) { threads_ = threads; }

  [[nodiscard]] virtual Scales scales() const = 0;
  [[nodiscard]] virtual Units units() const { return {}; }
  [[nodiscard]] virtual kernels::Workload workload(kernels::Target target) const = 0;
  /// The same, able to go on from the states of the target `layout`. Only a problem whose targets
  /// lay out more than their scratch memory differently has to say how.
  [[nodiscard]] virtual kernels::Workload workload_like(kernels::Target /*layout*/,
                                                        kernels::Target target) const {
    return workload(target);
  }
  /// Work on the backend before a controller that proves no bound of its own. It may change the
  /// search's start and tables.
  virtual void prepare(Search& /*search*/, const Parameters& /*parameters*/) const {}
  /// May be partial: loading completes it.
  [[nodiscard]] virtual PackedSolution start() const = 0;
  /// Another start, greedy with random choices (GRASP). It may be partial. A problem that has
  /// several ways takes them in turn, as `number` counts up from 1.
  [[nodiscard]] virtual PackedSolution construct(int number, kernels::Random& random) const = 0;
  /// A random start, far from any local optimum. It may be partial.
  [[nodiscard]] virtual PackedSolution scramble(kernels::Random& random) const {
    return construct(1, random);
  }

  /// Null if the problem has none, or its parameters turn it off.
  [[nodiscard]] virtual std::unique_ptr<Recombiner> recombiner() const { return nullptr; }
  /// A child of two solutions. It may be partial.
  [[nodiscard]] virtual PackedSolution cross(const PackedSolution& a, const PackedSolution& b,
                                             kernels::Random& random) const = 0;
  /// A child that is mostly the receiver. Unless a problem knows better, all of it is in focus.
  [[nodiscard]] virtual Child breed(const PackedSolution& receiver, const PackedSolution& donor,
                                    kernels::Random& random) const {
    return {cross(donor, receiver, random), scales().elements};
  }
  /// 0 for the same solution, and about 1 for unrelated ones.
  [[nodiscard]] virtual double difference(const PackedSolution& a,
                                          const PackedSolution& b) const = 0;
  /// Returns the objective in the file's own units.
  [[nodiscard]] virtual double objective(const PackedSolution& packed) const = 0;
  /// Returns the solution in the problem's own type, and in the numbers of the instance's file.
  [[nodiscard]] virtual Solution decode(const PackedSolution& packed) const = 0;

 protected:
  [[nodiscard]] int threads() const { return threads_; }

 private:
  int threads_ = 1;
};

}  // namespace salvo
