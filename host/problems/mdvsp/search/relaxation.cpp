#include "host/problems/mdvsp/search/relaxation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/engine/search/budget.h"
#include "host/support/setup_clock.h"

namespace salvo::mdvsp {
namespace {

constexpr int links_per_renewal = 5;
constexpr int steps_per_renewal = 40;
/// The difference of two prices must fit 32 bits.
constexpr double highest_price = 1 << 29;

double mean_spread(const Network& network) {
  double sum = 0;
  for (const int trip : network.whole().trips) {
    const auto [least, most] =
        std::ranges::minmax(std::span(network.pull_outs(trip), network.depots()));
    sum += static_cast<double>(most < network.absent() ? most - least : network.dearest() / 8);
  }
  // Depots that cost alike can still differ in their capacity.
  return std::max(sum / std::max(network.trips(), 1),
                  static_cast<double>(network.dearest()) / 1000);
}

/// Prices are whole numbers, so costs are scaled up to leave room for fractions.
int64_t scale_for(const Network& network) {
  return std::clamp<int64_t>((int64_t{1} << 26) / (network.dearest() + 1), 1, 4096);
}

constexpr auto ends_of = [](const Link& link) { return std::pair(link.from, link.to); };

/// Calls body(depots), with a constant where they are few, so that loops over them unroll.
template <int Most = 8>
void with_depots(int depots, const auto& body) {
  if constexpr (Most == 0) {
    body(depots);
  } else if (depots == Most) {
    body(std::integral_constant<int, Most>());
  } else {
    with_depots<Most - 1>(depots, body);
  }
}

/// The least that the price rises from one trip to another, over all depots.
int32_t least_rise(const int32_t* prices, int from, int to, auto depots) {
  const int32_t* const before = prices + from * depots;
  const int32_t* const after = prices + to * depots;
  int32_t least = INT32_MAX;
  for (int depot = 0; depot < depots; ++depot)
    least = std::min(least, after[depot] - before[depot]);
  return least;
}

}  // namespace

Relaxation::Relaxation(const Network& network, Part part, int64_t scale, double spread)
    : network_(&network),
      part_(std::move(part)),
      depots_(network.depots()),
      scale_(scale),
      spread_(spread),
      prices_(trips() * depots_),
      fees_(network.garages()),
      shares_(prices_.size()),
      pull_outs_(trips()),
      pull_ins_(trips()),
      matching_(trips()) {}

Relaxation::Relaxation(const Network& network)
    : Relaxation(network, network.whole(), scale_for(network),
                 mean_spread(network) * static_cast<double>(scale_for(network))) {
  matching_.connect(links_);
  solve();
  prove([] { return false; });
  fit_fleet();
  renew_links(true);
}

void Relaxation::fit_fleet() {
  const auto is_within_capacities = [&] {
    // The excess of each day is counted at its first garage.
    std::vector<int> excess(fees_.size());
    for (int garage = 0; garage < std::ssize(fees_); ++garage)
      excess[garage - garage % depots_] -= part_.capacities[garage];
    for (int trip = 0; trip < trips(); ++trip)
      excess[network_->first_garage(part_.trips[trip])] +=
          matching_.starts().mates[trip] < 0 ? 1 : 0;
    return std::ranges::max(excess) <= 0;
  };
  const auto fits = [&](int64_t fee) {
    std::ranges::fill(fees_, fee);
    solve();
    prove([] { return false; });
    return is_within_capacities();
  };
  // A vehicle that can be saved at all costs less than this to save.
  int64_t high = scale_ * network_->absent() * (trips() + 1);
  if (is_within_capacities() || !fits(high)) return;
  for (int64_t low = 0; high - low > scale_;) {
    const int64_t middle = std::min(std::midpoint(low, high), 8 * (low + scale_));
    (fits(middle) ? high : low) = middle;
  }
  // At `high` itself two fleets may tie.
  fits(high + 1);
}

Relaxation Relaxation::restricted(Part part) const {
  Relaxation rest(*network_, std::move(part), scale_, spread_);
  rest.fees_ = fees_;
  std::vector<int> renumbered(trips(), -1);
  for (int trip = 0; trip < rest.trips(); ++trip) {
    const int old = position_of(rest.part_.trips[trip]);
    renumbered[old] = trip;
    std::copy_n(&prices_[old * depots_], depots_, &rest.prices_[trip * depots_]);
    rest.pull_outs_[trip] = pull_outs_[old];
    rest.matching_.starts().duals[trip] = matching_.starts().duals[old];
  }
  for (const Link& link : links_) {
    const int from = renumbered[link.from];
    const int to = renumbered[link.to];
    if (from < 0 || to < 0) continue;
    rest.links_.push_back({from, to, link.cost, link.use});
    if (matching_.ends().mates[link.from] != link.to) continue;
    rest.matching_.ends().mates[from] = to;
    rest.matching_.starts().mates[to] = from;
  }
  rest.matching_.connect(rest.links_);
  rest.solve();
  rest.renew_links(true);
  rest.solve();
  return rest;
}

int Relaxation::position_of(int trip) const {
  return static_cast<int>(std::ranges::lower_bound(part_.trips, trip) - part_.trips.begin());
}

int32_t Relaxation::least_change(int from, int to) const {
  return least_rise(prices_.data(), from, to, depots_);
}

int Relaxation::depot_of(int from, int to) const {
  const int32_t least = least_change(from, to);
  int depot = 0;
  while (prices_[to * depots_ + depot] - prices_[from * depots_ + depot] != least) ++depot;
  return depot;
}

int64_t Relaxation::end_dual(int trip) const {
  return pull_ins_[trip].cost - matching_.ends().duals[trip];
}

int64_t Relaxation::start_dual(int trip) const {
  return pull_outs_[trip].cost - matching_.starts().duals[trip];
}

void Relaxation::solve() {
  savings_.resize(links_.size());
  with_depots(depots_, [&](auto depots) {
    const int64_t scale = scale_;
    for (int trip = 0; trip < trips(); ++trip) {
      const int32_t* const outs = network_->pull_outs(part_.trips[trip]);
      const int32_t* const ins = network_->pull_ins(part_.trips[trip]);
      const int32_t* const prices = &prices_[trip * depots];
      const int64_t* const fees = &fees_[network_->first_garage(part_.trips[trip])];
      Cheapest out{INT64_MAX, 0};
      Cheapest in{INT64_MAX, 0};
      for (int depot = 0; depot < depots; ++depot) {
        if (only_depot_ >= 0 && depot != only_depot_) continue;
        const int64_t leaving = scale * outs[depot] + prices[depot] + fees[depot];
        const int64_t returning = scale * ins[depot] - prices[depot];
        // Which depot is cheapest cannot be predicted, so this has no branch.
        out = {std::min(leaving, out.cost), out.depot + (leaving < out.cost) * (depot - out.depot)};
        in = {std::min(returning, in.cost), in.depot + (returning < in.cost) * (depot - in.depot)};
      }
      pull_outs_[trip] = out;
      pull_ins_[trip] = in;
    }
    for (size_t trip = 0; trip < tolls_.size(); ++trip) {
      pull_outs_[trip].cost += tolls_[trip].first;
      pull_ins_[trip].cost += tolls_[trip].second;
    }
    std::ranges::transform(links_, savings_.begin(), [&](const Link& link) {
      return pull_ins_[link.from].cost + pull_outs_[link.to].cost - scale * link.cost -
             least_rise(prices_.data(), link.from, link.to, depots);
    });
  });
  matching_.solve(savings_);
  value_ = constant_toll_;
  for (int trip = 0; trip < trips(); ++trip) value_ += end_dual(trip) + start_dual(trip);
  for (size_t garage = 0; garage < fees_.size(); ++garage)
    value_ -= fees_[garage] * part_.capacities[garage];
}

void Relaxation::charge(const Tolls& tolls) {
  const auto scaled = [&](double toll) {
    return static_cast<int64_t>(std::floor(toll * static_cast<double>(scale_)));
  };
  tolls_.clear();
  for (const int trip : part_.trips)
    tolls_.emplace_back(scaled(tolls.pull_outs[trip]), scaled(tolls.pull_ins[trip]));
  constant_toll_ = scaled(tolls.constant);
  solve();
}

BestLinks Relaxation::best_links(int length) const {
  BestLinks best(trips(), length);
  std::vector<int64_t> starts(trips());
  std::vector<int32_t> lowest_prices(trips());
  for (int trip = 0; trip < trips(); ++trip) {
    starts[trip] = start_dual(trip);
    lowest_prices[trip] = std::ranges::min(std::span(&prices_[trip * depots_], depots_));
  }
  // The links in use are nearly the best, so they say early how good a link must be to be listed.
  with_depots(depots_, [&](auto depots) {
    for (const Link& link : links_) {
      best.offer(link.from, link.to,
                 scale_ * link.cost - end_dual(link.from) - starts[link.to] +
                     least_rise(prices_.data(), link.from, link.to, depots));
    }
  });
  best.out.keep_only_limits();
  best.in.keep_only_limits();
  const int32_t absent = network_->absent();
  const SetupClock clock;
  for (int from = 0, last = 0; from < trips(); ++from) {
    clock.tick(from);
    const int own = part_.trips[from];
    if (from == last) last = position_of(network_->end_of_day(own));
    const int64_t end = end_dual(from);
    const int32_t highest = std::ranges::max(std::span(&prices_[from * depots_], depots_));
    // A branch on each pair would be mispredicted, so the hopeful ones of a batch are listed first.
    constexpr int batch = 64;
    network_->with_least_links(own, [&](const auto& least_link) {
      for (int first = from + 1; first < last; first += batch) {
        std::array<int, batch> hopeful;
        int count = 0;
        for (int to = first; to < std::min(first + batch, last); ++to) {
          const int32_t cost = least_link(part_.trips[to]);
          const int64_t least = scale_ * cost - end - starts[to] + lowest_prices[to] - highest;
          hopeful[count] = to;
          count +=
              static_cast<int>(best.may_take(from, to, least)) & static_cast<int>(cost != absent);
        }
        with_depots(depots_, [&](auto depots) {
          const bool is_exact = network_->is_tabulated();
          for (const int to : std::span(hopeful).first(count)) {
            const int64_t rest = least_rise(prices_.data(), from, to, depots) - end - starts[to];
            int32_t cost = least_link(part_.trips[to]);
            if (!best.may_take(from, to, scale_ * cost + rest)) continue;
            if (!is_exact) cost = network_->link(own, part_.trips[to]);
            if (cost != absent) best.offer(from, to, scale_ * cost + rest);
          }
        });
      }
    });
  }
  return best;
}

std::vector<int64_t> Relaxation::renew_links(bool drop_unused) {
  const BestLinks best = best_links(links_per_renewal);
  std::erase_if(links_, [&](const Link& link) {
    return drop_unused && link.use == 0 && matching_.ends().mates[link.from] != link.to;
  });
  const auto kept = std::ssize(links_);
  const auto add = [&](int from, int to) {
    links_.push_back({from, to, network_->link(part_.trips[from], part_.trips[to])});
  };
  std::vector<int64_t> shortfalls(trips());
  for (int trip = 0; trip < trips(); ++trip) {
    for (const auto& entry : best.in.of(trip)) add(entry.other, trip);
    for (const auto& entry : best.out.of(trip)) {
      add(trip, entry.other);
      shortfalls[trip] = std::max(shortfalls[trip], -entry.cost());
    }
  }
  // The old links are in order, and the merge keeps each before its new copy.
  std::ranges::sort(links_.begin() + kept, links_.end(), {}, ends_of);
  std::ranges::inplace_merge(links_, links_.begin() + kept, {}, ends_of);
  links_.erase(std::ranges::unique(links_, {}, ends_of).begin(), links_.end());
  matching_.connect(links_);
  return shortfalls;
}

Duals Relaxation::prove(const Stop& stop) {
  for (;;) {
    const std::vector<int64_t> shortfalls = renew_links(false);
    const int64_t shortfall = std::accumulate(shortfalls.begin(), shortfalls.end(), int64_t{0});
    if (shortfall > 0 && !stop()) {
      solve();
      continue;
    }
    Duals duals{depots_, scale_, value_ - shortfall, prices_, fees_, {}, {}};
    for (int trip = 0; trip < trips(); ++trip) {
      duals.ends.push_back(end_dual(trip) - shortfalls[trip]);
      duals.starts.push_back(start_dual(trip));
    }
    return duals;
  }
}

bool Relaxation::ascend(const Ascent& ascent, const Stop& stop) {
  constexpr float deflection = 0.9F;
  // A fee moves many vehicles at once.
  constexpr double fee_damping = 0.3;
  // The early solutions are far off, and stay out of the average.
  const int first_averaged = ascent.steps / 3;
  const float weight = 1 / static_cast<float>(ascent.steps - first_averaged);
  std::vector<float> direction(prices_.size());
  std::vector<double> fee_direction(fees_.size());
  for (int step = 0; step < ascent.steps; ++step) {
    if (stop()) return false;
    if (step > 0 && step % steps_per_renewal == 0) renew_links(true);
    if (step == first_averaged) {
      std::ranges::fill(shares_, 0);
      for (Link& link : links_) link.use = 0;
    }
    solve();

    for (float& value : direction) value *= deflection;
    std::vector<int> used(fees_.size());
    const auto pass = [&](int trip, int depot, float sign) {
      direction[trip * depots_ + depot] += sign * (1 - deflection);
      shares_[trip * depots_ + depot] += weight / 2;
    };
    for (int trip = 0; trip < trips(); ++trip) {
      if (matching_.starts().mates[trip] < 0) {
        pass(trip, pull_outs_[trip].depot, 1);
        ++used[network_->first_garage(part_.trips[trip]) + pull_outs_[trip].depot];
      }
      const int next = matching_.ends().mates[trip];
      const int depot = next < 0 ? pull_ins_[trip].depot : depot_of(trip, next);
      pass(trip, depot, -1);
      if (next < 0) continue;
      pass(next, depot, 1);
      links_[matching_.link_from(trip)].use += weight;
    }

    const double length = spread_ * geometric_at(step * schedule_levels / ascent.steps,
                                                 ascent.first_length, ascent.last_length);
    for (size_t i = 0; i < prices_.size(); ++i) {
      prices_[i] = static_cast<int32_t>(
          std::clamp(prices_[i] + length * direction[i], -highest_price, highest_price));
    }
    for (size_t garage = 0; garage < fees_.size(); ++garage) {
      const double excess =
          (used[garage] - part_.capacities[garage]) / std::sqrt(used[garage] + 1.0);
      double& heading = fee_direction[garage];
      heading = deflection * heading + (1 - deflection) * excess;
      fees_[garage] =
          std::max<int64_t>(fees_[garage] + std::llround(fee_damping * length * heading), 0);
    }
  }
  solve();
  return true;
}

std::vector<Chain> Relaxation::chains_of(const Matching& matching) const {
  std::vector<Chain> chains;
  for (int first = 0; first < trips(); ++first) {
    if (matching.starts().mates[first] >= 0) continue;
    Chain& chain = chains.emplace_back();
    for (int trip = first; trip >= 0; trip = matching.ends().mates[trip]) {
      chain.push_back(part_.trips[trip]);
    }
  }
  return chains;
}

std::vector<Chain> Relaxation::chains() const { return chains_of(matching_); }

std::vector<Chain> Relaxation::chains_from(int depot, const Stop& stop) const {
  Relaxation alone = *this;
  alone.only_depot_ = depot;
  alone.solve();
  alone.prove(stop);
  return alone.chains();
}

std::vector<Chain> Relaxation::chains_with(const std::function<double(const Link&)>& rebate) const {
  std::vector<int64_t> savings;
  savings.reserve(links_.size());
  for (const Link& link : links_) {
    savings.push_back(pull_ins_[link.from].cost + pull_outs_[link.to].cost - scale_ * link.cost -
                      least_change(link.from, link.to) + std::llround(spread_ * rebate(link)));
  }
  Matching matching = matching_;
  matching.solve(savings);
  return chains_of(matching);
}

double Relaxation::agreement(const Vehicle& vehicle) const {
  double sum = 0;
  for (int previous = -1; const int number : vehicle.trips) {
    const int trip = position_of(number);
    sum += shares_[trip * depots_ + vehicle.depot % depots_];
    if (previous >= 0)
      sum += std::ranges::lower_bound(links_, std::pair(previous, trip), {}, ends_of)->use;
    previous = trip;
  }
  return sum / static_cast<double>(2 * vehicle.trips.size() - 1);
}

}  // namespace salvo::mdvsp
