// What the engine asks of a problem: a Walker, which is a view of one solution and its instance.
// Unless a comment says otherwise, the whole team calls each member.
#pragma once

#include "kernels/engine/acceptance.h"
#include "kernels/engine/descent.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// The first thing in every state. The packed form of the best solution follows at packed_offset.
struct StateHeader {
  Score best;
};
static_assert(sizeof(StateHeader) + Arena::red_zone <= packed_offset);

/// What perturb() returns when it gives up above its ceiling.
inline constexpr int64_t abandoned = INT64_MAX;

template <class W>
concept IsWalker =
    std::constructible_from<W, std::byte*, std::byte*, const Burst&> &&
    AcceptanceRule<typename W::Acceptance> && W::neighbourhood_count <= max_neighbourhoods &&
    W::constraint_count <= max_constraints &&
    requires(const W& walker, int number, int64_t cost, bool flag, Random& random,
             uint64_t& evaluated) {
      typename W::Team;
      { W::neighbourhood_name(number) } -> std::same_as<const char*>;
      // Whether the costs change with the best objective, so that a new best calls for reweigh().
      { W::follows_best } -> std::convertible_to<bool>;
      { walker.header() } -> std::same_as<StateHeader&>;
      { walker.frontier() } -> std::convertible_to<const Frontier<typename W::Move>&>;

      // The current solution. Its cost includes penalties, and the fingerprint is a hash of it.
      { walker.objective() } -> std::same_as<int64_t>;
      { walker.cost() } -> std::same_as<int64_t>;
      { walker.violation(number) } -> std::same_as<int64_t>;
      { walker.fingerprint() } -> std::same_as<uint64_t>;
      walker.read_packed(evaluated);
      walker.write_packed();
      walker.reweigh();

      // A trial leaves the solution as it is until it is committed, and returns the cost that it
      // would have. With the flag, a descent follows, and finish_step(false) may still undo both.
      { walker.perturb(random, cost, evaluated) } -> std::same_as<int64_t>;
      { walker.trial_differs() } -> std::same_as<bool>;
      walker.discard_trial();
      walker.commit_trial(flag);
      walker.finish_step(flag);

      // A sweep asks one group for the best move of each marked element. It then selects among so
      // many proposals, and applies the chosen ones of a neighbourhood.
      walker.mark_all_changed();
      walker.mark_any_changed(random);
      walker.prepare_whole_sweep();
      {
        walker.propose(number, Scope::near, number, cost, evaluated)
      } -> std::same_as<Proposal<typename W::Move>>;
      walker.select(number, Rule::multiple);
      walker.apply(number, number);
    };

/// A walker that can make random moves which break no constraint. They are committed, mark the
/// frontier, and are undone by finish_step(false).
template <class W>
concept HasRandomMoves = requires(const W& walker, int moves, Random random) {
  walker.make_random_moves(moves, random);
};

/// A walker whose trials can leave the solution as it is, so that many are made at once. phases.h
/// calls these members.
template <class W>
concept HasRounds =
    IsWalker<W> && requires(const W& walker, const typename W::Round& round, const Burst& burst,
                            int number, Random& random, typename W::Overlay& overlay,
                            uint64_t& evaluated, Tally& tally, std::byte* scratch) {
      { walker.round_in(scratch, number) } -> std::same_as<typename W::Round>;
      walker.mark_sample(number, random);
      { walker.needs_leaders_trial() } -> std::same_as<bool>;
      walker.prepare_round(random);
      { walker.cache_tasks() } -> std::same_as<int>;
      walker.refresh_cache(number);
      walker.make_trial(round, burst, number, random, overlay, evaluated);
      { walker.apply_round(round, burst, true, tally) } -> std::same_as<bool>;
    };

}  // namespace salvo::kernels::inline SALVO_TARGET
