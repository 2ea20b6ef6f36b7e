// A working day as the engine's Walker. It has the sweeps of any solution of sequences, and makes
// its trials on benches.
#pragma once

#include "kernels/problems/vrp/day/model.h"
#include "kernels/problems/vrp/day/round.h"
#include "kernels/problems/vrp/day/trial.h"
#include "kernels/sequences/walker.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

template <class TeamType, class Model>
class DayWalker : public SequenceWalker<TeamType, Model> {
  using Base = SequenceWalker<TeamType, Model>;
  using S = SequenceSolution<TeamType, Model>;
  using Base::solution;

 public:
  using Team = TeamType;
  using Round = DayRound;
  /// A trial's memory lies in its round.
  struct Overlay {
    SALVO_INLINE void clear_for_vectors() {}
  };
  static constexpr int constraint_count = Model::absence + 1;

  SALVO_INLINE DayWalker(std::byte* tables, std::byte* state, const Burst& burst)
      : Base(tables, state, burst),
        absence_(burst.penalties[Model::absence]),
        temperature_(burst.task == Task::iterate ? burst.temperature_256ths / 256 : 0),
        removes_routes_(burst.removes_routes != 0 && burst.random_moves == 0) {}

  [[nodiscard]] SALVO_INLINE int64_t cost() const {
    return Base::cost() + solution().attendance->absent.worth;
  }

  [[nodiscard]] SALVO_INLINE int64_t violation(int k) const {
    return k == Model::absence ? solution().attendance->absent.required : Base::violation(k);
  }

  /// Absence weighs enough while no more stops, or none more urgent, are unserved than have to be.
  [[nodiscard]] SALVO_INLINE uint32_t satisfied_constraints() const {
    const Attendance& now = *solution().attendance;
    const bool lags = now.absent.required > 0 ||
                      (now.absent.listed > 0 && now.absent.prizes > now.recorded_prizes);
    return lags ? ~(1U << Model::absence) : ~0U;
  }

  SALVO_INLINE void reweigh() const {
    Base::reweigh();
    weigh_absences();
  }

  /// Serves what it can of the stops that the packed routes leave out, but for optional ones.
  SALVO_BULKY void read_packed(uint64_t& evaluated) const {
    constexpr int batch = sheet_growth / Amended::most_added;
    const S& s = solution();
    Base::read_packed(evaluated);
    weigh_absences();
    SALVO_ROLLED
    for (int failed = 0; s.info.day.completes && failed < s.attendance->absent.listed;) {
      const int before = s.attendance->absent.listed;
      const int total = lesser(before - failed, int{batch});
      Team::tasks(1,
                  [&](int) { DayTrial<S>(s, s.bench, evaluated).serve(s.wanted + failed, total); });
      if (s.bench.lists->delta != abandoned) commit_trial(false);
      failed += total - (before - s.attendance->absent.listed);
    }
  }

  SALVO_INLINE void write_packed() const {
    Base::write_packed();
    Attendance& now = *solution().attendance;
    Team::once([&] {
      now.recorded_routes = now.absent.required == 0 ? now.routes : 0;
      now.recorded_prizes = now.absent.prizes;
    });
  }

  SALVO_BULKY int64_t perturb(Random& stream, int64_t ceiling, uint64_t& evaluated) const {
    const S& s = solution();
    const Random random(stream.next(), 0);
    Team::tasks(1, [&](int) { DayTrial<S>(s, s.bench, evaluated).make(ceiling - cost(), random); });
    const int64_t delta = s.bench.lists->delta;
    return delta == abandoned ? abandoned : cost() + delta;
  }

  /// A trial that changes nothing is abandoned.
  [[nodiscard]] SALVO_INLINE bool trial_differs() const { return true; }

  SALVO_INLINE void discard_trial() const { press_on(); }

  SALVO_BULKY void commit_trial(bool descending) const {
    draft_benches(solution(), 1, [&](int) -> const Bench& { return solution().bench; });
    Base::commit_trial(descending);
  }

  SALVO_BULKY void finish_step(bool accepted) const {
    Base::finish_step(accepted);
    press_on();
  }

  [[nodiscard]] SALVO_INLINE Round round_in(std::byte* scratch, int trials) const {
    Arena arena(scratch);
    return Round::carve(arena, solution().info, trials);
  }

  /// Only the leader's bench has room for any routes.
  [[nodiscard]] SALVO_INLINE bool needs_leaders_trial() const { return true; }

  SALVO_INLINE void make_trial(const Round& round, const Burst& burst, int number, Random random,
                               Overlay& /*overlay*/, uint64_t& evaluated) const {
    const int64_t allowance = allowance_for(*this, burst, random);
    const Bench bench = round.bench(solution().info, number);
    DayTrial<S>(solution(), bench, evaluated).make(allowance, random);
    const int64_t delta = bench.lists->delta;
    const int64_t key = burst.descent.rule == Rule::multiple ? delta - allowance : delta;
    S::Group::once([&] {
      round.proposals[number] = {
          key, {}, delta == abandoned ? Verdict::dropped : Verdict::open, {}};
    });
  }

  SALVO_BULKY bool apply_round(const Round& round, const Burst& burst, bool mark_changes,
                               Tally& tally) const {
    const S& s = solution();
    const auto has = [&](Verdict verdict) {
      return [&round, verdict](int trial) {
        return round.proposals[trial].verdict == verdict ? 1 : 0;
      };
    };
    tally.trials.accepted += Team::reduce(burst.trials, 0, has(Verdict::open));
    select_independent<Team>(
        round.proposals, burst.trials, burst.descent.rule, round.claims,
        [&](int trial, const auto& claim) { each_claim(s, round.bench(s.info, trial), claim); });
    const int winners = Team::allot(burst.trials, 0, has(Verdict::chosen),
                                    [&](int trial, int place) { round.winners[place] = trial; });
    if (winners == 0) return false;
    const auto bench_of = [&](int i) { return round.bench(s.info, round.winners[i]); };
    const int64_t delta =
        Team::reduce(winners, int64_t{0}, [&](int i) { return bench_of(i).lists->delta; });
    const int64_t predicted = cost() + delta;
    draft_benches(s, winners, bench_of);
    commit(s, mark_changes);
    tally.trials.applied += winners;
    tally.winners_deltas += delta;
    if (cost() != predicted) ++tally.wrong_deltas;
    return true;
  }

 private:
  SALVO_BULKY void weigh_absences() const {
    Attendance& now = *solution().attendance;
    Team::once([&] {
      now.weight = greater<int64_t>(absence_.multiplier >> absence_.shift, 1);
      now.bonus = temperature_ * solution().info.day.bonus_256ths / 256;
      now.removes_routes = removes_routes_;
    });
    count_absences(solution());
  }

  /// While routes are being removed, the absences grow. Once a solution is on record, the route
  /// goes whose stops have been absent least.
  SALVO_BULKY void press_on() const {
    const S& s = solution();
    if (!removes_routes_) return;
    count_absent_step(s);
    if (s.attendance->routes <= most_routes(s)) return;
    const Choice<int64_t> none{largest<int64_t>, 0};
    const Choice<int64_t> easiest = Team::reduce(
        s.info.routes, none,
        [&](int route) {
          const Sheet& sheet = s.sheets[route];
          int64_t steps = sheet.size;
          SALVO_ROLLED
          for (int i = 1; i <= sheet.size; ++i) {
            const int site = s.pages.calls[sheet.begin + i].site;
            steps += is_reload(s, site) ? 0 : s.absent_steps[site];
          }
          return sheet.size == 0 ? none : Choice<int64_t>{steps, route};
        },
        [](const Choice<int64_t>& a, const Choice<int64_t>& b) {
          return a.loses_to(b.delta, b.index) ? b : a;
        });
    dissolve_route(s, static_cast<int>(easiest.index));
  }

  Penalty absence_;
  int64_t temperature_;
  bool removes_routes_;
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
