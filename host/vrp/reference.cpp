#include "host/vrp/reference.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "host/vrp/space.h"

namespace salvo::vrp {
namespace {

using Route = std::vector<int>;

constexpr std::string_view names[] = {"relocate", "exchange",        "2-opt",
                                      "2-opt*",   "reversed 2-opt*", "SWAP*"};
constexpr size_t longest_string = 3;

Route part(const Route& route, size_t begin, size_t end = SIZE_MAX) {
  const auto at = [&](size_t i) {
    return route.begin() + static_cast<ptrdiff_t>(std::min(i, route.size()));
  };
  return {at(begin), at(end)};
}

Route reversed(const Route& route) { return {route.rbegin(), route.rend()}; }

Route operator+(Route route, const Route& more) {
  route.insert(route.end(), more.begin(), more.end());
  return route;
}

Route replaced(const Route& route, size_t begin, size_t size, const Route& with) {
  return part(route, 0, begin) + with + part(route, begin + size);
}

/// Calls visit(begin, string) for every string of one to three customers.
template <class Visit>
void each_string(const Route& route, const Visit& visit) {
  for (size_t begin = 0; begin < route.size(); ++begin) {
    for (size_t end = begin + 1; end <= std::min(begin + longest_string, route.size()); ++end) {
      visit(begin, part(route, begin, end));
    }
  }
}

template <class Visit>
void each_insertion(const Route& route, const Route& string, const Visit& visit) {
  for (size_t gap = 0; gap <= route.size(); ++gap) {
    visit(replaced(route, gap, 0, string));
    if (string.size() > 1) visit(replaced(route, gap, 0, reversed(string)));
  }
}

class Costs {
 public:
  Costs(const ScaledInstance& instance, Reference::Prices prices)
      : instance_(instance), prices_(prices) {}

  [[nodiscard]] int64_t length(const Route& route) const {
    int64_t total = 0;
    int at = 0;
    for (const int next : route) total += instance_.distance(std::exchange(at, next), next);
    return total + instance_.distance(at, 0);
  }

  int64_t operator()(const Route& route) const {
    int64_t load = 0;
    for (const int customer : route) load += instance_.node(customer).demand;
    return length(route) + price(0, load - instance_.capacity) +
           price(1, instance_.timed ? lateness(route) : 0);
  }

 private:
  struct Drive {
    int64_t warp = 0;
    int64_t duration = 0;
  };

  [[nodiscard]] int64_t price(size_t constraint, int64_t violation) const {
    const kernels::Penalty& penalty = prices_[constraint];
    return (std::clamp<int64_t>(violation, 0, penalty.cap) * penalty.multiplier) >> penalty.shift;
  }

  [[nodiscard]] Drive drive(const Route& route, int64_t departure) const {
    Drive outcome;
    int64_t clock = departure;
    for (size_t i = 0; i <= route.size(); ++i) {
      const int next = i < route.size() ? route[i] : 0;
      const ScaledNode& node = instance_.node(next);
      clock = std::max(clock + instance_.distance(i == 0 ? 0 : route[i - 1], next), node.ready);
      outcome.warp += std::max<int64_t>(clock - node.due, 0);
      clock = std::min(clock, node.due) + node.service;
    }
    outcome.duration = clock - departure + outcome.warp;
    return outcome;
  }

  /// The vehicle leaves as late as it can without being any later.
  [[nodiscard]] int64_t lateness(const Route& route) const {
    int64_t departure = instance_.node(0).ready;
    const Drive earliest = drive(route, departure);
    if (earliest.duration <= instance_.max_duration) return earliest.warp;
    for (int64_t latest = instance_.node(0).due; departure < latest;) {
      const int64_t middle = std::midpoint(latest, departure);
      if (drive(route, middle).warp == earliest.warp) {
        departure = middle;
      } else {
        latest = middle - 1;
      }
    }
    return earliest.warp +
           std::max<int64_t>(drive(route, departure).duration - instance_.max_duration, 0);
  }

  const ScaledInstance& instance_;
  Reference::Prices prices_;
};

template <class Offer>
void moves_within(int neighbourhood, const Route& route, const Offer& offer) {
  using namespace kernels::vrp;
  each_string(route, [&](size_t i, const Route& first) {
    if (neighbourhood == relocate) {
      each_insertion(replaced(route, i, first.size(), {}), first, offer);
    } else if (neighbourhood == exchange) {
      each_string(route, [&](size_t j, const Route& second) {
        if (j < i + first.size()) return;
        offer(replaced(replaced(route, j, second.size(), first), i, first.size(), second));
      });
    }
  });
  for (size_t i = 0; neighbourhood == two_opt && i < route.size(); ++i) {
    for (size_t j = i + 1; j <= route.size(); ++j) {
      offer(replaced(route, i, j - i, reversed(part(route, i, j))));
    }
  }
}

/// The first of the shortest routes that have the customer in place of the one at `position`.
Route shortest_replacement(const Costs& costs, const Route& route, size_t position, int customer) {
  Route best;
  each_insertion(replaced(route, position, 1, {}), {customer}, [&](const Route& candidate) {
    if (best.empty() || costs.length(candidate) < costs.length(best)) best = candidate;
  });
  return best;
}

template <class Offer>
void moves_between(int neighbourhood, const Costs& costs, const Route& a, const Route& b,
                   const Offer& offer) {
  using namespace kernels::vrp;
  each_string(a, [&](size_t i, const Route& first) {
    if (neighbourhood == relocate) {
      const Route rest = replaced(a, i, first.size(), {});
      each_insertion(b, first, [&](const Route& longer) { offer(rest, longer); });
    } else if (neighbourhood == exchange) {
      each_string(b, [&](size_t j, const Route& second) {
        offer(replaced(a, i, first.size(), second), replaced(b, j, second.size(), first));
      });
    }
  });
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (neighbourhood == tails) {
        offer(part(a, 0, i) + part(b, j), part(b, 0, j) + part(a, i));
      } else if (neighbourhood == reversed_tails) {
        offer(part(a, 0, i) + reversed(part(b, 0, j)), reversed(part(a, i)) + part(b, j));
      } else if (neighbourhood == swap_star && i < a.size() && j < b.size()) {
        offer(shortest_replacement(costs, a, i, b[j]), shortest_replacement(costs, b, j, a[i]));
      }
    }
  }
}

class RoutingReference final : public Reference {
 public:
  explicit RoutingReference(Instance instance)
      : instance_(std::move(instance)),
        space_(instance_, Parameters(search_parameters(), {}), nullptr) {}

  [[nodiscard]] const SearchSpace& space() const override { return space_; }
  [[nodiscard]] std::span<const std::string_view> neighbourhoods() const override { return names; }

  [[nodiscard]] Code random_code(kernels::Random& random, bool partial) const override {
    const int left_out = partial ? 1 + random.below(instance_.size() - 1) : 0;
    const int used = space_.route_count() - random.below(space_.route_count() / 2 + 1);
    Routes routes(static_cast<size_t>(used));
    for (int customer = 1; customer < instance_.size(); ++customer) {
      if (customer == left_out) continue;
      Route& route = routes[static_cast<size_t>(random.below(used))];
      route.insert(route.begin() + random.below(static_cast<int>(route.size()) + 1), customer);
    }
    return space_.pack(routes);
  }

  [[nodiscard]] int64_t cost(const Code& code, Prices prices) const override {
    const Routes routes = space_.unpack(code);
    if (!left_out_of(routes).empty()) throw std::logic_error("a customer has been lost");
    return total(routes, Costs(space_.scaled(), prices));
  }

  [[nodiscard]] int64_t cost_after_best_move(const Code& code, int neighbourhood,
                                             Prices prices) const override {
    const Costs costs(space_.scaled(), prices);
    const Routes routes = space_.unpack(code);
    int64_t delta = 0;
    for (const Route& a : routes) {
      if (a.empty()) continue;
      moves_within(neighbourhood, a, [&, before = costs(a)](const Route& changed) {
        delta = std::min(delta, costs(changed) - before);
      });
      for (const Route& b : routes) {
        if (&a == &b) continue;
        moves_between(neighbourhood, costs, a, b,
                      [&, before = costs(a) + costs(b)](const Route& one, const Route& other) {
                        delta = std::min(delta, costs(one) + costs(other) - before);
                      });
      }
    }
    return total(routes, costs) + delta;
  }

  [[nodiscard]] int64_t cost_after_insertion(const Code& partial, Prices prices) const override {
    const Costs costs(space_.scaled(), prices);
    const Routes routes = space_.unpack(partial);
    const Route missing = left_out_of(routes);
    int64_t delta = INT64_MAX;
    for (const Route& route : routes) {
      each_insertion(route, missing, [&](const Route& longer) {
        delta = std::min(delta, costs(longer) - costs(route));
      });
    }
    return total(routes, costs) + delta;
  }

 private:
  static int64_t total(const Routes& routes, const Costs& costs) {
    return std::transform_reduce(routes.begin(), routes.end(), int64_t{0}, std::plus(), costs);
  }

  [[nodiscard]] Route left_out_of(const Routes& routes) const {
    Route customers(instance_.nodes.size());
    std::iota(customers.begin(), customers.end(), 0);
    for (const Route& route : routes) {
      for (const int customer : route) customers[static_cast<size_t>(customer)] = 0;
    }
    std::erase(customers, 0);
    return customers;
  }

  Instance instance_;
  Space space_;
};

}  // namespace

std::unique_ptr<Reference> make_reference(Instance instance) {
  return std::make_unique<RoutingReference>(std::move(instance));
}

}  // namespace salvo::vrp
