#include "host/problems/upmsp/search/tables.h"

#include <numeric>

#include "host/engine/sequences/sequences.h"
#include "kernels/backends/cpu/fork_join.h"
#include "kernels/engine/targets.h"
#include "kernels/problems/upmsp/model.h"

namespace salvo::upmsp {
namespace {

namespace k = kernels::upmsp;

std::span<const int64_t> of_job(const Instance& instance, std::span<const int64_t> arcs, int job) {
  const auto machines = static_cast<size_t>(instance.machines);
  return arcs.subspan(static_cast<size_t>(job) * machines, machines);
}

template <class Model>
void write_arcs(const Instance& instance, const kernels::SequenceTables<Model>& tables,
                int threads) {
  // A band of rows at a time keeps the transposed writes in the cache.
  constexpr int64_t band = 64;
  const int64_t n = instance.jobs + 1;
  in_parallel(instance.machines, threads, [&](int machine) {
    auto* const arcs = tables.arcs + machine * n * n;
    auto* const transposed = tables.transposed + machine * n * n;
    for (int from = 0; from < n; ++from) {
      for (int to = 0; to < n; ++to) {
        arcs[from * n + to] = static_cast<Model::Cell>(instance.arc(machine, from - 1, to - 1));
      }
    }
    for (int64_t first = 0; first < n; first += band) {
      for (int64_t to = 0; to < n; ++to) {
        for (int64_t from = first; from < std::min(first + band, n); ++from) {
          transposed[to * n + from] = arcs[from * n + to];
        }
      }
    }
  });
}

/// A job's neighbours are those that it could follow most cheaply, counting what it costs them to
/// be on that machine.
template <class Model>
void write_neighbours(const Instance& instance, std::span<const int64_t> least_arcs,
                      const k::Info& info, const kernels::SequenceTables<Model>& tables,
                      int threads) {
  constexpr int64_t machines_tried = 4;
  const int64_t n = info.nodes;
  std::vector<int64_t> least(static_cast<size_t>(instance.jobs));
  for (int job = 0; int64_t& value : least) value = urgency(instance, least_arcs, job++).least;
  in_parallel(instance.jobs, threads, [&](int job) {
    std::vector<std::pair<int64_t, int>> ranked;
    ranked.reserve(least.size());
    for (int other = 0; other < instance.jobs; ++other) {
      int64_t cost = INT64_MAX;
      for (int64_t rank = 0; rank < std::min<int64_t>(machines_tried, info.routes); ++rank) {
        const int64_t machine = tables.fastest[(job + 1) * int64_t{info.routes} + rank];
        const int64_t arc = tables.transposed[(machine * n + job + 1) * n + other + 1];
        cost =
            std::min(cost, arc + of_job(instance, least_arcs, other)[static_cast<size_t>(machine)]);
      }
      if (other != job) ranked.emplace_back(cost - least[static_cast<size_t>(other)], other + 1);
    }
    std::ranges::partial_sort(ranked, ranked.begin() + info.listed_neighbours);
    std::ranges::transform(ranked.begin(), ranked.begin() + info.listed_neighbours,
                           tables.neighbours + (job + 1) * int64_t{info.listed_neighbours},
                           [](const auto& entry) { return entry.second; });
  });
}

template <class Model>
void write_tables(const Instance& instance, std::span<const int64_t> least_arcs,
                  const k::Info& info, const kernels::SequenceTables<Model>& tables, int threads) {
  threads = threads_for(int64_t{info.routes} * info.nodes * info.nodes, threads);
  write_arcs(instance, tables, threads);
  std::ranges::transform(least_arcs, tables.least + info.routes,
                         [](int64_t arc) { return static_cast<Model::Int>(arc); });
  for (int job = 0; job < instance.jobs; ++job) {
    const std::span machines(tables.fastest + (job + 1) * int64_t{info.routes},
                             static_cast<size_t>(info.routes));
    std::iota(machines.begin(), machines.end(), 0);
    std::ranges::stable_sort(machines, {}, [&](auto machine) {
      return of_job(instance, least_arcs, job)[static_cast<size_t>(machine)];
    });
  }
  write_neighbours(instance, least_arcs, info, tables, threads);
  const auto of_node = [&](int node) {
    return node == 0 ? Urgency{} : urgency(instance, least_arcs, node - 1);
  };
  const auto rank = [&](k::Order order, const auto& key) {
    write_ranks(tables.ranks + int64_t{info.nodes} * order, info.nodes, key);
  };
  rank(k::most_regret_first, [&](int node) { return -of_node(node).regret; });
  rank(k::longest_first, [&](int node) { return -of_node(node).least; });
  rank(k::shortest_first, [&](int node) { return of_node(node).least; });
}

}  // namespace

Urgency urgency(const Instance& instance, std::span<const int64_t> least_arcs, int job) {
  int64_t least = INT64_MAX;
  int64_t second = INT64_MAX;
  for (const int64_t arc : of_job(instance, least_arcs, job)) {
    second = std::min(second, std::max(least, arc));
    least = std::min(least, arc);
  }
  return {least, instance.machines > 1 ? second - least : 0};
}

k::Variant variant_for(const Instance& instance) {
  const int64_t longest =
      int64_t{instance.processing_times.largest()} + instance.setup_times.largest();
  const int64_t n = instance.jobs + 1;
  const bool narrow = n * longest < (1 << 28) && instance.machines * n * n < (1 << 30);
  if (!narrow || longest > UINT16_MAX) return k::Variant::bits32;
  return longest > UINT8_MAX ? k::Variant::bits16 : k::Variant::bits8;
}

kernels::Workload make_workload(const Instance& instance, std::span<const int64_t> least_arcs,
                                const k::Info& info, kernels::Target target, int threads) {
  const k::Variant variant = variant_for(instance);
  const auto workload = [&]<class Model>(Model) {
    return kernels::lay_out<Model>(
        info, kernels::kernel_for<k::Problem>(target, static_cast<int>(variant)),
        [&](const auto& tables) { write_tables(instance, least_arcs, info, tables, threads); });
  };
  return k::with_model(variant, workload);
}

}  // namespace salvo::upmsp
