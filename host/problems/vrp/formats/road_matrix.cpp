#include "host/problems/vrp/formats/road_matrix.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace salvo::vrp {
namespace {

/// Returns null if the value is no object, or lacks the key.
const Json& member_of(const Json& object, const char* key) {
  static const Json none;
  return object.is_object() && object.contains(key) ? object[key] : none;
}

/// OSRM gives a longitude and a latitude in a list, and Valhalla gives them by name.
std::optional<Position> position_in(const Json& waypoint) {
  const Json& pair = member_of(waypoint, "location");
  const bool is_pair = pair.is_array() && pair.size() == 2;
  const Json& latitude = is_pair ? pair[1] : member_of(waypoint, "lat");
  const Json& longitude = is_pair ? pair[0] : member_of(waypoint, "lon");
  if (!latitude.is_number() || !longitude.is_number()) return std::nullopt;
  return Position{latitude.get<double>(), longitude.get<double>()};
}

class RoadMatrixReader {
 public:
  /// The answer stands in the file at `pointer`.
  RoadMatrixReader(const TextFile& file, std::string pointer, const Json& answer,
                   std::span<const int> nodes, Instance& instance)
      : file_(file),
        pointer_(std::move(pointer)),
        document_(answer),
        nodes_(nodes),
        instance_(instance) {}

  Profile read() {
    if (instance_.size() > max_matrix_nodes)
      file_.fail(0, fmt::format("a matrix may have {} places", max_matrix_nodes));
    Profile roads;
    refuse_failure();
    require_minutes();
    const bool is_valhalla = !member_of(document_, "sources_to_targets").is_null();
    const double metres = is_valhalla ? valhallas_unit() : 1;
    roads.matrix = table("distances", "distance");
    if (roads.matrix.empty()) {
      file_.fail(0,
                 "there are no distances; this must be Valhalla's matrix, or OSRM's table with "
                 "annotations=duration,distance");
    }
    for (double& length : roads.matrix) length = std::round(length * metres) / 1000;
    roads.times = table("durations", "time");
    // Hundredths of a minute keep the search's integers small. Rounding up makes no stop late.
    for (double& time : roads.times) time = std::ceil(time * 100 / 60 - 1e-9) / 100 + 0.0;
    instance_.assumptions.push_back(fmt::format("lengths in km{} from {}",
                                                roads.times.empty() ? "" : " and times in minutes",
                                                is_valhalla ? "Valhalla" : "OSRM"));

    const bool is_checked = check_order("sources");
    check_order(is_valhalla ? "targets" : "destinations");
    if (!is_checked)
      warn("its rows are taken to follow the order of the places, which no positions confirm");
    if (const Json& cells = member_of(document_, "fallback_speed_cells"); !cells.empty())
      warn(fmt::format("OSRM found no road for {} pairs, and estimated them", cells.size()));
    return roads;
  }

 private:
  void warn(const std::string& text) { instance_.warnings.push_back(file_.path() + ": " + text); }

  void refuse_failure() const {
    const Json& code = member_of(document_, "code");
    const Json& error = member_of(document_, "error");
    if (error.is_null() && (code.is_null() || code == "Ok")) return;
    file_.fail(0, "the service answered with an error: " +
                      without_controls((error.is_null() ? code : error).dump()));
  }

  /// Plain numbers in windows are in the unit of the travel times, which is now fixed.
  void require_minutes() const {
    constexpr double unix_time = 1e8;
    for (int node = 0; node < instance_.size(); ++node) {
      const Node& place = instance_.node(node);
      if (place.ready < unix_time && (place.due < unix_time || place.due == unlimited)) continue;
      file_.fail(0, fmt::format("its times become minutes, but the window of {} looks like seconds",
                                quote(instance_.names[node])));
    }
  }

  /// It is in metres.
  [[nodiscard]] double valhallas_unit() const {
    const Json& units = member_of(document_, "units");
    if (units == "kilometers" || units == "km") return 1000;
    if (units == "miles" || units == "mi") return 1609.344;
    file_.fail(0, "units must be kilometers or miles, not " + without_controls(units.dump()));
  }

  /// Returns a matrix in the order of the nodes, or nothing if the file has none. Valhalla's
  /// verbose answer has one matrix of objects, whose keys are in the singular.
  [[nodiscard]] std::vector<double> table(const char* plural, const char* singular) const {
    const Json& inner = member_of(document_, "sources_to_targets");
    const bool is_verbose = inner.is_array();
    const Json& rows = is_verbose ? inner : member_of(inner.is_null() ? document_ : inner, plural);
    if (rows.is_null()) return {};
    const std::string pointer = std::string(inner.is_null() ? "" : "/sources_to_targets") +
                                (is_verbose ? "" : "/") + (is_verbose ? "" : plural);
    const size_t size = nodes_.size();
    require_size(rows, pointer);
    for (size_t from = 0; from < size; ++from)
      require_size(rows[from], fmt::format("{}/{}", pointer, from));
    std::vector<double> matrix(size * size);
    for (size_t from = 0; from < size; ++from) {
      for (size_t to = 0; to < size; ++to) {
        if (from == to) continue;
        const Json& entry = rows[from][to];
        const bool is_whole = !is_verbose || (entry.is_object() && entry.contains(singular));
        const Json& cell = is_verbose ? member_of(entry, singular) : entry;
        const double value = cell.is_number() ? cell.get<double>() : NAN;
        // OSRM's lengths may fall just below 0 between places on one piece of road.
        if (!is_whole || (!cell.is_null() && !(value > -1 && value <= largest_value / 1e4))) {
          refuse(fmt::format("{}/{}/{}", pointer, from, to),
                 fmt::format("this must give a {} from 0 to {:g}, or null for no road", singular,
                             largest_value / 1e4));
        }
        matrix[nodes_[from] * size + nodes_[to]] =
            cell.is_null() ? unlimited : std::max(value, 0.0);
      }
    }
    return matrix;
  }

  [[noreturn]] void refuse(const std::string& pointer, const std::string& cause) const {
    file_.fail(file_.line_of(pointer_ + pointer),
               fmt::format("{}{}: {}", pointer_, pointer, cause));
  }

  void require_size(const Json& list, const std::string& pointer) const {
    if (list.is_array() && list.size() == nodes_.size()) return;
    refuse(pointer,
           fmt::format("this needs {} entries: one for each depot and stop, in their order",
                       nodes_.size()));
  }

  /// The services move each place to the nearest road. A waypoint that lies farther from its place
  /// than another does shows that the order differs. Returns false if there is nothing to compare.
  bool check_order(const char* key) {
    const Json& listed = member_of(document_, key);
    // Early releases of Valhalla put the list into another.
    const Json& list =
        listed.is_array() && listed.size() == 1 && listed[0].is_array() ? listed[0] : listed;
    if (!instance_.geographic || list.is_null()) return false;
    require_size(list, fmt::format("/{}", key));
    std::vector<std::optional<Position>> waypoints;
    for (const Json& waypoint : list) waypoints.push_back(position_in(waypoint));
    constexpr double beside_a_road = 100;
    constexpr double far_off = 1000;
    for (size_t row = 0; row < nodes_.size(); ++row) {
      const auto metres_to = [&](const std::optional<Position>& waypoint) {
        return waypoint ? metres_between(instance_.position(nodes_[row]), *waypoint) : unlimited;
      };
      const double own = metres_to(waypoints[row]);
      if (own <= beside_a_road || own == unlimited) continue;
      const std::string name = quote(instance_.names[nodes_[row]]);
      const auto nearest = std::ranges::min_element(waypoints, {}, metres_to);
      if (metres_to(*nearest) < own / 2) {
        refuse(
            fmt::format("/{}/{}", key, row),
            fmt::format("this lies {:.0f} m from {}, and entry {} only {:.0f} m; the matrix must "
                        "follow the order of the places",
                        own, name, nearest - waypoints.begin(), metres_to(*nearest)));
      }
      if (own > far_off && std::string_view(key) == "sources")
        warn(fmt::format("its road for {} lies {:.1f} km from that place", name, own / 1000));
    }
    return std::ranges::any_of(waypoints, &std::optional<Position>::has_value);
  }

  const TextFile& file_;
  std::string pointer_;
  const Json& document_;
  std::span<const int> nodes_;
  Instance& instance_;
};

}  // namespace

void read_road_matrix(const TextFile& file, std::span<const int> nodes, Instance& instance) {
  if (!instance.matrix.empty() || !instance.times.empty())
    file.fail(0, "the instance has a matrix of its own");
  Profile roads = RoadMatrixReader(file, "", file.json(), nodes, instance).read();
  instance.matrix = std::move(roads.matrix);
  instance.times = std::move(roads.times);
}

void read_road_profiles(const TextFile& file, std::span<const int> nodes, Instance& instance) {
  const Json document = file.json();
  const auto is_answer = [](const Json& value) { return value.is_object(); };
  if (!document.is_object() || !std::ranges::all_of(document, is_answer))
    file.fail(
        1,
        "this must be an object with an answer of OSRM or Valhalla under the name of each profile");
  if (!instance.profiles.empty()) file.fail(0, "the instance has profiles of its own");
  for (const auto& [name, answer] : document.items()) {
    instance.profiles.push_back(RoadMatrixReader(file, "/" + name, answer, nodes, instance).read());
    instance.profiles.back().name = name;
    instance.assumptions.back() += " for " + quote(name);
  }
}

void estimate_roads(std::optional<double> detour, Instance& instance) {
  instance.detour = detour.value_or(1.3);
  instance.assumptions.push_back(
      fmt::format("lengths in km, {} x the great circle", instance.detour));
  std::vector<double> matrix;
  const int size = instance.size() <= max_tabulated_nodes ? instance.size() : 0;
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to) matrix.push_back(instance.length(from, to));
  }
  instance.matrix = std::move(matrix);
}

}  // namespace salvo::vrp
