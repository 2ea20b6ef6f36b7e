// The plan as GeoJSON (RFC 7946): a line for each route, and a point for each depot and visit.
#include <nlohmann/json.hpp>

#include "host/problems/vrp/check/omissions.h"
#include "host/problems/vrp/formats/plan/day.h"
#include "host/problems/vrp/formats/plan/outputs.h"
#include "host/problems/vrp/formats/solution_formats.h"
#include "host/support/io/json_document.h"
#include "host/support/io/svg.h"

namespace salvo::vrp {

std::string to_geojson(const Instance& instance, const Tours& tours) {
  Json features = Json::array();
  const auto add = [&](const char* shape, const Json& coordinates, const Json& properties) {
    features.push_back(
        {{"type", "Feature"},
         {"geometry",
          instance.has_points ? Json{{"type", shape}, {"coordinates", coordinates}} : Json()},
         {"properties", properties}});
  };
  const auto position = [&](int node) {
    return Json::array({instance.node(node).point.x, instance.node(node).point.y});
  };
  const auto name = [&](int node) {
    return instance.names.empty() ? Json() : Json(instance.names[node]);
  };
  const auto time = [&](double value) {
    return instance.has_clock && value < unlimited ? Json(time_text(instance, value)) : tidy(value);
  };
  for (int route = 1; const VehicleDay& day : days_of(instance, tours)) {
    const std::string colour = Svg::colour(route - 1);
    Json line = Json::array();
    for (const Event& event : day.events) {
      if (event.node != nowhere && event.kind != Event::pause) line.push_back(position(event.node));
    }
    // A line needs two points, which a route with two open ends may lack.
    if (line.size() == 1) line.push_back(Json(line[0]));
    add("LineString", line,
        {{"kind", "route"},
         {"route", route},
         {"vehicle_name", day.vehicle},
         {"stops", day.stop_count()},
         {"departure", time(day.departure)},
         {"return", time(day.end)},
         {"length", tidy(day.length)},
         {"load", tidy(day.visits[0].load)},
         {"cost", tidy(day.cost)},
         {"stroke", colour}});
    for (const Event& event : day.events) {
      if (event.kind != Event::stop) continue;
      const Visit& visit = day.visits[event.visit];
      const Node& node = instance.node(visit.node);
      Json properties = {{"kind", "stop"},
                         {"route", route},
                         {"vehicle_name", day.vehicle},
                         {"stop", event.visit},
                         {"customer", visit.node},
                         {"name", name(visit.node)},
                         {"arrival", time(visit.arrival)},
                         {"service_start", time(visit.start)},
                         {"departure", time(event.leave)},
                         {"ready", time(node.ready)},
                         {"due", time(node.due)},
                         {"delivered", tidy(visit.delivered)},
                         {"pickup", tidy(node.pickup)},
                         {"load", tidy(visit.load)},
                         {"locked", instance.locks.contains(visit.node)},
                         {"marker-color", colour}};
      for (size_t column = 0; const std::string& note : notes_on(instance, visit.node)) {
        std::string heading = instance.notes->headings[column++];
        while (properties.contains(heading)) heading.insert(0, "order_");
        properties[heading] = note;
      }
      add("Point", position(visit.node), properties);
    }
    ++route;
  }
  for (const int customer : unserved(instance, tours)) {
    add("Point", position(customer),
        {{"kind", "unassigned"},
         {"customer", customer},
         {"name", name(customer)},
         {"reason", why_unserved(instance, customer)}});
  }
  for (int node = 0; node < instance.size(); ++node) {
    if (!instance.is_customer(node))
      add("Point", position(node), {{"kind", "depot"}, {"name", name(node)}});
  }
  return indented_text({{"type", "FeatureCollection"}, {"features", features}});
}

}  // namespace salvo::vrp
