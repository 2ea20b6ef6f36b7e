// The search for the place where one stop, or one pair, costs least.
//
// A sheet's calls rule most gaps out and bound the cost of the others. Only a place that could win
// is timed whole. It counts for the greatest of its bounds and its cost, so the winner does not
// depend on the order in which threads try the places.
#pragma once

#include <bit>

#include "kernels/problems/vrp/day/bench.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// Where a stop goes, and a pair's delivery after it.
struct Place {
  enum Form : uint8_t { plain, after_reload, before_reload };
  static constexpr int gap_bits = 20;

  int target;  ///< A route; or the number of routes plus a type, for a new route on that type.
  int gap;
  int second_gap;
  Form form;

  [[nodiscard]] SALVO_INLINE int64_t index() const {
    return (((int64_t{target} << gap_bits | gap) << gap_bits | second_gap) << 2) | form;
  }

  static SALVO_INLINE Place of(int64_t index) {
    constexpr int64_t mask = (1 << gap_bits) - 1;
    return {static_cast<int>(index >> (2 * gap_bits + 2)),
            static_cast<int>((index >> (gap_bits + 2)) & mask),
            static_cast<int>((index >> 2) & mask), static_cast<Form>(index & 3)};
  }

  /// Calls add(gap, site) for each new call, in the order of the route.
  template <class S, class Add>
  SALVO_INLINE void each_call(const S& s, int customer, const Add& add) const {
    if (form == after_reload) add(gap, s.info.day.reload);
    add(gap, customer);
    if (const int partner = s.tables.day.stops[customer].partner; partner > 0)
      add(second_gap, partner);
    if (form == before_reload) add(second_gap, s.info.day.reload);
  }
};

SALVO_INLINE int lowest_bit(uint64_t bits) {
#ifdef __CUDACC__
  return __ffsll(static_cast<long long>(bits)) - 1;
#else
  return std::countr_zero(bits);
#endif
}

template <class S>
class DayPlaceSearch {
 public:
  /// Only places that cost at most `budget` count. The `salt` decides which are passed over.
  SALVO_INLINE DayPlaceSearch(const S& solution, int customer, int64_t budget, uint64_t salt)
      : s_(solution),
        day_(solution.tables.day),
        customer_(customer),
        stop_(day_.stops[customer]),
        last_(stop_.partner > 0 ? stop_.partner : customer),
        salt_(salt),
        best_{budget, largest<int64_t>} {}

  /// For one group.
  SALVO_STAGE void try_sheet(const Sheet& sheet, const Pages& pages) {
    if (sheet.size == 0 || sheet.used.stops >= day_.vehicles[sheet.vehicle].max_stops ||
        is_barred_on(sheet.vehicle))
      return;
    evaluated_ += sheet.size + 1;
    const Target target{sheet, pages.calls + sheet.begin,
                        pages.rooms + int64_t{sheet.begin} * s_.info.day.dimensions};
    const bool may_reload = sheet.used.reloads < day_.vehicles[sheet.vehicle].max_reloads;
    if (!may_reload && sheet.used.reloads == 0 &&
        !has_room(target, 0, [](const Room& room, const DayLoad& load) {
          return room.here >= load.from_depot;
        })) {
      return;
    }
    int gap = Group::rank();
    const int64_t done = stop_.hours.ready + stop_.service;
    while (gap <= sheet.size && target.calls[gap + 1].latest < done) gap += Group::size();
    SALVO_ROLLED
    for (; gap <= sheet.size && target.calls[gap].leave <= stop_.hours.due;
         gap += 64 * Group::size()) {
      SALVO_ROLLED
      for (uint64_t hopeful = hopeful_gaps(target, gap); hopeful != 0; hopeful &= hopeful - 1)
        try_gap(target, gap + lowest_bit(hopeful) * Group::size(), may_reload);
    }
  }

  /// For one group: tries a new route on each type that the bench has a vehicle of.
  SALVO_STAGE void try_new_routes(const Bench& bench) {
    evaluated_ += s_.info.vehicle_types;
    SALVO_ROLLED
    for (int type = Group::rank(); type < s_.info.vehicle_types; type += Group::size()) {
      if (is_barred_on(type)) continue;
      Call ends[2] = {};
      ends[0].place = static_cast<int32_t>(Model::start_site(s_, int64_t{type}));
      ends[0].leave = day_.vehicles[type].ready;
      ends[1].place = static_cast<int32_t>(Model::end_site(s_, int64_t{type}));
      ends[1].latest = day_.vehicles[type].due;
      Sheet empty{};
      empty.route = s_.info.routes + type;
      empty.vehicle = type;
      if (bench.has_vehicle(s_, type))
        try_block({empty, ends, nullptr}, 0, Place::plain, -largest<int64_t>);
    }
  }

  /// The index is a Place's, or largest<int64_t> if there is none.
  [[nodiscard]] SALVO_INLINE Choice<int64_t> best(uint64_t& evaluated) {
    if (Group::rank() == 0) evaluated += static_cast<uint64_t>(evaluated_);
    evaluated_ = 0;
    return best_ = Group::least(best_);
  }

 private:
  using Group = typename S::Group;
  using Model = typename S::Model;
  using Road = Leg<int64_t>;

  struct Target {
    const Sheet& sheet;
    const Call* calls;
    const Room* rooms;
  };

  /// What new calls add to a route.
  struct Detour {
    Road legs{0, 0};
    bool has_roads = true;

    SALVO_INLINE void add(const S& s, const Road& leg) {
      legs = {legs.length + leg.length, legs.time + leg.time};
      has_roads = has_roads && leg.length != s.info.day.no_road;
    }

    SALVO_INLINE void drop(const Road& leg) {
      legs = {legs.length - leg.length, legs.time - leg.time};
    }
  };

  [[nodiscard]] SALVO_INLINE bool is_pair() const { return last_ != customer_; }

  [[nodiscard]] SALVO_INLINE bool is_barred_on(int64_t vehicle) const {
    return is_barred(s_, vehicle, customer_) || is_barred(s_, vehicle, last_);
  }

  template <class Fits>
  [[nodiscard]] SALVO_INLINE bool has_room(const Target& target, int gap, const Fits& fits) const {
    const int64_t dimensions = s_.info.day.dimensions;
    SALVO_ROLLED
    for (int k = 0; k < dimensions; ++k) {
      if (!fits(target.rooms[gap * dimensions + k], day_.loads[customer_ * dimensions + k]))
        return false;
    }
    return true;
  }

  /// Drives to a stop and serves it. Returns false if that is too late.
  SALVO_INLINE bool serve(int64_t& time, int64_t from, const Road& leg, const DayStop& stop) const {
    time = day_.earliest(stop.hours, time + leg.time);
    if (time > stop.hours.due) return false;
    time += day_.work(from, stop);
    return true;
  }

  /// A detour may fill time that the route waits away.
  [[nodiscard]] SALVO_INLINE int64_t least_cost(const Sheet& sheet, const Detour& detour) const {
    const DayVehicle& vehicle = day_.vehicles[sheet.vehicle];
    const int64_t work = stop_.service + (is_pair() ? day_.stops[last_].service : 0);
    const int64_t cost =
        Model::cost_of_leg(s_, int64_t{sheet.vehicle}, detour.legs) + vehicle.service_cost * work;
    return cost - lesser(sheet.idle_cost, vehicle.waiting_cost * (detour.legs.time + work));
  }

  /// Gives a bit for each of this thread's next 64 gaps in which the stop could be on time, and
  /// win. Most fail, and without a branch on each that takes a CPU far less time.
  [[nodiscard]] SALVO_INLINE uint64_t hopeful_gaps(const Target& target, int gap) const {
    const int64_t vehicle = target.sheet.vehicle;
    const int64_t longest = day_.vehicles[vehicle].max_length - target.sheet.used.length;
    uint64_t hopeful = 0;
    SALVO_ROLLED
    for (uint64_t bit = 1;
         bit != 0 && gap <= target.sheet.size && target.calls[gap].leave <= stop_.hours.due;
         bit <<= 1U, gap += Group::size()) {
      const Call* const call = target.calls + gap;
      const Road in = Model::leg_into(s_, vehicle, customer_, call->place);
      const Road out = Model::leg_from(s_, vehicle, customer_, call[1].place);
      const Detour detour{
          {in.length + out.length - call[1].leg.length, in.time + out.time - call[1].leg.time}};
      const int64_t begin = greater(call->leave + in.time, stop_.hours.ready);
      const int64_t excess = greater(
          greater(begin - stop_.hours.due, begin + stop_.service + out.time - call[1].latest),
          greater(least_cost(target.sheet, detour) - best_.delta, detour.legs.length - longest));
      hopeful |= excess <= 0 ? bit : 0;
    }
    return hopeful;
  }

  /// Tries the stop in a gap, and a pair's delivery in that and in each later one of the trip.
  SALVO_BULKY void try_gap(const Target& target, int gap, bool may_reload) {
    const int64_t vehicle = target.sheet.vehicle;
    const Call* const call = target.calls + gap;
    const Road in = Model::leg_into(s_, vehicle, customer_, call->place);
    const Road out = Model::leg_from(s_, vehicle, customer_, call[1].place);
    Detour detour;
    detour.add(s_, in);
    detour.drop(call[1].leg);
    const Detour up_to_stop = detour;
    detour.add(s_, out);
    const int64_t bound = least_cost(target.sheet, detour);
    if (bound > best_.delta) return;

    int64_t time = call->leave;
    const int64_t release = greater(stop_.release, day_.stops[last_].release);
    if (release > 0) time = greater(time, release + call->under_way);
    const auto fits = [&](const Room& room, const DayLoad& load) {
      if (is_pair()) return room.here >= load.change;
      return room.before >= load.from_depot && room.after >= load.from_depot + load.change;
    };
    if ((release == 0 || release <= call->latest_trip) && has_room(target, gap, fits) &&
        serve(time, call->place, in, stop_)) {
      if (is_pair()) {
        try_deliveries(target, gap, time, up_to_stop, out, bound);
      } else if (time + out.time <= call[1].latest) {
        offer(target, {target.sheet.route, gap, gap, Place::plain}, detour, bound, false);
      }
    }
    if (!may_reload || call->carried > 0) return;
    if (gap > 0 && !is_reload(s_, call->site)) try_block(target, gap, Place::after_reload, bound);
    if (gap < target.sheet.size && !is_reload(s_, call[1].site))
      try_block(target, gap, Place::before_reload, bound);
  }

  /// The vehicle leaves the pickup at `time`, and `leg` leads from there to the next call.
  SALVO_INLINE void try_deliveries(const Target& target, int first_gap, int64_t time,
                                   Detour up_to_here, Road leg, int64_t pickups_bound) {
    const int64_t vehicle = target.sheet.vehicle;
    const DayStop& delivery = day_.stops[last_];
    const int64_t done = delivery.hours.ready + delivery.service;
    int64_t from = customer_;
    SALVO_ROLLED
    for (int gap = first_gap; time <= delivery.hours.due; ++gap) {
      const Call& next = target.calls[gap + 1];
      if (next.latest >= done) {
        const Road in = Model::leg_into(s_, vehicle, last_, from);
        const Road out = Model::leg_from(s_, vehicle, last_, next.place);
        Detour detour = up_to_here;
        detour.add(s_, in);
        detour.add(s_, out);
        if (gap > first_gap) detour.drop(leg);
        const int64_t bound = greater(least_cost(target.sheet, detour), pickups_bound);
        int64_t then = time;
        if (bound <= best_.delta && serve(then, from, in, delivery) &&
            then + out.time <= next.latest)
          offer(target, {target.sheet.route, first_gap, gap, Place::plain}, detour, bound, false);
      }
      if (gap == target.sheet.size || is_reload(s_, next.site) || time + leg.time > next.latest)
        return;
      const auto carries = [](const Room& room, const DayLoad& load) {
        return room.here >= load.change;
      };
      if (!has_room(target, gap + 1, carries) || !serve(time, from, leg, day_.stops[next.site]))
        return;
      if (gap == first_gap) up_to_here.add(s_, leg);
      from = next.place;
      leg = target.calls[gap + 2].leg;
    }
  }

  /// Tries the stop or the whole pair in one gap, where it begins or ends a trip.
  SALVO_BULKY void try_block(const Target& target, int gap, Place::Form form, int64_t least) {
    const int64_t vehicle = target.sheet.vehicle;
    const Call* const call = target.calls + gap;
    const int64_t release = greater(stop_.release, day_.stops[last_].release);
    int64_t from = call->place;
    int64_t time = call->leave;
    if (form == Place::before_reload) time = greater(time, release + call->under_way);
    bool is_on_time = true;
    Detour detour;
    detour.drop(call[1].leg);
    const Place place{target.sheet.route, gap, gap, form};
    place.each_call(s_, customer_, [&](int /*gap*/, int64_t site) {
      const int64_t to = place_of(s_, vehicle, site);
      const Road leg = Model::leg_into(s_, vehicle, to, from);
      detour.add(s_, leg);
      if (is_reload(s_, site)) {
        time = greater(time + leg.time + day_.vehicles[vehicle].loading, release);
      } else {
        is_on_time = serve(time, from, leg, day_.stops[site]) && is_on_time;
      }
      from = to;
    });
    const Road out = Model::leg_from(s_, vehicle, from, call[1].place);
    detour.add(s_, out);
    const int64_t bound =
        greater(least_cost(target.sheet, detour) + fixed_cost(target.sheet), least);
    if (is_on_time && time + out.time <= call[1].latest && bound <= best_.delta)
      offer(target, place, detour, bound, true);
  }

  [[nodiscard]] SALVO_INLINE int64_t fixed_cost(const Sheet& sheet) const {
    return sheet.size == 0 ? Model::fixed_cost(s_, int64_t{sheet.vehicle}) : 0;
  }

  SALVO_BULKY void offer(const Target& target, const Place& place, const Detour& detour,
                         int64_t cost, bool makes_trip) {
    const Sheet& sheet = target.sheet;
    const int64_t vehicle = sheet.vehicle;
    const int64_t index = place.index();
    const Mileage used{sheet.used.length + detour.legs.length, sheet.used.travel + detour.legs.time,
                       sheet.used.stops + (is_pair() ? 2 : 1), sheet.used.reloads};
    if (!detour.has_roads || !used.suits(day_.vehicles[vehicle]) || !best_.loses_to(cost, index))
      return;
    if (salt_ != 0 && Random(salt_ + static_cast<uint64_t>(index), 0).happens(s_.info.ruin.blink))
      return;
    if (makes_trip || !s_.info.day.is_simple) {
      Amended route{target.calls, sheet.size};
      place.each_call(s_, customer_, [&](int gap, int site) { route.add(gap, site); });
      const bool weighs = makes_trip || s_.info.day.deliveries_first;
      if (weighs && Cargo::judge(s_, vehicle, route).amount > 0) return;
      const Judgement<int64_t> timed = Timetable::judge(s_, vehicle, route);
      if (timed.amount > 0) return;
      cost = greater(cost, Model::cost_of_leg(s_, vehicle, detour.legs) + fixed_cost(sheet) +
                               timed.cost - sheet.time_cost);
    }
    best_.offer(true, cost, index);
  }

  const S& s_;
  const DayTables& day_;
  int customer_;
  const DayStop& stop_;
  int last_;  ///< The delivery of a pair, or else the stop itself.
  uint64_t salt_;
  int evaluated_ = 0;
  Choice<int64_t> best_;
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
