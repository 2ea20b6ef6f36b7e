#include "host/problems/mdvsp/search/paths.h"

#include <algorithm>
#include <cmath>

#include "host/problems/mdvsp/search/arc_model.h"

namespace salvo::mdvsp {
namespace {

constexpr Parameter of_reductions[] = {
    {"keep_r1", Parameter::whole, 0, 0, 1, "1 keeps the links of each depot's own assignment"},
    {"keep_r2", Parameter::whole, 0, 0, 1,
     "1 keeps the root of n cheapest links out of each trip and into it"},
    {"keep_reduced", Parameter::real, 20, 0, 1e6,
     "Keeps this many arcs per trip, by reduced cost. With all three at 0, every link is kept"},
};

}  // namespace

std::span<const Parameter> reduction_parameters() { return of_reductions; }

KeptLinks reduce_links(const Relaxation& assignment, const Duals& duals, const Vehicles& start,
                       const Parameters& parameters, const Stop& stop) {
  const Network& network = assignment.network();
  const int n = network.trips();
  const int m = network.depots();
  if (parameters.real("keep_r1") + parameters.real("keep_r2") + parameters.real("keep_reduced") ==
      0) {
    return {};
  }
  KeptLinks kept(m, KeptLinks::value_type(n));
  const auto keep = [&](int depot, int from, int to) {
    if (from == at_depot || to == at_depot || network.link(from, to) == network.absent()) return;
    kept[depot][from].emplace_back(to, network.link(from, to));
  };
  const auto keep_everywhere = [&](int from, int to) {
    for (int depot = 0; depot < m; ++depot) keep(depot, from, to);
  };
  for (const auto [depot, from, to] : arcs_of(start)) keep(depot, from, to);
  for (int depot = 0; depot < m && parameters.whole("keep_r1") != 0 && !stop(); ++depot) {
    for (const Chain& chain : assignment.chains_from(depot, stop)) {
      for (size_t i = 1; i < chain.size(); ++i) keep_everywhere(chain[i - 1], chain[i]);
    }
  }
  if (parameters.whole("keep_r2") != 0) {
    BestLinks best(n, static_cast<int>(std::ceil(std::sqrt(n))));
    for (int from = 0; from < n; ++from) {
      for (int to = from + 1; to < n; ++to) best.offer(from, to, network.link(from, to));
    }
    for (int trip = 0; trip < n; ++trip) {
      for (const auto& entry : best.out.of(trip)) keep_everywhere(trip, entry.other);
      for (const auto& entry : best.in.of(trip)) keep_everywhere(entry.other, trip);
    }
  }
  if (const auto most = static_cast<size_t>(parameters.real("keep_reduced") * n); most > 0) {
    const auto selection = select_arcs(network, duals, most, INT64_MAX, stop);
    if (selection) {
      for (const auto [depot, from, to] : selection->arcs) keep(depot, from, to);
    }
  }
  for (auto& of_depot : kept) {
    for (auto& links : of_depot) {
      std::ranges::sort(links);
      links.erase(std::ranges::unique(links).begin(), links.end());
    }
  }
  return kept;
}

std::vector<Path> cheap_paths(const Network& network, const KeptLinks& kept, int depot,
                              std::span<const int> trips, std::span<const double> prizes,
                              int most) {
  constexpr double tolerance = 1e-4;
  const int n = network.trips();
  const auto real = [&](int32_t cost) { return cost < network.absent() ? cost : lp::infinity; };
  std::vector<double> least(n, lp::infinity);
  std::vector<int> before(n, at_depot);
  for (const int trip : trips)
    least[trip] = real(network.pull_outs(trip)[depot]) - prizes[n + depot];
  std::vector<std::pair<double, int>> endings;
  for (const int trip : trips) {
    const double so_far = least[trip] - prizes[trip];
    const auto extend = [&](int to, double cost) {
      if (so_far + cost >= least[to]) return;
      least[to] = so_far + cost;
      before[to] = trip;
    };
    if (kept.empty()) {
      for (int to = trip + 1; to < n; ++to) extend(to, real(network.link(trip, to)));
    } else {
      for (const auto& [to, cost] : kept[depot][trip]) extend(to, cost);
    }
    const double whole = so_far + real(network.pull_ins(trip)[depot]);
    if (whole < -tolerance) endings.emplace_back(whole, trip);
  }

  std::ranges::sort(endings);
  std::vector<Path> paths;
  std::vector<bool> taken(n);
  for (const auto& [cost, last] : endings) {
    Chain chain;
    for (int trip = last; trip != at_depot; trip = before[trip]) chain.push_back(trip);
    if (std::ranges::any_of(chain, [&](int trip) { return taken[trip]; })) continue;
    for (const int trip : chain) taken[trip] = true;
    paths.push_back({cost, {depot, {chain.rbegin(), chain.rend()}}});
    if (std::ssize(paths) == most) break;
  }
  return paths;
}

}  // namespace salvo::mdvsp
