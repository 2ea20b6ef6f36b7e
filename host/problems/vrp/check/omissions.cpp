#include "host/problems/vrp/check/omissions.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "host/problems/vrp/check/itinerary.h"

namespace salvo::vrp {
namespace {

std::string fault_in(const Instance& instance, const Tour& tour) {
  return fault_in_route(instance, tour, drive(instance, tour));
}

}  // namespace

std::vector<int> unserved(const Instance& instance, const Tours& tours) {
  std::vector<bool> is_served(instance.nodes.size());
  for (const Tour& tour : tours) {
    for (const int customer : tour.customers) {
      if (instance.is_customer(customer)) is_served[customer] = true;
    }
  }
  std::vector<int> customers;
  for (int customer = 1; customer <= instance.customers(); ++customer) {
    if (!is_served[customer]) customers.push_back(customer);
  }
  return customers;
}

Tour tour_for(const Instance& instance, int customer, int type) {
  const Node& node = instance.node(customer);
  Tour alone{type, {customer}};
  if (node.delivered_to != 0) alone.customers.push_back(node.delivered_to);
  if (node.picked_up_at != 0) alone.customers.insert(alone.customers.begin(), node.picked_up_at);
  return alone;
}

std::string why_unserved(const Instance& instance, int customer) {
  Tour alone = tour_for(instance, customer, 0);
  // The vehicle that comes closest is one that can at least carry the load, or else the largest.
  std::optional<std::tuple<bool, double, std::string>> closest;
  for (; alone.type < std::ssize(instance.fleet); ++alone.type) {
    const VehicleType& type = instance.fleet[alone.type];
    const auto may_visit = [&](int stop) { return type.may_visit(stop); };
    if (type.count == 0 || !std::ranges::all_of(alone.customers, may_visit)) continue;
    const std::string fault = fault_in(instance, alone);
    if (fault.empty()) {
      return instance.leaves_out || !instance.is_optional(customer)
                 ? "the vehicles that could serve it have no room or time left beside their other "
                   "stops"
                 : "no place was found for it that costs less than its prize";
    }
    const std::tuple rank(!fault.starts_with("carries"), type.capacity, fault);
    if (!closest || rank > *closest) closest = rank;
  }
  if (!closest) return "no vehicle may visit it";
  return "even a route of its own " + std::get<2>(*closest);
}

void drop_idle_reloads(std::vector<int>& customers) {
  const auto are_reloads = [](int one, int next) { return one == reload && next == reload; };
  customers.erase(std::ranges::unique(customers, are_reloads).begin(), customers.end());
  if (!customers.empty() && customers.back() == reload) customers.pop_back();
  if (!customers.empty() && customers.front() == reload) customers.erase(customers.begin());
}

Tour feasible_part(const Instance& instance, const Tour& tour) {
  if (tour.customers.empty() || fault_in(instance, tour).empty()) return tour;
  Tour part{tour.type, {}};
  std::set<int> kept{reload};
  for (const int customer : tour.customers) {
    if (customer == reload || instance.node(customer).picked_up_at != 0) continue;
    const int delivery = instance.node(customer).delivered_to;
    Tour longer{tour.type, tour.customers};
    std::erase_if(longer.customers, [&](int stop) {
      return stop != customer && stop != delivery && !kept.contains(stop);
    });
    drop_idle_reloads(longer.customers);
    if (!fault_in(instance, longer).empty()) continue;
    kept.insert({customer, delivery});
    part = std::move(longer);
  }
  return part;
}

}  // namespace salvo::vrp
