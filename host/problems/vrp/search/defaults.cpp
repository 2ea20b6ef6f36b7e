#include "host/problems/vrp/search/defaults.h"

#include "host/engine/search/breadth.h"
#include "host/problems/vrp/search/regions/algorithm.h"
#include "host/problems/vrp/search/routing_space.h"
#include "host/problems/vrp/search/tour/algorithm.h"

namespace salvo::vrp {
namespace {

constexpr int most_for_whole_solutions = 2000;

/// One chain keeps the mix of vehicles that it first finds. With few routes that mix decides the
/// cost, and there is time for many short searches.
bool has_fleet_to_choose(const Instance& instance) {
  constexpr int most_customers = 120;
  const auto differs = [&](const VehicleType& type) {
    return type.capacity != instance.fleet[0].capacity;
  };
  return !instance.split && !instance.is_timed() && instance.customers() <= most_customers &&
         std::ranges::any_of(instance.fleet, differs);
}

/// Routes of at least so many customers count as long.
constexpr double long_route = 40;
/// Times slow a search down most where their matrix is too large for the cache.
constexpr int many_timed_customers = 400;

/// Returns how many vehicles a plain instance needs for its load alone.
double full_vehicles(const Instance& instance) {
  double load = 0;
  for (const Node& node : instance.nodes) load += node.demand;
  return std::max(load / std::max(instance.fleet[0].capacity, 1e-9), 1.0);
}

bool has_long_routes(const Instance& instance) {
  return !instance.is_timed() && instance.customers() >= long_route * full_vehicles(instance);
}

/// Whether the way back differs much from the way there, judged by a sample.
bool is_lopsided(const Instance& instance) {
  int lopsided = 0;
  for (int customer = 1; !instance.matrix.empty() && customer < instance.customers(); ++customer) {
    const double there = instance.length(customer, customer + 1);
    const double back = instance.length(customer + 1, customer);
    lopsided += std::max(there, back) > 1.5 * std::min(there, back) ? 1 : 0;
  }
  return 3 * lopsided > instance.customers();
}

ParameterValues plain_defaults(const Instance& instance) {
  // Sixteen neighbours are one vector. Times rule out more of them, so it takes more.
  constexpr int tails_and_swap_star = 8 + 16 + 32;
  ParameterValues values{{"insert_neighbours", instance.is_timed() ? 20 : 16},
                         {"reconnect_chance", 0.3},
                         {"overload_floor", 2},
                         {"memetic.descent_chance", 0.2},
                         {"memetic.neighbourhoods", tails_and_swap_star}};
  const auto change = [&](const ParameterValues& changes) {
    for (const auto& [name, value] : changes) values[name] = value;
  };
  // While overload is cheap, far routes take it on. When it gets dear they shed it into new routes,
  // which never close again. But a tight fleet needs overload to get anywhere.
  const double vehicles = full_vehicles(instance);
  const bool has_spare_vehicles =
      std::min(instance.fleet[0].count, instance.most_routes) > 1.25 * vehicles + 2;
  const bool is_large_and_timed =
      instance.is_timed() && instance.customers() >= many_timed_customers;
  constexpr double short_route = 6;
  constexpr double many_routes = 25;
  if (instance.customers() < short_route * vehicles && vehicles > many_routes &&
      has_spare_vehicles) {
    change({{"feasible_share", 1},
            {"start_temperature", 1},
            {"regions.start_temperature", 2},
            {"regions.end_size", 1.5}});
  }
  if (is_large_and_timed) {
    change({{"start_temperature", 0.8},
            {"end_temperature", 0.025},
            {"removed", 13},
            {"longest_string", 6},
            {"descent_chance", 0.2},
            {"neighbourhoods", tails_and_swap_star},
            {"region_customers", 250},
            {"region_routes", 16}});
    if (has_spare_vehicles) values["feasible_share"] = 1;
  }
  if (has_long_routes(instance)) {
    change({{"start_temperature", 4},
            {"longest_string", 20},
            {"removed", 12},
            {"reconnect_chance", 0.4},
            {"tolerance", 3},
            {"chain_chance", 0.15},
            {"descent_chance", 0.01},
            {"memetic.descent_chance", 0.01},
            {"assembly_chance", 0.6},
            {"hot_steps", 100}});
  }
  if (!instance.is_timed() && is_lopsided(instance)) values["chain_chance"] = 0.7;
  return values;
}

/// Returns about how many trials for each customer the options allow, on one core.
double trials_per_customer(const Instance& instance, const Options& options) {
  const int customers = std::max(instance.customers(), 1);
  if (options.iterations) {
    return static_cast<double>(*options.iterations) * options.width.value_or(constant_width) *
           options.trials.value_or(1) / customers;
  }
  const double per_second = !instance.is_timed() && !has_long_routes(instance)         ? 6e5
                            : instance.is_timed() && customers >= many_timed_customers ? 1e5
                                                                                       : 2.5e5;
  // A search for a target alone begins with short passes.
  if (options.aim) return 0;
  const double unless_given = options.target ? 0 : default_seconds(customers);
  return options.time_limit.value_or(unless_given) * per_second / customers;
}

std::string_view plain_algorithm(const Instance& instance, const Options& options) {
  const bool is_large = instance.customers() > most_for_whole_solutions;
  const Controller without_breeding = is_large ? regions_algorithm() : ils_controller();
  // A parameter that only one of the two has decides for that one.
  const Controller memetic = memetic_controller();
  for (const auto& [name, value] : options.parameters) {
    const auto is_of = [&](const Controller& controller) {
      return std::ranges::count(controller.parameters, name, &Parameter::name) > 0;
    };
    if (is_of(memetic) != is_of(without_breeding))
      return is_of(memetic) ? memetic.name : without_breeding.name;
  }
  const double enough = is_large ? 50'000 : 8000;
  return trials_per_customer(instance, options) >= enough ? memetic.name : without_breeding.name;
}

/// Whether the options ask for nothing that only the kernels do.
bool suit_lk(const Options& options) {
  const std::vector<Parameter> own = lk_algorithm().parameters;
  const auto is_own = [&](const auto& setting) {
    return setting.first == "bound_share" ||
           std::ranges::count(own, setting.first, &Parameter::name) > 0;
  };
  return options.width.value_or(1) == 1 && options.trials.value_or(1) == 1 &&
         options.improvement == "multiple" && options.start.empty() && options.acceptance.empty() &&
         options.neighbourhoods.empty() && std::ranges::all_of(options.parameters, is_own);
}

ParameterValues day_defaults(const Instance& instance) {
  // Only reinsertion serves a stop that is unserved, and a trial's trade of ends does most of what
  // a descent would.
  ParameterValues values{{"rvnd.random_moves", 0},  {"descent_chance", 0},
                         {"start_temperature", 1},  {"removed", 7},
                         {"reconnect_chance", 0.5}, {"tolerance", 3}};
  const auto change = [&](const ParameterValues& changes) {
    for (const auto& [name, value] : changes) values[name] = value;
  };
  if (instance.has_reloads()) change({{"start_temperature", 0.7}, {"end_temperature", 0.05}});
  if (instance.has_optional_stops()) change({{"start_temperature", 0.5}});
  // In a fleet that is only just large enough, the search must be free to leave stops out for a
  // time.
  if (instance.leaves_out)
    change({{"start_temperature", 1}, {"absence_price", 0.03}, {"epoch", 25}});
  constexpr int small_day = 300;
  if (instance.leaves_out && instance.customers() <= small_day)
    change({{"start_temperature", 4}, {"end_temperature", 0.15}, {"removed", 4}});
  if (instance.vehicles_first)
    change({{"start_temperature", 7},
            {"end_temperature", 0.1},
            {"absence_price", 0.05},
            {"removed", 12},
            {"longest_string", 15}});
  return values;
}

ParameterValues rich_defaults(const Instance& instance) {
  if (instance.is_working_day()) return day_defaults(instance);
  if (instance.split) {
    return {{"descent_chance", 0.02},
            {"start_temperature", 0.5},
            {"removed", 5},
            {"overload_price", 1},
            // Only reinsertion divides a delivery anew.
            {"rvnd.random_moves", 0}};
  }
  const double pooled = lp::has_solver() ? 1 : 0;
  ParameterValues values{{"descent_chance", 0.02},
                         {"start_temperature", 1},
                         {"pool_size", 5000 * pooled},
                         {"regions.pool_size", 0}};
  if (has_fleet_to_choose(instance)) {
    values.insert({{"ga.population", 25},
                   {"ga.education", 60},
                   {"ga.start_temperature", 3},
                   {"ga.overload_price", 1},
                   {"ga.vehicle_chance", 0.3},
                   {"ga.clear_chance", 0.15},
                   {"ga.pool_size", 20'000 * pooled},
                   {"ga.pool_rounds", 3},
                   {"ga.pool_education", 1}});
  }
  return values;
}

}  // namespace

ParameterValues default_parameters(const Instance& instance, const Bundles& bundles) {
  ParameterValues values =
      is_plain(instance) ? plain_defaults(bundles.instance()) : rich_defaults(instance);
  // A perturbation is to remove whole addresses.
  if (const double orders = std::round(bundles.per_address()); orders > 1 && !instance.split) {
    values["removed"] = std::min(10 * orders, 30.0);
    values["longest_string"] = std::min(10 * orders, 40.0);
  }
  return values;
}

std::string_view default_algorithm(const Instance& instance, const Bundles& bundles,
                                   bool is_symmetric_tour, const Options& options) {
  if (is_symmetric_tour && suit_lk(options)) return "lk";
  if (is_plain(instance)) return plain_algorithm(bundles.instance(), options);
  const bool is_large = bundles.instance().customers() > most_for_whole_solutions;
  if (instance.is_working_day())
    return is_large && !instance.vehicles_first && options.parameters.empty() ? "regions" : "ils";
  // Parameters that were set for a rich instance may be those of sa, or ask for a pool.
  if (is_large && !instance.split && options.parameters.empty()) return "regions";
  // A count of iterations is hardly ever meant as generations, which are far longer.
  return !options.iterations && has_fleet_to_choose(instance) ? "ga" : "sa";
}

}  // namespace salvo::vrp
