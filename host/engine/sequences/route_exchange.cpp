#include "host/engine/sequences/route_exchange.h"

namespace salvo {
namespace {

std::vector<int> routes_by_element(const Sequences& routes, int nodes) {
  std::vector<int> route_of(nodes);
  for (int number = 0; const Sequence& route : routes) {
    for (const int element : route) route_of[element] = number;
    ++number;
  }
  return route_of;
}

}  // namespace

Sequences exchange_routes(int nodes, const Sequences& receiver, const Sequences& donor, int element,
                          kernels::Random& random) {
  constexpr int64_t mean_further_256ths = int64_t{4} * 256;
  const std::vector<int> in_receiver = routes_by_element(receiver, nodes);
  const std::vector<int> in_donor = routes_by_element(donor, nodes);
  const int64_t filled = std::ssize(donor) - std::ranges::count_if(donor, &Sequence::empty);
  const int64_t wanted = 1 + std::min(random.exponential(mean_further_256ths), filled / 2);

  Sequences child;
  std::vector<bool> is_gift(donor.size());
  std::vector<double> covered(receiver.size());  // This is the share that the gifts hold.
  // By route of the donor: how well the gifts cover its elements' routes in the receiver.
  std::vector<double> pull(donor.size());
  for (int gift = in_donor[element]; gift >= 0 && std::ssize(child) < wanted;) {
    is_gift[gift] = true;
    child.push_back(donor[gift]);
    std::vector<double> added(receiver.size());
    for (const int given : donor[gift]) ++added[in_receiver[given]];
    for (size_t route = 0; route < receiver.size(); ++route) {
      if (added[route] == 0) continue;
      const double share = added[route] / static_cast<double>(receiver[route].size());
      covered[route] += share;
      for (const int other : receiver[route]) pull[in_donor[other]] += share;
    }
    gift = -1;
    double strongest = 0;
    for (size_t route = 0; route < donor.size(); ++route) {
      if (is_gift[route] || pull[route] == 0) continue;
      const double noisy = pull[route] / static_cast<double>(donor[route].size()) *
                           (kernels::certain + random.below(kernels::certain));
      if (noisy > strongest) gift = static_cast<int>(route);
      strongest = std::max(strongest, noisy);
    }
  }

  // As many routes go as have come, unless they are hardly touched. So does any that is nearly
  // gone.
  constexpr double hardly = 0.2;
  constexpr double nearly = 0.7;
  std::vector<double> most_covered = covered;
  const auto last_to_go =
      most_covered.begin() + std::min(std::ssize(child), std::ssize(covered)) - 1;
  std::ranges::nth_element(most_covered, last_to_go, std::greater());
  const double to_go = std::clamp(*last_to_go, hardly, nearly);
  for (size_t route = 0; route < receiver.size(); ++route) {
    if (covered[route] >= to_go || receiver[route].empty()) continue;
    std::erase_if(child.emplace_back(receiver[route]),
                  [&](int own) { return is_gift[in_donor[own]]; });
  }
  return child;
}

}  // namespace salvo
