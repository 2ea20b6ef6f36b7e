#include "host/problems/vrp/search/bound/master.h"

#include <numeric>

namespace salvo::vrp {

Master::Master(const Relaxation& relaxation) : fewest_routes_(relaxation.fewest_routes) {
  const int customers = relaxation.customers;
  for (int customer = 0; customer < customers; ++customer) {
    double nearest = relaxation.from_depot[customer];
    for (int from = 0; from < customers; ++from)
      nearest = std::min(nearest, relaxation.cost(from, customer));
    const double trip = relaxation.from_depot[customer] + relaxation.to_depot[customer];
    const double share = relaxation.counts_load()
                             ? 1.0 * relaxation.uses[customer] / relaxation.windows[customer].second
                             : 1.0 * fewest_routes_ / customers;
    const double prize = 0.8 * nearest * (1 - share) + 0.9 * trip * share;
    prizes_.push_back(std::isfinite(prize) ? prize : std::isfinite(nearest) ? nearest : 0);
  }
  prizes_.push_back(0);
  mean_prize_ = std::max(estimate() / customers, 1e-9);
}

double Master::estimate() const {
  return std::accumulate(prizes_.begin(), prizes_.end() - 1, prizes_.back() * fewest_routes_);
}

void Master::add(const Column& column) {
  std::vector<int> rows = column.visits;
  rows.push_back(static_cast<int>(prizes_.size()) - 1);
  std::ranges::sort(rows);
  double square = 0;
  for (size_t i = 0, earlier = 0; i < rows.size(); ++i) {
    earlier = i > 0 && rows[i] == rows[i - 1] ? earlier + 1 : 0;
    square += static_cast<double>(2 * earlier + 1);
  }
  columns_.push_back({column.cost, std::move(rows), square});
}

void Master::move_prizes(double step) {
  constexpr int passes = 10;
  constexpr int patience = 10;
  step *= mean_prize_;
  const auto use = [&](const Kept& column, double share) {
    for (const int row : column.rows) prizes_[row] -= step * share;
  };
  for (double& prize : prizes_) prize += step;
  prizes_.back() += step * (fewest_routes_ + spare_routes_ - 1);
  for (const Kept& column : columns_) use(column, column.share);

  std::vector<Kept*> active;
  for (int pass = 0; pass < passes; ++pass) {
    // Most columns are not in use, so only some passes look at those.
    if (pass % 5 == 0) {
      active.clear();
      for (Kept& column : columns_) active.push_back(&column);
    }
    kernels::shuffle(active, random_);
    for (Kept* const column : active) {
      double gain = -column->cost;
      for (const int row : column->rows) gain += prizes_[row];
      const double change = std::max(gain / (step * column->square), -column->share);
      column->share += change;
      if (change != 0) use(*column, change);
    }
    std::erase_if(active, [](const Kept* column) { return column->share == 0; });
    const double change = std::max(-prizes_.back() / step, -spare_routes_);
    spare_routes_ += change;
    prizes_.back() += step * change;
  }
  for (Kept& column : columns_) column.idle_rounds = column.share > 0 ? 0 : column.idle_rounds + 1;
  std::erase_if(columns_, [](const Kept& column) { return column.idle_rounds > patience; });
}

}  // namespace salvo::vrp
