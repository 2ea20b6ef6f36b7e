#include "host/problems/mdvsp/model/generate.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "salvo/error.h"

namespace salvo::mdvsp {
namespace {

constexpr Parameter of_carpaneto[] = {
    {"trips", Parameter::whole, 500, 1, max_trips, "The number of trips"},
    {"depots", Parameter::whole, 4, 1, max_depots, "The number of depots"},
    {"timetable", Parameter::whole, 0, 0, 1,
     "1 writes the far smaller timetable format, which states no costs, in place of the matrix"},
};

Instance carpaneto(int trips, int depots, bool in_corners, const Rates& rates, uint64_t seed) {
  constexpr int side = 60;
  kernels::Random random(seed, 0, 0);
  const auto draw = [&](int low, int high) { return low + random.below(high - low + 1); };
  Timetable times;
  times.rates = rates;
  times.places = depots + std::max(draw(trips / 3, trips / 2), 2);
  // The square has only so many points, so further places would only lengthen the file.
  if (trips > 20'000) times.places = depots + (side + 1) * (side + 1);
  std::vector<std::pair<int, int>> points;
  for (int place = 0; place < times.places; ++place) {
    // Opposite corners come first.
    const bool corner = in_corners && place < std::min(depots, 4);
    const int x = corner ? place % 2 * side : draw(0, side);
    points.emplace_back(x, corner ? (place + 1) / 2 % 2 * side : draw(0, side));
  }
  for (const auto& [x, y] : points) {
    for (const auto& [to_x, to_y] : points) {
      const int square = (x - to_x) * (x - to_x) + (y - to_y) * (y - to_y);
      times.travel.push_back(60 * static_cast<int>(std::ceil(std::sqrt(square))));
    }
  }
  for (int count = 0; count < trips; ++count) {
    const int from = draw(depots, times.places - 1);
    if (random.below(100) < 60) {
      const int start = 60 * draw(300, 1200);
      times.trips.push_back({from, from, start, start + 60 * draw(180, 300)});
      continue;
    }
    const int to = draw(depots, times.places - 1);
    const int period = random.below(100);
    const int start = 60 * (period < 15   ? draw(420, 480)
                            : period < 85 ? draw(480, 1020)
                                          : draw(1020, 1080));
    times.trips.push_back({from, to, start, start + times.between(from, to) + 60 * draw(5, 40)});
  }
  Instance instance;
  for (int depot = 0; depot < depots; ++depot) {
    instance.capacities.push_back(3 + draw(trips / (3 * depots), trips / (2 * depots)));
  }
  instance.adopt(std::move(times));
  return instance;
}

template <class Visit>
void each_matrix_row(const Instance& instance, const Visit& visit) {
  const int m = instance.depots();
  std::vector<int32_t> row(m + instance.trips);
  for (int from = -m; from < instance.trips; ++from) {
    for (int to = -m; to < instance.trips; ++to) {
      row[m + to] = from >= 0 ? (to >= 0 ? instance.link(from, to) : instance.pull_in(from, m + to))
                              : (to >= 0 ? instance.pull_out(m + from, to) : no_arc);
    }
    visit(row);
  }
}

template <bool InCorners>
std::string write_carpaneto(const Parameters& parameters, uint64_t seed) {
  if (parameters.whole("trips") > 20'000 && parameters.whole("timetable") == 0)
    throw InputError("more than 20000 trips need --timetable 1");
  const Instance instance = carpaneto(parameters.whole("trips"), parameters.whole("depots"),
                                      InCorners, {10'000, 10, 2}, seed);
  std::string text = fmt::format("{} {}", instance.depots(), instance.trips);
  const auto write = [&](const auto& row) {
    fmt::format_to(std::back_inserter(text), "{}\n", fmt::join(row, " "));
  };
  if (parameters.whole("timetable") == 0 || !instance.timetable) {
    text += ' ';
    write(instance.capacities);
    each_matrix_row(instance, write);
    return text;
  }
  const Timetable& times = *instance.timetable;
  text += fmt::format(" {}\n", times.places);
  write(instance.capacities);
  for (const Trip& trip : times.trips)
    write(std::array{trip.from, trip.start / 60, trip.to, trip.end / 60});
  std::vector<int> minutes(times.places);
  for (int from = 0; from < times.places; ++from) {
    for (int to = 0; to < times.places; ++to) minutes[to] = times.between(from, to) / 60;
    write(minutes);
  }
  return text;
}

}  // namespace

std::vector<Generator> generators() {
  return {{"carpaneto-a", "Bus scheduling, with the depots anywhere", of_carpaneto,
           write_carpaneto<false>},
          {"carpaneto-b", "Bus scheduling, with four of the depots in the corners", of_carpaneto,
           write_carpaneto<true>}};
}

Instance random_city(int trips, int depots, uint64_t seed, bool all_rules) {
  constexpr int routes = 3;
  kernels::Random random(seed, 0, 0);
  const auto has_rule = [&] { return random.below(2) == 0 || all_rules; };
  const auto minutes = [&](int low, int high) { return 60 * (low + random.below(high - low + 1)); };
  Timetable times;
  times.rates = {500 + random.below(3000), 10, 2, has_rule() ? random.below(300) : 0};
  times.places = depots + 4;
  const bool has_range = has_rule();
  for (int cell = 0; cell < times.places * times.places; ++cell) {
    const bool stays = cell % (times.places + 1) == 0;
    times.travel.push_back(stays                   ? 0
                           : random.below(20) == 0 ? no_arc
                                                   : minutes(3, 25) + random.below(60));
    if (has_range) times.metres.push_back(stays ? 0 : 1000 + random.below(9000));
  }
  if (has_rule()) times.depot_stay = minutes(10, 90);
  const bool has_layovers = has_rule();
  for (int count = 0; count < trips; ++count) {
    Trip& trip = times.trips.emplace_back(
        Trip{depots + random.below(4), depots + random.below(4), minutes(300, 1000), 0});
    trip.end = trip.start + minutes(10, 70);
    trip.route = random.below(routes);
    trip.metres = has_range ? 3000 + random.below(20'000) : 0;
    if (has_layovers && random.below(2) == 0) trip.layover = minutes(0, 20);
  }
  // Each trip may be followed by the next in the list, however tight that is.
  for (int trip = 0; trip < trips; ++trip)
    times.granted.push_back(trip + 1 < trips ? trip + 1 : -1);
  Instance instance;
  for (int depot = 0; depot < depots; ++depot) {
    instance.capacities.push_back(1 + trips / (2 * depots) + random.below(1 + trips / depots));
    Fleet& fleet = instance.fleets.emplace_back();
    if (has_rule()) fleet.vehicle_cost = 500 + random.below(3000);
    if (has_rule()) fleet.max_seconds = minutes(180, 600);
    if (has_range && has_rule()) fleet.max_metres = 45'000 + random.below(60'000);
    if (depot == 0 || !has_rule()) continue;
    fleet.barred.resize(routes);
    fleet.barred[random.below(routes)] = true;
  }
  instance.adopt(std::move(times));
  return instance;
}

std::vector<Instance> test_instances(int trips, uint64_t seed) {
  std::vector<Instance> all{carpaneto(trips, 3, false, {10'000, 10, 2}, seed),
                            carpaneto(trips, 2, true, {1'000'000, 900, 0}, seed + 1),
                            carpaneto(trips, 1, false, {0, 1, 1}, seed + 2)};
  all[0].name = "16-bit costs";
  all[1].name = "32-bit costs and missing pulls";
  all[2].name = "one depot and free vehicles";
  if (std::optional<Timetable>& times = all[1].timetable) {
    for (size_t cell = 0; cell < times->travel.size(); cell += 7) times->travel[cell] = no_arc;
  }
  return all;
}

}  // namespace salvo::mdvsp
