#include "host/problems/vrp/model/instance.h"

#include "host/problems/vrp/model/fields.h"

namespace salvo::vrp {

Windows merged(Windows windows) {
  std::ranges::sort(windows, {}, &Window::ready);
  Windows apart;
  for (const Window& window : windows) {
    if (apart.empty() || window.ready > apart.back().due) apart.push_back(window);
    apart.back().due = std::max(apart.back().due, window.due);
  }
  return apart;
}

void Instance::set_windows(int customer, const Windows& all) {
  nodes[customer].ready = all.front().ready;
  nodes[customer].due = all.back().due;
  if (all.size() > 1) windows[customer] = all;
}

void Instance::set_loads(int customer, const std::vector<double>& demands,
                         const std::vector<double>& pickups) {
  nodes[customer].demand = demands.empty() ? 0 : demands[0];
  nodes[customer].pickup = pickups.empty() ? 0 : pickups[0];
  for (size_t k = 1; k < demands.size(); ++k) more_loads[k - 1].demands[customer] = demands[k];
  for (size_t k = 1; k < pickups.size(); ++k) more_loads[k - 1].pickups[customer] = pickups[k];
}

void Instance::pair_up(int from, int to) {
  nodes[from].delivered_to = to;
  nodes[to].picked_up_at = from;
  nodes[to].demand = nodes[from].pickup;
  for (Dimension& load : more_loads) load.demands[to] = load.pickups[from];
}

bool Instance::is_working_day() const {
  const auto states = [](const auto& owner, const auto& fields) {
    return std::ranges::any_of(fields, [&](const auto& field) {
      return field.of_days && owner.*field.member != field.standard();
    });
  };
  return leaves_out || vehicles_first || !more_loads.empty() || !windows.empty() ||
         std::ranges::any_of(fleet,
                             [&](const VehicleType& type) {
                               return states(type, vehicle_fields) || type.open_start ||
                                      type.profile || !type.breaks.empty() ||
                                      (!type.open && type.end() != type.depot);
                             }) ||
         std::ranges::any_of(nodes, [](const Node& node) {
           return node.partner() != 0 || node.setup > 0 || node.release > 0 ||
                  node.prize < unlimited;
         });
}

}  // namespace salvo::vrp
