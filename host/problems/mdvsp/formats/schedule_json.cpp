#include "host/problems/mdvsp/formats/schedule_json.h"

#include <algorithm>

#include "host/engine/run/solution_json.h"
#include "host/problems/mdvsp/formats/gtfs/service_day.h"

namespace salvo::mdvsp {
namespace {

/// Returns the trips' ids in the feed, or none if some trip does not exist.
std::vector<std::string> ids_of(const gtfs::ServiceDay& day, const std::vector<int>& trips) {
  std::vector<std::string> ids;
  for (const int trip : trips) {
    if (trip < 0 || trip >= std::ssize(day.runs)) return {};
    ids.push_back(day.runs[trip].trip_id);
  }
  return ids;
}

std::vector<int> trips_named(const gtfs::ServiceDay& day, const Json& ids) {
  std::vector<int> trips;
  for (const auto& id : ids.get<std::vector<std::string>>()) {
    if (std::ranges::count(day.runs, id, &gtfs::Run::trip_id) != 1) {
      throw MalformedSolution(fmt::format("trip {} does not run once on this date", quote(id)));
    }
    trips.push_back(
        static_cast<int>(std::ranges::find(day.runs, id, &gtfs::Run::trip_id) - day.runs.begin()));
  }
  return trips;
}

}  // namespace

Json to_json(const Instance& instance, const Vehicles& vehicles) {
  Json list = Json::array();
  for (const auto& [depot, trips] : vehicles) {
    list.push_back({{"depot", depot}, {"trips", trips}});
    if (instance.feed) list.back()["trip_ids"] = ids_of(*instance.feed, trips);
    // A solution that has not been checked may have any numbers.
    if (depot < 0 || depot >= instance.depots() || !instance.feed ||
        list.back()["trip_ids"].empty())
      continue;
    if (!instance.fleet(depot).kind.empty()) list.back()["kind"] = instance.fleet(depot).kind;
    if (!instance.feed->is_period) continue;
    for (const Date date : instance.feed->dates[instance.day_of(trips[0])])
      list.back()["dates"].push_back(date_text(date));
  }
  return {{"vehicles", list}};
}

Vehicles vehicles_in(const Instance& instance, const Json& solution) {
  Vehicles vehicles;
  for (const Json& entry : solution.at("vehicles").get_ref<const Json::array_t&>()) {
    const bool has_ids = instance.feed && entry.contains("trip_ids");
    Vehicle vehicle{index_in(entry.at("depot")),
                    has_ids && !entry.contains("trips")
                        ? trips_named(*instance.feed, entry["trip_ids"])
                        : indices_in(entry.at("trips"))};
    const auto ids = has_ids ? ids_of(*instance.feed, vehicle.trips) : std::vector<std::string>();
    if (!ids.empty() && entry["trip_ids"] != ids) {
      throw MalformedSolution(
          fmt::format("the trips of vehicle {} are not its trip_ids; is it for another date or "
                      "other routes?",
                      vehicles.size()));
    }
    if (!vehicle.trips.empty()) vehicles.push_back(std::move(vehicle));
  }
  return vehicles;
}

}  // namespace salvo::mdvsp
