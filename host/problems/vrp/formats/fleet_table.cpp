#include "host/problems/vrp/formats/fleet_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/problems/vrp/formats/table_row.h"

namespace salvo::vrp {
namespace {

const Headings fleet_headings = {"name", "capacity", "count", "fixed_cost", "max_duration"};

constexpr std::string_view break_columns[] = {"break_ready", "break_due", "break_duration"};

/// Each of those columns lists one value for each break.
void each_break(const Entry& row, const std::function<void(const Entry&)>& visit) {
  each_item(row, "break_", {"ready", "due", "duration"}, visit);
}

/// What the rows so far add up to.
struct FleetSums {
  int rows = 0;
  double count = 0;
  double capacity = 0;
  double carried = 0;  ///< The capacities times the counts.
};

double number_or(const Entry& row, std::string_view key, double standard) {
  return parse_number(row.text(key).value_or("")).value_or(standard);
}

/// Counts the numbers of a row that are the sums of those above it.
int sums_in(const Entry& row, const FleetSums& above) {
  const auto agrees = [&](std::string_view key, double sum) {
    return sum > 0 && std::abs(number_or(row, key, -1) - sum) <= 1e-9 * sum;
  };
  return (agrees("count", above.count) ? 1 : 0) +
         (agrees("capacity", above.capacity) || agrees("capacity", above.carried) ? 1 : 0);
}

}  // namespace

bool survey_fleet(const TextFile& file, TableOptions options, Planner& planner) {
  CsvReader table(file, fleet_headings, options);
  const TableRow row(table);
  std::vector<std::string_view> keys = vehicle_keys();
  std::erase(keys, "name");
  const auto has_column = [&](std::string_view key) { return bool{row.column(key)}; };
  const auto is_filled = [&](std::string_view key) { return row.text(key).has_value(); };
  FleetSums above;
  while (table.next()) {
    const std::string name = row.text("name").value_or("");
    if (std::ranges::any_of(keys, has_column) && std::ranges::none_of(keys, is_filled)) {
      table.fail(fmt::format(
          "{} states nothing of a vehicle; remove the row, begin it with #, or give it a count",
          quote(name)));
    }
    const int sums = sums_in(row, above);
    const bool lacks_name = name.empty() && has_column("name");
    if (above.rows > 0 && (names_a_total(name) ? sums > 0 || words_of(name).size() == 1
                                               : lacks_name && above.rows > 1 && sums > 0)) {
      table.fail(fmt::format("{} adds up the rows above it; remove it",
                             name.empty() ? "this row" : quote(name)));
    }
    if (above.rows > 1 && sums == 2) {
      planner.warn(fmt::format("{}:{}: {} is read as a vehicle, but may add up the rows above it",
                               file.path(), table.line(), quote(name)));
    }
    const double count = number_or(row, "count", 1);
    const double capacity = number_or(row, "capacity", 0);
    above = {above.rows + 1, above.count + count, above.capacity + capacity,
             above.carried + count * capacity};
    planner.clock().survey(row, PlannerClock::Role::vehicle);
    each_break(row,
               [&](const Entry& rest) { planner.clock().survey(rest, PlannerClock::Role::stop); });
  }
  if (above.rows == 0) file.fail(0, "the table lists no vehicle");
  return has_column("skills");
}

void read_fleet(const TextFile& file, TableOptions options, bool has_loads, Planner& planner,
                Instance& instance) {
  CsvReader table(file, fleet_headings, options);
  const TableRow row(table);
  if (has_loads) std::ignore = table.required({"capacity"});
  while (table.next()) {
    planner.add_vehicles(row);
    each_break(row, [&](const Entry& rest) { planner.add_break(rest); });
    const auto warn = [&](std::string_view assumption) {
      planner.warn(fmt::format("{}:{}: {} {}", file.path(), table.line(),
                               quote(instance.fleet.back().name), assumption));
    };
    if (has_loads && !row.text("capacity")) warn("has no capacity, and so carries any load");
    if (row.column("distance_cost") && !row.text("distance_cost"))
      warn("has no distance_cost, and so costs 1 for a unit of length");
  }
  row.warn_of_unused({vehicle_keys(), break_columns}, instance.warnings);
}

}  // namespace salvo::vrp
