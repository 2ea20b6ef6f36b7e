#include "host/problems/mdvsp/search/tables.h"

#include "host/engine/sequences/sequences.h"
#include "host/support/setup_clock.h"
#include "kernels/backends/cpu/fork_join.h"
#include "kernels/engine/targets.h"
#include "kernels/problems/mdvsp/blocks/model.h"

namespace salvo::mdvsp {
namespace {

namespace k = kernels::mdvsp;

/// Returns each trip's number of links.
template <class Model>
std::vector<int> write_costs(const Network& network, int64_t side, typename Model::Cell* costs,
                             int threads) {
  const int m = network.garages();
  const int n = network.trips();
  const auto write = [&](int64_t earlier, int64_t later, int32_t cost) {
    costs[earlier * side + later] = costs[later * side + earlier] =
        static_cast<Model::Cell>(cost < network.absent() ? cost : Model::missing);
  };
  threads = threads_for(side * side, threads);
  // A band of rows at a time keeps the mirrored writes in the cache.
  constexpr int band = 64;
  const SetupClock clock;
  in_parallel((n + band - 1) / band, threads, [&](int number) {
    clock.check();
    const int first = number * band;
    for (int to = first + 1; to < n; ++to) {
      for (int from = first; from < std::min(first + band, to); ++from) {
        write(m + from, m + to, network.link(from, to));
      }
    }
  });
  std::vector<int> degrees(n);
  in_parallel(n, threads, [&](int trip) {
    const auto* const row = costs + (m + trip) * side + m;
    degrees[trip] = n - 1 - static_cast<int>(std::count(row, row + n, Model::missing));
  });
  for (int trip = 0; trip < n; ++trip) {
    for (int depot = 0; depot < m; ++depot) {
      write(depot, m + trip, network.pull_out(depot, trip));
      write(m + trip, m + n + depot, network.pull_in(trip, depot));
    }
  }
  return degrees;
}

template <class Int>
void write_neighbours(const Relaxation& assignment, const k::Info& info, Int* neighbours) {
  if (info.sweep_neighbours == 0) return;
  const int n = info.nodes - 1;
  const BestLinks best = assignment.best_links(info.sweep_neighbours);
  neighbours += info.listed_neighbours;
  for (int trip = 0; trip < n; ++trip) {
    for (const auto list : {best.in.of(trip), best.out.of(trip)}) {
      for (int i = 0; i < info.sweep_neighbours; ++i) {
        // A trip with few links is paired with trips of about its own time.
        const int beside = trip + n + (i % 2 == 0 ? 1 + i / 2 : -1 - i / 2);
        *neighbours++ = 1 + (i < std::ssize(list) ? list[i].other : beside % n);
      }
    }
  }
}

using BlockTables = kernels::SequenceTables<k::Blocks>;

static_assert(BlockTables::List::number<k::BlockHours> == block_hours &&
              BlockTables::List::number<k::Range> == block_range &&
              BlockTables::List::number<kernels::SiteAccess> == route_access);

int64_t cell_of(const Network& network, int32_t cost) {
  return cost == no_arc || cost == network.absent() ? k::missing_connection : cost;
}

void write_trips(const Network& network, const Timetable& times, const BlockTables& tables) {
  const Instance& instance = network.instance();
  const std::vector<int> positions = instance.positions();
  tables.ready_via_depot[0] = k::never;
  tables.due[0] = -1;
  for (const int trip : instance.order) {
    const Trip& own = times.trips[trip];
    const int node = positions[trip] + 1;
    const int layover = times.layover_after(trip);
    tables.start[node] = own.start;
    tables.end[node] = own.end;
    tables.ready[node] = own.goes_on ? k::never : own.end + layover;
    tables.ready_via_depot[node] =
        own.goes_on ? k::never : own.end + std::max(layover, times.depot_stay.value_or(0));
    tables.due[node] = own.is_continuation ? -1 : own.start;
    tables.origin[node] = own.from;
    tables.destination[node] = own.to;
    tables.line[node] = own.route;
    tables.last_of_day[node] = network.end_of_day(node - 1);
    tables.trip_metres[node] = own.metres;
    const int granted = times.granted.empty() ? -1 : times.granted[trip];
    if (granted < 0) continue;
    tables.granted[node] = positions[granted] + 1;
    tables.granted_cost[node] = cell_of(network, instance.direct_link(trip, granted));
  }
  std::ranges::transform(times.travel, tables.travel,
                         [](int32_t time) { return time == no_arc ? k::never : time; });
  std::ranges::copy(times.metres, tables.metres);
}

void write_garages(const Network& network, const Timetable& times, const k::BlocksInfo& info,
                   const BlockTables& tables) {
  const Instance& instance = network.instance();
  const bool has_bars = kernels::is_active<BlockTables::List, kernels::SiteAccess>(info);
  for (int garage = 0; garage < network.garages(); ++garage) {
    const int depot = garage % network.depots();
    const std::array fields{instance.fleet(depot).max_seconds, instance.fleet(depot).max_metres,
                            int64_t{garage}};
    for (size_t field = 0; field < fields.size(); ++field)
      tables.vehicle_fields[field][garage] = fields[field];
    tables.depot_place[garage] = depot;
    for (const int position : network.whole().trips) {
      const int trip = instance.order[position];
      const int64_t cell = int64_t{garage} * info.nodes + position + 1;
      tables.pull_out_cost[cell] = cell_of(network, network.pull_out(garage, position));
      tables.pull_in_cost[cell] = cell_of(network, network.pull_in(position, garage));
      tables.pull_out_time[cell] =
          times.trips[trip].start - instance.leg(depot, at_depot, trip).seconds;
      tables.pull_in_time[cell] =
          times.trips[trip].end + instance.leg(depot, trip, at_depot).seconds;
      if (has_bars) tables.pairs[route_access][cell] = instance.may_run(depot, trip) ? 0 : 1;
    }
  }
}

}  // namespace

k::Variant variant_for(const Network& network) {
  // A missing connection must cost far more than a vehicle, and every sum must fit.
  const bool narrow = 3 * network.dearest() < UINT16_MAX && network.trips() <= 15'000;
  return narrow ? k::Variant::bits16 : k::Variant::bits32;
}

kernels::Workload make_workload(const Relaxation& assignment, const k::BlocksInfo& info,
                                std::span<const int> garages, kernels::Target target, int threads) {
  const Network& network = assignment.network();
  const auto workload = [&]<class Model>(Model, kernels::Kernel kernel) {
    return kernels::lay_out<Model>(info, kernel, [&](const auto& tables) {
      const auto degrees = info.side > 0
                               ? write_costs<Model>(network, info.side, tables.costs, threads)
                               : std::vector<int>(network.trips());
      write_neighbours(assignment, info, tables.neighbours);
      std::ranges::copy(garages, tables.vehicle);
      const auto rank = [&](k::Order order, const auto& key) {
        write_ranks(tables.ranks + int64_t{info.nodes} * order, info.nodes, key);
      };
      rank(k::fewest_connections_first,
           [&](int node) { return node == 0 ? 0 : degrees[node - 1]; });
      rank(k::earliest_first, [](int node) { return node; });
      rank(k::latest_first, [](int node) { return -node; });
      if constexpr (std::is_same_v<Model, k::Blocks>) {
        const std::optional<Timetable>& times = network.instance().timetable;
        if (!times) return;
        write_trips(network, *times, tables);
        write_garages(network, *times, info, tables);
      }
    });
  };
  if (needs_timetable(network))
    return workload(k::Blocks(), kernels::kernel_for<k::BlocksPreset>(target, 0));
  const k::Variant variant = variant_for(network);
  return k::with_model(variant, [&](auto model) {
    return workload(model, kernels::kernel_for<k::Problem>(target, static_cast<int>(variant)));
  });
}

}  // namespace salvo::mdvsp
