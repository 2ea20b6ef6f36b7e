// A plan as it is handed out: each vehicle with its name, its times and its totals.
#pragma once

#include <span>

#include "host/problems/vrp/check/itinerary.h"

namespace salvo::vrp {

struct VehicleDay {
  const Tour& tour;
  std::string vehicle;
  /// The depot, the customers, and the depot again unless the route is open.
  std::vector<Visit> visits;
  double departure;  ///< When it leaves the depot, after loading.
  double end;        ///< When it is back, or on an open route has served its last customer.
  double duration;   ///< It includes loading, and no waiting that a later departure would save.
  double length;
  double cost;

  [[nodiscard]] std::span<const Visit> stops() const {
    return std::span(visits).subspan(1, tour.customers.size());
  }
};

/// The tours must outlive the days.
std::vector<VehicleDay> days_of(const Instance& instance, const Tours& tours);

/// When the vehicle leaves the place of this visit.
inline double leaving_time(const Instance& instance, const Visit& visit) {
  return visit.start + instance.node(visit.node).service;
}

/// What the table of orders says of a customer, by the headings of the instance's notes.
std::span<const std::string> notes_on(const Instance& instance, int customer);

}  // namespace salvo::vrp
