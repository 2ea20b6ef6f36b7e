// The routing request of cuOpt's server. As there, vehicles come first unless they have fixed costs
// or the tasks have prizes.
#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "host/problems/vrp/formats/foreign/json_lists.h"
#include "host/problems/vrp/formats/foreign/located_day.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/support/io/json_matrix.h"

namespace salvo::vrp {
namespace {

constexpr std::string_view request_keys[] = {"cost_waypoint_graph_data",
                                             "travel_time_waypoint_graph_data",
                                             "cost_matrix_data",
                                             "travel_time_matrix_data",
                                             "fleet_data",
                                             "task_data",
                                             "initial_solution",
                                             "solver_config"};
constexpr std::string_view fleet_keys[] = {"vehicle_locations",
                                           "vehicle_ids",
                                           "capacities",
                                           "vehicle_time_windows",
                                           "vehicle_break_time_windows",
                                           "vehicle_break_durations",
                                           "vehicle_break_locations",
                                           "vehicle_breaks",
                                           "vehicle_types",
                                           "vehicle_order_match",
                                           "skip_first_trips",
                                           "drop_return_trips",
                                           "min_vehicles",
                                           "vehicle_max_costs",
                                           "vehicle_max_times",
                                           "vehicle_fixed_costs"};
constexpr std::string_view task_keys[] = {
    "task_locations",    "task_ids",      "demand", "pickup_and_delivery_pairs",
    "task_time_windows", "service_times", "prizes", "order_vehicle_match"};
constexpr std::string_view config_keys[] = {"time_limit", "objectives", "config_file",
                                            "verbose_mode", "error_logging"};
constexpr std::string_view objective_keys[] = {
    "cost",  "travel_time",       "variance_route_size", "variance_route_service_time",
    "prize", "vehicle_fixed_cost"};
constexpr std::string_view data_key[] = {"data"};
constexpr std::string_view graph_key[] = {"waypoint_graph"};
constexpr std::string_view single_break_keys[] = {"vehicle_id", "earliest", "latest", "duration",
                                                  "locations"};
constexpr std::string_view vehicle_match_keys[] = {"vehicle_id", "order_ids"};
constexpr std::string_view order_match_keys[] = {"order_id", "vehicle_ids"};

/// Calls visit(index, pointer, item) for each item of a list that has `size` of them, or is absent.
template <class Visit>
void each_of(const JsonEntry& entry, const std::string& below, const Json& list,
             std::optional<size_t> size, const Visit& visit) {
  if (list.is_null()) return;
  for (size_t index = 0; const Json& item : list_at(entry, below, list, size)) {
    visit(index, fmt::format("{}/{}", below, index), item);
    ++index;
  }
}

template <class Visit>
void each_of(const JsonEntry& entry, std::string_view field, std::optional<size_t> size,
             const Visit& visit) {
  each_of(entry, fmt::format("/{}", field), entry.at(field), size, visit);
}

/// Without that list, each is known by its index.
std::vector<std::string> ids_in(const JsonEntry& entry, std::string_view field, size_t size) {
  std::vector<std::string> ids(size);
  for (size_t index = 0; index < size; ++index) ids[index] = std::to_string(index);
  std::set<std::string> taken;
  each_of(entry, field, size, [&](size_t index, const std::string& at, const Json& id) {
    if (!id.is_string()) entry.refuse(at, "this must be a text");
    ids[index] = id.get<std::string>();
    if (!taken.insert(ids[index]).second) entry.refuse(at, quote(ids[index]) + " comes twice");
  });
  return ids;
}

class CuoptReader {
 public:
  explicit CuoptReader(const TextFile& file)
      : file_(file),
        document_(file.json()),
        top_(file, "", document_, {request_keys}),
        fleet_(part(top_, "", "fleet_data", fleet_keys)),
        tasks_(part(top_, "", "task_data", task_keys)),
        config_(part(top_, "", "solver_config", config_keys)),
        objectives_(part(config_, "/solver_config", "objectives", objective_keys)),
        vehicles_(fleet_.array("vehicle_locations").size()),
        orders_(tasks_.array("task_locations").size()),
        day_(fleet_.at("capacities").size()) {}

  Instance read() {
    refuse_unsupported();
    std::vector<VehicleType> types(vehicles_);
    read_matrices(types);
    day_.names.prize_weight = objectives_.number("prize").value_or(1);
    day_.names.fixed_weight = objectives_.number("vehicle_fixed_cost").value_or(1);
    read_tasks();
    read_limits(types);
    read_breaks(types);
    read_matches(types);
    add_vehicles(std::move(types));
    if (day_.instance.size() > max_matrix_nodes)
      top_.fail(fmt::format("there may be {} tasks and depots", max_matrix_nodes));
    Instance instance = day_.finish(std::move(profiles_));
    instance.has_points = false;
    instance.breaks_at_stops = true;
    const auto has_fixed_cost = [](const VehicleType& type) { return type.fixed_cost > 0; };
    instance.vehicles_first =
        !instance.has_optional_stops() && std::ranges::none_of(instance.fleet, has_fixed_cost);
    instance.assumptions.emplace_back("cuOpt's format");
    if (!config_.at("time_limit").is_null())
      instance.warnings.push_back(file_.path() +
                                  ": ignoring the key time_limit; --time-limit sets one");
    if (!config_.at("config_file").is_null())
      instance.warnings.push_back(file_.path() + ": ignoring the key config_file");
    return instance;
  }

 private:
  /// An object that is absent, null or an empty list has no keys.
  [[nodiscard]] JsonEntry part(const JsonEntry& whole, std::string_view pointer,
                               std::string_view key, Fields known) const {
    static const Json none = Json::object();
    return {file_,
            fmt::format("{}/{}", pointer, key),
            whole.at(key).empty() ? none : whole.at(key),
            {known}};
  }

  void refuse_unsupported() const {
    refuse_keys(top_, {"initial_solution"});
    for (const char* graph : {"cost_waypoint_graph_data", "travel_time_waypoint_graph_data"})
      refuse_keys(part(top_, "", graph, graph_key), {"waypoint_graph"});
    refuse_keys(fleet_, {"vehicle_break_locations"});
    if (fleet_.number("min_vehicles") > 1) refuse_keys(fleet_, {"min_vehicles"});
    for (const char* key : {"variance_route_size", "variance_route_service_time"}) {
      if (objectives_.number(key) > 0) refuse_keys(objectives_, {key});
    }
    if (tasks_.at("service_times").is_object())
      tasks_.refuse("/service_times", "service_times by vehicle are not supported");
    if (vehicles_ == 0 || vehicles_ > max_types)
      fleet_.refuse("/vehicle_locations", fmt::format("there must be 1 to {} vehicles", max_types));
  }

  /// Returns nothing if the key has no matrices at all.
  std::vector<double> matrix_of(const char* key, const std::string& type) {
    const JsonEntry holder = part(top_, "", key, data_key);
    const Json& all = holder.at("data");
    if (all.empty()) return {};
    if (!all.is_object() || !all.contains(type))
      holder.refuse("/data", fmt::format("there is no matrix for the vehicle type {}", type));
    std::vector<std::string_view> names;
    for (const auto& [name, matrix] : all.get_ref<const Json::object_t&>())
      names.emplace_back(name);
    const JsonEntry data(file_, fmt::format("/{}/data", key), all, {names});
    locations_ = locations_.value_or(JsonMatrix(data, type).rows());
    return square_matrix_in(data, type, locations_);
  }

  void read_matrices(std::vector<VehicleType>& types) {
    const JsonEntry holder = part(top_, "", "cost_matrix_data", data_key);
    const Json& costs = holder.at("data");
    if (!costs.is_object() || costs.empty()) top_.fail("cost_matrix_data is missing");
    std::vector<std::string> kinds(vehicles_, costs.size() == 1 ? costs.begin().key() : "0");
    each_of(fleet_, "vehicle_types", vehicles_,
            [&](size_t index, const std::string& at, const Json& kind) {
              kinds[index] = std::to_string(index_at(fleet_, at, kind, 256));
            });
    for (size_t index = 0; const std::string& kind : kinds) {
      const auto known = std::ranges::find(profiles_, kind, &Profile::name);
      types[index++].profile = static_cast<int>(known - profiles_.begin());
      if (known == profiles_.end())
        profiles_.push_back({kind, matrix_of("cost_matrix_data", kind),
                             matrix_of("travel_time_matrix_data", kind)});
    }
  }

  void read_tasks() {
    const size_t dimensions = fleet_.at("capacities").size();
    std::vector<std::vector<double>> amounts(orders_);
    each_of(tasks_, "demand", dimensions,
            [&](size_t /*dimension*/, const std::string& row, const Json& list) {
              each_of(tasks_, row, list_at(tasks_, row, list), orders_,
                      [&](size_t task, const std::string& at, const Json& amount) {
                        amounts[task].push_back(number_at(tasks_, at, amount, -largest_value));
                      });
            });
    const std::vector<bool> is_delivery = read_pairs(amounts);
    const bool has_pairs = std::ranges::count(is_delivery, true) > 0;
    std::vector<Window> windows(orders_);
    each_of(tasks_, "task_time_windows", orders_,
            [&](size_t task, const std::string& at, const Json& pair) {
              windows[task] = window_at(tasks_, at, pair);
            });
    const std::vector<double> services = numbers_in(tasks_, "service_times", orders_);
    const std::vector<double> prizes = numbers_in(tasks_, "prizes", orders_);
    const std::vector<std::string> ids = ids_in(tasks_, "task_ids", orders_);
    each_of(tasks_, "task_locations", orders_,
            [&](size_t task, const std::string& at, const Json& location) {
              Node node;
              if (!services.empty()) node.service = services[task];
              if (!prizes.empty() && day_.names.prize_weight > 0)
                node.prize = prizes[task] * day_.names.prize_weight;
              if (is_delivery[task]) amounts[task].clear();
              if (std::ranges::any_of(amounts[task], [](double amount) { return amount < 0; }))
                tasks_.refuse(
                    "/demand",
                    fmt::format("task {} has a negative demand, and is not the delivery of a pair",
                                task));
              // In cuOpt every demand adds to the load. Without pairs, that is the same as taking
              // it off.
              const std::vector<double> none;
              day_.add_task(ids[task],
                            {ids[task], "", index_at(tasks_, at, location, locations_.value_or(0))},
                            node, {windows[task]}, has_pairs ? none : amounts[task],
                            has_pairs ? amounts[task] : none);
            });
  }

  /// Returns which tasks are deliveries.
  std::vector<bool> read_pairs(const std::vector<std::vector<double>>& amounts) {
    std::vector<bool> is_delivery(orders_);
    std::set<int> paired;
    each_of(tasks_, "pickup_and_delivery_pairs", std::nullopt,
            [&](size_t /*pair*/, const std::string& at, const Json& pair) {
              const int pickup =
                  index_at(tasks_, at + "/0", list_at(tasks_, at, pair, 2)[0], orders_);
              const int delivery = index_at(tasks_, at + "/1", pair[1], orders_);
              if (!paired.insert(pickup).second || !paired.insert(delivery).second)
                tasks_.refuse(at, "a task may be in only one pair");
              if (!std::ranges::equal(amounts[pickup], amounts[delivery], {}, std::negate()))
                tasks_.refuse(at, "the demand of a delivery must be minus that of its pickup");
              is_delivery[delivery] = true;
              day_.add_pair(pickup + 1, delivery + 1);
            });
    return is_delivery;
  }

  void read_limits(std::vector<VehicleType>& types) const {
    std::vector<std::vector<double>> capacities(vehicles_);
    each_of(fleet_, "capacities", std::nullopt,
            [&](size_t /*dimension*/, const std::string& row, const Json& list) {
              each_of(fleet_, row, list_at(fleet_, row, list), vehicles_,
                      [&](size_t index, const std::string& at, const Json& capacity) {
                        capacities[index].push_back(number_at(fleet_, at, capacity));
                      });
            });
    each_of(fleet_, "vehicle_time_windows", vehicles_,
            [&](size_t index, const std::string& at, const Json& pair) {
              const Window shift = window_at(fleet_, at, pair);
              std::tie(types[index].ready, types[index].due) = std::pair(shift.ready, shift.due);
            });
    for (const auto& [key, member] : {std::pair("vehicle_max_costs", &VehicleType::max_length),
                                      {"vehicle_max_times", &VehicleType::max_duration},
                                      {"vehicle_fixed_costs", &VehicleType::fixed_cost}}) {
      for (size_t index = 0; const double value : numbers_in(fleet_, key, vehicles_))
        types[index++].*member = value;
    }
    for (size_t index = 0; VehicleType& type : types) {
      type.set_capacities(capacities[index++]);
      type.fixed_cost *= day_.names.fixed_weight;
      type.unit_cost = objectives_.number("cost").value_or(1);
      type.hour_cost = objectives_.number("travel_time").value_or(0) * day_.instance.hour;
    }
  }

  void read_breaks(std::vector<VehicleType>& types) const {
    const Json& durations = fleet_.at("vehicle_break_durations");
    if (durations.size() != fleet_.at("vehicle_break_time_windows").size())
      fleet_.fail(
          "vehicle_break_durations and vehicle_break_time_windows need one list for each break");
    each_of(fleet_, "vehicle_break_time_windows", std::nullopt,
            [&](size_t rest, const std::string& row, const Json& list) {
              const std::string times = fmt::format("/vehicle_break_durations/{}", rest);
              const Json& own =
                  list_at(fleet_, times, fleet_.array("vehicle_break_durations")[rest], vehicles_);
              each_of(fleet_, row, list, vehicles_,
                      [&](size_t index, const std::string& at, const Json& pair) {
                        types[index].breaks.push_back(
                            {{window_at(fleet_, at, pair)},
                             number_at(fleet_, fmt::format("{}/{}", times, index), own[index])});
                      });
            });
    if (!fleet_.at("vehicle_breaks").is_null()) {
      fleet_.each("vehicle_breaks", {single_break_keys}, [&](const JsonEntry& rest) {
        refuse_keys(rest, {"locations"});
        const int earliest = rest.whole("earliest", 0, INT32_MAX);
        types[index_at(rest, "/vehicle_id", rest.at("vehicle_id"), vehicles_)].breaks.push_back(
            {{{1.0 * earliest, 1.0 * rest.whole("latest", earliest, INT32_MAX)}},
             1.0 * rest.whole("duration", 0, INT32_MAX)});
      });
    }
    for (VehicleType& type : types)
      std::ranges::stable_sort(type.breaks, {},
                               [](const Break& rest) { return rest.windows[0].ready; });
  }

  void read_matches(std::vector<VehicleType>& types) const {
    // Each match names one vehicle or order, and lists all of the others that go with it.
    const auto read = [&](const JsonEntry& part, const char* key, Fields known, bool of_vehicle) {
      if (part.at(key).is_null()) return;
      part.each(key, {known}, [&](const JsonEntry& match) {
        const size_t others = of_vehicle ? orders_ : vehicles_;
        const int own = index_at(match, fmt::format("/{}", known[0]), match.at(known[0]),
                                 of_vehicle ? vehicles_ : orders_);
        std::vector<bool> is_listed(others);
        each_of(match, fmt::format("/{}", known[1]), match.array(known[1]), std::nullopt,
                [&](size_t /*item*/, const std::string& at, const Json& other) {
                  is_listed[index_at(match, at, other, others)] = true;
                });
        for (size_t other = 0; other < others; ++other) {
          if (is_listed[other]) continue;
          std::vector<bool>& allowed = types[of_vehicle ? own : other].allowed;
          allowed.resize(orders_ + 1, true);
          allowed[1 + (of_vehicle ? other : own)] = false;
        }
      });
    };
    read(fleet_, "vehicle_order_match", vehicle_match_keys, true);
    read(tasks_, "order_vehicle_match", order_match_keys, false);
  }

  void add_vehicles(std::vector<VehicleType> types) {
    const auto flags = [&](const char* key) {
      std::vector<bool> all(vehicles_);
      each_of(fleet_, key, vehicles_, [&](size_t index, const std::string& at, const Json& flag) {
        if (!flag.is_boolean()) fleet_.refuse(at, "this must be true or false");
        all[index] = flag.get<bool>();
      });
      return all;
    };
    const std::vector<bool> is_open[] = {flags("skip_first_trips"), flags("drop_return_trips")};
    const std::vector<std::string> ids = ids_in(fleet_, "vehicle_ids", vehicles_);
    each_of(fleet_, "vehicle_locations", vehicles_,
            [&](size_t index, const std::string& at, const Json& pair) {
              std::optional<int> ends[2];
              each_of(fleet_, at, list_at(fleet_, at, pair), 2,
                      [&](size_t side, const std::string& below, const Json& location) {
                        const int depot = day_.depot_at(
                            index_at(fleet_, below, location, locations_.value_or(0)));
                        if (!is_open[side][index]) ends[side] = depot;
                      });
              types[index].name = ids[index];
              day_.add_vehicle(std::move(types[index]), {ids[index]}, ends[0], ends[1]);
              if (const std::string fault = day_.fault_in_last_vehicle(); !fault.empty())
                fleet_.refuse(at, fault);
            });
  }

  const TextFile& file_;
  Json document_;
  JsonEntry top_;
  JsonEntry fleet_;
  JsonEntry tasks_;
  JsonEntry config_;
  JsonEntry objectives_;
  size_t vehicles_;
  size_t orders_;
  LocatedDay day_;
  std::optional<size_t> locations_;
  std::vector<Profile> profiles_;
};

}  // namespace

bool is_cuopt(const TextFile& file) {
  return file.has_json_string("fleet_data") && file.has_json_string("task_data");
}

Instance read_cuopt(const TextFile& file) { return CuoptReader(file).read(); }

}  // namespace salvo::vrp
