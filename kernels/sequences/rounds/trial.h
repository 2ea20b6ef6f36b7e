// A perturbation that one group makes in its overlay, while the solution is read-only.
#pragma once

#include "kernels/sequences/perturbation/removal.h"
#include "kernels/sequences/rounds/gap_search.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// It has the members of Drafting, and those that a GapSearch needs. A gap of the overlay has the
/// number of its slot there, plus the solution's draft_zone.
template <class S>
class Trial {
 public:
  using Team = typename S::Group;
  using Int = typename S::Int;
  using Standing = typename S::Standing;
  using Overlay = typename S::Overlay;
  static constexpr bool has_whole_routes = false;

  /// Each trial divides long routes at other places, so that no gap is always at a section's end.
  SALVO_INLINE Trial(const S& solution, Overlay& overlay, Random& random)
      : s_(solution), overlay_(overlay), salt_(random.below(1 << 30)) {}

  [[nodiscard]] SALVO_INLINE Overlay& lists() const { return overlay_; }
  [[nodiscard]] SALVO_INLINE Overlay& overlay() const { return overlay_; }
  [[nodiscard]] SALVO_INLINE int drafts() const { return drafts_; }
  [[nodiscard]] SALVO_INLINE const SectionDraft<Standing>& draft(int i) const {
    return overlay_.drafts[i];
  }
  [[nodiscard]] SALVO_INLINE int route_of_draft(int i) const { return draft(i).section.route; }
  [[nodiscard]] SALVO_INLINE bool is_drafted(int route) const { return draft_on(route) < drafts_; }
  /// A random number that stays the same during the trial.
  [[nodiscard]] SALVO_INLINE int salt() const { return salt_; }

  /// The first draft of a route, or drafts().
  [[nodiscard]] SALVO_INLINE int draft_on(int route) const {
    return Team::find(0, drafts_, [&](int i) { return route_of_draft(i) == route; });
  }

  [[nodiscard]] SALVO_INLINE bool is_divided(int route) const {
    return s_.routes.size[route] >= longest_section;
  }

  /// Which section of a divided route a gap lies in.
  template <class V>
  [[nodiscard]] SALVO_INLINE V section_number(int route, V gap) const {
    return (gap + (offset() - s_.routes.begin[route])) >> section_bits;
  }

  [[nodiscard]] SALVO_INLINE Section section(int route, int number) const {
    const int home = s_.routes.begin[route];
    const int gaps = s_.routes.size[route] + 1;
    if (!is_divided(route)) return {route, home, gaps};
    const int first = greater((number << section_bits) - offset(), 0);
    return {route, home + first, lesser(((number + 1) << section_bits) - offset(), gaps) - first};
  }

  [[nodiscard]] SALVO_INLINE Section section_at(int route, int gap) const {
    return section(route, section_number(route, gap));
  }

  /// Whether the section has no draft, and can get one. Summaries run through a whole route,
  /// so with ordered attributes a trial changes only one section of it.
  [[nodiscard]] SALVO_INLINE bool may_open(const Section& section) const {
    return has_room_for(section.gaps) && !Team::exists(drafts_, [&](int i) {
             return s_.has_ordered() ? route_of_draft(i) == section.route
                                     : draft(i).section.first == section.first;
           });
  }

  [[nodiscard]] SALVO_INLINE bool has_room_for(int gaps) const {
    return drafts_ < max_sections && used_ + gaps + 1 + section_growth <= overlay_slots;
  }

  [[nodiscard]] SALVO_INLINE Standing standing_of(int route) const {
    const int i = is_divided(route) ? draft_on(route) : drafts_;
    return i < drafts_ ? draft(i).standing : s_.standing_of(route);
  }

  [[nodiscard]] SALVO_INLINE int route_of_gap(int gap) const {
    if (gap < s_.draft_zone) return static_cast<int>(s_.slots.route[gap]);
    return route_of_draft(draft_at(gap - s_.draft_zone));
  }

  /// Any one thread may ask this alone.
  [[nodiscard]] SALVO_INLINE bool is_in_draft(int element) const {
    const auto slot = static_cast<int>(s_.elements.slot[element]);
    bool found = false;
    SALVO_ROLLED
    for (int i = 0; i < drafts_; ++i) {
      const Section& section = draft(i).section;
      found |= static_cast<unsigned>(slot - section.first) < static_cast<unsigned>(section.gaps);
    }
    return found;
  }

  /// A section loses at most one string, and keeps the two elements at its ends.
  [[nodiscard]] SALVO_INLINE Cuttable cuttable_around(int element) const {
    const auto slot = static_cast<int>(s_.elements.slot[element]);
    const Section around = section_at(static_cast<int>(s_.elements.route[element]), slot);
    if (slot == around.first || !may_open(around)) return {};
    return {around.route, around.first + 1, around.gaps - 1};
  }

  /// Returns the change of cost.
  SALVO_INLINE int64_t remove(const Cuttable& place, const Removal& cut, int listed) {
    const auto& slots = s_.slots;
    const Section section{place.route, place.first - 1, place.size + 1};
    const int middle = used_ + cut.begin - section.first;
    const int rest = middle + cut.spared();
    copy_in(used_, section.first, cut.begin);
    copy_in(middle, cut.spared_begin, cut.spared_end);
    copy_in(rest, cut.end, section.first + section.gaps + 1);
    Team::each(cut.size(), [&](int i) {
      overlay_.removed[listed + i] = static_cast<int32_t>(slots.node[cut.slot(i)]);
    });

    const Standing before = standing_of(section.route);
    const Int vehicle = s_.vehicle_of(section.route);
    Standing after = before;
    // Joins the slots on either side of [first, end), which meet at `joint` in the overlay.
    const auto bridge = [&](int first, int end, int joint) {
      const Int edge = s_.arc(vehicle, slots.site[first - 1], slots.site[end]);
      after = after - s_.standing_between(first, end);
      after.distance += edge;
      Team::once([&] { overlay_.edge[joint - 1] = edge; });
    };
    bridge(cut.begin, cut.spared_begin, middle);
    if (cut.spared() > 0) bridge(cut.spared_end, cut.end, rest);
    after = settle(open(section, section.gaps - cut.size(), before), after);
    return int64_t{s_.cost_of(vehicle, after)} - s_.cost_of(vehicle, before);
  }

  [[nodiscard]] SALVO_INLINE Choice<Int> cheapest_gap(int element, Int budget, int skipped_gap,
                                                      uint64_t& evaluated) const {
    GapSearch<S, Trial> search(s_, *this, element, budget, skipped_gap);
    S::Model::Insertion::try_places(s_, search);
    if (Team::rank() == 0) evaluated += static_cast<uint64_t>(search.evaluated());
    return search.best();
  }

  SALVO_INLINE void insert(int element, int gap, int /*to_come*/) {
    int slot = gap - s_.draft_zone;
    if (slot < 0) {
      const Section section = section_at(static_cast<int>(s_.slots.route[gap]), gap);
      slot = used_ + gap - section.first;
      copy_in(used_, section.first, section.first + section.gaps + 1);
      open(section, section.gaps, standing_of(section.route));
    }
    const int number = draft_at(slot);
    SectionDraft<Standing>& changed = overlay_.drafts[number];
    const Int vehicle = s_.vehicle_of(changed.section.route);
    const Int site = s_.site_of(element);
    const Int inbound = s_.arc_into(vehicle, site, overlay_.site[slot]);
    const Int outbound = s_.arc(vehicle, site, overlay_.site[slot + 1]);
    Standing after = changed.standing + s_.standing_of_element(element);
    after.distance += inbound + outbound - overlay_.edge[slot];
    Team::shift_up(changed.begin + changed.gaps - slot, overlay_.site + slot + 1,
                   overlay_.edge + slot + 1, overlay_.origin + slot + 1);
    Team::once([&] {
      ++changed.gaps;
      overlay_.site[slot + 1] = site;
      overlay_.origin[slot + 1] = -s_.elements.slot[element];
      overlay_.edge[slot] = inbound;
      overlay_.edge[slot + 1] = outbound;
    });
    settle(number, after);
  }

  // The rest is for chained trials, and does what Drafting's members do.

  [[nodiscard]] SALVO_INLINE Choice<Int> cheapest_gap_on(int route, int element,
                                                         uint64_t& evaluated) const {
    GapSearch<S, Trial> search(s_, *this, element, largest<Int>, -1);
    search.try_route(route);
    if (Team::rank() == 0) evaluated += static_cast<uint64_t>(search.evaluated());
    return search.best();
  }

  [[nodiscard]] SALVO_INLINE int offset_in_draft(int route, int gap) const {
    return gap - section_at(route, gap).first;
  }

  [[nodiscard]] SALVO_INLINE ChainMemory<Int>& chain_memory() const {
    return overlay_.chain_memory;
  }

  [[nodiscard]] SALVO_INLINE Span<Int> span_of(int number) const {
    const int begin = draft(number).begin;
    return {overlay_.site + begin, overlay_.edge + begin, draft(number).gaps};
  }

  /// An element that moves counts as inserted.
  template <class Chain>
  SALVO_INLINE void reorder(int number, int first, const Chain& chain) {
    const int begin = draft(number).begin + first;
    chain.reorder(overlay_.site + begin, [](Int site) { return site; });
    chain.reorder(overlay_.origin + begin, [](Int origin) { return lesser(origin, -origin); });
  }

  SALVO_INLINE int64_t lengthen(int number, Int change) {
    const Int vehicle = s_.vehicle_of(route_of_draft(number));
    Standing standing = draft(number).standing;
    const int64_t before = s_.cost_of(vehicle, standing);
    standing.distance += change;
    return s_.cost_of(vehicle, settle(number, standing)) - before;
  }

 private:
  [[nodiscard]] SALVO_INLINE int offset() const { return salt_ & ((1 << section_bits) - 1); }

  /// Drafts are laid out in the order in which they were opened.
  [[nodiscard]] SALVO_INLINE int draft_at(int slot) const {
    return Team::find(0, drafts_, [&](int i) { return slot < draft(i).end; });
  }

  /// Copies the solution's slots [first, end). Vectors write past them, where nothing is yet.
  SALVO_INLINE void copy_in(int to, int first, int end) const {
    Team::sync();
    Team::scan(end - first, [&](int i) {
      Team::store_all(overlay_.site + to + i, Team::load(s_.slots.site.values + first + i));
      Team::store_all(overlay_.edge + to + i, Team::load(s_.slots.edge + first + i));
      Team::store_all(overlay_.origin + to + i, Team::counting_from(first + i));
    });
    Team::sync();
  }

  /// Makes a draft of what was last copied, and returns its number.
  SALVO_INLINE int open(const Section& section, int gaps, const Standing& standing) {
    const int end = used_ + section.gaps + 1 + section_growth;
    Team::once([&] { overlay_.drafts[drafts_] = {section, used_, gaps, end, standing}; });
    used_ = end;
    return drafts_++;
  }

  /// Evaluates the ordered attributes of a changed draft's route.
  static SALVO_STAGE Standing summarised(const S& s, Overlay& overlay, int number,
                                         Standing standing) {
    const SectionDraft<Standing>& draft = overlay.drafts[number];
    const OverlaidSection<S> slots = overlaid_section(s, overlay, draft);
    judge_again(s, standing, [&]<class A>(A attribute) {
      const auto head = slots.whole.heads(attribute).read(draft.section.first);
      auto tail = head;
      if constexpr (A::kind == AttributeKind::joined) {
        tail = slots.whole.tails(attribute).read(slots.rest);
      }
      return summarise<Team>(s, attribute, slots, draft.begin, s.vehicle_of(draft.section.route),
                             head, tail);
    });
    return standing;
  }

  /// Completes the standing of a changed draft, and gives it to every draft of the route.
  SALVO_INLINE Standing settle(int number, Standing standing) const {
    const int route = route_of_draft(number);
    if constexpr (S::Attributes::ordered > 0) {
      if (s_.has_ordered()) standing = summarised(s_, overlay_, number, standing);
    }
    if (is_divided(route)) {
      Team::each(drafts_, [&](int i) {
        if (route_of_draft(i) == route) overlay_.drafts[i].standing = standing;
      });
    } else {
      Team::once([&] { overlay_.drafts[number].standing = standing; });
    }
    return standing;
  }

  const S& s_;
  Overlay& overlay_;
  int salt_;
  int drafts_ = 0;
  int used_ = 0;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
