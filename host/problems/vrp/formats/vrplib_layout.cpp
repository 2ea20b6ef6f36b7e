#include "host/problems/vrp/formats/vrplib_layout.h"

#include <fmt/format.h>

#include <algorithm>

namespace salvo::vrp {
namespace {

constexpr size_t most_entries = 1000;

bool is_data(std::string_view text) {
  const char first = text[0];
  if ((first < 'A' || first > 'Z') && (first < 'a' || first > 'z')) return true;
  const std::string_view word = take_word(text);
  return same_word(word, "NAN") || same_word(word, "INF");
}

std::string key_name(std::string_view words) {
  std::string name;
  for (std::string_view word; !(word = take_word(words)).empty();) {
    name += (name.empty() ? "" : "_") + upper_case(word);
  }
  std::ranges::replace(name, '-', '_');
  return name;
}

void add_row(Section& section, const Line& row) {
  if (section.row_count++ == 0) section = {section.line, 1, row.text, row.number};
  section.text = {section.text.begin(), row.text.end()};
}

}  // namespace

bool lists_word(std::string_view list, std::string_view word) {
  for (std::string_view listed; !(listed = take_word(list)).empty();) {
    if (listed == word) return true;
  }
  return false;
}

bool is_supported_section(std::string_view name) {
  const auto has_it = [&](const auto& field) { return field.vrplib.section == name; };
  return lists_word(
             "NODE_COORD_SECTION DISPLAY_DATA_SECTION EDGE_WEIGHT_SECTION DEPOT_SECTION "
             "VEHICLES_DEPOT_SECTION VEHICLES_ALLOWED_CLIENTS_SECTION "
             "VEHICLES_RELOAD_DEPOT_SECTION",
             name) ||
         std::ranges::any_of(stop_fields, has_it) || std::ranges::any_of(vehicle_fields, has_it);
}

bool is_supported_key(std::string_view name) {
  const auto has_it = [&](const auto& field) { return lists_word(field.vrplib.keys, name); };
  return lists_word("TYPE DIMENSION EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT VEHICLES", name) ||
         std::ranges::any_of(stop_fields, has_it) || std::ranges::any_of(vehicle_fields, has_it);
}

bool only_describes(std::string_view name) {
  return name.empty() || lists_word("NAME COMMENT NODE_COORD_TYPE DISPLAY_DATA_TYPE", name);
}

bool changes_problem(std::string_view name) {
  // These are keys of LKH, PyVRP and the sets with electric vehicles, or resemble such keys.
  constexpr std::string_view starts[] = {"VEHICLES_", "CAPACITY_", "MAX_", "MTSP_", "ENERGY_"};
  constexpr std::string_view names[] = {
      "SCALE",    "SALESMEN", "STATIONS",     "RISK_THRESHOLD",     "DEMAND_DIMENSION",
      "VEHICLE",  "TRUCKS",   "NUM_VEHICLES", "NUMBER_OF_VEHICLES", "VEHICLE_CAPACITY",
      "DURATION", "SPEED",    "FIXED_COST",   "SERVICE_TIMES"};
  return is_supported_key(name) || std::ranges::count(names, name) > 0 ||
         std::ranges::any_of(starts, [&](auto start) { return name.starts_with(start); });
}

std::optional<std::pair<std::string, std::string_view>> split_key(std::string_view text) {
  if (is_data(text)) return std::nullopt;
  const std::string_view bare = without_comment(text);
  constexpr size_t longest_name = 100;
  size_t end = bare.substr(0, longest_name).find_first_of(":=");
  std::string_view value = bare;
  const std::string_view first = take_word(value);
  const std::string first_name = key_name(first.substr(0, longest_name));
  if (first_name == "COMMENT") return std::pair(first_name, "");
  if (end != std::string_view::npos) {
    value = trimmed(bare.substr(end + 1));
  } else if (bare.size() < longest_name && key_name(bare).ends_with("_SECTION")) {
    end = bare.size();
    value = {};
  } else {
    end = first.size();
    value = trimmed(value);
    const bool is_one_word = std::ranges::none_of(value, is_blank);
    if (!is_one_word && first_name != "NAME" && !first_name.ends_with("_SECTION")) {
      // "SERVICE TIME 10" is a key all the same.
      end = bare.find_last_of(" \t");
      if (end >= longest_name || !parse_number(bare.substr(end + 1))) return std::nullopt;
      value = bare.substr(end + 1);
    }
  }
  std::string name = key_name(bare.substr(0, end));
  // A name may have a # in it.
  if (name == "NAME" && !value.empty()) value = {value.begin(), text.end()};
  if (value.size() > 1 && value.starts_with('"') && value.ends_with('"')) {
    value = trimmed(value.substr(1, value.size() - 2));
  }
  return std::pair(std::move(name), value);
}

VrplibLayout::VrplibLayout(const TextFile& file) {
  Section* open = nullptr;
  for (const Line line : file.lines()) {
    const bool data = is_data(line.text);
    if (data && open != nullptr) {
      add_row(*open, line);
      continue;
    }
    const auto [name, value] = split_key(line.text).value_or(std::pair("", ""));
    const bool heading = name.ends_with("_SECTION");
    if (keys.size() + sections.size() > most_entries) {
      file.fail(line.number, fmt::format("there are more than {} keys", most_entries));
    }
    if (has_eof) {
      if (heading || changes_problem(name)) file.fail(line.number, "more data follows EOF");
    } else if (name == "EOF") {
      has_eof = true;
      open = nullptr;
    } else if (heading) {
      const auto [entry, is_new] = sections.try_emplace(name, Section{line.number});
      if (!is_new) file.fail(line.number, fmt::format("{} appears twice", name));
      open = &entry->second;
      if (!value.empty() && !starts_comment(value)) add_row(*open, {line.number, value});
    } else if (data) {
      // Anything may stand above the first key that matters, as a title.
      std::string_view rest = line.text;
      const auto matters = [](const auto& key) { return changes_problem(key.first); };
      if (parse_number(take_word(rest)) &&
          (!sections.empty() || std::ranges::any_of(keys, matters))) {
        file.fail(line.number, "these numbers stand outside any section");
      }
    } else if (open != nullptr && line.text.find_first_of(":=") == std::string_view::npos &&
               !changes_problem(name)) {
      file.fail(line.number, fmt::format("expected numbers, a key or a section, and found {}",
                                         quote(line.text)));
    } else if (name.empty()) {
      std::string_view rest = line.text;
      if (!keys.empty() && changes_problem(key_name(take_word(rest)))) {
        file.fail(line.number, fmt::format("expected a key, a colon and a value, and found {}",
                                           quote(line.text)));
      }
    } else {
      open = nullptr;
      const auto [entry, is_new] = keys.try_emplace(name, Line{line.number, value});
      if (!is_new && changes_problem(name) && !same_word(entry->second.text, value)) {
        file.fail(line.number, fmt::format("{} was already given on line {}", quote(name),
                                           entry->second.number));
      }
    }
  }
}

std::optional<Line> VrplibLayout::key(std::string_view name) const {
  const auto found = keys.find(std::string(name));
  return found == keys.end() ? std::nullopt : std::optional(found->second);
}

const Section* VrplibLayout::section(std::string_view name) const {
  const auto found = sections.find(std::string(name));
  return found == sections.end() ? nullptr : &found->second;
}

std::string VrplibLayout::type() const {
  std::string type = upper_case(key("TYPE").value_or(Line{0, "CVRP"}).text);
  // Some files of TSPLIB name their maker there.
  return type.starts_with("TSP (") ? "TSP" : type;
}

bool VrplibLayout::is_tour() const { return type() == "TSP" || type() == "ATSP"; }

bool VrplibLayout::needs(const VrplibPlace& place) const {
  return (place.needed_by == "*" && !is_tour()) || lists_word(place.needed_by, type());
}

}  // namespace salvo::vrp
