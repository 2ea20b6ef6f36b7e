#include "host/problems/vrp/formats/plan/edited_plan.h"

#include <fmt/format.h>

#include "host/problems/vrp/formats/earlier_plan.h"
#include "host/problems/vrp/formats/plan/plan_rows.h"
#include "host/problems/vrp/formats/planner.h"

namespace salvo::vrp {
namespace {

struct EditedVisit {
  double place;  ///< The number in the column `stop`, which orders a route's visits.
  int customer;
  double delivered;
};

/// A route is known by its number, by its vehicle's name, or by both.
struct EditedRoute {
  std::string number;
  std::string vehicle;
  int line = 0;
  std::map<std::string, int> types =
      {};  ///< What the column `vehicle` says, and first on which line.
  std::vector<EditedVisit> visits = {};
};

class PlanReader {
 public:
  PlanReader(const Instance& instance, const TextFile& file, PlanUse use,
             std::vector<std::string>& warnings)
      : instance_(instance), file_(file), use_(use), warnings_(warnings), rows_(instance, file) {}

  Tours read() {
    const CsvReader::Column locked = rows_.table.optional({"locked"});
    bool has_idle_lock = false;
    while (rows_.table.next()) {
      const std::optional<int> customer = add_row();
      has_idle_lock = has_idle_lock || (customer && is_marked(rows_.table, locked) &&
                                        !instance_.locks.contains(*customer));
    }
    Tours tours;
    for (EditedRoute& route : routes_) {
      if (!route.visits.empty()) tours.push_back(tour_of(route));
    }
    if (has_idle_lock && use_ == PlanUse::start)
      warn("its column locked has no effect unless --locks names this file too");
    if (unplaced_ > 0)
      warn(
          fmt::format("{} of the rows have neither a route nor a vehicle_name, and are on no route",
                      unplaced_));
    if (is_shuffled_)
      warn(
          "the rows are not in the order of their routes and stops; the numbers decide, and rows "
          "only among equal ones");
    warn_of_gone(file_, gone_stops_, gone_vehicles_, warnings_);
    return tours;
  }

 private:
  void warn(std::string_view text) {
    warnings_.push_back(fmt::format("{}: {}", file_.path(), text));
  }

  std::optional<int> add_row() {
    const CsvReader& table = rows_.table;
    const std::string number = rows_.text(number_);
    const std::string vehicle = rows_.text(vehicle_);
    if (rows_.is_event("break")) return std::nullopt;
    const std::optional<int> customer = rows_.is_event("reload") ? reload : rows_.customer();
    if (!customer && (names_a_total(number) || names_a_total(vehicle) ||
                      (number.empty() && vehicle.empty() &&
                       (rows_.stop().empty() || names_a_total(rows_.stop()))))) {
      warn(fmt::format("line {} has no stop, and is left out", table.line()));
      return std::nullopt;
    }
    if (!customer && rows_.stop().empty()) table.fail("the row names no stop");
    if (!customer) {
      if (use_ == PlanUse::check)
        table.fail(fmt::format("{} is not a stop of this instance", quote(rows_.stop())));
      gone_stops_.push_back(quote(rows_.stop()));
      return std::nullopt;
    }
    if (number.empty() && vehicle.empty()) {
      unplaced_ += rows_.is_event("unassigned") ? 0 : 1;
      return customer;
    }

    const size_t index = route_of(number, vehicle);
    EditedRoute& route = routes_[index];
    if (!table.text(type_).empty()) route.types.emplace(rows_.text(type_), table.line());
    const double previous = route.visits.empty() ? 0 : route.visits.back().place;
    const bool is_placed = !table.text(place_).empty();
    const double place = is_placed ? table.number(place_, -1e9, 1e9) : previous;
    const bool goes_on = std::exchange(last_route_, index) == index;
    is_shuffled_ =
        is_shuffled_ || (!route.visits.empty() && (!goes_on || (is_placed && place <= previous)));
    const bool has_amount = instance_.split && !table.text(delivered_).empty();
    const double demand = instance_.node(*customer).demand;
    double amount = has_amount ? table.number(delivered_, 0, largest_value) : demand;
    if (instance_.split && use_ == PlanUse::start) {
      // A demand may have shrunk since.
      double& given = given_[*customer];
      if (given + amount > demand + 1e-9) amount = std::max(demand - given, 0.0);
      given += amount;
    }
    route.visits.push_back({place, *customer, amount});
    return customer;
  }

  /// It is the same for all spellings of one vehicle's name.
  [[nodiscard]] std::string key_of(const std::string& vehicle) const {
    const std::optional<SingleVehicle> known = rows_.vehicles.find(vehicle);
    return known ? rows_.vehicles.of(*known) : name_key(vehicle);
  }

  /// Where a row has both a number and a vehicle, they must agree with the other rows.
  size_t route_of(const std::string& number, const std::string& vehicle) {
    const auto find = [](const std::map<std::string, size_t>& routes, const std::string& key) {
      return routes.contains(key) ? std::optional(routes.at(key)) : std::nullopt;
    };
    const std::string key = key_of(vehicle);
    const std::optional<size_t> numbered = find(by_number_, number);
    // The name of a whole type may stand on several routes.
    const std::optional<SingleVehicle> known = rows_.vehicles.find(vehicle);
    const bool is_shared = known && !rows_.vehicles.is_single(*known) && !number.empty();
    const std::optional<size_t> named = is_shared ? std::nullopt : find(by_vehicle_, key);
    const size_t index = numbered.value_or(named.value_or(routes_.size()));
    if (index == routes_.size()) routes_.push_back({number, vehicle, rows_.table.line()});
    EditedRoute& route = routes_[index];
    const auto refuse = [&](const EditedRoute& other) {
      rows_.table.fail(fmt::format(
          "this row has the route {} and the vehicle_name {}, but line {} has {} and {}; change "
          "both columns, or empty one",
          quote(number), quote(vehicle), other.line, quote(other.number), quote(other.vehicle)));
    };
    if (named && named != index) refuse(routes_[*named]);
    if (route.number.empty()) route.number = number;
    if (route.vehicle.empty()) route.vehicle = vehicle;
    if ((!number.empty() && number != route.number) ||
        (!vehicle.empty() && key != key_of(route.vehicle)))
      refuse(route);
    if (!number.empty()) by_number_[number] = index;
    if (!vehicle.empty()) by_vehicle_[key] = index;
    return index;
  }

  /// The column `vehicle` has a type's name, or its number where it has none.
  std::optional<int> type_in(const std::string& text) {
    if (const std::optional<SingleVehicle> named = rows_.vehicles.find(text)) return named->type;
    const double number = parse_number(text).value_or(-1);
    const bool is_number = number >= 0 && number < static_cast<double>(instance_.fleet.size()) &&
                           number == std::floor(number);
    return is_number ? std::optional(static_cast<int>(number)) : std::nullopt;
  }

  int type_of(const EditedRoute& route) {
    if (route.vehicle.empty() && route.types.empty()) {
      if (instance_.stated_types() > 1)
        file_.fail(route.line,
                   "there are several types of vehicle, so this route needs a vehicle_name");
      return 0;
    }
    const std::string& decisive =
        route.vehicle.empty() ? route.types.begin()->first : route.vehicle;
    const std::optional<int> type = type_in(decisive);
    // Types may share a name, which is all that the column says of them.
    const auto label = [&](std::optional<int> any) {
      const int stated = any ? instance_.stated_type(*any) : -1;
      return any && !instance_.fleet[stated].name.empty() ? instance_.fleet[stated].name
                                                          : std::to_string(stated);
    };
    for (const auto& [text, line] : route.types) {
      if (label(type_in(text)) == label(type)) continue;
      if (route.vehicle.empty())
        file_.fail(line, fmt::format("this route has both the vehicle {} and {}", quote(text),
                                     quote(decisive)));
      warn(fmt::format("line {} has the vehicle {}, but its vehicle_name {} decides", line,
                       quote(text), quote(decisive)));
    }
    if (type) return *type;
    const std::string name = quote(decisive);
    if (use_ == PlanUse::check) file_.fail(route.line, name + " is not a vehicle of this instance");
    gone_vehicles_.push_back(name);
    return 0;
  }

  Tour tour_of(EditedRoute& route) {
    std::ranges::stable_sort(route.visits, {}, &EditedVisit::place);
    Tour tour{type_of(route), {}};
    if (use_ == PlanUse::check)
      tour.label =
          route.number.empty() ? "of " + quote(route.vehicle) : without_controls(route.number);
    for (const EditedVisit& visit : route.visits) {
      tour.customers.push_back(visit.customer);
      if (instance_.split) tour.delivered.push_back(visit.delivered);
    }
    return tour;
  }

  const Instance& instance_;
  const TextFile& file_;
  PlanUse use_;
  std::vector<std::string>& warnings_;
  PlanRows rows_;
  CsvReader::Column number_ = rows_.table.optional({"route"});
  CsvReader::Column vehicle_ = rows_.table.optional({"vehicle_name"});
  CsvReader::Column type_ = rows_.table.optional({"vehicle"});
  CsvReader::Column place_ = rows_.table.optional({"stop"});
  CsvReader::Column delivered_ = rows_.table.optional({"delivered"});
  std::vector<EditedRoute> routes_;
  std::map<std::string, size_t> by_number_;
  std::map<std::string, size_t> by_vehicle_;
  size_t last_route_ = 0;
  bool is_shuffled_ = false;
  int unplaced_ = 0;
  std::map<int, double> given_;  ///< What the rows so far deliver, by customer.
  std::vector<std::string> gone_stops_;
  std::vector<std::string> gone_vehicles_;
};

}  // namespace

bool is_plan_table(const TextFile& file) {
  std::optional<CsvScanner> header =
      file.looks_like_json() ? std::nullopt : find_header(file, plan_headings);
  if (!header || !header->next()) return false;
  const auto has = [&](std::string_view heading) {
    return std::ranges::count(header->fields(), heading, heading_of) > 0;
  };
  return (has("ROUTE") || has("VEHICLE_NAME")) && (has("NAME") || has("CUSTOMER"));
}

Tours read_plan_table(const Instance& instance, const TextFile& file, PlanUse use,
                      std::vector<std::string>& warnings) {
  return PlanReader(instance, file, use, warnings).read();
}

}  // namespace salvo::vrp
