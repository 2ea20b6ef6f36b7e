#include "host/problems/vrp/model/addresses.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace salvo::vrp {
namespace {

bool have_equal_roads(const Instance& instance, int one, int other) {
  for (int node = 0; node < instance.size(); ++node) {
    if (instance.length(one, node) != instance.length(other, node) ||
        instance.length(node, one) != instance.length(node, other) ||
        instance.travel(one, node) != instance.travel(other, node) ||
        instance.travel(node, one) != instance.travel(node, other)) {
      return false;
    }
  }
  return true;
}

}  // namespace

std::vector<int> addresses_with_depots(const Instance& instance) {
  std::vector<int> addresses = addresses_of(instance);
  for (int depot = 0; depot < instance.size(); depot = std::max(depot, instance.customers()) + 1) {
    for (int other = 0; other < instance.size(); ++other) {
      if (other == depot || instance.length(depot, other) > 0 ||
          !have_equal_roads(instance, depot, other))
        continue;
      addresses[depot] = addresses[other];
      if (instance.is_customer(other)) break;
    }
  }
  return addresses;
}

std::vector<int> addresses_of(const Instance& instance) {
  std::vector<int> addresses(instance.nodes.size());
  std::iota(addresses.begin(), addresses.end(), 0);
  if (!instance.matrix.empty() || !instance.times.empty()) {
    for (int customer = 2; customer <= instance.customers(); ++customer) {
      for (int first = 1; first < customer && addresses[customer] == customer; ++first) {
        if (addresses[first] == first && instance.length(customer, first) == 0 &&
            have_equal_roads(instance, customer, first)) {
          addresses[customer] = first;
        }
      }
    }
    return addresses;
  }
  std::vector<std::tuple<double, double, int>> sorted;
  for (int customer = 1; customer <= instance.customers(); ++customer)
    sorted.emplace_back(instance.node(customer).point.x, instance.node(customer).point.y, customer);
  std::ranges::sort(sorted);
  for (size_t i = 1; i < sorted.size(); ++i) {
    const auto [x, y, customer] = sorted[i];
    const auto [last_x, last_y, last] = sorted[i - 1];
    if (x == last_x && y == last_y) addresses[customer] = addresses[last];
  }
  return addresses;
}

}  // namespace salvo::vrp
