#include "host/problems/vrp/search/tables.h"

#include <algorithm>

#include "host/problems/vrp/search/attributes.h"
#include "host/problems/vrp/search/day/tables.h"
#include "host/support/setup_clock.h"
#include "kernels/backends/cpu/fork_join.h"
#include "kernels/engine/targets.h"

namespace salvo::vrp {
namespace {

namespace k = kernels::vrp;

bool can_pack(const ScaledInstance& instance) {
  const auto fits = [](const std::vector<double>& axis) {
    const auto [low, high] = std::ranges::minmax(axis);
    return high - low < 0x8000 &&
           std::ranges::all_of(axis, [](double value) { return value == std::floor(value); });
  };
  return instance.narrow && !instance.timed && instance.source.is_euclidean() &&
         instance.source.rounding == Rounding::nint && fits(instance.x) && fits(instance.y);
}

/// Whether 32 bits hold the cost of any route, and leave a penalty room to outweigh any detour.
bool has_narrow_costs(const ScaledInstance& instance, const k::Info& info) {
  constexpr double narrow_cost = 0x1p29;
  constexpr double narrow_detour = 0x1p23;
  const auto most = [](const auto& rows, auto member) {
    return static_cast<double>(std::ranges::max(rows, {}, member).*member);
  };
  const auto edge = static_cast<double>(instance.max_edge);
  const double fixed = most(instance.fleet, &ScaledType::fixed_cost);
  if (is_plain(instance.source)) return 4 * edge + fixed <= narrow_detour;
  // A route may call at a customer several times.
  const double stops = (instance.sites() + 2.0) * (info.split ? 8 : 1);
  const double horizon =
      stops *
          (static_cast<double>(instance.max_travel) + most(instance.nodes, &ScaledNode::service)) +
      most(instance.nodes, &ScaledNode::ready) + most(instance.fleet, &ScaledType::ready);
  const double late = std::max(most(instance.nodes, &ScaledNode::lateness_cost), 0.0);
  const double unit = most(instance.fleet, &ScaledType::unit_cost);
  // A place is a slot and a type. No layout has more slots than this.
  const double slots = 256.0 * (info.nodes + kernels::max_removed_limit);
  return fixed + stops * (unit * edge + late * horizon) < narrow_cost &&
         4 * unit * edge + fixed + late * static_cast<double>(instance.max_travel) <=
             narrow_detour &&
         slots * info.vehicle_types < 0x1p31;
}

template <class Tables>
void write_lengths(const ScaledInstance& instance, const k::Info& info, const Tables& tables,
                   int threads) {
  using Int = typename Tables::Int;
  const int64_t n = instance.sites();
  const SetupClock clock;
  in_parallel(info.has_matrix ? instance.sites() : 0, threads_for(n * n, threads), [&](int i) {
    clock.tick(i);
    for (int j = 0; j < n; ++j) {
      tables.matrix[i * n + j] = static_cast<Int>(instance.distance(i, j));
      if (info.has_times) tables.times[i * n + j] = static_cast<Int>(instance.travel(i, j));
    }
    // An empty route takes no time.
    if (info.has_times && !instance.source.is_customer(i)) tables.times[i * n + i] = 0;
  });
  // Several columns at a time use the whole of each cache line that they fetch.
  constexpr int band = 16;
  const int bands = info.has_matrix && info.asymmetric ? (instance.sites() + band - 1) / band : 0;
  in_parallel(bands, threads_for(n * n, threads), [&](int number) {
    const int first = number * band;
    const int end = std::min(first + band, instance.sites());
    for (int from = 0; from < n; ++from) {
      for (int to = first; to < end; ++to)
        tables.transposed[to * n + from] = tables.matrix[from * n + to];
    }
  });
}

template <class Model>
void write_sites(const ScaledInstance& instance, const Visits& visits, const k::Info& info,
                 const kernels::SequenceTables<Model>& tables) {
  using Int = typename Model::Int;
  if constexpr (Model::lengths == k::Lengths::packed_points) {
    const double low_x = std::ranges::min(instance.x);
    const double low_y = std::ranges::min(instance.y);
    for (int i = 0; i < info.nodes; ++i) {
      tables.site[i] =
          static_cast<Int>((instance.x[i] - low_x) + (instance.y[i] - low_y) * 0x10000);
    }
  } else if constexpr (Model::has_sites) {
    std::ranges::copy(visits.sites, tables.site);
  }
  if (Model::lengths == k::Lengths::any && !info.has_matrix) {
    for (size_t axis = 0; axis < (info.on_globe ? 3 : 2); ++axis) {
      const std::vector<double>& flat = axis == 0 ? instance.x : instance.y;
      std::ranges::copy(info.on_globe ? instance.globe[axis] : flat, tables.points[axis]);
    }
  }
}

template <class Tables>
void write_visits(const ScaledInstance& instance, const Neighbours& neighbours,
                  const Visits& visits, const Tables& tables) {
  for (int visit = 1; visit < visits.size() && visits.sites[visit] != reload; ++visit) {
    std::ranges::copy(neighbours.of(visits.sites[visit]),
                      tables.neighbours + int64_t{visit} * neighbours.count);
  }
  const auto rank = [&](k::Order order, const auto& key) {
    write_ranks(tables.ranks + int64_t{visits.size()} * order, visits.size(), [&](int visit) {
      return key(instance.node(visits.sites[visit]), visits.sites[visit]);
    });
  };
  rank(k::heaviest_first,
       [](const ScaledNode& node, int) { return -std::max(node.demand, node.pickup); });
  rank(k::farthest_first,
       [&](const ScaledNode& node, int site) { return -instance.distance(node.home, site); });
  rank(k::closest_first,
       [&](const ScaledNode& node, int site) { return instance.distance(node.home, site); });
}

template <class Tables>
void write_fleet(const ScaledInstance& instance, const Visits& visits, const k::Info& info,
                 const Tables& tables) {
  using Int = typename Tables::Int;
  const std::vector<int64_t> families = families_of(instance);
  const std::vector<int64_t> rows = access_rows(instance);
  uint8_t* const barred = tables.pairs[Tables::List::template number<kernels::SiteAccess>];
  const k::FleetTables<Int>& fleet = tables.fleet;
  for (int index = 0; const ScaledType& type : instance.fleet) {
    fleet.count[index] = type.count;
    fleet.fixed_cost[index] = static_cast<Int>(type.fixed_cost);
    fleet.unit_cost[index] = static_cast<Int>(type.unit_cost);
    fleet.start[index] = type.start;
    fleet.end[index] = type.end;
    fleet.family[index] = static_cast<Int>(families[index]);
    for (int site = 1; info.pair_rows > 0 && site <= info.customers; ++site) {
      const bool allowed = instance.source.fleet[index].may_visit(instance.node(site).original);
      barred[rows[index] * info.sites + site] = allowed ? 0 : 1;
    }
    ++index;
  }
  std::ranges::copy(visits.further, tables.more_visits);
}

}  // namespace

bool is_plain(const Instance& instance) {
  const VehicleType& type = instance.fleet[0];
  return instance.fleet.size() == 1 && instance.more_depots == 0 &&
         type.fixed_cost == std::floor(type.fixed_cost) && type.unit_cost == 1 && type.ready == 0 &&
         type.due == unlimited && !type.open && !instance.restricts_sites() && !instance.split &&
         !instance.has_pickups() && !instance.has_soft_windows() &&
         !(instance.has_own_times() && instance.is_timed()) && !instance.is_working_day();
}

bool runs_narrow(const ScaledInstance& instance, const k::Info& info) {
  return !instance.is_day && instance.narrow && has_narrow_costs(instance, info) &&
         (instance.is_tabulated() || (is_plain(instance.source) && can_pack(instance)));
}

k::Variant variant_for(const ScaledInstance& instance, const k::Info& info,
                       kernels::Target target) {
  if (instance.is_day) return k::Variant::day;
  const bool narrow = runs_narrow(instance, info);
  if (!is_plain(instance.source)) return narrow ? k::Variant::fleet32 : k::Variant::fleet64;
  if (!narrow) return k::Variant::timed64;
  if (instance.timed) return k::Variant::timed32;
  // One lane loads a length faster than it takes a root. Many lanes do not.
  const bool prefers_matrix = target == kernels::Target::scalar && instance.is_tabulated();
  return can_pack(instance) && !prefers_matrix ? k::Variant::plane32 : k::Variant::matrix32;
}

k::Info info_of(const ScaledInstance& instance, const Visits& visits) {
  const Instance& source = instance.source;
  k::Info info{};
  info.nodes = visits.size();
  info.sites = instance.sites();
  info.customers = source.customers();
  info.vehicle_types = static_cast<int>(instance.fleet.size());
  if (source.restricts_sites()) {
    info.pair_rows = static_cast<int>(std::ranges::max(access_rows(instance))) + 1;
  }
  const std::vector<Usage> usages = usages_of(instance);
  for (size_t number = AllAttributes::summed; number < usages.size(); ++number) {
    info.ordered_attributes |= usages[number].is_active ? 1U << number : 0U;
  }
  info.asymmetric = instance.asymmetric;
  info.one_family = std::ranges::max(families_of(instance)) == 0;
  info.fixed_cost = instance.fleet[0].fixed_cost;
  info.shortcut = instance.shortcut;
  info.nowhere = instance.nowhere;
  info.has_matrix = instance.is_tabulated();
  info.length_factor = instance.length_factor;
  info.length_offset = instance.length_offset;
  info.length_unit = instance.length_unit;
  info.on_globe = source.is_on_globe();
  info.halvings = instance.halvings;
  info.has_times = instance.timed && source.has_own_times() && info.has_matrix;
  info.pace = instance.timed ? source.pace : 1;
  info.split = source.split;
  info.least_delivery = std::max<int64_t>(instance.least_delivery, 1);
  if (instance.is_day) describe_day(instance, info);
  return info;
}

kernels::Workload make_workload(const ScaledInstance& instance, const Neighbours& neighbours,
                                const Visits& visits, k::Info info, k::Variant variant,
                                kernels::Target target, int threads) {
  info.has_matrix = info.has_matrix && variant != k::Variant::plane32;
  const kernels::Kernel kernel = kernels::kernel_for<k::Problem>(target, static_cast<int>(variant));
  return with_any_model(variant, [&]<class Model>(Model) {
    return lay_out_routing<Model>(info, kernel, [&](const kernels::SequenceTables<Model>& tables) {
      write_sites(instance, visits, info, tables);
      write_visits(instance, neighbours, visits, tables);
      kernels::write_fields(
          tables, info, [&](std::string_view name) { return stop_field(instance, name); },
          [&](std::string_view name) { return vehicle_field(instance, name); },
          [&](int visit) { return visits.sites[visit]; });
      if constexpr (Model::vehicles == kernels::Vehicles::chosen) {
        write_fleet(instance, visits, info, tables);
      }
      if constexpr (is_day_model<Model>) {
        write_day(instance, info, tables, threads);
      } else {
        write_lengths(instance, info, tables, threads);
      }
    });
  });
}

}  // namespace salvo::vrp
