// The work on one solution as plain functions, each for one CPU thread.
#pragma once

#include "kernels/engine/phases.h"

#ifdef SALVO_VECTOR_CODE
#include "kernels/backends/cpu/vector_lanes.h"
#endif

namespace salvo::kernels::inline SALVO_TARGET {

#ifdef SALVO_VECTOR_CODE
template <class Int>
using ThreadTeam = Team<OneThread, VectorLanes<Int>>;
#else
template <class Int>
using ThreadTeam = Team<OneThread, ScalarLanes<Int>>;
#endif

template <class Walker>
void thread_kernel(const Launch& launch, int solution) {
  const auto index = static_cast<size_t>(solution);
  const Walker walker(launch.tables + index * launch.table_stride,
                      launch.states + index * launch.state_bytes, launch.burst);
  run_burst(walker, launch.burst, solution, launch.summaries[solution]);
}

template <class Walker>
SALVO_STAGE uint64_t make_trials(const Relay<Walker>& relay, const Burst& burst, int begin,
                                 int end) {
  typename Walker::Overlay overlay;
  if constexpr (Walker::Team::width > 1) overlay.clear_for_vectors();
  uint64_t evaluated = 0;
  for (int task = begin; task < end; ++task) {
    do_task<Phase::trials>(relay, burst, task, &overlay, evaluated);
  }
  return evaluated;
}

template <class Walker>
uint64_t do_tasks(const Launch& launch, int solution, Phase phase, int begin, int end) {
  const Relay<Walker>& relay = Relay<Walker>::of(launch, solution);
  if (phase == Phase::trials) return make_trials(relay, launch.burst, begin, end);
  uint64_t evaluated = 0;
  for (int task = begin; task < end; ++task) {
    if (phase == Phase::cache) {
      do_task<Phase::cache>(relay, launch.burst, task, nullptr, evaluated);
    } else {
      do_task<Phase::proposals>(relay, launch.burst, task, nullptr, evaluated);
    }
  }
  return evaluated;
}

template <template <class, class> class Walker, class Model>
Kernel kernel_of() {
  using ThreadWalker = Walker<ThreadTeam<typename Model::Int>, Model>;
  Kernel kernel{.on_cpu = thread_kernel<ThreadWalker>};
  if constexpr (IsWalker<ThreadWalker>) {
    kernel.neighbourhoods = ThreadWalker::neighbourhood_count;
    for (int k = 0; k < kernel.neighbourhoods; ++k) {
      kernel.neighbourhood_names[k] = ThreadWalker::neighbourhood_name(k);
    }
  }
  if constexpr (HasRounds<ThreadWalker>) {
    kernel.phases.lead_on_cpu = [](const Launch& launch, int solution) {
      return lead<ThreadWalker>(launch, solution, launch.resumes);
    };
    kernel.phases.work_on_cpu = do_tasks<ThreadWalker>;
  }
  return kernel;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
