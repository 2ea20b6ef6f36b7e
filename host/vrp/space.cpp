#include "host/vrp/space.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/vrp/evaluation.h"
#include "host/vrp/savings.h"
#include "host/vrp/solution_formats.h"
#include "host/vrp/tables.h"

namespace salvo::vrp {
namespace {

using enum Parameter::Kind;

constexpr Parameter declared[] = {
    {"removed", real, 10, 1, 50, "The mean number of customers that a perturbation removes"},
    {"longest_string", whole, 10, 1, 100, "The most that it removes from one route"},

    {"split_chance", real, 0.5, 0, 1, "The chance that a string spares customers in its middle"},
    {"spared", real, 10, 0, 1000, "The mean number that it then spares"},
    {"blink_chance", real, 0.01, 0, 0.9, "The chance that a customer passes over its best place"},
    {"neighbours", whole, 64, 1, 1024, "The neighbours that savings and perturbations look at"},
    {"insert_neighbours", whole, 20, 0, 32,
     "The neighbours whose routes a removed customer tries; 0 tries every route"},
    {"sweep_neighbours", whole, 16, 1, 32, "The neighbours that a sweep pairs a customer with"},
};

Routes renumbered(Routes routes, const std::vector<int>& numbers) {
  for (std::vector<int>& route : routes) {
    for (int& customer : route) customer = numbers[static_cast<size_t>(customer)];
  }
  return routes;
}

Routes in_scaled_numbers(const ScaledInstance& instance, const Routes& routes) {
  std::vector<int> numbers(instance.nodes.size());
  for (int i = 0; i < instance.size(); ++i) {
    numbers[static_cast<size_t>(instance.node(i).original)] = i;
  }
  return renumbered(routes, numbers);
}

/// Christiaens and Vanden Berghe's rule for the number of strings, but always up to three: with
/// fewer, long routes hardly ever trade customers.
kernels::vrp::RuinSettings ruin_settings(const Parameters& parameters, double mean_route_size) {
  const int longest = parameters.whole("longest_string");
  const double typical_longest = std::clamp<double>(mean_route_size, 1, longest);
  const double strings = std::max(4 * parameters.real("removed") / (1 + typical_longest) - 1, 3.0);
  return {.longest_string = longest,
          .strings_256ths = static_cast<int32_t>(256 * strings),
          .max_removed = std::min(static_cast<int32_t>(3 * parameters.real("removed")),
                                  kernels::vrp::max_removed_limit),
          .split = parameters.chance("split_chance"),
          .spared_256ths = static_cast<int32_t>(256 * parameters.real("spared")),
          .blink = parameters.chance("blink_chance")};
}

/// The geometric mean of the mean edge and the mean edge between customers.
double typical_delta(const ScaledInstance& instance, const Routes& routes) {
  double inner = 0;
  double outer = 0;
  double inner_count = 0;
  for (const std::vector<int>& route : routes) {
    outer += static_cast<double>(instance.distance(0, route.front()) +
                                 instance.distance(route.back(), 0));
    for (size_t i = 1; i < route.size(); ++i, ++inner_count) {
      inner += static_cast<double>(instance.distance(route[i - 1], route[i]));
    }
  }
  const double edges = inner_count + 2 * static_cast<double>(routes.size());
  const double mean = (inner + outer) / std::max(edges, 1.0);
  return std::max(inner > 0 ? std::sqrt(mean * inner / inner_count) : mean, 1.0);
}

Scales scales_for(const ScaledInstance& instance, const Routes& routes, int route_count) {
  Scales scales;
  scales.elements = instance.size() - 1;
  scales.typical_delta = typical_delta(instance, routes);
  const bool narrow = runs_narrow(instance);
  scales.product_ceiling = int64_t{1} << (narrow ? 30 : 62);
  scales.penalty_ceiling = narrow ? 1 << 27 : (int64_t{1} << 60) / (route_count + 16);

  // At the highest price one unit of violation outweighs any detour, unless a usual violation
  // would then saturate its penalty. Prices below the lowest measured worse on every family.
  const auto edge = static_cast<double>(instance.max_edge);
  const auto prices = [&](int64_t usual_violation) {
    const auto violation = static_cast<double>(std::max<int64_t>(usual_violation, 1));
    const double highest =
        std::min(4 * edge, static_cast<double>(scales.penalty_ceiling) / violation);
    return PriceRange{std::min(4 * edge / violation, highest), highest};
  };
  scales.prices[kernels::vrp::capacity_constraint] =
      prices(std::ranges::max(instance.nodes, {}, &ScaledNode::demand).demand);
  scales.prices[kernels::vrp::time_constraint] = prices(instance.max_edge);
  return scales;
}

}  // namespace

std::span<const Parameter> search_parameters() { return declared; }

Space::Space(const Instance& instance, const Parameters& parameters, const Routes* initial)
    : scaled_(instance), neighbours_(scaled_, parameters.whole("neighbours")) {
  // The scales come from savings even with another start, which may be a very poor one.
  const Routes typical = savings_routes(scaled_, neighbours_);
  Routes routes = initial == nullptr ? typical : in_scaled_numbers(scaled_, *initial);
  std::erase_if(routes, [](const auto& route) { return route.empty(); });

  const int customers = scaled_.size() - 1;
  const int ample = static_cast<int>(std::max(2 * typical.size(), routes.size())) + 16;
  shape_.routes = std::clamp(std::min(ample, customers), 1,
                             instance.vehicles > 0 ? instance.vehicles : INT32_MAX);
  shape_.sweep_neighbours = std::min(parameters.whole("sweep_neighbours"), neighbours_.count);
  shape_.insert_neighbours = std::min(parameters.whole("insert_neighbours"), neighbours_.count);
  shape_.ruin = ruin_settings(parameters,
                              customers / static_cast<double>(std::max<size_t>(typical.size(), 1)));
  scales_ = scales_for(scaled_, typical, shape_.routes);

  // Where the fleet is too small for the start, loading finds places for the shortest routes.
  if (std::cmp_greater(routes.size(), shape_.routes)) {
    std::ranges::stable_sort(routes, std::greater(),
                             [](const auto& route) { return route.size(); });
    routes.resize(static_cast<size_t>(shape_.routes));
  }
  start_ = pack(routes);
}

kernels::Workload Space::workload(kernels::Target target) const {
  return make_workload(scaled_, neighbours_, shape_, target);
}

double Space::objective(const Code& code) const {
  return total_length(scaled_.source, original_routes(code));
}

Json Space::decode(const Code& code) const { return to_json(original_routes(code)); }

Code Space::pack(const Routes& routes) const {
  Code code(scaled_.nodes.size() + static_cast<size_t>(shape_.routes));
  for (size_t r = 0; r < routes.size(); ++r) {
    size_t previous = scaled_.nodes.size() + r;
    for (const int customer : routes[r]) {
      code[previous] = customer;
      previous = static_cast<size_t>(customer);
    }
  }
  return code;
}

Routes Space::unpack(const Code& code) const {
  Routes routes;
  size_t visits = 0;
  for (const int first : std::span(code).subspan(scaled_.nodes.size())) {
    std::vector<int>& route = routes.emplace_back();
    for (int customer = first; customer != 0; customer = code[static_cast<size_t>(customer)]) {
      if (customer < 0 || customer >= scaled_.size() || ++visits >= scaled_.nodes.size()) {
        throw std::logic_error("a backend returned a broken solution");
      }
      route.push_back(customer);
    }
  }
  return routes;
}

Routes Space::original_routes(const Code& code) const {
  std::vector<int> numbers(scaled_.nodes.size());
  std::ranges::transform(scaled_.nodes, numbers.begin(), &ScaledNode::original);
  return renumbered(unpack(code), numbers);
}

}  // namespace salvo::vrp
