#include "host/problems/mdvsp/formats/gtfs/lengths.h"

#include <algorithm>
#include <unordered_map>

namespace salvo::gtfs {
namespace {

/// Each point has its number in the sequence.
using Polylines = std::unordered_map<std::string, std::vector<std::pair<int, Position>>>;

/// Adds the points of the lines that are wanted. position() reads a row's, if it has one.
void read_points(CsvReader& table, std::string_view id, std::string_view sequence,
                 const auto& position, Polylines& lines, OddRows& odd) {
  const auto id_column = table.required({id});
  const auto sequence_column = table.required({sequence});
  while (table.next()) {
    const auto line = lines.find(std::string(table.text(id_column)));
    if (line == lines.end()) continue;
    odd.tolerate("the point adds nothing to its trip's length", [&] {
      if (const std::optional<Position> point = position())
        line->second.emplace_back(table.integer(sequence_column, 0, INT32_MAX), *point);
    });
  }
}

std::unordered_map<std::string, double> lengths_of(Polylines lines) {
  std::unordered_map<std::string, double> lengths;
  for (auto& [id, points] : lines) {
    std::ranges::stable_sort(points, {}, [](const auto& point) { return point.first; });
    for (size_t i = 1; i < points.size(); ++i)
      lengths[id] += metres_between(points[i - 1].second, points[i].second);
  }
  return lengths;
}

}  // namespace

Lengths measure_runs(const TextFile& feed, const ServiceDay& day, double detour,
                     std::vector<std::string>& warnings) {
  OddRows odd;
  Polylines shapes;
  for (const Run& run : day.runs) {
    if (!run.shape.empty()) shapes.try_emplace(run.shape);
  }
  if (std::optional<TextFile> file = shapes.empty() ? std::nullopt : feed.member("shapes.txt")) {
    CsvReader table(std::move(*file));
    const auto latitude = table.required({"shape_pt_lat"});
    const auto longitude = table.required({"shape_pt_lon"});
    const auto position = [&] {
      return Position{table.number(latitude, -90, 90), table.number(longitude, -180, 180)};
    };
    read_points(table, "shape_id", "shape_pt_sequence", position, shapes, odd);
  }
  const auto of_shapes = lengths_of(std::move(shapes));

  Polylines trips;
  for (const Run& run : day.runs) {
    if (!of_shapes.contains(run.shape)) trips.try_emplace(run.trip_id);
  }
  if (!trips.empty()) {
    CsvReader table(required_member(feed, "stop_times.txt"));
    const auto stop_column = table.required({"stop_id"});
    const auto position = [&] {
      const auto stop = day.stops.find(std::string(table.text(stop_column)));
      return stop == day.stops.end() ? std::nullopt : stop->second.position;
    };
    read_points(table, "trip_id", "stop_sequence", position, trips, odd);
  }
  auto of_trips = lengths_of(std::move(trips));

  Lengths lengths;
  for (const Run& run : day.runs) {
    const bool has_shape = of_shapes.contains(run.shape);
    lengths.metres.push_back(has_shape ? of_shapes.at(run.shape) : detour * of_trips[run.trip_id]);
    lengths.estimated += has_shape ? 0 : 1;
  }
  odd.add_to(warnings);
  return lengths;
}

}  // namespace salvo::gtfs
