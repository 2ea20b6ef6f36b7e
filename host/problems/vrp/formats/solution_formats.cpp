#include "host/problems/vrp/formats/solution_formats.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "host/engine/run/solution_json.h"
#include "host/engine/sequences/sol_file.h"
#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/omissions.h"

namespace salvo::vrp {
namespace {

/// The type of each vehicle, in the order in which a .sol file numbers them.
std::vector<int> numbered_vehicles(const Instance& instance) {
  if (!instance.listed_vehicles.empty()) return instance.listed_vehicles;
  double demand = 0;
  for (const Node& node : instance.nodes) demand += node.demand;
  std::vector<int> types;
  for (int type = 0; type < instance.stated_types(); ++type) {
    const VehicleType& vehicle = instance.fleet[type];
    const double full_loads =
        instance.split && vehicle.capacity > 0 ? demand / vehicle.capacity : 0;
    const double enough =
        std::min<double>(instance.customers() + 2 * std::ceil(full_loads), max_nodes);
    types.insert(types.end(),
                 static_cast<size_t>(std::min<double>(instance.stated_count(type), enough)), type);
  }
  return types;
}

void add_names(const Instance& instance, const Tour& tour, Json& route) {
  const auto time = [&](double value) {
    return instance.has_clock ? Json(time_text(instance, value)) : tidy(value);
  };
  route["vehicle"] = instance.fleet[instance.stated_type(tour.type)].name;
  route["stops"] = Json::array();
  for (const Visit& visit : shown_visits(instance, tour)) {
    route["stops"].push_back({{"name", instance.names[visit.node]},
                              {"arrival", time(visit.arrival)},
                              {"start", time(visit.start)},
                              {"load", tidy(visit.load)}});
  }
  const VehicleType& type = instance.fleet[tour.type];
  if (type.open_start) route["stops"][0]["name"] = "";
  for (int k = 1; k < instance.dimensions(); ++k) {
    for (size_t i = 0; const double load : loads_along(instance, tour, k))
      route["stops"][i++]["more_loads"].push_back(tidy(load));
  }
  if (type.breaks.empty()) return;
  for (size_t i = 0; const Pause& pause : pauses_with_late_start(drive(instance, tour))) {
    route["breaks"].push_back({{"after", pause.after},
                               {"start", time(pause.start)},
                               {"end", time(pause.start + type.breaks[i++].duration)}});
  }
}

std::string itinerary_comment(const Instance& instance, const Tour& tour) {
  std::string text = fmt::format(
      "#   {}\n", without_controls(instance.fleet[instance.stated_type(tour.type)].name));
  for (const Visit& visit : shown_visits(instance, tour)) {
    text +=
        fmt::format("#   {:>9}  {}, load {}\n",
                    time_text(instance, instance.has_clock ? visit.arrival
                                                           : std::round(100 * visit.arrival) / 100),
                    without_controls(instance.names[visit.node]), tidy(visit.load).dump());
  }
  return text;
}

/// PyVRP counts the depots among the nodes, and writes some costs times 10 or 1,000, or over 100.
void adopt_pyvrp_customs(const Instance& instance, Tours& tours, SolFile& sol) {
  int least = INT32_MAX;
  for (const Tour& tour : tours) {
    for (const int customer : tour.customers)
      least = customer == reload ? least : std::min(least, customer);
  }
  const auto is_last = [&](const Tour& tour) {
    return std::ranges::max(tour.customers) > instance.customers();
  };
  if (least > instance.more_depots && std::ranges::any_of(tours, is_last)) {
    for (Tour& tour : tours) {
      for (int& customer : tour.customers)
        customer -= customer == reload ? 0 : instance.more_depots;
    }
  }
  if (!sol.cost || (instance.listed_vehicles.empty() && !instance.has_optional_stops()) ||
      !fault_in_visits(instance, tours, true).empty())
    return;
  const double cost = total_cost(instance, tours);
  for (const double factor : {1e-3, 1e2, instance.is_working_day() ? 0.1 : 1e2}) {
    if (std::abs(*sol.cost * factor - cost) > 1e-4 * cost) continue;
    sol.cost = *sol.cost * factor;
    sol.tolerance = 1e-4 * cost;
    return;
  }
}

}  // namespace

Json tidy(double value) {
  if (!std::isfinite(value)) return nullptr;
  return Json::parse(fmt::format("{:.12g}", std::abs(value) < 1e-9 ? 0 : value));
}

std::vector<Visit> shown_visits(const Instance& instance, const Tour& tour) {
  const Itinerary itinerary = drive(instance, tour);
  return instance.names.empty() ? itinerary.visits : with_late_start(itinerary);
}

std::vector<Visit> reported_visits(const Instance& instance, const Tour& tour) {
  std::vector<Visit> visits = shown_visits(instance, tour);
  for (Visit& visit : visits) {
    for (double* value : {&visit.arrival, &visit.start, &visit.load})
      *value = tidy(*value).get<double>();
  }
  return visits;
}

Json to_json(const Instance& instance, const Tours& tours) {
  const bool named = !instance.names.empty() && fault_in_visits(instance, tours, false).empty();
  Json list = Json::array();
  for (const Tour& tour : tours) {
    if (tour.customers.empty()) continue;
    const bool is_listed = tour.type >= 0 && tour.type < std::ssize(instance.fleet);
    Json route = {{"vehicle_type", is_listed ? instance.stated_type(tour.type) : tour.type},
                  {"customers", tour.customers}};
    for (const double amount : tour.delivered) {
      route["delivered"].push_back(amount == std::floor(amount) ? Json(static_cast<int64_t>(amount))
                                                                : Json(amount));
    }
    if (named) add_names(instance, tour, route);
    list.push_back(std::move(route));
  }
  Json solution = {{"routes", list}};
  if (!instance.has_optional_stops()) return solution;
  solution["unassigned"] = unserved(instance, tours);
  for (const int customer :
       instance.leaves_out || named ? unserved(instance, tours) : std::vector<int>()) {
    Json& entry = solution["left_out"].emplace_back(
        Json{{"customer", customer}, {"reason", why_unserved(instance, customer)}});
    if (named) entry["name"] = instance.names[customer];
  }
  return solution;
}

Tours tours_in(const Instance& instance, const Json& solution) {
  Tours tours;
  for (const Json& route : solution.at("routes").get_ref<const Json::array_t&>()) {
    Tour tour{index_in(route.value("vehicle_type", Json(0))), indices_in(route.at("customers"))};
    if (instance.split && route.contains("delivered")) {
      tour.delivered = route["delivered"].get<std::vector<double>>();
    }
    for (size_t i = 0; instance.split && !route.contains("delivered") && i < tour.customers.size();
         ++i) {
      tour.delivered.push_back(
          instance.is_customer(tour.customers[i]) ? instance.node(tour.customers[i]).demand : 0);
    }
    const auto is_amount = [](double amount) { return amount >= 0 && amount <= largest_value; };
    if (instance.split && (tour.delivered.size() != tour.customers.size() ||
                           !std::ranges::all_of(tour.delivered, is_amount))) {
      throw MalformedSolution(
          fmt::format("route {} needs one amount, 0 or more, for each customer", tours.size() + 1));
    }
    if (!tour.customers.empty()) tours.push_back(std::move(tour));
  }
  if (solution.contains("unassigned") && instance.has_optional_stops()) {
    std::vector<int> stated = indices_in(solution["unassigned"]);
    std::ranges::sort(stated);
    if (stated != unserved(instance, tours))
      throw MalformedSolution(
          "unassigned must list the customers that no route visits, and no others");
  }
  return tours;
}

Claim read_sol(const Instance& instance, const TextFile& file) {
  SolFile sol = read_sol_file(file, "Route", instance.split);
  const std::vector<int> types =
      instance.stated_types() > 1 ? numbered_vehicles(instance) : std::vector<int>();
  Tours tours;
  for (size_t index = 0; index < sol.routes.size(); ++index) {
    const Line& label = sol.labels[index];
    Tour tour{0, sol.routes[index]};
    if (tour.customers.empty()) continue;
    if (!types.empty()) {
      tour.type = types[file.integer(label.number, label.text, "a route's vehicle", 1,
                                     static_cast<int>(types.size())) -
                        1];
    }
    for (size_t i = 0; instance.split && i < tour.customers.size(); ++i) {
      const int customer = tour.customers[i];
      tour.delivered.push_back(sol.amounts[index][i].value_or(
          instance.is_customer(customer) ? instance.node(customer).demand : 0));
    }
    tours.push_back(std::move(tour));
  }
  adopt_pyvrp_customs(instance, tours, sol);
  return {Solution::of(std::move(tours)), sol.cost, sol.tolerance};
}

std::string to_sol(const Instance& instance, const Tours& tours) {
  const std::vector<int> types =
      instance.stated_types() > 1 ? numbered_vehicles(instance) : std::vector<int>();
  std::vector<size_t> next(instance.fleet.size());
  std::map<size_t, const Tour*> by_vehicle;
  for (const Tour& tour : tours) {
    const int type = instance.stated_type(tour.type);
    size_t& vehicle = next[type];
    while (vehicle < types.size() && types[vehicle] != type) ++vehicle;
    by_vehicle[vehicle++] = &tour;
  }
  std::string text;
  for (size_t written = 0; const auto& [vehicle, tour] : by_vehicle) {
    // Other programs go by the order of the lines.
    while (!instance.listed_vehicles.empty() && written++ < vehicle)
      text += fmt::format("Route #{}:\n", written);
    text += fmt::format("Route #{}:", vehicle + 1);
    for (size_t i = 0; i < tour->customers.size(); ++i) {
      text += fmt::format(" {}", tour->customers[i]);
      if (instance.split) text += fmt::format("({})", tour->delivered[i]);
    }
    text += '\n';
    if (!instance.names.empty()) text += itinerary_comment(instance, *tour);
  }
  return text + fmt::format("Cost {}\n", total_cost(instance, tours));
}

}  // namespace salvo::vrp
