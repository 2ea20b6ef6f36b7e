#include "host/problems/upmsp/search/factory_tables.h"

#include <numeric>

#include "host/engine/search/decimals.h"
#include "host/engine/sequences/sequences.h"
#include "kernels/engine/targets.h"
#include "kernels/problems/upmsp/factory/model.h"

namespace salvo::upmsp {
namespace {

using FactoryTables = kernels::SequenceTables<kernels::upmsp::Factory>;

static_assert(FactoryTables::List::number<kernels::upmsp::Completion> == completion &&
              FactoryTables::List::number<kernels::upmsp::Tardiness> == tardiness &&
              FactoryTables::List::number<kernels::SiteAccess> == machine_access);

/// Lowers a power of ten until `total` times it fits.
double fitted(double scale, double total, double most) {
  while (total * scale > most) scale /= 10;
  return scale;
}

void write_machines(const ScaledFactory& scaled, const kernels::upmsp::FactoryInfo& info,
                    const FactoryTables& tables) {
  const Factory& factory = scaled.source();
  const int64_t cells = int64_t{factory.setup_classes} * factory.setup_classes;
  for (uint32_t* cell = tables.changeovers;
       const std::vector<double>& table : factory.changeovers) {
    for (const double time : table) *cell++ = static_cast<uint32_t>(scaled.time(time));
  }
  const bool has_bars = kernels::is_active<FactoryTables::List, kernels::SiteAccess>(info);
  for (int machine = 0; machine < info.routes; ++machine) {
    const Machine& own = factory.machines[machine];
    tables.table_start[machine] = own.table * cells;
    tables.vehicle_fields[0][machine] = machine;
    for (int job = 0; job < factory.job_count(); ++job) {
      const int64_t cell = int64_t{machine} * info.nodes + job + 1;
      tables.processing[cell] = scaled.processing(machine, job);
      tables.first_arcs[cell] = scaled.time(own.free) +
                                scaled.time(factory.setup(machine, no_job, job)) +
                                tables.processing[cell];
      if (has_bars) tables.pairs[machine_access][cell] = factory.can_run(machine, job) ? 0 : 1;
    }
  }
}

void write_jobs(const ScaledFactory& scaled, const FactoryTables& tables) {
  const Factory& factory = scaled.source();
  const int machines = factory.machine_count();
  for (int job = 0; const Job& own : factory.jobs) {
    const int64_t node = job + 1;
    tables.release[node] = scaled.time(own.release);
    tables.due[node] = scaled.due(job);
    tables.weight[node] = scaled.weight(job);
    tables.setup_class[node] = own.setup_class;
    // Among machines that are equally fast, each job prefers others.
    std::vector<int> able;
    for (int i = 0; i < machines; ++i) {
      if (factory.can_run((job + i) % machines, job)) able.push_back((job + i) % machines);
    }
    std::ranges::stable_sort(able, {},
                             [&](int machine) { return factory.processing(machine, job); });
    tables.able[node] = std::ssize(able);
    for (int rank = 0; rank < machines && !able.empty(); ++rank)
      tables.fastest[node * machines + rank] = able[rank % able.size()];
    ++job;
  }
}

/// Half of a job's neighbours are those of its class that are due at about its time, and the
/// others those of any class.
void write_neighbours(const kernels::upmsp::FactoryInfo& info, const FactoryTables& tables) {
  const int jobs = info.nodes - 1;
  const int listed = info.listed_neighbours;
  std::vector<int> order(jobs);
  std::iota(order.begin(), order.end(), 1);
  for (const bool by_class : {false, true}) {
    std::ranges::stable_sort(order, {}, [&](int node) {
      return std::tuple(by_class ? tables.setup_class[node] : 0, tables.due[node],
                        tables.release[node]);
    });
    // With few jobs, one order lists them all.
    if (by_class && listed == jobs - 1) return;
    for (int place = 0; place < jobs; ++place) {
      for (int rank = 0; rank < (by_class ? listed / 2 : listed); ++rank) {
        const int other = place + jobs + (rank % 2 == 0 ? 1 + rank / 2 : -1 - rank / 2);
        tables.neighbours[int64_t{order[place]} * listed + (by_class ? listed - 1 - rank : rank)] =
            order[other % jobs];
      }
    }
  }
}

}  // namespace

ScaledFactory::ScaledFactory(const Factory& factory) : factory_(factory) {
  const auto finite = [&](double value) {
    refine_scale(time_scale_, value);
    return std::isfinite(value) ? value : 0;
  };
  double changeover = 0;
  for (const std::vector<double>& table : factory.changeovers) {
    for (const double value : table) changeover = std::max(changeover, finite(value));
  }
  double begin = 0;
  double overdue = 0;
  double weights = 0;
  for (const Machine& machine : factory.machines) begin = std::max(begin, finite(machine.free));
  for (int job = 0; const Job& own : factory.jobs) {
    double longest = 0;
    for (int machine = 0; machine < factory.machine_count(); ++machine)
      longest = std::max(longest, finite(factory.processing(machine, job)));
    horizon_ += changeover + longest;
    begin = std::max(begin, finite(own.release));
    overdue = std::max(overdue, -finite(own.due));
    refine_scale(weight_scale_, own.weight);
    weights += own.weight;
    ++job;
  }
  horizon_ += begin + overdue + changeover;
  time_scale_ = fitted(time_scale_, horizon_, 0x1p32 - 1);
  weight_scale_ = fitted(weight_scale_, weights, 0x1p24);
}

int64_t ScaledFactory::weight(int job) const {
  const Job& own = factory_.jobs[job];
  if (!std::isfinite(own.due) || own.weight == 0) return 0;
  return std::max<int64_t>(std::llround(own.weight * weight_scale_), 1);
}

kernels::Workload ScaledFactory::workload(const kernels::upmsp::FactoryInfo& info,
                                          kernels::Target target) const {
  return kernels::lay_out<kernels::upmsp::Factory>(
      info, kernels::kernel_for<kernels::upmsp::FactoryPreset>(target, 0),
      [&](const FactoryTables& tables) {
        write_machines(*this, info, tables);
        write_jobs(*this, tables);
        write_neighbours(info, tables);
        const auto least = [&](int64_t node) {
          return tables.processing[tables.fastest[node * info.routes] * info.nodes + node];
        };
        const auto rank = [&](int order, const auto& key) {
          write_ranks(tables.ranks + int64_t{info.nodes} * order, info.nodes, key);
        };
        rank(0, [&](int node) { return tables.due[node] + tables.release[node] - least(node); });
        rank(1, [&](int node) { return -least(node); });
        rank(2, [&](int node) { return 1024 * least(node) / (tables.weight[node] + 1); });
      });
}

}  // namespace salvo::upmsp
