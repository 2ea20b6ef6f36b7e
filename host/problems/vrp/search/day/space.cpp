#include "host/problems/vrp/search/day/space.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/engine/search/budget.h"
#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/omissions.h"
#include "host/problems/vrp/search/crossover.h"
#include "host/problems/vrp/search/day/tables.h"
#include "host/problems/vrp/search/first_tours.h"
#include "host/problems/vrp/search/savings.h"

namespace salvo::vrp {
namespace {

constexpr Parameter of_days[] = {
    {"offered", Parameter::whole, 40, 1, 64,
     "The most unserved optional stops that a trial of a working day tries to serve"},
    {"gamble_chance", Parameter::real, 0.3, 0, 1,
     "The chance that it serves some at a loss, since others may then make up for it"},
    {"prize_bonus", Parameter::real, 0.5, 0, 100,
     "What the search adds to each prize, in temperatures, so that routes do not close before they "
     "have had time to pay"},
    {"trip_chance", Parameter::real, 0.3, 0, 1,
     "The chance that two vehicles trade their last trips in a trial"},
    {"absence_price", Parameter::real, 0.5, 1e-4, 100,
     "The lowest penalty for a required stop that is unserved, as a share of the dearest detour"},
    {"removal_share", Parameter::real, 0.5, 0, 0.95,
     "Where vehicles come first, the share of the run that removes routes"},
    {"first_absence", Parameter::real, 3, 0, 1e6,
     "What an unserved stop is then worth at first, in typical cost changes"},
    {"absence_step", Parameter::real, 0.02, 0, 1e6,
     "What it gains with each step that it stays unserved"},
};

}  // namespace

std::span<const Parameter> day_parameters() { return of_days; }

DaySpace::DaySpace(const Instance& instance, const Parameters& parameters, const Tours* initial,
                   double most_inner_edges)
    : RoutingSpace(instance, parameters) {
  const Routes typical = savings_routes(scaled_, neighbours_, scaled_.capacity);
  int64_t vehicles = 0;
  for (const VehicleType& type : instance.fleet) vehicles += type.count;
  // Savings know nothing of what may keep two stops apart.
  constexpr int64_t always_enough = 1000;
  const int64_t started = std::ssize(initial == nullptr ? Tours() : *initial);
  const int64_t ample =
      std::max({always_enough, 2 * std::ssize(typical), started, int64_t{info_.customers / 2}});
  info_.routes = static_cast<int>(std::max<int64_t>(
      std::min<int64_t>({ample, vehicles, info_.customers, instance.most_routes}), 1));
  configure_search(parameters, typical);
  info_.vehicle_chance = parameters.chance("vehicle_chance");
  info_.packed_extras = extra_words(info_);
  info_.day.offered = parameters.whole("offered");
  info_.day.bonus_256ths = static_cast<int32_t>(256 * parameters.real("prize_bonus"));
  info_.day.trades_trips = instance.has_reloads() ? parameters.chance("trip_chance") : 0;
  info_.day.gamble = parameters.chance("gamble_chance");
  // A trial of a round has room for about so many of the longest routes that are likely.
  constexpr int routes_of_a_trial = 8;
  const int route_size = 2 * info_.customers / std::clamp(typical_routes_, 1, info_.routes);
  info_.day.trial_slots =
      std::min({routes_of_a_trial * (route_size + kernels::vrp::sheet_growth + 2), 4096,
                kernels::vrp::Bench::ample_slots(info_)});

  const double pace =
      static_cast<double>(scaled_.usual_travel) / static_cast<double>(scaled_.usual_edge);
  double unit = 0;
  for (int type = 0; type < info_.vehicle_types; ++type) {
    const DayRates rates(scaled_, type);
    const double per_time = static_cast<double>(rates.driving) +
                            4 * rates.imbalance * static_cast<double>(scaled_.usual_travel);
    unit += (static_cast<double>(scaled_.fleet[type].unit_cost) + pace * per_time) /
            info_.vehicle_types;
  }
  // With few customers, the way to a better solution may lead over another vehicle.
  const double detour = static_cast<double>(DayRanks(scaled_).detour) /
                        std::max(1.0 * info_.customers * info_.customers, 4.0);
  scales_.typical_delta = std::max({typical_length(typical, most_inner_edges) * unit, 1.0, detour});
  info_.ruin.reconnect = parameters.chance("reconnect_chance");
  info_.ruin.tolerance_256ths =
      std::llround(256 * parameters.real("tolerance") * scales_.typical_delta);

  weigh_absences(parameters);
  start_ = initial == nullptr ? start_of(typical) : DaySpace::packed_of(*initial);
}

void DaySpace::weigh_absences(const Parameters& parameters) {
  const Instance& instance = scaled_.source;
  const DayRanks ranks(scaled_);
  // No move may ever make a route infeasible.
  scales_.penalty_ceiling = scales_.product_ceiling = (int64_t{1} << 60) / (info_.routes + 16);
  const auto barrier = static_cast<double>(scales_.penalty_ceiling);
  scales_.weights.fill({barrier, barrier});
  const auto highest = static_cast<double>(ranks.stop + ranks.priority);
  scales_.weights[kernels::vrp::WorkingDay::absence] = {
      std::min(parameters.real("absence_price") * static_cast<double>(ranks.detour), highest),
      highest};
  scales_.is_ranked = instance.leaves_out || instance.vehicles_first;
  if (!instance.vehicles_first || instance.leaves_out) return;
  scales_.removal_levels = static_cast<int>(parameters.real("removal_share") * schedule_levels);
  info_.day.fewest_routes = instance.has_reloads() ? 1 : fewest_vehicles(instance);
  info_.day.first_absence = std::llround(parameters.real("first_absence") * scales_.typical_delta);
  info_.day.absence_step =
      std::llround(std::ceil(parameters.real("absence_step") * scales_.typical_delta));
}

Units DaySpace::units() const {
  return {1 / (scaled_.cost_scale * scaled_.length_scale),
          {{kernels::vrp::WorkingDay::absence, "absence"}}};
}

PackedSolution DaySpace::start_of(Routes routes) const {
  const Instance& instance = scaled_.source;
  // The kernels place the pairs.
  for (Sequence& route : routes) {
    route = in_file_numbers(std::move(route));
    std::erase_if(route, [&](int customer) { return instance.node(customer).partner() != 0; });
  }
  std::erase(routes, Sequence());
  return DaySpace::packed_of(with_vehicles(instance, std::move(routes)));
}

PackedSolution DaySpace::construct(int /*number*/, kernels::Random& random) const {
  return start_of(
      savings_routes(scaled_, neighbours_, scaled_.capacity, greed_noise_, random.next()));
}

PackedSolution DaySpace::scramble(kernels::Random& random) const {
  return start_of(random_routes(scaled_.capacity, random));
}

PackedSolution DaySpace::cross(const PackedSolution& a, const PackedSolution& b,
                               kernels::Random& random) const {
  const Runs donor = runs_of(a);
  Runs receiver = runs_of(b);
  const auto stops_of = [](const Runs& runs) {
    Routes routes;
    for (const Run& run : runs) std::erase(routes.emplace_back(run.sites), reload);
    return routes;
  };
  const Routes given_stops = stops_of(donor);
  if (std::ranges::all_of(given_stops, &Sequence::empty)) return pack_possible(std::move(receiver));
  Runs child;
  std::vector<bool> is_given(scaled_.size());
  for (const auto [from, to] : choose_gifts(scaled_, given_stops, stops_of(receiver), random)) {
    child.push_back(donor[from]);
    receiver[to] = {};
    for (const int customer : given_stops[from]) is_given[customer] = true;
  }
  for (Run& run : receiver) {
    std::erase_if(run.sites, [&](int site) { return is_given[site]; });
    drop_idle_reloads(run.sites);
    child.push_back(std::move(run));
  }
  return pack_possible(std::move(child));
}

Child DaySpace::breed(const PackedSolution& receiver, const PackedSolution& donor,
                      kernels::Random& random) const {
  PackedSolution child = cross(donor, receiver, random);
  Sequence focus =
      changed_elements(info_, comparable(child), comparable(receiver), info_.customers);
  return with_focus(info_, std::move(child), widened(std::move(focus), random));
}

PackedSolution DaySpace::comparable(const PackedSolution& packed) const {
  PackedSolution successors(packed.size());
  std::iota(successors.begin(), successors.begin() + info_.nodes, 0);
  for (Run& run : runs_of(packed)) {
    std::erase(run.sites, reload);
    for (size_t i = 0; i < run.sites.size(); ++i)
      successors[run.sites[i]] = i + 1 < run.sites.size() ? run.sites[i + 1] : 0;
  }
  return successors;
}

double DaySpace::difference(const PackedSolution& a, const PackedSolution& b) const {
  return salvo::difference(info_, comparable(a), comparable(b), true) * info_.nodes /
         scaled_.size();
}

PackedSolution DaySpace::pack_possible(Runs runs) const {
  std::vector<int> used(info_.vehicle_types);
  Runs possible;
  for (Run& run : runs) {
    if (run.sites.empty() || std::ssize(possible) == info_.routes ||
        used[run.type] == scaled_.fleet[run.type].count)
      continue;
    ++used[run.type];
    possible.push_back(std::move(run));
  }
  return pack_runs(info_, visits_, possible);
}

PackedSolution DaySpace::packed_of(Tours tours) const {
  Runs runs;
  for (const Tour& tour : tours)
    runs.push_back({tour.type, in_scaled_numbers(feasible_part(scaled_.source, tour).customers)});
  return pack_possible(std::move(runs));
}

}  // namespace salvo::vrp
