// A solution of sequences as the engine's Walker.
#pragma once

#include "kernels/sequences/model.h"
#include "kernels/sequences/packing.h"
#include "kernels/sequences/perturbation/random_moves.h"
#include "kernels/sequences/rounds/edits.h"
#include "kernels/sequences/rounds/winners.h"

namespace salvo::kernels::inline SALVO_TARGET {

template <class TeamType, class Model>
class SequenceWalker {
  static_assert(SequenceProblem<Model>);
  using S = SequenceSolution<TeamType, Model>;
  using Insertion = typename Model::Insertion;
  using Rebuild = typename Model::Rebuild;

 public:
  using Team = TeamType;
  using Move = kernels::Move;
  using Acceptance = typename Model::Acceptance;
  static constexpr int neighbourhood_count = Model::Neighbourhoods::size;
  static constexpr int constraint_count = Model::Attributes::size;
  static constexpr bool follows_best = Model::follows_best;
  static constexpr bool has_cache = Insertion::has_cache;
  using Round = kernels::Round<typename S::Standing>;
  using Overlay = typename S::Overlay;

  static const char* neighbourhood_name(int number) {
    return Model::Neighbourhoods::name_of(number);
  }

  SALVO_INLINE SequenceWalker(std::byte* tables, std::byte* state, const Burst& burst) {
    s_.bind(tables, state, burst);
  }

  [[nodiscard]] SALVO_INLINE StateHeader& header() const { return *s_.header; }
  [[nodiscard]] SALVO_INLINE const Frontier<Move>& frontier() const { return s_.frontier; }
  [[nodiscard]] SALVO_INLINE int64_t objective() const { return Model::objective(s_); }
  [[nodiscard]] SALVO_INLINE int64_t cost() const { return s_.totals->cost; }
  [[nodiscard]] SALVO_INLINE int64_t violation(int k) const { return s_.totals->violation[k]; }
  [[nodiscard]] SALVO_INLINE uint64_t fingerprint() const { return s_.totals->fingerprint; }

  SALVO_INLINE void read_packed(uint64_t& evaluated) const { kernels::read_packed(s_, evaluated); }
  SALVO_INLINE void write_packed() const { kernels::write_packed(s_); }

  /// Works every route's cost out again, since weights and the target may have moved.
  SALVO_BULKY void reweigh() const {
    if constexpr (follows_best) Team::once([&] { s_.totals->target = s_.header->best.cost - 1; });
    Team::tasks(s_.info.routes, [&](int route) {
      const auto cost = s_.route_cost(route);
      if (cost != s_.slots.route_cost[s_.routes.home[route]]) {
        s_.spread(s_.slots.route_cost, route, cost);
      }
    });
    const int64_t total = Team::reduce(s_.info.routes, int64_t{0}, [&](int route) {
      return int64_t{s_.slots.route_cost[s_.routes.home[route]]};
    });
    Team::once([&] { s_.totals->cost = total; });
  }

  SALVO_STAGE int64_t perturb(Random& stream, int64_t ceiling, uint64_t& evaluated) const {
    Random random = stream;
    Drafting<S> drafting(s_);
    if constexpr (S::has_chains) {
      if (!s_.has_rounds && happens(s_.info.ruin.chain, random)) {
        stream = random;
        const int64_t delta = make_chained_trial(s_, drafting, stream, evaluated);
        return delta == abandoned ? abandoned : cost() + delta;
      }
    }
    Insertion::prepare(s_, false);
    // The trials of a round cannot reconnect, so its leader's always does.
    const bool reconnects =
        may_reconnect() && (s_.has_rounds || random.happens(s_.info.ruin.reconnect));
    Ruin<S, Drafting<S>> ruin(s_, drafting, random, reconnects);
    Model::Removal::choose_cuts(s_, ruin, random);
    const int64_t base = cost() + ruin.delta();
    const int64_t spent =
        Rebuild::rebuild(s_, drafting, ruin.removed(), ceiling - base, random, evaluated);
    stream = random;
    return spent == abandoned ? abandoned : base + spent;
  }

  /// A trial that leaves each route's length as it was is nearly always the same solution.
  [[nodiscard]] SALVO_INLINE bool trial_differs() const {
    if (Rebuild::has_hidden_changes(s_)) return true;
    return Team::exists(s_.totals->drafts, [&](int i) {
      return s_.drafts[i].standing.distance != s_.routes.distance[s_.drafts[i].route];
    });
  }

  SALVO_INLINE void discard_trial() const {
    Rebuild::settle(s_, false);
    discard_drafts(s_);
  }

  SALVO_INLINE void commit_trial(bool descending) const {
    if (descending) back_up_drafted_routes(s_);
    commit(s_, descending);
  }

  SALVO_FUNCTION void finish_step(bool accepted) const {
    Rebuild::settle(s_, accepted);
    if (!accepted) {
      draft_backups(s_);
      commit(s_, false);
    }
    forget_backups(s_);
    s_.frontier.elements.template clear<Team>();
  }

  SALVO_FUNCTION void mark_all_changed() const {
    s_.frontier.template mark_changed<Team>(s_.info.nodes - 1, [](int i) { return i + 1; });
  }

  /// Marks so many different random elements, or all: one from each of as many equal ranges.
  SALVO_FUNCTION void mark_sample(int wanted, Random& random) const {
    const int elements = s_.info.nodes - 1;
    const int total = lesser(wanted, elements);
    const uint64_t key = random.next();
    const int turn = random.below(elements);
    s_.frontier.template mark_changed<Team>(total, [&](int i) {
      const auto bound = [&](int64_t k) { return static_cast<int>(k * elements / total); };
      return 1 + (turn + bound(i) + Random(key, i).below(bound(i + 1) - bound(i))) % elements;
    });
  }

  SALVO_INLINE void mark_any_changed(Random& random) const {
    const int element = 1 + random.below(s_.info.nodes - 1);
    Team::once([&] { s_.frontier.mark_changed(element); });
  }

  SALVO_FUNCTION void prepare_whole_sweep() const {
    mark_all_changed();
    if (s_.totals->whole_end == 0) commit(s_, false, Layout::tight);
  }

  [[nodiscard]] SALVO_INLINE Proposal<Move> propose(int neighbourhood, Scope scope, int element,
                                                    int64_t slack, uint64_t& evaluated) const {
    if (!Rebuild::is_in_use(s_, element)) return {};
    return Model::Neighbourhoods::propose(s_, neighbourhood, scope, element,
                                          static_cast<typename S::Int>(slack), evaluated);
  }

  SALVO_INLINE void select(int total, Rule rule) const {
    select_independent<Team>(s_.frontier.proposals, total, rule, s_.frontier.claims);
  }

  /// Applies the chosen ones of the first `total` proposals, all in one step.
  SALVO_BULKY void apply(int neighbourhood, int total) const {
    const Proposal<Move>* const proposals = s_.frontier.proposals;
    // A move's two drafts adjoin, so together they hold its routes however it divides them.
    const auto route_of = [&](int k) { return proposals[k / 2].resources[k % 2]; };
    open_drafts(s_, 2 * total, route_of, [&](int k) {
      const bool is_due = proposals[k / 2].verdict == Verdict::chosen &&
                          (k % 2 == 0 || route_of(k) != route_of(k - 1));
      return is_due ? s_.routes.size[route_of(k)] + 2 : 0;
    });
    Team::tasks(total, [&](int i) {
      if (proposals[i].verdict != Verdict::chosen) return;
      if (neighbourhood == random_move) {
        Splicing<S> sink(s_, proposals[i].resources[0], proposals[i].resources[1]);
        splice_at_cuts<ShiftOrSwap>(proposals[i], sink);
      } else {
        Model::Neighbourhoods::splice(s_, neighbourhood, proposals[i]);
      }
    });
    back_up_drafted_routes(s_);
    commit(s_, true);
  }

  SALVO_BULKY void make_random_moves(int moves, Random random) const {
    kernels::make_random_moves(s_, moves, random, [&](const Move& move) {
      const auto route_at = [&](int slot) { return static_cast<int32_t>(s_.slots.route[slot]); };
      Team::once([&] {
        s_.frontier.proposals[0] = {
            0, {route_at(move.first), route_at(move.second)}, Verdict::chosen, move};
      });
      apply(random_move, 1);
    });
  }

  [[nodiscard]] SALVO_INLINE Round round_in(std::byte* scratch, int trials) const {
    Arena arena(scratch);
    return Round::carve(arena, s_.info, trials);
  }

  [[nodiscard]] SALVO_INLINE int cache_tasks() const {
    if constexpr (has_cache) return Insertion::cache_tasks(s_);
    return 0;
  }

  SALVO_INLINE void refresh_cache([[maybe_unused]] int task) const {
    if constexpr (has_cache) Insertion::refresh_cache(s_, task);
  }

  [[nodiscard]] SALVO_INLINE bool needs_leaders_trial() const {
    return Rebuild::exceeds_trials(s_) || may_reconnect();
  }
  SALVO_INLINE void prepare_round(Random& random) const { Rebuild::prepare_round(s_, random); }

  /// For one group: removes and reinserts in its overlay, and leaves an edit if that is accepted.
  SALVO_INLINE void make_trial(const Round& round, const Burst& burst, int number, Random random,
                               Overlay& overlay, uint64_t& evaluated) const {
    const int64_t allowance = allowance_for(*this, burst, random);
    Trial<S> trial(s_, overlay, random);
    const int64_t delta = change_overlay(trial, allowance, random, evaluated);
    uint64_t key = Round::rejected;
    if (delta <= allowance &&
        EditWriter<S>(s_, trial, round.edits[number]).write(delta, allowance)) {
      // Ranking by the change alone would favour gains, and so cool the search as trials grow.
      const Rule rule = burst.descent.rule;
      key = claim_key(rule == Rule::multiple ? delta - allowance : delta, number, rule);
    }
    S::Group::once([&] { round.keys[number] = key; });
  }

  /// Applies the winners of the trials. False if there are none.
  SALVO_FUNCTION bool apply_round(const Round& round, const Burst& burst, bool mark_changes,
                                  Tally& tally) const {
    if constexpr (has_cache) Insertion::note_cache_fresh(s_);
    const int listed = select_winners(s_, round, burst.trials, burst.descent.rule, tally);
    if (listed == 0) return false;
    const Gains gains = draft_winners(s_, round, listed);
    const int64_t predicted = cost() + gains.delta;
    commit(s_, mark_changes);
    tally.trials.applied += gains.chosen;
    tally.winners_deltas += gains.delta;
    if (cost() != predicted) ++tally.wrong_deltas;
    return true;
  }

 protected:
  [[nodiscard]] SALVO_INLINE const S& solution() const { return s_; }

 private:
  static constexpr int random_move = -1;  ///< Stands for a neighbourhood in apply().

  /// It draws no number for a chance of 0, so a search without such trials keeps its path.
  static SALVO_INLINE bool happens(Chance chance, Random& random) {
    return chance > 0 && random.happens(chance);
  }

  [[nodiscard]] SALVO_INLINE bool may_reconnect() const {
    return Model::reconnects && s_.info.ruin.reconnect > 0;
  }

  /// Returns the change of cost, or `abandoned`.
  SALVO_INLINE int64_t change_overlay(Trial<S>& trial, int64_t allowance, Random& random,
                                      uint64_t& evaluated) const {
    if constexpr (S::has_chains) {
      if (happens(s_.info.ruin.chain, random))
        return make_chained_trial(s_, trial, random, evaluated);
    }
    Ruin<S, Trial<S>> ruin(s_, trial, random);
    Model::Removal::choose_cuts(s_, ruin, random);
    const int64_t spent =
        recreate(s_, trial, ruin.removed(), allowance - ruin.delta(), random, evaluated);
    return spent == abandoned ? abandoned : ruin.delta() + spent;
  }

  S s_;
};

}  // namespace salvo::kernels::inline SALVO_TARGET
