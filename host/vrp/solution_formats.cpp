#include "host/vrp/solution_formats.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "host/sequences/sol_file.h"
#include "host/vrp/evaluation.h"

namespace salvo::vrp {

Json to_json(const Routes& routes) {
  Json list = Json::array();
  for (const std::vector<int>& route : routes) {
    if (!route.empty()) list.push_back({{"vehicle_type", 0}, {"customers", route}});
  }
  return {{"routes", list}};
}

Routes routes_of(const Json& solution) {
  Routes routes;
  for (const Json& route : solution.at("routes").get_ref<const Json::array_t&>()) {
    if (route.value("vehicle_type", Json(0)) != 0) {
      throw MalformedSolution(
          fmt::format("route {} has a vehicle type other than 0, the only one", routes.size() + 1));
    }
    routes.push_back(sequence_of(route.at("customers")));
  }
  return routes;
}

Claim read_sol(const TextFile& file) {
  const SolFile sol = read_sol_file(file, "Route");
  return {std::make_shared<const Json>(to_json(sol.routes)), sol.cost, sol.tolerance};
}

std::string to_sol(const Instance& instance, const Routes& routes) {
  std::string text;
  for (size_t i = 0; i < routes.size(); ++i) {
    text += fmt::format("Route #{}: {}\n", i + 1, fmt::join(routes[i], " "));
  }
  return text + fmt::format("Cost {}\n", total_length(instance, routes));
}

std::string to_csv(const Instance& instance, const Routes& routes) {
  std::string text = "route,stop,customer,x,y,demand,delivered_so_far,arrival,service_start\n";
  for (size_t r = 0; r < routes.size(); ++r) {
    const std::vector<Visit> visits = visits_of(instance, routes[r]);
    double delivered = 0;
    for (size_t i = 0; i < routes[r].size(); ++i) {
      const Node& node = instance.node(routes[r][i]);
      delivered += node.demand;
      const std::string place =
          instance.has_points ? fmt::format("{},{}", node.point.x, node.point.y) : ",";
      text += fmt::format("{},{},{},{},{},{:.12g},{:.12g},{:.12g}\n", r + 1, i + 1, routes[r][i],
                          place, node.demand, delivered, visits[i].arrival, visits[i].start);
    }
  }
  return text;
}

}  // namespace salvo::vrp
