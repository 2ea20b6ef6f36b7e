#include "host/vrp/reference.h"

#include <numeric>

#include "host/sequences/reference.h"
#include "host/vrp/space.h"

namespace salvo::vrp {
namespace {

struct Drive {
  int64_t warp = 0;
  int64_t duration = 0;
};

Drive drive(const ScaledInstance& instance, const Sequence& route, int64_t departure) {
  Drive outcome;
  int64_t clock = departure;
  for (size_t i = 0; i <= route.size(); ++i) {
    const int next = i < route.size() ? route[i] : 0;
    const ScaledNode& node = instance.node(next);
    clock = std::max(clock + instance.distance(i == 0 ? 0 : route[i - 1], next), node.ready);
    outcome.warp += std::max<int64_t>(clock - node.due, 0);
    clock = std::min(clock, node.due) + node.service;
  }
  outcome.duration = clock - departure + outcome.warp;
  return outcome;
}

/// The vehicle leaves as late as it can without being any later.
int64_t lateness(const ScaledInstance& instance, const Sequence& route) {
  int64_t departure = instance.node(0).ready;
  const Drive earliest = drive(instance, route, departure);
  if (earliest.duration <= instance.max_duration) return earliest.warp;
  for (int64_t latest = instance.node(0).due; departure < latest;) {
    const int64_t middle = std::midpoint(latest, departure);
    if (drive(instance, route, middle).warp == earliest.warp) {
      departure = middle;
    } else {
      latest = middle - 1;
    }
  }
  return earliest.warp +
         std::max<int64_t>(drive(instance, route, departure).duration - instance.max_duration, 0);
}

class RoutingReference final : public SequenceReference {
 public:
  using enum NaiveMove;

  explicit RoutingReference(Instance instance)
      : SequenceReference({relocate, exchange, two_opt, tails, reversed_tails, swap_star}),
        instance_(std::move(instance)),
        space_(instance_, Parameters(search_parameters(), {}), nullptr) {}

  [[nodiscard]] const SearchSpace& space() const override { return space_; }

  [[nodiscard]] int64_t objective(const Code& code) const override {
    constexpr kernels::Penalty unpriced[kernels::max_constraints];
    return cost(code, code, unpriced);
  }

 private:
  [[nodiscard]] const kernels::SequenceShape& shape() const override { return space_.shape(); }

  [[nodiscard]] int64_t length(size_t /*number*/, const Sequence& route) const override {
    int64_t total = 0;
    int at = 0;
    for (const int next : route) total += space_.scaled().distance(std::exchange(at, next), next);
    return total + space_.scaled().distance(at, 0);
  }

  [[nodiscard]] RouteCost route_cost(const Sequences& /*loaded*/, Prices prices) const override {
    return [this, prices](size_t number, const Sequence& route) {
      const ScaledInstance& instance = space_.scaled();
      int64_t load = 0;
      for (const int customer : route) load += instance.node(customer).demand;
      return length(number, route) + price(prices[0], load - instance.capacity) +
             price(prices[1], instance.timed ? lateness(instance, route) : 0);
    };
  }

  Instance instance_;
  Space space_;
};

}  // namespace

std::unique_ptr<Reference> make_reference(Instance instance) {
  return std::make_unique<RoutingReference>(std::move(instance));
}

}  // namespace salvo::vrp
