// The plan's CSV, with a row for each visit, reload, break and unserved stop. edited_plan.cpp reads
// it back.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "host/problems/vrp/check/omissions.h"
#include "host/problems/vrp/formats/plan/day.h"
#include "host/problems/vrp/formats/plan/outputs.h"
#include "host/problems/vrp/formats/solution_formats.h"
#include "host/support/io/csv.h"

namespace salvo::vrp {
namespace {

/// A column of the orders whose heading the plan has already is told apart by a prefix.
std::string plan_header(const Instance& instance) {
  std::string header = fmt::format(
      "route,stop,customer,{},demand,delivered_so_far,arrival,service_start,name,vehicle,delivered,"
      "load,vehicle_name,locked,pickup,ready,due,departure,route_departure,route_return,"
      "route_duration,route_length,route_load,route_cost",
      instance.geographic ? "lon,lat" : "x,y");
  if (instance.is_working_day()) header += ",event,more_loads,reason";
  std::set<std::string> taken;
  for (const std::string& heading : items_of(header, ',')) taken.insert(heading_of(heading));
  for (std::string heading : instance.notes->headings) {
    while (!taken.insert(heading_of(heading)).second) heading.insert(0, "order_");
    header += ',' + csv_field(heading);
  }
  return header + '\n';
}

class PlanTable {
 public:
  explicit PlanTable(const Instance& instance)
      : instance_(instance), text_(plan_header(instance)) {}

  void add_day(int route, const VehicleDay& day) {
    const int stated_type = instance_.stated_type(day.tour.type);
    const std::string& name = instance_.fleet[stated_type].name;
    const std::string type = name.empty() ? std::to_string(stated_type) : csv_field(name);
    const std::string totals =
        fmt::format("{},{},{},{},{},{}", time(day.departure), time(day.end), amount(day.duration),
                    amount(day.length), amount(day.visits[0].load), amount(day.cost));
    const std::vector<std::vector<double>> loads = all_loads(instance_, day.tour);
    double delivered = 0;
    for (int stop = 1; const Event& event : day.events) {
      if (event.kind == Event::start || event.kind == Event::end) continue;
      const Visit& visit = day.visits[event.visit];
      const int customer = event.kind == Event::stop ? event.node : 0;
      const double given = customer > 0 ? visit.delivered : 0;
      delivered += given;
      text_ += fmt::format("{},{},{},{:.12g},{},{},{},{},{},{},{},{},{},{}", route,
                           event.kind == Event::pause ? "" : std::to_string(stop++),
                           place(customer, event.node), delivered, time(event.arrival),
                           time(event.begin), name_of(event.node), type, given, amount(visit.load),
                           csv_field(day.vehicle), order(customer), time(event.leave), totals);
      std::string more;
      for (size_t k = 1; k < loads.size(); ++k)
        more +=
            (k > 1 ? "|" : "") + fmt::format("{:.12g}", tidy(loads[k][event.visit]).get<double>());
      end_row(fmt::format("{},{},", event_names[event.kind], more), customer);
    }
  }

  void add_unserved(int customer) {
    text_ += fmt::format(",,{},,,,{},,,,,{},,,,,,,", place(customer, customer), name_of(customer),
                         order(customer));
    end_row("unassigned,," + csv_field(why_unserved(instance_, customer)), customer);
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  [[nodiscard]] std::string time(double value) const { return time_text(instance_, value); }
  static std::string amount(double value) { return tidy(value).dump(); }

  [[nodiscard]] std::string name_of(int node) const {
    return instance_.names.empty() || node == nowhere ? "" : csv_field(instance_.names[node]);
  }

  /// The columns from `customer` to `demand`.
  [[nodiscard]] std::string place(int customer, int node) const {
    const Point& point = instance_.node(std::max(node, 0)).point;
    const bool has_point = instance_.has_points && node != nowhere;
    return fmt::format("{},{},{}", node == nowhere ? "" : std::to_string(customer),
                       has_point ? fmt::format("{},{}", point.x, point.y) : ",",
                       instance_.node(customer).demand);
  }

  /// The columns from `locked` to `due`.
  [[nodiscard]] std::string order(int customer) const {
    const Node node = customer > 0 ? instance_.node(customer) : Node();
    return fmt::format("{},{},{},{}", instance_.locks.contains(customer) ? "yes" : "", node.pickup,
                       node.ready > 0 ? time(node.ready) : "",
                       node.due < unlimited ? time(node.due) : "");
  }

  void end_row(const std::string& of_day, int customer) {
    if (is_day_) text_ += ',' + of_day;
    if (customer == 0) text_.append(instance_.notes->headings.size(), ',');
    for (const std::string& note :
         customer > 0 ? notes_on(instance_, customer) : std::span<const std::string>())
      text_ += ',' + csv_field(note);
    text_ += '\n';
  }

  const Instance& instance_;
  bool is_day_ = instance_.is_working_day();
  std::string text_;
};

}  // namespace

std::string to_csv(const Instance& instance, const Tours& tours) {
  PlanTable table(instance);
  for (int route = 1; const VehicleDay& day : days_of(instance, tours)) table.add_day(route++, day);
  for (const int customer : unserved(instance, tours)) table.add_unserved(customer);
  return table.text();
}

}  // namespace salvo::vrp
