// Options that say how a file is understood, such as the date of a timetable. A result records
// them, so that check and replay read the file in the same way.
#pragma once

#include <map>
#include <span>
#include <variant>

#include "host/support/io/csv.h"
#include "host/support/io/numerals.h"
#include "host/support/io/text_file.h"

namespace salvo {

struct ReadingOption {
  /// An option of the kind `repeated` may be given several times, and has a line for each.
  enum Kind : uint8_t { value, file, flag, repeated };

  std::string_view name;  ///< The name is the command line's, without its leading dashes.
  Kind kind;
  std::string_view help;
};

inline constexpr ReadingOption decimal_option = {
    "decimal", ReadingOption::value, "CSV: point or comma, where 1.234 or 1,234 could be either"};

inline constexpr ReadingOption column_option = {
    "column", ReadingOption::repeated,
    "CSV: FIELD=HEADING says which column holds a field; may be repeated"};

/// Every problem takes this option, so none lists it.
inline constexpr ReadingOption encoding_option = {
    "encoding", ReadingOption::value,
    "Of files without a byte order mark, such as WINDOWS-1250. Default: detected"};

using ReadingValues = std::map<std::string, std::string>;

/// Returns the encoding in which an instance and its further tables are read.
Encoding instance_encoding(const ReadingValues& values);
/// Returns the encoding in which a solution is read, unless it is UTF-8 as salvo's own are.
Encoding solution_encoding(const ReadingValues& values);

/// A further file that an instance was read with.
struct RecordedFile {
  std::string path;
  std::string sha256;

  bool operator==(const RecordedFile&) const = default;
};

/// An option that was not given and has no default holds std::monostate.
using OptionValue = std::variant<std::monostate, bool, int64_t, double, std::string, RecordedFile>;

/// Whether it is neither absent nor a flag that is off.
bool is_set(const OptionValue& value);

/// Whether two values read a file alike. Files are compared by their content.
bool means_the_same(const OptionValue& one, const OptionValue& other);
/// The value as a message shows it.
std::string option_text(const OptionValue& value);

/// The values with which an instance was read, in the order in which they were first set. A key is
/// an option's name with underscores for its dashes.
class RecordedOptions {
 public:
  void set(const std::string& key, OptionValue value);
  /// Returns null if there is no such key.
  [[nodiscard]] const OptionValue* find(std::string_view key) const;
  /// Returns the value of an option by its name on the command line.
  [[nodiscard]] OptionValue value_of(std::string_view name) const;
  /// Returns nothing unless the key holds a text.
  [[nodiscard]] std::optional<std::string> text(std::string_view key) const;

  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }

 private:
  std::vector<std::pair<std::string, OptionValue>> entries_;
};

/// Under this name the values hold the checksum that a recorded file must have.
std::string checksum_name(const std::string& name);

/// Hands out the options that were given, and notes every value that a reader takes.
class Reading {
 public:
  explicit Reading(ReadingValues given) : given_(std::move(given)) {}

  /// Whether the option was given, and has not been taken yet.
  [[nodiscard]] bool is_given(std::string_view name) const {
    return given_.contains(std::string(name));
  }
  std::optional<std::string> text(const std::string& name);
  /// Splits the value at its commas.
  std::vector<std::string> list(const std::string& name);
  bool flag(const std::string& name);
  double number(const std::string& name, double standard, double low, double high);
  std::optional<double> number_if_given(const std::string& name, double low, double high);
  int whole(const std::string& name, int standard, int low, int high);
  /// A file that salvo may have written itself is read as UTF-8 if it is that, whatever --encoding
  /// says.
  std::optional<TextFile> file(const std::string& name, bool may_be_output = false);
  /// The value of --decimal. Unlike the others, it may be asked for more than once.
  DecimalMark decimal_mark();
  /// The values of --decimal and --column, for as many tables as the reader has.
  TableOptions table_options();
  /// Has further files read in the encoding of the instance, and found among its attachments. It
  /// takes --encoding if the instance was read in that.
  void read_beside(const TextFile& instance);
  /// Says which encodings were assumed for the further files.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Throws InputError if an option was given that the reader of this file never asked for.
  void require_all_taken(const TextFile& instance) const;

  /// Every value that was handed out, defaults included.
  [[nodiscard]] const RecordedOptions& recorded() const { return recorded_; }

 private:
  std::optional<std::string> take(const std::string& name);

  ReadingValues given_;
  DecimalMark decimal_mark_ = DecimalMark::unknown;
  ColumnChoices columns_;
  Encoding encoding_;
  std::shared_ptr<const Attachments> attachments_;
  RecordedOptions recorded_;
  std::vector<std::string> warnings_;
};

/// Adds the recorded options that `values` leaves open. A file that is not at its recorded path is
/// looked for beside the result.
void adopt_recorded(const RecordedOptions& recorded, std::span<const ReadingOption> options,
                    const std::string& result_path, ReadingValues& values);

/// The path of a file that a result names: as recorded, or else beside the result.
std::optional<std::string> find_recorded(const std::string& path, const std::string& result_path);

}  // namespace salvo
