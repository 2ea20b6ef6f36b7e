#include "host/problems/vrp/search/routing_space.h"

#include <array>
#include <numeric>
#include <unordered_set>

#include "host/engine/sequences/route_pool.h"
#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/search/attributes.h"
#include "host/problems/vrp/search/day/space.h"
#include "host/problems/vrp/search/plain_space.h"
#include "host/problems/vrp/search/regions/space.h"
#include "host/problems/vrp/search/rich_space.h"
#include "host/problems/vrp/search/splitting.h"
#include "kernels/engine/targets.h"

namespace salvo::vrp {
namespace {

constexpr Parameter of_routing[] = {
    {"neighbours", Parameter::whole, 64, 1, 1024,
     "The neighbours that savings and perturbations look at"},
    {"insert_neighbours", Parameter::whole, 20, 0, 32,
     "The neighbours whose routes a removed customer tries; 0 tries every route"},
    {"grasp_noise", Parameter::real, 0.1, 0, 1,
     "The share by which a GRASP start may undervalue a saving"},
    {"vehicle_chance", Parameter::real, 0.15, 0, 1,
     "The chance that a perturbation changes a route's vehicle at random"},
    {"clear_chance", Parameter::real, 0.05, 0, 1,
     "The chance that it empties a whole route, unless the instance is plain and has no fixed "
     "cost. In a rich one, also that it opens a route"},
    {"thrift_chance", Parameter::real, 0.5, 0, 1,
     "The chance that it splits deliveries to save room in a new vehicle"},
    {"overload_price", Parameter::real, 0.2, 1e-4, 100,
     "Scales the lowest penalty weight of overload in a rich instance"},
    {"lateness_price", Parameter::real, 0.3, 1e-4, 100, "The same for lateness"},
    {"overload_floor", Parameter::real, 0, 0, 1000,
     "The lowest weight of overload in a plain instance, in what a unit of capacity costs on the "
     "way to the farthest customer; 0 takes it from the dearest detour"},
    {"lateness_floor", Parameter::real, 1, 1e-4, 100,
     "Scales the lowest weight of lateness in a plain instance"},
    {"bound_share", Parameter::real, 0.1, 0, 1,
     "The most that proving a lower bound may take of the time; 0 proves none"},
    {"reconnect_chance", Parameter::real, 0, 0, 1,
     "The chance that two ruined routes of a plain instance try to trade ends"},
    {"assembly_chance", Parameter::real, 0.25, 0, 1,
     "The share of a plain instance's children in memetic that come from edge assembly"},
};

std::vector<int> counts_of(const Instance& instance) {
  std::vector<int> counts(instance.fleet.size());
  std::ranges::transform(instance.fleet, counts.begin(), &VehicleType::count);
  return counts;
}

/// What a unit of load costs in a full vehicle that drives to the farthest customer and back.
double price_of_capacity(const ScaledInstance& instance) {
  int64_t trip = 1;
  for (int customer = 1; customer < instance.size(); ++customer) {
    trip = std::max(trip, instance.distance(0, customer) + instance.distance(customer, 0));
  }
  return static_cast<double>(std::min(trip, 2 * instance.usual_edge + 1) +
                             instance.fleet[0].fixed_cost) /
         static_cast<double>(std::max<int64_t>(instance.capacity, 1));
}

/// A route joins the pool on its own vehicle, and on the two cheapest that can drive it.
class TourPool final : public Recombiner {
 public:
  TourPool(const RoutingSpace& space, int size, double effort)
      : space_(space),
        instance_(space.scaled().source),
        pool_(instance_.customers(), counts_of(instance_),
              std::min(instance_.most_routes, space.info().routes), size),
        effort_(effort) {}

  void collect(const PackedSolution& packed) override {
    std::unordered_set<uint64_t> seen;
    for (Tour& tour : space_.tours_of(packed)) {
      auto hash = static_cast<uint64_t>(tour.type);
      for (const int customer : tour.customers)
        hash = kernels::fold(hash, static_cast<uint64_t>(customer));
      seen.insert(hash);
      if (!seen_last_.contains(hash)) add(std::move(tour));
    }
    seen_last_ = std::move(seen);
  }

  std::optional<PackedSolution> recombine(const PackedSolution& best,
                                          const lp::Deadline& deadline) override {
    std::vector<PooledRoute> routes;
    for (const Tour& tour : space_.tours_of(best)) {
      routes.push_back(
          {tour.type, static_cast<double>(drive(instance_, tour).cost), tour.customers});
    }
    const auto chosen = pool_.partition(routes, effort_, deadline);
    if (!chosen) return std::nullopt;
    Tours tours;
    for (const PooledRoute& route : *chosen) tours.push_back({route.group, route.elements});
    return space_.packed_of(std::move(tours));
  }

  void describe(StateArchive& archive) override {
    std::vector<uint64_t> seen(seen_last_.begin(), seen_last_.end());
    archive(pool_, seen);
    seen_last_ = std::unordered_set(seen.begin(), seen.end());
  }

 private:
  void add(Tour tour) {
    const int own = tour.type;
    std::vector<PooledRoute> choices;
    double load = 0;
    for (const int customer : tour.customers) load += instance_.node(customer).demand;
    for (tour.type = 0; tour.type < std::ssize(instance_.fleet); ++tour.type) {
      const VehicleType& type = instance_.fleet[tour.type];
      if (type.count == 0 || exceeds(load, type.capacity)) continue;
      const Itinerary itinerary = drive(instance_, tour);
      if (!fault_in_route(instance_, tour, itinerary).empty()) continue;
      choices.push_back({tour.type, static_cast<double>(itinerary.cost), tour.customers});
    }
    std::ranges::stable_sort(choices, {}, &PooledRoute::cost);
    bool always_has_cheaper = false;
    for (int rank = 0; const PooledRoute& route : choices) {
      if ((rank++ < 2 && !always_has_cheaper) || route.group == own) pool_.add(route);
      always_has_cheaper =
          always_has_cheaper || instance_.fleet[route.group].count >= space_.info().routes;
    }
  }

  const RoutingSpace& space_;
  const Instance& instance_;
  RoutePool pool_;
  double effort_;
  std::unordered_set<uint64_t> seen_last_;
};

}  // namespace

std::span<const Parameter> search_parameters() {
  static const std::vector<Parameter> all = with_sequence_parameters(
      joined(joined(joined(of_routing, chain_parameters()), pool_parameters()), day_parameters()));
  return all;
}

RoutingSpace::RoutingSpace(const Instance& instance, const Parameters& parameters)
    : scaled_(instance),
      neighbours_(scaled_, parameters.whole("neighbours")),
      visits_(visits_for(scaled_)),
      info_(info_of(scaled_, visits_)),
      greed_noise_(parameters.real("grasp_noise")),
      scaled_numbers_(instance.nodes.size()),
      pool_size_(parameters.whole("pool_size")),
      pool_effort_(parameters.real("pool_effort")) {
  for (int site = 0; site < instance.size(); ++site)
    scaled_numbers_[scaled_.node(site).original] = site;
  scales_.elements = instance.customers();
  if (pool_size_ == 0) return;
  if (instance.split)
    throw InputError("a pool of routes cannot recombine split deliveries; set pool_size=0");
  if (scaled_.is_day)
    throw InputError("a pool of routes cannot recombine a working day; set pool_size=0");
  lp::require_solver("pool_size above 0");
}

void RoutingSpace::configure_search(const Parameters& parameters, const Routes& typical) {
  typical_routes_ = static_cast<int>(typical.size());
  info_.listed_neighbours = neighbours_.count;
  info_.sweep_neighbours = std::min(parameters.whole("sweep_neighbours"), neighbours_.count);
  info_.insert_neighbours = std::min(parameters.whole("insert_neighbours"), neighbours_.count);
  info_.ruin = ruin_settings(parameters, scales_.elements / std::max(1.0 * typical_routes_, 1.0));
  if (!is_plain(scaled_.source) || info_.fixed_cost > 0) {
    info_.ruin.clear = parameters.chance("clear_chance");
  }
  scales_.neighbourhoods = kernels::neighbourhoods_of<kernels::vrp::Problem>(
      variant_for(scaled_, info_, kernels::Target::scalar));
}

kernels::Workload RoutingSpace::workload_like(kernels::Target layout,
                                              kernels::Target target) const {
  return make_workload(scaled_, neighbours_, visits_, info_, variant_for(scaled_, info_, layout),
                       target, threads());
}

double RoutingSpace::typical_length(const Routes& routes, double most_inner_edges) const {
  const auto length = [&](int from, int to) {
    return static_cast<double>(std::min(scaled_.distance(from, to), scaled_.usual_edge));
  };
  double inner = 0;
  double outer = 0;
  double inner_count = 0;
  for (const std::vector<int>& route : routes) {
    const int home = scaled_.node(route.front()).home;
    outer += length(home, route.front()) + length(route.back(), home);
    for (size_t i = 1; i < route.size(); ++i) {
      // No move changes the length between two orders at one address.
      const double edge = length(route[i - 1], route[i]);
      inner += edge;
      inner_count += edge > 0 ? 1 : 0;
    }
  }
  const double edges = inner_count + 2 * static_cast<double>(routes.size());
  const double mean = (inner + outer) / std::max(edges, 1.0);
  if (inner == 0) return std::max(mean, 1.0);
  const double between = inner / inner_count;
  return std::max(std::min(std::sqrt(mean * between), most_inner_edges * between), 1.0);
}

Routes RoutingSpace::random_routes(int64_t capacity, kernels::Random& random) const {
  Sequence order(static_cast<size_t>(info_.customers));
  std::iota(order.begin(), order.end(), 1);
  kernels::shuffle(order, random);
  Routes routes;
  int64_t load = 0;
  for (const int customer : order) {
    load += scaled_.node(customer).demand;
    if (routes.empty() || (load > capacity && std::cmp_less(routes.size(), info_.routes))) {
      routes.emplace_back();
      load = scaled_.node(customer).demand;
    }
    routes.back().push_back(customer);
  }
  return routes;
}

double RoutingSpace::dearest_detour(int64_t edge) const {
  int64_t detour = 1;
  for (const ScaledType& type : scaled_.fleet) {
    detour = std::max(detour, 4 * edge * type.unit_cost + type.fixed_cost);
  }
  return static_cast<double>(detour);
}

void RoutingSpace::weigh_violations(const Parameters& parameters) {
  const bool plain = is_plain(scaled_.source);
  const bool narrow = runs_narrow(scaled_, info_);
  const std::vector<Usage> usages = usages_of(scaled_);
  const int64_t shares = std::max<int64_t>(std::ranges::count(usages, true, &Usage::is_active), 2);
  scales_.product_ceiling = int64_t{1} << (narrow ? 30 : 62);
  scales_.penalty_ceiling = (narrow ? 1 << 28 : (int64_t{1} << 61) / (info_.routes + 16)) / shares;
  const auto ceiling = static_cast<double>(scales_.penalty_ceiling);

  double load = 1;
  double detour = dearest_detour(scaled_.usual_edge);
  const double for_no_road = dearest_detour(scaled_.max_edge) - detour;
  for (const ScaledNode& node : scaled_.nodes) {
    const int64_t demand = plain ? node.demand : std::min(node.demand, scaled_.capacity);
    load = std::max(load, static_cast<double>(std::max(demand, node.pickup)));
  }
  const auto time = static_cast<double>(scaled_.usual_travel);
  const int64_t late_cost =
      std::ranges::max(scaled_.nodes, {}, &ScaledNode::lateness_cost).lateness_cost;
  detour += time * static_cast<double>(std::max<int64_t>(late_cost, 0));

  // At the highest weight one unit of violation outweighs any detour, unless a usual violation
  // would then saturate its penalty.
  const auto range = [&](double usual, double factor) {
    const double highest = std::min(detour + for_no_road, ceiling / usual);
    const double lowest = std::min(detour / usual, highest) * factor;
    return WeightRange{std::min(lowest, highest), highest};
  };
  WeightRange of_load = range(load, plain ? 1 : parameters.real("overload_price"));
  if (const double floor = parameters.real("overload_floor"); plain && floor > 0) {
    of_load.lowest = std::min(floor * price_of_capacity(scaled_), of_load.highest);
  }
  const WeightRange of_time =
      range(time, parameters.real(plain ? "lateness_floor" : "lateness_price"));
  // A visit that is barred or out of order weighs as an overload of four large demands.
  const double most_per_visit = std::min(4 * load * of_load.highest, ceiling / 4);
  const WeightRange of_visits{std::min(4 * load * of_load.lowest, most_per_visit), most_per_visit};
  for (size_t number = 0; const Usage& usage : usages) {
    scales_.weights[number++] = usage.measure == Measure::load   ? of_load
                                : usage.measure == Measure::time ? of_time
                                                                 : of_visits;
  }
  // A small instance can be stuck where every way to feasibility first breaks more.
  constexpr int few_customers = 40;
  scales_.weights_restart = info_.customers <= few_customers;
}

Units RoutingSpace::units() const {
  // These are in the order of the attributes of kernels/problems/vrp/presets.h.
  constexpr std::array names{"load", "time", "soft_time", "pickups", "backhauls", "access"};
  Units units{1 / (scaled_.cost_scale * scaled_.length_scale)};
  for (size_t k = 0; const Usage& usage : usages_of(scaled_)) {
    const double scale = usage.measure == Measure::load   ? scaled_.load_scale
                         : usage.measure == Measure::time ? scaled_.length_scale
                                                          : 1;
    if (usage.is_active) units.weights.push_back({k, names.at(k), scale});
    ++k;
  }
  return units;
}

Tours RoutingSpace::tours_of(const PackedSolution& packed) const {
  Tours tours;
  for (Run& run : runs_of(packed)) {
    if (run.sites.empty()) continue;
    if (info_.split) run = as_driven(scaled_, run);
    Tour& tour = tours.emplace_back(Tour{run.type, in_file_numbers(std::move(run.sites))});
    for (const int64_t amount : run.amounts) {
      tour.delivered.push_back(static_cast<double>(amount) / scaled_.load_scale);
    }
  }
  return tours;
}

std::unique_ptr<Recombiner> RoutingSpace::recombiner() const {
  if (pool_size_ == 0) return nullptr;
  return std::make_unique<TourPool>(*this, pool_size_, pool_effort_);
}

Child RoutingSpace::breed(const PackedSolution& receiver, const PackedSolution& donor,
                          kernels::Random& random) const {
  return focused(cross(donor, receiver, random), receiver, random);
}

Child RoutingSpace::focused(PackedSolution child, const PackedSolution& parent,
                            kernels::Random& random) const {
  const Sequence focus = widened(changed_elements(info_, child, parent, info_.customers), random);
  return with_focus(info_, std::move(child), focus);
}

Sequence RoutingSpace::widened(Sequence focus, kernels::Random& random) const {
  constexpr size_t smallest_focus = 10;
  if (focus.empty()) focus.push_back(1 + random.below(info_.customers));
  for (const int near : neighbours_.of(focus[0])) {
    if (focus.size() < smallest_focus) focus.push_back(near);
  }
  return focus;
}

double RoutingSpace::objective(const PackedSolution& packed) const {
  return total_cost(scaled_.source, tours_of(packed));
}

Solution RoutingSpace::decode(const PackedSolution& packed) const {
  Tours tours = tours_of(packed);
  return Solution::of(bundles_ == nullptr ? std::move(tours) : bundles_->unpacked(tours));
}

Sequence RoutingSpace::in_file_numbers(Sequence customers) const {
  for (int& customer : customers) customer = scaled_.node(customer).original;
  return customers;
}

Sequence RoutingSpace::in_scaled_numbers(Sequence customers) const {
  for (int& customer : customers) customer = scaled_numbers_[customer];
  return customers;
}

std::unique_ptr<RoutingSpace> make_space(const Instance& instance, const Parameters& parameters,
                                         const Tours* initial) {
  if (parameters.values().contains("region_customers")) {
    if (parameters.whole("pool_size") > 0)
      throw InputError("--algorithm regions has no pool of routes; set pool_size=0");
    return make_regional_space(instance, parameters, initial);
  }
  if (instance.is_working_day()) return std::make_unique<DaySpace>(instance, parameters, initial);
  if (is_plain(instance)) return std::make_unique<PlainSpace>(instance, parameters, initial);
  return std::make_unique<RichSpace>(instance, parameters, initial);
}

}  // namespace salvo::vrp
