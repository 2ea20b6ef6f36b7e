// A table of best known values, with the columns file, best_known and perhaps rounding.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace salvo::campaign {

struct BestKnown {
  std::optional<double> value;
  /// The value holds under this rounding. It is empty if the table names none.
  std::string rounding;
  int line = 0;
  std::string table = {};  ///< The path of the table that has the row.
};

class BestKnownTable {
 public:
  /// Reads the table. Throws InputError.
  explicit BestKnownTable(const std::string& path);

  /// The row that names the file from the table's folder, or else the longest end of its path, or
  /// else its bare name. A ".gz" does not count. Throws InputError if a row fits two files.
  BestKnown find(const std::filesystem::path& instance);

 private:
  struct Row {
    BestKnown known;
    std::filesystem::path taken_by;
  };

  std::string path_;
  std::map<std::filesystem::path, Row> rows_;
};

/// Reads each table once, however many sets name it.
class BestKnownTables {
 public:
  /// Looks in all of these tables. Throws InputError if two of them differ.
  BestKnown find(const std::vector<std::string>& paths, const std::filesystem::path& instance);
  /// Throws InputError.
  BestKnownTable& table(const std::string& path);

 private:
  std::map<std::string, BestKnownTable> tables_;
};

/// Half of the value's last decimal, or 0.05 if it has none. By so much it may have been rounded.
double rounding_error_of(double best_known);

}  // namespace salvo::campaign
