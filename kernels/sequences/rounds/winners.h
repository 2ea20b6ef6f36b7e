// Multiple improvement over trials: selects the winners of a round, and applies them together.
//
// The accepted trials are taken in the order of their keys. One wins if no earlier winner has taken
// any of its gaps, and if its cost is still allowed on the routes as those winners leave them.
// Penalties do not add up, so that second cost is its delta.
#pragma once

#ifndef SALVO_DEVICE_CODE
#include <algorithm>
#endif

#include "kernels/sequences/commit.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Ordered attributes are evaluated visit by visit across two winners on one route, so those must
/// be this close.
inline constexpr int longest_joint_walk = 256;

/// For one thread: evaluates the ordered attributes of a route whose marked patches all lie in the
/// gaps of `changed`.
template <class S, class Standing = typename S::Standing>
SALVO_STAGE Standing with_marked_patches(const S& s, const Round<Standing>& round,
                                         const RouteChange<Standing>& changed, Standing standing) {
  using Int = typename S::Int;
  const StoredRoute<S> slots = route_around(s, {changed.route, 0, 0});
  judge_again(s, standing, [&]<class A>(A attribute) {
    Pass<S, A, Int> pass{s.fields(attribute), s.vehicle_of(changed.route),
                         s.slots.site[changed.first], slots.heads(attribute).read(changed.first)};
    round.each_between(s.slots.node, changed.first, changed.end, [&](Int element) {
      pass.visit({s.site_of(static_cast<int>(element)), s.load_of(element)});
    });
    if constexpr (A::kind == AttributeKind::joined) {
      pass.add(s.slots.site[changed.end], slots.tails(attribute).read(changed.end));
    } else {
      pass.walk_to_end(slots, true, Int{changed.end});
    }
    return pass.judge();
  });
  return standing;
}

template <class S>
class WinnerSelection {
 public:
  using Team = typename S::Team;
  using Int = typename S::Int;
  using Standing = typename S::Standing;

  SALVO_INLINE WinnerSelection(const S& solution, const Round<Standing>& round)
      : s_(solution), round_(round) {}

  /// Gives each of the first `total` trials of round.accepted its verdict.
  SALVO_INLINE void select(int total) const {
    if constexpr (Team::is_one_thread) {
      select_in_order(total);
    } else {
      select_by_claims(total);
    }
  }

 private:
  /// The patches and routes of a trial that one thread looks after.
  struct Share {
    int trial;
    int first = 0;
    int stride = 1;
  };

  SALVO_INLINE void select_in_order([[maybe_unused]] int total) const {
#ifndef SALVO_DEVICE_CODE
    std::sort(round_.accepted, round_.accepted + total,
              [&](int a, int b) { return round_.keys[a] < round_.keys[b]; });
    for (int i = 0; i < total; ++i) {
      const int trial = round_.accepted[i];
      const bool is_free = !is_blocked({trial});
      if (is_free) mark({trial});
      round_.edits[trial].verdict = is_free ? decide(trial) : Verdict::dropped;
    }
#endif
  }

  /// Reaches the outcome of select_in_order() in parallel. Again and again the open trials claim
  /// their gaps, and the routes whose penalties they change. One that holds all its claims has no
  /// earlier rival left.
  SALVO_INLINE void select_by_claims(int total) const {
    const int32_t* open = round_.accepted;
    SALVO_ROLLED
    for (int left = total, spare = 0; left > 0; spare = total - spare) {
      bid(open, left);
      int32_t* const next = round_.undecided + spare;
      left = Team::allot(
          left, 0,
          [&](int i) {
            Edit<Standing>& edit = round_.edits[open[i]];
            if (edit.verdict == Verdict::open && edit.is_outbid == 0)
              edit.verdict = decide(open[i]);
            return edit.verdict == Verdict::open ? 1 : 0;
          },
          [&](int i, int place) { next[place] = open[i]; });
      open = next;
    }
  }

  /// Drops the trials that a winner blocks, and marks the gaps of those that hold all their claims.
  /// The threads that share a trial may all write its flags, and then write the same.
  SALVO_INLINE void bid(const int32_t* open, int total) const {
    constexpr int parts = 8;
    const auto each_share = [&](const auto& body) {
      Team::each(total * parts, [&](int i) {
        const int trial = open[i / parts];
        body(Share{trial, i % parts, parts}, round_.edits[trial]);
      });
    };
    each_share([&](Share share, Edit<Standing>& edit) {
      if (is_blocked(share)) edit.verdict = Verdict::dropped;
      edit.is_outbid = 0;
      each_claim(share, [](uint64_t& claim) { claim = Round<Standing>::rejected; });
    });
    each_share([&](Share share, const Edit<Standing>& edit) {
      if (edit.verdict != Verdict::open) return;
      const uint64_t key = round_.keys[share.trial];
      each_claim(share, [&](uint64_t& claim) { Team::atomic_min(&claim, key); });
    });
    each_share([&](Share share, Edit<Standing>& edit) {
      if (edit.verdict != Verdict::open) return;
      const uint64_t key = round_.keys[share.trial];
      bool holds = true;
      each_claim(share, [&](uint64_t claim) { holds &= claim == key; });
      if (!holds) edit.is_outbid = 1;
    });
    each_share([&](Share share, const Edit<Standing>& edit) {
      if (edit.verdict == Verdict::open && edit.is_outbid == 0) mark(share);
    });
  }

  template <class Visit>
  SALVO_INLINE void each_gap(Share share, const Visit& visit) const {
    const Edit<Standing>& edit = round_.edits[share.trial];
    SALVO_ROLLED
    for (int p = share.first; p < edit.patch_count; p += share.stride) {
      const Patch patch = edit.patches[p];
      for (int gap = patch.first; gap < patch.end; ++gap) {
        visit(gap, gap == patch.first ? Round<Standing>::patch_mark(share.trial, p) : -1);
      }
    }
  }

  template <class Visit>
  SALVO_INLINE void each_claim(Share share, const Visit& visit) const {
    uint64_t* const gap_claims = round_.gap_claims;
    each_gap(share, [&](int gap, int32_t /*mark*/) { visit(gap_claims[gap]); });
    const Edit<Standing>& edit = round_.edits[share.trial];
    SALVO_ROLLED
    for (int r = share.first; r < edit.route_count; r += share.stride) {
      if (s_.interacts(edit.routes[r].change)) visit(round_.route_claims[edit.routes[r].route]);
    }
  }

  [[nodiscard]] SALVO_INLINE bool is_blocked(Share share) const {
    int32_t marks = 0;
    each_gap(share, [&](int gap, int32_t /*mark*/) { marks |= round_.marks[gap]; });
    return marks != 0;
  }

  SALVO_INLINE void mark(Share share) const {
    int32_t* const marks = round_.marks;
    each_gap(share, [&](int gap, int32_t value) { marks[gap] = value; });
  }

  /// For one thread, which has the trial's marked gaps and its penalised routes to itself.
  [[nodiscard]] SALVO_INLINE Verdict decide(int trial) const {
    Edit<Standing>& edit = round_.edits[trial];
    if (!evaluate_again(edit)) {
      each_gap({trial}, [&](int gap, int32_t /*mark*/) { round_.marks[gap] = 0; });
      return Verdict::dropped;
    }
    SALVO_ROLLED
    for (int r = 0; r < edit.route_count; ++r) {
      RouteChange<Standing> own = edit.routes[r];
      if (!s_.interacts(own.change)) continue;
      own.change = own.change + round_.changes[own.route].change;
      round_.changes[own.route] = own;
    }
    return Verdict::chosen;
  }

  /// Makes the edit's changes and delta those that follow the earlier winners'. Returns whether it
  /// is still allowed.
  SALVO_INLINE bool evaluate_again(Edit<Standing>& edit) const {
    int64_t delta = 0;
    SALVO_ROLLED
    for (int r = 0; r < edit.route_count; ++r) {
      RouteChange<Standing>& own = edit.routes[r];
      const Int vehicle = s_.vehicle_of(own.route);
      if (!s_.interacts(own.change)) {
        delta += S::Model::length_cost(s_, vehicle, own.change.distance);
        continue;
      }
      const RouteChange<Standing>& earlier = round_.changes[own.route];
      const Standing before = s_.standing_of(own.route) + earlier.change;
      if constexpr (S::Attributes::ordered > 0) {
        if (s_.has_ordered() && earlier.end > 0) {
          own.first = lesser(own.first, earlier.first);
          own.end = greater(own.end, earlier.end);
          if (own.end - own.first > longest_joint_walk) return false;
          own.change = with_marked_patches(s_, round_, own, before + own.change) - before;
        }
      }
      delta += int64_t{s_.cost_of(vehicle, before + own.change)} - s_.cost_of(vehicle, before);
    }
    edit.delta = delta;
    return delta <= edit.allowance;
  }

  const S& s_;
  const Round<Standing>& round_;
};

/// Lists the accepted trials that the rule lets compete, and selects among them. Returns how many
/// are listed.
template <class S>
SALVO_STAGE int select_winners(const S& s, const Round<typename S::Standing>& round, int trials,
                               Rule rule, Tally& tally) {
  using Team = typename S::Team;
  int total = Team::allot(
      trials, 0, [&](int trial) { return round.keys[trial] == round.rejected ? 0 : 1; },
      [&](int trial, int place) { round.accepted[place] = trial; });
  tally.trials.accepted += total;
  if (rule != Rule::multiple && total > 1) {
    const uint64_t least = Team::reduce(
        total, uint64_t{round.rejected}, [&](int i) { return round.keys[round.accepted[i]]; },
        [](uint64_t a, uint64_t b) { return lesser(a, b); });
    Team::once([&] { round.accepted[0] = position_in(least); });
    total = 1;
  }
  WinnerSelection<S>(s, round).select(total);
  return total;
}

/// For one group: writes a route with its patches into its draft, and clears their traces.
template <class S>
SALVO_INLINE void patch_route(const S& s, const Round<typename S::Standing>& round, int route) {
  const auto home = static_cast<int>(s.routes.home[route]);
  auto* const node = s.slots.node;
  const int begin = s.routes.begin[route];
  const int end = S::Group::accumulate(
      s.routes.size[route] + 2, begin,
      [&](int k) {
        const int32_t mark = round.marks[home + k];
        return mark > 0 ? 1 + round.patch_of(mark).size : 1 + mark;
      },
      Add(),
      [&](int k, int count, int through) {
        const int32_t mark = round.marks[home + k];
        round.marks[home + k] = 0;
        if (count > 0) node[through - count] = node[home + k];
        SALVO_ROLLED
        for (int i = 1; i < count; ++i) node[through - count + i] = round.elements_of(mark)[i - 1];
      });
  S::Group::once([&] {
    s.routes.size[route] = end - begin - 2;
    round.changes[route] = {};
    round.growth[route] = {};
  });
}

/// Drafts every route that a winner among the first `total` accepted trials changes.
template <class S>
SALVO_STAGE Gains draft_winners(const S& s, const Round<typename S::Standing>& round, int total) {
  using Team = typename S::Team;
  const auto edit_at = [&](int i) -> const auto& { return round.edits[round.accepted[i]]; };
  const Gains gains = Team::reduce(total, Gains{}, [&](int i) {
    return edit_at(i).verdict == Verdict::chosen ? Gains{edit_at(i).delta, 1, 1} : Gains{0, 1, 0};
  });
  Team::each(total, [&](int i) {
    const auto& edit = edit_at(i);
    SALVO_ROLLED
    for (int p = 0; edit.verdict == Verdict::chosen && p < edit.patch_count; ++p) {
      const Patch& patch = edit.patches[p];
      Team::atomic_add(&round.growth[patch.route].patches, 1);
      Team::atomic_add(&round.growth[patch.route].elements,
                       static_cast<uint64_t>(patch.size - (patch.end - patch.first - 1)));
    }
  });
  open_drafts(
      s, s.info.routes, [](int route) { return route; },
      [&](int route) {
        const Growth& growth = round.growth[route];
        if (growth.patches == 0) return 0;
        return s.routes.size[route] + 2 + static_cast<int>(growth.elements);
      });
  Team::tasks(s.totals->drafts, [&](int i) { patch_route(s, round, s.drafts[i].route); });
  return gains;
}

}  // namespace salvo::kernels::inline SALVO_TARGET
