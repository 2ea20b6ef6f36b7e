#include "host/problems/vrp/formats/plan/day.h"

#include "host/problems/vrp/formats/plan/vehicle_names.h"
#include "host/problems/vrp/formats/solution_formats.h"

namespace salvo::vrp {

std::vector<VehicleDay> days_of(const Instance& instance, const Tours& tours) {
  std::vector<VehicleDay> days;
  for (std::string& vehicle : VehicleNames(instance).of(tours)) {
    const Tour& tour = tours[days.size()];
    const Itinerary itinerary = drive(instance, tour);
    std::vector<Visit> visits = shown_visits(instance, tour);
    const double departure = leaving_time(instance, visits.front());
    const double end = instance.fleet[tour.type].open ? leaving_time(instance, visits.back())
                                                      : visits.back().arrival;
    days.push_back({tour, std::move(vehicle), std::move(visits), departure, end,
                    itinerary.duration(), static_cast<double>(itinerary.length),
                    static_cast<double>(itinerary.cost)});
  }
  return days;
}

std::span<const std::string> notes_on(const Instance& instance, int customer) {
  if (instance.notes->headings.empty()) return {};
  return instance.notes->rows[customer - 1];
}

}  // namespace salvo::vrp
