// The fleet of a VRPLIB file: keys for all vehicles, or PyVRP's sections with a row for each.
#include <fmt/format.h>

#include <array>

#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/formats/vrplib_layout.h"

namespace salvo::vrp {
namespace {

constexpr int max_listed_vehicles = 1'000'000;

using Row = std::span<const std::string_view>;

/// Vehicles with the same identity are of one type.
auto identity_of(const VehicleType& type) {
  std::array<double, std::size(vehicle_fields)> values{};
  for (size_t index = 0; const VehicleField& field : vehicle_fields)
    values[index++] = type.*field.member;
  return std::tuple(values, type.depot, type.allowed);
}

void set_field(VehicleType& type, const VehicleField& field, double value) {
  double& own = type.*field.member;
  if (!field.vrplib.zero_is_none) {
    own = value;
  } else if (value > 0) {
    own = std::min(own, value);
  }
}

/// The vehicle that the file's keys describe.
VehicleType common_type(const TextFile& file, const VrplibLayout& layout) {
  VehicleType type;
  for (const VehicleField& field : vehicle_fields) {
    const std::vector<std::string_view> names = words_of(field.vrplib.keys);
    bool is_stated = layout.section(field.vrplib.section) != nullptr;
    for (const std::string_view name : names) {
      const auto key = layout.key(name);
      if (key) set_field(type, field, vrplib_value(file, *key, name, field));
      is_stated = is_stated || key;
    }
    if (is_stated || !layout.needs(field.vrplib)) continue;
    file.fail(file.last_line(), fmt::format("the file ends without {}",
                                            names.empty() ? field.vrplib.section : names[0]));
  }
  if (layout.is_tour()) type.count = 1;
  if (const auto key = layout.key("VEHICLES")) {
    type.count = file.integer(key->number, key->text, "VEHICLES", 1, INT32_MAX);
    if (layout.is_tour() && type.count > 1)
      file.fail(key->number, fmt::format("TYPE {} has one vehicle", layout.type()));
  }
  return type;
}

/// Returns the vehicles one by one, or none if no section lists them.
std::vector<VehicleType> listed_vehicles(const TextFile& file, const VrplibLayout& layout,
                                         const Instance& instance, const NodeOfWord& node_of) {
  const VehicleType common = common_type(file, layout);
  std::vector<VehicleType> vehicles;
  const auto each_row = [&](std::string_view name, bool single, const auto& read) {
    const Section* const section = layout.section(name);
    if (section == nullptr) return;
    if (std::cmp_not_equal(section->row_count, common.count)) {
      file.fail(section->line,
                fmt::format("{} has {} rows, which VEHICLES must equal", name, section->row_count));
    }
    if (common.count > max_listed_vehicles) {
      file.fail(section->line,
                fmt::format("more than {} vehicles are listed", max_listed_vehicles));
    }
    if (!single && int64_t{common.count} * instance.size() > max_site_pairs) {
      file.fail(section->line,
                fmt::format("vehicles times nodes are more than {}", max_site_pairs));
    }
    vehicles.resize(section->row_count, common);
    std::vector<bool> seen(vehicles.size());
    for (const Line row : section->rows()) {
      const std::vector<std::string_view> words = words_of(without_comment(row.text));
      if (words.empty() || (single && words.size() != 2))
        file.fail(row.number, "expected a vehicle and one value");
      const int index =
          file.integer(row.number, words[0], "a vehicle's number", 1, common.count) - 1;
      if (seen[index]) file.fail(row.number, fmt::format("vehicle {} is listed twice", index + 1));
      seen[index] = true;
      read(row.number, Row(words).subspan(1), vehicles[index]);
    }
  };
  for (const VehicleField& field : vehicle_fields) {
    each_row(field.vrplib.section, true, [&](int line, Row row, VehicleType& type) {
      set_field(type, field, vrplib_value(file, {line, row[0]}, field.vrplib.noun, field));
    });
  }
  each_row("VEHICLES_DEPOT_SECTION", true, [&](int line, Row row, VehicleType& type) {
    type.depot = node_of(line, row[0]);
    if (instance.is_customer(type.depot))
      file.fail(line, fmt::format("node {} is not a depot", row[0]));
  });
  const bool limits_reloads = layout.key("VEHICLES_MAX_RELOADS") ||
                              layout.section("VEHICLES_MAX_RELOADS_SECTION") != nullptr;
  each_row("VEHICLES_RELOAD_DEPOT_SECTION", false, [&](int line, Row row, VehicleType& type) {
    for (const std::string_view word : row) {
      if (node_of(line, word) != type.depot)
        file.fail(line, "a vehicle can reload only at its own depot");
    }
    if (row.empty() || !limits_reloads) type.max_reloads = row.empty() ? 0 : unlimited;
  });
  each_row("VEHICLES_ALLOWED_CLIENTS_SECTION", false, [&](int line, Row row, VehicleType& type) {
    type.allowed.resize(instance.nodes.size());
    for (const std::string_view word : row) type.allowed[node_of(line, word)] = true;
  });
  return vehicles;
}

}  // namespace

void read_vrplib_fleet(const TextFile& file, const VrplibLayout& layout, const NodeOfWord& node_of,
                       Instance& instance) {
  const std::vector<VehicleType> vehicles = listed_vehicles(file, layout, instance, node_of);
  instance.fleet.assign(vehicles.empty() ? 1 : 0, common_type(file, layout));
  std::map<decltype(identity_of(VehicleType())), int> types;
  for (const VehicleType& vehicle : vehicles) {
    const auto [entry, is_new] = types.emplace(identity_of(vehicle), types.size());
    if (types.size() > max_types)
      file.fail(0, fmt::format("more than {} types of vehicle", max_types));
    if (is_new) instance.fleet.emplace_back(vehicle).count = 0;
    ++instance.fleet[entry->second].count;
    instance.listed_vehicles.push_back(entry->second);
  }
  if (instance.more_depots == 0 || layout.section("VEHICLES_DEPOT_SECTION") != nullptr) return;
  if (layout.key("VEHICLES")) {
    instance.assumptions.emplace_back(
        "every vehicle is at the first depot, as no VEHICLES_DEPOT_SECTION places them");
    return;
  }
  for (int depot = instance.customers() + 1; depot < instance.size(); ++depot) {
    instance.fleet.emplace_back(VehicleType(instance.fleet[0])).depot = depot;
  }
}

}  // namespace salvo::vrp
