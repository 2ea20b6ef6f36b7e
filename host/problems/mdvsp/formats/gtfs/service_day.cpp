#include "host/problems/mdvsp/formats/gtfs/service_day.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "host/problems/mdvsp/formats/gtfs/transfers.h"
#include "host/problems/mdvsp/formats/gtfs/trip_ends.h"
#include "host/support/io/clock.h"
#include "host/support/io/csv.h"
#include "salvo/error.h"

namespace salvo::gtfs {
namespace {

class DayReader {
 public:
  DayReader(const TextFile& feed, int most_runs) : feed_(feed), most_runs_(most_runs) {}

  ServiceDay read(const std::optional<std::string>& date, const RouteChoice& choice) {
    day_.archive = feed_.archive();
    day_.encoding = feed_.encoding();
    read_trips(date, choice);
    read_stops();
    add_runs(feed_, std::move(trips_), indices_, most_runs_, day_, odd_);
    link_runs(feed_, day_, odd_);
    warn_of_twins();
    odd_.add_to(day_.warnings);
    return std::move(day_);
  }

 private:
  void read_trips(const std::optional<std::string>& date_option, const RouteChoice& choice) {
    const std::optional<Date> date = parse_date(date_option.value_or(""));
    if (date_option && !date) {
      throw InputError("--date must be a date such as 2024-07-17, not " + quote(*date_option));
    }
    const Calendar calendar(feed_, date, odd_);
    day_.choice = choice;
    const auto& routes = day_.routes = read_routes(feed_, choice, day_.note, odd_);
    CsvReader table(required_member(feed_, "trips.txt"));
    const auto id_column = table.required({"trip_id"});
    const auto route_column = table.required({"route_id"});
    const auto service_column = table.required({"service_id"});
    const auto block_column = table.optional({"block_id"});
    const auto shape_column = table.optional({"shape_id"});
    constexpr std::string_view ignored = "the row of the trip is ignored";
    std::map<std::string, int> by_service;
    std::vector<std::string> undated;
    std::set<std::string> other_modes;
    std::set<std::string> time_zones;
    while (table.next()) {
      const std::string id(table.text(id_column));
      const std::string service(table.text(service_column));
      const std::string block(table.text(block_column));
      const auto found = routes.find(std::string(table.text(route_column)));
      const bool is_usable = odd_.tolerate(ignored, [&] {
        if (!indices_.emplace(table.filled(id_column), -1).second)
          table.fail(fmt::format("trip {} is listed twice", quote(id)));
        if (found != routes.end()) return;
        day_.partial_blocks.insert(block);
        table.fail(fmt::format("route {} is not in routes.txt", quote(table.text(route_column))));
      });
      if (!is_usable) continue;
      const Route& route = found->second;
      if (route.is_chosen) ++by_service[service];
      if (route.is_chosen && !calendar.lists(service)) undated.push_back(id);
      const bool runs = date && calendar.runs(service, *date);
      if (!block.empty()) {
        (runs && route.is_chosen ? blocks_[block].solved : blocks_[block].others).insert(service);
      }
      if (!runs) continue;
      if (!route.is_chosen) {
        day_.partial_blocks.insert(block);
        other_modes.insert(route.mode);
        continue;
      }
      if (!route.time_zone.empty()) time_zones.insert(route.time_zone);
      indices_[id] = static_cast<int>(trips_.size());
      Run& run = trips_.emplace_back(Run{id, table.line(), route.name, block, "", ""});
      run.route_id = found->first;
      run.service = service;
      run.shape = table.text(shape_column);
    }
    // A fault in every row is one of the whole file.
    if (const std::string cause = odd_.cause_of(ignored); by_service.empty() && !cause.empty())
      throw InputError(cause);
    if (!date) feed_.fail(0, "choose a day with --date; " + calendar.describe(by_service));
    if (trips_.empty()) refuse_empty_day(*date, other_modes, calendar.describe(by_service));
    day_.dates = {{*date}};
    find_shared_blocks(calendar);
    if (time_zones.size() > 1) {
      day_.warnings.push_back(fmt::format(
          "the agencies have the time zones {}, and all times are read on one clock; if their "
          "clocks differ, solve each by itself with --agencies",
          fmt::join(time_zones, " and ")));
    }
    if (undated.empty()) return;
    day_.warnings.push_back(fmt::format(
        "{} trips have a service_id that no calendar lists, and are left out, such as {}",
        undated.size(), quote(undated[0])));
  }

  [[noreturn]] void refuse_empty_day(Date date, const std::set<std::string>& other_modes,
                                     const std::string& dates) const {
    std::vector<std::string> warnings;
    odd_.add_to(warnings);
    const std::string doubt = warnings.empty() ? "" : "; " + warnings[0];
    if (other_modes.empty()) {
      feed_.fail(0, fmt::format("no trip runs on {}; {}{}", date_text(date), dates, doubt));
    }
    feed_.fail(0, fmt::format("no trip runs on {} on the chosen routes, but others of the modes {} "
                              "do, which --modes or --routes takes; on the chosen ones {}",
                              date_text(date), fmt::join(other_modes, ", "), dates));
  }

  void find_shared_blocks(const Calendar& calendar) {
    std::map<std::pair<std::string, std::string>, std::optional<Date>> common_dates;
    for (const auto& [block, services] : blocks_) {
      for (const std::string& solved : services.solved) {
        for (const std::string& other : services.others) {
          const auto [entry, is_new] = common_dates.try_emplace({solved, other});
          std::optional<Date>& date = entry->second;
          if (is_new) date = calendar.common_date(solved, other);
          if (date) day_.shared_blocks.emplace(block, *date);
        }
      }
    }
  }

  void read_stops() {
    CsvReader table(required_member(feed_, "stops.txt"));
    const auto id = table.required({"stop_id"});
    const auto latitude = table.required({"stop_lat"});
    const auto longitude = table.required({"stop_lon"});
    const auto name = table.optional({"stop_name"});
    const auto parent = table.optional({"parent_station"});
    constexpr std::string_view unplaced = "the stop has no position";
    bool has_positions = false;
    while (table.next()) {
      Stop stop{std::string(table.text(name)), std::string(table.text(parent)), std::nullopt};
      odd_.tolerate(unplaced, [&] {
        if (table.text(latitude).empty() && table.text(longitude).empty()) return;
        stop.position = {table.number(latitude, -90, 90), table.number(longitude, -180, 180)};
        has_positions = true;
      });
      odd_.tolerate("the row of the stop is ignored", [&] {
        if (day_.stops.emplace(table.filled(id), std::move(stop)).second) return;
        table.fail(fmt::format("stop {} is listed twice", quote(table.text(id))));
      });
    }
    if (const std::string cause = odd_.cause_of(unplaced); !has_positions && !cause.empty())
      throw InputError(cause);
    forget_null_island();
    for (auto& [stop_id, stop] : day_.stops) {
      const auto station = day_.stops.find(stop.parent);
      if (!stop.position && station != day_.stops.end()) stop.position = station->second.position;
    }
  }

  /// Exports write 0, 0 for an unknown position. A made-up feed may really lie there.
  void forget_null_island() {
    constexpr double near_metres = 200'000;
    const auto metres_off = [](const Stop& stop) {
      return stop.position ? metres_between(*stop.position, {}) : INFINITY;
    };
    for (const auto& [id, stop] : day_.stops) {
      if (metres_off(stop) > 0 && metres_off(stop) < near_metres) return;
    }
    for (auto& [id, stop] : day_.stops) {
      if (metres_off(stop) == 0) stop.position.reset();
    }
  }

  /// Overlapping calendars often hold the same trips, which doubles the fleet.
  void warn_of_twins() {
    std::map<std::tuple<int, int, std::string_view, std::string_view, std::string_view>, const Run*>
        seen;
    int twins = 0;
    std::string example;
    for (const Run& run : day_.runs) {
      const auto [entry, is_new] =
          seen.try_emplace({run.start, run.end, run.route, run.from, run.to}, &run);
      if (is_new || twins++ > 0) continue;
      example = quote(entry->second->trip_id) + " and " + quote(run.trip_id);
    }
    if (twins == 0) return;
    day_.warnings.push_back(fmt::format(
        "{} trips are twins of others, with the same route, ends and times, such as {}; each gets "
        "a vehicle, so check whether two calendars overlap",
        twins, example));
  }

  /// The services of a block's trips, by whether those trips are to be scheduled.
  struct BlockServices {
    std::set<std::string> solved;
    std::set<std::string> others;
  };

  const TextFile& feed_;
  int most_runs_;
  ServiceDay day_;
  OddRows odd_;
  std::vector<Run> trips_;  ///< They have no places or times yet.
  std::map<std::string, BlockServices> blocks_;
  /// Maps the id of every trip to its index in trips_, or to -1.
  std::unordered_map<std::string, int> indices_;
};

}  // namespace

ServiceDay read_service_day(const TextFile& feed, const std::optional<std::string>& date,
                            const RouteChoice& choice, int most_runs) {
  return DayReader(feed, most_runs).read(date, choice);
}

}  // namespace salvo::gtfs
