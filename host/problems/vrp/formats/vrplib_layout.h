// Splits a VRPLIB file into its keys and sections, in any order and letter case.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <map>
#include <optional>

#include "host/problems/vrp/model/fields.h"
#include "host/support/io/text_file.h"

namespace salvo::vrp {

struct Section {
  int line = 0;
  size_t row_count = 0;
  std::string_view text = {};  ///< This spans all of its rows, and any comments between them.
  int first_row = 0;

  [[nodiscard]] Lines rows() const { return Lines(text, first_row); }

  /// Calls visit(line, word) for each word of the rows.
  template <class Visit>
  void each_word(const Visit& visit) const {
    for (const Line row : rows()) {
      std::string_view rest = without_comment(row.text);
      for (std::string_view word; !(word = take_word(rest)).empty();) visit(row.number, word);
    }
  }
};

struct VrplibLayout {
  std::map<std::string, Line> keys;  ///< The text is the value, and may be empty.
  std::map<std::string, Section> sections;
  bool has_eof = false;

  explicit VrplibLayout(const TextFile& file);

  [[nodiscard]] std::optional<Line> key(std::string_view name) const;
  [[nodiscard]] const Section* section(std::string_view name) const;
  /// The file's TYPE in capitals, which is CVRP unless it states another.
  [[nodiscard]] std::string type() const;
  /// Whether that is TSP or ATSP, which have one vehicle and need no loads.
  [[nodiscard]] bool is_tour() const;
  /// Whether a file of this TYPE must state the field.
  [[nodiscard]] bool needs(const VrplibPlace& place) const;
};

/// Turns the number of a node in the file, which stands on a line, into its number in the Instance.
using NodeOfWord = std::function<int(int line, std::string_view word)>;

/// Reads the vehicles. The instance must have its nodes already.
void read_vrplib_fleet(const TextFile& file, const VrplibLayout& layout, const NodeOfWord& node_of,
                       Instance& instance);

/// Reads a matrix in the format of this `name`. `indices` has the Instance's number of each row.
std::vector<double> read_vrplib_matrix(const TextFile& file, const Section& section,
                                       const Line& name, const std::vector<size_t>& indices);

/// Reads a word as a value of the field, which a message calls `what`.
template <class Field>
double vrplib_value(const TextFile& file, const Line& word, std::string_view what,
                    const Field& field) {
  const double value = field.low < 0 ? file.number(word.number, word.text, what)
                                     : file.amount(word.number, word.text, what);
  if (value < field.low || value > field.high) {
    file.fail(word.number, fmt::format("{} must be from {:g} to {:g}, not {}", what, field.low,
                                       field.high, word.text));
  }
  return value;
}

/// Whether a list with blanks between its words has this word.
bool lists_word(std::string_view list, std::string_view word);

bool is_supported_section(std::string_view name);
bool is_supported_key(std::string_view name);
/// Whether a key is known to leave the problem as it is.
bool only_describes(std::string_view name);
/// Whether a key is supported, or is known to change the problem in a way that is not.
bool changes_problem(std::string_view name);

/// The key or section that a line names, in capitals and with _ for blanks, and its value. Nothing
/// for numbers, and for several words without a colon, as a title has them.
std::optional<std::pair<std::string, std::string_view>> split_key(std::string_view text);

}  // namespace salvo::vrp
