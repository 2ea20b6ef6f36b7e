// A plan as the engine's Walker. Its one neighbourhood routes a vehicle
// again, optimally, on its own loads and those that are left.
#pragma once

#include "kernels/engine/burst.h"
#include "kernels/problems/vap/ejection.h"

namespace salvo::kernels::vap::inline SALVO_TARGET {

template <class Int>
struct Model : Money<Int> {
  using Acceptance = Metropolis;
};

template <class Team_, class Model>
class Walker {
 public:
  using Team = Team_;
  using Int = typename Model::Int;
  using Move = Rerouting;
  static constexpr int neighbourhood_count = 1;
  static constexpr int constraint_count = 0;
  static constexpr bool follows_best = false;
  using Acceptance = typename Model::Acceptance;

  static const char* neighbourhood_name(int /*number*/) { return "rerouting"; }

  SALVO_INLINE Walker(std::byte* tables, std::byte* state, const Burst& /*burst*/)
      : header_(reinterpret_cast<StateHeader*>(state)), plan_(tables, state) {}

  [[nodiscard]] SALVO_INLINE StateHeader& header() const { return *header_; }
  [[nodiscard]] SALVO_INLINE const Frontier<Move>& frontier() const { return plan_.frontier; }
  [[nodiscard]] SALVO_INLINE int64_t objective() const { return -plan_.totals->profit; }
  [[nodiscard]] SALVO_INLINE int64_t cost() const { return objective(); }
  [[nodiscard]] SALVO_INLINE int64_t violation(int /*constraint*/) const { return 0; }
  [[nodiscard]] SALVO_INLINE uint64_t fingerprint() const { return plan_.totals->fingerprint; }
  SALVO_INLINE void reweigh() const {}

  /// A vehicle that wants a load which earlier ones have used up is routed again, as an unrouted
  /// one is.
  SALVO_STAGE void read_packed(uint64_t& evaluated) const {
    const Plan<Int>& plan = plan_;
    Team::each(plan.info.loads, [&](int load) { plan.left[load] = plan.offers.counts[load]; });
    Team::once([&] {
      for (int vehicle = 0; vehicle < plan.info.starts; ++vehicle) {
        Action* const itinerary = plan.of(plan.best, vehicle);
        plan.each_load(itinerary, [&](int /*period*/, int load) {
          if (plan.left[load] == 0) itinerary[0] = unrouted;
        });
        if (itinerary[0] != unrouted) plan.put_in(vehicle, itinerary);
      }
    });
    for (int vehicle = 0; vehicle < plan.info.starts; ++vehicle) {
      if (plan.of(plan.best, vehicle)[0] != unrouted) continue;
      const auto price = [left = plan.left](int load) { return left[load] > 0 ? 0 : closed<Int>; };
      plan.template route<Team>(vehicle, 0, price, evaluated);
      Team::once([&] { plan.put_in(vehicle, plan.of(plan.proposed, vehicle)); });
    }
  }

  SALVO_INLINE void write_packed() const {
    Action* const best = plan_.best;
    const Action* const current = plan_.current;
    Team::each(plan_.info.starts * plan_.info.periods, [&](int i) { best[i] = current[i]; });
  }

  /// The trial is made in place.
  SALVO_STAGE int64_t perturb(Random& stream, int64_t /*ceiling*/, uint64_t& evaluated) const {
    Random random = stream;
    run_ejection_chain<Team>(plan_, random, evaluated);
    stream = random;
    return cost();
  }

  [[nodiscard]] SALVO_INLINE bool trial_differs() const {
    return Team::exists(*plan_.backed_up.size, [&](int i) {
      const int vehicle = plan_.backed_up.members[i];
      return plan_.differ(plan_.of(plan_.current, vehicle), plan_.of(plan_.backups, vehicle));
    });
  }

  SALVO_INLINE void discard_trial() const { finish_step(false); }

  SALVO_INLINE void commit_trial(bool descending) const {
    if (descending) Team::once([&] { mark(plan_.backed_up); });
  }

  SALVO_BULKY void finish_step(bool accepted) const {
    if (!accepted) {
      Team::once([&] {
        for (int i = 0; i < *plan_.backed_up.size; ++i) {
          const int vehicle = plan_.backed_up.members[i];
          plan_.take_out(vehicle);
          plan_.put_in(vehicle, plan_.of(plan_.backups, vehicle));
        }
      });
    }
    plan_.backed_up.template clear<Team>();
    plan_.frontier.elements.template clear<Team>();
  }

  SALVO_INLINE void mark_all_changed() const {
    Team::once([&] {
      for (int vehicle = 0; vehicle < plan_.info.starts; ++vehicle) {
        plan_.frontier.mark_changed(vehicle);
      }
    });
  }

  SALVO_INLINE void mark_any_changed(Random& random) const {
    const int vehicle = random.below(plan_.info.starts);
    Team::once([&] { plan_.frontier.mark_changed(vehicle); });
  }

  SALVO_INLINE void prepare_whole_sweep() const { mark_all_changed(); }

  /// With a slack, a vehicle that cannot gain proposes to do without one of its loads.
  [[nodiscard]] SALVO_STAGE Proposal<Move> propose(int /*neighbourhood*/, Scope /*scope*/,
                                                   int vehicle, int64_t slack,
                                                   uint64_t& evaluated) const {
    const Plan<Int>& plan = plan_;
    const Action* const own = plan.of(plan.current, vehicle);
    const int32_t* const left = plan.left;
    const int32_t* const periods = plan.network.load_period;
    for (int barred = -1;;) {
      const auto price = [=](int load) {
        const bool is_open = left[load] > 0 || own[periods[load]] == carrying(load);
        return is_open && load != barred ? 0 : closed<Int>;
      };
      plan.template route<typename Team::Group>(vehicle, Team::group_rank(), price, evaluated);
      const int64_t loss =
          plan.earnings[vehicle] - plan.earnings_of(vehicle, plan.of(plan.proposed, vehicle));
      if (loss < 0 || barred >= 0) return {loss - slack, {}, Verdict::open, {vehicle}};
      if (slack > 0) barred = any_load(plan, own, scramble(static_cast<uint64_t>(slack)));
      if (barred < 0) return {};
    }
  }

  /// Proposals compete only for a load of which too few are left for all that would newly take it.
  SALVO_BULKY void select(int total, Rule rule) const {
    const Plan<Int>& plan = plan_;
    Proposal<Move>* const proposals = plan.frontier.proposals;
    const auto each_new_load = [&](int i, const auto& visit) {
      const int vehicle = proposals[i].move.vehicle;
      plan.each_load(plan.of(plan.proposed, vehicle), [&](int period, int load) {
        if (plan.of(plan.current, vehicle)[period] != carrying(load)) visit(load);
      });
    };
    Team::each(plan.info.loads, [&](int load) { plan.bids[load] = 0; });
    Team::once([&] {
      for (int i = 0; i < total; ++i) {
        if (proposals[i].verdict != Verdict::open) continue;
        each_new_load(i, [&](int load) { ++plan.bids[load]; });
      }
    });
    select_independent<Team>(proposals, total, rule, plan.frontier.claims,
                             [&](int i, const auto& claim) {
                               each_new_load(i, [&](int load) {
                                 if (plan.bids[load] > plan.left[load]) claim(load);
                               });
                             });
  }

  SALVO_BULKY void apply(int /*neighbourhood*/, int total) const {
    Team::once([&] {
      // The loads that are given up may serve any vehicle of the frontier.
      mark(plan_.frontier.elements);
      for (int i = 0; i < total; ++i) {
        const Proposal<Move>& proposal = plan_.frontier.proposals[i];
        if (proposal.verdict != Verdict::chosen) continue;
        plan_.take_out(proposal.move.vehicle);
        plan_.put_in(proposal.move.vehicle, plan_.of(plan_.proposed, proposal.move.vehicle));
        plan_.frontier.mark_changed(proposal.move.vehicle);
      }
    });
  }

 private:
  SALVO_INLINE void mark(const IndexSet& vehicles) const {
    for (int i = 0; i < *vehicles.size; ++i) plan_.frontier.mark_changed(vehicles.members[i]);
  }

  StateHeader* header_;
  Plan<Int> plan_;
};

}  // namespace salvo::kernels::vap::inline SALVO_TARGET
