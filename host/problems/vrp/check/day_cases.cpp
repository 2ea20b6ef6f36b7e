#include "host/problems/vrp/check/day_cases.h"

#include <fmt/format.h>

#include <cmath>

#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/check/omissions.h"
#include "host/problems/vrp/model/addresses.h"

namespace salvo::vrp {
namespace {

class RandomDay {
 public:
  RandomDay(int customers, uint32_t attributes, kernels::Random& random)
      : customers_(customers), attributes_(attributes), random_(random) {}

  Instance make() {
    day_.name = fmt::format("working day {:#x}", attributes_);
    day_.more_depots = has(ends) ? 1 : 0;
    day_.nodes.resize(1 + customers_ + day_.more_depots);
    for (Node& node : day_.nodes) node.point = {draw(has(setups) ? 3 : 12) * 5, draw(12) * 5};
    day_.matrix = blocks(1);
    day_.nodes[0].service = draw(5);
    day_.set_dimensions(has(loads) ? 3 : 1);
    for (int customer = 1; customer <= customers_; ++customer) add_stop(customer);
    for (int pickup = 1; has(pairs) && pickup < customers_; pickup += 3) add_pair(pickup);
    if (has(setups)) day_.addresses = addresses_with_depots(day_);
    if (has(profiles)) day_.profiles.push_back({"slow", blocks(2), blocks(3)});
    day_.deliveries_first = has(backhauls);
    day_.fleet = {vehicle(false), vehicle(true)};
    for (int customer = 1; customer <= customers_; ++customer) {
      const Tour alone = tour_for(day_, customer, 0);
      if (!fault_in_route(day_, alone, drive(day_, alone)).empty())
        day_.nodes[customer].prize = 500;
    }
    day_.leaves_out = has(leave_out);
    day_.vehicles_first = has(vehicles_first);
    if (has(leave_out)) day_.fleet[0].count = 1;
    return std::move(day_);
  }

 private:
  using enum DayAttribute;

  [[nodiscard]] bool has(DayAttribute attribute) const {
    return ((attributes_ >> static_cast<int>(attribute)) & 1U) != 0;
  }
  double draw(int bound) { return random_.below(bound); }

  /// Ways along the streets of a grid, where north and south count so many times.
  [[nodiscard]] std::vector<double> blocks(double factor) const {
    std::vector<double> matrix;
    for (const Node& from : day_.nodes) {
      for (const Node& to : day_.nodes)
        matrix.push_back(std::abs(from.point.x - to.point.x) +
                         factor * std::abs(from.point.y - to.point.y));
    }
    return matrix;
  }

  std::vector<double> amounts(double least, int spread) {
    std::vector<double> all(day_.dimensions());
    for (double& amount : all) amount = least + draw(spread);
    return all;
  }

  void add_stop(int customer) {
    const std::vector<double> none;
    const bool collects = random_.below(4) == 0;
    const std::vector<double> load = amounts(1, 8);
    day_.set_loads(customer, collects ? none : load, collects ? load : none);
    const double ready = draw(300);
    Windows hours{{ready, ready + 40 + draw(200)}};
    if (has(windows) && random_.below(3) > 0)
      hours = {{ready, ready + 20}, {ready + 100 + draw(100), ready + 220}};
    day_.set_windows(customer, hours);
    Node& node = day_.nodes[customer];
    node.service = draw(10);
    if (has(setups)) node.setup = draw(3) * 10;
    if (has(releases)) node.release = draw(3) * std::floor(ready / 3);
    if (has(prizes) && random_.below(3) > 0) node.prize = draw(120);
    if (has(leave_out)) node.priority = draw(3);
    if (has(soft_windows) && random_.below(2) == 0) node.lateness_cost = draw(3);
  }

  void add_pair(int pickup) {
    const std::vector<double> zeros(day_.dimensions());
    day_.set_loads(pickup, zeros, amounts(1, 6));
    day_.set_loads(pickup + 1, zeros, zeros);
    day_.pair_up(pickup, pickup + 1);
    if (day_.node(pickup + 1).due < day_.node(pickup).due) day_.nodes[pickup + 1].due += 300;
    day_.windows.erase(pickup + 1);
  }

  /// The second type is cheaper to drive, and has what makes a vehicle special.
  VehicleType vehicle(bool is_second) {
    VehicleType type{.count = is_second ? 1 + customers_ / 8 : any_number,
                     .fixed_cost = draw(60),
                     .unit_cost = is_second ? 1.0 : 2.0,
                     .due = 900};
    type.set_capacities(amounts(10, 8));
    if (has(reloads)) type.max_reloads = is_second ? unlimited : 1;
    if (has(breaks)) type.breaks = {{{{100, 160}}, 15}, {{{260, 280}, {330, 400}}, 30}};
    if (has(breaks) && is_second) type.breaks.pop_back();
    if (has(limits)) {
      type.max_length = 200 + draw(100);
      type.max_travel = 200 + draw(100);
      type.max_stops = 2 + draw(4);
    }
    if (has(time_costs)) {
      type.max_duration = 300 + draw(200);
      for (double* rate :
           {&type.hour_cost, &type.driving_cost, &type.service_cost, &type.waiting_cost})
        *rate = 60 * draw(2);
    }
    if (has(imbalance)) type.imbalance_cost = 10;
    if (!is_second) return type;
    if (has(ends)) {
      type.end_depot = day_.size() - 1;
      type.open_start = !has(reloads) && random_.below(2) == 0;
    }
    if (has(profiles)) type.profile = 0;
    while (has(skills) && type.allowed.size() < day_.nodes.size())
      type.allowed.push_back(random_.below(4) > 0);
    // Without this, a day with few attributes could be an instance of another preset.
    type.max_stops = std::min<double>(type.max_stops, 1000);
    return type;
  }

  int customers_;
  uint32_t attributes_;
  kernels::Random& random_;
  Instance day_;
};

}  // namespace

Instance random_day(int customers, uint32_t attributes, kernels::Random& random) {
  return RandomDay(customers, attributes, random).make();
}

std::vector<Instance> test_days(int customers, uint64_t seed) {
  using enum DayAttribute;
  kernels::Random random(seed, static_cast<uint64_t>(customers), 1);
  const auto day = [&](const char* name, std::initializer_list<DayAttribute> list) {
    uint32_t attributes = 0;
    for (const DayAttribute attribute : list) attributes |= 1U << static_cast<int>(attribute);
    Instance instance = random_day(customers, attributes, random);
    instance.name = name;
    return instance;
  };
  // Where time costs and there is a choice of windows or breaks, the kernels may miss the best.
  return {day("a day with breaks",
              {loads, pairs, windows, breaks, setups, skills, ends, profiles, vehicles_first}),
          day("a day with reloads", {reloads, releases, prizes, limits, time_costs})};
}

}  // namespace salvo::vrp
