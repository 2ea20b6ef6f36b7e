#include "host/problems/vrp/search/regions/space.h"

#include "host/engine/search/loading.h"
#include "host/problems/vrp/search/day/space.h"
#include "host/problems/vrp/search/plain_space.h"
#include "host/problems/vrp/search/rich_space.h"
#include "host/problems/vrp/search/savings.h"
#include "kernels/backends/cpu/thread_population.h"

namespace salvo::vrp {
namespace {

constexpr Parameter of_regions[] = {
    {"region_customers", Parameter::whole, 1000, 1, 1e7, "The usual customers of a region"},
    {"region_routes", Parameter::whole, 24, 1, 1e6, "Its usual routes, if those are more"},
};

/// A wide search makes regions smaller by up to this factor, and then searches each several times.
constexpr int most_shrinking = 4;
/// Most regions lie far from the depot, whose edges say little of the changes there.
constexpr double most_inner_edges = 3.5;

/// Drops the empty routes. Customers that are left out keep their routes of the savings while there
/// are vehicles, and else join a neighbour, whatever that breaks.
Routes completed(const ScaledInstance& instance, const Neighbours& neighbours, int vehicles,
                 Routes routes) {
  std::erase(routes, Sequence());
  std::vector<int> route_of(instance.size(), -1);
  for (int number = 0; const Sequence& route : routes) {
    for (const int customer : route) route_of[customer] = number;
    ++number;
  }
  if (std::ranges::count(route_of, -1) == 1) return routes;
  for (Sequence& strays : savings_routes(instance, neighbours, instance.capacity)) {
    std::erase_if(strays, [&](int customer) { return route_of[customer] >= 0; });
    const bool has_vehicle = !strays.empty() && std::ssize(routes) < vehicles;
    if (has_vehicle) routes.emplace_back();
    const auto count = static_cast<int>(routes.size());
    for (const int customer : strays) {
      const std::span near = neighbours.of(customer);
      const auto host = std::ranges::find_if(near, [&](int other) { return route_of[other] >= 0; });
      route_of[customer] = has_vehicle          ? count - 1
                           : host == near.end() ? customer % count
                                                : route_of[*host];
      routes[route_of[customer]].push_back(customer);
    }
  }
  return routes;
}

template <class Space>
class RegionalSpace final : public Space, public Regions {
 public:
  RegionalSpace(const Instance& instance, const Parameters& parameters, const Tours* initial)
      : Space(instance, parameters, initial, most_inner_edges) {
    // The kernels complete a solution well, but in a time that grows with its square.
    if constexpr (std::is_same_v<Space, PlainSpace>) {
      start_ = pack(info_, completed(scaled_, neighbours_, info_.routes, unpack(info_, start_)));
    } else {
      load_start(whole_workload());
    }
    size_regions(parameters);
    if constexpr (std::is_same_v<Space, PlainSpace>) {
      scaled_.limit_visits(most_customers_);
      this->weigh_violations(parameters);
    }
    kernels::Workload workload = whole_workload();
    tables_ = std::make_unique<RegionTables>(workload.tables, variant(), neighbours_, info_,
                                             most_customers_);
    load_start(std::move(workload));
  }

  [[nodiscard]] const RoutingSpace& whole() const override { return *this; }

  [[nodiscard]] kernels::Workload workload_like(kernels::Target /*layout*/,
                                                kernels::Target target) const override {
    return tables_->workload(target);
  }

 private:
  using Space::info_;
  using Space::neighbours_;
  using Space::scaled_;
  using Space::scales_;
  using Space::start_;

  /// Regions take the variant of any target with many lanes, so that no matrix is copied
  /// needlessly.
  [[nodiscard]] kernels::vrp::Variant variant() const {
    return variant_for(scaled_, info_, kernels::Target::avx2);
  }

  /// It serves only to load a solution and to copy regions from. Only a working day needs
  /// neighbours
  /// for that.
  [[nodiscard]] kernels::Workload whole_workload() const {
    const bool has_vectors = kernels::processor_runs(kernels::Target::avx2);
    kernels::vrp::Info bare = info_;
    if (!scaled_.is_day) bare.listed_neighbours = 0;
    const Neighbours none(scaled_, 0);
    return make_workload(scaled_, scaled_.is_day ? neighbours_ : none, this->visits(), bare,
                         variant(), has_vectors ? kernels::Target::avx2 : kernels::Target::scalar,
                         1);
  }

  /// Has the kernels complete the start and score it.
  void load_start(kernels::Workload workload) {
    Loaded loaded = load_once(std::move(workload), start_, scales_);
    start_ = std::move(loaded.solution);
    start_score_ = loaded.score;
  }

  void size_regions(const Parameters& parameters) {
    int routes = 0;
    int longest = 0;
    for (const Sequence& route : unpack(info_, start_)) {
      routes += route.empty() ? 0 : 1;
      longest = std::max(longest, static_cast<int>(route.size()));
    }
    const int customers = info_.customers;
    const auto regions = [&](int shrinking) {
      return std::max(std::min(shrinking * customers / parameters.whole("region_customers"),
                               shrinking * std::max(routes, this->typical_routes_) /
                                   parameters.whole("region_routes")),
                      1);
    };
    scales_.regions = regions(1);
    most_regions_ = regions(most_shrinking);
    // With split deliveries, a region may come to have any number of stops.
    most_customers_ = info_.split
                          ? info_.nodes - 1
                          : std::min(2 * (customers / scales_.regions) + 2 * longest, customers);
  }
};

}  // namespace

std::span<const Parameter> region_parameters() { return of_regions; }

int Regions::regions_for(int width) const {
  const int turns = (whole().scales().regions + width - 1) / width;
  return std::min(turns * width, most_regions_);
}

std::unique_ptr<RoutingSpace> make_regional_space(const Instance& instance,
                                                  const Parameters& parameters,
                                                  const Tours* initial) {
  if (instance.is_working_day())
    return std::make_unique<RegionalSpace<DaySpace>>(instance, parameters, initial);
  if (is_plain(instance)) {
    return std::make_unique<RegionalSpace<PlainSpace>>(instance, parameters, initial);
  }
  return std::make_unique<RegionalSpace<RichSpace>>(instance, parameters, initial);
}

}  // namespace salvo::vrp
