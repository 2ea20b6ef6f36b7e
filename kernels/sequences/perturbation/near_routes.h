// The usual rule of insertion: a removed element tries the routes of its nearest neighbours.
#pragma once

#include "kernels/sequences/perturbation/insertion_cost.h"
#include "kernels/sequences/perturbation/placement.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// A full fleet that is overloaded may have its only room far away.
template <class S>
SALVO_INLINE bool is_crowded(const S& s) {
  bool overloaded = false;
  repeat<S::Attributes::summed, true>([&](int k) { overloaded |= s.totals->violation[k] > 0; });
  return overloaded && s.totals->spare_route < 0;
}

/// The sums of some routes, one in each lane or just one.
template <class S, class V>
struct RouteSums {
  V sums[at_least_one<S::Attributes::summed>] = {};

  SALVO_INLINE RouteSums(const S& s, V route) {
    repeat<S::Attributes::summed, true>([&](int k) {
      if constexpr (std::is_integral_v<V>) {
        sums[k] = s.routes.amounts[k][route];
      } else {
        sums[k] = S::Team::look_up(s.routes.amounts[k], s.info.routes, route);
      }
    });
  }
};

/// A whole team's search, in the solution's drafts and homes, for the gap where one element costs
/// least.
template <class S>
class NearRouteSearch {
 public:
  using Int = typename S::Int;

  SALVO_INLINE NearRouteSearch(const S& solution, int element, const GapRequest<Int>& request)
      : s_(solution),
        element_(element),
        added_(solution.standing_of_element(element)),
        request_(request),
        best_{Vec(request.budget), Vec(largest<Int>)} {}

  /// Every route, but of empty ones that are alike only the spare one.
  SALVO_INLINE void try_all_routes() {
    for (int route = 0; route < s_.info.routes; ++route) {
      if (!S::routes_are_alike || s_.routes.size[route] != 0 || route == request_.spare_route) {
        try_route(route);
      }
    }
  }

  /// The routes that this trial has touched, those of the nearest elements, and one empty one.
  SALVO_INLINE void try_near_routes() {
    const auto roomy_routes = [&](int k) {
      const Vec route = Team::gather(s_.elements.route, Team::load(s_.neighbours_of(element_) + k));
      return choose(has_room_in(route), route, Vec(-1));
    };
    // The first lanes are gathered early, so that the drafts are searched while they arrive.
    const int total = s_.info.insert_neighbours;
    const int first = S::Group::rank() * Team::width;
    Vec nearest = first < total ? roomy_routes(first) : Vec(-1);
    for (int i = 0; i < s_.totals->drafts; ++i) {
      const int route = s_.drafts[i].route;
      try_route(route);
      nearest = choose(nearest == route, Vec(-1), nearest);
    }
    const auto candidates = [&](int k) { return k == first ? nearest : roomy_routes(k); };
    S::Group::for_distinct(total, candidates, [&](int route) {
      if (!s_.is_drafted(route)) try_route(route);
    });
    const int spare = request_.spare_route;
    if (spare >= 0 && !s_.is_drafted(spare)) try_route(spare);
  }

  /// The index is the gap, or largest<Int> if there is none.
  [[nodiscard]] SALVO_INLINE Choice<Int> best(uint64_t& evaluated) const {
    evaluated += evaluated_;
    return Team::best_of(best_);
  }

 private:
  using Team = typename S::Team;
  using Vec = typename S::Vec;

  template <class V>
  SALVO_INLINE auto has_room_in(V route) const {
    return has_room(s_, s_.vehicles_of(route), RouteSums<S, V>(s_, route).sums, added_,
                    request_.budget);
  }

  SALVO_INLINE void try_route(int route) {
    if (!has_room_in(Int{route}) || !Team::is_my_turn(turn_++)) return;
    if (S::Group::rank() == 0) evaluated_ += static_cast<uint64_t>(s_.routes.size[route] + 1);
    offer_gaps<typename S::Group>(s_, element_, route, request_.skipped_gap, best_);
  }

  const S& s_;
  int element_;
  typename S::Standing added_;
  GapRequest<Int> request_;
  int turn_ = 0;
  uint64_t evaluated_ = 0;
  Choice<Vec> best_;
};

/// A rule of insertion derives from this, and adds cheapest_gap() and try_places().
struct InsertionRule {
  /// For the whole team, before a perturbation or while a solution is loaded.
  template <class S>
  static SALVO_INLINE void prepare(const S& /*s*/, bool /*loading*/) {}

  /// The element is the next to be inserted, so what that will read may be prefetched.
  template <class S, class Work>
  static SALVO_INLINE void expect(const S& /*s*/, const Work& /*work*/, int /*element*/) {}

  /// A rule with a cache that trials read also has cache_tasks(), refresh_cache() and
  /// note_cache_fresh().
  static constexpr bool has_cache = false;
};

struct NearRoutes : InsertionRule {
  template <class S, class Work>
  static SALVO_INLINE void expect(const S& s, const Work& /*work*/, int element) {
    prefetch(s.neighbours_of(element), S::Team::max_distinct);
    S::Model::expect_site(s, s.site_of(element));
  }

  template <class S, class Int = typename S::Int>
  static SALVO_INLINE Choice<Int> cheapest_gap(const S& s, int element,
                                               const GapRequest<Int>& request,
                                               uint64_t& evaluated) {
    NearRouteSearch<S> search(s, element, request);
    if (request.everywhere || is_crowded(s) || s.info.insert_neighbours == 0) {
      search.try_all_routes();
    } else {
      search.try_near_routes();
    }
    return search.best(evaluated);
  }

  /// Leads a trial's GapSearch to its drafts, the sections of the nearest elements, and one empty
  /// route.
  template <class S, class Search>
  static SALVO_INLINE void try_places(const S& s, Search& search) {
    using Group = typename S::Group;
    using Int = typename S::Int;
    using Vec = typename S::Vec;
    const auto& trial = search.trial();
    const Int* const neighbours = s.neighbours_of(search.element());
    const auto fits = [&](auto route, const auto* sums) {
      return has_room(s, s.vehicles_of(route), sums, search.added(), search.budget());
    };
    const auto route_of = [&](int k) {
      return Group::gather(s.elements.route, Group::load(neighbours + k));
    };
    // A route that is drafted whole has nothing more to offer.
    const auto roomy_routes = [&](int k) {
      const Vec route = route_of(k);
      Vec untried = route;
      RouteSums<S, Vec> held(s, route);
      SALVO_ROLLED
      for (int i = 0; i < trial.drafts(); ++i) {
        const int drafted = trial.route_of_draft(i);
        if (trial.is_divided(drafted)) {
          repeat<S::Attributes::summed, true>([&](int a) {
            held.sums[a] =
                choose(route == drafted, Vec(trial.draft(i).standing.amounts[a]), held.sums[a]);
          });
        } else {
          untried = choose(route == drafted, Vec(-1), untried);
        }
      }
      return choose(fits(route, held.sums), untried, Vec(-1));
    };

    SALVO_ROLLED
    for (int i = 0; i < trial.drafts(); ++i) {
      if (fits(Int{trial.route_of_draft(i)}, trial.draft(i).standing.amounts)) search.try_draft(i);
    }
    const int near = s.info.insert_neighbours;
    Group::for_distinct(near, roomy_routes, [&](int route) {
      if (!trial.is_divided(route)) return search.try_section(trial.section(route, 0));
      const auto sections = [&](int k) {
        const Vec slot = Group::gather(s.elements.slot, Group::load(neighbours + k));
        return choose(route_of(k) == route, trial.section_number(route, slot), Vec(-1));
      };
      Group::for_distinct(near, sections,
                          [&](int number) { search.try_section(trial.section(route, number)); });
    });

    // In a crowded fleet each trial looks at a few more routes, and a round so at all of them.
    constexpr int most_far_routes = 16;
    const int routes = s.info.routes;
    const int far = near == 0 ? routes : is_crowded(s) ? lesser(routes, most_far_routes) : 0;
    const int spare = S::Model::Rebuild::route_to_open(s);
    SALVO_ROLLED
    for (int i = spare < 0 ? 0 : -1; i < far; ++i) {
      const int route = i < 0 ? spare : (trial.salt() + i) % routes;
      if (i < 0 ||
          (s.routes.size[route] != 0 && fits(Int{route}, RouteSums<S, Int>(s, route).sums))) {
        search.try_route(route);
      }
    }
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
