// The Lagrangian relaxation of a part. A vehicle may change its depot at any trip, for a price, and
// a depot may send out any number of them, for a fee. What remains is a matching.
#pragma once

#include <functional>

#include "host/problems/mdvsp/search/matching.h"
#include "host/problems/mdvsp/search/network.h"
#include "host/problems/mdvsp/search/shortlist.h"

namespace salvo::mdvsp {

using Stop = std::function<bool()>;

/// A proof over all arcs: a schedule costs at least `value` plus the reduced costs of its arcs,
/// none of which is negative. Every figure is `scale` times a cost.
struct Duals {
  int depots = 0;
  int64_t scale = 1;
  int64_t value = 0;
  std::vector<int32_t> prices;  ///< The dual price of each trip at each depot.
  std::vector<int64_t> fees;
  std::vector<int64_t> ends;  ///< The matching's dual price of each trip's end.
  std::vector<int64_t> starts;

  /// Returns the least cost of a schedule whose reduced costs come to at least `extra`.
  [[nodiscard]] int64_t bound(int64_t extra = 0) const {
    return std::max<int64_t>(value + extra + scale - 1, 0) / scale;
  }

  // An arc's reduced cost is scale times its cost, plus these for the trips at its ends.
  [[nodiscard]] int64_t leaving(int trip, int depot) const {
    return -prices[trip * depots + depot] - ends[trip];
  }
  [[nodiscard]] int64_t entering(int trip, int depot) const {
    return prices[trip * depots + depot] - starts[trip];
  }
};

struct Ascent {
  int steps;
  double first_length;  ///< The first step's length, as a share of how much depots differ in cost.
  double last_length;
};

/// What the multipliers of some further constraints add to the costs.
struct Tolls {
  std::vector<double> pull_outs;  ///< By trip.
  std::vector<double> pull_ins;
  double constant = 0;
};

/// It works on a short list of links, which it renews from all of them. Its own numbers for the
/// trips are their positions in part().
class Relaxation {
 public:
  /// Of the whole network without prices, solved. The fee is as low as keeps the fleet within all
  /// capacities together, if any does.
  explicit Relaxation(const Network& network);

  /// For some of its trips, with what it has learnt of them.
  [[nodiscard]] Relaxation restricted(Part part) const;

  [[nodiscard]] const Network& network() const { return *network_; }
  [[nodiscard]] const Part& part() const { return part_; }
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }

  /// Takes deflected subgradient steps, and averages their solutions. False if it was stopped.
  bool ascend(const Ascent& ascent, const Stop& stop);

  /// Solves it again with these tolls in place of any earlier ones, rounded down.
  void charge(const Tolls& tolls);

  /// A bound as long as no link outside the short list would lower it.
  [[nodiscard]] int64_t estimate() const { return (value_ + scale_ - 1) / scale_; }

  /// Valid even if it is stopped.
  Duals prove(const Stop& stop);

  /// Returns each trip's best links by reduced cost, among all links.
  [[nodiscard]] BestLinks best_links(int length) const;

  // These give the network's numbers for the trips.
  [[nodiscard]] std::vector<Chain> chains() const;
  /// Solved again as if there were only this depot, without a limit.
  [[nodiscard]] std::vector<Chain> chains_from(int depot, const Stop& stop) const;
  /// Solved again with a rebate on each link, as a share of how much depots differ.
  [[nodiscard]] std::vector<Chain> chains_with(
      const std::function<double(const Link&)>& rebate) const;

  /// From 0 to 1: how far the averaged solutions have this vehicle.
  [[nodiscard]] double agreement(const Vehicle& vehicle) const;

 private:
  /// An arc's least cost over the depots, and which depot has it.
  struct Cheapest {
    int64_t cost;
    int depot;
  };

  Relaxation(const Network& network, Part part, int64_t scale, double spread);

  [[nodiscard]] int trips() const { return static_cast<int>(part_.trips.size()); }
  [[nodiscard]] int position_of(int trip) const;
  [[nodiscard]] int32_t least_change(int from, int to) const;
  [[nodiscard]] int depot_of(int from, int to) const;
  [[nodiscard]] int64_t end_dual(int trip) const;
  [[nodiscard]] int64_t start_dual(int trip) const;
  [[nodiscard]] std::vector<Chain> chains_of(const Matching& matching) const;

  void solve();
  /// Adds the best links. Returns by trip how far below 0 the best link out of it is.
  std::vector<int64_t> renew_links(bool drop_unused);
  void fit_fleet();

  const Network* network_;
  Part part_;
  int depots_;
  int64_t scale_;
  double spread_;  ///< How much depots differ in what they cost, scaled.

  std::vector<int32_t> prices_;                     ///< The dual price of each trip at each depot.
  std::vector<int64_t> fees_;                       ///< By garage.
  std::vector<std::pair<int64_t, int64_t>> tolls_;  ///< By trip, out and in. It may be empty.
  int64_t constant_toll_ = 0;
  std::vector<float> shares_;  ///< By trip and depot: how often recent solutions had it there.

  std::vector<Link> links_;  ///< Sorted.
  std::vector<int64_t> savings_;
  std::vector<Cheapest> pull_outs_;
  std::vector<Cheapest> pull_ins_;
  Matching matching_;
  int64_t value_ = 0;
  int only_depot_ = -1;
};

}  // namespace salvo::mdvsp
