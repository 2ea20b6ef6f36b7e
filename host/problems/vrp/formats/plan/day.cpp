#include "host/problems/vrp/formats/plan/day.h"

#include "host/problems/vrp/formats/plan/vehicle_names.h"
#include "host/problems/vrp/formats/solution_formats.h"

namespace salvo::vrp {

namespace {

std::vector<Event> events_of(const Instance& instance, const Tour& tour, const Itinerary& itinerary,
                             const std::vector<Visit>& visits) {
  const VehicleType& type = instance.fleet[tour.type];
  const std::vector<Pause> pauses =
      instance.names.empty() ? itinerary.pauses : pauses_with_late_start(itinerary);
  std::vector<Event> events{
      {Event::start, type.start(), 0, visits[0].arrival, visits[0].start, visits[0].leave(), 0, 0}};
  size_t taken = 0;
  for (size_t next = 1; next <= tour.customers.size() + 1; ++next) {
    const Event from = events.back();
    const int to = next < visits.size() ? visits[next].node : nowhere;
    const Instance::Road road = instance.road(type, from.node, to);
    double driven = 0;
    for (; taken < pauses.size() && pauses[taken].after == next - 1; ++taken) {
      const Pause& pause = pauses[taken];
      const double left = std::min(events.back().leave, pause.start);
      const double more = instance.breaks_at_stops && !pause.has_arrived
                              ? 0
                              : std::min(road.time - driven, pause.start - left);
      driven += more;
      const int node = !instance.breaks_at_stops            ? nowhere
                       : pause.has_arrived && to != nowhere ? to
                                                            : from.node;
      events.push_back({Event::pause, node, next - 1, left + more, pause.start,
                        pause.start + type.breaks[taken].duration, from.driving + driven,
                        from.length + (driven > 0 ? road.length * driven / road.time : 0),
                        &type.breaks[taken]});
    }
    const double done = events.back().leave;
    const Visit visit = next < visits.size() ? visits[next] : Visit{nowhere, done, done, 0, 0};
    const Event::Kind kind = next > tour.customers.size() ? Event::end
                             : instance.is_customer(to)   ? Event::stop
                                                          : Event::reload;
    events.push_back({kind, to, next, visit.arrival, visit.start, visit.leave(),
                      from.driving + road.time, from.length + road.length});
  }
  return events;
}

}  // namespace

std::vector<VehicleDay> days_of(const Instance& instance, const Tours& tours) {
  std::vector<VehicleDay> days;
  for (std::string& vehicle : VehicleNames(instance).of(tours)) {
    const Tour& tour = tours[days.size()];
    const Itinerary itinerary = drive(instance, tour);
    std::vector<Visit> visits = shown_visits(instance, tour);
    std::vector<Event> events = events_of(instance, tour, itinerary, visits);
    days.push_back({tour, std::move(vehicle), std::move(visits), events.front().leave,
                    events.back().arrival, itinerary.duration(),
                    static_cast<double>(itinerary.length), static_cast<double>(itinerary.cost),
                    std::move(events)});
  }
  return days;
}

std::vector<std::vector<double>> all_loads(const Instance& instance, const Tour& tour) {
  std::vector<std::vector<double>> loads(instance.dimensions());
  for (int k = 0; k < instance.dimensions(); ++k) loads[k] = loads_along(instance, tour, k);
  return loads;
}

std::span<const std::string> notes_on(const Instance& instance, int customer) {
  if (instance.notes->headings.empty()) return {};
  return instance.notes->rows[customer - 1];
}

}  // namespace salvo::vrp
