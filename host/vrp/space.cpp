#include "host/vrp/space.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/vrp/crossover.h"
#include "host/vrp/evaluation.h"
#include "host/vrp/savings.h"
#include "host/vrp/solution_formats.h"
#include "host/vrp/tables.h"

namespace salvo::vrp {
namespace {

using enum Parameter::Kind;

constexpr Parameter declared[] = {
    {"neighbours", whole, 64, 1, 1024, "The neighbours that savings and perturbations look at"},
    {"insert_neighbours", whole, 20, 0, 32,
     "The neighbours whose routes a removed customer tries; 0 tries every route"},
    {"grasp_noise", real, 0.1, 0, 1, "The share by which a GRASP start may undervalue a saving"},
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
  scales.neighbourhoods = kernels::vrp::swap_star + 1;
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

std::span<const Parameter> search_parameters() {
  static const std::vector<Parameter> all = with_sequence_parameters(declared);
  return all;
}

Space::Space(const Instance& instance, const Parameters& parameters, const Routes* initial)
    : scaled_(instance),
      neighbours_(scaled_, parameters.whole("neighbours")),
      greed_noise_(parameters.real("grasp_noise")) {
  // The scales come from savings even with another start, which may be a very poor one.
  const Routes typical = savings_routes(scaled_, neighbours_);
  Routes routes = initial == nullptr ? typical : in_scaled_numbers(scaled_, *initial);
  std::erase_if(routes, [](const auto& route) { return route.empty(); });

  const int customers = scaled_.size() - 1;
  const int ample = static_cast<int>(std::max(2 * typical.size(), routes.size())) + 16;
  shape_.nodes = scaled_.size();
  shape_.routes = std::clamp(std::min(ample, customers), 1,
                             instance.vehicles > 0 ? instance.vehicles : INT32_MAX);
  shape_.sweep_neighbours = std::min(parameters.whole("sweep_neighbours"), neighbours_.count);
  shape_.insert_neighbours = std::min(parameters.whole("insert_neighbours"), neighbours_.count);
  shape_.ruin = ruin_settings(parameters,
                              customers / static_cast<double>(std::max<size_t>(typical.size(), 1)));
  scales_ = scales_for(scaled_, typical, shape_.routes);
  start_ = within_fleet(std::move(routes));
}

/// Where the fleet is too small for the routes, loading finds places for the shortest ones.
Code Space::within_fleet(Routes routes) const {
  if (std::cmp_greater(routes.size(), shape_.routes)) {
    std::ranges::stable_sort(routes, std::greater(),
                             [](const auto& route) { return route.size(); });
    routes.resize(static_cast<size_t>(shape_.routes));
  }
  return pack(shape_, routes);
}

Code Space::construct(int /*number*/, kernels::Random& random) const {
  return within_fleet(savings_routes(scaled_, neighbours_, greed_noise_, random.next()));
}

Code Space::cross(const Code& a, const Code& b, kernels::Random& random) const {
  return pack(shape_, exchange_routes(scaled_, unpack(shape_, a), unpack(shape_, b), random));
}

kernels::Workload Space::workload(kernels::Target target) const {
  return make_workload(scaled_, neighbours_, shape_, target);
}

double Space::objective(const Code& code) const {
  return total_length(scaled_.source, original_routes(code));
}

Json Space::decode(const Code& code) const { return to_json(original_routes(code)); }

Routes Space::original_routes(const Code& code) const {
  std::vector<int> numbers(scaled_.nodes.size());
  std::ranges::transform(scaled_.nodes, numbers.begin(), &ScaledNode::original);
  return renumbered(unpack(shape_, code), numbers);
}

}  // namespace salvo::vrp
