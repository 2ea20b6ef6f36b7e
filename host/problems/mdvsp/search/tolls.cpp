#include "host/problems/mdvsp/search/tolls.h"

#include <algorithm>
#include <cmath>

#include "host/engine/search/budget.h"

namespace salvo::mdvsp {
namespace {

/// The constraints of one day. Each moment has a multiplier, and the range has the last.
struct DayConstraints {
  std::vector<int64_t> moments;
  double least_blocks = 0;
  std::vector<double> multipliers;
};

class TollSearch {
 public:
  TollSearch(const Network& network, const Timetable& times)
      : network_(network), days_(network.instance().days) {
    const Instance& instance = network.instance();
    int64_t hours = 0;
    int64_t range = 1;
    for (int depot = 0; depot < instance.depots(); ++depot) {
      hours = std::max(hours, instance.fleet(depot).max_seconds);
      range = std::max(range, instance.fleet(depot).max_metres);
    }
    std::vector<int64_t> leaves;
    std::vector<int64_t> must_have_left;
    std::vector<int64_t> metres(days_.size());
    for (const int trip : instance.order) {
      const Trip& own = times.trips[trip];
      int out = INT32_MAX;
      int in = INT32_MAX;
      for (int depot = 0; depot < instance.depots(); ++depot) {
        out = std::min(out, instance.leg(depot, at_depot, trip).seconds);
        in = std::min(in, instance.leg(depot, trip, at_depot).seconds);
      }
      leaves.push_back(own.start - out);
      must_have_left.push_back(own.end + in - hours);
      metres[own.day] += own.metres;
    }
    for (size_t number = 0; DayConstraints& day : days_) {
      constexpr int64_t most_moments = 64;
      const int64_t first = std::ranges::min(leaves);
      const int64_t last = std::ranges::max(must_have_left);
      const int64_t step = std::max<int64_t>((last - first) / most_moments, 600);
      for (int64_t moment = first; moment < last; moment += step) day.moments.push_back(moment);
      day.multipliers.resize(day.moments.size() + 1);
      const int64_t least_blocks = (metres[number++] + range - 1) / range;
      day.least_blocks = static_cast<double>(least_blocks);
    }
    for (const int trip : network.whole().trips) {
      const std::vector<int64_t>& moments = days_[day_of(trip)].moments;
      const auto before = [&](int64_t time) {
        return std::ranges::lower_bound(moments, time) - moments.begin();
      };
      levels_.emplace_back(before(leaves[trip]), before(must_have_left[trip]));
    }
  }

  /// Moves the multipliers by so much. Returns false if the chains leave them no way to go.
  bool step(const std::vector<Chain>& chains, double length) {
    std::vector<std::vector<double>> slopes;
    for (const DayConstraints& day : days_)
      slopes.emplace_back(day.multipliers.size()).back() = day.least_blocks;
    for (const Chain& chain : chains) {
      std::vector<double>& slope = slopes[day_of(chain[0])];
      for (size_t k = 0; k < levels_[chain.front()].first; ++k) --slope[k];
      for (size_t k = 0; k < levels_[chain.back()].second; ++k) ++slope[k];
      --slope.back();
    }
    bool has_moved = false;
    for (size_t day = 0; day < days_.size(); ++day) {
      std::vector<double>& multipliers = days_[day].multipliers;
      double square = 0;
      for (size_t k = 0; const double slope : slopes[day]) {
        if (multipliers[k++] > 0 || slope > 0) square += slope * slope;
      }
      has_moved = has_moved || square > 0;
      for (size_t k = 0; k < multipliers.size() && square > 0; ++k)
        multipliers[k] =
            std::max(multipliers[k] + length * slopes[day][k] / std::sqrt(square), 0.0);
    }
    return has_moved;
  }

  [[nodiscard]] Tolls tolls() const {
    Tolls tolls;
    std::vector<std::vector<double>> sums;
    for (const DayConstraints& day : days_) {
      std::vector<double>& sum = sums.emplace_back(1);
      for (const double multiplier : day.multipliers) sum.push_back(sum.back() + multiplier);
      tolls.constant += day.multipliers.back() * day.least_blocks;
    }
    for (const int trip : network_.whole().trips) {
      const std::vector<double>& sum = sums[day_of(trip)];
      tolls.pull_outs.push_back(-sum[levels_[trip].first] - days_[day_of(trip)].multipliers.back());
      tolls.pull_ins.push_back(sum[levels_[trip].second]);
    }
    return tolls;
  }

 private:
  [[nodiscard]] int day_of(int trip) const {
    return network_.instance().day_of(network_.instance().order[trip]);
  }

  const Network& network_;
  std::vector<DayConstraints> days_;
  /// By trip: a block that begins with it begins after at most so many moments, and one that ends
  /// with it must begin after at least so many.
  std::vector<std::pair<size_t, size_t>> levels_;
};

}  // namespace

Relaxation tolled(const Relaxation& assignment) {
  constexpr int steps_per_proof = 10;
  const Network& network = assignment.network();
  const std::optional<Timetable>& times = network.instance().timetable;
  if (!times || network.trips() == 0) return assignment;
  const int steps = network.is_tabulated() ? 150 : 40;
  const Stop never = [] { return false; };
  TollSearch search(network, *times);
  Relaxation relaxation = assignment;
  Relaxation best = assignment;
  for (int step = 0; step < steps; ++step) {
    const double length = geometric_at(step * schedule_levels / steps, 0.15, 0.001);
    if (!search.step(relaxation.chains(), length * static_cast<double>(network.dearest()))) break;
    relaxation.charge(search.tolls());
    if (step % steps_per_proof == 0) relaxation.prove(never);
    if (relaxation.estimate() > best.estimate()) best = relaxation;
  }
  best.prove(never);
  return best.estimate() > assignment.estimate() ? best : assignment;
}

}  // namespace salvo::mdvsp
