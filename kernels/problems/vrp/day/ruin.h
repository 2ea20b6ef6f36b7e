// The first half of a trial on a bench: it removes strings, lists the stops that wait for a place,
// and may give a route another vehicle.
#pragma once

#include "kernels/problems/vrp/day/absences.h"
#include "kernels/problems/vrp/day/tails.h"
#include "kernels/sequences/perturbation/removal.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// For one group: goes through the reloads of a sheet, and takes out those that it can do without.
/// Each bit of `draws` decides whether one is tried.
template <class S>
SALVO_STAGE void merge_trips(const S& s, const Bench& bench, Sheet& sheet, uint64_t draws) {
  if (sheet.used.reloads == 0) return;
  S::Group::once([&] {
    SALVO_ROLLED
    for (int i = sheet.size - 1; i > 1; --i) {
      if (!is_reload(s, bench.calls_of(sheet)[i].site)) continue;
      draws = draws >> 1U | draws << 63U;
      if ((draws & 1U) == 0) continue;
      const Omitting merged{bench.calls_of(sheet), sheet.size - 1, i};
      if (Cargo::judge(s, sheet.vehicle, merged).amount > 0) continue;
      const int64_t before = sheet.cost;
      bench.strike(s, sheet, [&](int k) { return k == i; });
      if (measure_sheet(s, sheet, bench.pages) && sheet.cost <= before) continue;
      bench.put(s, sheet, i - 1, s.info.day.reload);
      measure_sheet(s, sheet, bench.pages);
    }
  });
}

/// For one group. The bench must be empty.
template <class S>
class DayRuin {
 public:
  SALVO_INLINE DayRuin(const S& solution, const Bench& bench, Random& random)
      : s_(solution), bench_(bench), lists_(*bench.lists), random_(random) {}

  /// Returns false if a route is left that cannot be driven.
  SALVO_INLINE bool make(int seed) {
    const bool clears = random_.happens(s_.info.ruin.clear);
    int strings = 1 + random_.below(s_.info.ruin.strings_256ths) / 256;
    int offers = s_.attendance->absent.prizes == 0 ? 0 : 1 + random_.below(s_.info.day.offered);
    const int64_t* const neighbours = s_.neighbours_of(seed);
    SALVO_ROLLED
    for (int k = -1; k < s_.info.listed_neighbours && (strings > 0 || offers > 0); ++k) {
      const int customer = k < 0 ? seed : static_cast<int>(neighbours[k]);
      const auto route = static_cast<int>(s_.elements.route[customer]);
      if (route < 0) {
        if (k < 0 || offers > 0) list_absent(customer);
        --offers;
      } else if (strings > 0 && bench_.sheet_of(route) == nullptr) {
        if (!cut_around(customer, route, clears && lists_.sheet_count == 0)) return false;
        --strings;
      }
    }
    trade_tails();
    near_ = lists_.listed;
    const int wanted = s_.attendance->absent.listed;
    const int first = wanted > most_wanted ? random_.below(wanted) : 0;
    SALVO_ROLLED
    for (int i = 0; i < lesser(wanted, int{most_wanted}); ++i)
      list_absent(s_.wanted[(first + i) % wanted]);
    if (s_.info.vehicle_types > 1 && lists_.sheet_count > 0 &&
        random_.happens(s_.info.vehicle_chance))
      return change_vehicle();
    return true;
  }

  /// So many of the listed stops come first and lie near the seed. The others may lie anywhere.
  [[nodiscard]] SALVO_INLINE int near() const { return near_; }

 private:
  using Group = typename S::Group;
  static constexpr int most_wanted = 8;

  SALVO_INLINE void trade_tails() {
    if (lists_.sheet_count == 0) return;
    const TailTrade<S> trade(s_, bench_);
    if (random_.happens(s_.info.ruin.reconnect))
      trade.between_stops(first_breach_, random_.exponential(s_.info.ruin.tolerance_256ths));
    if (!random_.happens(s_.info.day.trades_trips)) return;
    Sheet& one = lists_.sheets[random_.below(lists_.sheet_count)];
    const auto route = static_cast<int>(s_.elements.route[1 + random_.below(s_.info.customers)]);
    if (route < 0 || route == one.route || one.size == 0) return;
    Sheet* const other = bench_.copy_of(s_, route);
    if (other != nullptr && other->size > 0) trade.between_trips(one, *other, random_.next());
  }

  SALVO_INLINE void list_absent(int customer) const {
    const int partner = s_.tables.day.stops[customer].partner;
    const int first = partner < 0 ? -partner : customer;
    const auto is_it = [&](int i) { return lists_.removed[i] == first; };
    if (lists_.listed == max_removed_limit || Group::exists(lists_.listed, is_it)) return;
    Group::once([&] { lists_.removed[lists_.listed++] = first; });
  }

  /// For one thread: strikes the calls for which goes(site) holds, and lists their stops.
  template <class Goes>
  SALVO_INLINE void take_out(Sheet& sheet, const Goes& goes) const {
    bench_.strike(s_, sheet, [&](int i) {
      const int site = bench_.calls_of(sheet)[i].site;
      if (is_reload(s_, site) || !goes(site)) return false;
      if (s_.tables.day.stops[site].partner >= 0) lists_.removed[lists_.listed++] = site;
      return true;
    });
    lists_.holds = measure_sheet(s_, sheet, bench_.pages);
  }

  SALVO_STAGE bool cut_around(int customer, int route, bool whole_route) {
    const Cuttable place{route, s_.routes.begin[route] + 1, s_.routes.size[route]};
    const int room = max_removed_limit - lists_.listed;
    const int most = lesser(room, s_.longest_string);
    Sheet* const sheet = most > 0 ? bench_.open(s_, route) : nullptr;
    if (sheet == nullptr) return true;
    const int end = place.first + place.size;
    const Removal cut =
        whole_route && place.size <= lesser(room, 2 * s_.info.ruin.max_removed)
            ? Removal{place.first, end, end, end}
            : draw_removal(s_.info.ruin, place, static_cast<int>(s_.elements.slot[customer]), most,
                           true, random_);
    if (lists_.sheet_count == 1) first_breach_ = cut.begin - place.first;
    const auto is_cut = [&](int site) {
      const int64_t slot = s_.elements.slot[site];
      return slot >= cut.begin && slot < cut.end &&
             (slot < cut.spared_begin || slot >= cut.spared_end);
    };
    Group::once([&] {
      take_out(*sheet, [&](int site) {
        const int partner = s_.tables.day.stops[site].partner;
        return is_cut(site) || (partner != 0 && is_cut(greater(partner, -partner)));
      });
      // A shortcut may be slower than the way round.
      if (!lists_.holds && place.size <= room) take_out(*sheet, [](int /*site*/) { return true; });
    });
    if (!lists_.holds) return false;
    if (sheet->used.reloads > 0) merge_trips(s_, bench_, *sheet, random_.next());
    return true;
  }

  /// Puts a ruined route on an unused vehicle, or has it trade vehicles with another route.
  SALVO_STAGE bool change_vehicle() {
    Sheet& sheet = lists_.sheets[random_.below(lists_.sheet_count)];
    const int own = sheet.vehicle;
    const int type = random_.below(s_.info.vehicle_types);
    if (type == own || sheet.size == 0) return true;
    if (bench_.has_vehicle(s_, type)) return refit(sheet, type);
    const int first = random_.below(s_.info.routes);
    const auto route_at = [&](int i) { return (first + i) % s_.info.routes; };
    const int turns = Group::find(0, s_.info.routes, [&](int i) {
      return s_.routes.size[route_at(i)] > 0 && s_.vehicle_of(route_at(i)) == type;
    });
    if (turns == s_.info.routes) return true;
    Sheet* const other = bench_.copy_of(s_, route_at(turns));
    return other == nullptr || (refit(sheet, type) && refit(*other, own));
  }

  /// The stops that the vehicle may not visit go, and so do a few more until it can drive the rest.
  SALVO_BULKY bool refit(Sheet& sheet, int type) {
    constexpr int most_dropped = 3;
    if (lists_.listed + sheet.size > max_removed_limit) return false;
    const uint64_t key = random_.next();
    const auto with_partner = [&](int site, const auto& test) {
      const int partner = s_.tables.day.stops[site].partner;
      return test(site) || (partner != 0 && test(greater(partner, -partner)));
    };
    Group::once([&] {
      bench_.put_on(s_, sheet, type);
      int victim = 0;
      SALVO_ROLLED
      for (int dropped = 0; dropped <= most_dropped; ++dropped) {
        take_out(sheet, [&](int site) {
          return with_partner(site,
                              [&](int one) { return one == victim || is_barred(s_, type, one); });
        });
        if (lists_.holds) return;
        victim = bench_.calls_of(sheet)[1 + Random(key, dropped).below(sheet.size)].site;
      }
    });
    return lists_.holds;
  }

  const S& s_;
  const Bench& bench_;
  BenchLists& lists_;
  Random& random_;
  int near_ = 0;
  int first_breach_ = 0;  ///< About where the first sheet has lost its string.
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
