#include "host/problems/upmsp/check/reference.h"

#include "host/engine/sequences/reference.h"
#include "host/problems/upmsp/model/generate.h"
#include "host/problems/upmsp/search/space.h"

namespace salvo::upmsp {
namespace {

class SchedulingReference final : public SequenceReference {
 public:
  explicit SchedulingReference(Instance instance)
      : SequenceReference({NaiveMove::relocate, NaiveMove::exchange, NaiveMove::tails}),
        instance_(std::move(instance)),
        space_(instance_,
               Parameters(search_parameters(), {{"excess_weight", 20}, {"chain_chance", 0.3}}),
               nullptr) {}

  [[nodiscard]] const SearchSpace& space() const override { return space_; }
  [[nodiscard]] int64_t objective(const PackedSolution& packed) const override {
    return instance_.makespan(shifted(unpack(info(), packed), -1));
  }

 private:
  [[nodiscard]] const kernels::SequenceInfo& info() const override { return space_.info(); }

  [[nodiscard]] int64_t length(size_t number, const Sequence& route) const {
    int64_t load = 0;
    for (int previous = 0; const int element : route) {
      load += instance_.arc(static_cast<int>(number), std::exchange(previous, element) - 1,
                            element - 1);
    }
    return load;
  }

  [[nodiscard]] RouteCost route_cost(const PackedSolution& loaded, Weights weights) const override {
    const int64_t target = objective(loaded) - 1;
    return [this, weights, target](size_t number, const Sequence& route) {
      const int64_t load = length(number, route);
      return load + penalty_of(weights[0], load - target);
    };
  }

  Instance instance_;
  Space space_;
};

}  // namespace

std::vector<TestCase> test_cases(int jobs, uint64_t seed) {
  std::vector<TestCase> cases;
  for (Instance& instance : test_instances(jobs, seed)) {
    std::string name = instance.name;
    cases.push_back({std::move(name), std::make_unique<SchedulingReference>(std::move(instance))});
  }
  return cases;
}

}  // namespace salvo::upmsp
