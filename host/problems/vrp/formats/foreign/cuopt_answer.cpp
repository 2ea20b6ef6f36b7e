// The response of cuOpt's server to a routing request. Its cost is less the prizes that are won.
#include <nlohmann/json.hpp>

#include "host/problems/vrp/check/omissions.h"
#include "host/problems/vrp/formats/foreign/answers.h"
#include "host/problems/vrp/formats/plan/day.h"
#include "host/problems/vrp/formats/solution_formats.h"
#include "host/support/io/json_document.h"

namespace salvo::vrp {
namespace {

std::string task_id(const Instance& instance, int customer) {
  return instance.names.empty() ? std::to_string(customer - 1) : instance.names[customer];
}

/// Without a file's own locations, the depots come first, as in salvo's matrices.
int location_of(const Instance& instance, int node) {
  if (instance.foreign) return instance.foreign->nodes[node].location;
  return instance.is_customer(node) ? node + instance.more_depots
                                    : std::max(node - instance.customers(), 0);
}

Json vehicle_data(const Instance& instance, const VehicleDay& day) {
  Json data;
  for (const Event& event : day.events) {
    const bool is_stop = event.kind == Event::stop;
    const bool is_break = event.kind == Event::pause;
    if (event.node == nowhere && !is_break) continue;
    const char* const type = is_break                                      ? "Break"
                             : !is_stop                                    ? "Depot"
                             : instance.node(event.node).delivered_to != 0 ? "Pickup"
                                                                           : "Delivery";
    data["task_id"].push_back(is_stop ? task_id(instance, event.node) : type);
    data["arrival_stamp"].push_back(tidy(event.begin).get<double>());
    data["type"].push_back(type);
    data["route"].push_back(
        location_of(instance, event.node == nowhere ? day.visits[event.visit].node : event.node));
  }
  return data;
}

}  // namespace

std::string to_cuopt(const Instance& instance, const Tours& tours) {
  const ForeignNames weights = instance.foreign ? *instance.foreign : ForeignNames();
  Json vehicles = Json::object();
  double total = 0;
  std::map<std::string, double> parts{{"cost", 0}};
  for (const VehicleDay& day : days_of(instance, tours)) {
    const VehicleType& type = instance.fleet[day.tour.type];
    vehicles[day.vehicle] = vehicle_data(instance, day);
    total += day.cost;
    parts["cost"] += day.length;
    if (type.hour_cost > 0) parts["travel_time"] += day.duration;
    if (type.fixed_cost > 0) parts["vehicle_fixed_cost"] += type.fixed_cost / weights.fixed_weight;
    for (const int customer : day.tour.customers) {
      if (instance.prize(customer) == 0) continue;
      total -= instance.prize(customer);
      parts["prize"] -= instance.prize(customer) / weights.prize_weight;
    }
  }
  Json dropped = {{"task_id", Json::array()}, {"task_index", Json::array()}};
  for (const int customer : unserved(instance, tours)) {
    dropped["task_id"].push_back(task_id(instance, customer));
    dropped["task_index"].push_back(customer - 1);
  }
  const Json response = {{"status", 0},
                         {"num_vehicles", tours.size()},
                         {"solution_cost", tidy(total).get<double>()},
                         {"objective_values", parts},
                         {"vehicle_data", vehicles},
                         {"dropped_tasks", dropped}};
  return indented_text({{"response", {{"solver_response", response}}}});
}

}  // namespace salvo::vrp
