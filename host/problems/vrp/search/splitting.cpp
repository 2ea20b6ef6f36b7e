#include "host/problems/vrp/search/splitting.h"

#include <fmt/format.h>

#include "host/problems/vrp/check/evaluation.h"
#include "salvo/error.h"

namespace salvo::vrp {
namespace {

/// The full loads of a middling vehicle that may call there, or of a small one if those could run
/// out.
int64_t loads_for(const ScaledInstance& instance, const ScaledNode& customer) {
  std::vector<int64_t> capacities;
  int64_t vehicles = 0;
  int64_t always_there = 0;
  for (size_t index = 0; index < instance.fleet.size(); ++index) {
    const ScaledType& type = instance.fleet[index];
    if (type.count == 0 || type.capacity == 0 ||
        !instance.source.fleet[index].may_visit(customer.original))
      continue;
    capacities.push_back(type.capacity);
    vehicles += type.count;
    if (type.count == any_number) always_there = std::max(always_there, type.capacity);
  }
  if (capacities.empty()) return 0;
  std::ranges::sort(capacities);
  const int64_t capacity =
      std::clamp(always_there, capacities[0], capacities[(capacities.size() - 1) / 2]);
  return std::min(customer.demand / capacity, vehicles);
}

}  // namespace

Visits visits_for(const ScaledInstance& instance) {
  constexpr int64_t spare_visits = 3;
  constexpr int64_t most_loads = 2000;
  constexpr int most_visits = 4 * max_nodes;
  int64_t total = instance.size();
  Visits visits{
      instance.source.customers(), [&](int customer) -> int64_t {
        const ScaledNode& node = instance.node(customer);
        if (!instance.source.split || node.pickup > 0 || node.demand == 0) return 0;
        const int64_t pieces = node.demand / std::max<int64_t>(instance.least_delivery, 1);
        const int64_t loads = loads_for(instance, node);
        if (loads > most_loads || total > most_visits) {
          throw InputError(fmt::format(
              "the demand of {} is {} full loads; the limits are {} for one, and {} visits in all",
              label_of(instance.source, node.original), loads, most_loads, most_visits));
        }
        const int64_t more = std::min(loads + spare_visits, std::max<int64_t>(pieces - 1, 0));
        total += more;
        return more;
      }};
  if (instance.source.has_reloads()) visits.add_reloads();
  return visits;
}

Run as_driven(const ScaledInstance& instance, const Run& run) {
  const ScaledType& type = instance.fleet[run.type];
  Run driven{run.type, {}};
  Sequence& sites = driven.sites;
  const auto go_to = [&](int site) {
    if (!instance.shortcuts) return;
    instance.shortcuts->append_way(sites.empty() ? type.start : sites.back(), site, sites);
  };
  for (size_t i = 0; i < run.sites.size(); ++i) {
    go_to(run.sites[i]);
    if (sites.empty() || sites.back() != run.sites[i]) sites.push_back(run.sites[i]);
    driven.amounts.resize(sites.size());
    driven.amounts.back() += run.amounts[i];
  }
  go_to(type.end);
  driven.amounts.resize(sites.size());
  return driven;
}

}  // namespace salvo::vrp
