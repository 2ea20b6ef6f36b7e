#include "host/problems/vrp/search/regions/division.h"

#include <map>
#include <set>

namespace salvo::vrp {
namespace {

/// A run of this type holds one unserved stop, or pair, which so belongs to a region too.
constexpr int no_vehicle = -1;

Runs driven(Runs runs) {
  std::erase_if(runs, [](const Run& run) { return run.type == no_vehicle; });
  return runs;
}

/// Adds a run for each of these customers that no run visits.
void add_unserved(const RoutingSpace& whole, std::span<const int> customers, Runs& runs) {
  if (!whole.scaled().is_day) return;
  std::set<int> unserved(customers.begin(), customers.end());
  for (const Run& run : runs) {
    for (const int site : run.sites) unserved.erase(site);
  }
  for (const int site : unserved) {
    const Node& node = whole.scaled().source.node(whole.scaled().node(site).original);
    if (node.picked_up_at != 0) continue;
    Run& run = runs.emplace_back(Run{no_vehicle, {site}});
    if (node.delivered_to != 0) run.sites.push_back(whole.site_of(node.delivered_to));
  }
}

Runs without_empty(Runs runs) {
  std::erase_if(runs, [](const Run& run) { return run.sites.empty(); });
  return runs;
}

}  // namespace

Division::Division(const Regions& space)
    : space_(space),
      whole_(space.whole()),
      regions_{without_empty(whole_.runs_of(whole_.start()))},
      in_use_(whole_.info().vehicle_types),
      stops_(whole_.info().split ? whole_.info().customers + 1 : 0) {
  count(regions_[0], 1);
  add_unserved(whole_, std::span(whole_.visits().sites).subspan(1, whole_.info().customers),
               regions_[0]);
}

void Division::count(const Runs& runs, int sign) {
  for (const Run& run : runs) {
    if (run.type == no_vehicle) continue;
    routes_ += sign;
    in_use_[run.type] += sign;
    for (size_t i = 0; i < run.amounts.size(); ++i) stops_[run.sites[i]] += sign;
  }
}

void Division::divide(const Partitioning& wanted, kernels::Random& random) {
  Runs all;
  for (Runs& region : regions_) std::ranges::move(region, std::back_inserter(all));
  regions_ = partition(whole_.scaled(), std::move(all), wanted, random);
}

Excerpt Division::excerpt_of(const Runs& runs) {
  std::vector<int> customers;
  std::vector<int64_t> demands;
  std::vector<int> further;
  std::map<int, size_t> places;
  for (const Run& run : runs) {
    if (run.amounts.empty()) customers.insert(customers.end(), run.sites.begin(), run.sites.end());
    for (size_t i = 0; i < run.amounts.size(); ++i) {
      const int customer = run.sites[i];
      const auto [place, is_new] = places.emplace(customer, customers.size());
      if (is_new) {
        const int most = whole_.visits().count_of(customer);
        customers.push_back(customer);
        demands.push_back(0);
        further.push_back(most - std::exchange(stops_[customer], most) - 1);
      }
      demands[place->second] += run.amounts[i];
      ++further[place->second];
    }
  }
  std::erase(customers, reload);
  Visits visits(static_cast<int>(customers.size()),
                [&](int customer) { return further.empty() ? 0 : further[customer - 1]; });
  if (whole_.scaled().source.has_reloads()) visits.add_reloads();
  const auto routes = std::ssize(runs) - std::ranges::count(runs, no_vehicle, &Run::type);
  return {std::move(customers), std::move(demands), std::move(visits), static_cast<int>(routes),
          std::vector<int>(in_use_.size())};
}

void Division::lend_vehicles(int first, int count) {
  int spare_routes = whole_.info().routes - routes_;
  std::vector<int> spare_vehicles;
  for (const ScaledType& type : whole_.scaled().fleet) {
    spare_vehicles.push_back(std::min(type.count - in_use_[spare_vehicles.size()], INT32_MAX / 2));
  }
  const auto share = [&](int spare) { return (spare + count - 1) / count; };
  first_open_ = first;
  excerpts_.clear();
  for (const Runs& region : std::span(regions_).subspan(first, count)) {
    Excerpt& excerpt = excerpts_.emplace_back(excerpt_of(region));
    const int own = excerpt.routes;
    const int lent = std::min({share(spare_routes), 2 + own / 4,
                               std::min(excerpt.visits.size() - 1, space_.most_customers()) - own});
    excerpt.routes += lent;
    spare_routes -= lent;
    for (size_t type = 0; type < spare_vehicles.size(); ++type) {
      excerpt.vehicles[type] = std::min(share(spare_vehicles[type]), excerpt.routes);
      spare_vehicles[type] -= excerpt.vehicles[type];
    }
    for (const Run& run : region) {
      if (run.type != no_vehicle) ++excerpt.vehicles[run.type];
    }
    --count;
  }
}

PackedSolution Division::open(int region, std::span<std::byte>& tables, int worker) {
  const Excerpt& excerpt = excerpts_[region - first_open_];
  std::vector<int>& numbers = numbers_[worker];
  numbers.resize(whole_.info().customers + 1);
  for (int site = 0; const int customer : excerpt.customers) numbers[customer] = ++site;
  tables = tables.first(space_.tables().write(excerpt, numbers, tables.data()));
  Runs local = driven(regions_[region]);
  for (Run& run : local) {
    for (int& customer : run.sites) customer = numbers[customer];
  }
  for (const int customer : excerpt.customers) numbers[customer] = 0;
  PackedSolution packed = pack_runs(space_.tables().info_of(excerpt), excerpt.visits, local);
  packed.resize(space_.tables().packed_length());
  return packed;
}

void Division::close(int region, const PackedSolution& packed) {
  const Excerpt& excerpt = excerpts_[region - first_open_];
  Runs& runs = regions_[region];
  // The region gives back all its visits, used or lent.
  for (int site = 1; site <= std::ssize(excerpt.demands); ++site) {
    stops_[excerpt.customers[site - 1]] -= excerpt.visits.count_of(site);
  }
  for (Run& run : runs) run.amounts.clear();
  count(runs, -1);
  runs = without_empty(unpack_runs(space_.tables().info_of(excerpt), excerpt.visits, packed));
  for (Run& run : runs) {
    for (int& site : run.sites) site = site == reload ? reload : excerpt.customers[site - 1];
  }
  count(runs, 1);
  add_unserved(whole_, excerpt.customers, runs);
}

PackedSolution Division::packed() const {
  Runs all;
  for (const Runs& region : regions_) all.insert(all.end(), region.begin(), region.end());
  return pack_runs(whole_.info(), whole_.visits(), driven(std::move(all)));
}

}  // namespace salvo::vrp
