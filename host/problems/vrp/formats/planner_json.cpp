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
    "name",       "depots",   "stops",  "vehicles",  "distances",        "times",
    "rounding",   "speed",    "detour", "backhauls", "split_deliveries", "least_delivery",
    "max_routes", "profiles", "hour",   "leave_out", "vehicles_first",   "breaks_at_stops"};
constexpr std::string_view profile_keys[] = {"name", "distances", "times"};
constexpr std::string_view breaks_key[] = {"breaks"};

std::vector<double> matrix_in(const JsonEntry& top, std::string_view field, const Planner& planner,
                              int size) {
  if (top.at(field).is_null()) return {};
  if (size > max_matrix_nodes) {
    top.refuse(fmt::format("/{}", field),
               fmt::format("a matrix may have {} places", max_matrix_nodes));
  }
  std::vector<int> places(size);
  for (int place = 0; place < size; ++place) places[planner.node_of(place)] = place;
  return top.matrix(field, size, "the depots, and then the stops", 0, largest_value, true, places);
}

void each_break(const JsonEntry& vehicle, const std::function<void(const JsonEntry&)>& visit) {
  if (!vehicle.at("breaks").is_null()) vehicle.each("breaks", {break_keys}, visit);
}

void read_profiles(const JsonEntry& top, const Planner& planner, Instance& instance) {
  if (top.at("profiles").is_null()) return;
  top.each("profiles", {profile_keys}, [&](const JsonEntry& entry) {
    const std::string name = entry.text("name").value_or("");
    const auto is_it = [&](const Profile& profile) { return same_name(profile.name, name); };
    if (name.empty() || std::ranges::any_of(instance.profiles, is_it))
      entry.fail("a profile needs a name of its own");
    if (entry.at("distances").is_null()) entry.fail("a profile needs its distances");
    instance.profiles.push_back({name, matrix_in(entry, "distances", planner, instance.size()),
                                 matrix_in(entry, "times", planner, instance.size())});
  });
}

/// Several windows are a list for each of the two keys.
void write_windows(const Windows& windows, Json& object) {
  if (windows.size() == 1 && windows[0].ready > 0) object["ready"] = windows[0].ready;
  if (windows.size() == 1 && windows[0].due < unlimited) object["due"] = windows[0].due;
  if (windows.size() == 1) return;
  object["ready"] = object["due"] = Json::array();
  for (const Window& window : windows) {
    object["ready"].push_back(window.ready);
    object["due"].push_back(window.due);
  }
}

/// Several kinds of load are a list.
void write_amounts(const Instance& instance, Json& object, const char* key, const auto& amount) {
  if (instance.dimensions() == 1) return;
  object[key] = Json::array();
  for (int k = 0; k < instance.dimensions(); ++k) object[key].push_back(amount(k));
}

void set_unless(Json& object, std::string_view key, double value, double standard) {
  if (value != standard) object[std::string(key)] = value < unlimited ? value : -1;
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
  top.each("vehicles", {vehicle_keys(), breaks_key}, [&](const JsonEntry& entry) {
    clock.survey(entry, vehicle);
    each_break(entry, [&](const Entry& rest) { clock.survey(rest, stop); });
  });
  clock.settle();
  top.each("depots", {depot_keys()}, [&](const Entry& entry) { planner.add_depot(entry); });
  if (planner.depots() == 0) top.refuse("/depots", "there must be at least one");
  top.each("stops", {stop_keys()}, [&](const Entry& entry) { planner.add_stop(entry); });
  Instance& instance = planner.arrange();
  top.each("stops", {stop_keys()}, [&](const Entry& entry) { planner.pair_up(entry); });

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
  instance.hour = top.number("hour", 1e-3, 1e9).value_or(instance.hour);
  instance.leaves_out = top.flag("leave_out");
  instance.vehicles_first = top.flag("vehicles_first");
  instance.breaks_at_stops = top.flag("breaks_at_stops");
  read_profiles(top, planner, instance);
  planner.add_roads(reading);
  top.each("vehicles", {vehicle_keys(), breaks_key}, [&](const JsonEntry& entry) {
    planner.add_vehicles(entry);
    each_break(entry, [&](const Entry& rest) { planner.add_break(rest); });
  });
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
  set_unless(document, "hour", instance.hour, Instance().hour);
  for (const auto& [key, holds] : {std::pair("leave_out", instance.leaves_out),
                                   {"vehicles_first", instance.vehicles_first},
                                   {"breaks_at_stops", instance.breaks_at_stops}}) {
    if (holds) document[key] = true;
  }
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
    if (instance.is_customer(index)) {
      write_windows(instance.windows_of(index), place);
      write_amounts(instance, place, "demand", [&](int k) { return instance.demand(index, k); });
      write_amounts(instance, place, "pickup", [&](int k) { return instance.pickup(index, k); });
      if (node.delivered_to != 0) place["deliver_to"] = name_of(node.delivered_to);
    }
    document[instance.is_customer(index) ? "stops" : "depots"].push_back(std::move(place));
  }
  for (const VehicleType& type : instance.fleet) {
    Json vehicle = {{"depot", name_of(type.depot)}};
    if (!type.name.empty()) vehicle["name"] = type.name;
    if (type.count != any_number || !type.name.empty()) vehicle["count"] = type.count;
    for (const VehicleField& field : vehicle_fields)
      set_unless(vehicle, field.name, type.*field.member, field.standard());
    write_amounts(instance, vehicle, "capacity", [&](int k) { return type.capacity_for(k); });
    if (type.open) vehicle["open"] = true;
    if (type.open_start) vehicle["open_start"] = true;
    if (type.end_depot && !type.open) vehicle["end_depot"] = name_of(type.end_depot.value_or(0));
    if (type.profile) vehicle["profile"] = instance.profiles[type.profile.value_or(0)].name;
    for (const Break& rest : type.breaks) {
      Json& stated = vehicle["breaks"].emplace_back(Json{{"duration", rest.duration}});
      write_windows(rest.windows, stated);
      if (!rest.name.empty()) stated["name"] = rest.name;
    }
    if (!type.allowed.empty()) vehicle["allowed"] = Json::array();
    for (int customer = 1; customer <= instance.customers() && !type.allowed.empty(); ++customer) {
      if (type.allowed[customer]) vehicle["allowed"].push_back(name_of(customer));
    }
    document["vehicles"].push_back(std::move(vehicle));
  }
  const auto write_roads = [&](const auto& roads, Json& object) {
    for (const auto& [key, matrix] :
         {std::pair("distances", &roads.matrix), {"times", &roads.times}}) {
      for (size_t row = 0; !matrix->empty() && row < order.size(); ++row) {
        Json& cells = object[key].emplace_back(Json::array());
        for (const int to : order)
          cells.push_back((*matrix)[int64_t{order[row]} * instance.size() + to]);
      }
    }
  };
  write_roads(instance, document);
  for (const Profile& profile : instance.profiles)
    write_roads(profile, document["profiles"].emplace_back(Json{{"name", profile.name}}));
  return indented_text(document);
}

}  // namespace salvo::vrp
