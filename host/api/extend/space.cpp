#include "host/api/extend/space.h"

#include <fmt/format.h>

#include <cmath>

#include "host/engine/search/loading.h"
#include "host/engine/sequences/route_pool.h"

namespace salvo::extend {
namespace {

constexpr Parameter own_parameters[] = {
    {"neighbours", Parameter::whole, 64, 1, 1024, "The neighbours that perturbations look at"},
    {"insert_neighbours", Parameter::whole, 16, 0, 32,
     "The neighbours whose routes a removed element tries; 0 tries every route"},
};

/// Collects feasible routes. Routes that are not alike are each a group of their own.
class Pool final : public Recombiner {
 public:
  Pool(const Instance& instance, const kernels::SequenceInfo& info, bool routes_are_alike, int size,
       double effort)
      : instance_(instance),
        info_(info),
        routes_are_alike_(routes_are_alike),
        pool_(instance.elements(),
              routes_are_alike ? std::vector{info.routes} : std::vector(info.routes, 1),
              info.routes, size),
        effort_(effort) {}

  void collect(const PackedSolution& packed) override {
    for (const PooledRoute& route : feasible_routes(packed)) pool_.add(route);
  }

  std::optional<PackedSolution> recombine(const PackedSolution& best,
                                          const lp::Deadline& deadline) override {
    const auto chosen = pool_.partition(feasible_routes(best), effort_, deadline);
    if (!chosen) return std::nullopt;
    Routes routes(info_.routes);
    for (int next = 0; const PooledRoute& route : *chosen) {
      routes[routes_are_alike_ ? next++ : route.group] = route.elements;
    }
    return pack(info_, routes);
  }

  void describe(StateArchive& archive) override { archive(pool_); }

 private:
  [[nodiscard]] std::vector<PooledRoute> feasible_routes(const PackedSolution& packed) const {
    std::vector<PooledRoute> feasible;
    for (int number = -1; Route& route : unpack(info_, packed)) {
      const RouteCheck check = instance_.check(++number, route);
      const auto breaks = [](const Excess& excess) { return excess.amount > 0; };
      if (route.empty() || std::ranges::any_of(check.excesses, breaks)) continue;
      feasible.push_back(
          {routes_are_alike_ ? 0 : number, static_cast<double>(check.cost), std::move(route)});
    }
    return feasible;
  }

  const Instance& instance_;
  const kernels::SequenceInfo& info_;
  bool routes_are_alike_;
  RoutePool pool_;
  double effort_;
};

}  // namespace

std::span<const Parameter> search_parameters() {
  static const std::vector<Parameter> all =
      with_sequence_parameters(joined(own_parameters, pool_parameters()));
  return all;
}

Space::Space(const detail::Definition& definition, const Instance& instance,
             const Parameters& parameters, const Routes* initial)
    : definition_(definition),
      instance_(instance),
      pool_size_(parameters.whole("pool_size")),
      pool_effort_(parameters.real("pool_effort")) {
  if (pool_size_ > 0) lp::require_solver("pool_size above 0");
  const int elements = instance.elements();
  kernels::SequenceInfo& info = common_.info;
  info.sites = info.nodes = elements + 1;
  info.routes = instance.routes();
  info.vehicle_types = definition.routes_are_alike ? 1 : info.routes;
  info.listed_neighbours = std::clamp(elements - 1, 0, parameters.whole("neighbours"));
  info.sweep_neighbours = std::min(parameters.whole("sweep_neighbours"), info.listed_neighbours);
  info.insert_neighbours = std::min(parameters.whole("insert_neighbours"), info.listed_neighbours);
  info.ruin = ruin_settings(parameters, 1.0 * elements / info.routes);
  const double largest = instance.largest_cost(list_neighbours());
  // The kernels add up a few costs and a few penalties, and index a matrix with their integers.
  const double room = definition.is_narrow ? 0x1p29 : 0x1p58 / info.routes;
  if (largest >= room || (definition.is_narrow && 1.0 * info.sites * info.sites >= 0x1p31)) {
    throw InputError(fmt::format("this instance is too large for the {}-bit integers of {}",
                                 definition.is_narrow ? 32 : 64, definition.name));
  }
  rank_elements();

  scales_.elements = elements;
  scales_.product_ceiling = int64_t{1} << (definition.is_narrow ? 30 : 62);
  scales_.penalty_ceiling = static_cast<int64_t>(room) / 2 / std::max(definition.constraints, 2);
  scales_.strict_start = true;
  const auto ceiling = static_cast<double>(scales_.penalty_ceiling);
  scales_.weights.fill({1, std::clamp(largest, 1.0, std::sqrt(ceiling))});
  kernels::Workload scalar = workload(kernels::Target::scalar);
  scales_.neighbourhoods = scalar.kernel.neighbourhoods;
  kernels::Random random(0, 0, 0);
  start_ = load_once(std::move(scalar), packed_of(instance.construct(random)), scales_).solution;
  scales_.typical_delta = typical_change(unpack(info, start_));
  // Nothing says what a unit of excess is worth, so the weights adapt over a wide range.
  constexpr double spread = 1000;
  const double highest = std::min(scales_.typical_delta * spread, ceiling / 16);
  scales_.weights.fill({highest / (spread * spread), highest});
  if (initial != nullptr) start_ = pack(info, *initial);
}

int64_t Space::list_neighbours() {
  kernels::SequenceInfo& info = common_.info;
  const int listed = info.listed_neighbours;
  int64_t longest = 0;
  for (int from = 0; from < info.nodes; ++from) {
    std::vector<std::pair<int64_t, int>> others;
    for (int to = 0; to < info.nodes; ++to) {
      if (to == from) continue;
      const int64_t out = instance_.length(from, to);
      const int64_t back = instance_.length(to, from);
      longest = std::max(longest, std::abs(out));
      info.asymmetric = info.asymmetric || out != back;
      if (to != 0) others.emplace_back(std::min(out, back), to);
    }
    std::ranges::partial_sort(others, others.begin() + listed);
    for (int k = 0; k < listed; ++k) common_.neighbours.push_back(others[k].second);
  }
  return longest;
}

/// Removed elements go back in the order of their numbers, or farthest from node 0 first, or
/// nearest.
void Space::rank_elements() {
  const int nodes = common_.info.nodes;
  common_.ranks.resize(size_t{kernels::order_count} * nodes);
  for (int64_t order = 0; const int sign : {0, -1, 1}) {
    write_ranks(common_.ranks.data() + nodes * order++, nodes,
                [&](int node) { return node == 0 ? 0 : sign * instance_.length(0, node); });
  }
}

/// The mean of what taking one element out of these routes would change.
double Space::typical_change(const Routes& routes) const {
  const int stride = 1 + instance_.elements() / 200;
  double sum = 0;
  int samples = 0;
  for (int number = 0; const Route& route : routes) {
    const int64_t cost = instance_.check(number, route).cost;
    for (int i = 0; i < std::ssize(route); i += stride, ++samples) {
      Route shorter = route;
      shorter.erase(shorter.begin() + i);
      sum += static_cast<double>(std::abs(cost - instance_.check(number, shorter).cost));
    }
    ++number;
  }
  return std::max(sum / std::max(samples, 1), 1.0);
}

PackedSolution Space::packed_of(const Routes& routes) const {
  const std::string fault =
      std::ssize(routes) > info().routes
          ? "there are too many routes"
          : fault_in_cover(routes, 1, instance_.elements(), false, "element", "placed");
  if (!fault.empty()) {
    throw std::logic_error(fmt::format("in a solution that {} made, {}", definition_.name, fault));
  }
  return pack(info(), routes);
}

Units Space::units() const {
  Units units;
  for (int k = 0; k < definition_.constraints; ++k)
    units.weights.push_back({static_cast<size_t>(k), std::to_string(k + 1)});
  return units;
}

PackedSolution Space::construct(int /*number*/, kernels::Random& random) const {
  return packed_of(instance_.construct(random));
}

PackedSolution Space::scramble(kernels::Random& random) const {
  return pack(info(), dealt_at_random(info(), random));
}

std::unique_ptr<Recombiner> Space::recombiner() const {
  if (pool_size_ == 0) return nullptr;
  return std::make_unique<Pool>(instance_, info(), definition_.routes_are_alike, pool_size_,
                                pool_effort_);
}

PackedSolution Space::cross(const PackedSolution& a, const PackedSolution& b,
                            kernels::Random& random) const {
  return packed_of(instance_.cross(unpack(info(), a), unpack(info(), b), random));
}

double Space::objective(const PackedSolution& packed) const {
  int64_t total = 0;
  for (int number = 0; const Route& route : unpack(info(), packed)) {
    total += instance_.check(number++, route).cost;
  }
  return static_cast<double>(total);
}

Solution Space::decode(const PackedSolution& packed) const {
  Routes routes = unpack(info(), packed);
  if (definition_.routes_are_alike) std::erase(routes, Route());
  return Solution::of(std::move(routes));
}

}  // namespace salvo::extend
