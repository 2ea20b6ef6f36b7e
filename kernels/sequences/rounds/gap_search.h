// A trial's search for the gap where one element costs least. The rule of insertion's try_places()
// says where it looks.
#pragma once

#include "kernels/sequences/perturbation/insertion_cost.h"

namespace salvo::kernels::inline SALVO_TARGET {

template <class S, class Trial>
class GapSearch {
 public:
  using Team = typename S::Group;
  using Int = typename S::Int;
  using Vec = typename S::Vec;
  using Standing = typename S::Standing;

  /// Only gaps that cost at most `budget` count, and `skipped_gap` does not.
  SALVO_INLINE GapSearch(const S& solution, const Trial& trial, int element, Int budget,
                         int skipped_gap)
      : s_(solution),
        trial_(trial),
        element_(element),
        added_(solution.standing_of_element(element)),
        budget_(budget),
        skipped_gap_(skipped_gap),
        best_{Vec(budget), Vec(largest<Int>)} {}

  [[nodiscard]] SALVO_INLINE const Trial& trial() const { return trial_; }
  [[nodiscard]] SALVO_INLINE int element() const { return element_; }
  [[nodiscard]] SALVO_INLINE const Standing& added() const { return added_; }
  [[nodiscard]] SALVO_INLINE Int budget() const { return budget_; }
  [[nodiscard]] SALVO_INLINE int skipped_gap() const { return skipped_gap_; }
  [[nodiscard]] SALVO_INLINE int evaluated() const { return evaluated_; }

  /// The index is the gap, or largest<Int> if there is none.
  [[nodiscard]] SALVO_INLINE Choice<Int> best() const { return Team::best_of(best_); }

  SALVO_INLINE void try_draft(int number) {
    const SectionDraft<Standing>& draft = trial_.draft(number);
    if (draft.begin + draft.gaps + 1 == draft.end) return;
    try_gaps(overlaid_section(s_, trial_.overlay(), draft), s_.draft_zone,
             {draft.section.route, draft.begin, draft.gaps}, draft.standing);
  }

  /// Does nothing if the section has a draft.
  SALVO_INLINE void try_section(const Section& section) {
    if (!trial_.may_open(section)) return;
    try_gaps(route_around(s_, section), 0, section, trial_.standing_of(section.route));
  }

  /// Tries all of the route's sections that have no draft.
  SALVO_INLINE void try_route(int route) {
    const int end = s_.routes.begin[route] + s_.routes.size[route] + 1;
    SALVO_ROLLED
    for (int number = 0;; ++number) {
      const Section section = trial_.section(route, number);
      try_section(section);
      if (section.first + section.gaps == end) return;
    }
  }

  /// Tries gaps of the solution, one in each lane, with cost(gaps). Those in drafts are left out.
  template <class Gaps, class Cost>
  SALVO_INLINE void try_single_gaps(int total, const Gaps& gaps, const Cost& cost) {
    if (!trial_.has_room_for(longest_section)) return;
    evaluated_ += total;
    Team::scan(total, [&](int k) {
      const typename S::Any gap{gaps(k)};
      auto valid = Team::counting_from(k) < total && gap.numbers() != skipped_gap_;
      SALVO_ROLLED
      for (int i = 0; i < trial_.drafts(); ++i) {
        const Section& section = trial_.draft(i).section;
        valid = valid &&
                (gap.numbers() < section.first || gap.numbers() >= section.first + section.gaps);
        if (s_.has_ordered()) valid = valid && gap.read(s_.slots.route) != section.route;
      }
      best_.offer(valid, cost(gap), gap.numbers());
    });
  }

 private:
  /// `gaps` lie in `slots`, whose slot 0 has the gap number `zero`.
  template <class Slots>
  SALVO_INLINE void try_gaps(const Slots& slots, int zero, const Section& gaps,
                             const Standing& standing) {
    const Int vehicle = s_.vehicle_of(gaps.route);
    const InsertionCost<S, Slots> cost(s_, slots, vehicle, standing + added_,
                                       s_.cost_of(vehicle, standing), s_.site_of(element_));
    const int end = zero + gaps.first + gaps.gaps;
    evaluated_ += gaps.gaps;
    Team::scan(gaps.gaps, [&](int k) {
      const typename S::Run gap{gaps.first + k};
      const Vec number = gap.numbers() + zero;
      cost.offer(best_, gap, number < end && number != skipped_gap_, number, added_.amounts[0]);
    });
  }

  const S& s_;
  const Trial& trial_;
  int element_;
  Standing added_;
  Int budget_;
  int skipped_gap_;
  int evaluated_ = 0;
  Choice<Vec> best_;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
