// Routing as kernels/core/burst.h and descent.h want it.
#pragma once

#include "kernels/vrp/code.h"
#include "kernels/vrp/cut_sweep.h"
#include "kernels/vrp/recreate.h"
#include "kernels/vrp/ruin.h"
#include "kernels/vrp/swap_star.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

template <class TeamType, class Model>
class Walker {
 public:
  using Team = TeamType;
  using Move = vrp::Move;
  static constexpr int neighbourhood_count = vrp::neighbourhood_count;

  SALVO_INLINE Walker(std::byte* tables, std::byte* state, const Burst& burst) {
    Arena table_arena(tables);
    Arena state_arena(state);
    s_.shape = *reinterpret_cast<const Shape*>(tables);
    s_.tables = Tables<Model>::carve(table_arena, s_.shape);
    static_cast<State<Model>&>(s_) = State<Model>::carve(state_arena, s_.shape);
    for (int k = 0; k < max_constraints; ++k) s_.penalties[k] = burst.penalties[k];
  }

  [[nodiscard]] SALVO_INLINE StateHeader& header() const { return *s_.header; }
  [[nodiscard]] SALVO_INLINE const Frontier<Move>& frontier() const { return s_.frontier; }
  [[nodiscard]] SALVO_INLINE int64_t objective() const { return s_.totals->distance; }
  [[nodiscard]] SALVO_INLINE int64_t cost() const { return objective() + s_.totals->penalty; }
  [[nodiscard]] SALVO_INLINE int64_t violation(int k) const { return s_.totals->violation[k]; }
  [[nodiscard]] SALVO_INLINE uint64_t fingerprint() const { return s_.totals->fingerprint; }

  SALVO_INLINE void read_code(uint64_t& evaluated) const { vrp::read_code(s_, evaluated); }
  SALVO_INLINE void write_code() const { vrp::write_code(s_); }

  SALVO_FUNCTION void reprice() const {
    Team::once([&] {
      int64_t penalty = 0;
      for (int route = 0; route < s_.shape.routes; ++route) {
        penalty += s_.route_penalty(s_.routes.load[route], s_.routes.lateness[route]);
      }
      s_.totals->penalty = penalty;
    });
  }

  SALVO_STAGE int64_t perturb(Random& stream, int64_t ceiling, uint64_t& evaluated) const {
    Random random = stream;
    const Ruin ruined = ruin(s_, random);
    const int64_t base = cost() + ruined.delta;
    const int64_t spent = recreate(s_, ruined.removed, ceiling - base, random, evaluated);
    stream = random;
    return spent == abandoned ? abandoned : base + spent;
  }

  SALVO_INLINE void discard_trial() const { discard_drafts(s_); }

  SALVO_INLINE void commit_trial(bool descending) const {
    if (descending) back_up_drafted_routes(s_);
    publish(s_, descending);
  }

  SALVO_FUNCTION void finish_step(bool accepted) const {
    if (!accepted) {
      draft_backups(s_);
      publish(s_, false);
    }
    forget_backups(s_);
    s_.frontier.elements.template clear<Team>();
  }

  SALVO_FUNCTION void mark_all_changed() const {
    Team::once([&] {
      for (int customer = 1; customer < s_.shape.nodes; ++customer) {
        s_.frontier.mark_changed(customer);
      }
    });
  }

  SALVO_FUNCTION void prepare_whole_sweep() const {
    mark_all_changed();
    if (s_.totals->whole_end == 0) publish(s_, false, Layout::tight);
  }

  [[nodiscard]] SALVO_INLINE Proposal<Move> propose(int neighbourhood, Scope scope, int customer,
                                                    uint64_t& evaluated) const {
    if (neighbourhood == swap_star) return propose_swap_star(s_, scope, customer, evaluated);
    Proposal<Move> proposal{};
    with_family(neighbourhood, [&](auto family) {
      proposal = propose_at_cuts<decltype(family)>(s_, scope, customer, evaluated);
    });
    return proposal;
  }

  /// Applies the chosen ones of the first `total` proposals, all in one step.
  SALVO_FUNCTION void apply(int neighbourhood, int total) const {
    const Proposal<Move>* const proposals = s_.frontier.proposals;
    Team::once([&] {
      for (int i = 0; i < total; ++i) {
        if (proposals[i].verdict != Verdict::chosen) continue;
        // A move's two drafts adjoin, so together they hold its routes however it divides them.
        for (const int route : proposals[i].resources) {
          if (!s_.is_drafted(route)) open_draft(s_, route, s_.routes.size[route] + 2);
        }
      }
    });
    Team::tasks(total, [&](int i) {
      const Proposal<Move>& proposal = proposals[i];
      if (proposal.verdict != Verdict::chosen) return;
      Splicing<S> sink(s_, proposal.resources[0], proposal.resources[1]);
      if (neighbourhood == swap_star) splice_swap_star(proposal.move, sink);
      with_family(neighbourhood,
                  [&](auto family) { splice_at_cuts<decltype(family)>(proposal, sink); });
    });
    back_up_drafted_routes(s_);
    publish(s_, true);
  }

 private:
  using S = Solution<Team, Model>;

  template <class Body>
  static SALVO_INLINE void with_family(int neighbourhood, const Body& body) {
    if (neighbourhood == relocate) body(Relocate{});
    if (neighbourhood == exchange) body(Exchange{});
    if (neighbourhood == two_opt) body(TwoOpt{});
    if (neighbourhood == tails) body(Tails{});
    if (neighbourhood == reversed_tails) body(ReversedTails{});
  }

  S s_;
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
