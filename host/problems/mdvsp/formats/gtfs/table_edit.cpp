#include "host/problems/mdvsp/formats/gtfs/table_edit.h"

#include <algorithm>

namespace salvo::gtfs {
namespace {

/// Writes rows of `width` fields or more.
struct RowWriter {
  std::map<std::string_view, size_t> columns;
  char separator;
  size_t width = 0;

  [[nodiscard]] std::string text_of(const std::vector<std::string_view>& old,
                                    const RowChange& changes) const {
    std::vector<std::string> fields(old.begin(), old.end());
    fields.resize(std::max(fields.size(), width));
    for (const auto& [column, text, appends] : changes) {
      fields.resize(std::max(fields.size(), columns.at(column) + 1));
      std::string& field = fields[columns.at(column)];
      field = appends ? field.insert(field.find_last_not_of(" \t\"") + 1, text) : text;
    }
    std::string row;
    for (const std::string& field : fields) row += field + separator;
    row.pop_back();
    return row;
  }
};

}  // namespace

std::string edited_table(const ServiceDay& day, const std::string& name, std::string bytes,
                         std::initializer_list<std::string_view> columns,
                         const std::function<RowPlan(const CsvReader& row)>& plan,
                         const std::vector<RowChange>& new_rows) {
  const TextFile decoded(name, bytes, day.encoding);
  if (bytes.find('\0') != std::string::npos) bytes = decoded.text();
  CsvReader table(decoded);
  CsvScanner rows(bytes);
  rows.next();
  RowWriter writer{{}, rows.separator()};
  const size_t old_width = rows.fields().size();
  RowChange header;
  for (const std::string_view column : columns) {
    const std::optional<size_t> index = table.optional({column}).index;
    writer.columns[column] = index.value_or(old_width + header.size());
    if (!index) header.push_back({column, std::string(column)});
  }
  if (!header.empty()) writer.width = old_width + header.size();

  std::string edited;
  const char* copied = bytes.data();
  const auto rewrite = [&](const RowChange& changes) {
    const std::vector<std::string_view>& fields = rows.fields();
    edited.append(copied, fields.front().begin()) += writer.text_of(fields, changes);
    copied = fields.back().data() + fields.back().size();
  };
  rewrite(header);
  const std::string line_end = bytes.find("\r\n") == std::string::npos ? "\n" : "\r\n";
  std::map<int, std::string> added;
  for (bool has_row = table.next(); rows.next();) {
    while (has_row && table.line() < rows.line()) has_row = table.next();
    const RowPlan row = has_row && table.line() == rows.line() ? plan(table) : RowPlan();
    rewrite(row.own);
    for (const auto& [key, changes] : row.copies)
      added[key] += writer.text_of(rows.fields(), changes) + line_end;
  }
  edited.append(bytes, static_cast<size_t>(copied - bytes.data()));
  writer.width = old_width + header.size();
  for (const RowChange& row : new_rows) added[INT32_MAX] += writer.text_of({}, row) + line_end;
  if (!added.empty() && !edited.ends_with('\n') && !edited.ends_with('\r')) edited += line_end;
  for (const auto& [key, text] : added) edited += text;
  return edited;
}

}  // namespace salvo::gtfs
