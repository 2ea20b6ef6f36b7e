#include "host/problems/vrp/search/neighbours.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "host/engine/sequences/sequences.h"
#include "host/problems/vrp/model/addresses.h"
#include "host/problems/vrp/model/geometry.h"
#include "host/support/setup_clock.h"
#include "kernels/engine/portable.h"

namespace salvo::vrp {
namespace {

/// With time windows or on a globe, this many times as many of the nearest are ranked again by
/// proximity.
constexpr int candidate_factor = 4;

constexpr int few_at_an_address = 3;

struct Addresses {
  explicit Addresses(const ScaledInstance& instance) : of(instance.size()), place(instance.size()) {
    const std::vector<int> firsts = addresses_of(instance.source);
    std::vector<int> numbers(firsts.size(), -1);
    int count = 0;
    for (int customer = 1; customer < instance.size(); ++customer) {
      int& number = numbers[firsts[instance.node(customer).original]];
      if (number < 0) number = count++;
      of[customer] = number;
    }
    std::vector<int> sizes(count);
    for (int customer = 1; customer < instance.size(); ++customer)
      place[customer] = sizes[of[customer]]++;
    if (std::ranges::max(sizes) <= few_at_an_address) return;
    customers.resize(count);
    for (int customer = 1; customer < instance.size(); ++customer)
      customers[of[customer]].push_back(customer);
  }

  [[nodiscard]] bool are_crowded() const { return !customers.empty(); }

  /// Returns the i-th other customer at an address, in an order that differs from one asker to the
  /// next. It is 0 if there are too few.
  [[nodiscard]] int pick(int address, int asker, int i) const {
    const Sequence& there = customers[address];
    const int skipped = address == of[asker] ? 1 : 0;
    if (i + skipped >= std::ssize(there)) return 0;
    return there[(place[asker] + skipped + i) % there.size()];
  }

  std::vector<int> of;              ///< It gives the number of each customer's address.
  std::vector<int> place;           ///< It gives each customer's place among those at its address.
  std::vector<Sequence> customers;  ///< They are by address, and listed only if one is crowded.
};

/// Replaces the ranks, so that an address comes a fourth time only after all others.
void put_repeats_last(const Addresses& addresses, int customer,
                      std::vector<std::pair<int64_t, int>>& ranked) {
  std::ranges::sort(ranked, {}, [&](const std::pair<int64_t, int>& one) {
    const auto size = static_cast<int>(addresses.customers[addresses.of[one.second]].size());
    const int turn = (addresses.place[one.second] + size - addresses.place[customer] % size) % size;
    return std::tuple(one.first, addresses.of[one.second], turn);
  });
  std::vector<int> seen(addresses.customers.size());
  for (int64_t position = 0; auto& [rank, other] : ranked) {
    rank = seen[addresses.of[other]]++ / few_at_an_address * std::ssize(ranked) + position++;
  }
}

/// The length, plus weights on the waiting and lateness that going straight on cannot avoid (Vidal,
/// Crainic, Gendreau and Prins, 2013).
int64_t proximity(const ScaledInstance& instance, int from, int to) {
  const int64_t travel = instance.travel(from, to);
  const ScaledNode& a = instance.node(from);
  const ScaledNode& b = instance.node(to);
  const int64_t waiting = std::max<int64_t>(b.ready - (a.due + a.service + travel), 0);
  const int64_t lateness = std::max<int64_t>(a.ready + a.service + travel - b.due, 0);
  const int64_t length = instance.distance(from, to);
  if (!instance.has_own_times) return length + waiting / 5 + lateness;
  const double pace =
      static_cast<double>(instance.usual_travel) / static_cast<double>(instance.usual_edge);
  const int64_t time = waiting / 5 + lateness;
  return length + static_cast<int64_t>(static_cast<double>(time) / pace);
}

/// The ways to one customer lie in a column of the matrix, where every entry misses the cache.
void expect_way(const ScaledInstance& instance, int from, int to) {
  const Instance& source = instance.source;
  const int64_t cell =
      int64_t{instance.node(from).original} * source.size() + instance.node(to).original;
  kernels::prefetch(source.matrix.data() + cell, 1);
  if (!source.times.empty()) kernels::prefetch(source.times.data() + cell, 1);
}

/// Lists each customer's nearest on the map. One address takes only a few places in a list, unless
/// there are too few addresses to fill it.
std::vector<int> nearest_customers(const ScaledInstance& instance, const Addresses& addresses,
                                   int count, int per_address) {
  std::vector<Point> points;
  if (!addresses.are_crowded()) {
    for (int i = 1; i < instance.size(); ++i) points.push_back({instance.x[i], instance.y[i]});
    std::vector<int> rows = nearest_points(points, count);
    for (int& number : rows) ++number;
    return rows;
  }
  for (const Sequence& there : addresses.customers)
    points.push_back({instance.x[there[0]], instance.y[there[0]]});
  const int listed = std::min(count, static_cast<int>(points.size()) - 1);
  const std::vector<int> near = nearest_points(points, listed);
  std::vector<int> rows;
  for (int customer = 1; customer < instance.size(); ++customer) {
    const int own = addresses.of[customer];
    const size_t end = rows.size() + count;
    for (int first = 0; rows.size() < end; first += per_address) {
      for (int k = -1; k < listed; ++k) {
        const int address = k < 0 ? own : near[int64_t{own} * listed + k];
        for (int i = first; i < first + per_address && rows.size() < end; ++i) {
          if (const int other = addresses.pick(address, customer, i)) rows.push_back(other);
        }
      }
    }
  }
  return rows;
}

}  // namespace

Neighbours::Neighbours(const ScaledInstance& instance, int wanted)
    : count(std::clamp(instance.size() - 2, 0, wanted)) {
  if (count == 0) return;
  const Addresses addresses(instance);
  const bool on_map = instance.source.matrix.empty();
  if (instance.source.is_euclidean() && !instance.has_windows) {
    rows = nearest_customers(instance, addresses, count, few_at_an_address);
    return;
  }
  const int others = instance.size() - 2;
  const int tried = on_map ? std::min(others, candidate_factor * count) : others;
  const std::vector<int> near =
      on_map ? nearest_customers(instance, addresses, tried, candidate_factor * few_at_an_address)
             : std::vector<int>();
  auto next_near = near.begin();
  std::vector<std::pair<int64_t, int>> ranked(static_cast<size_t>(tried));
  const SetupClock clock;
  for (int customer = 1; customer < instance.size(); ++customer) {
    clock.tick(customer);
    for (int k = 1; auto& [rank, other] : ranked) {
      if (k == customer) ++k;
      other = on_map ? *next_near++ : k++;
      if (!on_map) expect_way(instance, std::min(other + 16, others), customer);
      rank = std::min(proximity(instance, customer, other), proximity(instance, other, customer));
    }
    if (addresses.are_crowded()) put_repeats_last(addresses, customer, ranked);
    std::ranges::partial_sort(ranked, ranked.begin() + count);
    for (const auto& [rank, other] : std::span(ranked).first(static_cast<size_t>(count))) {
      rows.push_back(other);
    }
  }
}

}  // namespace salvo::vrp
