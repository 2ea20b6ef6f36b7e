// The plan's CSV, with a row for each visit. edited_plan.cpp reads it back.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "host/problems/vrp/formats/plan/day.h"
#include "host/problems/vrp/formats/plan/outputs.h"
#include "host/problems/vrp/formats/solution_formats.h"
#include "host/support/io/csv.h"

namespace salvo::vrp {
namespace {

/// A column of the orders whose heading the plan has already is told apart by a prefix.
std::string plan_header(const Instance& instance) {
  std::string header = fmt::format(
      "route,stop,customer,{},demand,delivered_so_far,arrival,service_start,name,vehicle,delivered,"
      "load,vehicle_name,locked,pickup,ready,due,departure,route_departure,route_return,"
      "route_duration,route_length,route_load,route_cost",
      instance.geographic ? "lon,lat" : "x,y");
  std::set<std::string> taken;
  for (const std::string& heading : items_of(header, ',')) taken.insert(heading_of(heading));
  for (std::string heading : instance.notes->headings) {
    while (!taken.insert(heading_of(heading)).second) heading.insert(0, "order_");
    header += ',' + csv_field(heading);
  }
  return header + '\n';
}

}  // namespace

std::string to_csv(const Instance& instance, const Tours& tours) {
  const auto time = [&](double value) { return time_text(instance, value); };
  const auto amount = [](double value) { return tidy(value).dump(); };
  std::string text = plan_header(instance);
  for (int route = 1; const VehicleDay& day : days_of(instance, tours)) {
    const int stated_type = instance.stated_type(day.tour.type);
    const std::string& type = instance.fleet[stated_type].name;
    const std::string totals =
        fmt::format("{},{},{},{},{},{}", time(day.departure), time(day.end), amount(day.duration),
                    amount(day.length), amount(day.visits[0].load), amount(day.cost));
    double delivered = 0;
    for (int stop = 1; const Visit& visit : day.stops()) {
      const Node& node = instance.node(visit.node);
      delivered += visit.delivered;
      const std::string place =
          instance.has_points ? fmt::format("{},{}", node.point.x, node.point.y) : ",";
      text += fmt::format("{},{},{},{},{},{:.12g},{},{},{},{},{},{},", route, stop++, visit.node,
                          place, node.demand, delivered, time(visit.arrival), time(visit.start),
                          instance.names.empty() ? "" : csv_field(instance.names[visit.node]),
                          type.empty() ? std::to_string(stated_type) : csv_field(type),
                          visit.delivered, amount(visit.load));
      text += fmt::format("{},{},{},{},{},{},{}", csv_field(day.vehicle),
                          instance.locks.contains(visit.node) ? "yes" : "", node.pickup,
                          node.ready > 0 ? time(node.ready) : "",
                          node.due < unlimited ? time(node.due) : "",
                          time(leaving_time(instance, visit)), totals);
      for (const std::string& note : notes_on(instance, visit.node)) text += ',' + csv_field(note);
      text += '\n';
    }
    ++route;
  }
  return text;
}

}  // namespace salvo::vrp
