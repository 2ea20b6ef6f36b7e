// Cheapest insertion of a job over all places. Each job's least detour on each machine is cached,
// so only the machines that a trial has touched, and the best of the rest, are searched gap by gap.
#pragma once

#include "kernels/problems/upmsp/info.h"
#include "kernels/sequences/perturbation/near_routes.h"

namespace salvo::kernels::upmsp::inline SALVO_TARGET {

template <class Int>
struct DetourCache {
  /// By job and machine: the least load that the job would add there, as last committed.
  Int* detours;
  uint8_t* is_stale;  ///< By machine: whether its detours are out of date.
  int32_t* any_stale;

  SALVO_INLINE void carve_memory(Arena& arena, const Info& info) {
    any_stale = arena.take<int32_t>(1);
    is_stale = arena.take<uint8_t>(info.routes);
    detours = arena.take<Int>(int64_t{info.nodes} * info.routes + max_lanes);
  }
};

template <class S, class V>
SALVO_INLINE V row_start(const S& s, V machine, V job) {
  const typename S::Int nodes = s.info.nodes;
  return (machine * nodes + job) * nodes;
}

template <class S>
SALVO_INLINE const auto* row_from(const S& s, typename S::Int machine, typename S::Int job) {
  return s.tables.arcs + row_start(s, machine, job);
}

template <class S>
SALVO_INLINE const auto* row_into(const S& s, typename S::Int machine, typename S::Int job) {
  return s.tables.transposed + row_start(s, machine, job);
}

/// For the whole team: returns the greatest load of any machine.
template <class S, class Int = typename S::Int>
SALVO_INLINE Int makespan(const S& s) {
  return S::Team::reduce(
      s.info.routes, Int{0}, [&](int machine) { return s.routes.distance[machine]; },
      [](Int a, Int b) { return greater(a, b); });
}

/// For one group: tries some jobs, one per lane, in every gap of a machine that has changed. Those
/// are rows of the two matrices, so nothing is gathered.
template <class S>
SALVO_INLINE void refresh_detours(const S& s, int machine, int first_job, int jobs) {
  using Group = typename S::Group;
  using Int = typename S::Int;
  if (s.is_stale[machine] == 0) return;
  const auto* const node = s.slots.node + s.routes.begin[machine];
  const auto* const edge = s.slots.edge + s.routes.begin[machine];
  const int last_gap = s.routes.size[machine];
  const int64_t stride = s.info.routes;
  Group::scan(jobs, [&](int k) {
    const int job = first_job + k;
    typename S::Vec least = largest<Int>;
    for (int gap = 0; gap <= last_gap; ++gap) {
      least = lesser(least, Group::load(row_from(s, machine, node[gap]) + job) +
                                Group::load(row_into(s, machine, node[gap + 1]) + job) - edge[gap]);
    }
    Int lanes[Group::width];
    Group::store_all(lanes, least);
    Int* const detours = s.detours + job * stride + machine;
    const int count = lesser(int{Group::width}, jobs - k);
    for (int lane = 0; lane < count; ++lane) detours[lane * stride] = lanes[lane];
  });
}

/// The cheapest of the machines for which is_untouched(k) holds, in the lanes from machine k on.
/// The index is the machine.
template <class Team, class S, class Untouched>
SALVO_INLINE Choice<typename S::Int> cheapest_machine(const S& s, int job, int skipped,
                                                      const Untouched& is_untouched) {
  using Vec = typename S::Vec;
  const int machines = s.info.routes;
  Choice<Vec> best{Vec(largest<typename S::Int>), Vec(0)};
  Team::scan(machines, [&](int k) {
    const Vec machine = Team::counting_from(k);
    const Vec load = Team::load(s.routes.distance + k);
    const Vec detour = Team::load(s.detours + int64_t{job} * machines + k);
    best.offer_in_order(machine < machines && is_untouched(k) && machine != skipped,
                        s.cost_of_length(machine, load + detour) - s.cost_of_length(machine, load),
                        machine);
  });
  return Team::best_of(best);
}

struct CachedDetours : InsertionRule {
  /// Before a round, a task refreshes the detours of some jobs on one machine.
  static constexpr bool has_cache = true;
  static constexpr int jobs_per_task = 32;

  template <class S>
  static SALVO_INLINE int cache_tasks(const S& s) {
    const int batches = (s.info.nodes + jobs_per_task - 1) / jobs_per_task;
    return *s.any_stale == 0 ? 0 : batches * s.info.routes;
  }

  template <class S>
  static SALVO_INLINE void refresh_cache(const S& s, int task) {
    const int first_job = task / s.info.routes * jobs_per_task;
    refresh_detours(s, task % s.info.routes, first_job,
                    lesser(s.info.nodes - first_job, int{jobs_per_task}));
  }

  template <class S>
  static SALVO_INLINE void note_cache_fresh(const S& s) {
    S::Team::each(s.info.routes, [&](int machine) { s.is_stale[machine] = 0; });
    S::Team::once([&] { *s.any_stale = 0; });
  }

  /// For `Workers`, a team or a group: offers the gaps of a machine that the job tries.
  template <class Workers, class S>
  static SALVO_INLINE void offer_machine(const S& s, int job, int machine, int skipped_gap,
                                         Choice<typename S::Vec>& best) {
    offer_gaps<Workers>(s, job, machine, skipped_gap, best);
  }

  /// While a solution is loaded there is no best makespan yet, so its own stands in.
  template <class S>
  static SALVO_INLINE void prepare(const S& s, bool loading) {
    if (loading) {
      const int64_t target = makespan(s) - 1;
      S::Team::once([&] { s.totals->target = target; });
    }
    if (*s.any_stale == 0) return;
    S::Team::tasks(s.info.routes,
                   [&](int machine) { refresh_detours(s, machine, 0, s.info.nodes); });
    note_cache_fresh(s);
  }

  template <class S, class Work>
  static SALVO_INLINE void expect(const S& s, const Work& work, int job) {
    // Of longer rows, an insertion reads only a small part.
    constexpr int longest_row = 512 / sizeof(typename S::Model::Cell);
    if (s.info.nodes > longest_row) return;
    for (int i = 0; i < work.drafts(); ++i) {
      prefetch(row_into(s, work.route_of_draft(i), job), s.info.nodes);
      prefetch(row_from(s, work.route_of_draft(i), job), s.info.nodes);
    }
  }

  template <class S>
  static SALVO_INLINE Choice<typename S::Int> cheapest_gap(
      const S& s, int job, const GapRequest<typename S::Int>& request, uint64_t& evaluated) {
    using Int = typename S::Int;
    using Vec = typename S::Vec;
    Choice<Vec> lanes{Vec(request.budget), Vec(largest<Int>)};
    int gaps = s.info.routes;
    // The next best gap is usually on the same machine, so a blink passes over all of that.
    const int skipped = request.skipped_gap < 0 ? -1 : route_of_gap(s, request.skipped_gap);
    const auto search = [&](int machine) {
      if (machine == skipped) return;
      offer_gaps<typename S::Team>(s, job, machine, -1, lanes);
      gaps += s.routes.size[machine] + 1;
    };
    for (int i = 0; i < s.totals->drafts; ++i) search(s.drafts[i].route);
    Choice<Int> best = S::Team::best_of(lanes);
    const auto is_untouched = [&](int k) {
      return S::Team::load(s.routes.begin + k) < s.draft_zone;
    };
    if (const Choice<Int> other = cheapest_machine<typename S::Team>(s, job, skipped, is_untouched);
        other.delta <= best.delta && other.delta != largest<Int>) {
      search(static_cast<int>(other.index));
      best = S::Team::best_of(lanes);
    }
    if (S::Team::rank() == 0) evaluated += static_cast<uint64_t>(gaps);
    return best;
  }

  /// Leads a trial's GapSearch to the places that cheapest_gap() tries.
  template <class S, class Search>
  static SALVO_INLINE void try_places(const S& s, Search& search) {
    using Group = typename S::Group;
    using Int = typename S::Int;
    const auto& trial = search.trial();
    const int skipped = search.skipped_gap() < 0 ? -1 : trial.route_of_gap(search.skipped_gap());
    SALVO_ROLLED
    for (int i = 0; i < trial.drafts(); ++i) {
      const int machine = trial.route_of_draft(i);
      if (machine == skipped) continue;
      search.try_draft(i);
      if (trial.is_divided(machine) && trial.draft_on(machine) == i) search.try_route(machine);
    }
    const Choice<Int> other = cheapest_machine<Group>(s, search.element(), skipped, [&](int k) {
      typename S::Vec machine = Group::counting_from(k);
      SALVO_ROLLED
      for (int i = 0; i < trial.drafts(); ++i) {
        machine = choose(machine == trial.route_of_draft(i), typename S::Vec(-1), machine);
      }
      return machine > -1;
    });
    if (other.delta != largest<Int> && other.delta <= search.best().delta) {
      search.try_route(static_cast<int>(other.index));
    }
  }
};

}  // namespace salvo::kernels::upmsp::inline SALVO_TARGET
