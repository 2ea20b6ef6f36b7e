// Finds the cheapest ng-route that ends with each customer, level by level. The customers of a
// level are independent, and the sets of one customer lie in the lanes.
#pragma once

#include "kernels/engine/team.h"
#include "kernels/problems/vrp/ng_tables.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

struct NgModel {
  using Int = int32_t;
};

template <class TeamType, class Model>
struct NgPricer {
  using Team = TeamType;
  using Group = typename Team::Group;
  using Vec = typename Team::Vec;

  SALVO_INLINE NgPricer(std::byte* table_memory, std::byte* state_memory, const Burst& /*burst*/)
      : info(*reinterpret_cast<const NgInfo*>(table_memory)) {
    Arena table_arena(table_memory);
    Arena state_arena(state_memory);
    tables = NgTables::carve(table_arena, info);
    state = NgState::carve(state_arena, info);
  }

  /// Returns null below the customer's window. Above it, nothing changes any more.
  [[nodiscard]] SALVO_INLINE int32_t* labels_at(int customer, int level) const {
    const NgCustomer& own = tables.customers[customer];
    if (level < own.first_level) return nullptr;
    return state.labels +
           int64_t{own.first_label + lesser(level, own.last_level) - own.first_level} * ng_sets;
  }

  /// The cost of the paths that reach a customer over the far arcs from `from` on, one in each
  /// lane.
  template <class Lanes>
  [[nodiscard]] SALVO_INLINE typename Lanes::Vec over_far_arcs(int customer, int level,
                                                               int from) const {
    using V = typename Lanes::Vec;
    const int row = customer * info.stride + from;
    const V cost = Lanes::load(tables.far_costs + row);
    if (!info.uses_vary) {
      const int before = greater(level - tables.far_uses[customer], 0);
      return cost + Lanes::load(state.least + before * info.stride + from);
    }
    const V before = greater(V(level) - Lanes::load(tables.far_uses + row), V(0));
    return cost + Lanes::gather(state.least, before * info.stride + Lanes::counting_from(from));
  }

  /// For one group.
  SALVO_INLINE void extend_to(int customer, int level) const {
    const NgCustomer own = tables.customers[customer];
    int32_t* const least = state.least + level * info.stride + customer;
    if (level < own.first_level || level > own.last_level) {
      Group::once([&] { *least = least[-info.stride]; });
      return;
    }
    Vec lanes(own.from_depot);
    Group::scan(info.stride, [&](int from) {
      lanes = lesser(lanes, over_far_arcs<Team>(customer, level, from));
    });
    const int32_t far = Group::least(Choice<int32_t>{least_lane(lanes), 0}).delta;

    int32_t* const labels = labels_at(customer, level);
    const int end = tables.customers[customer + 1].first_arc;
    Group::fill(labels, ng_sets, [&](int set) {
      Vec best(far);
      SALVO_ROLLED
      for (int number = own.first_arc; number < end; ++number) {
        const NgArc& arc = tables.near_arcs[number];
        const int32_t* const before = labels_at(arc.from, level - arc.use);
        if (before == nullptr) continue;
        const Vec avoided = Team::load(arc.sets + set);
        const Vec cost =
            Team::look_up(before, ng_sets, lesser(avoided, Vec(ng_sets - 1))) + arc.cost;
        best = choose(avoided < ng_sets, lesser(best, cost), best);
      }
      best = choose(best < ng_closed / 2, best - tables.prizes[customer], Vec(ng_closed));
      return level > own.first_level ? lesser(best, Team::load(labels - ng_sets + set)) : best;
    });
    Group::once([&] { *least = labels[0]; });
  }

  /// For one thread: lists the cheapest route that ends with this customer, and returns its length,
  /// or 0 if it is too long.
  SALVO_INLINE int trace(int customer, int32_t* visits) const {
    int level = info.levels;
    for (int set = 0, count = 0; count < info.longest;) {
      const NgCustomer own = tables.customers[customer];
      const int32_t label = labels_at(customer, level)[set];
      level = lesser(level, own.last_level);
      while (level > own.first_level && labels_at(customer, level - 1)[set] == label) --level;
      visits[count++] = customer;
      const int32_t arrival = label + tables.prizes[customer];
      if (arrival == own.from_depot) return count;

      const NgArc* arc = tables.near_arcs + own.first_arc;
      const NgArc* const end = tables.near_arcs + tables.customers[customer + 1].first_arc;
      for (; arc != end; ++arc) {
        const int32_t* const before = labels_at(arc->from, level - arc->use);
        const int avoided = arc->sets[set];
        if (before != nullptr && avoided < ng_sets && before[avoided] + arc->cost == arrival) break;
      }
      if (arc != end) {
        level -= arc->use;
        set = arc->sets[set];
        customer = arc->from;
        continue;
      }
      int from = 0;
      while (over_far_arcs<ScalarLanes<int32_t>>(customer, level, from) != arrival) ++from;
      level -= tables.far_uses[info.uses_vary ? customer * info.stride + from : customer];
      set = 0;
      customer = from;
    }
    return 0;
  }

  NgInfo info;
  NgTables tables;
  NgState state;
};

/// Takes the place of the search that kernels/engine/burst.h runs on a walker.
template <class Team, class Model>
SALVO_STAGE void run_burst(const NgPricer<Team, Model>& shared, const Burst& /*burst*/,
                           int /*solution*/, Summary& /*summary*/) {
  // No store to a label can change this copy.
  const NgPricer<Team, Model> pricer = shared;
  const NgInfo& info = pricer.info;
  const NgState& state = pricer.state;
  const auto closed = [&](int customer, int level) {
    return state.least[level * info.stride + customer] + pricer.tables.customers[customer].to_depot;
  };
  // Level 0 has no path, nor has the end of a row, which vectors read.
  Team::fill(state.least, info.levels * info.stride,
             [](int) { return typename Team::Vec(ng_closed); });
  for (int level = 1; level < info.levels; ++level) {
    Team::tasks(info.customers, [&](int customer) { pricer.extend_to(customer, level); });
  }
  Team::each(info.levels, [&](int level) {
    int32_t least = ng_closed;
    for (int customer = 0; customer < info.customers; ++customer)
      least = lesser(least, closed(customer, level));
    state.outcome.by_level[level] = least;
  });
  Team::each(info.customers, [&](int customer) {
    const int32_t cost = state.outcome.by_last[customer] = closed(customer, info.levels - 1);
    int32_t* const row = state.outcome.routes + int64_t{customer} * (info.longest + 1);
    row[0] = cost < pricer.tables.prizes[info.customers] ? pricer.trace(customer, row + 1) : 0;
  });
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
