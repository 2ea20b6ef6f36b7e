#include "bench/report/document.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace salvo::report {

Cell fixed(double value, int decimals) {
  if (std::isnan(value)) return {};
  const bool shows_as_zero = std::abs(value) < 0.5 * std::pow(0.1, decimals);
  return {fmt::format("{:.{}f}", shows_as_zero ? 0 : value, decimals), value};
}

Cell rounded(double value) {
  if (!std::isnormal(value)) return fixed(value, 0);
  return fixed(value,
               std::clamp(2 - static_cast<int>(std::floor(std::log10(std::abs(value)))), 0, 9));
}

Cell exact(double value) {
  if (std::isnan(value)) return {};
  return {fmt::format("{:.12g}", value), value};
}

Cell share(size_t part, size_t whole) {
  return {fmt::format("{} of {}", part, whole), static_cast<double>(part)};
}

Column later_column(std::string heading, std::string group) {
  return {.heading = std::move(heading), .group = std::move(group), .is_later = true};
}

bool Table::is_numeric(size_t column) const {
  return std::ranges::any_of(rows, [&](const auto& row) { return row[column].value.has_value(); });
}

void Document::add(Table table) {
  if (table.rows.empty()) return;
  Table& whole = data.emplace_back(Table{table.name,
                                         table.title,
                                         table.caption,
                                         {},
                                         std::vector<std::vector<Cell>>(table.rows.size())});
  for (const bool is_later : {false, true}) {
    for (size_t column = 0; column < table.columns.size(); ++column) {
      if (table.columns[column].is_later != is_later) continue;
      whole.columns.push_back(table.columns[column]);
      for (size_t row = 0; row < table.rows.size(); ++row)
        whole.rows[row].push_back(table.rows[row][column]);
    }
  }
  table.rows.resize(table.rows.size() - table.idle_rows);
  for (ptrdiff_t column = std::ssize(table.columns) - 1; column >= 0; --column) {
    if (!table.columns[static_cast<size_t>(column)].is_idle) continue;
    table.columns.erase(table.columns.begin() + column);
    for (std::vector<Cell>& row : table.rows) row.erase(row.begin() + column);
  }
  tables.push_back(std::move(table));
}

void Document::add(Figure figure) {
  figure.chart.drop_unplottable();
  if (!figure.chart.series.empty()) figures.push_back(std::move(figure));
}

Table points_of(const Chart& chart) {
  Table table{"", "", "", {{"Series"}, {chart.x.label}, {chart.y.label}, {"From"}, {"To"}}};
  for (const Series& series : chart.series) {
    for (const Point& point : series.points)
      table.rows.push_back(
          {{series.name}, exact(point.x), exact(point.y), exact(point.low), exact(point.high)});
  }
  return table;
}

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace salvo::report
