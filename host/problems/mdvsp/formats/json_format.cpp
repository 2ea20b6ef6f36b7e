#include "host/problems/mdvsp/formats/json_format.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "host/problems/mdvsp/formats/numbered.h"
#include "host/problems/mdvsp/model/terms.h"
#include "host/support/io/json_matrix.h"

namespace salvo::mdvsp {
namespace {

constexpr int json_format = 1;
constexpr std::string_view top_fields[] = {"name", "capacities", "costs", "trips",
                                           "travel_minutes"};
constexpr std::string_view trip_fields[] = {"from", "start", "to", "end"};

void read_capacities(const JsonEntry& top, Instance& instance) {
  const size_t depots = top.array("capacities").size();
  if (depots < 1 || depots > max_depots)
    top.refuse("/capacities", fmt::format("there must be 1 to {} depots", max_depots));
  each_item(top, "", {"capacities"}, [&](const Entry& depot) {
    instance.capacities.push_back(depot.whole("capacities", 0, INT32_MAX));
  });
}

void read_costs(const JsonEntry& top, Reading& reading, Instance& instance) {
  JsonMatrix costs(top, "costs");
  const int64_t side = costs.rows();
  if (side < instance.depots() || side - instance.depots() > max_trips) {
    top.refuse(
        "/costs",
        fmt::format("this needs a row for each depot, and for each of up to {} trips", max_trips));
  }
  costs.require_shape(side, side, "the depots, and then the trips");
  instance.trips = static_cast<int>(side) - instance.depots();
  instance.matrix.reserve(side * side);
  for (int64_t row = 0; row < side; ++row) {
    for (const int cost : costs.whole_row(row, no_arc, max_cost + 1, no_arc))
      instance.matrix.push_back(means_no_arc(cost) ? no_arc : cost);
  }
  settle_matrix(instance, reading, [&](int trip, const std::string& cause) {
    top.refuse(fmt::format("/costs/{}", instance.depots() + trip), cause);
  });
}

void read_trips(const JsonEntry& top, Reading& reading, Instance& instance) {
  JsonMatrix travel(top, "travel_minutes");
  if (travel.rows() < instance.depots() || travel.rows() > max_places) {
    top.refuse(
        "/travel_minutes",
        fmt::format("this needs a row for each of up to {} places, the depots first", max_places));
  }
  Timetable times;
  times.places = static_cast<int>(travel.rows());
  travel.require_shape(times.places, times.places, "one for each place");
  for (int from = 0; from < times.places; ++from) {
    for (const int minutes : travel.whole_row(from, 0, max_minutes))
      times.travel.push_back(60 * minutes);
  }
  if (top.array("trips").size() > max_trips)
    top.refuse("/trips", fmt::format("there may be {} trips", max_trips));
  top.each("trips", {trip_fields}, [&](const JsonEntry& trip) {
    const int start = trip.whole("start", 0, max_minutes);
    times.trips.push_back({trip.whole("from", 0, times.places - 1),
                           trip.whole("to", 0, times.places - 1), 60 * start,
                           60 * trip.whole("end", start, max_minutes)});
  });
  instance.trips = static_cast<int>(times.trips.size());
  settle_timetable(instance, reading, std::move(times));
}

}  // namespace

bool is_bus_json(const TextFile& file) {
  return file.looks_like_json() && file.has_json_string("capacities") &&
         !file.has_json_string("fleet_data") &&
         (file.has_json_string("costs") || file.has_json_string("trips") ||
          file.has_json_string("mdvsp"));
}

Instance read_json(const TextFile& file, Reading& reading) {
  const Json document = file.json();
  const JsonEntry top = JsonEntry::top(file, document, "mdvsp", json_format, top_fields);
  Instance instance;
  instance.name = without_controls(top.text("name").value_or(file.stem()));
  read_capacities(top, instance);
  const bool has_timetable = !top.at("trips").is_null() || !top.at("travel_minutes").is_null();
  if (has_timetable == !top.at("costs").is_null())
    top.fail("give either costs, or trips and travel_minutes");
  if (has_timetable) {
    read_trips(top, reading, instance);
  } else {
    read_costs(top, reading, instance);
  }
  return instance;
}

}  // namespace salvo::mdvsp
