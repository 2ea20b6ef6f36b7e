// Multiple depot bus scheduling as its files state it. Trips and depots count from 0 in file order.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace salvo::gtfs {
struct ServiceDay;
}

namespace salvo::mdvsp {

inline constexpr int max_trips = 60'000;  ///< A day may have so many.
inline constexpr int max_depots = 250;
inline constexpr int max_places = 20'000;
inline constexpr int32_t max_cost = 99'999'999;
inline constexpr int32_t no_arc = -1;
inline constexpr int64_t no_limit = INT64_MAX / 4;

struct Trip {
  int from;  ///< A trip runs between two places.
  int to;
  int start;  ///< All times are in seconds.
  int end;
  int first_dwell = 0;  ///< For so long after its start it stands at its first stop.
  int last_dwell = 0;
  bool goes_on = false;          ///< Its vehicle must next run the trip that is granted to it.
  bool is_continuation = false;  ///< It must follow the trip that goes on as it.
  std::optional<int> layover = std::nullopt;  ///< It takes the place of the timetable's after it.
  int route = 0;
  int metres = 0;
  int day = 0;  ///< A period has several different days, and a vehicle runs on one of them.
};

struct Rates {
  int vehicle = 0;
  int empty_minute = 0;
  int waiting_minute = 0;
  int route_change = 0;
};

/// The vehicles of one depot. A garage with several kinds is a depot for each.
struct Fleet {
  std::string kind = {};
  std::optional<int> vehicle_cost = std::nullopt;  ///< It takes the place of the instance's.
  int64_t max_seconds = no_limit;
  int64_t max_metres = no_limit;
  std::vector<bool> barred = {};  ///< By route. It is empty if the vehicles may run them all.
};

/// Times and places, from which the costs follow. The first places are the depots.
struct Timetable {
  std::vector<Trip> trips;
  int places = 0;
  /// The time from each place to each other, row by row. It is no_arc where a bus may not drive.
  std::vector<int32_t> travel;
  std::vector<int32_t> metres;  ///< The same for distances. It is empty unless a range needs them.
  int layover = 0;
  /// A bus returns to its depot between two trips whenever it can stay there for so long.
  std::optional<int> depot_stay;
  Rates rates;
  /// For each trip, the one that may follow it whatever the travel time and layover, or -1. The
  /// two may even overlap while they stand. The list may be empty.
  std::vector<int> granted;

  [[nodiscard]] int32_t between(int from, int to) const {
    return travel[int64_t{from} * places + to];
  }

  [[nodiscard]] int32_t metres_between(int from, int to) const {
    return metres.empty() ? 0 : metres[int64_t{from} * places + to];
  }

  /// The time from the earliest start to the latest.
  [[nodiscard]] int span() const;

  [[nodiscard]] int layover_after(int trip) const { return trips[trip].layover.value_or(layover); }

  /// Whether the empty running and the layover fit between two trips.
  [[nodiscard]] bool has_time_for(int first, int second) const {
    const int32_t time = between(trips[first].to, trips[second].from);
    return time != no_arc && time + layover_after(first) <= trips[second].start - trips[first].end;
  }

  /// The time that a bus runs empty straight from one trip to another, or no_arc.
  [[nodiscard]] int32_t empty_time(int first, int second) const;
  /// The same by way of its depot, or no_arc if it does not return there.
  [[nodiscard]] int32_t empty_time_via(int depot, int first, int second) const;

  /// The cost of so many seconds of empty running and of waiting, to the nearest whole unit.
  [[nodiscard]] int64_t cost(int64_t empty, int64_t waiting) const {
    return (empty * rates.empty_minute + waiting * rates.waiting_minute + 30) / 60;
  }
};

/// One vehicle's day.
struct Vehicle {
  int depot = 0;
  std::vector<int> trips;

  bool operator==(const Vehicle&) const = default;
};
using Vehicles = std::vector<Vehicle>;

/// What a vehicle does before a trip, or after its last.
struct Leg {
  int32_t cost = no_arc;
  int seconds = 0;  ///< It runs empty for so long.
  int64_t metres = 0;
  bool is_via_depot = false;
};

/// Stands for a vehicle's depot in place of a trip.
inline constexpr int at_depot = -1;

struct Instance {
  std::string name;
  int trips = 0;
  std::vector<int> capacities;  ///< Each depot has so many vehicles.
  std::vector<Fleet> fleets;    ///< By depot. It may be empty if none has anything of its own.
  int days = 1;                 ///< Each has all the vehicles.
  int vehicle_cost = 0;         ///< The part of a pull-out and a pull-in that is the vehicle's.
  std::vector<int> order;       ///< The trips in an order in which every connection leads forwards.

  // The costs are in one of these two.
  std::vector<int32_t> matrix;  ///< The depots and then the trips, row by row.
  std::optional<Timetable> timetable;

  /// It is null unless the instance comes from a GTFS feed.
  std::shared_ptr<const gtfs::ServiceDay> feed;
  std::vector<std::string> depot_names;  ///< It is empty if the depots have only numbers.
  Vehicles own_blocks;                   ///< These are the feed's, each at the depot that suits it.
  std::string assumptions;
  std::vector<std::string> warnings;

  [[nodiscard]] int depots() const { return static_cast<int>(capacities.size()); }
  /// Tells for each trip where it stands in `order`.
  [[nodiscard]] std::vector<int> positions() const;

  [[nodiscard]] const Fleet& fleet(int depot) const;
  [[nodiscard]] int cost_of_vehicle(int depot) const {
    return fleet(depot).vehicle_cost.value_or(vehicle_cost);
  }
  [[nodiscard]] int day_of(int trip) const { return timetable ? timetable->trips[trip].day : 0; }
  [[nodiscard]] bool may_run(int depot, int trip) const {
    return !timetable || fleet(depot).barred.empty() ||
           !fleet(depot).barred[timetable->trips[trip].route];
  }

  /// Whether what a connection costs depends on the depot.
  [[nodiscard]] bool links_vary() const {
    return timetable && timetable->depot_stay && depots() > 1;
  }
  /// Names a rule that single connections cannot express, such as a range; empty if there is none.
  [[nodiscard]] std::string_view block_rule() const;

  // Each is a cost, or no_arc. That of a link is the least for any depot.
  [[nodiscard]] int32_t link(int first, int second) const;
  [[nodiscard]] int32_t pull_out(int depot, int trip) const;
  [[nodiscard]] int32_t pull_in(int trip, int depot) const;
  /// Of a link on which the bus does not return to a depot.
  [[nodiscard]] int32_t direct_link(int first, int second) const;

  /// One of the two may be at_depot.
  [[nodiscard]] Leg leg(int depot, int first, int second) const;

  /// Names a trip for a message, as in "trip 17".
  [[nodiscard]] std::string trip_label(int trip) const;
  /// As in " on 2024-07-17". It is empty where there is only one day.
  [[nodiscard]] std::string day_label(int day) const;
  [[nodiscard]] std::string depot_label(int depot) const;

  /// Sets all that follows from a timetable. Throws InputError if a cost would be too large.
  void adopt(Timetable times);
};

}  // namespace salvo::mdvsp
