// Cheapest insertion of a job over all places. Each job's least detour on each machine is cached,
// so only the machines that a trial has touched, and the best of the rest, are searched gap by gap.
#pragma once

#include "kernels/sequences/placement.h"
#include "kernels/upmsp/solution.h"

namespace salvo::kernels::upmsp::inline SALVO_TARGET {

/// Tries every job, one per lane, in every gap of the machines that changed. Those are rows of the
/// two matrices, so nothing is gathered.
template <class S>
SALVO_INLINE void refresh_detours(const S& s) {
  using Team = typename S::Team;
  using Vec = typename S::Vec;
  if (*s.any_stale == 0) return;
  for (int machine = 0; machine < s.shape.routes; ++machine) {
    if (s.is_stale[machine] == 0) continue;
    const auto* const node = s.slots.node + s.routes.begin[machine];
    const auto* const edge = s.slots.edge + s.routes.begin[machine];
    const int last_gap = s.routes.size[machine];
    Team::fill(s.fresh_detours, s.shape.nodes, [&](int job) {
      Vec least = largest<typename S::Int>;
      for (int gap = 0; gap <= last_gap; ++gap) {
        least = lesser(least, Team::load(s.row_from(machine, node[gap]) + job) +
                                  Team::load(s.row_into(machine, node[gap + 1]) + job) - edge[gap]);
      }
      return least;
    });
    const int64_t stride = s.shape.routes;
    Team::each(s.shape.nodes,
               [&](int job) { s.detours[job * stride + machine] = s.fresh_detours[job]; });
  }
  Team::each(s.shape.routes, [&](int machine) { s.is_stale[machine] = 0; });
  Team::once([&] { *s.any_stale = 0; });
}

/// Offers each gap of a machine, at what the job would cost there.
template <class S>
SALVO_INLINE void offer_gaps(const S& s, int job, int machine, Choice<typename S::Vec>& best) {
  using Team = typename S::Team;
  using Vec = typename S::Vec;
  const int begin = s.routes.begin[machine];
  const int total = s.routes.size[machine] + 1;
  const auto load = s.routes.distance[machine];
  const auto* const into = s.row_into(machine, job);
  const auto* const from = s.row_from(machine, job);
  const Vec old_cost = s.cost_of(load);
  Team::scan(total, [&](int k) {
    const typename S::Run gap{begin + k};
    const Vec detour = Team::look_up(into, s.shape.nodes, gap.read(s.slots.node)) +
                       Team::look_up(from, s.shape.nodes, (gap + 1).read(s.slots.node)) -
                       gap.read(s.slots.edge);
    best.offer(gap.numbers() < begin + total, s.cost_of(detour + load) - old_cost, gap.numbers());
  });
}

/// Among the machines without a draft. The index is the machine.
template <class S>
SALVO_INLINE Choice<typename S::Int> cheapest_machine(const S& s, int job, int skipped) {
  using Team = typename S::Team;
  using Vec = typename S::Vec;
  const int machines = s.shape.routes;
  Choice<Vec> best{Vec(largest<typename S::Int>), Vec(0)};
  Team::scan(machines, [&](int k) {
    const Vec machine = Team::counting_from(k);
    const Vec load = Team::load(s.routes.distance + k);
    const Vec detour = Team::load(s.detours + int64_t{job} * machines + k);
    const auto untouched = Team::load(s.routes.begin + k) < s.draft_zone;
    best.offer_in_order(machine < machines && untouched && machine != skipped,
                        s.cost_of(load + detour) - s.cost_of(load), machine);
  });
  return Team::best_of(best);
}

template <class S>
SALVO_INLINE Choice<typename S::Int> cheapest_gap(const S& s, int job,
                                                  const GapRequest<typename S::Int>& request,
                                                  uint64_t& evaluated) {
  using Int = typename S::Int;
  using Vec = typename S::Vec;
  Choice<Vec> lanes{Vec(request.budget), Vec(largest<Int>)};
  int gaps = s.shape.routes;
  // The next best gap is usually on the same machine, so a blink passes over all of that.
  const int skipped = request.skipped_gap < 0 ? -1 : route_of_gap(s, request.skipped_gap);
  const auto search = [&](int machine) {
    if (machine == skipped) return;
    offer_gaps(s, job, machine, lanes);
    gaps += s.routes.size[machine] + 1;
  };
  for (int i = 0; i < s.totals->drafts; ++i) search(s.drafts[i].route);
  Choice<Int> best = S::Team::best_of(lanes);
  if (const Choice<Int> other = cheapest_machine(s, job, skipped);
      other.delta <= best.delta && other.delta != largest<Int>) {
    search(static_cast<int>(other.index));
    best = S::Team::best_of(lanes);
  }
  if (S::Team::rank() == 0) evaluated += static_cast<uint64_t>(gaps);
  return best;
}

}  // namespace salvo::kernels::upmsp::inline SALVO_TARGET
