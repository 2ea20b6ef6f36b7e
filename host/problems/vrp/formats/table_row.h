// Gives access to the current row of a planner's table by the keys of its fields.
#pragma once

#include <map>

#include "host/support/io/csv.h"
#include "host/support/io/entry.h"

namespace salvo::vrp {

class TableRow final : public Entry {
 public:
  explicit TableRow(const CsvReader& table) : table_(table) {}

  /// Finds the key's column under its own heading, or under one of its aliases.
  [[nodiscard]] const CsvReader::Column& column(std::string_view key) const;
  void use(std::string_view key, CsvReader::Column column) { columns_[std::string(key)] = column; }

  [[nodiscard]] std::optional<std::string> text(std::string_view field) const override;
  [[nodiscard]] std::optional<std::vector<std::string>> list(std::string_view field) const override;
  [[nodiscard]] std::vector<std::string> items(std::string_view field) const override;
  [[noreturn]] void fail(const std::string& cause) const override { table_.fail(cause); }

  [[nodiscard]] std::vector<CsvReader::Column> unused(std::initializer_list<Fields> known) const;
  /// A mistyped heading must not go unnoticed, though a table may hold addresses and the like.
  void warn_of_unused(std::initializer_list<Fields> known,
                      std::vector<std::string>& warnings) const;

 private:
  const CsvReader& table_;
  mutable std::map<std::string, CsvReader::Column, std::less<>> columns_;
};

}  // namespace salvo::vrp
