#include "host/problems/vrp/formats/plan/vehicle_names.h"

#include <fmt/format.h>

#include <set>

#include "host/support/io/text_file.h"

namespace salvo::vrp {

VehicleNames::VehicleNames(const Instance& instance) {
  const bool is_uniform = instance.stated_types() == 1;
  for (int type = 0; const VehicleType& vehicle : instance.fleet) {
    // A type without a name, or with that of an earlier one, goes by its number.
    std::string name = without_controls(vehicle.name);
    if (name.empty()) name = is_uniform ? "vehicle" : fmt::format("type {}", type);
    while (!index_.add(name, type)) name += fmt::format(" (type {})", type);
    types_.push_back(name);
    counts_.push_back(vehicle.count);
    lent_.push_back(0);
    if (const int origin = instance.stated_type(type); origin != type) {
      ++lent_[origin];
      if (counts_[origin] != any_number) ++counts_[origin];
    }
    ++type;
  }
}

std::string VehicleNames::of(SingleVehicle vehicle) const {
  const std::string& type = types_[vehicle.type];
  return vehicle.number == 0 ? type : fmt::format("{} #{}", type, vehicle.number);
}

std::vector<std::string> VehicleNames::of(const Tours& tours) const {
  const std::set<std::string> taken(types_.begin(), types_.end());
  std::vector<int> used(types_.size());
  std::vector<std::string> names;
  for (const Tour& tour : tours) {
    int& number = used[tour.type];
    const bool is_alone = counts_[tour.type] == 1 && number == 0;
    ++number;
    while (taken.contains(of({tour.type, number}))) ++number;
    names.push_back(of({tour.type, is_alone ? 0 : number}));
  }
  return names;
}

std::optional<SingleVehicle> VehicleNames::find(const std::string& name) const {
  if (const std::optional<int> type = index_.find(name)) return SingleVehicle{*type, 0};
  const size_t mark = name.rfind('#');
  if (mark == std::string::npos) return std::nullopt;
  const double stated = parse_number(trimmed(name.substr(mark + 1))).value_or(0);
  const std::optional<int> type = index_.find(std::string(trimmed(name.substr(0, mark))));
  if (!type || stated < 1 || stated > max_nodes || stated != std::floor(stated))
    return std::nullopt;
  const SingleVehicle vehicle{*type, static_cast<int>(stated)};
  if (const std::optional<int> own_type = index_.find(of(vehicle)))
    return SingleVehicle{*own_type, 0};
  if (vehicle.number <= counts_[*type])
    return SingleVehicle{*type, counts_[*type] == 1 ? 0 : vehicle.number};
  // The numbers pass over those that are the names of types, and so may exceed the count.
  const auto is_passed_over = [&](const std::string& other) {
    return other.starts_with(types_[*type] + " #");
  };
  const bool exists = vehicle.number - counts_[*type] <=
                      std::ranges::count_if(types_, is_passed_over) - lent_[*type];
  return exists ? std::optional(vehicle) : std::nullopt;
}

}  // namespace salvo::vrp
