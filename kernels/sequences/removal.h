// Removes a string of elements from a route (Christiaens and Vanden Berghe, 2020).
#pragma once

#include "kernels/sequences/drafts.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Of the slots [begin, end) of a route, all go but those in [spared_begin, spared_end).
struct Removal {
  int begin;
  int spared_begin;
  int spared_end;
  int end;

  [[nodiscard]] SALVO_INLINE int spared() const { return spared_end - spared_begin; }
  [[nodiscard]] SALVO_INLINE int size() const { return end - begin - spared(); }
};

template <class S>
SALVO_INLINE Removal draw_removal(const S& s, int element, int most, Random& random) {
  const RuinSettings& settings = s.shape.ruin;
  const auto route = static_cast<int>(s.elements.route[element]);
  const auto slot = static_cast<int>(s.elements.slot[element]);
  const int size = s.routes.size[route];
  const int first = s.routes.begin[route] + 1;

  const int removed = 1 + random.below(lesser(lesser(size, settings.longest_string), most));
  int spared = 0;
  if (removed > 1 && removed < size && random.happens(settings.split)) {
    spared = 1 + static_cast<int>(lesser<int64_t>(random.exponential(settings.spared_256ths),
                                                  size - removed - 1));
  }
  const int span = removed + spared;
  const int lowest = greater(first, slot - span + 1);
  const int begin = lowest + random.below(lesser(slot, first + size - span) - lowest + 1);
  const int spared_begin = begin + (spared > 0 ? 1 + random.below(removed - 1) : removed);
  return {begin, spared_begin, spared_begin + spared, begin + span};
}

/// Drafts the route without those elements, and lists them from s.removed[listed] on.
template <class S>
SALVO_INLINE void remove_elements(const S& s, int route, const Removal& cut, int listed) {
  using Int = typename S::Int;
  const auto& slots = s.slots;
  const int home = s.routes.begin[route];
  const int size = s.routes.size[route];
  const int draft = s.draft_zone + s.totals->draft_used;
  const int middle = draft + cut.begin - home;
  const int rest = middle + cut.spared();
  const int before_spared = cut.spared_begin - cut.begin;

  copy_slots(s, draft, home, cut.begin - home);
  copy_slots(s, middle, cut.spared_begin, cut.spared());
  copy_slots(s, rest, cut.end, home + size + 2 - cut.end);
  S::Team::each(cut.size(), [&](int i) {
    const int slot = cut.begin + i + (i < before_spared ? 0 : cut.spared());
    s.removed[listed + i] = static_cast<int32_t>(slots.node[slot]);
  });
  S::Team::once([&] {
    open_draft(s, route, size + 2 - cut.size() + s.shape.ruin.max_removed);
    // Joins the slots on either side of [first, end), which meet at `joint` in the draft.
    const auto bridge = [&](int first, int end, int joint) {
      const Int edge = s.arc(Int{route}, slots.site[first - 1], slots.site[end]);
      slots.edge[joint - 1] = edge;
      s.routes.distance[route] += edge - (slots.distance[end] - slots.distance[first - 1]);
      s.note_removed(route, first, end);
    };
    bridge(cut.begin, cut.spared_begin, middle);
    if (cut.spared() > 0) bridge(cut.spared_end, cut.end, rest);
    s.routes.size[route] = size - cut.size();
    s.note_drafted(route, draft);
  });
}

/// One perturbation's removals, at most one from each route.
template <class S>
class Ruin {
 public:
  SALVO_INLINE Ruin(const S& solution, Random& random)
      : s_(solution), strings_(1 + random.below(solution.shape.ruin.strings_256ths) / 256) {}

  [[nodiscard]] SALVO_INLINE bool is_done() const {
    return strings_ == 0 || removed_ == s_.shape.ruin.max_removed;
  }
  /// How many are listed in s.removed.
  [[nodiscard]] SALVO_INLINE int removed() const { return removed_; }
  [[nodiscard]] SALVO_INLINE int64_t delta() const { return delta_; }

  /// Does nothing if the element's route has had its turn. A whole route goes only if it is short
  /// enough.
  SALVO_INLINE void cut_around(int element, Random& random, bool whole_route = false) {
    const auto route = static_cast<int>(s_.elements.route[element]);
    if (s_.is_drafted(route)) return;
    const int most = s_.shape.ruin.max_removed - removed_;
    const int first = s_.routes.begin[route] + 1;
    const int end = first + s_.routes.size[route];
    const Removal cut = whole_route && end - first <= most
                            ? Removal{first, end, end, end}
                            : draw_removal(s_, element, most, random);
    delta_ -= route_cost(s_, route);
    remove_elements(s_, route, cut, removed_);
    delta_ += route_cost(s_, route);
    removed_ += cut.size();
    --strings_;
  }

 private:
  const S& s_;
  int strings_;
  int removed_ = 0;
  int64_t delta_ = 0;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
