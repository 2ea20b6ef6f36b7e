#include "host/problems/vrp/search/segment_swaps.h"

#include <algorithm>
#include <array>
#include <optional>

#include "host/support/setup_clock.h"
#include "kernels/engine/random.h"

namespace salvo::vrp {
namespace {

constexpr int successors_tried = 8;

/// All routes in one cycle, each after its own copy of the depot. The copies are the elements from
/// ScaledInstance::size() on, and one of them stands first.
class GiantTour {
 public:
  GiantTour(const ScaledInstance& instance, const Routes& routes) : instance_(instance) {
    for (int depot = instance.size(); const std::vector<int>& route : routes) {
      order_.push_back(depot++);
      order_.insert(order_.end(), route.begin(), route.end());
    }
    size_ = static_cast<int>(order_.size());
    position_.resize(size_ + 1);
    load_.resize(size_ + 1);
    route_begin_.resize(size_ + 1);
    route_end_.resize(size_ + 1, size_);
    index();
    for (int at = 0; at < size_; ++at) cost_ += edge_after(at);
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int64_t cost() const { return cost_; }
  [[nodiscard]] const std::vector<int>& order() const { return order_; }
  [[nodiscard]] int position_of(int element) const { return position_[element]; }
  [[nodiscard]] int before(int element) const { return (position_[element] + size_ - 1) % size_; }
  [[nodiscard]] int after(int at) const { return order_[(at + 1) % size_]; }
  [[nodiscard]] int64_t edge_after(int at) const { return edge(order_[at], after(at)); }

  [[nodiscard]] int64_t edge(int from, int to) const {
    if (is_depot(from)) {
      return is_depot(to) ? 0 : instance_.fleet[0].fixed_cost + instance_.distance(0, to);
    }
    return instance_.distance(from, is_depot(to) ? 0 : to);
  }

  /// The two segments lie between the edges after three positions, which are in rising order.
  [[nodiscard]] bool may_swap(std::array<int, 3> cuts) const {
    const auto [one, two, three] = cuts;
    int64_t load = load_[one + 1] - load_[route_begin_[one]];
    for (const auto& [begin, end] : {std::pair(two + 1, three + 1), {one + 1, two + 1}}) {
      load += load_[std::min(route_end_[begin], end)] - load_[begin];
      if (route_end_[begin] >= end) continue;
      if (load > instance_.capacity) return false;
      load = load_[end] - load_[route_begin_[end - 1]];
    }
    return load + load_[route_end_[three + 1]] - load_[three + 1] <= instance_.capacity;
  }

  void swap(std::array<int, 3> cuts, int64_t change) {
    std::rotate(order_.begin() + cuts[0] + 1, order_.begin() + cuts[1] + 1,
                order_.begin() + cuts[2] + 1);
    cost_ += change;
    index();
  }

  [[nodiscard]] Routes routes_in(const std::vector<int>& order) const {
    Routes routes;
    for (const int element : order) {
      if (is_depot(element)) routes.emplace_back();
      if (!is_depot(element)) routes.back().push_back(element);
    }
    std::erase(routes, std::vector<int>());
    return routes;
  }

 private:
  [[nodiscard]] bool is_depot(int element) const { return element >= instance_.size(); }

  void index() {
    for (int at = 0; at < size_; ++at) {
      const int element = order_[at];
      position_[element] = at;
      load_[at + 1] = load_[at] + (is_depot(element) ? 0 : instance_.node(element).demand);
      route_begin_[at] = is_depot(element) ? at : route_begin_[at - 1];
    }
    for (int at = size_ - 1; at >= 0; --at)
      route_end_[at] = is_depot(order_[at]) ? at : route_end_[at + 1];
  }

  const ScaledInstance& instance_;
  int size_ = 0;
  int64_t cost_ = 0;
  std::vector<int> order_;
  std::vector<int> position_;
  std::vector<int64_t> load_;     ///< It sums the demands before each position.
  std::vector<int> route_begin_;  ///< It is the last depot's position, up to each position.
  std::vector<int> route_end_;    ///< It is the next depot's position, from each position on.
};

struct Successor {
  int64_t edge;
  int element;
  auto operator<=>(const Successor&) const = default;
};

/// Lists the cheapest successors of each element.
std::vector<std::vector<Successor>> successors_in(const GiantTour& tour, size_t of_depot,
                                                  int first_depot) {
  std::vector<std::vector<Successor>> lists(tour.size() + 1);
  for (int from = 1; from <= tour.size(); ++from) {
    std::vector<Successor> all;
    for (int to = 1; to <= tour.size(); ++to) {
      // Two copies of the depot stand for all.
      const bool is_spare_copy =
          to >= first_depot && (to + from) % (tour.size() + 1 - first_depot) > 1;
      if (to != from && !is_spare_copy) all.push_back({tour.edge(from, to), to});
    }
    const size_t count = std::min(all.size(), from >= first_depot ? of_depot : successors_tried);
    std::ranges::partial_sort(all, all.begin() + static_cast<ptrdiff_t>(count));
    lists[from].assign(all.begin(), all.begin() + static_cast<ptrdiff_t>(count));
  }
  return lists;
}

struct Swap {
  std::array<int, 3> cuts;
  int64_t gain;  ///< It leaves out the edge that is opened, and the one that closes the cycle.
  int64_t score;
};

/// Draws a swap that removes the edge after a position. Those of greater gain are likelier.
std::optional<Swap> draw_swap(const GiantTour& tour,
                              const std::vector<std::vector<Successor>>& successors, int open,
                              int64_t temperature_256ths, kernels::Random& random) {
  const auto ahead = [&](int at) { return (at - open + tour.size()) % tour.size(); };
  std::optional<Swap> best;
  for (const Successor& first : successors[tour.order()[open]]) {
    const int second_cut = tour.before(first.element);
    if (second_cut == open) continue;
    const int64_t gain = tour.edge_after(second_cut) - first.edge;
    for (const Successor& second : successors[tour.order()[second_cut]]) {
      const int third_cut = tour.before(second.element);
      if (ahead(third_cut) <= ahead(second_cut)) continue;
      Swap swap{{open, second_cut, third_cut}, gain + tour.edge_after(third_cut) - second.edge, 0};
      swap.score = swap.gain + random.exponential(temperature_256ths);
      if (best && swap.score <= best->score) continue;
      std::array<int, 3> sorted = swap.cuts;
      std::ranges::sort(sorted);
      if (tour.may_swap(sorted)) best = swap;
    }
  }
  return best;
}

}  // namespace

bool is_strongly_asymmetric(const ScaledInstance& instance) {
  if (!instance.asymmetric) return false;
  int one_way = 0;
  for (int from = 1; from < instance.size(); ++from) {
    int nearest = 0;
    int64_t least = instance.distance(from, nearest);
    for (int to = 1; to < instance.size(); ++to) {
      const int64_t length = instance.distance(from, to);
      if (to == from || length >= least) continue;
      nearest = to;
      least = length;
    }
    one_way += instance.distance(nearest, from) > 3 * least ? 1 : 0;
  }
  return 2 * one_way > instance.size();
}

std::optional<Routes> with_segments_swapped(const ScaledInstance& instance, const Routes& routes) {
  for (const std::vector<int>& route : routes) {
    int64_t load = 0;
    for (const int customer : route) load += instance.node(customer).demand;
    if (load > instance.capacity) return std::nullopt;
  }
  GiantTour tour(instance, routes);
  const auto successors = successors_in(tour, successors_tried + routes.size(), instance.size());
  // The unit of temperature is what the second best successor costs more than the best.
  int64_t spread = 0;
  for (int customer = 1; customer < instance.size(); ++customer) {
    const std::vector<Successor>& own = successors[customer];
    spread += own.size() > 1 ? std::min(own[1].edge - own[0].edge, instance.usual_edge) : 0;
  }
  const double unit = std::max(static_cast<double>(spread) / instance.size(), 1.0);

  // A step takes time by the size, so this is under half a second at any.
  const int size = tour.size();
  const int steps = std::min(20 * std::min(size, 100) * size, 100'000'000 / (size + 400));
  const SetupClock clock;
  kernels::Random random(0, 0, 0);
  std::vector<int> best = tour.order();
  int64_t least = tour.cost();
  int open = 0;
  for (int step = 0; step < steps; ++step) {
    clock.tick(step);
    const double heat = 1 + 0.8 * (steps - step) / steps;
    const auto temperature = static_cast<int64_t>(256 * unit * heat);
    std::optional<Swap> swap = draw_swap(tour, successors, open, temperature, random);
    int64_t closing = 0;
    if (swap) {
      const int last = tour.order()[swap->cuts[2]];
      closing = tour.edge(last, tour.after(open));
      const int64_t change = closing - tour.edge_after(open) - swap->gain;
      std::ranges::sort(swap->cuts);
      tour.swap(swap->cuts, change);
      open = tour.position_of(last);
    }
    if (tour.cost() < least) {
      least = tour.cost();
      best = tour.order();
    }
    // Once the cycle has closed with an edge no worse than others, the chain begins elsewhere.
    const int other = random.below(tour.size());
    if (!swap || closing <= tour.edge_after(other) + random.exponential(temperature)) open = other;
  }
  return tour.routes_in(best);
}

}  // namespace salvo::vrp
