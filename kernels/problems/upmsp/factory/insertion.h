// A factory's rule of insertion: a job tries its fastest machines, and those that the trial has
// touched. Tardiness is summed job by job, so on a long machine it tries only some of the gaps.
#pragma once

#include "kernels/problems/upmsp/factory/clock.h"
#include "kernels/sequences/attributes/site_access.h"
#include "kernels/sequences/perturbation/near_routes.h"

namespace salvo::kernels::upmsp::inline SALVO_TARGET {

template <class S>
SALVO_INLINE bool sums_tardiness(const S& s) {
  return is_active<typename S::Attributes, Tardiness>(s.info);
}

struct NearInTime : InsertionRule {
  /// A job tries so many gaps around its own time, and so many at the machine's end.
  static constexpr int near_gaps = 32;
  static constexpr int last_gaps = 8;
  /// A job that has had no place yet tries all gaps of a machine that has no more than these.
  static constexpr int first_gaps = 256;

  /// For `Workers`, a team or a group. Returns how many gaps it has offered.
  template <class Workers, class S>
  static SALVO_INLINE int offer_machine(const S& s, int job, int machine, int skipped_gap,
                                        Choice<typename S::Vec>& best) {
    const int begin = s.routes.begin[machine];
    const int end = begin + s.routes.size[machine] + 1;
    const int most_gaps = s.elements.slot[job] == 0 ? first_gaps : near_gaps + last_gaps;
    const bool is_long = sums_tardiness(s) && end - begin > most_gaps;
    SALVO_ROLLED
    for (int part = is_long ? 0 : 1; part < 2; ++part) {
      int first = is_long ? end - last_gaps : begin;
      if (part == 0) {
        first = lesser(greater(gap_at_own_time(s, job, machine) - near_gaps / 2, begin),
                       first - near_gaps);
      }
      offer_some_gaps<Workers>(s, job, machine, first, part == 0 ? first + near_gaps : end,
                               skipped_gap, best);
    }
    return is_long ? near_gaps + last_gaps : end - begin;
  }

  template <class S>
  static SALVO_INLINE Choice<typename S::Int> cheapest_gap(
      const S& s, int job, const GapRequest<typename S::Int>& request, uint64_t& evaluated) {
    using Vec = typename S::Vec;
    Choice<Vec> lanes{Vec(request.budget), Vec(largest<typename S::Int>)};
    const int drafts = s.totals->drafts;
    const auto able = static_cast<int>(s.tables.able[job]);
    const int choices = request.everywhere ? able : lesser(able, s.info.machine_choices);
    int gaps = 0;
    SALVO_ROLLED
    for (int i = -drafts; i < choices; ++i) {
      const int machine = i < 0 ? s.drafts[i + drafts].route : fastest(s, job, i);
      if (i < 0 ? !can_run(s, machine, job) : s.is_drafted(machine)) continue;
      gaps += offer_machine<typename S::Team>(s, job, machine, request.skipped_gap, lanes);
    }
    if (S::Team::rank() == 0) evaluated += static_cast<uint64_t>(gaps);
    return S::Team::best_of(lanes);
  }

  /// Leads a trial's GapSearch to its drafts, and to the job's fastest machines.
  template <class S, class Search>
  static SALVO_INLINE void try_places(const S& s, Search& search) {
    const auto& trial = search.trial();
    const int job = search.element();
    SALVO_ROLLED
    for (int i = 0; i < trial.drafts(); ++i) {
      if (can_run(s, trial.route_of_draft(i), job)) search.try_draft(i);
    }
    const int choices = lesser(static_cast<int>(s.tables.able[job]), s.info.machine_choices);
    SALVO_ROLLED
    for (int rank = 0; rank < choices; ++rank) {
      const int machine = fastest(s, job, rank);
      if (sums_tardiness(s)) {
        search.try_section(trial.section_at(machine, gap_at_own_time(s, job, machine)));
      } else {
        search.try_route(machine);
      }
    }
  }

  /// While a solution is loaded there is no best makespan yet, so its own stands in.
  template <class S>
  static SALVO_INLINE void prepare(const S& s, bool loading) {
    if (!loading) return;
    const int64_t target = S::Model::objective(s) - 1;
    S::Team::once([&] { s.totals->target = target; });
  }

 private:
  template <class S>
  static SALVO_INLINE int fastest(const S& s, int job, int rank) {
    return static_cast<int>(s.tables.fastest[int64_t{job} * s.info.routes + rank]);
  }

  template <class S>
  static SALVO_INLINE bool can_run(const S& s, int machine, int job) {
    using Int = typename S::Int;
    return !is_active<typename S::Attributes, SiteAccess>(s.info) ||
           s.fields(SiteAccess()).of_pair(Int{machine}, Int{job}) == 0;
  }

  /// The machine's last gap that opens before the job ended when it was last committed. A job that
  /// has had no place yet goes by its due date.
  template <class S>
  static SALVO_INLINE int gap_at_own_time(const S& s, int job, int machine) {
    const auto* const ends = StoredRoute<S>{s, 0}.heads(Tardiness()).values;
    const auto slot = s.elements.slot[job];
    const auto time = slot == 0 ? s.tables.due[job] : ends[slot];
    int low = s.routes.begin[machine];
    SALVO_ROLLED
    for (int high = low + s.routes.size[machine]; low < high;) {
      const int middle = (low + high + 1) / 2;
      if (ends[middle] < time) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
};

}  // namespace salvo::kernels::upmsp::inline SALVO_TARGET
