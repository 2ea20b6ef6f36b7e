#include "host/problems/vrp/formats/plan/plan_rows.h"

namespace salvo::vrp {

bool is_marked(const CsvReader& table, const CsvReader::Column& column) {
  return !table.text(column).empty() && (same_word(table.text(column), "x") || table.flag(column));
}

PlanRows::PlanRows(const Instance& instance, const TextFile& file)
    : table(file, plan_headings),
      vehicles(instance),
      instance_(instance),
      name_(instance.names.empty() ? CsvReader::Column() : table.optional({"name"})),
      number_(name_ ? table.optional({"customer"}) : table.required({"customer"})) {
  for (int customer = 1; name_ && customer <= instance.customers(); ++customer) {
    // A line break in a name is written as a blank.
    stops_.add(without_controls(instance.names[customer]), customer);
  }
}

std::string PlanRows::text(const CsvReader::Column& column) const {
  return table.unguarded(column);
}

std::string PlanRows::stop() const { return text(table.text(name_).empty() ? number_ : name_); }

std::optional<int> PlanRows::customer() const {
  const double number = parse_number(table.text(number_)).value_or(0);
  const bool is_numbered =
      number >= 1 && number <= instance_.customers() && number == std::floor(number);
  const auto numbered = is_numbered ? std::optional(static_cast<int>(number)) : std::nullopt;
  const std::string name = text(name_);
  if (name.empty()) return numbered;
  if (const std::optional<int> found = stops_.find(std::string(table.text(name_)))) return found;
  if (const std::optional<int> found = stops_.find(name)) return found;
  // A spreadsheet saves the name 007 as 7.
  const std::optional<double> value = parse_number(name);
  return numbered && value && value == parse_number(instance_.names[*numbered]) ? numbered
                                                                                : std::nullopt;
}

}  // namespace salvo::vrp
