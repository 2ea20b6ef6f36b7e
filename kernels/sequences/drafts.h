// Opening, dropping, backing up and restoring drafts of routes. publish.h makes them the solution.
#pragma once

#include "kernels/sequences/solution.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// For one thread: notes what the route is, and points it at the nodes that begin at `begin`.
template <class S>
SALVO_INLINE void open_draft_at(const S& s, int route, int begin) {
  const auto& routes = s.routes;
  s.drafts[s.totals->drafts++] = {
      route, routes.size[route], routes.distance[route], s.sums_of(route), routes.checksum[route],
      0};
  routes.begin[route] = begin;
}

/// For one thread: the same with fresh slots, which the caller fills.
template <class S>
SALVO_INLINE void open_draft(const S& s, int route, int slot_count) {
  open_draft_at(s, route, s.draft_zone + s.totals->draft_used);
  s.totals->draft_used += slot_count;
}

/// Copies what a trial keeps up to date of each slot.
template <class S>
SALVO_INLINE void copy_slots(const S& s, int to, int from, int total) {
  using Team = typename S::Team;
  const auto& slots = s.slots;
  Team::sync();
  Team::scan(total, [&](int i) {
    const auto copy = [&](typename S::Int* column) {
      Team::store(column + to + i, Team::load(column + from + i), total - i);
    };
    copy(slots.node);
    copy(slots.edge);
    if constexpr (S::has_sites) copy(slots.site);
  });
  Team::sync();
}

template <class S>
SALVO_FUNCTION void discard_drafts(const S& s) {
  const auto& routes = s.routes;
  S::Team::each(s.totals->drafts, [&](int i) {
    const auto& draft = s.drafts[i];
    routes.begin[draft.route] = static_cast<int32_t>(routes.home[draft.route]);
    routes.size[draft.route] = draft.size;

    routes.distance[draft.route] = draft.distance;
    s.restore(draft.route, draft.sums);
  });
  S::Team::once([&] { s.totals->drafts = s.totals->draft_used = 0; });
}

/// Saves the homes that publishing the drafts will overwrite, unless this step has saved them.
template <class S>
SALVO_FUNCTION void back_up_drafted_routes(const S& s) {
  const int already = *s.backed_up.size;
  S::Team::once([&] {
    for (int i = 0; i < s.totals->drafts; ++i) {
      const auto& draft = s.drafts[i];
      if (s.backed_up.contains(draft.route)) continue;
      s.backed_up.insert(draft.route);
      s.backups[draft.route] = {s.backup_zone + s.totals->backup_used, draft.size, 0};
      if constexpr (S::chooses_vehicles)
        s.backups[draft.route].vehicle = static_cast<int32_t>(draft.sums.type);
      s.totals->backup_used += draft.size + 2;
    }
  });
  S::Team::tasks(*s.backed_up.size - already, [&](int i) {
    const int route = s.backed_up.members[already + i];
    const Backup backup = s.backups[route];
    S::Group::copy(s.slots.node + backup.begin, s.slots.node + s.routes.home[route],
                   backup.size + 2);
  });
}

/// Makes the backups the drafts of their routes.
template <class S>
SALVO_FUNCTION void draft_backups(const S& s) {
  S::Team::once([&] {
    for (int i = 0; i < *s.backed_up.size; ++i) {
      const int route = s.backed_up.members[i];
      open_draft_at(s, route, s.backups[route].begin);
      s.routes.size[route] = s.backups[route].size;
      if constexpr (S::chooses_vehicles) s.restore_vehicle(route, s.backups[route].vehicle);
    }
  });
}

template <class S>
SALVO_FUNCTION void forget_backups(const S& s) {
  s.backed_up.template clear<typename S::Team>();
  S::Team::once([&] { s.totals->backup_used = 0; });
}

/// The first empty route from `route` on, or -1.
template <class S>
SALVO_INLINE int first_empty_route(const S& s, int route) {
  while (route < s.shape.routes && s.routes.size[route] != 0) ++route;
  return route < s.shape.routes ? route : -1;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
