// A table of stops, with the fleet from a second table or from options.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "host/problems/vrp/formats/fleet_table.h"
#include "host/problems/vrp/formats/planner.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/formats/table_row.h"
#include "host/support/io/csv.h"

namespace salvo::vrp {
namespace {

const Headings position_headings = {"x", "y", "lat", "latitude", "lon", "lng", "longitude"};

/// The names of the amounts that a stop may receive or hand over.
std::vector<std::string_view> load_keys() {
  std::vector<std::string_view> keys;
  for (const StopField& field : stop_fields) {
    if (field.unit == Unit::load) keys.push_back(field.name);
  }
  return keys;
}

enum class Kind : uint8_t { depot, stop, collection, unknown };

/// Without a column of kinds, the first row is the depot.
Kind kind_of(const TableRow& row, bool is_first) {
  if (!row.column("kind")) return is_first ? Kind::depot : Kind::stop;
  std::string word = name_key(row.text("kind").value_or("stop"));
  std::erase_if(word, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  const auto is_among = [&](std::string_view words) {
    return std::ranges::count(words_of(words), word) > 0;
  };
  if (word == "depot") return Kind::depot;
  if (is_among("pickup backhaul collection collect")) return Kind::collection;
  return is_among("stop customer client delivery drop dropoff linehaul order job visit service")
             ? Kind::stop
             : Kind::unknown;
}

/// Returns the first column of names that tells all rows apart, as an order's number does where a
/// customer has two orders. If none does, it is the usual one, whose error names the row.
CsvReader::Column naming_column(const TextFile& file, TableOptions options) {
  CsvReader table(file, position_headings, options);
  const CsvReader::Column usual = TableRow(table).column("name");
  std::vector<CsvReader::Column> candidates;
  if (usual) candidates.push_back(usual);
  for (const std::string_view heading : {"order", "order_id", "order_no", "order_number", "id"}) {
    if (std::ranges::count(table.headings(), upper_case(heading)) != 1) continue;
    const CsvReader::Column column = table.optional({heading});
    if (column && column.index != usual.index) candidates.push_back(column);
  }
  if (candidates.size() == (usual ? 1 : 0)) return usual;
  std::vector<std::set<std::string>> seen(candidates.size());
  std::vector<bool> repeats(candidates.size());
  while (table.next()) {
    for (size_t i = 0; i < candidates.size(); ++i) {
      const std::string_view name = table.text(candidates[i]);
      if (!repeats[i] && !name.empty()) repeats[i] = !seen[i].emplace(name).second;
    }
  }
  const auto first = std::ranges::find(repeats, false);
  return first == repeats.end() ? usual : candidates[first - repeats.begin()];
}

void survey_stops(const TextFile& file, TableOptions options, PlannerClock& clock) {
  CsvReader table(file, position_headings, options);
  const TableRow row(table);
  if (!row.column("ready") && !row.column("due") && !row.column("release")) return;
  for (bool is_first = true; table.next(); is_first = false) {
    const bool is_depot = kind_of(row, is_first) == Kind::depot;
    clock.survey(row, is_depot ? PlannerClock::Role::depot : PlannerClock::Role::stop);
  }
}

constexpr std::string_view kind_key[] = {"kind"};

/// Adds the depots and the stops. Returns what the stops have in the columns that no field reads.
Notes add_places(CsvReader& table, const TableRow& row, Planner& planner) {
  const std::vector<CsvReader::Column> others = row.unused({stop_keys(), kind_key});
  Notes notes;
  for (const CsvReader::Column& column : others) notes.headings.emplace_back(column.name);
  const std::vector<std::string_view> loads = load_keys();
  std::vector<std::string> unknown_kinds;
  int collections = 0;
  for (bool is_first = true; table.next(); is_first = false) {
    const Kind kind = kind_of(row, is_first);
    if (kind == Kind::depot) {
      const auto has_load = [&](std::string_view key) {
        bool found = false;
        each_item(row, "", {key},
                  [&](const Entry& item) { found = found || item.number(key) > 0; });
        return found;
      };
      if (std::ranges::any_of(loads, has_load)) {
        table.fail(row.column("kind") ? "a depot must have no demand"
                                      : "the first row is the depot unless a column kind names it, "
                                        "and must have no demand");
      }
      planner.add_depot(row);
      continue;
    }
    collections += planner.add_stop(row, kind == Kind::collection) ? 1 : 0;
    if (!others.empty()) notes.rows.emplace_back();
    for (const CsvReader::Column& column : others)
      notes.rows.back().emplace_back(table.text(column));

    constexpr size_t most_named = 20;
    if (kind != Kind::unknown || unknown_kinds.size() == most_named) continue;
    const std::string word = quote(row.text("kind").value_or(""));
    if (std::ranges::count(unknown_kinds, word) == 0) unknown_kinds.push_back(word);
  }
  const std::string& path = table.file().path();
  if (!unknown_kinds.empty()) {
    planner.warn(fmt::format(
        "{}: rows of the kinds {} are served as stops; the known kinds are depot, stop and pickup",
        path, fmt::join(unknown_kinds, ", ")));
  }
  if (collections == 0) return notes;
  planner.warn(fmt::format("{}: the demand is read as a pickup in {} of the rows, by their kind",
                           path, collections));
  return notes;
}

void pair_stops(const TextFile& file, TableOptions options, Planner& planner) {
  CsvReader table(file, position_headings, options);
  const TableRow row(table);
  for (bool is_first = true; row.column("deliver_to") && table.next(); is_first = false) {
    if (kind_of(row, is_first) != Kind::depot) planner.pair_up(row);
  }
}

bool has_loads(const Instance& instance) {
  return instance.dimensions() > 1 ||
         std::ranges::any_of(instance.nodes, [](const Node& node) { return load_of(node) > 0; });
}

/// Sets a field from its option. A result records the default too, unless that is unlimited.
void read_option(Reading& reading, const VehicleField& field, VehicleType& type) {
  if (field.option.empty() || field.of_days) return;
  const std::string name(field.option);
  double& value = type.*field.member;
  value = value < unlimited ? reading.number(name, value, field.low, field.high)
                            : reading.number_if_given(name, field.low, field.high).value_or(value);
}

/// Puts one kind of vehicle at each depot.
void add_fleet_from_options(const TextFile& file, Reading& reading, Instance& instance) {
  if (instance.dimensions() > 1)
    file.fail(0, "the stops have several kinds of load; give the vehicles with --fleet");
  VehicleType type;
  for (const VehicleField& field : vehicle_fields) {
    if (field.unit == Unit::load) read_option(reading, field, type);
  }
  if (type.capacity == unlimited && has_loads(instance)) {
    file.fail(0, "the stops have demands; give the vehicles with --capacity or --fleet");
  }
  type.count = reading.whole("vehicles", any_number, 1, any_number);
  for (const VehicleField& field : vehicle_fields) {
    if (field.unit != Unit::load) read_option(reading, field, type);
  }
  for (int depot = 0; depot <= instance.more_depots; ++depot) {
    type.depot = depot == 0 ? 0 : instance.customers() + depot;
    type.name = instance.more_depots == 0 ? "vehicle" : "vehicle of " + instance.names[type.depot];
    instance.fleet.push_back(type);
  }
}

}  // namespace

bool is_planner_csv(const TextFile& file) {
  std::optional<CsvScanner> header = find_header(file, position_headings);
  if (!header || !header->next()) return false;
  const auto has = [&](Headings names) {
    return std::ranges::any_of(header->fields(), [&](std::string_view field) {
      return std::ranges::count(names, heading_of(field)) > 0;
    });
  };
  return (has({"X"}) && has({"Y"})) || has({"LAT", "LATITUDE"});
}

Instance read_planner_csv(const TextFile& file, Reading& reading) {
  const TableOptions options = reading.table_options();
  const std::optional<TextFile> fleet = reading.file("fleet");
  Planner planner;
  survey_stops(file, options, planner.clock());
  const bool has_skills = fleet && survey_fleet(*fleet, options, planner);
  planner.clock().settle();

  CsvReader stops(file, position_headings, options);
  TableRow stop(stops);
  stop.use("name", naming_column(file, options));
  // These columns are only notes unless the vehicles have skills too, or stops may be left out.
  if (!has_skills) stop.use("skills", {});
  if (!reading.is_given("leave-out")) stop.use("priority", {});
  Notes notes = add_places(stops, stop, planner);
  if (planner.depots() == 0) file.fail(0, "no row has depot in its column kind or type");
  Instance& instance = planner.arrange();
  pair_stops(file, options, planner);
  planner.add_roads(reading);
  if (!stop.column("kind"))
    instance.assumptions.push_back("the depot is " + quote(instance.names[0]));
  stop.warn_of_unused({stop_keys(), kind_key}, instance.warnings);
  if (!notes.headings.empty()) instance.warnings.back() += ". The plan repeats them";
  instance.notes = std::make_shared<const Notes>(std::move(notes));

  if (fleet) {
    read_fleet(*fleet, options, has_loads(instance), planner, instance);
  } else {
    add_fleet_from_options(file, reading, instance);
  }
  const std::vector<std::string_view> loads = load_keys();
  const auto has_column = [&](std::string_view key) { return bool{stop.column(key)}; };
  if (instance.fleet[0].capacity < unlimited && std::ranges::none_of(loads, has_column)) {
    file.fail(stops.header_line(),
              fmt::format("the vehicles have a capacity, but the header has no column {}; --column "
                          "demand=HEADING names one",
                          fmt::join(loads, " or ")));
  }
  const std::optional<double> speed = reading.number_if_given("speed", 1e-3, 1e9);
  return planner.finish(file, speed, reading.number_if_given("detour", 0.01, 100));
}

}  // namespace salvo::vrp
