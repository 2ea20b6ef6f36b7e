// Two routes on a bench trade their ends. Removal has made room in them, so this succeeds where
// 2-opt* alone would not.
#pragma once

#include "kernels/problems/vrp/day/bench.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// For one group.
template <class S>
class TailTrade {
 public:
  SALVO_INLINE TailTrade(const S& solution, const Bench& bench) : s_(solution), bench_(bench) {}

  /// Cuts the first sheet at about this gap, and another where that costs least, if that is less
  /// than `tolerance`.
  SALVO_STAGE void between_stops(int gap, int64_t tolerance) const {
    BenchLists& lists = *bench_.lists;
    Sheet& one = lists.sheets[0];
    const Call* cut = bench_.calls_of(one) + lesser(gap, one.size);
    while (cut->carried > 0) --cut;
    constexpr int gap_bits = 32;
    Choice<int64_t> best{tolerance, largest<int64_t>};
    SALVO_ROLLED
    for (int i = 1; i < lists.sheet_count && one.size > 0; ++i) {
      const Sheet& other = lists.sheets[i];
      SALVO_ROLLED
      for (int k = Group::rank(); k <= other.size && other.size > 0; k += Group::size()) {
        const Call* const theirs = bench_.calls_of(other) + k;
        if (theirs->leave > cut[1].latest) break;
        if (theirs->carried > 0 || cut->leave > theirs[1].latest) continue;
        const Leg<int64_t> out = S::Model::leg_from(s_, one.vehicle, cut->place, theirs[1].place);
        const Leg<int64_t> in = S::Model::leg_into(s_, other.vehicle, cut[1].place, theirs->place);
        const Leg<int64_t> change{out.length + in.length - cut[1].leg.length - theirs[1].leg.length,
                                  out.time + in.time - cut[1].leg.time - theirs[1].leg.time};
        best.offer(
            cut->leave + out.time <= theirs[1].latest && theirs->leave + in.time <= cut[1].latest,
            S::Model::cost_of_leg(s_, int64_t{one.vehicle}, change), int64_t{i} << gap_bits | k);
      }
    }
    best = Group::least(best);
    if (best.index == largest<int64_t>) return;
    trade(one, static_cast<int>(cut - bench_.calls_of(one)), lists.sheets[best.index >> gap_bits],
          static_cast<int>(best.index & INT32_MAX), false);
  }

  /// The two trade their last trips, from random ones on. That changes no length, but who has time.
  SALVO_STAGE void between_trips(Sheet& one, Sheet& other, uint64_t key) const {
    const Call* const own = bench_.calls_of(one);
    const Call* const theirs = bench_.calls_of(other);
    const auto ends_trip = [&](const Sheet& sheet, const Call* calls, int gap) {
      return gap == 0 || gap == sheet.size || is_reload(s_, calls[gap + 1].site);
    };
    const auto back = [](const Call* calls, int gap) {
      return calls[gap].leave + (gap == 0 ? 0 : calls[gap + 1].leg.time);
    };
    Choice<int64_t> best{largest<int64_t>, largest<int64_t>};
    SALVO_ROLLED
    for (int i = Group::rank(); i <= one.size; i += Group::size()) {
      SALVO_ROLLED
      for (int k = 0; ends_trip(one, own, i) && k <= other.size; ++k) {
        if (!ends_trip(other, theirs, k) || i + k == 0 || i + k == one.size + other.size) continue;
        const int64_t index = int64_t{i} * (other.size + 1) + k;
        const bool fits = (i == 0 || back(own, i) <= theirs[k == 0 ? 0 : k + 1].latest) &&
                          (k == 0 || back(theirs, k) <= own[i == 0 ? 0 : i + 1].latest);
        best.offer(fits, static_cast<int64_t>(scramble(key + static_cast<uint64_t>(index)) >> 2U),
                   index);
      }
    }
    const int64_t index = Group::least(best).index;
    if (index == largest<int64_t>) return;
    trade(one, static_cast<int>(index / (other.size + 1)), other,
          static_cast<int>(index % (other.size + 1)), true);
  }

 private:
  using Group = typename S::Group;

  /// For one thread: writes the head of one sheet and the tail of another into the slots of
  /// `joined`, and returns whether its vehicle can drive them.
  SALVO_BULKY bool join(Sheet& joined, int head, const Sheet& other, int tail, bool reloads,
                        int begin) const {
    const Call* const first = bench_.calls_of(joined) + 1;
    const Call* const second = bench_.calls_of(other) + tail + 1;
    const int joint = head + (reloads ? 1 : 0);
    joined.begin = begin;
    joined.size = joint + other.size - tail;
    joined.space = joined.size + sheet_growth;
    bool is_allowed = true;
    link_calls(s_, joined, bench_.calls_of(joined), [&](int i) -> int64_t {
      const int site = i < head    ? first[i].site
                       : i < joint ? s_.info.day.reload
                                   : second[i - joint].site;
      is_allowed = is_allowed && !is_barred(s_, joined.vehicle, site);
      return site;
    });
    bench_.strike(s_, joined, [](int /*position*/) { return false; });
    return is_allowed && measure_sheet(s_, joined, bench_.pages);
  }

  /// Leaves both as they are unless both can be driven.
  SALVO_INLINE void trade(Sheet& one, int gap, Sheet& other, int other_gap, bool reloads) const {
    BenchLists& lists = *bench_.lists;
    const int slots = one.size + other.size + 2 * (sheet_growth + 3);
    if (lists.used_slots + slots > bench_.slots) return;
    Group::once([&] {
      Sheet first = one;
      Sheet second = other;
      if (!join(first, gap, other, other_gap, reloads, lists.used_slots) ||
          !join(second, other_gap, one, gap, reloads, first.begin + first.space + 2)) {
        return;
      }
      one = first;
      other = second;
      lists.used_slots += slots;
    });
  }

  const S& s_;
  const Bench& bench_;
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
