#include "host/problems/vrp/search/day/tables.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "host/engine/search/decimals.h"
#include "host/engine/sequences/sequences.h"
#include "host/support/setup_clock.h"
#include "kernels/backends/cpu/fork_join.h"
#include "salvo/error.h"

namespace salvo::vrp {
namespace {

namespace k = kernels::vrp;
using DayModelTables = kernels::SequenceTables<k::WorkingDay>;

static_assert(max_breaks == k::max_breaks);

bool heeds_duration(const VehicleType& type) {
  return type.max_duration < unlimited ||
         type.hour_cost + type.waiting_cost + type.imbalance_cost > 0;
}

/// Types that share a profile and a speed share their matrices. This gives the first type of each.
std::vector<int> road_owners(const Instance& instance, std::vector<int64_t>* numbers = nullptr) {
  std::map<std::pair<std::optional<int>, double>, int64_t> known;
  std::vector<int> owners;
  for (int index = 0; const VehicleType& type : instance.fleet) {
    const auto [entry, is_new] =
        known.emplace(std::pair(type.profile, type.speed_factor), known.size());
    if (is_new) owners.push_back(index);
    if (numbers != nullptr) numbers->push_back(entry->second);
    ++index;
  }
  return owners;
}

void write_roads(const ScaledInstance& instance, const k::Info& info, const DayModelTables& tables,
                 int threads) {
  std::vector<int64_t> numbers;
  const std::vector<int> owners = road_owners(instance.source, &numbers);
  const int64_t n = info.sites;
  std::ranges::transform(numbers, tables.day.first_row, [&](int64_t number) { return number * n; });
  const int rows = info.has_matrix ? info.sites * static_cast<int>(owners.size()) : 0;
  const SetupClock clock;
  in_parallel(rows, threads_for(rows * n, threads), [&](int row) {
    clock.tick(row);
    const VehicleType& type = instance.source.fleet[owners[row / n]];
    const int from = row % info.sites;
    for (int to = 0; to < n; ++to) {
      const auto [length, time] = instance.road(type, from, to);
      tables.matrix[row * n + to] = length;
      if (info.asymmetric) tables.transposed[(row - from + to) * n + from] = length;
      if (info.has_times) tables.times[row * n + to] = time;
    }
  });
}

void write_loads(const ScaledInstance& instance, const DayModelTables& tables) {
  const Instance& source = instance.source;
  const int64_t dimensions = source.dimensions();
  for (int dimension = 0; dimension < dimensions; ++dimension) {
    double scale = 1;
    double total = 0;
    for (int customer = 1; customer <= source.customers(); ++customer) {
      for (const double amount :
           {source.demand(customer, dimension), source.pickup(customer, dimension)}) {
        refine_scale(scale, amount);
        total += amount;
      }
    }
    while (scale > 1 && total * scale > 0x1p58) scale /= 10;
    for (int site = 1; site <= source.customers(); ++site) {
      const int customer = instance.node(site).original;
      const int64_t demand = scaled_up(source.demand(customer, dimension), scale);
      tables.day.loads[site * dimensions + dimension] = {
          source.node(customer).picked_up_at == 0 ? demand : 0,
          scaled_up(source.pickup(customer, dimension), scale) - demand};
    }
    for (int64_t index = 0; const VehicleType& type : source.fleet) {
      tables.day.capacities[index++ * dimensions + dimension] =
          scaled_down(type.capacity_for(dimension), scale, int64_t{1} << 60);
    }
  }
}

/// Writes the closures between windows, one after the other.
class HoursWriter {
 public:
  HoursWriter(const ScaledInstance& instance, k::Closure* closures)
      : instance_(instance), closures_(closures) {}

  k::Hours write(const Windows& windows) {
    const k::Hours hours{instance_.instant(windows.front().ready, true),
                         instance_.instant(windows.back().due, false), written_,
                         static_cast<int32_t>(windows.size()) - 1};
    for (size_t i = 1; i < windows.size(); ++i)
      closures_[written_++] = {instance_.instant(windows[i - 1].due, false),
                               instance_.instant(windows[i].ready, true)};
    return hours;
  }

 private:
  const ScaledInstance& instance_;
  k::Closure* closures_;
  int32_t written_ = 0;
};

void write_stops(const ScaledInstance& instance, const DayModelTables& tables, HoursWriter& hours) {
  const Instance& source = instance.source;
  const DayRanks ranks(instance);
  double least_priority = unlimited;
  for (int customer = 1; customer <= source.customers(); ++customer)
    least_priority = std::min(least_priority, source.node(customer).priority);
  std::vector<int> sites(source.nodes.size());
  for (int site = 0; site < source.size(); ++site) sites[instance.node(site).original] = site;
  for (int site = 0; site < instance.sites(); ++site) {
    k::DayStop& stop = tables.day.stops[site];
    const ScaledNode& scaled = instance.node(site);
    stop.address = site >= source.size()      ? -1
                   : source.addresses.empty() ? site
                                              : source.addresses[scaled.original];
    if (!source.is_customer(site)) continue;
    const Node& node = source.node(scaled.original);
    stop.hours = hours.write(source.windows_of(scaled.original));
    stop.late_from = stop.hours.due;
    stop.lateness_cost = std::max<int64_t>(scaled.lateness_cost, 0);
    if (scaled.lateness_cost >= 0) stop.hours.due = instance.never;
    stop.service = scaled.service;
    stop.setup = scaled.setup;
    stop.release = scaled.release;
    stop.partner = sites[node.delivered_to] - sites[node.picked_up_at];
    stop.collects = node.pickup > 0 && node.delivered_to == 0;
    stop.prize = std::max<int64_t>(scaled.prize, 0);
    stop.need = source.is_optional(scaled.original) ? k::Need::optional : k::Need::required;
    if (!source.leaves_out) continue;
    stop.need = k::Need::urgent;
    const double levels = node.priority / ranks.finest_priority;
    stop.prize += ranks.stop + std::llround(levels * static_cast<double>(ranks.priority));
    constexpr double stops_a_level = 8;
    stop.urgency =
        (1 + stops_a_level * levels) / (1 + stops_a_level * least_priority / ranks.finest_priority);
  }
}

void write_vehicles(const ScaledInstance& instance, const DayModelTables& tables,
                    HoursWriter& hours) {
  int32_t breaks = 0;
  for (int index = 0; const VehicleType& type : instance.source.fleet) {
    const ScaledType& scaled = instance.fleet[index];
    const DayRates rates(instance, index);
    tables.fleet.fixed_cost[index] = rates.fixed;
    tables.day.driving_cost[index] = rates.driving;
    tables.day.vehicles[index++] = {
        .ready = scaled.ready,
        .due = scaled.due,
        .loading = scaled_up(instance.source.loading_time(type), instance.length_scale),
        .max_duration = scaled.max_duration,
        .max_length = scaled.max_length,
        .max_travel = scaled.max_travel,
        .service_cost = rates.service,
        .waiting_cost = rates.waiting,
        .imbalance_cost = rates.imbalance,
        .max_stops = static_cast<int32_t>(scaled.max_stops),
        .max_reloads = static_cast<int32_t>(scaled.max_reloads),
        .first_break = breaks,
        .breaks = static_cast<int32_t>(type.breaks.size()),
        .retimes =
            heeds_duration(type) && !(type.breaks.empty() && instance.source.windows.empty())};
    for (const Break& rest : type.breaks)
      tables.day.breaks[breaks++] = {hours.write(rest.windows),
                                     scaled_up(rest.duration, instance.length_scale)};
  }
}

}  // namespace

DayRates::DayRates(const ScaledInstance& instance, int type) {
  const Instance& source = instance.source;
  const VehicleType& vehicle = source.fleet[type];
  const auto rate = [&](double by_the_hour) {
    return std::llround((vehicle.hour_cost + by_the_hour) / source.hour * instance.cost_scale);
  };
  driving = rate(vehicle.driving_cost);
  service = rate(vehicle.service_cost);
  waiting = rate(vehicle.waiting_cost);
  imbalance = vehicle.imbalance_cost * instance.cost_scale / instance.length_scale / source.hour /
              source.hour;
  fixed = instance.fleet[type].fixed_cost +
          service * scaled_up(source.loading_time(vehicle), instance.length_scale);
  for (const Break& rest : vehicle.breaks)
    fixed += rate(0) * scaled_up(rest.duration, instance.length_scale);
}

DayRanks::DayRanks(const ScaledInstance& instance) {
  const Instance& source = instance.source;
  const auto real = [](int64_t value) { return static_cast<double>(value); };
  double span = 0;
  double late = 0;
  double prizes = 0;
  double priorities = 0;
  std::set<double> levels{0};
  for (const ScaledNode& node : std::span(instance.nodes).subspan(1, source.customers())) {
    span = std::max(span, real(std::max(node.ready, node.release) + node.setup + node.service));
    late = std::max(late, real(node.lateness_cost));
    prizes += std::max(real(node.prize), 0.0);
    priorities += source.node(node.original).priority;
    levels.insert(source.node(node.original).priority);
  }
  span += 4 * real(instance.usual_travel);
  double dearest = 1;
  for (int type = 0; type < std::ssize(instance.fleet); ++type) {
    const DayRates rates(instance, type);
    dearest = std::max(
        dearest,
        real(rates.fixed) + 4 * real(instance.usual_edge * instance.fleet[type].unit_cost) +
            4 * real(instance.usual_travel * rates.driving) +
            span * (real(std::max(rates.service, rates.waiting)) + late + rates.imbalance * span));
  }

  for (auto level = levels.begin(); std::next(level) != levels.end(); ++level)
    finest_priority = std::min(finest_priority, *std::next(level) - *level);

  // Each rank outweighs so many of the one below: all, unless 64 bits are too few for that.
  const double stops = source.customers() + 1;
  for (double many = stops;; many /= 2) {
    const double of_route = source.vehicles_first ? many * dearest + prizes : 0;
    const double of_stop = many * (dearest + of_route) + prizes;
    const double of_priority = source.leaves_out ? std::max(many, 1.0) * of_stop : 0;
    if (stops * (of_route + of_stop) + priorities / finest_priority * of_priority > 0x1p59 &&
        many > 1e-9)
      continue;
    detour = std::llround(dearest);
    route = std::llround(of_route);
    stop = std::llround(of_stop);
    priority = std::llround(of_priority);
    return;
  }
}

void describe_day(const ScaledInstance& instance, k::Info& info) {
  const Instance& source = instance.source;
  k::DayInfo& day = info.day;
  day.dimensions = source.dimensions();
  day.more_roads = static_cast<int>(road_owners(source).size()) - 1;
  if (info.has_matrix && int64_t{info.sites} * info.sites * (1 + day.more_roads) >
                             2 * int64_t{max_matrix_nodes} * max_matrix_nodes) {
    throw InputError("its vehicles have too many different roads and speeds for so many places");
  }
  for (const auto& [customer, windows] : source.windows)
    day.closures += static_cast<int>(windows.size()) - 1;
  day.is_simple =
      !source.has_soft_windows() && !source.deliveries_first &&
      std::ranges::none_of(source.nodes, [](const Node& node) { return node.setup > 0; });
  for (const VehicleType& type : source.fleet) {
    day.breaks += static_cast<int>(type.breaks.size());
    for (const Break& rest : type.breaks) day.closures += static_cast<int>(rest.windows.size()) - 1;
    day.is_simple = day.is_simple && type.breaks.empty() && !heeds_duration(type);
  }
  day.reload = instance.reload;
  day.no_road = info.has_matrix ? instance.max_edge : -1;
  day.has_releases =
      std::ranges::any_of(source.nodes, [](const Node& node) { return node.release > 0; });
  day.deliveries_first = source.deliveries_first;
  day.breaks_at_stops = source.breaks_at_stops;
  day.completes = true;
  day.route_rank = DayRanks(instance).route;
  using Attributes = k::WorkingDay::Attributes;
  info.ordered_attributes = (1U << Attributes::size) - 1;
  if (info.pair_rows == 0)
    info.ordered_attributes &= ~(1U << Attributes::number<kernels::SiteAccess>);
  info.one_family = source.fleet.size() == 1;
}

void write_day(const ScaledInstance& instance, const k::Info& info, const DayModelTables& tables,
               int threads) {
  write_roads(instance, info, tables, threads);
  write_loads(instance, tables);
  HoursWriter hours(instance, tables.day.closures);
  write_stops(instance, tables, hours);
  write_vehicles(instance, tables, hours);
  std::fill(tables.site + info.customers + 1, tables.site + info.nodes, info.day.reload);
}

}  // namespace salvo::vrp
