// Changes a table of a feed in its stored bytes, so that encoding, quotes and line ends stay. Only
// UTF-16 becomes UTF-8.
#pragma once

#include <functional>

#include "host/problems/mdvsp/formats/gtfs/service_day.h"

namespace salvo::gtfs {

struct FieldChange {
  std::string_view column;  ///< A table that lacks it gets it.
  std::string text;         ///< It must need no quotes.
  bool appends = false;     ///< If not, the text replaces the field's.
};
using RowChange = std::vector<FieldChange>;

/// What becomes of one row.
struct RowPlan {
  RowChange own;
  std::map<int, RowChange> copies;  ///< Copies go to the table's end, in the order of these keys.
};

/// Returns the table's new bytes. `columns` lists all that are changed, and `new_rows` come last.
std::string edited_table(const ServiceDay& day, const std::string& name, std::string bytes,
                         std::initializer_list<std::string_view> columns,
                         const std::function<RowPlan(const CsvReader& row)>& plan,
                         const std::vector<RowChange>& new_rows = {});

}  // namespace salvo::gtfs
