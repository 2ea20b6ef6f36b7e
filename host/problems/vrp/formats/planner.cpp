#include "host/problems/vrp/formats/planner.h"

#include <fmt/format.h>

#include <set>
#include <tuple>

#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/formats/road_matrix.h"
#include "host/problems/vrp/model/validation.h"
#include "host/support/io/clock.h"
#include "host/support/io/globe.h"

namespace salvo::vrp {
namespace {

/// A spreadsheet's row of totals would pass for a stop. A real stop may be named Total too.
bool is_total(std::string_view name, Point point, Point sum_above) {
  const auto agrees = [](double value, double sum) {
    return sum != 0 && std::abs(value - sum) <= 1e-6 * std::abs(sum);
  };
  return agrees(point.x, sum_above.x) && agrees(point.y, sum_above.y) && names_a_total(name);
}

/// Warns of places at 0, 0, which a geocoder gives when it finds nothing, and of others that lie
/// far from most, as they do when latitude and longitude are swapped.
void warn_of_strays(Instance& instance) {
  const auto median = [&](const auto& value_of) {
    std::vector<double> values(instance.nodes.size());
    for (int node = 0; node < instance.size(); ++node) values[node] = value_of(node);
    std::ranges::nth_element(values, values.begin() + instance.size() / 2);
    return values[values.size() / 2];
  };
  const Position middle{median([&](int node) { return instance.node(node).point.y; }),
                        median([&](int node) { return instance.node(node).point.x; })};
  const auto km_off = [&](int node) {
    return metres_between(middle, instance.position(node)) / 1000;
  };
  const double far = std::max(1000.0, 30 * median(km_off));
  constexpr int most_named = 5;
  int strays = 0;
  for (int node = 0; node < instance.size(); ++node) {
    const auto [lon, lat] = instance.node(node).point;
    const bool is_null = lon == 0 && lat == 0 && km_off(node) > 300;
    if ((!is_null && km_off(node) <= far) || ++strays > most_named) continue;
    instance.warnings.push_back(fmt::format(
        "{} lies at {}, {}, which is {:.0f} km from most places; its position may be missing or "
        "swapped",
        quote(instance.names[node]), lat, lon, km_off(node)));
  }
  if (strays <= most_named) return;
  instance.warnings.push_back(fmt::format("{} more places lie as far off", strays - most_named));
}

}  // namespace

bool names_a_total(std::string_view name) {
  constexpr std::string_view words[] = {"sum",    "total",  "totals", "subtotal", "summe", "gesamt",
                                        "totaal", "totale", "somme",  "soma",     "suma"};
  std::string key = name_key(name);
  std::erase(key, ':');
  return std::ranges::any_of(
      words_of(key), [&](std::string_view word) { return std::ranges::count(words, word); });
}

std::vector<std::string_view> depot_keys() {
  std::vector<std::string_view> keys{"name", "x", "y", "lat", "lon"};
  for (const StopField& field : stop_fields) {
    if (field.of_depots) keys.push_back(field.name);
  }
  return keys;
}

std::vector<std::string_view> stop_keys() {
  std::vector<std::string_view> keys = depot_keys();
  keys.insert(keys.end(), {"skills", "deliver_to"});
  for (const StopField& field : stop_fields) {
    if (!field.of_depots) keys.push_back(field.name);
  }
  return keys;
}

std::vector<std::string_view> vehicle_keys() {
  std::vector<std::string_view> keys{"name",   "count",     "depot",      "open",   "allowed",
                                     "skills", "end_depot", "open_start", "profile"};
  for (const VehicleField& field : vehicle_fields) keys.push_back(field.name);
  return keys;
}

template <class Owner, class Scaled>
void Planner::read(const Entry& entry, const Field<Owner, Scaled>& field, Owner& owner) {
  double& value = owner.*field.member;
  if (field.unit == Unit::instant || field.unit == Unit::load) return;
  const std::string word = entry.text(field.name).value_or("");
  if (stands_for_none(word) && (value == unlimited || field.unit == Unit::count)) {
    value = unlimited;
    return;
  }
  value = (field.unit == Unit::duration ? clock_.duration(entry, field.name)
                                        : entry.number(field.name, field.low, field.high))
              .value_or(value);
}

template <class Owner, class Scaled>
std::vector<double> Planner::amounts(const Entry& entry, const Field<Owner, Scaled>& field) {
  std::vector<double> all;
  each_item(entry, "", {field.name}, [&](const Entry& item) {
    const bool is_none =
        field.standard() == unlimited && stands_for_none(item.text(field.name).value_or(""));
    all.push_back(is_none
                      ? unlimited
                      : item.number(field.name, field.low, field.high).value_or(field.standard()));
  });
  if (all.empty() || all == std::vector{field.standard()}) return {};
  if (dimensions_ == 0) dimensions_ = all.size();
  if (all.size() != dimensions_) {
    entry.fail(fmt::format("{} needs an amount for each of the {} kinds of load, and has {}",
                           field.name, dimensions_, all.size()));
  }
  return all;
}

Planner::Place& Planner::add_place(const Entry& entry, PlannerClock::Role role) {
  if (depots_.size() + stops_.size() == max_nodes)
    entry.fail(fmt::format("more than {} places", max_nodes));
  const bool is_depot = role == PlannerClock::Role::depot;
  std::vector<Place>& places = is_depot ? depots_ : stops_;
  Place& place = places.emplace_back();
  place.row = depots_.size() + stops_.size() - 1;
  const auto number = static_cast<int>(places.size());
  place.name =
      entry.text("name").value_or(fmt::format("{} {}", is_depot ? "depot" : "stop", number));
  if (!places_.add(place.name, is_depot ? -number : number))
    entry.fail(fmt::format("{} is listed twice", quote(place.name)));

  const bool geographic = entry.text("lat") || entry.text("lon");
  const auto x = geographic ? entry.number("lon", -180, 180) : entry.number("x", -largest_value);
  const auto y = geographic ? entry.number("lat", -90, 90) : entry.number("y", -largest_value);
  const std::string kind = geographic ? "lat and lon" : x || y ? "x and y" : "no position";
  if (x.has_value() != y.has_value()) entry.fail("a position needs both " + kind);
  if (coordinates_.value_or(kind) != kind) {
    entry.fail(
        fmt::format("this has {}, and the first place has {}", kind, coordinates_.value_or("")));
  }
  coordinates_ = kind;
  instance_.geographic = geographic;
  instance_.has_points = x.has_value();
  place.node.point = {x.value_or(0), y.value_or(0)};
  sum_of_points_ = {sum_of_points_.x + x.value_or(0), sum_of_points_.y + y.value_or(0)};
  for (const StopField& field : stop_fields) {
    if (field.of_depots) read(entry, field, place.node);
  }
  if (is_depot) std::tie(place.node.ready, place.node.due) = clock_.window(entry, role);
  if (const std::string fault = fault_in_node(place.node); !fault.empty()) {
    const bool is_window = place.node.due < place.node.ready;
    entry.fail(fault + (is_window ? "; times after midnight go on from 24:00" : ""));
  }
  return place;
}

bool Planner::add_stop(const Entry& entry, bool collects) {
  const Point above = sum_of_points_;
  auto& [name, node, row] = add_place(entry, PlannerClock::Role::stop);
  if (is_total(name, node.point, above)) entry.fail("this adds up the rows above it; remove it");
  for (const StopField& field : stop_fields) {
    if (!field.of_depots) read(entry, field, node);
  }
  node.release = clock_.release(entry);
  Extras extras{amounts(entry, field_named(stop_fields, "demand")),
                amounts(entry, field_named(stop_fields, "pickup")), clock_.windows(entry)};
  const bool is_turned = collects && !extras.demands.empty();
  if (is_turned && !extras.pickups.empty())
    entry.fail("this row collects, but has both a demand and a pickup");
  if (is_turned) std::swap(extras.demands, extras.pickups);
  node.demand = extras.demands.empty() ? 0 : extras.demands[0];
  node.pickup = extras.pickups.empty() ? 0 : extras.pickups[0];
  node.ready = extras.windows.front().ready;
  node.due = extras.windows.back().due;
  if (dimensions_ > 1 || extras.windows.size() > 1)
    extras_[static_cast<int>(stops_.size())] = std::move(extras);
  for (const std::string& word : entry.list("skills").value_or(std::vector<std::string>())) {
    Skill& skill = skills_.try_emplace(name_key(word), Skill{word, {}}).first->second;
    skill.stops.push_back(static_cast<int>(stops_.size()));
  }
  return is_turned;
}

int Planner::node_of(int place) const {
  if (place >= depots()) return 1 + place - depots();
  return place == 0 ? 0 : static_cast<int>(stops_.size()) + place;
}

Instance& Planner::arrange() {
  instance_.more_depots = depots() - 1;
  instance_.nodes.resize(depots_.size() + stops_.size());
  instance_.names.resize(depots_.size() + stops_.size());
  instance_.rounding = Rounding::none;
  instance_.fleet.clear();
  for (int index = 0; index < instance_.size(); ++index) {
    const Place& place = index < depots() ? depots_[index] : stops_[index - depots()];
    const int node = node_of(index);
    instance_.nodes[node] = place.node;
    instance_.names[node] = place.name;
  }
  instance_.set_dimensions(dimensions_);
  for (const auto& [stop, extras] : extras_) {
    instance_.set_loads(stop, extras.demands, extras.pickups);
    instance_.set_windows(stop, extras.windows);
  }
  return instance_;
}

int Planner::node_named(const Entry& entry, const std::string& name, bool is_stop) const {
  const int found = places_.find(name).value_or(0);
  if (is_stop ? found <= 0 : found >= 0)
    entry.fail(fmt::format("{} is not the name of a {}", quote(name), is_stop ? "stop" : "depot"));
  return is_stop ? found : node_of(-found - 1);
}

void Planner::pair_up(const Entry& entry) {
  const int from = ++paired_;
  const std::optional<std::string> name = entry.text("deliver_to");
  if (!name) return;
  const int to = node_named(entry, *name, true);
  if (const std::string fault = fault_in_pair(instance_, from, to); !fault.empty())
    entry.fail(fault);
  instance_.pair_up(from, to);
}

void Planner::add_break(const Entry& entry) {
  VehicleType& type = instance_.fleet.back();
  const std::optional<double> duration = clock_.duration(entry, "duration");
  if (!duration) entry.fail("a break needs its duration");
  type.breaks.push_back({clock_.windows(entry), *duration, entry.text("name").value_or("")});
  if (const std::string fault = fault_in_type(instance_, type); !fault.empty()) entry.fail(fault);
}

void Planner::add_vehicles(const Entry& entry) {
  if (instance_.fleet.size() == max_types)
    entry.fail(fmt::format("more than {} types of vehicle", max_types));
  VehicleType type;
  type.name = entry.text("name").value_or(fmt::format("vehicle {}", instance_.fleet.size() + 1));
  const std::string stated_count = entry.text("count").value_or("");
  if (stated_count.empty() && entry.text("name")) uncounted_.push_back(type.name);
  const double count = stands_for_none(stated_count)
                           ? any_number
                           : entry.number("count", 0, any_number).value_or(any_number);
  if (count != std::floor(count)) entry.fail("count must be a whole number");
  type.count = static_cast<int>(count);
  for (const VehicleField& field : vehicle_fields) read(entry, field, type);
  std::tie(type.ready, type.due) = clock_.window(entry, PlannerClock::Role::vehicle);
  type.set_capacities(amounts(entry, field_named(vehicle_fields, "capacity")));
  // Where no stop has a load, the vehicles decide how many kinds there are.
  if (std::cmp_greater(dimensions_, instance_.dimensions())) instance_.set_dimensions(dimensions_);
  type.open = entry.flag("open");
  type.open_start = entry.flag("open_start");
  if (const auto depot = entry.text("end_depot")) type.end_depot = node_named(entry, *depot, false);
  if (type.open && type.end_depot) entry.fail("an open route has no end_depot");
  if (const auto name = entry.text("profile")) {
    const auto is_it = [&](const Profile& profile) { return same_name(profile.name, *name); };
    const auto found = std::ranges::find_if(instance_.profiles, is_it);
    if (found == instance_.profiles.end())
      entry.fail(fmt::format("{} is not the name of a profile", quote(*name)));
    type.profile = static_cast<int>(found - instance_.profiles.begin());
  }
  if (const auto depot = entry.text("depot")) {
    type.depot = node_named(entry, *depot, false);
  } else if (type.open_start && (type.open || type.end_depot)) {
    type.depot = type.end_depot.value_or(0);
  } else if (depots() > 1) {
    entry.fail("there are several depots, so each vehicle needs its depot");
  }
  if (const std::string fault = fault_in_type(instance_, type); !fault.empty()) entry.fail(fault);
  const auto names = entry.list("allowed");
  if ((names || !skills_.empty()) &&
      (std::ssize(instance_.fleet) + 1) * instance_.size() > max_site_pairs) {
    entry.fail(fmt::format("vehicles times places are more than {}", max_site_pairs));
  }
  if (names) {
    type.allowed.resize(instance_.nodes.size());
    for (const std::string& name : *names) type.allowed[node_named(entry, name, true)] = true;
  }
  apply_skills(entry, type);
  instance_.fleet.push_back(std::move(type));
}

void Planner::apply_skills(const Entry& entry, VehicleType& type) {
  std::set<std::string> own;
  for (const std::string& word : entry.list("skills").value_or(std::vector<std::string>()))
    own.insert(name_key(word));
  for (auto& [key, skill] : skills_) {
    if (own.contains(key)) {
      skill.is_offered = true;
      continue;
    }
    type.allowed.resize(instance_.nodes.size(), true);
    for (const int stop : skill.stops) type.allowed[stop] = false;
  }
}

void Planner::add_roads(Reading& reading) {
  const std::optional<TextFile> file = reading.file("matrix", /*may_be_output=*/true);
  const std::optional<TextFile> profiles = reading.file("profiles", /*may_be_output=*/true);
  if (!file && !profiles) return;
  std::vector<int> nodes(instance_.nodes.size());
  for (int index = 0; index < instance_.size(); ++index)
    nodes[(index < depots() ? depots_[index] : stops_[index - depots()]).row] = node_of(index);
  if (profiles) read_road_profiles(*profiles, nodes, instance_);
  if (file) read_road_matrix(*file, nodes, instance_);
}

Instance Planner::finish(const TextFile& file, std::optional<double> speed,
                         std::optional<double> detour) {
  if (instance_.fleet.empty()) file.fail(0, "there are no vehicles");
  if (instance_.matrix.empty() && !instance_.has_points)
    file.fail(0, "there are neither positions nor distances");
  const bool estimated = instance_.geographic && instance_.matrix.empty();
  if (detour && !estimated)
    file.fail(0, "a detour applies only to latitudes and longitudes without distances");
  if (speed && !instance_.times.empty())
    file.fail(0, "there is both a speed and a matrix of times");
  if (instance_.times.empty()) {
    speed = speed.value_or(instance_.geographic ? 30 : 60);
    instance_.pace = 60 / *speed;
    instance_.assumptions.push_back(
        fmt::format("{} {} an hour", *speed, estimated ? "km" : "units of length"));
  }
  if (estimated) estimate_roads(detour, instance_);
  for (const auto& [key, skill] : skills_) {
    if (skill.is_offered) continue;
    warn(fmt::format("no vehicle has the skill {}, which {} needs", quote(skill.name),
                     quote(instance_.names[skill.stops[0]])));
  }
  if (!uncounted_.empty()) {
    warn(fmt::format(
        "{}{} has no count, so the plan may use any number of it; give a count, or -1 for any",
        quote(uncounted_[0]),
        uncounted_.size() > 1 ? fmt::format(", like {} more,", uncounted_.size() - 1) : ""));
  }
  if (instance_.geographic) warn_of_strays(instance_);
  clock_.report(instance_);
  instance_.has_clock = instance_.has_clock || instance_.geographic;
  return std::move(instance_);
}

}  // namespace salvo::vrp
