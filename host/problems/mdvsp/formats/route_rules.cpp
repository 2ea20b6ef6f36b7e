#include "host/problems/mdvsp/formats/route_rules.h"

#include <fmt/format.h>

#include "host/problems/mdvsp/formats/gtfs/service_day.h"
#include "host/problems/mdvsp/model/terms.h"
#include "host/support/io/names.h"

namespace salvo::mdvsp {
namespace {

class RouteRules {
 public:
  RouteRules(Reading& reading, Instance& instance, Timetable& times)
      : reading_(reading), instance_(instance), feed_(*instance.feed), times_(times) {
    for (const auto& [id, route] : feed_.routes) numbers_.emplace(id, numbers_.size());
    for (size_t trip = 0; trip < times.trips.size(); ++trip)
      times.trips[trip].route = numbers_.at(feed_.runs[trip].route_id);
  }

  /// A row with a stop and a route outranks one with a stop, and that one with a route.
  std::string read_layovers(TextFile file) {
    CsvReader table(std::move(file), {"stop", "stop_id", "route", "minutes"},
                    reading_.table_options());
    const auto stop = table.optional({"stop", "stop_id"});
    const auto route = table.optional({"route", "route_id", "route_short_name"});
    const auto minutes = table.required({"minutes", "layover"});
    table.warn_of_unused({stop, route, minutes}, instance_.warnings);
    std::map<std::pair<std::string, int>, int> layovers;
    while (table.next()) {
      const std::string id(table.text(stop));
      if (id.empty() && table.text(route).empty())
        table.fail("the row has neither a stop nor a route");
      if (!id.empty() && !feed_.stops.contains(id))
        table.fail(quote(id) + " is not a stop_id of the feed");
      const int seconds = seconds_in(table.number(minutes, 0, max_minutes));
      for (const int number :
           table.text(route).empty() ? std::vector{any} : routes_in(table, route)) {
        if (layovers.emplace(std::pair(id, number), seconds).first->second != seconds)
          table.fail("an earlier row gives this layover another time");
      }
    }
    int count = 0;
    for (size_t index = 0; Trip& trip : times_.trips) {
      const std::string& last = feed_.runs[index++].to;
      const std::string& parent = feed_.stops.at(last).parent;
      const std::string& station = parent.empty() ? last : parent;
      for (const std::pair<std::string, int>& key : {std::pair(last, trip.route),
                                                     {station, trip.route},
                                                     {last, any},
                                                     {station, any},
                                                     {"", trip.route}}) {
        if (!trip.layover && layovers.contains(key)) trip.layover = layovers.at(key);
      }
      count += trip.layover ? 1 : 0;
    }
    return fmt::format("{} trips have a layover of their own", count);
  }

  /// A route that has rows may be run only by the vehicles that they name.
  std::string read_allowed(TextFile file) {
    CsvReader table(std::move(file), {"route", "kind", "depot"}, reading_.table_options());
    const auto route = table.required({"route", "route_id", "route_short_name"});
    const auto kind = table.optional({"kind", "vehicle_kind", "vehicle_type", "type"});
    const auto depot = kind ? table.optional({"depot"}) : table.required({"depot", "kind"});
    table.warn_of_unused({route, kind, depot}, instance_.warnings);
    std::map<int, std::set<int>> allowed;
    while (table.next()) {
      const auto fits = [&](const CsvReader::Column& column, const std::string& name) {
        return table.text(column).empty() || same_name(table.text(column), name);
      };
      std::set<int> depots;
      for (int own = 0; own < instance_.depots(); ++own) {
        if (fits(kind, instance_.fleet(own).kind) && fits(depot, instance_.depot_names[own]))
          depots.insert(own);
      }
      if (depots.empty()) {
        table.fail(
            fmt::format("--depots has no row with {}{}{}",
                        table.text(depot).empty() ? "" : "the name " + quote(table.text(depot)),
                        table.text(depot).empty() || table.text(kind).empty() ? "" : " and ",
                        table.text(kind).empty() ? "" : "the kind " + quote(table.text(kind))));
      }
      for (const int number : routes_in(table, route))
        allowed[number].insert(depots.begin(), depots.end());
    }
    for (const auto& [number, depots] : allowed) {
      for (int own = 0; own < instance_.depots(); ++own) {
        if (depots.contains(own)) continue;
        instance_.fleets[own].barred.resize(numbers_.size());
        instance_.fleets[own].barred[number] = true;
      }
    }
    return fmt::format("{} routes are for some vehicles only", allowed.size());
  }

 private:
  static constexpr int any = -1;

  /// Several routes may have one short name. A name that is another route's id is ambiguous, unless
  /// the column's heading says which it holds.
  [[nodiscard]] std::vector<int> routes_in(const CsvReader& table,
                                           const CsvReader::Column& column) const {
    const std::string word(table.filled(column));
    std::vector<int> named;
    for (const auto& [id, route] : feed_.routes) {
      if (column.name != "route_id" && same_name(route.name, word))
        named.push_back(numbers_.at(id));
    }
    if (column.name != "route_short_name" && numbers_.contains(word)) {
      if (named.empty()) return {numbers_.at(word)};
      if (std::ranges::count(named, numbers_.at(word)) == 0)
        table.fail(quote(word) +
                   " is the id of one route and the name of another; call the column route_id or "
                   "route_short_name");
    }
    if (named.empty()) table.fail(quote(word) + " is not a route of the feed");
    return named;
  }

  Reading& reading_;
  Instance& instance_;
  const gtfs::ServiceDay& feed_;
  Timetable& times_;
  std::map<std::string, int> numbers_;  ///< By route_id.
};

}  // namespace

std::vector<std::string> read_route_rules(Reading& reading, Instance& instance, Timetable& times) {
  RouteRules rules(reading, instance, times);
  std::vector<std::string> words;
  if (reading.is_given("route-change-cost")) {
    times.rates.route_change = reading.whole("route-change-cost", 0, 0, max_cost);
    words.push_back(fmt::format("a change of route costs {}", times.rates.route_change));
  }
  if (auto file = reading.file("layovers")) words.push_back(rules.read_layovers(std::move(*file)));
  if (auto file = reading.file("allowed")) words.push_back(rules.read_allowed(std::move(*file)));
  return words;
}

}  // namespace salvo::mdvsp
