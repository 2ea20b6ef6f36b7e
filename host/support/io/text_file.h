// Every format is read through this layer. It gives a file as clean UTF-8 lines, and raises errors
// that name a line.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "host/support/io/archive.h"
#include "host/support/io/byte_reader.h"
#include "host/support/io/decoding.h"
#include "host/support/io/json.h"
#include "host/support/io/lines.h"

namespace salvo {

class Attachments;
struct Input;

/// Larger values would overflow the search's integers.
inline constexpr double largest_value = 1e11;

/// Programs write "no road" or "no limit" as -1, or as the greatest integer of some type.
constexpr bool stands_for_none(double value) {
  return value == -1 || value == INT32_MAX || value == UINT32_MAX || value >= 0x1p53 - 1;
}

/// Copying a TextFile is cheap, because the copies share the text.
class TextFile {
 public:
  /// Reads "-" from standard input. A folder or a zip archive has members, and no text.
  static TextFile read(const std::string& path, const Encoding& encoding = {});
  /// The same, unless the attachments, which may be null, hold a file of this path.
  static TextFile read(const std::string& path, const Encoding& encoding,
                       const Attachments* attachments);
  /// Takes the input's content, or else reads its path, and keeps what is attached to it.
  static TextFile of(const Input& input, const Encoding& encoding = {});
  /// Makes a file without content, which serves only to name a path in messages.
  static TextFile named(std::string path);
  /// Unpacks gzip and decodes the text. Throws InputError.
  TextFile(const std::string& path, std::string bytes, const Encoding& encoding = {});

  [[nodiscard]] const std::string& path() const { return path_; }
  /// Returns the file's name without its folder and extensions.
  [[nodiscard]] std::string stem() const;
  /// The checksum covers the bytes as they are stored. For a folder it covers the members that were
  /// read so far, and their names.
  [[nodiscard]] std::string sha256() const;
  /// The checksum of all .txt and .csv files of a folder, which results of earlier releases hold.
  [[nodiscard]] std::string sha256_of_all_tables() const;
  [[nodiscard]] bool is_folder() const { return members_ != nullptr; }
  /// Whether member() has looked for a file at this path, whether or not there was one.
  [[nodiscard]] bool is_member_at(const std::string& path) const;
  [[nodiscard]] Lines lines() const { return Lines(text()); }
  /// Returns the number of the last of lines(), or 1 if there is none.
  [[nodiscard]] int last_line() const;
  [[nodiscard]] bool looks_like_json() const;
  /// Looks for the word in quotes, in any letter case, without parsing the text.
  [[nodiscard]] bool has_json_string(std::string_view word) const;
  /// Parses the text. It skips comments, and refuses a key that comes twice.
  [[nodiscard]] Json json() const;
  /// Returns the line on which the value at a JSON pointer begins. That is 0 for the whole
  /// document, and for a value that is not there.
  [[nodiscard]] int line_of(const std::string& pointer) const;
  [[nodiscard]] const std::string& text() const { return *text_; }
  /// Returns the encoding that was stated for the file, which its members are read in too.
  [[nodiscard]] const Encoding& encoding() const { return encoding_; }
  /// Says which encodings were assumed, for this file and for the members that were read so far.
  [[nodiscard]] const std::set<std::string>& warnings() const { return *warnings_; }

  /// They are null unless the file was made of() an input.
  [[nodiscard]] const std::shared_ptr<const Attachments>& attachments() const {
    return attachments_;
  }
  /// The archive is null unless this is a folder or a zip archive.
  [[nodiscard]] const std::shared_ptr<const Archive>& archive() const { return archive_; }
  /// Reads the file that Archive::find() finds. An empty file counts as absent.
  [[nodiscard]] std::optional<TextFile> member(std::string_view name) const;

  /// Throws InputError. Line 0 stands for the file as a whole.
  [[noreturn]] void fail(int line, std::string_view cause) const;

  // These fail with a message that calls the word `what`.
  [[nodiscard]] double number(int line, std::string_view word, std::string_view what) const;
  [[nodiscard]] double amount(int line, std::string_view word, std::string_view what) const;
  [[nodiscard]] int integer(int line, std::string_view word, std::string_view what, int low,
                            int high) const;

 private:
  struct Members {
    std::set<std::string> sought;                  ///< The names are in capitals.
    std::map<std::string, std::string> checksums;  ///< Those that were found, by name.
  };

  TextFile() = default;
  TextFile(std::string path, Content content, Encoding encoding);

  std::string path_;
  std::string sha256_;
  std::shared_ptr<const std::string> text_ = std::make_shared<std::string>();
  std::shared_ptr<const Archive> archive_;
  std::shared_ptr<const Attachments> attachments_;
  std::shared_ptr<Members> members_;  ///< It is null unless this is a folder.
  Encoding encoding_;
  std::shared_ptr<std::set<std::string>> warnings_ = std::make_shared<std::set<std::string>>();
};

/// Throws InputError.
std::string read_bytes(const std::string& path);

inline bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }
inline bool starts_comment(std::string_view text) {
  return text.starts_with('#') || text.starts_with("//");
}

std::string_view trimmed(std::string_view text);
std::vector<std::string_view> words_of(std::string_view text);
/// Splits the text, trims each item, and drops the empty ones.
std::vector<std::string> items_of(std::string_view text, char separator);
std::string upper_case(std::string_view text);
/// Compares two words without regard to letter case.
bool same_word(std::string_view one, std::string_view other);
std::optional<double> parse_number(std::string_view word);
/// Whether the word is such a number, or null, none, inf, infinity or unlimited.
bool stands_for_none(std::string_view word);
/// Reads true, yes or 1, and their opposites, in any letter case.
std::optional<bool> parse_flag(std::string_view word);
/// Makes text fit for a message: in quotes, cut short and without control characters.
std::string quote(std::string_view text);
std::string without_controls(std::string_view text);

}  // namespace salvo
