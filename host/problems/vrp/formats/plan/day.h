// A plan as it is handed out: each vehicle with its name, its times and its totals.
#pragma once

#include <span>

#include "host/problems/vrp/check/itinerary.h"

namespace salvo::vrp {

/// One line of a driver's day.
struct Event {
  enum Kind : uint8_t { start, stop, reload, pause, end };

  Kind kind;
  int node;  ///< It is `nowhere` at an open end, and for a break on the road.
  /// The number of its visit, or for a break that of the visit before it.
  size_t visit;
  double arrival;
  double begin;
  double leave;
  double driving;  ///< How long the vehicle has driven so far.
  double length;   ///< How far it has driven so far.
  const Break* rest = nullptr;
};

struct VehicleDay {
  const Tour& tour;
  std::string vehicle;
  /// As an itinerary has them.
  std::vector<Visit> visits;
  double departure;  ///< When it leaves the depot, after loading.
  double end;        ///< When it is back, or on an open route has served its last customer.
  double duration;   ///< It includes loading, and no waiting that a later departure would save.
  double length;
  double cost;
  std::vector<Event> events;

  [[nodiscard]] size_t stop_count() const {
    return static_cast<size_t>(std::ranges::count(events, Event::stop, &Event::kind));
  }
};

/// The tours must outlive the days.
std::vector<VehicleDay> days_of(const Instance& instance, const Tours& tours);

/// What a plan calls each kind of event.
inline constexpr std::string_view event_names[] = {"start", "stop", "reload", "break", "end"};

/// By kind of load: what loads_along() gives.
std::vector<std::vector<double>> all_loads(const Instance& instance, const Tour& tour);

/// What the table of orders says of a customer, by the headings of the instance's notes.
std::span<const std::string> notes_on(const Instance& instance, int customer);

}  // namespace salvo::vrp
