#include "host/problems/vrp/formats/table_row.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ranges>

#include "host/problems/vrp/model/fields.h"

namespace salvo::vrp {
namespace {

/// The further headings that a key may stand under, with blanks between them.
std::string_view aliases_of(std::string_view key) {
  constexpr std::pair<std::string_view, std::string_view> others[] = {
      {"name", "stop customer vehicle id"},
      {"lat", "latitude"},
      {"lon", "lng long longitude"},
      {"kind", "type"},
      {"count", "number"}};
  for (const auto& [name, aliases] : others) {
    if (name == key) return aliases;
  }
  for (const StopField& field : stop_fields) {
    if (field.name == key) return field.aliases;
  }
  for (const VehicleField& field : vehicle_fields) {
    if (field.name == key) return field.aliases;
  }
  return {};
}

}  // namespace

const CsvReader::Column& TableRow::column(std::string_view key) const {
  if (const auto known = columns_.find(key); known != columns_.end()) return known->second;
  CsvReader::Column found = table_.optional({key});
  for (const std::string_view alias : words_of(aliases_of(key))) {
    if (found) break;
    if (const CsvReader::Column other = table_.optional({alias})) found = other;
  }
  return columns_[std::string(key)] = found;
}

std::optional<std::string> TableRow::text(std::string_view field) const {
  const CsvReader::Column& place = column(field);
  if (table_.text(place).empty()) return std::nullopt;
  const bool is_name = field == "name" || field == "depot" || field == "allowed" ||
                       field == "skills" || field == "end_depot" || field == "deliver_to" ||
                       field == "profile";
  return is_name ? std::string(table_.text(place)) : table_.numeral(place);
}

std::optional<std::vector<std::string>> TableRow::list(std::string_view field) const {
  const std::optional<std::string> all = text(field);
  return all ? std::optional(items_of(*all, '|')) : std::nullopt;
}

std::vector<std::string> TableRow::items(std::string_view field) const {
  const std::string_view cell = table_.text(column(field));
  if (cell.find('|') == std::string_view::npos) return Entry::items(field);
  std::vector<std::string> all;
  for (const auto item : std::views::split(cell, '|'))
    all.emplace_back(trimmed({item.begin(), item.end()}));
  return all;
}

std::vector<CsvReader::Column> TableRow::unused(std::initializer_list<Fields> known) const {
  std::vector<CsvReader::Column> used;
  for (const Fields fields : known) {
    for (const std::string_view field : fields) used.push_back(column(field));
  }
  return table_.columns_besides(used);
}

void TableRow::warn_of_unused(std::initializer_list<Fields> known,
                              std::vector<std::string>& warnings) const {
  std::vector<std::string_view> headings;
  for (const CsvReader::Column& other : unused(known)) headings.push_back(other.name);
  if (headings.empty()) return;
  warnings.push_back(fmt::format("{}: ignoring the columns {}; --column FIELD=HEADING reads one",
                                 table_.file().path(), fmt::join(headings, ", ")));
}

}  // namespace salvo::vrp
