// Defines include/salvo/routing.h: it translates to the routing problem's own types, and back.
#include "salvo/routing.h"

#include <fmt/format.h>

#include "host/api/routing_checksum.h"
#include "host/api/solve_loaded.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/formats/solution_formats.h"
#include "host/problems/vrp/problem.h"

namespace salvo::routing {
namespace {

/// The routing model has the first depot, then the stops, and then the other depots.
int node_of_depot(const Instance& instance, int depot) {
  return depot == 0 ? 0 : static_cast<int>(instance.stops.size()) + depot;
}

void add_places(const Instance& instance, vrp::Instance& model) {
  model.more_depots = static_cast<int>(instance.depots.size()) - 1;
  model.nodes.resize(instance.depots.size() + instance.stops.size());
  model.names.resize(model.nodes.size());
  for (int index = 0; const Depot& depot : instance.depots) {
    const auto place = static_cast<size_t>(node_of_depot(instance, index));
    vrp::Node& node = model.nodes[place];
    node.point = {depot.x, depot.y};
    node.ready = depot.ready;
    node.due = depot.due.value_or(vrp::unlimited);
    model.names[place] = depot_name(index++);
  }
  for (size_t index = 0; index < instance.stops.size(); ++index) {
    const Stop& stop = instance.stops[index];
    vrp::Node& node = model.nodes[index + 1];
    node.point = {stop.x, stop.y};
    node.demand = stop.demand;
    node.pickup = stop.pickup;
    node.service = stop.service;
    node.ready = stop.ready;
    node.due = stop.due.value_or(vrp::unlimited);
    node.lateness_cost = stop.lateness_cost.value_or(vrp::unlimited);
    model.names[index + 1] = stop_name(static_cast<int64_t>(index));
  }
}

void add_vehicle(const Instance& instance, const Vehicle& vehicle, vrp::Instance& model) {
  const int64_t index = std::ssize(model.fleet);
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("/vehicles/{}: {}", index, cause));
  };
  if (vehicle.depot < 0 || vehicle.depot >= std::ssize(instance.depots)) {
    refuse("there is no " + depot_name(vehicle.depot));
  }
  vrp::VehicleType& type = model.fleet.emplace_back();
  type.name = vehicle_name(index);
  type.count = vehicle.count.value_or(vrp::any_number);
  type.capacity = vehicle.capacity.value_or(vrp::unlimited);
  type.fixed_cost = vehicle.fixed_cost;
  type.unit_cost = vehicle.distance_cost;
  type.depot = node_of_depot(instance, vehicle.depot);
  type.max_duration = vehicle.max_duration.value_or(vrp::unlimited);
  type.ready = vehicle.ready;
  type.due = vehicle.due.value_or(vrp::unlimited);
  type.open = vehicle.open;
  if (!vehicle.allowed) return;
  if ((index + 1) * model.size() > vrp::max_site_pairs) {
    refuse(fmt::format("vehicles times places are more than {}", vrp::max_site_pairs));
  }
  type.allowed.resize(model.nodes.size());
  for (const int stop : *vehicle.allowed) {
    if (stop < 0 || stop >= std::ssize(instance.stops)) refuse("there is no " + stop_name(stop));
    type.allowed[static_cast<size_t>(stop) + 1] = true;
  }
}

/// Puts a matrix in the order of the nodes, with 0 for whatever stands on its diagonal.
std::vector<double> by_nodes(const Instance& instance, const std::vector<double>& cells) {
  const size_t depots = instance.depots.size();
  const size_t size = depots + instance.stops.size();
  // The check of the instance refuses a matrix of another size.
  if (cells.size() != size * size) return cells;
  const auto node_of = [&](size_t place) {
    return place >= depots ? 1 + place - depots
                           : static_cast<size_t>(node_of_depot(instance, static_cast<int>(place)));
  };
  std::vector<double> matrix(cells.size());
  for (size_t from = 0; from < size; ++from) {
    for (size_t to = 0; to < size; ++to) {
      if (from == to) continue;
      const double cell = cells[from * size + to];
      matrix[node_of(from) * size + node_of(to)] = stands_for_none(cell) ? vrp::unlimited : cell;
    }
  }
  return matrix;
}

vrp::Instance model_for(const Instance& instance) {
  if (instance.depots.empty()) throw InputError("/depots: there must be at least one");
  vrp::Instance model;
  model.name = "routing";
  model.rounding = vrp::Rounding::none;
  add_places(instance, model);
  model.fleet.clear();
  for (const Vehicle& vehicle : instance.vehicles) add_vehicle(instance, vehicle, model);
  model.matrix = by_nodes(instance, instance.distances);
  model.times = by_nodes(instance, instance.times);
  if (model.times.empty()) model.assumptions.emplace_back("60 units of length an hour");
  return model;
}

LoadedInstance load(const Instance& instance, const Options& options) {
  const Problem& problem = *std::ranges::find(problems(), "vrp", &Problem::name);
  if (!options.problem.empty() && options.problem != problem.name) {
    throw InputError("--problem must be vrp for a routing instance, not " + quote(options.problem));
  }
  auto adopted = vrp::adopt_instance(model_for(instance), path_of_text, options);
  return {&problem, path_of_text, checksum_of(instance), std::move(adopted)};
}

Solved solve_instance(const Instance& instance, const Options& options, const Monitor& monitor) {
  try {
    return solve_loaded([&] { return load(instance, options); }, options, monitor);
  } catch (const InputError& error) {
    // The caller has given no file, so the name of one would mislead.
    const std::string message = error.what();
    const std::string prefix = fmt::format("{}: ", path_of_text);
    if (!message.starts_with(prefix)) throw;
    throw InputError(message.substr(prefix.size()));
  }
}

Route route_of(const vrp::Instance& model, const vrp::Tour& tour) {
  Route route{model.stated_type(tour.type)};
  for (const vrp::Visit& visit : vrp::reported_visits(model, tour)) {
    if (!model.is_customer(visit.node)) continue;
    route.visits.push_back({.stop = visit.node - 1,
                            .delivered = visit.delivered,
                            .arrival = visit.arrival,
                            .start = visit.start,
                            .load = visit.load});
  }
  return route;
}

}  // namespace

Result solve(const Instance& instance, const Options& options, const Monitor& monitor) {
  Solved solved = solve_instance(instance, options, monitor);
  Result result{std::move(solved.result)};
  if (!solved.solution) return result;
  for (const vrp::Tour& tour : solved.solution->as<vrp::Tours>()) {
    result.routes.push_back(route_of(vrp::model_of(*solved.loaded.instance), tour));
  }
  return result;
}

}  // namespace salvo::routing
