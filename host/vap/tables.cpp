#include "host/vap/tables.h"

#include <algorithm>
#include <numeric>

#include "kernels/core/targets.h"
#include "kernels/vap/state.h"

namespace salvo::vap {
namespace {

namespace k = kernels::vap;
using kernels::Arena;
using kernels::Target;

void write_arcs(const Instance& instance, const auto& tables) {
  const int n = instance.terminals;
  const int periods = instance.periods;
  std::vector<int> origins(n);
  for (int to = 0; to < n; ++to) {
    const auto time = [&](int from) {
      return from == to ? periods : std::min(instance.travel_time(from, to), periods);
    };
    std::iota(origins.begin(), origins.end(), 0);
    std::ranges::stable_sort(origins, {}, time);
    int32_t* const within = tables.within + to * periods;
    for (int rank = 0; const int from : origins) {
      tables.travel[instance.lane(from, to)] = time(from);
      tables.departure[to * n + rank] = from - time(from) * n;
      tables.rank[instance.lane(from, to)] = rank++;
      if (time(from) < periods) ++within[time(from)];
    }
    std::partial_sum(within, within + periods, within);
  }
  for (int index = 0; const Load& load : instance.loads) {
    const int arrival = std::min(load.period + instance.travel_time(load.from, load.to), periods);
    ++tables.first_load[load.period * n + load.from + 1];
    tables.load_period[index] = load.period;
    tables.load_lane[index] = instance.lane(load.from, load.to);
    tables.load_end[index++] = arrival * n + load.to;
  }
  std::partial_sum(tables.first_load, tables.first_load + n * periods + 1, tables.first_load);
}

template <class Int>
void write_money(const Network& network, const k::Shape& shape, const k::Network<Int>& tables) {
  const Instance& instance = network.instance();
  const int n = instance.terminals;
  for (int type = 0; type < shape.tiles * shape.lanes; ++type) {
    const auto cell = [&](int arc) {
      return (int64_t{type / shape.lanes} * n * n + arc) * shape.lanes + type % shape.lanes;
    };
    const bool exists = std::cmp_less(type, instance.types.size());
    for (int from = 0; from < n; ++from) {
      for (int to = 0; to < n; ++to) {
        const int lane = instance.lane(from, to);
        const bool is_open = exists && instance.may_drive(type, from, to);
        tables.profits[cell(lane)] =
            is_open ? static_cast<Int>(network.profit(type, lane)) : -k::closed<Int>;
        tables.empty_costs[cell(to * n + tables.rank[lane])] =
            is_open ? static_cast<Int>(network.empty_cost(type, lane)) : k::closed<Int>;
      }
    }
  }
}

/// `Rest` follows the network in the tables, and fill() writes it. supply_of() is by start.
template <class Int, class Rest, class State>
kernels::Workload workload_with(const Network& network, const k::Shape& shape,
                                const auto& supply_of, const auto& fill) {
  Arena tables_size(nullptr);
  k::Network<Int>::carve(tables_size, shape);
  Rest::carve(tables_size, shape);
  Arena state_size(nullptr);
  State::carve(state_size, shape);
  kernels::Workload workload{kernels::AlignedBytes(tables_size.used()), state_size.used(), 0, {}};

  *reinterpret_cast<k::Shape*>(workload.tables.data()) = shape;
  Arena arena(workload.tables.data());
  const auto tables = k::Network<Int>::carve(arena, shape);
  write_arcs(network.instance(), tables);
  write_money(network, shape, tables);
  for (int start = 0; start < shape.starts; ++start) {
    const Supply& supply = network.instance().supplies[supply_of(start)];
    tables.start_type[start] = supply.type;
    tables.start_node[start] = supply.period * shape.terminals + supply.terminal;
  }
  fill(Rest::carve(arena, shape));
  return workload;
}

k::Shape with_sizes(const Network& network, k::Shape shape) {
  shape.terminals = network.instance().terminals;
  shape.periods = network.periods();
  shape.loads = network.loads();
  shape.tiles = (static_cast<int>(network.instance().types.size()) + shape.lanes - 1) / shape.lanes;
  return shape;
}

/// By tile, and one more.
std::vector<int> first_supplies(const Network& network, const k::Shape& shape) {
  std::vector<int> first(shape.tiles + 1);
  for (const Supply& supply : network.instance().supplies) ++first[supply.type / shape.lanes + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  return first;
}

}  // namespace

k::Shape pricing_shape(const Network& network, Target target) {
  const int vector_bytes = target == Target::avx512 ? 64 : target == Target::avx2 ? 32 : 0;
  k::Shape shape =
      with_sizes(network, {.lanes = std::max(vector_bytes / (network.needs_64_bits() ? 8 : 4), 1)});
  shape.starts = network.supplies();
  const std::vector<int> first = first_supplies(network, shape);
  for (int tile = 0; tile < shape.tiles; ++tile) {
    shape.starts_per_tile = std::max(shape.starts_per_tile, first[tile + 1] - first[tile]);
  }
  shape.surcharge_rows = 1 + std::min(network.loads(), max_capped_loads);
  return shape;
}

kernels::Workload pricing_workload(const Network& network, Target target) {
  const k::Shape shape = pricing_shape(network, target);
  kernels::Workload workload = with_money_type(network, [&]<class Int>(Int) {
    return workload_with<Int, k::PriceList<Int>, k::TileState<Int>>(
        network, shape, std::identity(), [&](const k::PriceList<Int>& list) {
          std::ranges::copy(first_supplies(network, shape), list.first_start);
        });
  });
  workload.code_length = shape.starts_per_tile * shape.periods;
  const k::Variant variant =
      network.needs_64_bits() ? k::Variant::pricing64 : k::Variant::pricing32;
  workload.kernel = kernels::kernel_for<k::Problem>(target, static_cast<int>(variant));
  return workload;
}

kernels::Workload rerouting_workload(const Network& network, k::Shape settings, Target target) {
  k::Shape shape = with_sizes(network, settings);
  shape.starts = network.vehicles();
  kernels::Workload workload = with_money_type(network, [&]<class Int>(Int) {
    return workload_with<Int, k::Offers<Int>, k::PlanState<Int>>(
        network, shape, [&](int vehicle) { return network.supply_of(vehicle); },
        [&](const k::Offers<Int>& offers) {
          for (int load = 0; load < shape.loads; ++load)
            offers.counts[load] = network.offered(load);
        });
  });
  workload.code_length = shape.starts * shape.periods;
  const k::Variant variant =
      network.needs_64_bits() ? k::Variant::rerouting64 : k::Variant::rerouting32;
  workload.kernel = kernels::kernel_for<k::Problem>(target, static_cast<int>(variant));
  return workload;
}

void write_tolls(const Network& network, std::span<const double> tolls, Search& search) {
  k::Shape shape = with_sizes(network, {});
  shape.starts = network.vehicles();
  with_money_type(network, [&]<class Int>(Int) {
    Arena before(nullptr);
    k::Network<Int>::carve(before, shape);
    std::vector<Int> whole(tolls.size());
    std::ranges::transform(tolls, whole.begin(), [&](double toll) {
      return static_cast<Int>(std::clamp(toll, 0.0, static_cast<double>(network.highest_price())));
    });
    search.write_tables(before.used(), std::as_bytes(std::span(whole)));
  });
}

}  // namespace salvo::vap
