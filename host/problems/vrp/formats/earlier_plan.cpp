#include "host/problems/vrp/formats/earlier_plan.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <ranges>

#include "host/engine/run/result_file.h"
#include "host/engine/sequences/sol_file.h"
#include "host/problems/vrp/check/omissions.h"
#include "host/support/io/json_document.h"
#include "host/support/io/names.h"
#include "host/support/io/whole.h"

namespace salvo::vrp {
namespace {

struct NamedRoute {
  int type = 0;  ///< This tells apart vehicles of one name.
  std::string vehicle;
  std::vector<std::string> places;  ///< They begin with the depot.
  size_t visits = 0;                ///< So many customers follow the depot.
  std::vector<double> delivered;
  std::vector<int> customers;  ///< Their numbers at the time, which tell the reloads.
};

std::vector<NamedRoute> routes_in_result(const TextFile& file) {
  std::ignore = ResultFile(file);  // This refuses a later format.
  std::vector<NamedRoute> routes;
  try {
    const Json result = file.json();
    for (const Json& stated : result.at("solution").at("routes")) {
      NamedRoute& route = routes.emplace_back();
      route.type = stated.value("vehicle_type", Json(0)).get<Whole<int>>();
      route.vehicle = stated.at("vehicle");
      for (const Json& stop : stated.at("stops")) route.places.push_back(stop.at("name"));
      route.customers = stated.at("customers").get<std::vector<int>>();
      route.visits = route.customers.size();
      route.delivered = stated.value("delivered", std::vector<double>());
    }
  } catch (const Json::exception&) {
    // Reading it by its numbers either succeeds, or says what is wrong.
    return {};
  }
  return routes;
}

/// The names stand in the comments that to_sol() writes under each route.
std::vector<NamedRoute> routes_in_comments(const TextFile& file, bool has_amounts) {
  const SolFile sol = read_sol_file(file, "Route", has_amounts);
  std::vector<NamedRoute> routes(sol.routes.size());
  size_t begun = 0;
  for (int number = 0; const auto piece : std::views::split(file.text(), '\n')) {
    const std::string_view line = trimmed({piece.begin(), piece.end()});
    ++number;
    if (begun < routes.size() && sol.labels[begun].number <= number) ++begun;
    if (begun == 0 || !line.starts_with("#   ")) continue;
    NamedRoute& route = routes[begun - 1];
    const std::string_view text = trimmed(line.substr(1));
    const size_t name = text.find("  ");
    const size_t load = text.rfind(", load ");
    if (route.vehicle.empty()) {
      route.vehicle = text;
    } else if (load != std::string_view::npos && name + 2 <= load) {
      route.places.emplace_back(text.substr(name + 2, load - name - 2));
    }
  }
  for (size_t index = 0; index < routes.size(); ++index) {
    routes[index].customers = sol.routes[index];
    routes[index].visits = sol.routes[index].size();
    for (size_t i = 0; has_amounts && i < routes[index].visits; ++i)
      routes[index].delivered.push_back(sol.amounts[index][i].value_or(unlimited));
  }
  std::erase_if(routes, [](const NamedRoute& route) { return route.visits == 0; });
  return routes;
}

std::optional<int> type_of(const Instance& instance, const NamedRoute& route) {
  const auto fits = [&](const VehicleType& type) { return same_name(type.name, route.vehicle); };
  const bool is_listed = route.type >= 0 && route.type < std::ssize(instance.fleet);
  if (is_listed && fits(instance.fleet[route.type])) return route.type;
  const auto found = std::ranges::find_if(instance.fleet, fits);
  if (found == instance.fleet.end()) return std::nullopt;
  return static_cast<int>(found - instance.fleet.begin());
}

void warn_of(const TextFile& file, std::vector<std::string> names, std::string_view what,
             std::vector<std::string>& warnings) {
  constexpr size_t most_named = 10;
  if (names.empty()) return;
  const size_t more = names.size() - std::min(names.size(), most_named);
  names.resize(names.size() - more);
  warnings.push_back(fmt::format("{}: {}: {}{}", file.path(), what, fmt::join(names, ", "),
                                 more > 0 ? fmt::format(" and {} more", more) : ""));
}

}  // namespace

void warn_of_gone(const TextFile& file, const std::vector<std::string>& stops,
                  const std::vector<std::string>& vehicles, std::vector<std::string>& warnings) {
  warn_of(file, stops, "these stops are gone, and are dropped from the plan", warnings);
  warn_of(file, vehicles, "these vehicles are gone, and others take their routes", warnings);
}

std::optional<Tours> read_earlier_plan(const Instance& instance, const TextFile& file,
                                       std::vector<std::string>& warnings) {
  if (instance.names.empty()) return std::nullopt;
  const std::vector<NamedRoute> routes =
      file.looks_like_json() ? routes_in_result(file) : routes_in_comments(file, instance.split);
  const auto lacks_names = [](const NamedRoute& route) {
    const size_t depots = route.places.size() - route.visits;
    return depots != 1 && depots != 2;
  };
  if (routes.empty() || std::ranges::any_of(routes, lacks_names)) return std::nullopt;

  NameIndex stops;
  std::vector<double> undelivered(instance.nodes.size());
  for (int customer = 1; customer <= instance.customers(); ++customer) {
    stops.add(instance.names[customer], customer);
    undelivered[customer] = instance.node(customer).demand;
  }
  Tours tours;
  std::vector<std::string> gone_stops;
  std::vector<std::string> gone_vehicles;
  for (const NamedRoute& route : routes) {
    const std::optional<int> type = type_of(instance, route);
    if (!type) gone_vehicles.push_back(quote(route.vehicle));
    Tour tour{type.value_or(0), {}};
    for (size_t i = 0; i < route.visits; ++i) {
      if (route.customers[i] == reload && instance.fleet[tour.type].max_reloads == 0) continue;
      const std::optional<int> customer =
          route.customers[i] == reload ? reload : stops.find(route.places[i + 1]);
      if (!customer) {
        gone_stops.push_back(quote(route.places[i + 1]));
        continue;
      }
      tour.customers.push_back(*customer);
      if (!instance.split) continue;
      // A demand may have shrunk since.
      double& left = undelivered[*customer];
      const double stated = i < route.delivered.size() ? route.delivered[i] : left;
      tour.delivered.push_back(stated > left + 1e-9 ? left : std::max(stated, 0.0));
      left = std::max(left - tour.delivered.back(), 0.0);
    }
    drop_idle_reloads(tour.customers);
    if (!tour.customers.empty()) tours.push_back(std::move(tour));
  }
  warn_of_gone(file, gone_stops, gone_vehicles, warnings);
  return tours;
}

}  // namespace salvo::vrp
