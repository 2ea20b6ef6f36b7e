#include "host/problems/mdvsp/formats/outputs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "host/engine/sequences/sol_file.h"
#include "host/problems/mdvsp/check/evaluation.h"
#include "host/problems/mdvsp/formats/gtfs/writing.h"
#include "host/problems/mdvsp/model/block.h"
#include "host/support/io/clock.h"
#include "host/support/io/csv.h"

namespace salvo::mdvsp {
namespace {

std::vector<gtfs::Block> blocks_of(const Vehicles& vehicles) {
  std::vector<gtfs::Block> blocks(vehicles.size());
  std::ranges::transform(vehicles, blocks.begin(), &Vehicle::trips);
  return blocks;
}

/// The columns that only a feed has, after those of any timetable.
std::vector<std::string> feed_fields(const Instance& instance, const Vehicle& vehicle,
                                     const Block& block, int trip, const Leg& leg) {
  const gtfs::ServiceDay& feed = *instance.feed;
  const gtfs::Run& run = feed.runs[trip];
  return {date_text(feed.dates[run.day][0]),
          instance.fleet(vehicle.depot).kind,
          feed.routes.at(run.route_id).long_name,
          stop_name(feed, run.from),
          stop_name(feed, run.to),
          clock_text(block.pull_out),
          clock_text(block.pull_in),
          leg.is_via_depot ? "yes" : "",
          kilometres_text(instance, block.metres)};
}

}  // namespace

std::vector<std::string> block_names(const Instance& instance, const Vehicles& vehicles) {
  if (instance.feed) return gtfs::new_block_ids(*instance.feed, blocks_of(vehicles));
  std::vector<std::string> names;
  while (names.size() < vehicles.size()) names.push_back(std::to_string(names.size()));
  return names;
}

std::string stop_name(const gtfs::ServiceDay& feed, const std::string& id) {
  return feed.stops.at(id).name.empty() ? id : feed.stops.at(id).name;
}

std::string minutes_text(int64_t seconds) {
  return fmt::format("{:g}", static_cast<double>(seconds) / 60);
}

std::string kilometres_text(const Instance& instance, int64_t metres) {
  const bool is_known = instance.timetable && !instance.timetable->metres.empty();
  return is_known ? fmt::format("{:.1f}", static_cast<double>(metres) / 1000) : "";
}

std::string to_sol(const Instance& instance, const Vehicles& vehicles) {
  std::string text;
  for (const auto& [depot, trips] : vehicles) {
    text += fmt::format("Depot #{}: {}\n", depot, fmt::join(trips, " "));
  }
  return text + fmt::format("Cost {:.15g}\n", evaluate(instance, vehicles).objective);
}

Claim read_sol(const TextFile& file) {
  const SolFile sol = read_sol_file(file, "Depot");
  Vehicles vehicles;
  for (const Line& label : sol.labels) {
    vehicles.push_back({file.integer(label.number, label.text, "a depot", 0, INT32_MAX),
                        sol.routes[vehicles.size()]});
  }
  std::erase_if(vehicles, [](const Vehicle& vehicle) { return vehicle.trips.empty(); });
  return {Solution::of(std::move(vehicles)), sol.cost, sol.tolerance};
}

std::string to_csv(const Instance& instance, const Vehicles& vehicles) {
  std::string text = fmt::format(
      "vehicle,depot,trip{}{}{}\n", instance.feed ? ",trip_id,route" : "",
      instance.timetable ? ",from,start,to,end,empty_minutes_before" : "",
      instance.feed
          ? ",block_id,date,kind,route_name,from_name,to_name,pull_out,pull_in,via_depot,block_km"
          : "");
  const std::vector<std::string> names = block_names(instance, vehicles);
  for (size_t number = 0; const Vehicle& vehicle : vehicles) {
    const Block block = block_of(instance, vehicle);
    for (int previous = at_depot; const int trip : vehicle.trips) {
      const Leg leg = instance.leg(vehicle.depot, std::exchange(previous, trip), trip);
      const gtfs::Run* const run = instance.feed ? &instance.feed->runs[trip] : nullptr;
      std::vector row{
          std::to_string(number),
          run != nullptr ? instance.depot_names[vehicle.depot] : std::to_string(vehicle.depot),
          std::to_string(trip)};
      if (run != nullptr) row.insert(row.end(), {run->trip_id, run->route});
      if (instance.timetable) {
        const Trip& times = instance.timetable->trips[trip];
        row.insert(row.end(),
                   {run != nullptr ? run->from : std::to_string(times.from),
                    clock_text(times.start), run != nullptr ? run->to : std::to_string(times.to),
                    clock_text(times.end), minutes_text(leg.seconds)});
      }
      if (run != nullptr) {
        row.push_back(names[number]);
        std::ranges::move(feed_fields(instance, vehicle, block, trip, leg),
                          std::back_inserter(row));
      }
      text += csv_row(row);
    }
    ++number;
  }
  return text;
}

std::string to_feed(const Instance& instance, const Vehicles& vehicles) {
  return gtfs::feed_with_blocks(*instance.feed, blocks_of(vehicles));
}

}  // namespace salvo::mdvsp
