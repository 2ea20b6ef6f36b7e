// The quantities that describe a stop or a type of vehicle. The readers of JSON, CSV and VRPLIB,
// the scaling and the export all follow these tables. So a new quantity needs one row here, and a
// member in each of the two structs that the row points into.
#pragma once

#include <string_view>

#include "host/problems/vrp/model/instance.h"
#include "host/problems/vrp/model/scaled_values.h"
#include "host/support/io/text_file.h"

namespace salvo::vrp {

/// Quantities of one unit share a scale. Lengths, durations and instants all share one.
enum class Unit : uint8_t {
  load,
  length,
  duration,
  instant,    ///< A time of day, at which a window opens or closes.
  cost,       ///< An amount that is paid once.
  cost_rate,  ///< An amount that is paid for each unit of length or time.
  hourly_cost,
  count,
  factor,  ///< The search does not scale it.
};

/// What is consumed rounds up and a limit rounds down, so that the search errs on the safe side.
enum class Round : uint8_t { up, down, nearest };

/// Where a VRPLIB file states a field. Each list has blanks between its words.
struct VrplibPlace {
  std::string_view section = {};    ///< Fields that share a section are its columns, in order.
  std::string_view keys = {};       ///< Each of these gives one value to all stops or vehicles.
  std::string_view noun = {};       ///< What a message calls a value in the section.
  std::string_view needed_by = {};  ///< The TYPEs that must state it, or * for all with loads.
  bool zero_is_none = false;        ///< A limit of 0 is no limit, and of several the least holds.
};

template <class Owner, class Scaled>
struct Field {
  std::string_view name;          ///< The key in JSON, and the first choice of heading in CSV.
  std::string_view aliases = {};  ///< Further headings in CSV, with blanks between them.
  double Owner::* member;
  int64_t Scaled::* scaled = nullptr;
  Unit unit;
  Round round = Round::nearest;
  double low = 0;
  double high = largest_value;
  bool of_depots = false;  ///< Whether depots have it as well as stops.
  VrplibPlace vrplib = {};
  std::string_view option = {};  ///< The option that gives it to the vehicles of a CSV of stops.
  std::string_view help = {};    ///< The help text of that option.
  /// Whether a vehicle that has it makes a working day. Its option then holds for any format.
  bool of_days = false;

  /// The default, which is the member's initial value.
  [[nodiscard]] double standard() const { return Owner().*member; }
  [[nodiscard]] constexpr bool is_time() const {
    return unit == Unit::duration || unit == Unit::instant;
  }
};

using StopField = Field<Node, ScaledNode>;
using VehicleField = Field<VehicleType, ScaledType>;

inline constexpr std::string_view ready_aliases =
    "ready_time from earliest window_start tw_start start opens";
inline constexpr std::string_view due_aliases =
    "due_time until to latest window_end tw_end end closes";
inline constexpr std::string_view types_with_windows =
    "VRPTW CVRPTW HFVRPTW MDVRPTW SDVRPTW PCVRPTW MTVRPTW MTVRPTWR";

// clang-format off
inline constexpr StopField stop_fields[] = {
    {.name = "ready", .aliases = ready_aliases, .member = &Node::ready, .scaled = &ScaledNode::ready,
     .unit = Unit::instant, .round = Round::up, .of_depots = true,
     .vrplib = {"TIME_WINDOW_SECTION", "", "a ready time", types_with_windows}},
    {.name = "due", .aliases = due_aliases, .member = &Node::due, .scaled = &ScaledNode::due,
     .unit = Unit::instant, .round = Round::down, .of_depots = true,
     .vrplib = {"TIME_WINDOW_SECTION", "", "a due time", types_with_windows}},
    {.name = "demand", .aliases = "delivery", .member = &Node::demand, .scaled = &ScaledNode::demand,
     .unit = Unit::load, .round = Round::up,
     .vrplib = {"DEMAND_SECTION", "", "a demand", "*"}},
    {.name = "pickup", .member = &Node::pickup, .scaled = &ScaledNode::pickup,
     .unit = Unit::load, .round = Round::up,
     .vrplib = {"BACKHAUL_SECTION", "", "a demand", "VRPB VRPSPD VRPMPD"}},
    {.name = "service", .aliases = "service_time service_minutes loading_time", .member = &Node::service,
     .scaled = &ScaledNode::service, .unit = Unit::duration, .round = Round::up, .of_depots = true,
     .vrplib = {"SERVICE_TIME_SECTION", "SERVICE_TIME", "a service time"}},
    {.name = "lateness_cost", .member = &Node::lateness_cost, .scaled = &ScaledNode::lateness_cost,
     .unit = Unit::cost_rate, .round = Round::nearest},
    {.name = "setup", .aliases = "setup_time", .member = &Node::setup, .scaled = &ScaledNode::setup,
     .unit = Unit::duration, .round = Round::up},
    {.name = "release", .aliases = "release_time", .member = &Node::release,
     .scaled = &ScaledNode::release, .unit = Unit::instant, .round = Round::up,
     .vrplib = {"RELEASE_TIME_SECTION", "", "a release time", "MTVRPTWR"}},
    {.name = "prize", .member = &Node::prize, .scaled = &ScaledNode::prize, .unit = Unit::cost,
     .vrplib = {"PRIZE_SECTION", "", "a prize", "PCVRP PCVRPTW", true}},
    {.name = "priority", .member = &Node::priority, .unit = Unit::factor, .high = 1e6},
};

inline constexpr VehicleField vehicle_fields[] = {
    {.name = "capacity", .member = &VehicleType::capacity, .scaled = &ScaledType::capacity,
     .unit = Unit::load, .round = Round::down,
     .vrplib = {"CAPACITY_SECTION", "CAPACITY", "a vehicle's value", "*"},
     .option = "capacity", .help = "CSV of stops: of a vehicle"},
    {.name = "fixed_cost", .member = &VehicleType::fixed_cost, .scaled = &ScaledType::fixed_cost,
     .unit = Unit::cost, .round = Round::nearest,
     .vrplib = {"VEHICLES_FIXED_COST_SECTION", "VEHICLES_FIXED_COST", "a vehicle's value"},
     .option = "vehicle-cost", .help = "CSV of stops: the fixed cost of a vehicle that is used"},
    {.name = "distance_cost", .aliases = "unit_cost cost_per_km", .member = &VehicleType::unit_cost,
     .scaled = &ScaledType::unit_cost, .unit = Unit::cost_rate, .round = Round::nearest,
     .vrplib = {"VEHICLES_UNIT_DISTANCE_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST",
                "a vehicle's value"},
     .option = "distance-cost", .help = "CSV of stops: of a unit of length. Default 1"},
    {.name = "max_duration", .member = &VehicleType::max_duration,
     .scaled = &ScaledType::max_duration, .unit = Unit::duration, .round = Round::down,
     .vrplib = {"VEHICLES_MAX_DURATION_SECTION", "DISTANCE VEHICLES_MAX_DURATION",
                "a longest duration", "", true},
     .option = "max-duration", .help = "CSV of stops: the most minutes of a route"},
    {.name = "ready", .aliases = ready_aliases, .member = &VehicleType::ready,
     .scaled = &ScaledType::ready, .unit = Unit::instant, .round = Round::up},
    {.name = "due", .aliases = due_aliases, .member = &VehicleType::due, .scaled = &ScaledType::due,
     .unit = Unit::instant, .round = Round::down},
    {.name = "max_length", .aliases = "max_distance", .member = &VehicleType::max_length,
     .scaled = &ScaledType::max_length, .unit = Unit::length, .round = Round::down,
     .vrplib = {"VEHICLES_MAX_DISTANCE_SECTION", "VEHICLES_MAX_DISTANCE", "a longest distance", "", true},
     .option = "max-length", .help = "The greatest length of a route", .of_days = true},
    {.name = "max_driving", .aliases = "max_travel_time", .member = &VehicleType::max_travel,
     .scaled = &ScaledType::max_travel, .unit = Unit::duration, .round = Round::down, .of_days = true},
    {.name = "max_stops", .member = &VehicleType::max_stops, .scaled = &ScaledType::max_stops,
     .unit = Unit::count, .option = "max-stops", .help = "The most stops of a route", .of_days = true},
    {.name = "max_reloads", .aliases = "reloads", .member = &VehicleType::max_reloads,
     .scaled = &ScaledType::max_reloads, .unit = Unit::count,
     .vrplib = {"VEHICLES_MAX_RELOADS_SECTION", "VEHICLES_MAX_RELOADS", "a number of reloads"},
     .option = "max-reloads", .help = "How often a vehicle may return to load again", .of_days = true},
    {.name = "hour_cost", .aliases = "cost_per_hour", .member = &VehicleType::hour_cost,
     .unit = Unit::hourly_cost,
     .option = "hour-cost", .help = "The cost of an hour of a route", .of_days = true},
    {.name = "driving_cost", .member = &VehicleType::driving_cost, .unit = Unit::hourly_cost,
     .of_days = true},
    {.name = "service_cost", .member = &VehicleType::service_cost, .unit = Unit::hourly_cost,
     .of_days = true},
    {.name = "waiting_cost", .member = &VehicleType::waiting_cost, .unit = Unit::hourly_cost,
     .option = "waiting-cost", .help = "The further cost of an hour of waiting", .of_days = true},
    {.name = "imbalance_cost", .member = &VehicleType::imbalance_cost, .unit = Unit::factor,
     .option = "imbalance-cost", .help = "Evens the routes out by this cost on the square of their hours",
     .of_days = true},
    {.name = "speed_factor", .member = &VehicleType::speed_factor, .unit = Unit::factor,
     .low = 1e-3, .high = 1e3, .of_days = true},
};
// clang-format on

/// The table must have such a field.
template <class Table>
const auto& field_named(const Table& fields, std::string_view name) {
  return *std::ranges::find_if(fields, [&](const auto& field) { return field.name == name; });
}

/// Adds up the values of the fields that pass a test. A value that is unlimited counts as 0.
template <class Owner, class Table, class Test>
double sum_of(const Owner& owner, const Table& fields, const Test& counts) {
  double sum = 0;
  for (const auto& field : fields) {
    if (counts(field) && owner.*field.member < unlimited) sum += owner.*field.member;
  }
  return sum;
}

/// Returns a test for the fields of one unit.
constexpr auto has_unit(Unit unit) {
  return [unit](const auto& field) { return field.unit == unit; };
}

/// All that is delivered to a node or collected from it.
inline double load_of(const Node& node) { return sum_of(node, stop_fields, has_unit(Unit::load)); }

}  // namespace salvo::vrp
