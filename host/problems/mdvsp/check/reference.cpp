#include "host/problems/mdvsp/check/reference.h"

#include "host/engine/sequences/reference.h"
#include "host/problems/mdvsp/model/block.h"
#include "host/problems/mdvsp/model/generate.h"
#include "host/problems/mdvsp/search/space.h"
#include "host/problems/mdvsp/search/tables.h"

namespace salvo::mdvsp {
namespace {

class BusReference final : public SequenceReference {
 public:
  BusReference(Instance instance, int tabulated)
      : SequenceReference({NaiveMove::move_block, NaiveMove::swap_blocks, NaiveMove::tails,
                           NaiveMove::heads, NaiveMove::vehicles}),
        instance_(std::move(instance)),
        network_(instance_, tabulated),
        assignment_(network_),
        space_(assignment_, Parameters(search_parameters(), {{"recut_effort", 0.1}}), nullptr) {}

  [[nodiscard]] const SearchSpace& space() const override { return space_; }

  /// Trips in any order would leave few connections that exist.
  [[nodiscard]] PackedSolution random_solution(kernels::Random& random,
                                               bool partial) const override {
    Sequences routes = unpack(info(), SequenceReference::random_solution(random, partial));
    for (Sequence& route : routes) {
      if (random.below(8) > 0) std::ranges::sort(route);
    }
    return pack(info(), routes);
  }

  [[nodiscard]] int64_t objective(const PackedSolution& packed) const override {
    int64_t sum = 0;
    for (size_t number = 0; const Sequence& route : unpack(info(), packed))
      sum += length(number++, route);
    return sum;
  }

 private:
  [[nodiscard]] const kernels::SequenceInfo& info() const override { return space_.info(); }

  [[nodiscard]] int64_t length(size_t number, const Sequence& route) const {
    if (route.empty()) return 0;
    const bool narrow =
        !needs_timetable(network_) && variant_for(network_) == kernels::mdvsp::Variant::bits16;
    const int depot = space_.depot_of(number);
    const auto paid = [&](int from, int to) -> int64_t {
      const auto trip = [&](int element) {
        return element == 0 ? at_depot : instance_.order[element - 1];
      };
      const bool is_barred_pull =
          (from == 0 || to == 0) && !instance_.may_run(depot, trip(from + to));
      const int32_t cost = instance_.leg(depot, trip(from), trip(to)).cost;
      if (cost != no_arc && !is_barred_pull) return cost;
      return narrow ? UINT16_MAX : UINT32_MAX;
    };
    int64_t sum = paid(route.back(), 0);
    for (int previous = 0; const int element : route)
      sum += paid(std::exchange(previous, element), element);
    return sum;
  }

  [[nodiscard]] RouteCost route_cost(const PackedSolution& /*loaded*/,
                                     Weights weights) const override {
    return [this, weights](size_t number, const Sequence& route) -> int64_t {
      if (route.empty()) return 0;
      const Block block = block_of(
          instance_, network_.to_instance({{space_.depot_of(number), shifted({route}, -1)[0]}})[0]);
      return length(number, route) + penalty_of(weights[block_hours], block.overtime) +
             penalty_of(weights[block_range], block.overrange) +
             penalty_of(weights[route_access], block.barred);
    };
  }

  Instance instance_;
  Network network_;
  Relaxation assignment_;
  Space space_;
};

}  // namespace

std::vector<TestCase> test_cases(int trips, uint64_t seed) {
  std::vector<TestCase> cases;
  for (Instance& instance : test_instances(trips, seed)) {
    std::string name = instance.name;
    cases.push_back(
        {std::move(name), std::make_unique<BusReference>(std::move(instance), INT32_MAX)});
  }
  cases.push_back({"rules of blocks, and a matrix",
                   std::make_unique<BusReference>(random_city(trips, 1, seed, true), INT32_MAX)});
  cases.push_back({"rules of blocks, and no matrix",
                   std::make_unique<BusReference>(random_city(trips, 3, seed, true), 0)});
  return cases;
}

}  // namespace salvo::mdvsp
