#include "host/problems/mdvsp/search/dive.h"

#include <bit>
#include <cmath>

#include "host/engine/search/annealing.h"
#include "kernels/backends/cpu/fork_join.h"

namespace salvo::mdvsp {
namespace {

using enum Parameter::Kind;

constexpr Parameter of_bound[] = {
    {"bound_steps", whole, 1000, 0, 1e6, "Subgradient steps for the Lagrangian bound"},
};

constexpr Parameter of_dive[] = {
    {"dive_steps", whole, 80, 1, 1e6, "Subgradient steps after each fixing"},
    {"fixed_share", real, 0.15, 0.001, 1, "The share of the free vehicles that each fixing takes"},
    {"part_trips", whole, 250, 1, 1e5, "The mean number of trips in a part"},
    {"idle_steps", whole, 300, 0, 1e6, "Steps of ILS after a round of dives that gained nothing"},
};

/// The vehicles to fix: a share of them, and all that are beyond doubt. Some luck in the ranking
/// makes two dives on one part differ.
Vehicles most_agreed(const Relaxation& relaxation, const Vehicles& vehicles, double share,
                     kernels::Random& random) {
  constexpr double beyond_doubt = 0.99;
  constexpr double most_luck = 0.3;
  std::vector<std::pair<double, size_t>> ranked;
  for (const Vehicle& vehicle : vehicles) {
    const double agreement = relaxation.agreement(vehicle);
    const double luck = agreement > beyond_doubt ? 1 : most_luck * random.below(1024) / 1024;
    ranked.emplace_back(-agreement - luck, ranked.size());
  }
  std::ranges::sort(ranked);
  std::vector<int> room = relaxation.part().capacities;
  Vehicles chosen;
  for (const auto& [score, index] : ranked) {
    const bool enough =
        static_cast<double>(chosen.size()) >= share * static_cast<double>(vehicles.size());
    if (enough && -score < 1 + beyond_doubt) break;
    if (room[vehicles[index].depot]-- > 0) chosen.push_back(vehicles[index]);
  }
  return chosen;
}

/// Calls found() with each schedule of the relaxation's part that costs less than all before it,
/// and than the ceiling.
void dive(Relaxation relaxation, int64_t ceiling, const Parameters& parameters,
          kernels::Random random, const Stop& stop, const std::function<void(Vehicles)>& found) {
  constexpr double rebate_for_use = 0.2;
  const Network& network = relaxation.network();
  const int steps = parameters.whole("dive_steps");
  // The ceiling is what the free trips may cost.
  const Stop gives_up = [&] {
    return relaxation.part().trips.empty() || relaxation.estimate() >= ceiling || stop();
  };
  Vehicles fixed;
  for (Ascent ascent{2 * steps, 0.06, 0.003}; relaxation.ascend(ascent, gives_up);
       ascent = {steps, 0.03, 0.003}) {
    const Part& free = relaxation.part();
    const Vehicles vehicles = assign_depots(
        network, relaxation.chains_with([](const Link& link) { return rebate_for_use * link.use; }),
        free.capacities);
    if (const int64_t cost = network.cost(vehicles, free.capacities); cost < ceiling) {
      ceiling = cost;
      Vehicles schedule = fixed;
      schedule.insert(schedule.end(), vehicles.begin(), vehicles.end());
      found(std::move(schedule));
    }
    const Vehicles chosen =
        most_agreed(relaxation, vehicles, parameters.real("fixed_share"), random);
    if (chosen.empty()) return;
    ceiling -= network.cost(chosen, free.capacities);
    fixed.insert(fixed.end(), chosen.begin(), chosen.end());
    relaxation = relaxation.restricted(Network::without(free, chosen));
  }
}

const Space& started(Search& search) {
  search.polish(search.space().start());
  return dynamic_cast<const Space&>(search.space());
}

void run_dive(Search& search, const Parameters& parameters) {
  Diver diver(search, parameters);
  const Describe state = [&](StateArchive& archive) { archive(diver); };
  if (!search.resume(state)) diver.dive_on_whole();
  while (search.goes_on(state) && search.count_host_iteration()) {
    diver.dive_on_parts();
    // Where few connections exist or the depots are tight, a dive may find no schedule at all. A
    // MIP then looks for one, ever more rarely and on ever more arcs.
    const auto round = static_cast<uint64_t>(search.iterations());
    if (search.best_is_feasible() || !lp::has_solver() || !std::has_single_bit(round)) continue;
    if (diver.space().network().instance().days > 1) continue;
    const auto effort = static_cast<double>(round);
    if (!search.goes_on()) return;
    solve_on_arcs(search, diver,
                  std::min(2000 + 15 * effort * search.space().scales().elements, 5e6),
                  std::min(200 * effort, 1e9));
  }
}

}  // namespace

std::span<const Parameter> bound_parameters() { return of_bound; }

Relaxation priced(const Relaxation& assignment, const Parameters& parameters, const Stop& stop) {
  Relaxation relaxation = assignment;
  relaxation.ascend({parameters.whole("bound_steps"), 0.3, 0.001}, stop);
  return relaxation;
}

std::vector<Parameter> Diver::parameters() { return {std::begin(of_dive), std::end(of_dive)}; }

Diver::Diver(Search& search, const Parameters& parameters)
    : search_(search),
      parameters_(parameters),
      space_(started(search)),
      random_(search.random()),
      root_(priced(space_.assignment(), parameters, [&] { return !search.goes_on(); })),
      partners_(space_.network().trips()) {
  if (!search.goes_on()) return;
  duals_ = root_.prove([&] { return search.is_cut_short(); });
  search.tighten_bound(static_cast<double>(duals_.bound()));
  for (const Link& link : root_.links()) {
    // The more a link is used, the more often it is listed.
    for (int copies = 1 + static_cast<int>(std::ceil(20 * link.use)); copies > 0; --copies) {
      partners_[link.from].push_back(link.to);
      partners_[link.to].push_back(link.from);
    }
  }
}

void Diver::dive_on_whole() {
  if (!search_.goes_on()) return;
  dive(
      root_, INT64_MAX / 2, parameters_, {random_.next(), 0, 0}, [&] { return !search_.goes_on(); },
      [&](const Vehicles& schedule) { search_.polish(space_.packed_of(schedule)); });
}

/// Grows each part from a random vehicle along the root's links, and takes it out of `rest`.
std::vector<Vehicles> Diver::choose_parts(Vehicles& rest) {
  constexpr int most_misses = 50;
  constexpr size_t fewest_vehicles = 6;
  std::vector<int> owners(partners_.size());
  for (int index = 0; const Vehicle& vehicle : rest) {
    for (const int trip : vehicle.trips) owners[trip] = index;
    ++index;
  }
  const auto any_of = [&](const std::vector<int>& items) {
    return items[random_.below(static_cast<int>(items.size()))];
  };
  std::vector<Vehicles> parts;
  size_t left = rest.size();
  while (std::ssize(parts) < search_.settings().width && left > 0) {
    Vehicles& part = parts.emplace_back();
    const int mean = parameters_.whole("part_trips");
    const int wanted = mean / 2 + random_.below(mean + 1);
    std::vector<int> trips;
    for (int misses = 0;
         left > 0 && (std::ssize(trips) < wanted || part.size() < fewest_vehicles);) {
      int trip = trips.empty() ? 0 : any_of(trips);
      const bool afresh = trips.empty() || misses > most_misses || partners_[trip].empty();
      trip = afresh ? random_.below(space_.network().trips()) : any_of(partners_[trip]);
      Vehicle& vehicle = rest[owners[trip]];
      ++misses;
      if (vehicle.trips.empty()) continue;
      misses = 0;
      trips.insert(trips.end(), vehicle.trips.begin(), vehicle.trips.end());
      part.push_back(std::exchange(vehicle, {}));
      --left;
    }
  }
  std::erase_if(rest, [](const Vehicle& vehicle) { return vehicle.trips.empty(); });
  return parts;
}

void Diver::dive_on_parts() {
  if (!search_.goes_on()) return;
  const Network& network = space_.network();
  Vehicles schedule = space_.vehicles_of(search_.best());
  const std::vector<int> spare = Network::without(network.whole(), schedule).capacities;
  std::vector<Vehicles> parts = choose_parts(schedule);
  const auto count = static_cast<int>(parts.size());
  const uint64_t seed = random_.next();
  const Stop stop = [&] { return search_.is_cut_short(); };
  std::vector<char> improved(count);

  in_parallel(count, search_.threads(), [&](int index) {
    Part part;
    // The parts share the unused vehicles.
    for (const int unused : spare) part.capacities.push_back((unused + count - 1 - index) / count);
    for (const auto& [depot, trips] : parts[index]) {
      ++part.capacities[depot];
      part.trips.insert(part.trips.end(), trips.begin(), trips.end());
    }
    std::ranges::sort(part.trips);
    const int64_t cost = network.cost(parts[index], part.capacities);
    dive(root_.restricted(std::move(part)), cost, parameters_,
         {seed, static_cast<uint64_t>(index), 0}, stop, [&](Vehicles better) {
           parts[index] = std::move(better);
           improved[index] = 1;
         });
  });

  if (std::ranges::count(improved, 1) == 0) {
    wander();
    return;
  }
  for (const Vehicles& part : parts) schedule.insert(schedule.end(), part.begin(), part.end());
  search_.polish(space_.packed_of(schedule));
}

/// Dives can keep missing what single moves find, on long duties and on tiny instances above all.
void Diver::wander() {
  constexpr double temperature = 0.1;
  constexpr double margin = 20;
  kernels::Burst burst;
  // Wandering that gains nothing grows shorter, down to an eighth.
  burst.steps = static_cast<int32_t>(
      search_.steps_for(parameters_.whole("idle_steps") >> std::min(vain_wanders_ / 8, 3)));
  burst.descent_chance = kernels::certain;
  burst.descent_margin = std::llround(margin * space_.scales().typical_delta);
  // Now and then it is far hotter, or a tiny instance would never leave its valley.
  set_temperature(burst, random_.below(8) == 0 && space_.scales().elements < 30 ? 1 : temperature,
                  space_.scales());
  const int64_t before = search_.best_cost();
  search_.take_steps(burst);
  vain_wanders_ = search_.best_cost() < before ? 0 : std::min(vain_wanders_ + 1, 64);
}

Controller dive_algorithm() {
  return {"dive", Diver::parameters(), run_dive, [](int /*trips*/) { return int64_t{1}; }, true};
}

}  // namespace salvo::mdvsp
