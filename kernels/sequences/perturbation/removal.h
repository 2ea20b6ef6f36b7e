// Removes a string of elements from a route (Christiaens and Vanden Berghe, 2020).
#pragma once

#include "kernels/sequences/drafts.h"
#include "kernels/sequences/perturbation/reconnection.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Of the slots [begin, end) of a route, all go but those in [spared_begin, spared_end).
struct Removal {
  int begin;
  int spared_begin;
  int spared_end;
  int end;

  [[nodiscard]] SALVO_INLINE int spared() const { return spared_end - spared_begin; }
  [[nodiscard]] SALVO_INLINE int size() const { return end - begin - spared(); }
  /// The slot of the i-th element that goes.
  [[nodiscard]] SALVO_INLINE int slot(int i) const {
    return begin + i + (begin + i < spared_begin ? 0 : spared());
  }
};

/// The slots [first, first + size) of a route, which hold elements that a removal may take.
struct Cuttable {
  int route;
  int first;
  int size;
};

/// A string of at most `most` elements, at or around this slot. Unless it `may_spare` some, it is
/// unbroken.
SALVO_INLINE Removal draw_removal(const RuinSettings& settings, const Cuttable& place, int slot,
                                  int most, bool may_spare, Random& random) {
  const int first = place.first;
  const int size = place.size;
  const int removed = 1 + random.below(lesser(size, most));
  int spared = 0;
  if (may_spare && removed > 1 && removed < size && random.happens(settings.split)) {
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

  copy_slots(s, draft, home, cut.begin - home);
  copy_slots(s, middle, cut.spared_begin, cut.spared());
  copy_slots(s, rest, cut.end, home + size + 2 - cut.end);
  S::Team::each(cut.size(), [&](int i) {
    s.removed[listed + i] = static_cast<int32_t>(slots.node[cut.slot(i)]);
  });
  S::Team::once([&] {
    open_draft(s, route, size + 2 - cut.size() + s.info.ruin.max_removed);
    typename S::Standing standing = s.standing_of(route);
    // Joins the slots on either side of [first, end), which meet at `joint` in the draft.
    const auto bridge = [&](int first, int end, int joint) {
      const Int edge = s.arc(s.vehicle_of(route), slots.site[first - 1], slots.site[end]);
      slots.edge[joint - 1] = edge;
      standing = standing - s.standing_between(first, end);
      standing.distance += edge;
    };
    bridge(cut.begin, cut.spared_begin, middle);
    if (cut.spared() > 0) bridge(cut.spared_end, cut.end, rest);
    s.set_standing(route, standing);
  });
  summarise_route<typename S::Team>(s, route, draft);
}

/// One perturbation's removals. They are made in `Work`, which is a Drafting or a Trial.
template <class S, class WorkType>
class Ruin {
 public:
  using Work = WorkType;

  /// If it `reconnects`, the first two routes try to trade ends. Only a Drafting can do that.
  SALVO_INLINE Ruin(const S& solution, Work& work, Random& random, bool reconnects = false)
      : s_(solution),
        work_(work),
        strings_(
            greater(1 + random.below(solution.info.ruin.strings_256ths) / 256, reconnects ? 2 : 1)),
        reconnects_(reconnects) {}

  [[nodiscard]] SALVO_INLINE const Work& work() const { return work_; }
  [[nodiscard]] SALVO_INLINE bool is_done() const {
    return strings_ == 0 || removed_ == s_.info.ruin.max_removed;
  }
  /// How many elements are out.
  [[nodiscard]] SALVO_INLINE int removed() const { return removed_; }
  [[nodiscard]] SALVO_INLINE int any_removed(Random& random) const {
    return work_.lists().removed[random.below(removed_)];
  }
  [[nodiscard]] SALVO_INLINE int64_t delta() const { return delta_; }

  /// Does nothing if the element's place has had its turn. A whole route goes only if it is short
  /// enough.
  SALVO_INLINE void cut_around(int element, Random& random, bool whole_route = false) {
    const Cuttable place = work_.cuttable_around(element);
    if (place.size == 0) return;
    const int most = s_.info.ruin.max_removed - removed_;
    const int end = place.first + place.size;
    const auto slot = static_cast<int>(s_.elements.slot[element]);
    const Removal cut = whole_route && place.size <= most
                            ? Removal{place.first, end, end, end}
                            : draw_removal(s_.info.ruin, place, slot,
                                           lesser(most, s_.longest_string), !reconnects_, random);
    delta_ += work_.remove(place, cut, removed_);
    removed_ += cut.size();
    --strings_;
    if constexpr (S::Model::reconnects && Work::has_whole_routes) {
      if (!reconnects_) return;
      const Breach<S> breach{{cut.begin - 1}, {cut.end}};
      if (work_.drafts() == 2) {
        delta_ +=
            reconnect(s_, first_breach_, breach, random.exponential(s_.info.ruin.tolerance_256ths));
        reconnects_ = false;
      }
      first_breach_ = breach;
    }
  }

 private:
  const S& s_;
  Work& work_;
  int strings_;
  bool reconnects_;
  Breach<S> first_breach_{};
  int removed_ = 0;
  int64_t delta_ = 0;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
