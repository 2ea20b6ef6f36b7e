// Removes strings of customers from routes that pass near a random one (Christiaens and Vanden
// Berghe, 2020).
#pragma once

#include "kernels/vrp/drafts.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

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
SALVO_INLINE Removal draw_removal(const S& s, int customer, int most, Random& random) {
  const RuinSettings& settings = s.shape.ruin;
  const auto route = static_cast<int>(s.customers.route[customer]);
  const auto slot = static_cast<int>(s.customers.slot[customer]);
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

/// Drafts the route without those customers, and lists them from s.removed[listed] on.
template <class S>
SALVO_INLINE void remove_customers(const S& s, int route, const Removal& cut, int listed) {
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
      const Int edge = s.distance(slots.site[first - 1], slots.site[end]);
      slots.edge[joint - 1] = edge;
      s.routes.distance[route] += edge - (slots.distance[end] - slots.distance[first - 1]);
      s.routes.load[route] -= slots.load[end - 1] - slots.load[first - 1];
    };
    bridge(cut.begin, cut.spared_begin, middle);
    if (cut.spared() > 0) bridge(cut.spared_end, cut.end, rest);
    s.routes.size[route] = size - cut.size();
    retime(s, route, draft);
  });
}

struct Ruin {
  int removed;
  int64_t delta;
};

template <class S>
SALVO_INLINE Ruin ruin(const S& s, Random& random) {
  const RuinSettings& settings = s.shape.ruin;
  const int seed = 1 + random.below(s.shape.nodes - 1);
  const auto* const neighbours = s.neighbours_of(seed);
  int strings = 1 + random.below(settings.strings_256ths) / 256;
  Ruin outcome{0, 0};
  for (int k = -1; k < s.shape.listed_neighbours; ++k) {
    const int customer = k < 0 ? seed : static_cast<int>(neighbours[k]);
    const auto route = static_cast<int>(s.customers.route[customer]);
    if (s.is_drafted(route)) continue;
    const Removal cut = draw_removal(s, customer, settings.max_removed - outcome.removed, random);
    outcome.delta -= s.route_cost(route);
    remove_customers(s, route, cut, outcome.removed);
    outcome.delta += s.route_cost(route);
    outcome.removed += cut.size();
    if (--strings == 0 || outcome.removed == settings.max_removed) break;
  }
  return outcome;
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
