// VROOM's input, as its API.md defines it. Every task is optional, as it is there.
#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "host/problems/vrp/formats/foreign/json_lists.h"
#include "host/problems/vrp/formats/foreign/located_day.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/formats/road_matrix.h"
#include "host/problems/vrp/model/validation.h"
#include "host/support/io/json_matrix.h"

namespace salvo::vrp {
namespace {

constexpr std::string_view top_keys[] = {"jobs",     "shipments", "vehicles",
                                         "matrices", "matrix",    "options"};
constexpr std::string_view step_keys[] = {
    "id",      "description",    "location",         "location_index", "setup",
    "service", "setup_per_type", "service_per_type", "time_windows"};
constexpr std::string_view order_keys[] = {"amount", "delivery", "pickup", "skills", "priority"};
constexpr std::string_view vehicles_keys[] = {
    "id",        "profile",      "description", "start",           "start_index",  "end",
    "end_index", "capacity",     "costs",       "skills",          "type",         "time_window",
    "breaks",    "speed_factor", "max_tasks",   "max_travel_time", "max_distance", "steps"};
constexpr std::string_view cost_keys[] = {"fixed", "per_hour", "per_task_hour", "per_km"};
constexpr std::string_view rest_keys[] = {"id", "time_windows", "service", "description",
                                          "max_load"};
constexpr std::string_view matrix_keys[] = {"durations", "distances", "costs"};

Windows windows_in(const JsonEntry& entry) {
  if (entry.at("time_windows").is_null()) return Windows(1);
  Windows all;
  for (const Json& window : entry.array("time_windows"))
    all.push_back(window_at(entry, fmt::format("/time_windows/{}", all.size()), window));
  if (all.empty()) entry.refuse("/time_windows", "this needs at least one window");
  return merged(std::move(all));
}

/// An id may be too large for a double, so it stays a text.
std::string id_in(const JsonEntry& entry, std::set<std::string>& taken) {
  if (!entry.at("id").is_number_unsigned()) entry.fail("id must be a whole number, 0 or more");
  std::string id = entry.at("id").dump();
  if (!taken.insert(id).second) entry.refuse("/id", fmt::format("the id {} comes twice", id));
  return id;
}

class VroomReader {
 public:
  explicit VroomReader(const TextFile& file)
      : file_(file),
        document_(file.json()),
        top_(file, "", document_, {top_keys}),
        has_matrices_(!top_.at("matrices").empty() || !top_.at("matrix").empty()) {}

  Instance read(Reading& reading) {
    if (top_.array("vehicles").empty()) top_.refuse("/vehicles", "there must be at least one");
    if (top_.at("vehicles").size() > max_types)
      top_.refuse("/vehicles", fmt::format("there are more than {}", max_types));
    top_.each("vehicles", {vehicles_keys}, [&](const JsonEntry& vehicle) {
      dimensions_ = std::max(dimensions_, numbers_in(vehicle, "capacity").size());
      if (has_matrices_) profile_of(vehicle);
      // Without matrices, the vehicles' locations get the first numbers.
      for (const char* key : {"start", "end"}) {
        if (!has_matrices_) location_in(vehicle, key);
      }
    });
    day_ = LocatedDay(dimensions_);
    read_tasks();
    top_.each("vehicles", {vehicles_keys}, [&](const JsonEntry& vehicle) { add_vehicle(vehicle); });
    const auto has_metres = [](const Roads& roads) { return roads.lengths == "distances"; };
    day_.names.metres = !has_matrices_ ? 1000 : std::ranges::all_of(roads_, has_metres) ? 1 : 0;
    day_.names.has_indices = has_matrices_;
    const std::optional<TextFile> roads =
        has_matrices_ ? std::nullopt : reading.file("matrix", /*may_be_output=*/true);
    if (roads) read_roads(*roads);
    if (!profiles_.empty() && day_.instance.size() > max_matrix_nodes)
      top_.fail(fmt::format("with matrices there may be {} tasks and depots", max_matrix_nodes));
    Instance instance = day_.finish(std::move(profiles_));
    instance.hour = 3600;
    instance.leaves_out = true;
    instance.has_points = instance.geographic = has_all_points_;
    keep_descriptions(instance);
    instance.assumptions.emplace_back("VROOM's format, in seconds");
    if (!top_.at("options").empty())
      instance.warnings.push_back(file_.path() +
                                  ": ignoring the key options, which is for VROOM's server");
    if (has_matrices_ || roads) return instance;
    const double speed = reading.number_if_given("speed", 1e-3, 1e9).value_or(30);
    instance.pace = 3600 / speed;
    instance.assumptions.push_back(fmt::format("{} km an hour", speed));
    instance.warnings.push_back(
        file_.path() +
        ": it has no matrices, and salvo asks no routing service, so its roads are estimated");
    estimate_roads(reading.number_if_given("detour", 0.01, 100), instance);
    return instance;
  }

 private:
  struct Roads {
    std::string_view lengths;  ///< Which of its matrices the profile has as lengths.
    size_t locations;
  };

  /// Reads the matrices of the vehicle's profile when it first comes.
  int profile_of(const JsonEntry& vehicle) {
    const std::string name = vehicle.text("profile").value_or("car");
    const auto known = std::ranges::find(profiles_, name, &Profile::name);
    if (known != profiles_.end()) return static_cast<int>(known - profiles_.begin());
    const Json& all = top_.at("matrices");
    Profile profile{name, {}, {}};
    std::string_view lengths = "durations";
    if (all.is_object() && all.contains(name)) {
      const JsonEntry entry(file_, "/matrices/" + name, all[name], {matrix_keys});
      profile.times = square_matrix_in(entry, "durations");
      if (profile.times.empty()) entry.fail("durations is missing");
      lengths = !entry.at("costs").is_null()       ? "costs"
                : !entry.at("distances").is_null() ? "distances"
                                                   : lengths;
      profile.matrix = square_matrix_in(entry, lengths, JsonMatrix(entry, "durations").rows());
    } else if (name == "car" && !top_.at("matrix").is_null()) {
      profile.matrix = profile.times = square_matrix_in(top_, "matrix");
    } else {
      vehicle.fail(fmt::format("there are no matrices for its profile {}", quote(name)));
    }
    roads_.push_back({lengths, static_cast<size_t>(std::llround(std::sqrt(profile.times.size())))});
    profiles_.push_back(std::move(profile));
    return static_cast<int>(profiles_.size()) - 1;
  }

  /// The rows of a routing service's answer are the different locations, in the order of their
  /// numbers.
  void read_roads(const TextFile& file) {
    Instance places;
    places.geographic = true;
    places.nodes.resize(points_.size());
    places.names.resize(points_.size());
    for (const auto& [point, number] : points_) {
      places.nodes[number].point = {point.first, point.second};
      places.names[number] = fmt::format("[{}, {}]", point.first, point.second);
    }
    std::vector<int> rows(points_.size());
    std::iota(rows.begin(), rows.end(), 0);
    read_road_matrix(file, rows, places);
    if (places.times.empty()) file.fail(0, "there are no durations");
    for (double& time : places.times) time = std::round(60 * time);
    profiles_.push_back({"car", std::move(places.matrix), std::move(places.times)});
    day_.instance.warnings = std::move(places.warnings);
    day_.instance.assumptions.emplace_back("one matrix for all profiles, in km");
  }

  /// Reads `key`, or its index where there are matrices. Returns nothing if both are absent.
  std::optional<std::pair<int, Point>> location_in(const JsonEntry& entry, const std::string& key) {
    const std::string index_key = key + "_index";
    const Json& stated = entry.at(key);
    if (stated.is_null() && entry.at(index_key).is_null()) return std::nullopt;
    Point point;
    if (!stated.is_null()) {
      const Json& pair = list_at(entry, "/" + key, stated, 2);
      point = {number_at(entry, "/" + key + "/0", pair[0], -180, 180),
               number_at(entry, "/" + key + "/1", pair[1], -90, 90)};
    }
    has_all_points_ = has_all_points_ && !stated.is_null();
    const std::string& needed = has_matrices_ ? index_key : key;
    if (entry.at(needed).is_null())
      entry.fail(fmt::format("{} is needed, since there are {}matrices", needed,
                             has_matrices_ ? "" : "no "));
    if (!has_matrices_)
      return std::pair(points_.emplace(std::pair(point.x, point.y), points_.size()).first->second,
                       point);
    const size_t locations = std::ranges::min(roads_, {}, &Roads::locations).locations;
    return std::pair(index_at(entry, "/" + index_key, entry.at(index_key), locations), point);
  }

  [[nodiscard]] std::vector<double> amounts_in(const JsonEntry& entry, std::string_view key) const {
    if (entry.at(key).is_array() && entry.at(key).size() != dimensions_) {
      entry.refuse(fmt::format("/{}", key),
                   fmt::format("this has {} amounts, and the capacities have {}",
                               entry.at(key).size(), dimensions_));
    }
    return numbers_in(entry, key);
  }

  /// A job is its own `order`, and a step has its shipment.
  int add_task(const char* kind, const JsonEntry& step, const JsonEntry& order,
               std::vector<double> demands, std::vector<double> pickups) {
    refuse_keys(step, {"setup_per_type", "service_per_type"});
    const auto location = location_in(step, "location");
    if (!location) step.fail("a task needs its location or location_index");
    const Node node{.point = location->second,
                    .service = step.number("service").value_or(0),
                    .setup = step.number("setup").value_or(0),
                    .priority = 1.0 * order.whole("priority", 0, 100, 0)};
    const std::string id = id_in(step, ids_[kind]);
    skills_.push_back(numbers_in(order, "skills"));
    return day_.add_task(fmt::format("{} {}", kind, id),
                         {id, step.text("description").value_or(""), location->first}, node,
                         windows_in(step), std::move(demands), std::move(pickups));
  }

  void read_tasks() {
    if (!top_.at("jobs").is_null()) {
      top_.each("jobs", {step_keys, order_keys}, [&](const JsonEntry& job) {
        const bool is_old = !job.at("amount").is_null();
        if (is_old && !(job.at("delivery").is_null() && job.at("pickup").is_null()))
          job.fail("amount cannot stand beside delivery or pickup");
        add_task("job", job, job, amounts_in(job, is_old ? "amount" : "delivery"),
                 amounts_in(job, "pickup"));
      });
    }
    if (top_.at("shipments").is_null()) return;
    int number = 0;
    top_.each("shipments", {order_keys}, [&](const JsonEntry& shipment) {
      const auto step = [&](const char* kind) {
        if (shipment.at(kind).is_null()) shipment.fail(fmt::format("{} is missing", kind));
        return JsonEntry(file_, fmt::format("/shipments/{}/{}", number, kind), shipment.at(kind),
                         {step_keys});
      };
      const int pickup =
          add_task("pickup", step("pickup"), shipment, {}, amounts_in(shipment, "amount"));
      day_.add_pair(pickup, add_task("delivery", step("delivery"), shipment, {}, {}));
      ++number;
    });
  }

  void read_costs(const JsonEntry& vehicle, VehicleType& type) const {
    const Json none = Json::object();
    const JsonEntry costs(file_, fmt::format("/vehicles/{}/costs", day_.instance.fleet.size()),
                          vehicle.at("costs").is_null() ? none : vehicle.at("costs"), {cost_keys});
    const double metres = has_matrices_ ? 1 : 1000;
    type.fixed_cost = costs.number("fixed").value_or(0);
    type.driving_cost = costs.number("per_hour").value_or(3600);
    type.service_cost = costs.number("per_task_hour").value_or(0);
    type.unit_cost = costs.number("per_km").value_or(0) * metres / 1000;
    type.max_length = vehicle.number("max_distance").value_or(unlimited) / metres;
    const std::string_view lengths = type.profile ? roads_[*type.profile].lengths : "distances";
    if (lengths != "distances" && (type.unit_cost > 0 || type.max_length < unlimited)) {
      vehicle.fail(lengths == "costs"
                       ? "per_km and max_distance are not supported beside a matrix of costs"
                       : "per_km and max_distance need a matrix of distances");
    }
    if (lengths != "costs") return;
    if (type.driving_cost != 3600) costs.fail("per_hour cannot stand beside a matrix of costs");
    type.driving_cost = 0;
    type.unit_cost = 1;
  }

  void add_vehicle(const JsonEntry& vehicle) {
    refuse_keys(vehicle, {"steps"});
    const ForeignName foreign{id_in(vehicle, ids_["vehicle"]),
                              vehicle.text("description").value_or("")};
    VehicleType type;
    type.name = foreign.description.empty() ? "vehicle " + foreign.id : foreign.description;
    if (dimensions_ > 0 && vehicle.at("capacity").is_null())
      vehicle.fail("capacity is missing, which other vehicles have");
    type.set_capacities(amounts_in(vehicle, "capacity"));
    if (has_matrices_) type.profile = profile_of(vehicle);
    read_costs(vehicle, type);
    if (!vehicle.at("time_window").is_null()) {
      const Window shift = window_at(vehicle, "/time_window", vehicle.at("time_window"));
      std::tie(type.ready, type.due) = std::pair(shift.ready, shift.due);
    }
    // VROOM multiplies the times by a whole number of hundredths.
    type.speed_factor = 100 / std::round(100 / vehicle.number("speed_factor", 0.01, 5).value_or(1));
    type.max_stops = vehicle.number("max_tasks").value_or(unlimited);
    type.max_travel = vehicle.number("max_travel_time").value_or(unlimited);
    std::set<std::string> break_ids;
    if (!vehicle.at("breaks").is_null()) {
      vehicle.each("breaks", {rest_keys}, [&](const JsonEntry& rest) {
        refuse_keys(rest, {"max_load"});
        type.breaks.push_back({windows_in(rest), rest.number("service").value_or(0),
                               id_in(rest, break_ids), rest.text("description").value_or("")});
      });
    }
    const std::vector<double> own = numbers_in(vehicle, "skills");
    for (size_t task = 0; task < skills_.size(); ++task) {
      if (std::ranges::all_of(skills_[task],
                              [&](double skill) { return std::ranges::count(own, skill) > 0; }))
        continue;
      type.allowed.resize(skills_.size() + 1, true);
      type.allowed[task + 1] = false;
    }
    const auto depot = [&](const char* key) {
      const auto location = location_in(vehicle, key);
      return location ? std::optional(day_.depot_at(location->first, location->second))
                      : std::nullopt;
    };
    const std::optional<int> start = depot("start");
    const std::optional<int> end = depot("end");
    if (!start && !end) vehicle.fail("a vehicle needs a start or an end");
    day_.add_vehicle(std::move(type), foreign, start, end);
    if (const std::string fault = day_.fault_in_last_vehicle(); !fault.empty()) vehicle.fail(fault);
  }

  /// The plan repeats them as notes.
  static void keep_descriptions(Instance& instance) {
    Notes notes;
    for (int customer = 1; customer <= instance.customers(); ++customer) {
      const std::string& text = instance.foreign->nodes[customer].description;
      notes.rows.push_back({text});
      if (!text.empty()) notes.headings = {"description"};
    }
    instance.notes = std::make_shared<const Notes>(std::move(notes));
  }

  const TextFile& file_;
  Json document_;
  JsonEntry top_;
  bool has_matrices_;
  bool has_all_points_ = true;
  size_t dimensions_ = 0;
  LocatedDay day_{0};
  std::vector<Profile> profiles_;
  std::vector<Roads> roads_;  ///< By profile.
  std::map<std::pair<double, double>, int>
      points_;  ///< Without matrices, they number the locations.
  std::map<std::string, std::set<std::string>> ids_;  ///< By the kind of entry.
  std::vector<std::vector<double>> skills_;           ///< By task, from 0.
};

}  // namespace

bool is_vroom(const TextFile& file) {
  if (!file.has_json_string("vehicles") ||
      !(file.has_json_string("jobs") || file.has_json_string("shipments")))
    return false;
  // The word may be a key of salvo's own format, or only some text.
  return !file.has_json_string("stops") || !file.json().contains("stops");
}

Instance read_vroom(const TextFile& file, Reading& reading) {
  return VroomReader(file).read(reading);
}

}  // namespace salvo::vrp
