#include "host/problems/vrp/check/itinerary.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace salvo::vrp {
namespace {

/// One way to have driven the first part of a route.
struct Progress {
  Itinerary way;
  double clock = 0;
  double waited = 0;
  double free_delay = unlimited;  ///< Leaving so much later makes it later nowhere.
  double possible_delay =
      unlimited;  ///< Leaving so much later keeps the windows that must be kept.
  double late_cost = 0;
  int missed = 0;     ///< How many of those it has missed.
  double travel = 0;  ///< What is left of the way to the next visit.

  void wait_until(double time) {
    if (time <= clock) return;
    waited += time - clock;
    clock = time;
  }

  void drive_for(double time) {
    wait_until(way.visits.back().release);
    clock += time;
    travel = time == travel ? 0 : travel - time;
  }

  /// Something is to begin in this window, and the vehicle is there now.
  void keep(const Window& window, bool is_hard) {
    const double slack = waited + std::max(window.due - clock, 0.0);
    free_delay = std::min(free_delay, slack);
    if (is_hard) possible_delay = std::min(possible_delay, slack);
    if (is_hard && exceeds(clock, window.due)) ++missed;
  }

  [[nodiscard]] bool dominates(const Progress& other) const {
    if (way.pauses.size() != other.way.pauses.size()) return false;
    if (missed != other.missed) return missed < other.missed;
    return clock <= other.clock &&
           (missed > 0 || (late_cost <= other.late_cost && free_delay >= other.free_delay &&
                           possible_delay >= other.possible_delay));
  }
};

/// Calls use(window) for each window that is still open at this time, or else for the last.
template <class Use>
void each_open(const Windows& windows, double time, const Use& use) {
  for (const Window& window : windows) {
    if (!exceeds(time, window.due) || &window == &windows.back()) use(window);
  }
}

/// Follows all ways to drive a tour that no other is better than in every respect.
class Scheduler {
 public:
  Scheduler(const Instance& instance, const Tour& tour)
      : instance_(instance),
        tour_(tour),
        type_(instance.fleet[tour.type]),
        loads_(loads_along(instance, tour, 0)) {}

  Itinerary best() {
    Progress& first = ways_.emplace_back();
    first.clock = instance_.shift_of(type_).first;
    first.way.visits.reserve(tour_.customers.size() + 2);
    load_at_depot(first, 0);
    int from = type_.start();
    long double length = 0;
    double driving = 0;
    for (size_t i = 0; i <= tour_.customers.size(); ++i) {
      const bool is_end = i == tour_.customers.size();
      const int to = is_end                         ? type_.end()
                     : tour_.customers[i] == reload ? type_.depot
                                                    : tour_.customers[i];
      const Instance::Road road = instance_.road(type_, from, to);
      length += road.length;
      driving += road.time;
      set_off(road.time, is_end);
      if (instance_.is_customer(to)) serve(i, from);
      for (size_t k = 0; !is_end && !instance_.is_customer(to) && k < ways_.size(); ++k)
        load_at_depot(ways_[k], i + 1);
      drop_dominated();
      from = to;
    }
    for (Progress& progress : ways_) finish(progress, length, driving);
    return std::move(std::ranges::min_element(ways_, {}, [](const Progress& one) {
                       return std::tuple(one.missed, one.way.cost, one.way.end, one.way.duration());
                     })->way);
  }

 private:
  /// The trip begins with the customer at this place in the tour.
  void load_at_depot(Progress& progress, size_t first) const {
    double release = 0;
    for (size_t i = first; i < tour_.customers.size() && tour_.customers[i] != reload; ++i)
      release = std::max(release, instance_.node(tour_.customers[i]).release);
    const double loading = instance_.loading_time(type_);
    progress.way.visits.push_back({type_.depot, progress.clock, progress.clock, 0, loads_[first], 0,
                                   loading, release, progress.waited});
    progress.clock += loading;
    progress.way.working += loading;
  }

  /// Adds a way for each window in which this one could take its next break now.
  void branch_at_break(const Progress& before) {
    const Break& rest = type_.breaks[before.way.pauses.size()];
    const auto take = [&](Progress progress, const Window& window) {
      progress.keep(window, true);
      Pause pause{progress.way.visits.size() - 1, progress.clock, 0, progress.waited,
                  instance_.breaks_at_stops && progress.travel == 0};
      const double free =
          window.ready - std::max(progress.clock, progress.way.visits.back().release);
      if (!instance_.breaks_at_stops && free > 0)
        progress.drive_for(std::min(progress.travel, free));
      progress.wait_until(window.ready);
      pause.start = progress.clock;
      progress.way.pauses.push_back(pause);
      progress.clock += rest.duration;
      ways_.push_back(std::move(progress));
    };
    each_open(rest.windows, before.clock, [&](const Window& window) {
      take(before, window);
      if (!instance_.breaks_at_stops || before.travel == 0) return;
      Progress arrived = before;
      arrived.drive_for(arrived.travel);
      if (!exceeds(arrived.clock, window.due)) take(std::move(arrived), window);
    });
  }

  /// Drives to the next visit, with any number of breaks on the way.
  void set_off(double travel, bool is_last) {
    for (Progress& progress : ways_) {
      progress.travel = travel;
    }
    const auto lacks_break = [&](const Progress& one) {
      return one.way.pauses.size() < type_.breaks.size();
    };
    // The list grows while it is read, and a way is copied for that reason.
    for (size_t k = 0; k < ways_.size(); ++k) {  // NOLINT(modernize-loop-convert)
      if (lacks_break(ways_[k])) branch_at_break(Progress(ways_[k]));
    }
    if (is_last) std::erase_if(ways_, lacks_break);
    for (Progress& progress : ways_) progress.drive_for(progress.travel);
  }

  void serve(size_t i, int from) {
    const int customer = tour_.customers[i];
    const Node& node = instance_.node(customer);
    const std::vector<int>& addresses = instance_.addresses;
    const bool is_there =
        from != nowhere && !addresses.empty() && addresses[from] == addresses[customer];
    const double setup = is_there ? 0 : node.setup;
    const auto serve_in = [&](Progress& progress, const Window& window, bool is_last) {
      const bool is_soft = is_last && node.lateness_cost < unlimited;
      const double delivered = instance_.split ? tour_.delivered[i] : node.demand;
      Visit visit{customer, progress.clock,       0, delivered,      loads_[i + 1],
                  setup,    setup + node.service, 0, progress.waited};
      progress.keep(window, !is_soft);
      progress.wait_until(window.ready);
      visit.start = progress.clock;
      if (is_soft) progress.late_cost += node.lateness_cost * std::max(visit.start - node.due, 0.0);
      progress.clock += visit.work;
      progress.way.working += visit.work;
      progress.way.visits.push_back(visit);
    };
    const auto several = instance_.windows.find(customer);
    if (several == instance_.windows.end()) {
      for (Progress& progress : ways_) serve_in(progress, {node.ready, node.due}, true);
      return;
    }
    for (const Progress& before : std::exchange(ways_, {})) {
      each_open(several->second, before.clock, [&](const Window& window) {
        serve_in(ways_.emplace_back(before), window, &window == &several->second.back());
      });
    }
  }

  void drop_dominated() {
    if (ways_.size() == 1) return;
    for (Progress& progress : std::exchange(ways_, {})) {
      if (std::ranges::any_of(ways_,
                              [&](const Progress& kept) { return kept.dominates(progress); }))
        continue;
      std::erase_if(ways_, [&](const Progress& kept) { return progress.dominates(kept); });
      ways_.push_back(std::move(progress));
    }
  }

  /// Chooses the departure, and works out the cost.
  void finish(Progress& progress, long double length, double driving) const {
    Itinerary& way = progress.way;
    if (!type_.open) {
      way.visits.push_back({type_.end(), progress.clock, progress.clock, 0, loads_.back(), 0, 0, 0,
                            progress.waited});
    }
    way.end = progress.clock;
    way.length = length;
    way.driving = driving;
    way.delay = std::min(progress.free_delay, progress.waited);
    const auto is_too_long = [&] {
      return exceeds(way.end, way.visits[0].start + way.delay + type_.max_duration);
    };
    const bool leaves_late = is_too_long();
    if (leaves_late) {
      const double needed = way.end - way.visits[0].start - type_.max_duration;
      way.delay = std::min({needed, progress.possible_delay, progress.waited});
    }
    if (is_too_long() || exceeds(way.end, instance_.shift_of(type_).second)) ++progress.missed;
    for (const Visit& visit : leaves_late ? with_late_start(way) : way.visits) {
      const Node& node = instance_.node(visit.node);
      if (node.lateness_cost < unlimited && visit.start > node.due)
        way.late_cost += node.lateness_cost * (visit.start - node.due);
    }
    way.waiting = progress.waited - way.delay;
    const double hours = way.duration() / instance_.hour;
    const std::pair<double, double> rates[] = {{type_.hour_cost, hours},
                                               {type_.driving_cost, driving / instance_.hour},
                                               {type_.service_cost, way.working / instance_.hour},
                                               {type_.waiting_cost, way.waiting / instance_.hour},
                                               {type_.imbalance_cost, hours * hours}};
    // A missing road takes for ever, which must cost nothing where time does not.
    for (const auto& [rate, amount] : rates) way.time_cost += rate > 0 ? rate * amount : 0;
    way.cost = tour_.customers.empty()
                   ? 0
                   : type_.fixed_cost + type_.unit_cost * length + way.late_cost + way.time_cost;
  }

  const Instance& instance_;
  const Tour& tour_;
  const VehicleType& type_;
  std::vector<double> loads_;
  std::vector<Progress> ways_;
};

}  // namespace

Itinerary drive(const Instance& instance, const Tour& tour) {
  return Scheduler(instance, tour).best();
}

std::vector<Visit> with_late_start(const Itinerary& itinerary) {
  std::vector<Visit> visits = itinerary.visits;
  for (Visit& visit : visits) {
    visit.arrival += std::max(itinerary.delay - visit.waited, 0.0);
    visit.start = std::max(visit.start, visit.arrival);
  }
  return visits;
}

std::vector<Pause> pauses_with_late_start(const Itinerary& itinerary) {
  std::vector<Pause> pauses = itinerary.pauses;
  for (Pause& pause : pauses) {
    const double delay = std::max(itinerary.delay - pause.waited, 0.0);
    pause.arrival += delay;
    pause.start = std::max(pause.start, pause.arrival);
  }
  return pauses;
}

std::vector<double> loads_along(const Instance& instance, const Tour& tour, int dimension) {
  const std::vector<int>& customers = tour.customers;
  const auto delivered = [&](size_t i) {
    return instance.split ? tour.delivered[i] : instance.demand(customers[i], dimension);
  };
  const auto load_of_trip = [&](size_t first) {
    double load = 0;
    for (size_t i = first; i < customers.size() && customers[i] != reload; ++i)
      load += instance.node(customers[i]).picked_up_at == 0 ? delivered(i) : 0;
    return load;
  };
  std::vector<double> loads;
  loads.reserve(customers.size() + 1);
  loads.push_back(load_of_trip(0));
  for (size_t i = 0; i < customers.size(); ++i) {
    loads.push_back(customers[i] == reload
                        ? load_of_trip(i + 1)
                        : loads.back() + (instance.pickup(customers[i], dimension) - delivered(i)));
  }
  return loads;
}

}  // namespace salvo::vrp
