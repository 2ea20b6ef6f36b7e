#include "host/vrp/solution_formats.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "host/vrp/evaluation.h"
#include "host/vrp/vrplib_layout.h"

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
    std::vector<int>& customers = routes.emplace_back();
    for (const Json& customer : route.at("customers").get_ref<const Json::array_t&>()) {
      const auto number = customer.get<double>();
      if (number != std::floor(number) || std::abs(number) > INT32_MAX) {
        throw MalformedSolution(fmt::format("{} is not a customer's number", number));
      }
      customers.push_back(static_cast<int>(number));
    }
  }
  return routes;
}

Claim read_sol(const TextFile& file) {
  Routes routes;
  Claim claim;
  for (const Line& line : file.lines()) {
    const auto [key, value] = split_key(line.text);
    if (const size_t colon = line.text.find(':');
        (key == "ROUTE" || key.starts_with("ROUTE#")) && colon != std::string_view::npos) {
      std::vector<int>& route = routes.emplace_back();
      for (const std::string_view word : words_of(line.text.substr(colon + 1))) {
        route.push_back(file.integer(line.number, word, "a customer's number", 0, INT32_MAX));
      }
    } else if (key == "COST") {
      const std::optional<double> cost = parse_number(value);
      if (!cost) file.fail(line.number, "the cost must be a number, not " + quote(value));
      claim.objective = cost;
      // Published costs are rounded, or cut off, at two decimals or fewer.
      const size_t decimals = value.size() - std::min(value.find('.'), value.size() - 1) - 1;
      claim.tolerance = decimals < 2 ? 0.5 / (decimals == 0 ? 1 : 10) : 0.01;
    } else if (key == "ROUTE" || parse_number(key)) {
      file.fail(line.number, "expected 'Route #k: customers' and found " + quote(line.text));
    }
  }
  if (routes.empty() && !claim.objective) {
    file.fail(1, "this is neither a result nor a list of 'Route #k: customers'");
  }
  claim.solution = std::make_shared<const Json>(to_json(routes));
  return claim;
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
