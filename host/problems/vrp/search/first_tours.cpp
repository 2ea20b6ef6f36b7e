#include "host/problems/vrp/search/first_tours.h"

#include <algorithm>
#include <set>
#include <span>
#include <tuple>

#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/model/fields.h"
#include "host/problems/vrp/model/geometry.h"
#include "host/support/setup_clock.h"

namespace salvo::vrp {
namespace {

double load_on(const Instance& instance, std::span<const int> customers) {
  double load = 0;
  for (const int customer : customers) load += instance.node(customer).demand;
  return load;
}

/// Hands out the vehicles of a fleet.
class Dispatcher {
 public:
  explicit Dispatcher(const Instance& instance)
      : instance_(instance), used_(instance.fleet.size()), owed_(instance.nodes.size()) {
    std::ranges::transform(instance.nodes, owed_.begin(), &Node::demand);
  }

  /// Returns false if no free vehicle can drive the whole route.
  bool dispatch(std::span<const int> route) {
    std::optional<Tour> tour = cheapest(route);
    if (tour) take(std::move(*tour));
    return tour.has_value();
  }

  /// Each piece is about as long as can be driven.
  void dispatch_in_pieces(std::span<const int> route) {
    while (!route.empty()) {
      size_t fits = 0;
      size_t too_long = 1;
      while (too_long <= route.size() && cheapest(route.first(too_long)))
        fits = std::exchange(too_long, 2 * too_long);
      for (too_long = std::min(too_long, route.size() + 1); fits + 1 < too_long;) {
        const size_t middle = (fits + too_long) / 2;
        (cheapest(route.first(middle)) ? fits : too_long) = middle;
      }
      if (fits > 0) dispatch(route.first(fits));
      route = route.subspan(std::max<size_t>(fits, 1));
    }
  }

  /// Sends the largest vehicles to a customer, until one can take all that is still owed.
  void send_full_loads(int customer) {
    double& owed = owed_[customer];
    while (instance_.node(customer).pickup == 0 && !cheapest({&customer, 1})) {
      std::optional<Tour> best;
      for (int type = 0; type < std::ssize(used_); ++type) {
        const double amount =
            std::min(instance_.fleet[type].capacity, owed - instance_.least_delivery);
        Tour tour{type, {customer}, {amount}};
        if (amount > (best ? best->delivered[0] : 0) && amount < owed && cost_of(tour))
          best = std::move(tour);
      }
      if (!best || best->delivered[0] < instance_.least_delivery) return;
      owed -= best->delivered[0];
      take(std::move(*best));
    }
  }

  Tours tours() && { return std::move(tours_); }

 private:
  [[nodiscard]] std::optional<long double> cost_of(const Tour& tour) const {
    if (used_[tour.type] == instance_.fleet[tour.type].count) return std::nullopt;
    const Itinerary itinerary = drive(instance_, tour);
    if (!fault_in_route(instance_, tour, itinerary).empty()) return std::nullopt;
    return itinerary.cost;
  }

  [[nodiscard]] std::optional<Tour> cheapest(std::span<const int> route) const {
    if (std::ssize(tours_) == instance_.most_routes) return std::nullopt;
    Tour tour{0, {route.begin(), route.end()}};
    double load = 0;
    for (const int customer : route) {
      load += owed_[customer];
      if (instance_.split) tour.delivered.push_back(owed_[customer]);
    }
    std::optional<std::pair<long double, int>> best;
    for (; tour.type < std::ssize(used_); ++tour.type) {
      if (exceeds(load, instance_.fleet[tour.type].capacity)) continue;
      const std::optional<long double> cost = cost_of(tour);
      if (cost && (!best || *cost < best->first)) best = {*cost, tour.type};
    }
    if (!best) return std::nullopt;
    tour.type = best->second;
    return tour;
  }

  void take(Tour tour) {
    clock_.tick(tours_.size());
    ++used_[tour.type];
    tours_.push_back(std::move(tour));
  }

  const Instance& instance_;
  SetupClock clock_;
  std::vector<int> used_;
  std::vector<double> owed_;
  Tours tours_;
};

}  // namespace

Tours with_vehicles(const Instance& instance, Routes routes) {
  Dispatcher dispatcher(instance);
  for (int customer = 1; instance.split && customer <= instance.customers(); ++customer)
    dispatcher.send_full_loads(customer);
  std::ranges::stable_sort(routes, std::greater(),
                           [&](const std::vector<int>& route) { return load_on(instance, route); });
  Routes undriven;
  for (std::vector<int>& route : routes) {
    if (!dispatcher.dispatch(route)) undriven.push_back(std::move(route));
  }
  for (const std::vector<int>& route : undriven) dispatcher.dispatch_in_pieces(route);
  return std::move(dispatcher).tours();
}

void squeeze_in(const Instance& instance, const Routes& routes, Tours& tours) {
  if (tours.empty() || instance.split) return;
  std::vector<bool> is_served(instance.nodes.size());
  std::vector<double> room;
  for (const Tour& tour : tours) {
    for (const int customer : tour.customers) is_served[customer] = true;
    room.push_back(instance.fleet[tour.type].capacity - load_on(instance, tour.customers));
  }
  // The tour with most room comes first, and among equals the shortest.
  const auto rank = [&](size_t i) { return std::tuple(-room[i], tours[i].customers.size(), i); };
  std::set<decltype(rank(0))> ranking;
  for (size_t i = 0; i < tours.size(); ++i) ranking.insert(rank(i));
  for (const std::vector<int>& route : routes) {
    std::optional<size_t> host;
    for (const int customer : route) {
      if (is_served[customer]) continue;
      if (!host || room[*host] < instance.node(customer).demand)
        host = std::get<2>(*ranking.begin());
      ranking.erase(rank(*host));
      room[*host] -= instance.node(customer).demand;
      tours[*host].customers.push_back(customer);
      ranking.insert(rank(*host));
    }
  }
  if (!instance.has_windows()) return;
  const bool is_soft = instance.has_soft_windows();
  for (Tour& tour : tours) {
    if (!is_soft && fault_in_route(instance, tour, drive(instance, tour)).empty()) continue;
    std::ranges::stable_sort(tour.customers, {},
                             [&](int customer) { return instance.node(customer).due; });
  }
}

std::optional<Tours> quick_tours(const Instance& instance) {
  if (instance.is_working_day()) return instance.leaves_out ? std::optional(Tours()) : std::nullopt;
  constexpr double most_full_loads = 50'000;
  if (full_loads_of(instance) > most_full_loads) return std::nullopt;
  Routes curve{hilbert_order(points_of(instance))};
  std::erase_if(curve[0], [&](int node) { return !instance.is_customer(node); });
  Tours tours = with_vehicles(instance, curve);
  squeeze_in(instance, curve, tours);
  return tours;
}

double full_loads_of(const Instance& instance) {
  if (!instance.split) return 0;
  double load = 0;
  for (const Node& node : instance.nodes) load += node.demand;
  const double capacity = std::ranges::max(instance.fleet, {}, &VehicleType::capacity).capacity;
  return capacity > 0 ? load / capacity : 0;
}

}  // namespace salvo::vrp
