// The master problem of column generation: cover each customer once, with at least so many routes.
//
// It is solved by the proximal method of multipliers, a column at a time (Hildreth, 1957). That
// moves the prizes only a little in each round, which column generation needs anyway, and a round
// takes far less time than a simplex method's.
#pragma once

#include "host/problems/vrp/search/bound/pricer.h"

namespace salvo::vrp {

class Master {
 public:
  /// Begins with prizes that share out each customer's way from the depot.
  explicit Master(const Relaxation& relaxation);

  void add(const Column& column);
  /// A customer that is not covered at all gains `step` times the mean prize.
  void move_prizes(double step);

  /// There is one for each customer, and a last one for a route.
  [[nodiscard]] std::span<const double> prizes() const { return prizes_; }
  /// This would be a bound if no route cost less than it earns.
  [[nodiscard]] double estimate() const;

 private:
  struct Kept {
    double cost;
    std::vector<int> rows;  ///< A row is repeated for each visit.
    double square;          ///< This is the sum of the squares of its coefficients.
    double share = 0;
    int idle_rounds = 0;
  };

  int fewest_routes_;
  double mean_prize_ = 0;
  std::vector<double> prizes_;
  std::vector<Kept> columns_;
  double spare_routes_ = 0;  ///< So many are used beyond the fewest.
  kernels::Random random_{0, 0, 0};
};

}  // namespace salvo::vrp
