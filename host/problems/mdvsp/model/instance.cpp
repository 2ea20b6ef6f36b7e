#include "host/problems/mdvsp/model/instance.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/problems/mdvsp/formats/gtfs/service_day.h"
#include "host/support/io/clock.h"
#include "salvo/error.h"

namespace salvo::mdvsp {

int Timetable::span() const {
  if (trips.empty()) return 0;
  const auto [first, last] = std::ranges::minmax(trips, {}, &Trip::start);
  return last.start - first.start;
}

int32_t Timetable::empty_time(int first, int second) const {
  const Trip& a = trips[first];
  const Trip& b = trips[second];
  const int gap = b.start - a.end;
  if (a.day != b.day) return no_arc;
  // Trips that take no time could otherwise follow each other in a circle.
  if (a.start == b.end && second <= first) return no_arc;
  const bool is_granted = !granted.empty() && granted[first] == second;
  if (gap < 0) {
    return is_granted && a.start < b.start && gap + a.last_dwell + b.first_dwell >= 0 ? 0 : no_arc;
  }
  const int32_t time = between(a.to, b.from);
  if (has_time_for(first, second) && !a.goes_on && !b.is_continuation) return time;
  if (!is_granted) return no_arc;
  return time == no_arc ? gap : std::min(time, gap);
}

int32_t Timetable::empty_time_via(int depot, int first, int second) const {
  const Trip& a = trips[first];
  const Trip& b = trips[second];
  if (!depot_stay || a.day != b.day || a.goes_on || b.is_continuation) return no_arc;
  const int32_t in = between(a.to, depot);
  const int32_t out = between(depot, b.from);
  const bool fits = in + std::max(*depot_stay, layover_after(first)) + out <= b.start - a.end;
  return in != no_arc && out != no_arc && fits ? in + out : no_arc;
}

std::vector<int> Instance::positions() const {
  std::vector<int> positions(trips);
  for (int position = 0; const int trip : order) positions[trip] = position++;
  return positions;
}

const Fleet& Instance::fleet(int depot) const {
  static const Fleet plain;
  return fleets.empty() ? plain : fleets[depot];
}

std::string_view Instance::block_rule() const {
  for (const Fleet& own : fleets) {
    if (own.max_seconds != no_limit) return "a limit on a block's hours";
    if (own.max_metres != no_limit) return "a range";
    if (!own.barred.empty()) return "routes that only some vehicles may run";
  }
  return links_vary() ? "returns to one of several depots" : "";
}

int32_t Instance::direct_link(int first, int second) const {
  if (!timetable) {
    return first == second
               ? no_arc
               : matrix[int64_t{depots() + first} * (depots() + trips) + depots() + second];
  }
  const int32_t empty = timetable->empty_time(first, second);
  if (empty == no_arc) return no_arc;
  const Trip& a = timetable->trips[first];
  const Trip& b = timetable->trips[second];
  return static_cast<int32_t>(timetable->cost(empty, std::max(b.start - a.end - empty, 0)) +
                              (a.route != b.route ? timetable->rates.route_change : 0));
}

int32_t Instance::link(int first, int second) const {
  if (!timetable || !timetable->depot_stay) return direct_link(first, second);
  // As unsigned, no_arc is the greatest.
  auto least = static_cast<uint32_t>(no_arc);
  for (int depot = 0; depot < depots(); ++depot)
    least = std::min(least, static_cast<uint32_t>(leg(depot, first, second).cost));
  return static_cast<int32_t>(least);
}

Leg Instance::leg(int depot, int first, int second) const {
  const bool is_link = first != at_depot && second != at_depot;
  Leg leg{is_link             ? direct_link(first, second)
          : first == at_depot ? pull_out(depot, second)
                              : pull_in(first, depot)};
  if (!timetable) return leg;
  const Timetable& times = *timetable;
  const int here = first == at_depot ? depot : times.trips[first].to;
  const int there = second == at_depot ? depot : times.trips[second].from;
  if (const int32_t time = is_link ? times.empty_time_via(depot, first, second) : no_arc;
      time != no_arc) {
    const bool changes = times.trips[first].route != times.trips[second].route;
    return {static_cast<int32_t>(times.cost(time, 0) + (changes ? times.rates.route_change : 0)),
            time, int64_t{times.metres_between(here, depot)} + times.metres_between(depot, there),
            true};
  }
  leg.seconds = std::max(is_link ? times.empty_time(first, second) : times.between(here, there), 0);
  leg.metres = times.metres_between(here, there);
  return leg;
}

int32_t Instance::pull_out(int depot, int trip) const {
  if (!timetable) return matrix[int64_t{depot} * (depots() + trips) + depots() + trip];
  const int32_t time = timetable->between(depot, timetable->trips[trip].from);
  if (time == no_arc || timetable->trips[trip].is_continuation) return no_arc;
  return static_cast<int32_t>((cost_of_vehicle(depot) + 1) / 2 + timetable->cost(time, 0));
}

int32_t Instance::pull_in(int trip, int depot) const {
  if (!timetable) return matrix[int64_t{depots() + trip} * (depots() + trips) + depot];
  const int32_t time = timetable->between(timetable->trips[trip].to, depot);
  if (time == no_arc || timetable->trips[trip].goes_on) return no_arc;
  return static_cast<int32_t>(cost_of_vehicle(depot) / 2 + timetable->cost(time, 0));
}

std::string Instance::trip_label(int trip) const {
  if (!feed) return fmt::format("trip {}", trip);
  const gtfs::Run& run = feed->runs[trip];
  return fmt::format("trip {} at {}{}", quote(run.trip_id), clock_text(run.start),
                     day_label(run.day));
}

std::string Instance::day_label(int day) const {
  return days > 1 ? " on " + date_text(feed->dates[day][0]) : "";
}

std::string Instance::depot_label(int depot) const {
  return "depot " + (depot_names.empty() ? std::to_string(depot) : quote(depot_names[depot])) +
         (fleet(depot).kind.empty() ? ""
                                    : fmt::format(" ({})", without_controls(fleet(depot).kind)));
}

void Instance::adopt(Timetable times) {
  trips = static_cast<int>(times.trips.size());
  vehicle_cost = times.rates.vehicle;
  order.resize(times.trips.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int trip) {
    return std::tuple(times.trips[trip].day, times.trips[trip].start, times.trips[trip].end);
  });
  const int day = times.span();
  const int longest = std::max(std::ranges::max(times.travel),
                               times.granted.empty() && !times.depot_stay ? 0 : day);
  int dearest = 0;
  for (int depot = 0; depot < depots(); ++depot)
    dearest = std::max(dearest, cost_of_vehicle(depot));
  if (dearest / 2 + 1 + times.cost(longest, day) + times.rates.route_change > max_cost) {
    throw InputError(
        fmt::format("{}: at these rates a connection could cost more than {}", name, max_cost));
  }
  timetable = std::move(times);
}

}  // namespace salvo::mdvsp
