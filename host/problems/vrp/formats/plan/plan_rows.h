// Finds the stop and the vehicle that a row of a plan's table names.
#pragma once

#include "host/problems/vrp/formats/plan/vehicle_names.h"
#include "host/support/io/csv.h"
#include "host/support/io/names.h"

namespace salvo::vrp {

class PlanRows {
 public:
  /// Throws InputError if the table has no column that names stops.
  PlanRows(const Instance& instance, const TextFile& file);

  CsvReader table;
  VehicleNames vehicles;

  /// The text of a column, without the apostrophe that kept it from being a formula.
  [[nodiscard]] std::string text(const CsvReader::Column& column) const;
  /// How the row names its stop. It is empty in a row that has none, such as one of totals.
  [[nodiscard]] std::string stop() const;
  /// Whether the column `event` of a working day's plan has this word.
  [[nodiscard]] bool is_event(std::string_view name) const {
    return same_word(table.text(event_), name);
  }

  /// Returns nothing if the instance has no such stop.
  [[nodiscard]] std::optional<int> customer() const;

 private:
  const Instance& instance_;
  CsvReader::Column name_;
  CsvReader::Column number_;
  CsvReader::Column event_ =
      instance_.is_working_day() ? table.optional({"event"}) : CsvReader::Column();
  NameIndex stops_;
};

/// Whether the current row has yes, or a cross, in this column.
bool is_marked(const CsvReader& table, const CsvReader::Column& column);

inline const Headings plan_headings = {"route", "vehicle_name", "name", "customer", "stop"};

}  // namespace salvo::vrp
