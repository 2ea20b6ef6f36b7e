#include "host/problems/vrp/formats/plot.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/itinerary.h"
#include "host/problems/vrp/check/omissions.h"
#include "host/problems/vrp/formats/plan/vehicle_names.h"
#include "host/problems/vrp/model/geometry.h"
#include "host/support/io/svg.h"

namespace salvo::vrp {

std::vector<Point> map_points(const Instance& instance) {
  std::vector<Point> points = points_of(instance);
  const double narrowing = instance.geographic ? std::cos(points[0].y * std::numbers::pi / 180) : 1;
  for (Point& point : points) point.x *= narrowing;
  return points;
}

std::string sketch(const Instance& instance, const std::vector<Point>& points, const Tour& tour,
                   const std::string& colour) {
  constexpr double width = 560;
  constexpr double height = 320;
  constexpr double margin = 16;
  const VehicleType& type = instance.fleet[tour.type];
  std::vector<Point> own{points[type.open_start ? tour.customers[0] : type.depot]};
  for (const int customer : tour.customers)
    own.push_back(points[customer == reload ? type.depot : customer]);
  if (!type.open) own.push_back(points[type.end()]);
  const Box box = bounding_box(own);
  const double extent = std::max(box.width() / width, box.height() / height);
  const double zoom = extent > 0 ? 1 / extent : 0;
  std::string path;
  for (Point& point : own) {
    point = {margin + (point.x - box.low.x) * zoom, margin + (box.high.y - point.y) * zoom};
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', point.x, point.y);
  }
  Svg svg(box.width() * zoom + 2 * margin, box.height() * zoom + 2 * margin);
  svg.add(fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="2"/>)", path, colour));
  svg.add(fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="14" height="14"/>)", own[0].x - 7,
                      own[0].y - 7));
  // Where stops overlap, the earliest is on top.
  for (size_t stop = tour.customers.size(); stop > 0; --stop) {
    if (tour.customers[stop - 1] == reload) continue;
    svg.add(fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="9" fill="white" stroke="{}"/>)",
                        own[stop].x, own[stop].y, colour));
    svg.text(own[stop].x, own[stop].y + 3.5, R"(font-size="10" text-anchor="middle")",
             std::to_string(stop));
  }
  return svg.finish();
}

std::string plot(const Instance& instance, const Tours& tours) {
  constexpr double side = 900;
  constexpr double margin = 24;
  const std::vector<Point> points = map_points(instance);
  const auto title = [&](int node) { return Svg::escaped(label_of(instance, node)); };
  const Box box = bounding_box(points);
  const double extent = std::max(box.width(), box.height());
  const double zoom = extent > 0 ? side / extent : 0;
  const auto place = [&](int node) {
    const Point& point = points[static_cast<size_t>(node)];
    return Point{margin + (side - box.width() * zoom) / 2 + (point.x - box.low.x) * zoom,
                 Svg::top + margin / 2 + (box.high.y - point.y) * zoom};
  };
  const auto pair = [&](int node) {
    return fmt::format("{:.1f},{:.1f}", place(node).x, place(node).y);
  };
  const double radius = std::clamp(70 / std::sqrt(instance.size()), 0.6, 4.0);

  const Evaluation evaluation = evaluate(instance, tours);
  Svg svg(side + 2 * margin, Svg::top + box.height() * zoom + 1.5 * margin, instance.name,
          fmt::format("Cost {:.10g}, {}, {} customers. Dashed: to and from the depot.{}",
                      evaluation.objective, evaluation.description, instance.customers(),
                      instance.has_points ? "" : " Positions are estimated from the matrix."));
  // Legs to the depot go underneath and faint, or they would hide the routes near it.
  const double faintness = std::clamp(20.0 / static_cast<double>(tours.size() + 1), 0.1, 0.6);
  for (int number = 0; const Tour& tour : tours) {
    const std::vector<int>& route = tour.customers;
    const VehicleType& type = instance.fleet[tour.type];
    std::string legs;
    if (!type.open_start) legs += fmt::format("M{} {}", pair(type.depot), pair(route.front()));
    if (!type.open) legs += fmt::format("M{} {}", pair(route.back()), pair(type.end()));
    svg.add(fmt::format(R"(<path d="{}" fill="none" stroke="{}" opacity="{:.2f}" )"
                        R"(stroke-width="{:.1f}" stroke-dasharray="4 4"/>)",
                        legs, Svg::colour(number++), faintness, radius / 2.5));
  }
  for (int number = 0; const Tour& tour : tours) {
    const std::vector<int>& route = tour.customers;
    std::string path;
    std::string dots;
    for (const int customer : route) {
      path += pair(customer == reload ? instance.fleet[tour.type].depot : customer) + ' ';
      if (customer == reload) continue;
      dots += fmt::format(
          R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}"{}>)", place(customer).x, place(customer).y,
          radius, instance.names.empty() ? "/" : "><title>" + title(customer) + "</title></circle");
    }
    const std::string colour = Svg::colour(number++);
    svg.add(fmt::format(R"(<g fill="{0}"><title>Route {1}: {2} customers</title><polyline )"
                        R"(points="{3}" fill="none" stroke="{0}" stroke-width="{4:.1f}"/>{5}</g>)",
                        colour, number, std::ssize(route) - std::ranges::count(route, reload), path,
                        std::max(radius / 2, 0.5), dots));
  }
  for (const int customer : unserved(instance, tours)) {
    svg.add(fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="none" stroke="grey"><title>{}: left out</title></circle>)",
        place(customer).x, place(customer).y, radius, title(customer)));
  }
  for (int depot = 0; depot < instance.size(); depot = std::max(depot, instance.customers()) + 1) {
    svg.add(fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="14" height="14" stroke="white">)"
                        R"(<title>{}</title></rect>)",
                        place(depot).x - 7, place(depot).y - 7, title(depot)));
  }
  constexpr int most_labels = 100;
  constexpr int longest_label = 60;
  std::map<std::string, int> labels_at;
  for (int node = 0; instance.size() <= most_labels && node < std::ssize(instance.names); ++node) {
    // The names of one address stand below each other.
    const int line = labels_at[pair(node)]++;
    const bool on_right = place(node).x > margin + side / 2;
    svg.text(place(node).x + (on_right ? -9 : 9), place(node).y + 4 + 12 * line,
             on_right ? R"(font-size="11" text-anchor="end")" : R"(font-size="11")",
             Svg::shortened(instance.names[node], longest_label));
  }
  // Where the stops are too many to name, each vehicle's name stands at the middle of its route.
  const bool labels_routes =
      !instance.names.empty() && instance.size() > most_labels && tours.size() <= most_labels;
  for (int number = 0; const std::string& name : labels_routes ? VehicleNames(instance).of(tours)
                                                               : std::vector<std::string>()) {
    const std::vector<int>& route = tours[number].customers;
    const Point at = place(route[route.size() / 2]);
    svg.text(at.x, at.y - 8,
             fmt::format(R"(font-size="13" font-weight="bold" fill="{}" text-anchor="{}")",
                         Svg::colour(number++), at.x > margin + side / 2 ? "end" : "start"),
             Svg::shortened(name, longest_label));
  }
  return svg.finish();
}

}  // namespace salvo::vrp
