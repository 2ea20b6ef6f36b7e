#include "host/problems/vrp/search/bundles.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "host/problems/vrp/model/addresses.h"
#include "host/problems/vrp/model/fields.h"

namespace salvo::vrp {
namespace {

/// Orders may share a bundle only if they agree in all of this.
auto key_of(const Instance& instance, int address, int customer) {
  const Node& node = instance.node(customer);
  std::vector<bool> access;
  for (const VehicleType& type : instance.fleet) {
    if (!type.allowed.empty()) access.push_back(type.may_visit(customer));
  }
  const bool is_soft = node.due < unlimited && node.lateness_cost < unlimited;
  const bool stays_single = is_soft || (node.demand > 0 && node.pickup > 0);
  return std::tuple(address, stays_single ? customer : 0, node.ready, node.due, node.pickup > 0,
                    std::move(access));
}

std::vector<double> cells_of(const std::vector<double>& matrix, int size,
                             const std::vector<int>& nodes) {
  std::vector<double> cells;
  for (size_t row = 0; !matrix.empty() && row < nodes.size(); ++row) {
    for (const int to : nodes) cells.push_back(matrix[int64_t{nodes[row]} * size + to]);
  }
  return cells;
}

}  // namespace

Bundles::Bundles(const Instance& source) : source_(source) {
  constexpr int fewest_orders = 4;
  // A bundle takes at most this share of any vehicle's room or time, so that routes still fill up.
  constexpr double share = 1.0 / 8;
  const std::vector<int> addresses = addresses_of(source);
  std::vector<int> counts(addresses.size());
  for (int customer = 1; customer <= source.customers(); ++customer) ++counts[addresses[customer]];
  const auto places = static_cast<double>(std::ssize(counts) - std::ranges::count(counts, 0));
  per_address_ = source.customers() / std::max(places, 1.0);
  if (source.split || std::ranges::max(counts) < fewest_orders || source.is_working_day()) return;

  double most_load = unlimited;
  double most_service = unlimited;
  for (const VehicleType& type : source.fleet) {
    const auto [ready, due] = source.shift_of(type);
    most_load = std::min(most_load, share * type.capacity);
    most_service = std::min({most_service, share * type.max_duration, share * (due - ready)});
  }
  std::map<decltype(key_of(source, 0, 0)), std::vector<int>> groups;
  for (int customer = 1; customer <= source.customers(); ++customer) {
    const int address = addresses[customer];
    if (counts[address] < fewest_orders) orders_.push_back({customer});
    if (counts[address] >= fewest_orders)
      groups[key_of(source, address, customer)].push_back(customer);
  }
  for (auto& [key, orders] : groups) {
    const Node& node = source.node(orders[0]);
    tie(std::move(orders), most_load, std::min(most_service, share * (node.due - node.ready)));
  }
  if (std::ssize(orders_) == source.customers()) return;
  std::ranges::sort(orders_);
  per_address_ = static_cast<double>(orders_.size()) / places;
  build_instance();
}

/// The smallest orders stay single, and so can fill the last room in a vehicle.
void Bundles::tie(std::vector<int> orders, double most_load, double most_service) {
  std::ranges::stable_sort(orders, {}, [&](int order) { return load_of(source_.node(order)); });
  for (size_t next = 0; next < orders.size();) {
    const size_t most = next;
    std::vector<int>& bundle = orders_.emplace_back();
    double load = 0;
    double service = 0;
    for (; next < orders.size(); ++next) {
      load += load_of(source_.node(orders[next]));
      service += source_.node(orders[next]).service;
      const bool fits = bundle.size() < most && load <= most_load && service <= most_service;
      if (!bundle.empty() && !fits) break;
      bundle.push_back(orders[next]);
    }
  }
}

void Bundles::build_instance() {
  std::vector<int> nodes{0};
  for (const std::vector<int>& bundle : orders_) nodes.push_back(bundle[0]);
  for (int depot = source_.customers() + 1; depot < source_.size(); ++depot) nodes.push_back(depot);
  Instance& bundled = bundled_.emplace(source_);
  bundled.matrix = cells_of(source_.matrix, source_.size(), nodes);
  bundled.times = cells_of(source_.times, source_.size(), nodes);
  const auto keep_listed = [&](auto& by_node) {
    std::remove_reference_t<decltype(by_node)> kept;
    for (size_t i = 0; !by_node.empty() && i < nodes.size(); ++i) kept.push_back(by_node[nodes[i]]);
    by_node = std::move(kept);
  };
  keep_listed(bundled.nodes);
  keep_listed(bundled.names);
  for (VehicleType& type : bundled.fleet) {
    keep_listed(type.allowed);
    if (type.depot > 0) type.depot -= source_.size() - bundled.size();
  }
  for (size_t index = 0; index < orders_.size(); ++index) {
    Node& node = bundled.nodes[index + 1];
    for (size_t i = 1; i < orders_[index].size(); ++i) {
      const Node& order = source_.node(orders_[index][i]);
      // The last order's service must begin within the window too.
      node.due = order.due - node.service;
      node.service += order.service;
      node.demand += order.demand;
      node.pickup += order.pickup;
    }
  }
}

Tours Bundles::packed(Tours of_orders) const {
  if (!bundled_) return of_orders;
  std::vector<int> bundle_of(source_.nodes.size());
  for (int number = 0; const std::vector<int>& bundle : orders_) bundle_of[bundle[0]] = ++number;
  for (Tour& tour : of_orders) {
    for (int& customer : tour.customers) customer = bundle_of[customer];
    std::erase(tour.customers, 0);
  }
  std::erase_if(of_orders, [](const Tour& tour) { return tour.customers.empty(); });
  return of_orders;
}

Tours Bundles::unpacked(Tours of_bundles) const {
  if (!bundled_) return of_bundles;
  for (Tour& tour : of_bundles) {
    std::vector<int> customers;
    for (const int bundle : tour.customers)
      customers.insert(customers.end(), orders_[bundle - 1].begin(), orders_[bundle - 1].end());
    tour.customers = std::move(customers);
  }
  return of_bundles;
}

}  // namespace salvo::vrp
