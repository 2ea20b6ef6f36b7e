// Lays a working day out for its kernels.
#pragma once

#include "host/problems/vrp/search/scaled_instance.h"
#include "kernels/problems/vrp/day/model.h"
#include "kernels/problems/vrp/day/round.h"
#include "kernels/problems/vrp/presets.h"
#include "kernels/sequences/layout.h"

namespace salvo::vrp {

template <class Model>
inline constexpr bool is_day_model = std::is_same_v<Model, kernels::vrp::WorkingDay>;

template <class Visit>
auto with_any_model(kernels::vrp::Variant variant, const Visit& visit) {
  if (variant == kernels::vrp::Variant::day) return visit(kernels::vrp::WorkingDay());
  return kernels::vrp::with_model(variant, visit);
}

/// As kernels::lay_out(), but a working day has rounds of its own.
template <class Model, class Write>
kernels::Workload lay_out_routing(const kernels::vrp::Info& info, kernels::Kernel kernel,
                                  const Write& write) {
  kernels::Workload workload = kernels::lay_out<Model>(info, kernel, write);
  if constexpr (is_day_model<Model>) {
    workload.scratch_bytes = [info](int trials) {
      kernels::Arena size(nullptr);
      kernels::vrp::DayRound::carve(size, info, trials);
      return size.used();
    };
  }
  return workload;
}

/// What one type of vehicle costs, in the kernels' units.
struct DayRates {
  DayRates(const ScaledInstance& instance, int type);

  int64_t fixed;  ///< It includes the pay for breaks and for the first loading.
  int64_t driving;
  int64_t service;
  int64_t waiting;
  double imbalance;
};

/// What the search adds to its costs, so that it heeds what comes before them. All are 0 that the
/// instance has no use for.
struct DayRanks {
  explicit DayRanks(const ScaledInstance& instance);

  int64_t detour;                      ///< Serving one more stop hardly ever costs more than this.
  int64_t route = 0;                   ///< It outweighs all costs.
  int64_t stop;                        ///< It outweighs those and the routes.
  double finest_priority = unlimited;  ///< The least difference between two priorities.
  int64_t priority = 0;                ///< That difference outweighs those and the stops.
};

/// Fills in what the instance alone decides.
void describe_day(const ScaledInstance& instance, kernels::vrp::Info& info);

/// Writes the roads, and all that other presets lack. The fleet must have been written.
void write_day(const ScaledInstance& instance, const kernels::vrp::Info& info,
               const kernels::SequenceTables<kernels::vrp::WorkingDay>& tables, int threads);

}  // namespace salvo::vrp
