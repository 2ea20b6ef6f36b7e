// Multiple improvement over the trials of a working day.
//
// Each trial has a bench of its own. It claims the routes that it changes and the unserved stops
// that it serves, and the fleet if it takes a vehicle that was unused.
#pragma once

#include "kernels/problems/vrp/day/absences.h"
#include "kernels/problems/vrp/day/bench.h"
#include "kernels/sequences/commit.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

struct DayRound {
  Proposal<Move>* proposals;  ///< By trial. Its delta is less its allowance.
  int32_t* winners;
  uint64_t* claims;  ///< By route, then by customer, and then one for the fleet.
  std::byte* benches;
  size_t bench_bytes;

  /// A burst with one trial in a step has no rounds.
  static SALVO_INLINE DayRound carve(Arena& arena, const Info& info, int trials) {
    const int64_t count = trials > 1 ? trials : 0;
    Arena one(nullptr);
    Bench::carve(one, info, info.day.trial_slots);
    arena.take<std::byte>(relay_bytes);
    return {arena.take<Proposal<Move>>(count), arena.take<int32_t>(count),
            arena.take<uint64_t>(count > 0 ? info.routes + info.customers + 2 : 0),
            arena.take<std::byte>(count * static_cast<int64_t>(one.used())), one.used()};
  }

  [[nodiscard]] SALVO_INLINE Bench bench(const Info& info, int trial) const {
    Arena arena(benches + static_cast<size_t>(trial) * bench_bytes);
    return Bench::carve(arena, info, info.day.trial_slots);
  }
};

/// For one thread: calls claim(resource) for all that a finished trial needs to itself.
template <class S, class Claim>
SALVO_INLINE void each_claim(const S& s, const Bench& bench, const Claim& claim) {
  SALVO_ROLLED
  for (int i = 0; i < bench.lists->sheet_count; ++i) {
    const Sheet& sheet = bench.lists->sheets[i];
    if (!sheet.is_changed) continue;
    claim(sheet.route);
    const Sheet& old = s.sheets[sheet.route];
    if (sheet.size > 0 && (old.size == 0 || old.vehicle != sheet.vehicle))
      claim(s.info.routes + s.info.customers + 1);
    SALVO_ROLLED
    for (int k = 1; k <= sheet.size; ++k) {
      const int site = bench.calls_of(sheet)[k].site;
      if (!is_reload(s, site) && !is_served(s, site)) claim(s.info.routes + site);
    }
  }
}

/// For the whole team: drafts the routes that so many finished trials have changed.
template <class S, class Benches>
SALVO_STAGE void draft_benches(const S& s, int total, const Benches& bench_of) {
  const auto sheet_at = [&](int k) -> const Sheet* {
    const BenchLists& lists = *bench_of(k / max_sheets).lists;
    const Sheet* const sheet = lists.sheets + k % max_sheets;
    return k % max_sheets < lists.sheet_count && sheet->is_changed ? sheet : nullptr;
  };
  open_drafts(
      s, total * max_sheets, [&](int k) { return sheet_at(k)->route; },
      [&](int k) { return sheet_at(k) == nullptr ? 0 : sheet_at(k)->size + 2; });
  S::Team::tasks(total * max_sheets, [&](int k) {
    const Sheet* const sheet = sheet_at(k);
    if (sheet == nullptr) return;
    const Call* const calls = bench_of(k / max_sheets).calls_of(*sheet);
    int64_t* const nodes = s.slots.node + s.routes.begin[sheet->route];
    S::Group::each(sheet->size + 2,
                   [&](int i) { nodes[i] = i == 0 || i > sheet->size ? 0 : calls[i].site; });
    S::Group::once([&] {
      s.routes.size[sheet->route] = sheet->size;
      s.routes.vehicle[sheet->route] = sheet->vehicle;
    });
  });
  if (s.info.nodes == s.info.customers + 1) return;
  // There are twice as many elements for reloads as a solution can use, so enough are free.
  S::Team::once([&] {
    int free = s.info.customers;
    SALVO_ROLLED
    for (int slot = s.draft_zone; slot < s.draft_zone + s.totals->draft_used; ++slot) {
      if (!is_reload(s, s.slots.node[slot])) continue;
      for (++free; is_served(s, free);) ++free;
      s.slots.node[slot] = free;
    }
  });
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
