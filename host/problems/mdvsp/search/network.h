// The costs of an instance as its methods want them. Trips are numbered in Instance::order here.
//
// A vehicle's `depot` is a garage here, which is a depot on one day. Where no depot has a limit,
// the days share their garages.
#pragma once

#include <span>

#include "host/problems/mdvsp/model/depots.h"

namespace salvo::mdvsp {

/// Some trips, in order, and the vehicles that each garage has for them.
struct Part {
  std::vector<int> trips;
  std::vector<int> capacities;
};

class Network {
 public:
  /// The links of a timetable with more trips are worked out when they are needed, and not kept.
  static constexpr int most_tabulated = 6000;

  explicit Network(const Instance& instance, int tabulated = most_tabulated);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] int trips() const { return trips_; }
  [[nodiscard]] int depots() const { return depots_; }
  [[nodiscard]] int garages() const { return static_cast<int>(whole_.capacities.size()); }
  /// The trip's garages begin here, in the order of the depots.
  [[nodiscard]] int first_garage(int trip) const { return first_garages_[trip]; }
  [[nodiscard]] const Part& whole() const { return whole_; }
  [[nodiscard]] bool is_tabulated() const { return is_tabulated_; }
  [[nodiscard]] bool has_block_rules() const { return has_block_rules_; }

  /// Stands in for a connection that does not exist, and is far dearer than any that does.
  [[nodiscard]] int32_t absent() const { return absent_; }

  /// Where it depends on the depot, this is the least.
  [[nodiscard]] int32_t link(int from, int to) const {
    if (from >= to) return absent_;
    return is_tabulated_ ? links_[row_start(from) + to]
                         : or_absent(instance_.link(instance_.order[from], instance_.order[to]));
  }

  /// Calls body(least), where least(to) is quick, and at most link(from, to) for a later trip.
  void with_least_links(int from, const auto& body) const {
    if (is_tabulated_ || !instance_.timetable) {
      return body([row = &links_[row_start(from)]](int to) { return row[to]; });
    }
    const Timetable& times = *instance_.timetable;
    const int trip = instance_.order[from];
    const Trip& own = times.trips[trip];
    const int32_t* const travel = &times.travel[int64_t{own.to} * times.places];
    const int granted = times.granted.empty() ? -1 : times.granted[trip];
    const int layover = times.layover_after(trip);
    const int long_gap = times.depot_stay.value_or(INT32_MAX);
    body([&, absent = absent_, end = own.end](int to) {
      const int32_t empty = travel[departures_[to].place];
      const int gap = departures_[to].time - end;
      const bool fits = static_cast<int>(empty >= 0) & static_cast<int>(empty + layover <= gap);
      const int32_t direct = fits ? static_cast<int32_t>(times.cost(empty, gap - empty)) : absent;
      return departures_[to].trip == granted || gap >= long_gap ? 0 : direct;
    });
  }

  /// No trip from here on runs on the day of this one.
  [[nodiscard]] int end_of_day(int trip) const {
    return ends_of_days_[instance_.day_of(instance_.order[trip])];
  }

  // By depot. One without vehicles has no connections.
  [[nodiscard]] const int32_t* pull_outs(int trip) const { return &pull_outs_[trip * depots_]; }
  [[nodiscard]] const int32_t* pull_ins(int trip) const { return &pull_ins_[trip * depots_]; }
  [[nodiscard]] int32_t pull_out(int garage, int trip) const {
    return pull(pull_outs(trip), garage, trip);
  }
  [[nodiscard]] int32_t pull_in(int trip, int garage) const {
    return pull(pull_ins(trip), garage, trip);
  }

  /// Returns the cost of the dearest pull-out, link and pull-in together, or somewhat more.
  [[nodiscard]] int64_t dearest() const { return dearest_; }

  /// A vehicle that breaks a rule of its block costs absent() more.
  [[nodiscard]] int64_t cost(const Vehicle& vehicle) const;

  /// So does a vehicle beyond a capacity.
  [[nodiscard]] int64_t cost(const Vehicles& vehicles, std::span<const int> capacities) const;

  /// What is left of a part without these vehicles and their trips.
  [[nodiscard]] static Part without(const Part& part, const Vehicles& vehicles);

  // Between these numbers and those of the instance.
  [[nodiscard]] Vehicles to_instance(Vehicles vehicles) const;
  [[nodiscard]] Vehicles from_instance(Vehicles vehicles) const;

 private:
  struct Departure {
    int trip;
    int place;
    int time;
  };

  [[nodiscard]] int64_t row_start(int64_t trip) const {
    return trip * trips_ - trip * (trip + 1) / 2;
  }
  [[nodiscard]] int32_t or_absent(int32_t cost) const { return cost == no_arc ? absent_ : cost; }
  [[nodiscard]] int32_t pull(const int32_t* costs, int garage, int trip) const {
    const int depot = garage - first_garage(trip);
    return depot >= 0 && depot < depots_ ? costs[depot] : absent_;
  }
  void tabulate_links();

  const Instance& instance_;
  int trips_;
  int depots_;
  bool is_tabulated_;
  bool has_block_rules_;
  Part whole_;
  int32_t absent_ = 0;
  int64_t dearest_ = 0;
  std::vector<int32_t> links_;  ///< A triangle.
  std::vector<Departure> departures_;
  std::vector<int32_t> pull_outs_;
  std::vector<int32_t> pull_ins_;
  std::vector<int> first_garages_;
  std::vector<int> ends_of_days_;
};

/// If there are more chains than vehicles, some garages stay over their capacity.
Vehicles assign_depots(const Network& network, std::vector<Chain> chains,
                       std::span<const int> capacities);

}  // namespace salvo::mdvsp
