// Reads tables with a header row, as RFC 4180 and spreadsheets write them.
#pragma once

#include <deque>
#include <initializer_list>
#include <span>

#include "host/support/io/column_choices.h"
#include "host/support/io/numerals.h"
#include "host/support/io/text_file.h"

namespace salvo {

/// Splits text into rows of fields as they are written, quotes and blanks included.
class CsvScanner {
 public:
  /// The scan of a row ends after this many fields, which is more than a spreadsheet holds.
  static constexpr size_t most_fields = 20'000;

  /// The separator is the comma, semicolon, tab or bar that the first row has most of.
  explicit CsvScanner(std::string_view text, int first_line = 1);

  /// Moves to the next row, and returns false at the end. Rows with nothing in them are skipped.
  bool next();

  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  /// Returns the line on which the current row begins.
  [[nodiscard]] int line() const { return line_; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] bool ends_inside_quotes() const { return unclosed_; }
  [[nodiscard]] bool has_line_end() const { return has_line_end_; }

 private:
  void skip_quoted();

  std::string_view rest_;
  char separator_ = ',';
  std::vector<std::string_view> fields_;
  int line_ = 0;
  int next_line_ = 1;
  bool unclosed_ = false;
  bool has_line_end_ = false;
};

using Headings = std::initializer_list<std::string_view>;

/// Returns a scanner that stands before the header. Among the first lines, that is the one with
/// most of these headings. It returns nothing if no line has any of them.
std::optional<CsvScanner> find_header(const TextFile& file, Headings headings,
                                      const ColumnChoices* choices = nullptr);

/// Returns the field in capitals, without quotes, and with _ for a blank or a hyphen.
std::string heading_of(std::string_view field);

/// What the user has said about the tables.
struct TableOptions {
  std::optional<DecimalMark> mark = std::nullopt;  ///< It is absent where --decimal does not apply.
  ColumnChoices* columns = nullptr;                ///< The reader notes which of them it uses.
};

class CsvReader {
 public:
  /// A column that the table lacks has no index, and its fields are empty.
  struct Column {
    std::optional<size_t> index;
    std::string_view name;

    explicit operator bool() const { return index.has_value(); }
  };

  /// Reads a table that a program wrote: its first row is the header, and the others are data.
  explicit CsvReader(TextFile file);
  /// Reads a table that a person may have made, with a title and comments. Its header has some of
  /// these headings, or of those that the options name.
  CsvReader(TextFile file, Headings headings, TableOptions options = {});
  CsvReader(const CsvReader&) = delete;
  CsvReader& operator=(const CsvReader&) = delete;

  /// Finds the first of these names that --column names, or else that the header has in any letter
  /// case. A column that --column gives to one field is never found for another.
  [[nodiscard]] Column optional(std::initializer_list<std::string_view> names) const;
  [[nodiscard]] Column required(std::initializer_list<std::string_view> names) const;

  bool next();

  /// Returns the field without its quotes and outer blanks. It is valid until the next row.
  [[nodiscard]] std::string_view text(const Column& column) const;

  /// Returns a field that csv_field() may have written, without its guard against formulas.
  [[nodiscard]] std::string unguarded(const Column& column) const;

  // These fail on an empty field.
  [[nodiscard]] std::string_view filled(const Column& column) const;
  [[nodiscard]] double number(const Column& column, double low, double high) const;
  [[nodiscard]] int integer(const Column& column, int low, int high) const;

  [[nodiscard]] bool flag(const Column& column) const;

  /// Returns the field, and a number with a decimal point and no thousands separators. It fails on
  /// a number that has two readings, such as 1.250.
  [[nodiscard]] std::string numeral(const Column& column) const;

  /// The headings are in capitals.
  [[nodiscard]] const std::vector<std::string>& headings() const { return header_; }
  /// Returns the other columns that have a heading. Their names are as the file writes them.
  [[nodiscard]] std::vector<Column> columns_besides(std::span<const Column> used) const;
  [[nodiscard]] std::vector<std::string> headings_besides(std::span<const Column> used) const;
  /// Adds a warning that names the other columns, if there are any.
  void warn_of_unused(std::initializer_list<Column> used, std::vector<std::string>& warnings) const;
  [[nodiscard]] int line() const { return scanner_.line(); }
  [[nodiscard]] int header_line() const { return header_line_; }
  [[nodiscard]] const TextFile& file() const { return file_; }
  [[noreturn]] void fail(std::string_view cause) const { file_.fail(line(), cause); }

 private:
  void read_header();
  [[nodiscard]] bool is_comment() const;
  void require_whole_row();
  /// Returns the decimal mark that the table suggests for a number such as 1.234 or 1,234, in which
  /// the mark `used` stands.
  [[nodiscard]] DecimalMark likely_mark(DecimalMark used) const;

  TextFile file_;
  CsvScanner scanner_;
  CsvScanner start_;
  std::vector<std::string> header_;
  std::vector<std::string> written_header_;
  std::vector<std::pair<ColumnChoice*, size_t>> chosen_;  ///< Each has the index of its column.
  int header_line_ = 1;
  bool has_comments_ = false;
  bool has_short_rows_ = false;
  std::optional<DecimalMark> given_mark_;
  mutable std::optional<std::string> shown_marks_;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unquoted_;
};

/// Writes a user's text as one field, which no spreadsheet takes for a formula.
std::string csv_field(std::string_view text);
/// Writes such fields as a line.
std::string csv_row(std::span<const std::string> fields);

}  // namespace salvo
