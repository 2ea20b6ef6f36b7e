// One trial of a working day, which one group makes on a bench: a ruin, and then each listed stop
// goes to its cheapest place or stays unserved.
#pragma once

#include "kernels/problems/vrp/day/places.h"
#include "kernels/problems/vrp/day/ruin.h"
#include "kernels/sequences/perturbation/recreate.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

template <class S>
class DayTrial {
 public:
  SALVO_INLINE DayTrial(const S& solution, const Bench& bench, uint64_t& evaluated)
      : s_(solution),
        bench_(bench),
        lists_(*bench.lists),

        evaluated_(evaluated),
        next_empty_(solution.totals->spare_route) {
    Group::once([&] { lists_.sheet_count = lists_.used_slots = lists_.listed = 0; });
  }

  /// Leaves its change of cost in the bench. That is `abandoned` if it exceeds the allowance, or if
  /// nothing has changed.
  SALVO_STAGE void make(int64_t allowance, Random random) {
    const int wanted = s_.attendance->absent.listed;
    const int seed = wanted > 0 && random.below(2) == 0 ? s_.wanted[random.below(wanted)]
                                                        : s_.draw_seed(s_.info.customers, random);
    DayRuin<S> ruin(s_, bench_, random);
    finish(ruin.make(seed) && recreate(ruin.near(), allowance, random), allowance);
  }

  /// Gives these unserved stops the cheapest places that there are, and changes nothing else.
  SALVO_STAGE void serve(const int32_t* customers, int total) {
    constexpr int most_for_all_routes = 3000;
    const Reach reach =
        s_.info.customers <= most_for_all_routes ? Reach::all : Reach::far_if_need_be;
    bool holds = true;
    SALVO_ROLLED
    for (int i = 0; holds && i < total; ++i) {
      const int64_t place = cheapest(customers[i], boundless, reach, 0).index;
      if (place == largest<int64_t>) continue;
      holds = insert(customers[i], Place::of(place));
      gain_ += worth_of(s_, customers[i]);
    }
    finish(holds, boundless);
  }

 private:
  using Group = typename S::Group;
  /// Which routes a stop tries besides a new one.
  enum class Reach : uint8_t { none, bench, near, far_if_need_be, all };
  static constexpr int64_t boundless = largest<int64_t> / 4;

  /// What the trial has changed in cost so far.
  [[nodiscard]] SALVO_INLINE int64_t delta() const {
    int64_t sum = -gain_;
    SALVO_ROLLED
    for (int i = 0; i < lists_.sheet_count; ++i)
      sum += lists_.sheets[i].cost - s_.sheets[lists_.sheets[i].route].cost;
    return sum;
  }

  /// Returns false once the trial cannot keep within the allowance.
  SALVO_INLINE bool recreate(int near, int64_t allowance, Random& random) {
    const int total = lists_.listed;
    int64_t hope = 0;
    SALVO_ROLLED
    for (int i = 0; i < total; ++i) {
      const int64_t worth = worth_of(s_, lists_.removed[i]);
      hope += worth;
      if (is_served(s_, lists_.removed[i])) gain_ -= worth;
    }
    order_removed<Group>(s_, lists_, total, random);
    // A new route often pays only through the stops that then join it.
    const bool opens = random.happens(s_.info.ruin.clear) && most_routes(s_) == s_.info.routes;
    const int stake = s_.attendance->absent.prizes > 0 && random.happens(s_.info.day.gamble)
                          ? random.below(64)
                          : 0;
    const uint64_t salt = random.next() | 1U;
    SALVO_ROLLED
    for (int i = 0; i < total; ++i) {
      const int customer = lists_.queue[i];
      const int64_t worth = worth_of(s_, customer);
      const bool is_optional = s_.tables.day.stops[customer].need == Need::optional;
      const int64_t budget = allowance - delta() + hope;
      const auto is_it = [&](int k) { return lists_.removed[near + k] == customer; };
      const bool is_far = !is_served(s_, customer) && Group::exists(total - near, is_it);
      const Reach reach = is_far                          ? Reach::bench
                          : is_optional || budget < worth ? Reach::near
                                                          : Reach::far_if_need_be;
      int64_t place = largest<int64_t>;
      if (opens && i == 0) place = cheapest(customer, budget, Reach::none, salt).index;
      if (place == largest<int64_t>) {
        const int64_t limit = is_optional ? lesser(budget, worth + worth / 16 * stake) : budget;
        place = cheapest(customer, limit, reach, salt + 2 * static_cast<uint64_t>(customer)).index;
      }
      hope -= worth;
      if (place == largest<int64_t>) {
        if (budget < worth) return false;
        continue;
      }
      if (!insert(customer, Place::of(place))) return false;
      gain_ += worth;
    }
    SALVO_ROLLED
    for (int i = 0; i < lists_.sheet_count; ++i) {
      if ((opens || stake > 0) && s_.attendance->absent.prizes > 0 &&
          !drop_losses(lists_.sheets[i]))
        return false;
      merge_trips(s_, bench_, lists_.sheets[i], ~uint64_t{0});
    }
    return true;
  }

  SALVO_STAGE Choice<int64_t> cheapest(int customer, int64_t budget, Reach reach, uint64_t salt) {
    DayPlaceSearch<S> search(s_, customer, budget, salt);
    // Routes are told apart by the last bits of their numbers, so on rare occasions one is missed.
    constexpr int words = 4;
    uint64_t tried[words] = {};
    const auto is_new = [&](int route) {
      uint64_t& word = tried[(route >> 6) & (words - 1)];
      const uint64_t bit = uint64_t{1} << (route & 63);
      const bool is_unseen = (word & bit) == 0;
      word |= bit;
      return is_unseen;
    };
    SALVO_ROLLED
    for (int i = 0; reach != Reach::none && i < lists_.sheet_count; ++i) {
      is_new(lists_.sheets[i].route);
      search.try_sheet(lists_.sheets[i], bench_.pages);
    }
    if (reach >= Reach::near && s_.info.insert_neighbours == 0) reach = Reach::all;
    if (reach == Reach::near || reach == Reach::far_if_need_be) {
      const int partner = s_.tables.day.stops[customer].partner;
      SALVO_ROLLED
      for (int k = 0; k < s_.info.insert_neighbours; ++k) {
        const bool of_partner = partner > 0 && k % 2 == 1;
        const int64_t other =
            s_.neighbours_of(of_partner ? partner : customer)[partner > 0 ? k / 2 : k];
        const auto route = static_cast<int>(s_.elements.route[other]);
        if (route >= 0 && is_new(route)) search.try_sheet(s_.sheets[route], s_.pages);
      }
    }
    if (s_.attendance->routes + bench_.more_routes(s_, -1) < most_routes(s_))
      search.try_new_routes(bench_);
    const Choice<int64_t> best = search.best(evaluated_);
    if (reach < Reach::far_if_need_be || (reach != Reach::all && best.index != largest<int64_t>))
      return best;
    SALVO_ROLLED
    for (int route = 0; route < s_.info.routes; ++route) {
      const bool is_untried =
          s_.info.routes <= 64 * words ? is_new(route) : bench_.sheet_of(route) == nullptr;
      if (s_.sheets[route].size > 0 && is_untried) search.try_sheet(s_.sheets[route], s_.pages);
    }
    return search.best(evaluated_);
  }

  /// A sheet that the ruin has emptied, or else a copy of an empty route; or null.
  SALVO_INLINE Sheet* empty_sheet() {
    const int emptied =
        Group::find(0, lists_.sheet_count, [&](int i) { return lists_.sheets[i].size == 0; });
    if (emptied < lists_.sheet_count) return lists_.sheets + emptied;
    const int route = next_empty_ < 0 ? -1 : first_empty_route(s_, next_empty_);
    if (route < 0) return nullptr;
    next_empty_ = route + 1;
    return bench_.open(s_, route);
  }

  /// Returns false if the bench is full.
  SALVO_STAGE bool insert(int customer, const Place& place) {
    const bool is_new = place.target >= s_.info.routes;
    Sheet* sheet = is_new ? empty_sheet() : bench_.sheet_of(place.target);
    if (sheet == nullptr && !is_new) sheet = bench_.open(s_, place.target);
    if (sheet == nullptr) return false;
    if (sheet->size + Amended::most_added > sheet->space) {
      if (!bench_.has_space_for(*sheet)) return false;
      bench_.template move_in<Group>(*sheet, bench_.pages);
    }
    Group::once([&] {
      if (is_new) bench_.put_on(s_, *sheet, place.target - s_.info.routes);
      int added = 0;
      place.each_call(s_, customer,
                      [&](int gap, int site) { bench_.put(s_, *sheet, gap + added++, site); });
      lists_.holds = measure_sheet(s_, *sheet, bench_.pages);
    });
    return lists_.holds;
  }

  /// Takes out the single optional stops whose detours cost more than their prizes.
  SALVO_STAGE bool drop_losses(Sheet& sheet) {
    const Call* const calls = bench_.calls_of(sheet);
    const int64_t vehicle = sheet.vehicle;
    const auto is_loss = [&](int i) {
      const DayStop& stop = s_.tables.day.stops[calls[i].site];
      if (is_reload(s_, calls[i].site) || stop.need != Need::optional || stop.partner != 0)
        return false;
      const Leg<int64_t> direct =
          S::Model::leg_from(s_, vehicle, calls[i - 1].place, calls[i + 1].place);
      const Leg<int64_t> detour{calls[i].leg.length + calls[i + 1].leg.length - direct.length,
                                calls[i].leg.time + calls[i + 1].leg.time - direct.time};
      return S::Model::cost_of_leg(s_, vehicle, detour) > worth_of(s_, calls[i].site);
    };
    SALVO_ROLLED
    for (int i = 1; (i = Group::find(i, sheet.size + 1, is_loss)) <= sheet.size;
         i = greater(i - 2, 1)) {
      gain_ -= worth_of(s_, calls[i].site);
      Group::once([&] {
        bench_.strike(s_, sheet, [&](int k) { return k == i; });
        lists_.holds = measure_sheet(s_, sheet, bench_.pages);
      });
      if (!lists_.holds) return false;
    }
    return true;
  }

  /// Marks the sheets that differ from their routes, and leaves the change of cost.
  SALVO_INLINE void finish(bool holds, int64_t allowance) const {
    const int64_t change = holds ? delta() : abandoned;
    const int sheets = change <= allowance ? lists_.sheet_count : 0;
    Group::each(sheets, [&](int i) {
      Sheet& sheet = lists_.sheets[i];
      const Sheet& old = s_.sheets[sheet.route];
      int same = 0;
      if (sheet.size == old.size && (sheet.vehicle == old.vehicle || old.size == 0)) {
        while (same <= old.size && (same == 0 || bench_.calls_of(sheet)[same].site ==
                                                     s_.pages.calls[old.begin + same].site))
          ++same;
      }
      sheet.is_changed = same <= old.size;
    });
    const bool differs = Group::exists(sheets, [&](int i) { return lists_.sheets[i].is_changed; });
    Group::once([&] { lists_.delta = differs ? change : abandoned; });
  }

  const S& s_;
  const Bench& bench_;
  BenchLists& lists_;

  uint64_t& evaluated_;
  int next_empty_;
  int64_t gain_ = 0;  ///< The worth of the stops that it serves anew, less that of those it drops.
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
