#include "host/problems/vrp/search/tour/one_tree.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <queue>

namespace salvo::vrp {
namespace {

/// The tolls climb on a graph of few edges. Only a tree over all edges proves a bound, and each
/// such tree adds its edges to that graph, with the cheapest ones of every node.
class OneTrees {
 public:
  explicit OneTrees(const Instance& instance)
      : instance_(instance), size_(instance.size()), tolls_(size_), graph_(size_) {}

  [[nodiscard]] bool has_whole_lengths() const { return has_whole_lengths_; }

  std::optional<double> prove(const std::function<bool()>& out_of_time) {
    constexpr int nodes_between_polls = 64;
    cheapest_.assign(size_, {});
    for (int node = 1; node < size_; ++node) note(0, node);
    std::vector<int> outside(size_ - 2);
    std::iota(outside.begin(), outside.end(), 2);
    std::vector<Link> nearest(size_);
    long double total = cheapest_[0][0].cost + cheapest_[0][1].cost;
    for (int last = 1; !outside.empty();) {
      if (outside.size() % nodes_between_polls == 0 && out_of_time()) return std::nullopt;
      auto next = outside.begin();
      for (auto node = outside.begin(); node != outside.end(); ++node) {
        const double cost = note(last, *node);
        if (cost < nearest[*node].cost) nearest[*node] = {cost, last};
        if (nearest[*node].cost < nearest[*next].cost) next = node;
      }
      last = *next;
      outside.erase(next);
      total += nearest[last].cost;
      join(last, nearest[last].node);
    }
    for (int node = 0; node < size_; ++node) {
      for (const Link& link : cheapest_[node]) {
        if (link.cost < unlimited) join(node, link.node);
      }
    }
    return static_cast<double>(total - 2 * std::accumulate(tolls_.begin(), tolls_.end(), 0.0L));
  }

  /// Adds the tour of nearest neighbours. In a graph without any tour, the tolls never settle.
  void join_a_tour() {
    std::vector<int> outside(size_ - 1);
    std::iota(outside.begin(), outside.end(), 1);
    int last = 0;
    while (!outside.empty()) {
      const auto next = std::ranges::min_element(
          outside, {}, [&](int node) { return instance_.length(last, node); });
      join(std::exchange(last, *next), *next);
      outside.erase(next);
    }
    join(last, 0);
  }

  /// Takes subgradient steps of falling size, and ends at the best tolls that it has met.
  void climb(int steps, double first_size, const std::function<bool()>& out_of_time) {
    std::vector<double> best_tolls = tolls_;
    std::vector<double> direction(size_);
    double best = -unlimited;
    for (int step = 0; step < steps && !out_of_time(); ++step) {
      if (const double value = sparse_tree(); value > best) {
        best = value;
        best_tolls = tolls_;
      }
      const double left = 1 - static_cast<double>(step) / steps;
      const double size = first_size * left * left * left;
      for (int node = 0; node < size_; ++node) {
        // Momentum lets the tolls of a whole cluster drift together.
        direction[node] = momentum * direction[node] + (1 - momentum) * (degrees_[node] - 2);
        tolls_[node] += size * direction[node];
      }
    }
    tolls_ = std::move(best_tolls);
  }

 private:
  static constexpr double momentum = 0.8;

  struct Link {
    double cost = unlimited;
    int node = 0;
    bool operator<(const Link& other) const { return cost < other.cost; }
    bool operator>(const Link& other) const { return cost > other.cost; }
  };

  /// Returns the edge's cost, and keeps the edge if it is among the cheapest of either end.
  double note(int one, int other) {
    const double length = instance_.length(one, other);
    has_whole_lengths_ = has_whole_lengths_ && length == std::floor(length);
    const double cost = length + tolls_[one] + tolls_[other];
    for (const auto& [from, to] : {std::pair(one, other), {other, one}}) {
      auto& links = cheapest_[from];
      if (cost >= links.back().cost) continue;
      size_t rank = links.size() - 1;
      for (; rank > 0 && cost < links[rank - 1].cost; --rank) links[rank] = links[rank - 1];
      links[rank] = {cost, to};
    }
    return cost;
  }

  void join(int one, int other) {
    if (std::ranges::count(graph_[one], other, &Link::node) > 0) return;
    graph_[one].push_back({instance_.length(one, other), other});
    graph_[other].push_back({instance_.length(one, other), one});
  }

  /// Returns the value of the least 1-tree in the graph, and sets the degrees to its own.
  double sparse_tree() {
    degrees_.assign(size_, 0);
    double total = -2 * std::accumulate(tolls_.begin(), tolls_.end(), 0.0);
    const auto take = [&](int node, const Link& link) {
      total += link.cost;
      ++degrees_[node];
      ++degrees_[link.node];
    };
    std::vector<Link> nearest(size_);
    std::vector<uint8_t> is_inside(size_);
    is_inside[0] = 1;
    std::priority_queue<Link, std::vector<Link>, std::greater<>> queue;
    queue.push({0, 1});
    while (!queue.empty()) {
      const int node = queue.top().node;
      queue.pop();
      if (std::exchange(is_inside[node], 1) == 1) continue;
      if (node != 1) take(node, nearest[node]);
      for (const auto& [length, other] : graph_[node]) {
        const double cost = length + tolls_[node] + tolls_[other];
        if (is_inside[other] == 1 || cost >= nearest[other].cost) continue;
        nearest[other] = {cost, node};
        queue.push({cost, other});
      }
    }
    std::vector<Link> at_depot = graph_[0];
    for (Link& link : at_depot) link.cost += tolls_[0] + tolls_[link.node];
    std::partial_sort(at_depot.begin(), at_depot.begin() + 2, at_depot.end());
    take(0, at_depot[0]);
    take(0, at_depot[1]);
    return total;
  }

  const Instance& instance_;
  int size_;
  std::vector<double> tolls_;
  std::vector<std::vector<Link>> graph_;  ///< Its costs are the lengths, without tolls.
  std::vector<std::array<Link, 4>> cheapest_;
  std::vector<int> degrees_;
  bool has_whole_lengths_ = true;
};

}  // namespace

std::optional<double> one_tree_bound(const Instance& instance, double seconds,
                                     const std::function<bool()>& out_of_time) {
  // Each climb has smaller steps than the last, in mean edges.
  constexpr double first_sizes[] = {1, 0.3, 0.1};
  constexpr double climbs = std::size(first_sizes);
  constexpr double seconds_per_edge = 6e-9;
  constexpr double seconds_per_node = 1.2e-7;
  const double nodes = instance.size();
  const double left = seconds - (climbs + 2) * seconds_per_edge * nodes * nodes / 2;
  if (nodes < 3 || left < 0) return std::nullopt;
  const auto steps = static_cast<int>(std::min(left / (climbs * seconds_per_node * nodes), 2000.0));

  OneTrees trees(instance);
  std::optional<double> best = trees.prove(out_of_time);
  if (!best) return std::nullopt;
  trees.join_a_tour();
  const double mean_edge = *best / nodes;
  for (const double size : first_sizes) {
    trees.climb(steps, size * mean_edge, out_of_time);
    best = std::max(*best, trees.prove(out_of_time).value_or(0));
  }
  // The factor covers the rounding of sums in double precision.
  const double bound = *best * (1 - 1e-11);
  return (trees.has_whole_lengths() ? std::ceil(bound) : bound) + instance.fleet[0].fixed_cost;
}

}  // namespace salvo::vrp
