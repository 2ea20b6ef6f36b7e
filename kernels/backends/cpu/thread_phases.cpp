#include "kernels/backends/cpu/thread_phases.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "kernels/backends/cpu/fork_join.h"

namespace salvo::kernels {
namespace {

/// Consecutive tasks of one solution, which one thread takes at a time.
struct Batch {
  int solution;
  Phase phase;
  int begin;
  int end;
  int neighbourhood = 0;
};

void work_on(const PhaseKernels& kernels, const Launch& launch, const Batch& batch) {
  if (batch.begin == batch.end) return;
  const uint64_t evaluated =
      kernels.work_on_cpu(launch, batch.solution, batch.phase, batch.begin, batch.end);
  const auto add_to = [&](uint64_t& count) {
    std::atomic_ref(count).fetch_add(evaluated, std::memory_order_relaxed);
  };
  Summary& summary = launch.summaries[batch.solution];
  add_to(summary.moves_evaluated);
  if (batch.phase == Phase::proposals) add_to(summary.moves[batch.neighbourhood].evaluated);
}

Batch cache_of(int solution, const SharedWork& work) {
  return {solution, Phase::cache, 0, work.cache_tasks};
}

Batch tasks_of(int solution, const SharedWork& work) {
  return {solution, work.phase, 0, work.tasks, work.neighbourhood};
}

void run_alone(const PhaseKernels& kernels, Launch launch, int solution) {
  for (SharedWork work; (work = kernels.lead_on_cpu(launch, solution)).phase != Phase::none;) {
    work_on(kernels, launch, cache_of(solution, work));
    work_on(kernels, launch, tasks_of(solution, work));
    launch.resumes = true;
  }
}

/// Batches shrink with the work that is left, so that they are few and all threads end together.
void divide(const std::vector<SharedWork>& works, Batch (*whole_of)(int, const SharedWork&),
            int threads, std::vector<Batch>& batches) {
  batches.clear();
  int64_t left = 0;
  for (const SharedWork& work : works) left += whole_of(0, work).end;
  for (int solution = 0; const SharedWork& work : works) {
    Batch rest = whole_of(solution++, work);
    // Fewer of the short tasks would take less time than handing them to another core.
    const int least = rest.phase == Phase::trials ? 1 : 8;
    while (rest.begin < rest.end) {
      const auto size = static_cast<int>(
          std::min<int64_t>(std::max<int64_t>(left / (3 * threads), least), rest.end - rest.begin));
      batches.push_back(
          {rest.solution, rest.phase, rest.begin, rest.begin + size, rest.neighbourhood});
      rest.begin += size;
      left -= size;
    }
  }
}

}  // namespace

void run_phases(const PhaseKernels& kernels, Launch launch, int threads) {
  if (launch.width % threads == 0) {
    in_parallel(launch.width, threads, [&](int solution) { run_alone(kernels, launch, solution); });
    return;
  }
  std::vector<SharedWork> works(static_cast<size_t>(launch.width));
  std::vector<Batch> batches;
  const std::function<void(int)> lead = [&](int solution) {
    works[static_cast<size_t>(solution)] = kernels.lead_on_cpu(launch, solution);
  };
  const std::function<void(int)> work = [&](int index) {
    work_on(kernels, launch, batches[static_cast<size_t>(index)]);
  };
  for (;; launch.resumes = true) {
    in_parallel(launch.width, threads, lead);
    if (std::ranges::count(works, Phase::none, &SharedWork::phase) == launch.width) return;
    for (const auto whole_of : {cache_of, tasks_of}) {
      divide(works, whole_of, threads, batches);
      in_parallel(static_cast<int>(batches.size()), threads, work);
    }
  }
}

}  // namespace salvo::kernels
