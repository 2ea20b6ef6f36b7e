// What a report says, apart from any format. All text in it is plain, and each writer escapes it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/report/chart.h"

namespace salvo::report {

struct Cell {
  std::string text;
  std::optional<double> value = {};  ///< The unrounded value serves for sorting and for CSV.
  bool bold = false;
  std::optional<std::string> csv_text = {};  ///< What scripts read, where that is another text.
};

// A value that is NaN leaves its cell empty.
Cell fixed(double value, int decimals);
/// Shows a value with three digits or more, and no exponent.
Cell rounded(double value);
/// Shows a value with all the digits that matter.
Cell exact(double value);
/// Shows a share as in "3 of 4". It sorts by the part.
Cell share(size_t part, size_t whole);

struct Column {
  std::string heading;
  std::string group = {};  ///< A heading over neighbouring columns.
  /// An idle column says nothing this time, so only CSV, which scripts read, keeps it.
  bool is_idle = false;
  /// A column that a released report lacked comes last in CSV, so that no other one moves.
  bool is_later = false;

  [[nodiscard]] std::string full_heading() const {
    return group.empty() ? heading : group + ": " + heading;
  }
};

Column later_column(std::string heading, std::string group = {});

struct Table {
  std::string name;  ///< The table's files are named after it.
  std::string title;
  std::string caption;
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows = {};
  size_t idle_rows = 0;  ///< So many of the last rows are only for CSV.

  [[nodiscard]] bool is_numeric(size_t column) const;
};

struct Figure {
  std::string name;
  std::string title;
  std::string caption;
  Chart chart;
};

struct Document {
  std::string title;
  std::vector<std::string> facts;
  std::vector<std::string> warnings;
  std::vector<Table> tables;
  std::vector<Figure> figures;
  std::vector<Figure> unshown_figures;  ///< These are only written to their files.
  /// These go to CSV: every table whole, and those that are too long to read.
  std::vector<Table> data;

  // These leave out what is empty.
  void add(Table table);
  void add(Figure figure);
};

/// The numbers behind a plot, with a row for each point.
Table points_of(const Chart& chart);

/// Counts a noun, as in "1 run" and "2 runs".
std::string counted(size_t count, std::string_view noun);

}  // namespace salvo::report
