#include "host/vrp/plain_space.h"

#include <numeric>

#include "host/vrp/crossover.h"
#include "host/vrp/savings.h"
#include "host/vrp/tables.h"

namespace salvo::vrp {

PlainSpace::PlainSpace(const Instance& instance, const Parameters& parameters, const Tours* initial,
                       double most_inner_edges)
    : RoutingSpace(instance, parameters) {
  // The scales come from savings even with another start, which may be a very poor one.
  const Routes typical = savings_routes(scaled_, neighbours_, scaled_.capacity);
  const size_t ample = std::max(2 * typical.size(), initial == nullptr ? 0 : initial->size()) + 16;
  typical_routes_ = static_cast<int>(typical.size());
  shape_.nodes = scaled_.size();
  shape_.routes = std::max(std::min({static_cast<int>(ample), instance.customers(),
                                     instance.fleet[0].count, instance.most_routes}),
                           1);
  shape_search(shape_, parameters, typical);
  scales_.neighbourhoods = kernels::vrp::swap_star + 1;
  scales_.typical_delta = typical_length(typical, most_inner_edges);
  price_violations();
  start_ = initial == nullptr ? within_fleet(typical) : code_of(*initial);
}

void PlainSpace::price_violations() {
  set_prices(runs_narrow(scaled_), shape_.routes, 4 * static_cast<double>(scaled_.max_edge),
             std::ranges::max(scaled_.nodes, {}, &ScaledNode::demand).demand, scaled_.max_edge);
}

/// Where the fleet is too small for the routes, loading finds places for the shortest ones.
Code PlainSpace::within_fleet(Routes routes) const {
  if (std::cmp_greater(routes.size(), shape_.routes)) {
    std::ranges::stable_sort(routes, std::greater(),
                             [](const auto& route) { return route.size(); });
    routes.resize(static_cast<size_t>(shape_.routes));
  }
  return pack(shape_, routes);
}

Code PlainSpace::construct(int /*number*/, kernels::Random& random) const {
  return within_fleet(
      savings_routes(scaled_, neighbours_, scaled_.capacity, greed_noise_, random.next()));
}

/// The customers in random order, cut into routes wherever a vehicle is full.
Code PlainSpace::scramble(kernels::Random& random) const {
  Sequence order(scaled_.nodes.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  kernels::shuffle(order, random);
  Routes routes(1);
  int64_t load = 0;
  for (const int customer : order) {
    load += scaled_.node(customer).demand;
    if (load > scaled_.capacity && std::cmp_less(routes.size(), shape_.routes)) {
      routes.emplace_back();
      load = scaled_.node(customer).demand;
    }
    routes.back().push_back(customer);
  }
  return pack(shape_, routes);
}

Code PlainSpace::cross(const Code& a, const Code& b, kernels::Random& random) const {
  const Routes donor = unpack(shape_, a);
  Routes receiver = unpack(shape_, b);
  std::vector<std::pair<size_t, Sequence>> gifts;
  for (const auto [from, to] : choose_gifts(scaled_, donor, receiver, random))
    gifts.emplace_back(to, donor[from]);
  return pack(shape_, with_routes(std::move(receiver), gifts));
}

kernels::Workload PlainSpace::workload(kernels::Target target) const {
  return make_workload(scaled_, neighbours_, shape_, target, threads());
}

kernels::Workload PlainSpace::workload_like(kernels::Target layout, kernels::Target target) const {
  return make_workload(scaled_, neighbours_, shape_, target, threads(), layout);
}

Tours PlainSpace::tours_of(const Code& code) const {
  Tours tours;
  for (Sequence& route : unpack(shape_, code)) {
    if (!route.empty()) tours.push_back({0, in_file_numbers(std::move(route))});
  }
  return tours;
}

Code PlainSpace::code_of(Tours tours) const {
  Routes routes;
  for (Tour& tour : tours) routes.push_back(in_scaled_numbers(std::move(tour.customers)));
  return within_fleet(std::move(routes));
}

}  // namespace salvo::vrp
