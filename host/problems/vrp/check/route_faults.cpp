// Says what a route breaks, in the words of its instance.
#include <fmt/format.h>

#include <ranges>
#include <set>
#include <span>

#include "host/problems/vrp/check/itinerary.h"
#include "host/support/io/clock.h"
#include "host/support/io/text_file.h"

namespace salvo::vrp {
namespace {

std::string fault_in_loads(const Instance& instance, const Tour& tour) {
  const VehicleType& type = instance.fleet[tour.type];
  for (int dimension = 0; dimension < instance.dimensions(); ++dimension) {
    const double peak = std::ranges::max(loads_along(instance, tour, dimension));
    const double capacity = type.capacity_for(dimension);
    if (!exceeds(peak, capacity)) continue;
    return fmt::format("carries {:.12g}{}, over the capacity of {:.12g} by {:.6g}", peak,
                       instance.dimensions() > 1 ? fmt::format(" of load {}", dimension + 1) : "",
                       capacity, peak - capacity);
  }
  return "";
}

std::string fault_in_trip(const Instance& instance, const VehicleType& type,
                          std::span<const int> trip) {
  if (trip.empty()) return "has a reload that does not stand between two stops";
  bool collected = false;
  std::set<int> on_board;
  for (const int customer : trip) {
    const Node& node = instance.node(customer);
    const auto label = [&] { return label_of(instance, customer); };
    if (!type.may_visit(customer))
      return fmt::format("visits {}, which its vehicle may not", label());
    const bool collects = node.pickup > 0 && node.delivered_to == 0;
    if (instance.deliveries_first && (collects ? customer == trip[0] : collected))
      return fmt::format("collects before it delivers, at {}", label());
    collected = collects;
    if (node.delivered_to != 0) on_board.insert(customer);
    if (node.picked_up_at != 0 && on_board.erase(node.picked_up_at) == 0) {
      return fmt::format("reaches {} without the goods from {}", label(),
                         label_of(instance, node.picked_up_at));
    }
  }
  if (on_board.empty()) return "";
  const int pickup = *on_board.begin();
  return fmt::format("does not bring the goods from {} to {} on the same trip",
                     label_of(instance, pickup),
                     label_of(instance, instance.node(pickup).delivered_to));
}

std::string fault_in_trips(const Instance& instance, const Tour& tour) {
  for (const auto trip : std::views::split(tour.customers, reload)) {
    std::string fault =
        fault_in_trip(instance, instance.fleet[tour.type], {trip.begin(), trip.end()});
    if (!fault.empty()) return fault;
  }
  return "";
}

std::string fault_in_limits(const VehicleType& type, const Tour& tour, const Itinerary& itinerary) {
  const auto reloads = static_cast<double>(std::ranges::count(tour.customers, reload));
  const std::tuple<const char*, double, double> limits[] = {
      {"a length", static_cast<double>(itinerary.length), type.max_length},
      {"a driving time", itinerary.driving, type.max_travel},
      {"a number of stops", static_cast<double>(tour.customers.size()) - reloads, type.max_stops},
      {"a number of reloads", reloads, type.max_reloads}};
  for (const auto& [what, used, most] : limits) {
    if (exceeds(used, most))
      return fmt::format("has {} of {:.12g}, over the limit of {:.12g}", what, used, most);
  }
  return "";
}

std::string fault_in_times(const Instance& instance, const Tour& tour, const Itinerary& itinerary) {
  const VehicleType& type = instance.fleet[tour.type];
  const auto late = [&](const std::string& what, double time, double due) {
    return fmt::format("{} at {}, after its due time of {} by {:.6g}", what,
                       time_text(instance, time), time_text(instance, due), time - due);
  };
  for (const Visit& visit : itinerary.visits) {
    const Node& node = instance.node(visit.node);
    if (instance.is_customer(visit.node) && node.lateness_cost == unlimited &&
        exceeds(visit.start, node.due)) {
      return late("reaches " + label_of(instance, visit.node), visit.start, node.due);
    }
  }
  for (size_t i = 0; i < itinerary.pauses.size(); ++i) {
    const double due = type.breaks[i].windows.back().due;
    if (exceeds(itinerary.pauses[i].start, due))
      return late(fmt::format("begins break {}", i + 1), itinerary.pauses[i].start, due);
  }
  if (const double due = instance.shift_of(type).second; exceeds(itinerary.end, due)) {
    return late(type.open ? "ends" : "reaches the depot", itinerary.end, due);
  }
  const double departure = itinerary.visits[0].start + itinerary.delay;
  if (!exceeds(itinerary.end, departure + type.max_duration)) return "";
  return fmt::format("lasts {:.12g}, over the limit of {:.12g} by {:.6g}", itinerary.duration(),
                     type.max_duration, itinerary.duration() - type.max_duration);
}

}  // namespace

std::string fault_in_route(const Instance& instance, const Tour& tour, const Itinerary& itinerary) {
  const VehicleType& type = instance.fleet[tour.type];
  for (size_t i = type.open_start ? 2 : 1; i < itinerary.visits.size(); ++i) {
    const int from = itinerary.visits[i - 1].node;
    const int to = itinerary.visits[i].node;
    if (instance.road(type, from, to).exists()) continue;
    return fmt::format("goes from {} to {}, where there is no road", label_of(instance, from),
                       label_of(instance, to));
  }
  std::string fault = fault_in_loads(instance, tour);
  if (fault.empty()) fault = fault_in_trips(instance, tour);
  if (fault.empty()) fault = fault_in_limits(type, tour, itinerary);
  return fault.empty() ? fault_in_times(instance, tour, itinerary) : fault;
}

std::string label_of(const Instance& instance, int node) {
  if (!instance.names.empty()) return quote(instance.names[node]);
  return instance.is_customer(node) ? fmt::format("customer {}", node) : "the depot";
}

std::string time_text(const Instance& instance, double time) {
  if (!instance.has_clock || !(time <= 1e6)) return fmt::format("{:.12g}", time);
  return clock_text(static_cast<int>(std::lround(60 * time)));
}

}  // namespace salvo::vrp
