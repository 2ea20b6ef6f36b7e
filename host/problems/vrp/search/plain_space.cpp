#include "host/problems/vrp/search/plain_space.h"

#include <numeric>

#include "host/engine/sequences/edge_assembly.h"
#include "host/engine/sequences/route_exchange.h"
#include "host/problems/vrp/search/crossover.h"
#include "host/problems/vrp/search/savings.h"
#include "host/problems/vrp/search/segment_swaps.h"

namespace salvo::vrp {

PlainSpace::PlainSpace(const Instance& instance, const Parameters& parameters, const Tours* initial,
                       double most_inner_edges)
    : RoutingSpace(instance, parameters), assembly_chance_(parameters.chance("assembly_chance")) {
  // The scales come from savings even with another start, which may be a very poor one.
  Routes typical = savings_routes(scaled_, neighbours_, scaled_.capacity);
  if (!scaled_.timed && is_strongly_asymmetric(scaled_)) {
    // The shortest routes are joined to fit the fleet, which the swaps cannot exceed.
    std::ranges::stable_sort(typical, std::greater(), &Sequence::size);
    Routes joined = typical;
    const int fleet = std::max(std::min(instance.fleet[0].count, instance.most_routes), 1);
    for (int next = 0; std::ssize(joined) > fleet; joined.pop_back()) {
      Sequence& host = joined[fleet - 1 - next++ % fleet];
      host.insert(host.end(), joined.back().begin(), joined.back().end());
    }
    if (auto swapped = with_segments_swapped(scaled_, joined)) typical = std::move(*swapped);
  }
  const size_t ample = std::max(2 * typical.size(), initial == nullptr ? 0 : initial->size()) + 16;
  info_.routes = std::max(std::min({static_cast<int>(ample), instance.customers(),
                                    instance.fleet[0].count, instance.most_routes}),
                          1);
  configure_search(parameters, typical);
  scales_.typical_delta = typical_length(typical, most_inner_edges);
  info_.ruin.reconnect = parameters.chance("reconnect_chance");
  set_chains(info_.ruin, parameters, scales_.typical_delta);
  weigh_violations(parameters);
  start_ = initial == nullptr ? within_fleet(typical) : packed_of(*initial);
}

/// Where the fleet is too small for the routes, loading finds places for the shortest ones.
PackedSolution PlainSpace::within_fleet(Routes routes) const {
  if (std::cmp_greater(routes.size(), info_.routes)) {
    std::ranges::stable_sort(routes, std::greater(),
                             [](const auto& route) { return route.size(); });
    routes.resize(static_cast<size_t>(info_.routes));
  }
  return pack(info_, routes);
}

PackedSolution PlainSpace::construct(int /*number*/, kernels::Random& random) const {
  return within_fleet(
      savings_routes(scaled_, neighbours_, scaled_.capacity, greed_noise_, random.next()));
}

PackedSolution PlainSpace::scramble(kernels::Random& random) const {
  return pack(info_, random_routes(scaled_.capacity, random));
}

PackedSolution PlainSpace::cross(const PackedSolution& a, const PackedSolution& b,
                                 kernels::Random& random) const {
  const Routes donor = unpack(info_, a);
  Routes receiver = unpack(info_, b);
  std::vector<std::pair<size_t, Sequence>> gifts;
  for (const auto [from, to] : choose_gifts(scaled_, donor, receiver, random))
    gifts.emplace_back(to, donor[from]);
  return pack(info_, with_routes(std::move(receiver), gifts));
}

Child PlainSpace::breed(const PackedSolution& receiver, const PackedSolution& donor,
                        kernels::Random& random) const {
  const Sequence differing = changed_elements(info_, receiver, donor, info_.customers);
  if (differing.empty()) return focused(receiver, receiver, random);
  const Routes own = unpack(info_, receiver);
  const Routes other = unpack(info_, donor);
  std::optional<Routes> child;
  if (random.happens(assembly_chance_)) {
    const Terrain terrain{info_.nodes, scaled_.asymmetric || scaled_.has_windows,
                          [&](int from, int to) { return scaled_.distance(from, to); },
                          [&](int customer) { return neighbours_.of(customer); }};
    child = assemble_edges(terrain, own, other, random);
  }
  if (!child) {
    const int customer = differing[random.below(static_cast<int>(differing.size()))];
    child = exchange_routes(info_.nodes, own, other, customer, random);
  }
  return focused(within_fleet(std::move(*child)), receiver, random);
}

PackedSolution PlainSpace::packed_of(Tours tours) const {
  Routes routes;
  for (Tour& tour : tours) routes.push_back(in_scaled_numbers(std::move(tour.customers)));
  return within_fleet(std::move(routes));
}

}  // namespace salvo::vrp
