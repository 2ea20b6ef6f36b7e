// Drives one route in the file's own units. It shares no code with the kernels.
#pragma once

#include <algorithm>

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// The times are those of a vehicle that leaves as early as it may.
struct Visit {
  int node;
  double arrival;
  double start;
  double delivered;
  double load;  ///< What is on board when the vehicle leaves.
  double setup = 0;
  double work = 0;     ///< The setup and the service, or the loading.
  double release = 0;  ///< At a depot: when the goods of the next trip are all there.
  double waited = 0;   ///< All the waiting of the route before this arrival.

  [[nodiscard]] double leave() const { return std::max(start + work, release); }
};

/// A break as it is taken. The vehicle may drive between its arrival and its start.
struct Pause {
  size_t after;  ///< The number of the visit before it.
  double arrival;
  double start;
  double waited;
  bool has_arrived;  ///< Whether it is bound to the place of the next visit.
};

struct Itinerary {
  /// The depot, the customers and reloads, and the last depot unless the route is open. The first
  /// is there even if the route starts at no depot.
  std::vector<Visit> visits;
  std::vector<Pause> pauses;  ///< One for each break of the vehicle.
  double end = 0;
  /// How much later it leaves to wait less. That makes it late at a soft window only as far as its
  /// longest duration demands.
  double delay = 0;
  double driving = 0;
  double working = 0;
  double waiting = 0;  ///< What is left of it after the delay.
  long double length = 0;
  long double late_cost = 0;
  long double time_cost = 0;  ///< What is paid by the hour, and for imbalance.
  long double cost = 0;

  [[nodiscard]] double duration() const { return end - visits[0].start - delay; }
};

/// The tour's numbers must exist. Where there are breaks or several windows, it takes the choice of
/// them that is feasible and costs least, and then the one that ends first.
Itinerary drive(const Instance& instance, const Tour& tour);

/// These return the visits and the breaks for a vehicle that leaves `delay` later.
std::vector<Visit> with_late_start(const Itinerary& itinerary);
std::vector<Pause> pauses_with_late_start(const Itinerary& itinerary);

/// What is on board of one kind of load as the vehicle leaves its start, and each stop or reload.
std::vector<double> loads_along(const Instance& instance, const Tour& tour, int dimension);

/// Allows for the error of adding decimals in binary.
inline bool exceeds(double value, double limit) { return value > limit + 1e-9 + 1e-13 * limit; }

/// What a route that is not empty breaks first, and by how much, as in "carries 12, over ...".
std::string fault_in_route(const Instance& instance, const Tour& tour, const Itinerary& itinerary);

/// Such as "customer 7", or its name in quotes.
std::string label_of(const Instance& instance, int node);

/// A number, or a clock time where the instance has those.
std::string time_text(const Instance& instance, double time);

}  // namespace salvo::vrp
