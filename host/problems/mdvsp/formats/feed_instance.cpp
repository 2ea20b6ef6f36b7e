#include "host/problems/mdvsp/formats/feed_instance.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "host/engine/search/decimals.h"
#include "host/problems/mdvsp/formats/edited_blocks.h"
#include "host/problems/mdvsp/formats/gtfs/blocks.h"
#include "host/problems/mdvsp/formats/gtfs/lengths.h"
#include "host/problems/mdvsp/formats/gtfs/period.h"
#include "host/problems/mdvsp/formats/route_rules.h"
#include "host/problems/mdvsp/model/terms.h"
#include "host/support/io/csv.h"
#include "host/support/io/names.h"
#include "salvo/error.h"

namespace salvo::mdvsp {
namespace {

constexpr double max_kilometres = 1e6;

class FeedReader {
 public:
  FeedReader(const TextFile& file, Reading& reading) : file_(file), reading_(reading) {}

  Instance read() {
    read_days();
    instance_.name = without_controls(file_.stem());
    instance_.warnings = day().warnings;
    if (!day().note.empty()) assumptions_.push_back(day().note);

    place_depots_and_stops();
    take_range();
    time_empty_runs();
    if (!reading_.flag("ignore-blocks")) grant_own_connections();
    assumptions_.push_back(read_terms(reading_, {10'000, 10, 2}, times_, instance_));
    std::ranges::copy(read_route_rules(reading_, instance_, times_),
                      std::back_inserter(assumptions_));
    warn_of_granted_connections();
    require_linked_trips();
    instance_.assumptions = fmt::format("{}", fmt::join(assumptions_, "; "));
    instance_.adopt(std::move(times_));
    if (const std::vector<gtfs::Block> blocks = gtfs::own_blocks(day()); !blocks.empty())
      instance_.own_blocks = vehicles_of_blocks(instance_, blocks);
    return std::move(instance_);
  }

 private:
  [[nodiscard]] const gtfs::ServiceDay& day() const { return *instance_.feed; }

  void read_days() {
    const std::optional<std::string> date = reading_.text("date");
    const std::optional<std::string> dates = reading_.text("dates");
    if (date && dates) throw InputError("give --date or --dates, not both");
    const gtfs::RouteChoice choice{reading_.list("routes"), reading_.text("agencies"),
                                   reading_.list("modes")};
    instance_.feed = std::make_shared<const gtfs::ServiceDay>(
        dates ? gtfs::read_period(file_, gtfs::parse_period(*dates), choice, max_trips)
              : gtfs::read_service_day(file_, date, choice, max_trips));
    instance_.days = static_cast<int>(day().dates.size());
    assumptions_ = {dates
                        ? fmt::format("{} different day{} of {}, each counted once", instance_.days,
                                      instance_.days == 1 ? "" : "s", without_controls(*dates))
                        : "service of " + date_text(day().dates[0][0])};
  }

  /// The option holds for the depots that have no range of their own.
  void take_range() {
    const std::optional<double> range = reading_.number_if_given("range-km", 0.001, max_kilometres);
    for (Fleet& fleet : instance_.fleets) {
      if (range && fleet.max_metres == no_limit)
        fleet.max_metres = scaled_down(*range, 1000, no_limit);
      has_range_ = has_range_ || fleet.max_metres != no_limit;
    }
    if (range) assumptions_.push_back(fmt::format("a bus has a range of {} km", *range));
  }

  void measure_trips(double detour) {
    const gtfs::Lengths lengths = gtfs::measure_runs(file_, day(), detour, instance_.warnings);
    for (size_t trip = 0; trip < times_.trips.size(); ++trip)
      times_.trips[trip].metres = whole_metres(lengths.metres[trip]);
    assumptions_.push_back(
        lengths.estimated == 0
            ? "a trip is as long as its shape"
            : fmt::format("{} trips without a shape are {} x as long as the way from stop to stop",
                          lengths.estimated, detour));
  }

  static int32_t whole_metres(double metres) {
    return static_cast<int32_t>(std::lround(std::min(metres, 1000 * max_kilometres)));
  }

  void place_depots_and_stops() {
    std::optional<TextFile> depots = reading_.file("depots");
    if (depots) {
      read_depots(std::move(*depots));
    } else {
      add_depot("depot", {}, max_trips, {});
      assumptions_.emplace_back("the depot is unlimited, amid the stops");
    }
    std::map<std::string, int> terminals;
    const auto place_of = [&](const std::string& id) {
      const auto [entry, is_new] = terminals.emplace(id, positions_.size());
      if (!is_new) return entry->second;
      const gtfs::Stop& stop = day().stops.at(id);
      positions_.push_back(stop.position.value_or(Position()));
      named_[id].push_back(entry->second);
      if (!stop.parent.empty()) of_station_[stop.parent].push_back(entry->second);
      return entry->second;
    };
    for (const gtfs::Run& run : day().runs) {
      times_.trips.push_back({place_of(run.from), place_of(run.to), run.start, run.end,
                              run.first_dwell, run.last_dwell});
      times_.trips.back().day = run.day;
    }
    times_.places = static_cast<int>(positions_.size());
    if (times_.places > max_places) {
      file_.fail(0, fmt::format("trips start or end at more than {} stops", max_places));
    }
    const std::span stops = std::span(positions_).subspan(instance_.depots());
    if (!depots) positions_[0] = centre_of(stops);
    for (int depot = 0; depots && depot < instance_.depots(); ++depot) {
      constexpr double suspicious_metres = 200'000;
      const auto is_near = [&](Position stop) {
        return metres_between(stop, positions_[depot]) < suspicious_metres;
      };
      if (std::ranges::any_of(stops, is_near)) continue;
      instance_.warnings.push_back(
          instance_.depot_label(depot) +
          " is over 200 km from every trip; are lat and lon the right way round?");
    }
  }

  void add_depot(const std::string& name, Position position, int capacity, Fleet fleet) {
    instance_.fleets.push_back(std::move(fleet));
    named_[name].push_back(instance_.depots());
    positions_.push_back(position);
    instance_.depot_names.push_back(name);
    instance_.capacities.push_back(capacity);
  }

  void read_depots(TextFile file) {
    CsvReader table(std::move(file),
                    {"name", "lat", "latitude", "lon", "longitude", "stop_id", "capacity"},
                    reading_.table_options());
    const auto name = table.optional({"depot_id", "id", "name", "depot", "depot_name"});
    const auto stop = table.optional({"stop_id", "stop"});
    const auto capacity = table.optional({"capacity", "vehicles", "buses"});
    if (!capacity) {
      instance_.warnings.push_back(table.file().path() +
                                   ": the depots have no column capacity and are unlimited");
    }
    const auto latitude = table.optional({"lat", "latitude", "stop_lat", "depot_lat"});
    const auto longitude =
        table.optional({"lon", "lng", "long", "longitude", "stop_lon", "depot_lon"});
    const auto kind = table.optional({"kind", "vehicle_kind", "vehicle_type"});
    const auto cost = table.optional({"vehicle_cost"});
    const auto hours = table.optional({"max_block_hours"});
    const auto range = table.optional({"range_km"});
    table.warn_of_unused({name, stop, capacity, latitude, longitude, kind, cost, hours, range},
                         instance_.warnings);
    while (table.next()) {
      const std::string stop_id(table.text(stop));
      std::string label(table.text(name).empty() ? stop_id : table.text(name));
      if (label.empty()) label = std::to_string(instance_.depots());
      Fleet fleet{std::string(table.text(kind))};
      if (!table.text(cost).empty()) fleet.vehicle_cost = table.integer(cost, 0, max_cost);
      if (!table.text(hours).empty())
        fleet.max_seconds = seconds_within(table.number(hours, 0.01, max_hours));
      if (!table.text(range).empty())
        fleet.max_metres = scaled_down(table.number(range, 0.001, max_kilometres), 1000, no_limit);
      for (const int earlier : named_[label]) {
        if (!same_name(instance_.fleets[earlier].kind, fleet.kind)) continue;
        table.fail(
            fmt::format("depot {} is listed twice{}", quote(label), kind ? " with one kind" : ""));
      }
      if (instance_.depots() == max_depots)
        table.fail(fmt::format("more than {} depots", max_depots));
      const auto found = day().stops.find(stop_id);
      std::optional<Position> position;
      if (stop_id.empty() || (found == day().stops.end() && !table.text(latitude).empty())) {
        position = {
            table.number(table.required({"lat", "latitude", "stop_lat", "depot_lat"}), -90, 90),
            table.number(
                table.required({"lon", "lng", "long", "longitude", "stop_lon", "depot_lon"}), -180,
                180)};
      } else if (found != day().stops.end()) {
        position = found->second.position;
        at_stop_[stop_id].push_back(instance_.depots());
      }
      if (!position) table.fail("the feed has no position for stop " + quote(stop_id));
      add_depot(label, *position,
                table.text(capacity).empty() ? max_trips : table.integer(capacity, 0, INT32_MAX),
                std::move(fleet));
    }
    if (instance_.capacities.empty())
      table.file().fail(0,
                        "the table lists no depot under its header, such as name,lat,lon,capacity");
  }

  void time_empty_runs() {
    std::optional<TextFile> table = reading_.file("deadheads");
    const bool only_listed = reading_.flag("only-listed-deadheads");
    if (only_listed && !table) throw InputError("--only-listed-deadheads needs --deadheads");
    const double near = reading_.number("near", 200, 0, 1e6);
    const double detour = reading_.number("detour", 1.3, 0.01, 100);
    const double speed = reading_.number("speed", 30, 1, 1000);
    for (const Position& from : positions_) {
      for (const Position& to : positions_) {
        const double metres = metres_between(from, to);
        const double minutes =
            std::min<double>(std::ceil(detour * metres * 0.06 / speed), max_minutes);
        times_.travel.push_back(metres <= near ? 0 : only_listed ? no_arc : seconds_in(minutes));
        if (has_range_) times_.metres.push_back(metres <= near ? 0 : whole_metres(detour * metres));
      }
    }
    if (has_range_) measure_trips(detour);
    const std::string estimate =
        only_listed
            ? "else not allowed"
            : fmt::format("else {} x the great circle at {} km/h in whole minutes", detour, speed);
    assumptions_.push_back(fmt::format(
        "empty running {}0 within {} m, {}",
        table ? fmt::format("as listed for {} pairs, ", read_deadheads(std::move(*table))) : "",
        near, estimate));
  }

  /// A row that names a place itself outranks one that names its station, or a depot's stop.
  size_t read_deadheads(TextFile file) {
    CsvReader table(std::move(file), {"from", "to", "minutes", "seconds"},
                    reading_.table_options());
    const auto from = table.required({"from", "from_stop_id", "from_stop", "from_id", "origin"});
    const auto to = table.required({"to", "to_stop_id", "to_stop", "to_id", "destination"});
    const auto seconds = table.optional({"seconds"});
    if (seconds && table.optional({"minutes"})) table.fail("give minutes or seconds, not both");
    const auto duration = seconds ? seconds : table.required({"minutes"});
    const auto length = table.optional({"km"});
    table.warn_of_unused({from, to, duration, length}, instance_.warnings);
    NameIndex depots;
    for (int depot = 0; const std::string& name : instance_.depot_names) depots.add(name, depot++);
    const auto places_in = [&](const CsvReader::Column& column) {
      std::string name(table.filled(column));
      if (const auto depot = depots.find(name); depot && !day().stops.contains(name))
        name = instance_.depot_names[*depot];
      if (!named_.contains(name) && !day().stops.contains(name)) {
        table.fail(quote(name) + " is neither a stop_id of the feed nor a depot");
      }
      const auto depot = std::ranges::find(instance_.depot_names, name);
      if (depot != instance_.depot_names.end() && day().stops.contains(name) &&
          std::ranges::count(at_stop_[name], depot - instance_.depot_names.begin()) == 0) {
        table.fail(quote(name) + " is both a depot and a stop_id of the feed; rename the depot");
      }
      std::vector<std::pair<int, int>> ranked;
      for (const auto* places : {&named_, &of_station_, &at_stop_}) {
        const auto found = places->find(name);
        if (found == places->end()) continue;
        for (const int place : found->second) ranked.emplace_back(place, places == &named_ ? 1 : 0);
      }
      return ranked;
    };
    std::map<std::pair<std::string, std::string>, int32_t> rows;
    std::map<int64_t, int> ranks;
    while (table.next()) {
      int32_t time = no_arc;
      if (upper_case(table.filled(duration)) != "NO") {
        const double per_minute = seconds ? 60 : 1;
        time = seconds_in(table.number(duration, 0, per_minute * max_minutes) / per_minute);
      }
      const std::pair<std::string, std::string> pair(table.text(from), table.text(to));
      if (rows.emplace(pair, time).first->second != time)
        table.fail("this pair has another time above");
      for (const auto& [origin, origin_rank] : places_in(from)) {
        for (const auto& [goal, goal_rank] : places_in(to)) {
          const int64_t cell = int64_t{origin} * times_.places + goal;
          if (origin_rank + goal_rank < ranks[cell]) continue;
          ranks[cell] = origin_rank + goal_rank;
          times_.travel[cell] = time;
          if (has_range_ && !table.text(length).empty())
            times_.metres[cell] = whole_metres(1000 * table.number(length, 0, max_kilometres));
        }
      }
    }
    return ranks.size();
  }

  void grant_own_connections() {
    times_.granted.assign(day().runs.size(), -1);
    const std::vector<gtfs::Block> blocks = gtfs::own_blocks(day());
    int overlaps = 0;
    for (const gtfs::Block& block : blocks) {
      for (size_t i = 1; i < block.size(); ++i) {
        // Another trip of the block may lie between the two.
        if (day().partial_blocks.contains(day().runs[block[i]].block)) continue;
        times_.granted[block[i - 1]] = block[i];
        overlaps += times_.empty_time(block[i - 1], block[i]) == no_arc ? 1 : 0;
      }
    }
    if (!blocks.empty()) assumptions_.emplace_back("the feed's own connections are allowed");
    if (overlaps > 0) {
      instance_.warnings.push_back(fmt::format(
          "{} connections of the feed's own blocks overlap in time, and are not allowed",
          overlaps));
    }
  }

  void warn_of_granted_connections() {
    int own = 0;
    int excused = 0;
    for (int first = 0; first < std::ssize(times_.granted); ++first) {
      const int second = times_.granted[first];
      if (second < 0) continue;
      ++own;
      if (times_.empty_time(first, second) != no_arc && !times_.has_time_for(first, second))
        ++excused;
    }
    if (excused == 0) return;
    instance_.warnings.push_back(fmt::format(
        "{} of the {} links in the feed's own blocks leave too little time for the empty running "
        "and the layover, and are allowed all the same; --ignore-blocks forbids them",
        excused, own));
  }

  void require_linked_trips() {
    int links = 0;
    for (int first = 0; first < std::ssize(day().runs); ++first) {
      const int second = day().runs[first].linked;
      if (second < 0) continue;
      times_.granted.resize(day().runs.size(), -1);
      times_.granted[first] = second;
      times_.trips[first].goes_on = times_.trips[second].is_continuation = true;
      ++links;
    }
    if (links > 0)
      assumptions_.push_back(fmt::format("{} links of transfers.txt keep their vehicle", links));
    // A block's link must give way to one that transfers.txt states.
    for (size_t first = 0; first < times_.granted.size(); ++first) {
      int& second = times_.granted[first];
      if (second >= 0 && times_.trips[second].is_continuation && !times_.trips[first].goes_on)
        second = -1;
    }
  }

  using Places = std::map<std::string, std::vector<int>>;

  const TextFile& file_;
  Reading& reading_;
  Instance instance_;
  Timetable times_;
  std::vector<Position> positions_;  ///< Each place has its position here.
  Places named_;                     ///< Finds places by a depot's name or a stop's id.
  Places of_station_;
  Places at_stop_;  ///< Finds the depots that stand at a stop.
  std::vector<std::string> assumptions_;
  bool has_range_ = false;
};

}  // namespace

Instance read_feed(const TextFile& file, Reading& reading) {
  return FeedReader(file, reading).read();
}

}  // namespace salvo::mdvsp
