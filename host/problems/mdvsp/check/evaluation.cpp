#include "host/problems/mdvsp/check/evaluation.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <ranges>

#include "host/engine/sequences/sequences.h"
#include "host/problems/mdvsp/formats/gtfs/blocks.h"
#include "host/problems/mdvsp/formats/gtfs/period.h"
#include "host/problems/mdvsp/model/block.h"

namespace salvo::mdvsp {
namespace {

/// The sums over some vehicles.
struct Totals {
  int64_t cost = 0;
  int64_t fleet_cost = 0;
  double empty_minutes = 0;
  int missing = 0;
  int invalid = 0;
  int route_changes = 0;
  int longest = 0;
  int64_t farthest = 0;

  Totals(const Instance& instance, const Vehicles& vehicles) {
    for (const Vehicle& vehicle : vehicles) {
      const Block block = block_of(instance, vehicle);
      cost += block.cost;
      fleet_cost += instance.cost_of_vehicle(vehicle.depot);
      empty_minutes += static_cast<double>(block.empty_seconds) / 60;
      missing += block.missing;
      invalid += block.is_valid() ? 0 : 1;
      longest = std::max(longest, block.pull_in - block.pull_out);
      farthest = std::max(farthest, block.metres);
      for (size_t i = 1; instance.timetable && i < vehicle.trips.size(); ++i) {
        const std::vector<Trip>& trips = instance.timetable->trips;
        route_changes += trips[vehicle.trips[i - 1]].route != trips[vehicle.trips[i]].route ? 1 : 0;
      }
    }
  }

  [[nodiscard]] std::string running() const {
    return fmt::format(
        "{:.0f} min of empty running, {} changes of route, and at most {:.1f} h{} in a block",
        empty_minutes, route_changes, longest / 3600.0,
        farthest > 0 ? fmt::format(" and {:.0f} km", static_cast<double>(farthest) / 1000) : "");
  }
};

Vehicles of_day(const Instance& instance, Vehicles vehicles, int day) {
  std::erase_if(vehicles,
                [&](const Vehicle& vehicle) { return instance.day_of(vehicle.trips[0]) != day; });
  return vehicles;
}

std::string fleet_remark(const Instance& instance, const Vehicles& vehicles) {
  std::vector<std::string> uses;
  for (int depot = 0; depot < instance.depots(); ++depot) {
    const int capacity = instance.capacities[depot];
    uses.push_back(fmt::format(
        "{}{} at {}", std::ranges::count(vehicles, depot, &Vehicle::depot),
        capacity < std::min(instance.trips, max_trips) ? fmt::format(" of {}", capacity) : "",
        instance.depot_label(depot)));
  }
  return fmt::format("{} vehicle{}{}", vehicles.size(), vehicles.size() == 1 ? "" : "s",
                     uses.size() > 1 ? fmt::format(": {}", fmt::join(uses, ", ")) : "");
}

/// Adds a line for each day, with its fleet beside the most blocks that the feed has under way.
void add_fleets(const Instance& instance, const Vehicles& vehicles, Evaluation& evaluation) {
  if (!instance.feed) {
    evaluation.remarks.emplace_back("fleet", fleet_remark(instance, vehicles));
    return;
  }
  const gtfs::ServiceDay& feed = *instance.feed;
  const std::vector<gtfs::Block> all_blocks = gtfs::own_blocks(feed);
  int most = 0;
  for (int day = 0; day < instance.days; ++day) {
    const Vehicles own = of_day(instance, vehicles, day);
    std::vector<gtfs::Block> blocks = all_blocks;
    std::erase_if(blocks,
                  [&](const gtfs::Block& block) { return instance.day_of(block[0]) != day; });
    const int peak = gtfs::peak_of(feed, blocks);
    const auto loose = std::ranges::count_if(
        feed.runs, [&](const gtfs::Run& run) { return run.day == day && run.block.empty(); });
    std::string remark = fleet_remark(instance, own);
    if (feed.is_period) {
      remark = fmt::format("{}: cost {}, {}", gtfs::dates_text(feed.dates[day]),
                           Totals(instance, own).cost, remark);
    }
    remark += blocks.empty()
                  ? "; the feed has no blocks to compare with"
                  : fmt::format("; the feed has at most {} blocks under way at once{}", peak,
                                loose > 0 ? fmt::format(", and {} trips in no block", loose) : "");
    evaluation.remarks.emplace_back("fleet", remark);
    most = std::max(most, peak);
  }
  if (most > 0) evaluation.figures.emplace_back("feed_blocks_at_once", most);
}

void add_own_blocks(const Instance& instance, Evaluation& evaluation) {
  const Totals own(instance, instance.own_blocks);
  evaluation.figures.insert(evaluation.figures.end(),
                            {{"feed_cost", own.cost},
                             {"feed_operating_cost", own.cost - own.fleet_cost},
                             {"feed_blocks", instance.own_blocks.size()},
                             {"feed_empty_minutes", own.empty_minutes}});
  std::string remark =
      fmt::format("cost {} with a vehicle for each of {} blocks, operating cost {}; {}", own.cost,
                  instance.own_blocks.size(), own.cost - own.fleet_cost, own.running());
  if (own.invalid > 0) remark += fmt::format("; {} of them break a rule", own.invalid);
  if (own.missing > 0)
    remark += fmt::format(", and {} legs that are not allowed cost nothing", own.missing);
  evaluation.remarks.emplace_back("the feed's", remark);
}

std::string fault_in_block(const Instance& instance, const Vehicle& vehicle) {
  const std::string depot = instance.depot_label(vehicle.depot);
  for (int previous = at_depot; const int trip : vehicle.trips) {
    const int before = std::exchange(previous, trip);
    if (!instance.may_run(vehicle.depot, trip))
      return fmt::format("the vehicles of {} may not run {}", depot, instance.trip_label(trip));
    if (instance.leg(vehicle.depot, before, trip).cost != no_arc) continue;
    return before == at_depot
               ? depot + " does not reach " + instance.trip_label(trip)
               : instance.trip_label(trip) + " cannot follow " + instance.trip_label(before);
  }
  const Block block = block_of(instance, vehicle);
  if (block.missing > 0)
    return "no way leads from " + instance.trip_label(block.last) + " to " + depot;
  const std::string subject = "the block that begins with " + instance.trip_label(block.first);
  const Fleet& fleet = instance.fleet(vehicle.depot);
  if (block.overtime > 0) {
    return fmt::format("{} lasts {}, and may last {}", subject,
                       short_clock_text(block.pull_in - block.pull_out),
                       short_clock_text(static_cast<int>(fleet.max_seconds)));
  }
  return fmt::format("{} runs {} km, and has a range of {}", subject,
                     static_cast<double>(block.metres) / 1000,
                     static_cast<double>(fleet.max_metres) / 1000);
}

/// The first depot or trip that does not exist, or trip that is run twice or with `whole` not at
/// all.
std::string fault_in_trips(const Instance& instance, const Vehicles& vehicles, bool whole) {
  Sequences chains;
  for (const auto& [depot, trips] : vehicles) {
    if (depot < 0 || depot >= instance.depots()) return fmt::format("there is no depot {}", depot);
    chains.push_back(trips);
  }
  std::string fault =
      fault_in_cover(chains, 0, instance.trips - 1, whole && !instance.feed, "trip", "run");
  if (!fault.empty() || !whole) return fault;
  std::vector<bool> is_run(instance.trips);
  for (const int trip : std::views::join(chains)) is_run[trip] = true;
  const auto missing = static_cast<int>(std::ranges::find(is_run, false) - is_run.begin());
  return missing == instance.trips ? "" : instance.trip_label(missing) + " is not run";
}

std::string fault_in_capacities(const Instance& instance, const Vehicles& vehicles) {
  std::map<std::pair<int, int>, int> used;
  for (const auto& [depot, trips] : vehicles) {
    const bool exists = !trips.empty() && trips[0] >= 0 && trips[0] < instance.trips;
    if (depot >= 0 && depot < instance.depots())
      ++used[{exists ? instance.day_of(trips[0]) : 0, depot}];
  }
  for (const auto& [garage, count] : used) {
    const int capacity = instance.capacities[garage.second];
    if (count <= capacity) continue;
    return fmt::format("{} has {} vehicles and sends out {}{}", instance.depot_label(garage.second),
                       capacity, count, instance.day_label(garage.first));
  }
  return "";
}

/// Counts the links that leave too little time for the empty running and the layover.
int excused_links(const Instance& instance, const Vehicles& vehicles) {
  int count = 0;
  for (const auto& [depot, trips] : vehicles) {
    for (size_t i = 1; instance.timetable && i < trips.size(); ++i)
      count += instance.timetable->has_time_for(trips[i - 1], trips[i]) ||
                       instance.leg(depot, trips[i - 1], trips[i]).is_via_depot
                   ? 0
                   : 1;
  }
  return count;
}

}  // namespace

std::string fault_in_numbers(const Instance& instance, const Vehicles& vehicles, bool whole) {
  const std::string fault = fault_in_capacities(instance, vehicles);
  return fault.empty() ? fault_in_trips(instance, vehicles, whole) : fault;
}

Evaluation evaluate(const Instance& instance, const Vehicles& vehicles) {
  Evaluation evaluation{0, fault_in_numbers(instance, vehicles, true), "total cost"};
  if (!fault_in_trips(instance, vehicles, true).empty()) return evaluation;
  const auto invalid = std::ranges::find_if(
      vehicles, [&](const Vehicle& vehicle) { return !block_of(instance, vehicle).is_valid(); });
  if (evaluation.fault.empty() && invalid != vehicles.end())
    evaluation.fault = fault_in_block(instance, *invalid);
  // An agency wants to know what its own blocks cost, even if they break a rule.
  if (!evaluation.fault.empty() && !instance.feed) return evaluation;

  const Totals totals(instance, vehicles);
  const int64_t operating_cost = totals.cost - totals.fleet_cost;
  evaluation.remarks = {{"costs", fmt::format("fleet cost {}, operating cost {}", totals.fleet_cost,
                                              operating_cost)}};
  evaluation.figures = {{"vehicles", vehicles.size()},
                        {"fleet_cost", totals.fleet_cost},
                        {"operating_cost", operating_cost}};
  add_fleets(instance, vehicles, evaluation);
  if (instance.feed) {
    evaluation.figures.emplace_back("empty_minutes", totals.empty_minutes);
    evaluation.remarks.emplace_back("running", totals.running());
  }
  if (!instance.own_blocks.empty()) add_own_blocks(instance, evaluation);
  if (!evaluation.fault.empty()) {
    evaluation.figures.clear();
    return evaluation;
  }
  evaluation.objective = static_cast<double>(totals.cost);
  if (const int excused = excused_links(instance, vehicles); excused > 0) {
    evaluation.remarks.emplace_back(
        "links", fmt::format("{} of {} are allowed only because the feed makes them", excused,
                             instance.trips - std::ssize(vehicles)));
  }
  return evaluation;
}

}  // namespace salvo::mdvsp
