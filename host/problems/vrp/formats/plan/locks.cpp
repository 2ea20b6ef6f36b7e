#include "host/problems/vrp/formats/plan/locks.h"

#include <fmt/format.h>

#include "host/problems/vrp/formats/plan/edited_plan.h"
#include "host/problems/vrp/formats/plan/plan_rows.h"
#include "host/problems/vrp/formats/readers.h"

namespace salvo::vrp {
namespace {

struct Lock {
  SingleVehicle vehicle;
  int line;
};

/// By customer.
std::map<int, Lock> read_locks(const TextFile& file, const Instance& instance) {
  PlanRows rows(instance, file);
  CsvReader& table = rows.table;
  const CsvReader::Column vehicles = table.required({"vehicle_name"});
  const CsvReader::Column locked = table.optional({"locked"});
  std::map<int, Lock> locks;
  while (table.next()) {
    if (rows.is_event("reload") || rows.is_event("break")) continue;
    if (locked ? !is_marked(table, locked) : table.text(vehicles).empty()) continue;
    const std::optional<int> customer = rows.customer();
    if (!customer)
      table.fail(
          fmt::format("{} is locked, but is not a stop of this instance", quote(rows.stop())));
    const std::string name = rows.text(vehicles);
    if (name.empty()) table.fail("a locked stop needs its vehicle_name");
    const std::optional<SingleVehicle> vehicle = rows.vehicles.find(name);
    if (!vehicle || instance.fleet[vehicle->type].count == 0)
      table.fail(quote(name) + " is not a vehicle of this instance");
    if (!rows.vehicles.is_single(*vehicle))
      table.fail(fmt::format("there are several of {}; name one, as in {}", quote(name),
                             quote(name + " #1")));
    const VehicleType& type = instance.fleet[vehicle->type];
    if (!type.may_visit(*customer))
      table.fail(fmt::format("{} may not visit {}", quote(name), quote(rows.stop())));
    const Lock& first = locks.try_emplace(*customer, Lock{*vehicle, table.line()}).first->second;
    if (first.vehicle != *vehicle)
      table.fail(
          fmt::format("line {} locks {} to another vehicle", first.line, quote(rows.stop())));
  }
  return locks;
}

}  // namespace

void lock_stops(const TextFile& file, Instance& instance) {
  const std::map<int, Lock> locks = read_locks(file, instance);
  // This refuses a row whose route was changed, and whose vehicle_name was not.
  std::vector<std::string> unheard;
  if (is_plan_table(file)) read_plan_table(instance, file, PlanUse::start, unheard);
  if (locks.empty()) {
    instance.warnings.push_back(file.path() +
                                ": no stop is locked; mark some with yes in the column locked");
    return;
  }
  std::map<SingleVehicle, std::string> names;
  const VehicleNames vehicles(instance);
  for (const auto& [customer, lock] : locks) names.emplace(lock.vehicle, vehicles.of(lock.vehicle));
  const auto most = std::min<int64_t>(max_types, max_site_pairs / instance.size());
  if (std::ssize(instance.fleet) + std::ssize(names) > most)
    file.fail(0, fmt::format("the types and the vehicles with locks are more than {}", most));

  std::map<SingleVehicle, size_t> types;
  for (const auto& [vehicle, name] : names) {
    types[vehicle] = vehicle.number == 0 ? vehicle.type : instance.fleet.size();
    if (vehicle.number == 0) continue;
    VehicleType single = instance.fleet[vehicle.type];
    if (single.count != any_number) --instance.fleet[vehicle.type].count;
    single.count = 1;
    single.name = name;
    single.taken_from = vehicle.type;
    instance.fleet.push_back(std::move(single));
  }
  for (VehicleType& type : instance.fleet) type.allowed.resize(instance.nodes.size(), true);
  for (const auto& [customer, lock] : locks) {
    const size_t owner = types.at(lock.vehicle);
    instance.locks[customer] = static_cast<int>(owner);
    for (size_t type = 0; type < instance.fleet.size(); ++type)
      instance.fleet[type].allowed[customer] = type == owner;
  }
  instance.assumptions.push_back(
      fmt::format("{} locked to {}",
                  locks.size() == 1 ? "1 stop is" : fmt::format("{} stops are", locks.size()),
                  names.size() == 1 ? "1 vehicle" : fmt::format("{} vehicles", names.size())));
}

Tours on_locked_vehicles(const Instance& instance, Tours tours) {
  for (Tour& tour : tours) {
    if (instance.locks.empty() || tour.type < 0 || tour.type >= std::ssize(instance.fleet))
      continue;
    tour.type = instance.stated_type(tour.type);
    for (const int customer : tour.customers) {
      const auto lock = instance.locks.find(customer);
      if (lock != instance.locks.end() && instance.fleet[lock->second].taken_from == tour.type)
        tour.type = lock->second;
    }
  }
  return tours;
}

}  // namespace salvo::vrp
