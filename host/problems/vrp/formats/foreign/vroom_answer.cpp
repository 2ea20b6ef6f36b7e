// VROOM's output, as its API.md defines it: in whole seconds and metres.
#include <cmath>
#include <nlohmann/json.hpp>

#include "host/problems/vrp/check/omissions.h"
#include "host/problems/vrp/formats/foreign/answers.h"
#include "host/problems/vrp/formats/plan/day.h"
#include "host/support/io/json_document.h"

namespace salvo::vrp {
namespace {

class VroomAnswer {
 public:
  explicit VroomAnswer(const Instance& instance)
      : instance_(instance),
        metres_(instance.foreign      ? instance.foreign->metres
                : instance.geographic ? 1000
                                      : 1) {}

  Json of(const Tours& tours) const {
    Json routes = Json::array();
    for (const VehicleDay& day : days_of(instance_, tours))
      routes.push_back(route(day, routes.size()));
    Json unassigned = Json::array();
    for (const int customer : unserved(instance_, tours)) unassigned.push_back(task(customer));
    Json summary = {{"cost", 0}, {"routes", routes.size()}, {"unassigned", unassigned.size()}};
    for (const char* key :
         {"cost", "setup", "service", "duration", "waiting_time", "priority", "distance"}) {
      int64_t sum = 0;
      for (const Json& one : routes) sum += one.value(key, int64_t{0});
      if (metres_ > 0 || std::string_view(key) != "distance") summary[key] = sum;
    }
    add_totals(tours, summary);
    summary["violations"] = Json::array();
    return {{"code", 0}, {"summary", summary}, {"unassigned", unassigned}, {"routes", routes}};
  }

 private:
  [[nodiscard]] int64_t seconds(double time) const {
    return std::llround(time * (3600 / instance_.hour));
  }

  static Json amount(double value) {
    const double rounded = std::round(value * 1e9) / 1e9;
    return rounded == std::floor(rounded) ? Json(std::llround(rounded)) : Json(rounded);
  }

  /// VROOM's ids are whole numbers, so anything else goes by its place in its list.
  static Json id_of(const std::string& id, size_t number) {
    const Json stated = Json::parse(id, nullptr, /*allow_exceptions=*/false);
    return stated.is_number_unsigned() ? stated : Json(number);
  }

  [[nodiscard]] bool has_loads() const { return instance_.fleet[0].capacity < unlimited; }

  void locate(int node, Json& step) const {
    if (node == nowhere) return;
    const Point& point = instance_.node(node).point;
    if (instance_.has_points) step["location"] = {point.x, point.y};
    if (instance_.foreign && instance_.foreign->has_indices)
      step["location_index"] = instance_.foreign->nodes[node].location;
  }

  [[nodiscard]] Json task(int customer) const {
    const Node& node = instance_.node(customer);
    const ForeignName name =
        instance_.foreign
            ? instance_.foreign->nodes[customer]
            : ForeignName{"", instance_.names.empty() ? "" : instance_.names[customer]};
    Json step = {{"type", node.delivered_to != 0   ? "pickup"
                          : node.picked_up_at != 0 ? "delivery"
                                                   : "job"},
                 {"id", id_of(name.id, customer)}};
    if (!name.description.empty()) step["description"] = name.description;
    locate(customer, step);
    return step;
  }

  void add_totals(const Tours& tours, Json& object) const {
    for (int k = 0; has_loads() && k < instance_.dimensions(); ++k) {
      double delivery = 0;
      double pickup = 0;
      for (const Tour& tour : tours) {
        for (size_t i = 0; const int customer : tour.customers) {
          delivery += instance_.split ? tour.delivered[i++] : instance_.demand(customer, k);
          pickup += instance_.pickup(customer, k);
        }
      }
      object["delivery"].push_back(amount(delivery));
      object["pickup"].push_back(amount(pickup));
    }
  }

  [[nodiscard]] Json step(const VehicleDay& day, const Event& event) const {
    Json step =
        event.kind == Event::stop ? task(event.node) : Json{{"type", event_names[event.kind]}};
    if (event.kind != Event::stop) locate(event.node, step);
    if (event.kind == Event::pause) {
      step["id"] =
          id_of(event.rest->name, event.rest - instance_.fleet[day.tour.type].breaks.data() + 1);
      if (!event.rest->description.empty()) step["description"] = event.rest->description;
    }
    const double setup = event.kind == Event::stop ? day.visits[event.visit].setup : 0;
    step["arrival"] = seconds(event.arrival);
    step["duration"] = seconds(event.driving);
    step["setup"] = seconds(setup);
    step["service"] = seconds(event.leave - event.begin - setup);
    step["waiting_time"] = seconds(event.begin) - seconds(event.arrival);
    if (metres_ > 0) step["distance"] = std::llround(event.length * metres_);
    step["violations"] = Json::array();
    return step;
  }

  [[nodiscard]] Json route(const VehicleDay& day, size_t number) const {
    const int type = instance_.stated_type(day.tour.type);
    const ForeignName name =
        instance_.foreign ? instance_.foreign->vehicles[type] : ForeignName{"", day.vehicle};
    Json route = {{"vehicle", id_of(name.id, 1 + (instance_.foreign ? type : number))},
                  {"cost", std::llround(day.cost)}};
    if (!name.description.empty()) route["description"] = name.description;
    const std::vector<std::vector<double>> loads = all_loads(instance_, day.tour);
    Json steps = Json::array();
    double priority = 0;
    for (const Event& event : day.events) {
      Json& own = steps.emplace_back(step(day, event));
      for (size_t k = 0; has_loads() && k < loads.size(); ++k)
        own["load"].push_back(amount(loads[k][std::min(event.visit, loads[k].size() - 1)]));
      if (event.kind == Event::stop) priority += instance_.node(event.node).priority;
      for (const char* key : {"setup", "service", "waiting_time"})
        route[key] = route.value(key, int64_t{0}) + own[key].get<int64_t>();
    }
    route["duration"] = steps.back()["duration"];
    if (metres_ > 0) route["distance"] = steps.back()["distance"];
    route["priority"] = std::llround(priority);
    add_totals({day.tour}, route);
    route["violations"] = Json::array();
    route["steps"] = std::move(steps);
    return route;
  }

  const Instance& instance_;
  double metres_;
};

}  // namespace

std::string to_vroom(const Instance& instance, const Tours& tours) {
  return indented_text(VroomAnswer(instance).of(tours));
}

}  // namespace salvo::vrp
