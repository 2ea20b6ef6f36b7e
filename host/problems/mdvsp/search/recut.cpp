#include "host/problems/mdvsp/search/recut.h"

#include <algorithm>
#include <numeric>
#include <ranges>

#include "host/engine/search/budget.h"
#include "host/problems/mdvsp/model/block.h"
#include "host/problems/mdvsp/search/matching.h"
#include "host/support/setup_clock.h"

namespace salvo::mdvsp {
namespace {

/// It works on the vehicles of one day, in the instance's own numbers.
class Recutter {
 public:
  /// So many blocks are cut together.
  static constexpr size_t largest_group = 128;

  Recutter(const Network& network, const Timetable& times, kernels::Random& random)
      : network_(network), instance_(network.instance()), times_(times), random_(random) {}

  /// How many pairs of blocks one cut weighs.
  static double pairs_in(const Vehicles& vehicles) {
    return static_cast<double>(vehicles.size() * std::min(vehicles.size(), largest_group));
  }

  /// A second over a limit costs the share `weight` of a vehicle.
  Vehicles cut(Vehicles vehicles, double weight);

  /// Splits each block that breaks a rule into the longest pieces that some depot can run, unless
  /// the vehicles would then be too few.
  [[nodiscard]] Vehicles split_where_invalid(const Vehicles& vehicles) const;

 private:
  /// A head or a tail.
  struct Piece {
    std::span<const int> trips;
    int depot;                       ///< This is its block's.
    std::vector<Stretch> stretches;  ///< By depot.
    int64_t alone = INT64_MAX;       ///< It costs so much as a block of its own.
  };

  [[nodiscard]] int64_t cost_of(int depot, const Stretch& stretch) const;
  [[nodiscard]] Piece piece_of(std::span<const int> trips, int own_depot) const;
  /// Adds the new blocks to `chains`.
  void rematch(std::span<const Vehicle> group, std::vector<Chain>& chains);
  [[nodiscard]] Matching matched(const std::vector<Piece>& heads,
                                 const std::vector<Piece>& tails) const;

  const Network& network_;
  const Instance& instance_;
  const Timetable& times_;
  kernels::Random& random_;
  double weight_ = 0;
  std::vector<int64_t> fees_;  ///< By depot: what it is worth to leave a vehicle there to others.
};

Vehicles Recutter::cut(Vehicles vehicles, double weight) {
  weight_ = weight * static_cast<double>(network_.dearest() + 1);
  fees_.assign(instance_.depots(), 0);
  const auto with_depots = [&](std::vector<Chain> chains) {
    std::ranges::fill(fees_, 0);
    const auto cost = [&](const Chain& chain, int depot) {
      return instance_.depots() == 1 ? 0 : cost_of(depot, stretch_of(instance_, depot, chain));
    };
    return assign_depots(std::move(chains), instance_.capacities, cost, &fees_);
  };
  kernels::shuffle(vehicles, random_);
  std::vector<Chain> chains(vehicles.size());
  std::ranges::transform(vehicles, chains.begin(), &Vehicle::trips);
  // This sets the fees at the present weight.
  vehicles = with_depots(std::exchange(chains, {}));
  const size_t groups = (vehicles.size() + largest_group - 1) / largest_group;
  for (size_t group = 0; group < groups; ++group) {
    const size_t first = group * vehicles.size() / groups;
    rematch(std::span(vehicles).subspan(first, (group + 1) * vehicles.size() / groups - first),
            chains);
  }
  return with_depots(std::move(chains));
}

int64_t Recutter::cost_of(int depot, const Stretch& stretch) const {
  constexpr double seconds_per_metre = 0.15;
  constexpr double seconds_per_barred_trip = 3600;
  const Block block = closed(instance_, depot, stretch);
  const double excess = static_cast<double>(block.overtime) +
                        seconds_per_metre * static_cast<double>(block.overrange) +
                        seconds_per_barred_trip * block.barred;
  // The last bit of a broken rule is dear too, however small it is.
  const double penalty = block.is_valid() ? 0 : weight_ * (excess + 60);
  return block.cost + fees_[depot] + static_cast<int64_t>(penalty) +
         block.missing * int64_t{network_.absent()} * 1024;
}

Recutter::Piece Recutter::piece_of(std::span<const int> trips, int own_depot) const {
  Piece piece{trips, own_depot, {}};
  for (int depot = 0; depot < instance_.depots(); ++depot) {
    piece.stretches.push_back(stretch_of(instance_, depot, trips));
    if (instance_.capacities[depot] > 0 || depot == own_depot)
      piece.alone = std::min(piece.alone, cost_of(depot, piece.stretches[depot]));
  }
  return piece;
}

void Recutter::rematch(std::span<const Vehicle> group, std::vector<Chain>& chains) {
  const auto any_of = [&](const auto& items) -> const auto& {
    return items[random_.below(static_cast<int>(items.size()))];
  };
  const int moment = times_.trips[any_of(any_of(group).trips)].start;
  // In half of the cuts, each block has a moment of its own near that one.
  const int spread = 1 + random_.below(2) * random_.below(7200);
  std::vector<Piece> heads;
  std::vector<Piece> tails;
  for (const Vehicle& vehicle : group) {
    const int own = moment + random_.below(spread) - spread / 2;
    const std::span trips(vehicle.trips);
    const auto size = static_cast<size_t>(
        std::ranges::find_if(trips, [&](int trip) { return times_.trips[trip].start >= own; }) -
        trips.begin());
    if (size > 0) heads.push_back(piece_of(trips.first(size), vehicle.depot));
    if (size < trips.size()) tails.push_back(piece_of(trips.subspan(size), vehicle.depot));
  }
  const Matching matching = matched(heads, tails);
  for (size_t head = 0; head < heads.size(); ++head) {
    Chain& chain = chains.emplace_back(heads[head].trips.begin(), heads[head].trips.end());
    if (const int mate = matching.ends().mates[head]; mate >= 0)
      chain.insert(chain.end(), tails[mate].trips.begin(), tails[mate].trips.end());
  }
  for (size_t tail = 0; tail < tails.size(); ++tail) {
    if (matching.starts().mates[tail] < 0)
      chains.emplace_back(tails[tail].trips.begin(), tails[tail].trips.end());
  }
}

/// A head and a tail may run together from the depot of either.
Matching Recutter::matched(const std::vector<Piece>& heads, const std::vector<Piece>& tails) const {
  std::vector<Link> links;
  std::vector<int64_t> savings;
  for (int from = 0; const Piece& head : heads) {
    for (int to = 0; const Piece& tail : tails) {
      const auto saving_at = [&](int depot) -> int64_t {
        const Stretch& front = head.stretches[depot];
        const Stretch& back = tail.stretches[depot];
        const Stretch both = joined(instance_, depot, front, back);
        if (both.missing > front.missing + back.missing) return 0;
        return head.alone + tail.alone - cost_of(depot, both);
      };
      const int64_t saving =
          std::max(saving_at(head.depot), tail.depot == head.depot ? 0 : saving_at(tail.depot));
      if (saving > 0) links.push_back({from, to, 0});
      if (saving > 0) savings.push_back(saving);
      ++to;
    }
    ++from;
  }
  Matching matching(static_cast<int>(std::max(heads.size(), tails.size())));
  matching.connect(links);
  matching.solve(savings);
  return matching;
}

Vehicles Recutter::split_where_invalid(const Vehicles& vehicles) const {
  const auto is_possible = [&](std::span<const int> trips) {
    return std::ranges::any_of(std::views::iota(0, instance_.depots()), [&](int depot) {
      return closed(instance_, depot, stretch_of(instance_, depot, trips)).is_valid();
    });
  };
  std::vector<Chain> chains;
  for (const Vehicle& vehicle : vehicles) {
    for (std::span<const int> rest = vehicle.trips; !rest.empty();) {
      size_t size = rest.size();
      while (size > 1 && !is_possible(rest.first(size))) --size;
      chains.emplace_back(rest.begin(), rest.begin() + static_cast<ptrdiff_t>(size));
      rest = rest.subspan(size);
    }
  }
  const auto room =
      std::accumulate(instance_.capacities.begin(), instance_.capacities.end(), int64_t{0});
  return std::ssize(chains) <= room ? assign_depots(instance_, std::move(chains)) : vehicles;
}

}  // namespace

Vehicles recut(const Network& network, const Vehicles& vehicles, double effort,
               kernels::Random& random) {
  const Instance& instance = network.instance();
  if (!instance.timetable || !network.has_block_rules()) return vehicles;
  Recutter recutter(network, *instance.timetable, random);
  const SetupClock clock;
  Vehicles all;
  std::vector<Vehicles> days(instance.days);
  for (Vehicle& vehicle : network.to_instance(vehicles))
    days[instance.day_of(vehicle.trips[0])].push_back(std::move(vehicle));
  for (Vehicles& day : days) {
    const double affordable =
        std::min(2e6 / (Recutter::pairs_in(day) + 1), 4.0 * static_cast<double>(day.size()));
    const auto cuts = static_cast<int>(effort * std::clamp(affordable, 24.0, 300.0));
    for (int cut = 0; cut < cuts && !day.empty(); ++cut) {
      clock.check();
      // A vehicle is first worth some hours over a limit, and at last some seconds.
      day = recutter.cut(std::move(day),
                         geometric_at(cut * schedule_levels / cuts, 1 / 20'000.0, 1 / 20.0));
    }
    std::ranges::move(recutter.split_where_invalid(day), std::back_inserter(all));
  }
  return network.from_instance(std::move(all));
}

}  // namespace salvo::mdvsp
