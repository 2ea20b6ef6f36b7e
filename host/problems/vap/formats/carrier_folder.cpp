// A carrier's tables of lanes, vehicles and loads. The order of their rows changes nothing.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "host/problems/vap/formats/readers.h"
#include "host/support/io/csv.h"
#include "host/support/io/names.h"

namespace salvo::vap {
namespace {

constexpr ReadingOption carrier_options[] = {
    {"two-way", ReadingOption::flag,
     "Folder of tables: a lane that is listed in one direction only holds in both"},
    column_option,
    decimal_option};

/// Numbers names in alphabetical order, whatever their letter case.
class Names {
 public:
  void add(std::string_view name) {
    std::string& spelling = spellings_[name_key(name)];
    spelling = std::max(spelling, without_controls(name));
  }

  /// Results refer to these numbers, so the order is that of the names in capitals.
  std::vector<std::string> numbered() {
    std::vector<std::string> all;
    all.reserve(spellings_.size());
    for (const auto& [key, spelling] : spellings_) all.push_back(spelling);
    std::ranges::sort(all, {}, upper_case);
    for (int number = 0; const std::string& spelling : all) numbers_[name_key(spelling)] = number++;
    return all;
  }

  /// Returns -1 for an unknown name. Call numbered() first.
  [[nodiscard]] int number_of(std::string_view name) const {
    const auto found = numbers_.find(name_key(name));
    return found == numbers_.end() ? -1 : found->second;
  }

 private:
  std::map<std::string, std::string> spellings_;
  std::map<std::string, int> numbers_;
};

/// A row of lanes.csv. An empty field of a type's row is taken from the row for all types.
struct LaneRow {
  int line;
  std::string from;
  std::string to;
  std::string type;
  std::optional<int> time;
  std::optional<double> profit;
  std::optional<double> empty_cost;
  std::optional<bool> forbidden;
};

class FolderReader {
 public:
  FolderReader(const TextFile& folder, bool two_way, TableOptions options)
      : folder_(folder),
        two_way_(two_way),
        options_(options),
        lanes_(table_named({"lanes.csv"}), {"from", "to", "profit", "empty_cost"}, options) {}

  Instance read() {
    read_lanes();
    instance_.terminal_names = terminals_.numbered();
    instance_.terminals = static_cast<int>(instance_.terminal_names.size());
    read_vehicles();
    read_loads();
    if (instance_.supplies.empty()) instance_.warnings.emplace_back("the folder lists no vehicle");
    if (instance_.loads.empty()) instance_.warnings.emplace_back("the folder lists no load");
    set_horizon();
    const std::string excess = excess_in(instance_.terminals, instance_.periods,
                                         std::ssize(instance_.types), instance_.vehicle_count());
    if (!excess.empty()) folder_.fail(0, excess);
    fill_lanes();
    instance_.arrange();
    return std::move(instance_);
  }

 private:
  using Column = CsvReader::Column;

  [[nodiscard]] TextFile table_named(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) {
      if (std::optional<TextFile> file = folder_.member(name)) return std::move(*file);
    }
    folder_.fail(0, fmt::format("the table {} is missing or empty", *names.begin()));
  }

  static Column from_in(const CsvReader& table) { return table.required({"from", "origin"}); }
  static Column to_in(const CsvReader& table) { return table.required({"to", "destination"}); }
  static Column type_in(const CsvReader& table) { return table.optional({"type", "vehicle_type"}); }
  static Column count_in(const CsvReader& table) { return table.optional({"count", "quantity"}); }

  void read_lanes() {
    const CsvReader& table = lanes_;
    const Column from = from_in(table);
    const Column to = to_in(table);
    const Column type = type_in(table);
    const Column time = table.required({"travel_time", "periods", "days", "transit_days"});
    const Column profit = table.required({"profit"});
    const Column cost = table.required({"empty_cost"});
    const Column forbidden = table.optional({"forbidden"});
    table.warn_of_unused({from, to, type, time, profit, cost, forbidden}, instance_.warnings);
    while (lanes_.next()) {
      LaneRow row{table.line(),
                  std::string(table.filled(from)),
                  std::string(table.filled(to)),
                  std::string(table.text(type)),
                  {},
                  {},
                  {},
                  {}};
      // A table that was made from a matrix has its diagonal.
      terminals_.add(row.from);
      if (same_name(row.from, row.to)) continue;
      terminals_.add(row.to);
      if (!table.text(time).empty()) row.time = table.integer(time, 1, max_travel_time);
      if (!table.text(profit).empty()) {
        row.profit = table.number(profit, -largest_value, largest_value);
      }
      if (!table.text(cost).empty()) row.empty_cost = table.number(cost, 0, largest_value);
      if (!table.text(forbidden).empty()) row.forbidden = table.flag(forbidden);
      if (!row.type.empty()) types_.add(row.type);
      rows_.push_back(std::move(row));
    }
    if (rows_.empty()) table.file().fail(0, "the table lists no lane");
  }

  void read_vehicles() {
    CsvReader table(table_named({"vehicles.csv", "fleet.csv"}), {"terminal", "location"}, options_);
    const Column name = table.optional({"name", "vehicle", "id", "plate"});
    const Column type = type_in(table);
    const Column terminal = table.required({"terminal", "location"});
    const Column period = table.optional({"period", "date", "day", "available"});
    const Column count = count_in(table);
    table.warn_of_unused({name, type, terminal, period, count}, instance_.warnings);
    const bool needs_types =
        std::ranges::any_of(rows_, [](const LaneRow& row) { return !row.type.empty(); });
    std::vector<std::string> type_names;
    std::set<std::string> seen;
    while (table.next()) {
      type_names.emplace_back(needs_types || type ? table.filled(type) : "vehicle");
      types_.add(type_names.back());
      Supply& supply = instance_.supplies.emplace_back(
          Supply{0, table.text(period).empty() ? at_once : period_in(table, period),
                 terminal_in(table, terminal), count_of(table, count, max_vehicles)});
      supply.names = names_of(table, name, supply.count, seen);
    }
    for (std::string& label : types_.numbered()) instance_.types.push_back({label, {}, {}, {}});
    for (size_t i = 0; i < type_names.size(); ++i) {
      instance_.supplies[i].type = types_.number_of(type_names[i]);
    }
  }

  void read_loads() {
    CsvReader table(table_named({"loads.csv"}),
                    {"from", "to", "origin", "destination", "period", "date", "day"}, options_);
    const Column name = table.optional({"name", "load", "id", "order", "reference"});
    const Column from = from_in(table);
    const Column to = to_in(table);
    const Column period = table.required({"period", "date", "day"});
    const Column count = count_in(table);
    if (const Column own = table.optional({"profit", "revenue", "price", "rate", "type"})) {
      table.fail(
          fmt::format("a load cannot have a {} of its own: lanes.csv gives the profit and "
                      "the types of each lane; rename the column to have it ignored",
                      own.name));
    }
    table.warn_of_unused({name, from, to, period, count}, instance_.warnings);
    std::set<std::pair<int, int>> listed;
    for (const LaneRow& row : rows_) {
      listed.emplace(terminals_.number_of(row.from), terminals_.number_of(row.to));
    }
    std::set<std::string> seen;
    while (table.next()) {
      Load& load = instance_.loads.emplace_back(
          Load{period_in(table, period), terminal_in(table, from), terminal_in(table, to),
               count_of(table, count, max_count)});
      load.names = names_of(table, name, load.count, seen);
      if (load.from == load.to) table.fail("the load goes from a terminal to itself");
      const bool has_reverse = listed.contains({load.to, load.from});
      if (listed.contains({load.from, load.to}) || (two_way_ && has_reverse)) continue;
      table.fail(fmt::format(
          "lanes.csv has no lane from {} to {}{}", quote(table.text(from)), quote(table.text(to)),
          has_reverse ? "; --two-way takes the one in the other direction" : ""));
    }
  }

  static int count_of(const CsvReader& table, const Column& column, int most) {
    return table.text(column).empty() ? 1 : table.integer(column, 0, most);
  }

  /// A row of several gives them its name with /1, /2 and so on.
  static std::vector<std::string> names_of(const CsvReader& table, const Column& column, int count,
                                           std::set<std::string>& seen) {
    const std::string name = without_controls(table.text(column));
    if (name.empty()) return {};
    if (!seen.insert(name).second) table.fail(quote(name) + " is listed twice");
    if (count == 1) return {name};
    constexpr int most_named = 100;
    std::vector<std::string> names(std::min(count, most_named));
    for (int number = 0; std::string& each : names) each = fmt::format("{}/{}", name, ++number);
    return names;
  }

  [[nodiscard]] int terminal_in(const CsvReader& table, const Column& column) const {
    const int number = terminals_.number_of(table.filled(column));
    if (number < 0) table.fail("lanes.csv has no terminal " + quote(table.text(column)));
    return number;
  }

  /// A number, or a date.
  int period_in(const CsvReader& table, const Column& column) {
    const std::string_view word = table.filled(column);
    const std::optional<Date> date = parse_date(word);
    if (!date && !parse_number(table.numeral(column))) {
      table.fail(fmt::format("{} must be a whole number or a date such as 2024-07-17, not {}",
                             column.name, quote(word)));
    }
    if (has_dates_.value_or(date.has_value()) != date.has_value()) {
      table.fail(fmt::format("{} is {}; write all periods as dates, or all as numbers", column.name,
                             quote(word)));
    }
    has_dates_ = date.has_value();
    const int period = date ? *date : table.integer(column, 0, max_periods - 1);
    first_ = std::min(first_, period);
    last_ = std::max(last_, period);
    if (last_ - first_ >= max_periods) {
      table.fail(fmt::format("{} makes the horizon longer than {} days", quote(word), max_periods));
    }
    return period;
  }

  /// Nothing that starts after the last load could pay.
  void set_horizon() {
    const int origin = has_dates_.value_or(false) ? first_ : 0;
    if (has_dates_.value_or(false)) instance_.first_day = origin;
    instance_.periods = has_dates_.has_value() ? last_ - origin + 1 : 1;
    for (Load& load : instance_.loads) load.period -= origin;
    for (Supply& supply : instance_.supplies) {
      supply.period = supply.period == at_once ? 0 : supply.period - origin;
    }
  }

  void fill_lanes() {
    constexpr int all_types = -1;
    const int n = instance_.terminals;
    // By lane and type.
    std::map<std::pair<int, int>, const LaneRow*> stated;
    std::set<int> listed;
    for (const LaneRow& row : rows_) {
      const int lane = instance_.lane(terminals_.number_of(row.from), terminals_.number_of(row.to));
      const auto [place, is_new] = stated.emplace(
          std::pair(lane, row.type.empty() ? all_types : types_.number_of(row.type)), &row);
      if (!is_new) refuse(row, fmt::format("is on line {} too", place->second->line));
      listed.insert(lane);
    }
    const auto reverse = [&](int lane) { return instance_.lane(lane % n, lane / n); };
    int one_way = 0;
    for (const int lane : listed) one_way += listed.contains(reverse(lane)) ? 0 : 1;
    if (one_way > 0) {
      instance_.assumptions =
          fmt::format("{} lane{} listed in one direction {}", one_way, one_way == 1 ? "" : "s",
                      two_way_ ? "taken as two-way" : "only; see --two-way");
    }

    instance_.travel_times.assign(n * n, 0);
    for (int number = 0; VehicleType& type : instance_.types) {
      type.profits.resize(n * n);
      type.empty_costs.resize(n * n);
      type.forbidden.resize(n * n);
      for (int lane = 0; lane < n * n; ++lane) {
        if (lane / n == lane % n) continue;
        const auto row_for = [&](int whom) -> const LaneRow* {
          const auto found =
              stated.find({two_way_ && !listed.contains(lane) ? reverse(lane) : lane, whom});
          return found == stated.end() ? nullptr : found->second;
        };
        fill_lane(lane, row_for(number), row_for(all_types), type);
      }
      ++number;
    }
    // Nothing drives the lanes that have no time.
    for (int lane = 0; lane < n * n; ++lane) {
      if (lane / n != lane % n && instance_.travel_times[lane] == 0)
        instance_.travel_times[lane] = 1;
    }
    std::set<int> supplied;
    for (const Supply& supply : instance_.supplies) supplied.insert(supply.type);
    for (int number = 0; const VehicleType& type : instance_.types) {
      if (!supplied.contains(number++)) {
        instance_.warnings.push_back(
            fmt::format("lanes.csv names the type {}, which has no vehicle", quote(type.name)));
      }
      if (std::ranges::count(type.forbidden, 1) == n * (n - 1)) {
        instance_.warnings.push_back("lanes.csv has no lane for the type " + quote(type.name));
      }
    }
  }

  void fill_lane(int lane, const LaneRow* own, const LaneRow* common, VehicleType& type) {
    const LaneRow* const row = own != nullptr ? own : common;
    const auto field = [&](auto member) {
      return (row->*member).has_value() || common == nullptr ? row->*member : common->*member;
    };
    // A type's own row opens a lane that is forbidden to the others.
    if (row == nullptr || row->forbidden.value_or(false)) {
      type.forbidden[lane] = 1;
      return;
    }
    const auto required = [&](auto member, std::string_view name) {
      const auto value = field(member);
      if (!value) refuse(*row, fmt::format("has no {}", name));
      return *value;
    };
    const int time = required(&LaneRow::time, "travel_time");
    const int before = std::exchange(instance_.travel_times[lane], time);
    if (before != 0 && before != time) {
      refuse(*row, fmt::format("takes {} periods, and {} for another type; all types must take "
                               "the same time",
                               time, before));
    }
    type.profits[lane] = required(&LaneRow::profit, "profit");
    type.empty_costs[lane] = required(&LaneRow::empty_cost, "empty_cost");
  }

  [[noreturn]] void refuse(const LaneRow& row, const std::string& cause) const {
    lanes_.file().fail(
        row.line, fmt::format("the lane from {} to {} {}", quote(row.from), quote(row.to), cause));
  }

  static constexpr int at_once = INT32_MIN;

  const TextFile& folder_;
  bool two_way_;
  TableOptions options_;
  CsvReader lanes_;
  std::vector<LaneRow> rows_;
  Names terminals_;
  Names types_;
  std::optional<bool> has_dates_;
  int first_ = INT32_MAX;
  int last_ = INT32_MIN;
  Instance instance_;
};

}  // namespace

bool is_carrier_folder(const TextFile& file) {
  return file.archive() && (file.archive()->find("lanes.csv") || file.archive()->find("loads.csv"));
}

std::span<const ReadingOption> reading_options() { return carrier_options; }

Instance read_carrier_folder(const TextFile& folder, Reading& reading) {
  const bool two_way = reading.flag("two-way");
  return FolderReader(folder, two_way, reading.table_options()).read();
}

}  // namespace salvo::vap
