#include "host/problems/vrp/formats/readers.h"

#include <fmt/format.h>

#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/formats/plan/locks.h"
#include "host/problems/vrp/model/addresses.h"
#include "host/problems/vrp/model/fields.h"
#include "host/problems/vrp/model/validation.h"
#include "host/support/io/word_stream.h"
#include "salvo/error.h"

namespace salvo::vrp {
namespace {

using enum ReadingOption::Kind;

constexpr ReadingOption routing_options[] = {
    {"split-deliveries", flag, "Several vehicles may deliver to one customer"},
    {"least-delivery", value, "With split deliveries, the least that one visit delivers"},
    {"fewest-vehicles", flag, "No more routes than the fewest vehicles that can hold all demand"},
    {"vehicles-first", flag, "The fewest routes come first, and then the least cost"},
    {"leave-out", flag,
     "Serves the greatest priority, then the most stops, and says why others are left out"},
    {"open-routes", flag, "Routes end at their last customer"},
    {"lateness-cost", value, "Makes customers' windows soft, at this cost per unit of time"},
    {"backhauls", value, "strict: a route delivers first, then collects. mixed: in any order"},
    {"fleet", file, "CSV of stops: a CSV of vehicles, in place of the options that describe one"},
    {"matrix", file,
     "Own stops or VROOM's: the roads between them, as OSRM or Valhalla gives them"},
    {"profiles", file,
     "Own stops: such roads for each kind of vehicle, by the name of its profile"},
    {"locks", file,
     "A plan's CSV, whose stops with yes in the column locked stay on their vehicles"},
    {"vehicles", value, "CSV of stops: how many each depot has. Default: any number"},
};

constexpr ReadingOption table_options[] = {
    {"speed", value,
     "CSV of stops: in km/h, default 30; or in units of x and y an hour, default 60"},
    {"detour", value, "CSV of stops: road length over great-circle distance. Default 1.3"},
    column_option,
    decimal_option,
};

std::vector<ReadingOption> all_options() {
  std::vector all(std::begin(routing_options), std::end(routing_options));
  for (const VehicleField& field : vehicle_fields) {
    if (!field.option.empty()) all.push_back({field.option, value, field.help});
  }
  all.insert(all.end(), std::begin(table_options), std::end(table_options));
  return all;
}

void apply_day_options(Reading& reading, Instance& instance) {
  instance.vehicles_first = reading.flag("vehicles-first") || instance.vehicles_first;
  instance.leaves_out = reading.flag("leave-out") || instance.leaves_out;
  for (const VehicleField& field : vehicle_fields) {
    if (!field.of_days || field.option.empty()) continue;
    const std::optional<double> value =
        reading.number_if_given(std::string(field.option), field.low, field.high);
    for (size_t index = 0; value && index < instance.fleet.size(); ++index) {
      VehicleType& type = instance.fleet[index];
      type.*field.member = *value;
      if (const std::string fault = fault_in_type(instance, type); !fault.empty())
        throw InputError(fmt::format("--{}: {}", field.option, fault));
    }
  }
  const auto any_has = [&](double Node::* member) {
    return std::ranges::any_of(instance.nodes, [&](const Node& node) { return node.*member > 0; });
  };
  if (any_has(&Node::priority) && !instance.leaves_out)
    instance.warnings.emplace_back("priorities have no effect without --leave-out");
  if (any_has(&Node::setup) && instance.addresses.empty())
    instance.addresses = addresses_with_depots(instance);
  if (instance.split && instance.is_working_day())
    throw InputError(
        "split deliveries do not combine with the attributes of a working day, such as optional "
        "stops, pairs, reloads, breaks or several loads");
}

Instance read_format(const TextFile& file, Reading& reading) {
  if (file.looks_like_json()) {
    if (is_cuopt(file)) return read_cuopt(file);
    return is_vroom(file) ? read_vroom(file, reading) : read_planner_json(file, reading);
  }
  if (reading.is_given(column_option.name)) return read_planner_csv(file, reading);
  if (is_vrplib(file)) return read_vrplib(file);
  if (is_solomon(file)) {
    Instance instance = read_solomon(file);
    // The tables that rank these files by their vehicles do not round.
    if (reading.is_given("vehicles-first")) instance.rounding = Rounding::none;
    return instance;
  }
  if (is_planner_csv(file)) return read_planner_csv(file, reading);
  // Where --problem insists, the likeliest reader names the fault.
  const bool starts_with_number = parse_number(WordStream(file).peek()).has_value();
  return starts_with_number || is_number_list(file) ? read_number_list(file) : read_vrplib(file);
}

}  // namespace

std::span<const ReadingOption> reading_options() {
  static const std::vector<ReadingOption> options = all_options();
  return options;
}

void apply_options(Reading& reading, Instance& instance) {
  instance.split = reading.flag("split-deliveries") || instance.split;
  instance.least_delivery =
      reading.number_if_given("least-delivery", 0, largest_value).value_or(instance.least_delivery);
  if (instance.least_delivery > 0 && !instance.split) {
    throw InputError("a least delivery needs --split-deliveries");
  }
  if (reading.flag("fewest-vehicles"))
    instance.most_routes = std::min(instance.most_routes, fewest_vehicles(instance));
  if (reading.flag("open-routes")) {
    for (VehicleType& type : instance.fleet) type.open = true;
  }
  if (const auto cost = reading.number_if_given("lateness-cost", 0, largest_value)) {
    for (int customer = 1; customer <= instance.customers(); ++customer) {
      double& own = instance.nodes[customer].lateness_cost;
      if (own == unlimited) own = *cost;
    }
    if (!instance.has_soft_windows())
      instance.warnings.emplace_back("--lateness-cost has no effect, since no stop has a due time");
  }
  if (const std::optional<std::string> order = reading.text("backhauls")) {
    if (order != "strict" && order != "mixed")
      throw InputError("--backhauls must be strict or mixed, not " + quote(*order));
    instance.deliveries_first = order == "strict";
    if (!instance.has_pickups())
      instance.warnings.emplace_back("--backhauls has no effect, since no stop has a pickup");
  }
  apply_day_options(reading, instance);
  if (const std::optional<TextFile> locks = reading.file("locks", /*may_be_output=*/true))
    lock_stops(*locks, instance);
}

bool is_routing_file(const TextFile& file) {
  if (file.looks_like_json()) return is_planner_json(file) || is_vroom(file) || is_cuopt(file);
  return is_vrplib(file) || is_solomon(file) || is_planner_csv(file) || is_number_list(file);
}

Instance read_instance(const TextFile& file, Reading& reading) {
  if (file.archive()) file.fail(0, "a routing instance is one file, not a folder or an archive");
  Instance instance = read_format(file, reading);
  instance.name = without_controls(instance.name.empty() ? file.stem() : instance.name);
  apply_options(reading, instance);
  return instance;
}

}  // namespace salvo::vrp
