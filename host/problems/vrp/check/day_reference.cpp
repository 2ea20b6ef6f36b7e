// The naive counterpart of a working day's kernels. It drives each route as a check does.
#include <cmath>

#include "host/engine/sequences/reference.h"
#include "host/problems/vrp/check/day_cases.h"
#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/check/omissions.h"
#include "host/problems/vrp/search/day/space.h"
#include "host/problems/vrp/search/day/tables.h"

namespace salvo::vrp {
namespace {

class DayReference final : public SequenceReference {
 public:
  using enum NaiveMove;

  explicit DayReference(Instance instance)
      : SequenceReference({relocate, exchange, two_opt, tails}),
        instance_(std::move(instance)),
        space_(instance_,
               Parameters(search_parameters(),
                          {{"reconnect_chance", 0.5}, {"tolerance", 10}, {"prize_bonus", 0}}),
               nullptr) {}

  [[nodiscard]] const SearchSpace& space() const override { return space_; }

  /// Its routes are feasible. Some optional stops are left out, and if it is `partial` one other.
  [[nodiscard]] PackedSolution random_solution(kernels::Random& random,
                                               bool partial) const override {
    Tours tours;
    for (int customer = 1; customer <= instance_.customers(); ++customer) {
      const bool is_optional = instance_.is_optional(customer);
      if (instance_.node(customer).picked_up_at != 0) continue;
      if (is_optional ? random.below(3) == 0 : std::exchange(partial, false)) continue;
      const std::vector<Tours> ways = insertions(tours, customer);
      if (!ways.empty()) tours = ways[random.below(static_cast<int>(ways.size()))];
    }
    return space_.packed_of(tours);
  }

  [[nodiscard]] int64_t objective(const PackedSolution& packed) const override {
    const Tours tours = space_.tours_of(packed);
    return total(tours, 0) + space_.info().day.route_rank * std::ssize(tours);
  }

  [[nodiscard]] int64_t cost(const PackedSolution& packed, const PackedSolution& /*loaded*/,
                             Weights weights) const override {
    return total(space_.tours_of(packed), weight_in(weights));
  }

  [[nodiscard]] int64_t cost_after_best_move(const PackedSolution& packed, int neighbourhood,
                                             Weights weights) const override {
    const Tours tours = space_.tours_of(packed);
    return SequenceReference::cost_after_best_move(packed, neighbourhood, weights) +
           absences(tours, weight_in(weights));
  }

  [[nodiscard]] int64_t cost_after_insertion(const PackedSolution& partial,
                                             Weights weights) const override {
    const Tours tours = space_.tours_of(partial);
    for (const int customer : unserved(instance_, tours)) {
      if (instance_.is_optional(customer)) continue;
      int64_t least = INT64_MAX;
      for (const Tours& way : insertions(tours, customer))
        least = std::min(least, total(way, weight_in(weights)));
      return least;
    }
    return total(tours, weight_in(weights));
  }

 private:
  static constexpr int64_t infeasible = int64_t{1} << 50;

  [[nodiscard]] const kernels::SequenceInfo& info() const override { return space_.info(); }
  [[nodiscard]] bool opens_routes() const override { return false; }

  [[nodiscard]] RouteCost route_cost(const PackedSolution& loaded,
                                     Weights /*weights*/) const override {
    return [this, runs = space_.runs_of(loaded)](size_t number, const Sequence& elements) {
      Tour tour{runs[number].type, {}};
      for (const int element : elements)
        tour.customers.push_back(space_.scaled().node(space_.visits().sites[element]).original);
      return cost_of(tour);
    };
  }

  static int64_t weight_in(Weights weights) {
    return std::max<int64_t>(penalty_of(weights[kernels::vrp::WorkingDay::absence], 1), 1);
  }

  [[nodiscard]] int64_t scaled(long double cost) const {
    return std::llround(cost / space_.units().cost);
  }

  [[nodiscard]] int64_t cost_of(const Tour& tour) const {
    if (tour.customers.empty()) return 0;
    const Itinerary itinerary = drive(instance_, tour);
    return fault_in_route(instance_, tour, itinerary).empty() ? scaled(itinerary.cost) : infeasible;
  }

  [[nodiscard]] int64_t absences(const Tours& tours, int64_t weight) const {
    int64_t sum = 0;
    for (const int customer : unserved(instance_, tours))
      sum += instance_.is_optional(customer) ? scaled(instance_.prize(customer)) : weight;
    return sum;
  }

  [[nodiscard]] int64_t total(const Tours& tours, int64_t weight) const {
    int64_t sum = absences(tours, weight);
    for (const Tour& tour : tours) sum += cost_of(tour);
    return sum;
  }

  /// Every feasible way to add a stop or a pair, with a reload before or after it or with none.
  [[nodiscard]] std::vector<Tours> insertions(const Tours& tours, int customer) const {
    std::vector<Tours> ways;
    const auto offer = [&](size_t number, const Tour& tour) {
      if (cost_of(tour) == infeasible) return;
      ways.push_back(tours);
      ways.back().resize(std::max(tours.size(), number + 1));
      ways.back()[number] = tour;
    };
    for (int type = 0; type < std::ssize(instance_.fleet); ++type) {
      if (std::ranges::count(tours, type, &Tour::type) < instance_.fleet[type].count)
        offer(tours.size(), tour_for(instance_, customer, type));
    }
    const Sequence added = tour_for(instance_, customer, 0).customers;
    for (size_t number = 0; number < tours.size(); ++number) {
      const auto size = std::ssize(tours[number].customers);
      for (int first = 0; first <= size; ++first) {
        for (int second = first; second <= (added.size() > 1 ? size : first); ++second) {
          Tour tour = tours[number];
          if (added.size() > 1) tour.customers.insert(tour.customers.begin() + second, added[1]);
          tour.customers.insert(tour.customers.begin() + first, added[0]);
          offer(number, tour);
          if (second > first || !instance_.has_reloads()) continue;
          for (const auto at : {int64_t{first}, first + std::ssize(added)}) {
            Tour longer = tour;
            longer.customers.insert(longer.customers.begin() + at, reload);
            offer(number, longer);
          }
        }
      }
    }
    return ways;
  }

  Instance instance_;
  DaySpace space_;
};

}  // namespace

std::unique_ptr<Reference> make_day_reference(Instance instance) {
  return std::make_unique<DayReference>(std::move(instance));
}

}  // namespace salvo::vrp
