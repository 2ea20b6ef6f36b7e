// The memory in which one trial changes copies of some routes, while the solution is read-only.
#pragma once

#include "kernels/problems/vrp/day/sheet.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

inline constexpr int max_sheets = 24;
/// A copy of a route has room for so many more calls, and moves when it needs more.
inline constexpr int sheet_growth = 12;

struct BenchLists {
  int32_t sheet_count;
  int32_t used_slots;
  int32_t listed;  ///< How many stops wait for a place. A pair is listed by its pickup.
  bool holds;      ///< Whether the sheet that was last changed can be driven.
  int64_t delta;   ///< What the finished trial changes in cost.
  Sheet sheets[max_sheets];
  int32_t removed[max_removed_limit];
  int64_t removed_keys[max_removed_limit + max_lanes];
  int32_t queue[max_removed_limit];
};

struct Bench {
  BenchLists* lists;
  Pages pages;
  int32_t slots;

  static SALVO_INLINE Bench carve(Arena& arena, const Info& info, int slots) {
    return {arena.take<BenchLists>(1), Pages::carve(arena, info, slots), slots};
  }

  /// So many slots hold any routes that one trial may open.
  static SALVO_INLINE int ample_slots(const Info& info) {
    return 2 * info.nodes + 2 * max_sheets * (sheet_growth + 2);
  }

  [[nodiscard]] SALVO_INLINE Call* calls_of(const Sheet& sheet) const {
    return pages.calls + sheet.begin;
  }

  /// Returns null if the route has no copy.
  [[nodiscard]] SALVO_INLINE Sheet* sheet_of(int route) const {
    SALVO_ROLLED
    for (int i = 0; i < lists->sheet_count; ++i) {
      if (lists->sheets[i].route == route) return lists->sheets + i;
    }
    return nullptr;
  }

  [[nodiscard]] SALVO_INLINE bool has_space_for(const Sheet& sheet) const {
    return lists->used_slots + sheet.size + sheet_growth + 2 <= slots;
  }

  /// For one group: copies a sheet's calls, which lie in `from`, into fresh slots.
  template <class Group>
  SALVO_INLINE void move_in(Sheet& sheet, const Pages& from) const {
    const Call* const old = from.calls + sheet.begin;
    Call* const fresh = pages.calls + lists->used_slots;
    Group::each(sheet.size + 2, [&](int i) { fresh[i] = old[i]; });
    Group::once([&] {
      sheet.begin = lists->used_slots;
      sheet.space = sheet.size + sheet_growth;
      lists->used_slots += sheet.space + 2;
    });
  }

  /// For one group: copies a route of the solution, which must then be changed and measured.
  /// Returns null if there is no room.
  template <class S>
  [[nodiscard]] SALVO_INLINE Sheet* open(const S& s, int route) const {
    if (lists->sheet_count == max_sheets || !has_space_for(s.sheets[route])) return nullptr;
    Sheet* const sheet = lists->sheets + lists->sheet_count;
    S::Group::once([&] {
      *sheet = s.sheets[route];
      ++lists->sheet_count;
    });
    move_in<typename S::Group>(*sheet, s.pages);
    return sheet;
  }

  /// For one group: the copy that the route has, or else a new one with its rooms; or null.
  template <class S>
  [[nodiscard]] SALVO_INLINE Sheet* copy_of(const S& s, int route) const {
    Sheet* sheet = sheet_of(route);
    if (sheet != nullptr) return sheet;
    sheet = open(s, route);
    if (sheet == nullptr) return nullptr;
    const int64_t dimensions = s.info.day.dimensions;
    const Room* const rooms = s.pages.rooms + s.sheets[route].begin * dimensions;
    S::Group::each(static_cast<int>((sheet->size + 1) * dimensions),
                   [&](int i) { pages.rooms[sheet->begin * dimensions + i] = rooms[i]; });
    return sheet;
  }

  /// For one thread: takes out the calls for which goes(position) holds, and the reloads that then
  /// begin or end an empty trip. The sheet is not measured.
  template <class S, class Goes>
  SALVO_INLINE void strike(const S& s, Sheet& sheet, const Goes& goes) const {
    Call* const calls = calls_of(sheet);
    const Call end = calls[sheet.size + 1];
    int kept = 0;
    int previous = 0;
    SALVO_ROLLED
    for (int i = 1; i <= sheet.size; ++i) {
      const bool is_at_depot = kept == 0 || is_reload(s, calls[kept].site);
      if (goes(i) || (is_at_depot && is_reload(s, calls[i].site))) continue;
      calls[++kept] = calls[i];
      if (previous != i - 1) link_call(s, sheet.vehicle, calls + kept, calls[kept].site);
      previous = i;
    }
    if (kept > 0 && is_reload(s, calls[kept].site)) --kept;
    sheet.size = kept;
    link_call(s, sheet.vehicle, calls + kept + 1, end.site);
  }

  /// For one thread: puts a call into a gap of a sheet that has space. The sheet is not measured.
  template <class S>
  SALVO_INLINE void put(const S& s, Sheet& sheet, int gap, int site) const {
    Call* const calls = calls_of(sheet);
    for (int i = ++sheet.size; i > gap; --i) calls[i + 1] = calls[i];
    link_call(s, sheet.vehicle, calls + gap + 1, site);
    link_call(s, sheet.vehicle, calls + gap + 2, calls[gap + 2].site);
  }

  /// For one thread: gives the sheet another vehicle. The sheet is not measured.
  template <class S>
  SALVO_INLINE void put_on(const S& s, Sheet& sheet, int vehicle) const {
    Call* const calls = calls_of(sheet);
    sheet.vehicle = vehicle;
    link_calls(s, sheet, calls, [&](int i) { return int64_t{calls[i + 1].site}; });
  }

  /// How many more routes the copies have than their originals, on one type or with -1 on any.
  template <class S>
  [[nodiscard]] SALVO_INLINE int more_routes(const S& s, int type) const {
    const auto count = [&](const Sheet& sheet) {
      return sheet.size > 0 && (type < 0 || sheet.vehicle == type) ? 1 : 0;
    };
    int more = 0;
    SALVO_ROLLED
    for (int i = 0; i < lists->sheet_count; ++i)
      more += count(lists->sheets[i]) - count(s.sheets[lists->sheets[i].route]);
    return more;
  }

  template <class S>
  [[nodiscard]] SALVO_INLINE bool has_vehicle(const S& s, int type) const {
    return s.vehicles_in_use[type] + more_routes(s, type) < s.tables.fleet.count[type];
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
