// Salvo's own JSON format, which can state every attribute. docs/routing.md describes it.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "host/problems/vrp/formats/planner.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/support/io/json_document.h"

namespace salvo::vrp {
namespace {

constexpr int json_format = 1;

constexpr std::string_view top_fields[] = {
    "name",  "depots", "stops",     "vehicles",         "distances",      "times",     "rounding",
    "speed", "detour", "backhauls", "split_deliveries", "least_delivery", "max_routes"};

std::vector<double> matrix_in(const JsonEntry& top, std::string_view field, const Planner& planner,
                              int size) {
  if (top.at(field).is_null()) return {};
  if (size > max_matrix_nodes) {
    top.refuse(fmt::format("/{}", field),
               fmt::format("a matrix may have {} places", max_matrix_nodes));
  }
  const std::vector<double> cells =
      top.matrix(field, size, "the depots, and then the stops", 0, largest_value, true);
  std::vector<double> matrix(cells.size());
  for (int64_t from = 0; from < size; ++from) {
    const int64_t row = int64_t{planner.node_of(static_cast<int>(from))} * size;
    for (int to = 0; to < size; ++to) matrix[row + planner.node_of(to)] = cells[from * size + to];
  }
  return matrix;
}

void set_unless(Json& object, std::string_view key, double value, double standard) {
  if (value != standard) object[std::string(key)] = value;
}

}  // namespace

bool is_planner_json(const TextFile& file) {
  return file.looks_like_json() && file.has_json_string("stops") &&
         !(file.has_json_string("trajectory") && file.has_json_string("solution"));
}

Instance read_planner_json(const TextFile& file, Reading& reading) {
  const Json document = file.json();
  const JsonEntry top = JsonEntry::top(file, document, "vrp", json_format, top_fields);
  Planner planner;
  using enum PlannerClock::Role;
  PlannerClock& clock = planner.clock();
  top.each("depots", {depot_keys()}, [&](const Entry& entry) { clock.survey(entry, depot); });
  top.each("stops", {stop_keys()}, [&](const Entry& entry) { clock.survey(entry, stop); });
  top.each("vehicles", {vehicle_keys()}, [&](const Entry& entry) { clock.survey(entry, vehicle); });
  clock.settle();
  top.each("depots", {depot_keys()}, [&](const Entry& entry) { planner.add_depot(entry); });
  if (planner.depots() == 0) top.refuse("/depots", "there must be at least one");
  top.each("stops", {stop_keys()}, [&](const Entry& entry) { planner.add_stop(entry); });
  Instance& instance = planner.arrange();
  top.each("vehicles", {vehicle_keys()}, [&](const Entry& entry) { planner.add_vehicles(entry); });

  instance.name = top.text("name").value_or("");
  instance.matrix = matrix_in(top, "distances", planner, instance.size());
  instance.times = matrix_in(top, "times", planner, instance.size());
  const auto* const rounding = std::ranges::find(
      rounding_names, upper_case(top.text("rounding").value_or("none")), upper_case);
  if (rounding == std::end(rounding_names))
    top.refuse("/rounding", "this must be nint, trunc1, ceil or none");
  instance.rounding = static_cast<Rounding>(rounding - std::begin(rounding_names));
  const std::string backhauls = upper_case(top.text("backhauls").value_or("mixed"));
  if (backhauls != "MIXED" && backhauls != "STRICT")
    top.refuse("/backhauls", "this must be strict or mixed");
  instance.deliveries_first = backhauls == "STRICT";
  instance.split = top.flag("split_deliveries");
  instance.least_delivery = top.number("least_delivery").value_or(0);
  instance.most_routes = top.whole("max_routes", 1, any_number, any_number);
  planner.add_roads(reading);
  return planner.finish(file, top.number("speed", 1e-3, 1e9), top.number("detour", 0.01, 100));
}

std::string to_planner_json(const Instance& instance) {
  std::vector<int> order{0};
  for (int node = instance.customers() + 1; node < instance.size(); ++node) order.push_back(node);
  for (int node = 1; node <= instance.customers(); ++node) order.push_back(node);
  const auto name_of = [&](int node) {
    if (!instance.names.empty()) return instance.names[node];
    return instance.is_customer(node)
               ? std::to_string(node)
               : fmt::format("depot {}", std::max(node - instance.customers(), 0) + 1);
  };
  Json document = {{"problem", "vrp"},
                   {"format", json_format},
                   {"name", instance.name},
                   {"rounding", rounding_names[static_cast<size_t>(instance.rounding)]},
                   {"backhauls", instance.deliveries_first ? "strict" : "mixed"},
                   {"split_deliveries", instance.split}};
  set_unless(document, "least_delivery", instance.least_delivery, 0);
  set_unless(document, "max_routes", instance.most_routes, any_number);
  if (instance.is_on_globe()) document["detour"] = instance.detour;
  if (instance.times.empty()) document["speed"] = 60 / instance.pace;
  document["depots"] = document["stops"] = Json::array();
  for (const int index : order) {
    const Node& node = instance.node(index);
    Json place = {{"name", name_of(index)}};
    if (instance.has_points) place[instance.geographic ? "lon" : "x"] = node.point.x;
    if (instance.has_points) place[instance.geographic ? "lat" : "y"] = node.point.y;
    for (const StopField& field : stop_fields) {
      if (!field.of_depots && !instance.is_customer(index)) continue;
      set_unless(place, field.name, node.*field.member, field.standard());
    }
    document[instance.is_customer(index) ? "stops" : "depots"].push_back(std::move(place));
  }
  for (const VehicleType& type : instance.fleet) {
    Json vehicle = {{"depot", name_of(type.depot)}};
    if (!type.name.empty()) vehicle["name"] = type.name;
    if (type.count != any_number || !type.name.empty()) vehicle["count"] = type.count;
    for (const VehicleField& field : vehicle_fields)
      set_unless(vehicle, field.name, type.*field.member, field.standard());
    if (type.open) vehicle["open"] = true;
    if (!type.allowed.empty()) vehicle["allowed"] = Json::array();
    for (int customer = 1; customer <= instance.customers() && !type.allowed.empty(); ++customer) {
      if (type.allowed[customer]) vehicle["allowed"].push_back(name_of(customer));
    }
    document["vehicles"].push_back(std::move(vehicle));
  }
  for (const auto& [key, matrix] :
       {std::pair("distances", &instance.matrix), {"times", &instance.times}}) {
    for (size_t row = 0; !matrix->empty() && row < order.size(); ++row) {
      Json& cells = document[key].emplace_back(Json::array());
      for (const int to : order)
        cells.push_back((*matrix)[int64_t{order[row]} * instance.size() + to]);
    }
  }
  return indented_text(document);
}

}  // namespace salvo::vrp
