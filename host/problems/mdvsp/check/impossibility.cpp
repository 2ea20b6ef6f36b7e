#include "host/problems/mdvsp/check/impossibility.h"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <numeric>

namespace salvo::mdvsp {
namespace {

std::string unreachable_trip(const Instance& instance, const Network& network) {
  using Depots = std::bitset<max_depots>;
  const int n = network.trips();
  std::vector<Depots> reaching(n);
  std::vector<Depots> reached(n);
  for (int trip = 0; trip < n; ++trip) {
    for (int depot = 0; depot < network.depots(); ++depot) {
      reaching[trip][depot] = network.pull_outs(trip)[depot] < network.absent();
      reached[trip][depot] = network.pull_ins(trip)[depot] < network.absent();
    }
  }
  const auto is_served = [&](int trip) { return (reaching[trip] & reached[trip]).any(); };
  if (std::ranges::all_of(network.whole().trips, is_served)) return "";
  for (int from = 0; from < n; ++from) {
    for (int to = from + 1; to < n; ++to) {
      if (network.link(from, to) < network.absent()) reaching[to] |= reaching[from];
    }
  }
  for (int from = n - 1; from >= 0; --from) {
    for (int to = from + 1; to < n; ++to) {
      if (network.link(from, to) < network.absent()) reached[from] |= reached[to];
    }
  }
  const auto trip = std::ranges::find_if_not(network.whole().trips, is_served);
  if (trip == network.whole().trips.end()) return "";
  const std::string label = instance.trip_label(instance.order[*trip]);
  if (reaching[*trip].none()) return fmt::format("no depot reaches {}", label);
  return fmt::format("no vehicle can return to its depot after {}", label);
}

/// Names a trip that by itself breaks a rule of every depot's vehicles.
std::string unfit_trip(const Instance& instance) {
  for (int trip = 0; instance.timetable && !instance.fleets.empty() && trip < instance.trips;
       ++trip) {
    const Trip& own = instance.timetable->trips[trip];
    std::string cause = "no vehicle may run";
    for (int depot = 0; depot < instance.depots() && !cause.empty(); ++depot) {
      const Fleet& fleet = instance.fleet(depot);
      if (!instance.may_run(depot, trip)) continue;
      cause = own.end - own.start > fleet.max_seconds ? "no block may last as long as"
              : own.metres > fleet.max_metres         ? "no vehicle has the range for"
                                                      : "";
    }
    if (!cause.empty()) return fmt::format("{} {}", cause, instance.trip_label(trip));
  }
  return "";
}

}  // namespace

std::string impossibility(const Instance& instance, const Relaxation& assignment) {
  const Network& network = assignment.network();
  const auto capacities = std::span(assignment.part().capacities).first(network.depots());
  const int available = std::accumulate(capacities.begin(), capacities.end(), 0);
  std::string reason = unfit_trip(instance);
  if (reason.empty() && available > 0) reason = unreachable_trip(instance, network);
  if (!reason.empty()) return reason;
  std::vector<int> needed(instance.days);
  for (const Chain& chain : assignment.chains())
    ++needed[instance.day_of(instance.order[chain[0]])];
  const auto busiest = std::ranges::max_element(needed);
  if (*busiest <= available) return "";
  return fmt::format("the trips{} need at least {} vehicles, and the depots have {}",
                     instance.day_label(static_cast<int>(busiest - needed.begin())), *busiest,
                     available);
}

}  // namespace salvo::mdvsp
