#include "host/support/io/text_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>

#include "host/support/io/attachments.h"
#include "host/support/io/output_file.h"
#include "salvo/error.h"

namespace salvo {
namespace {

char capital(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

std::string sha256_of_listing(const std::map<std::string, std::string>& checksums) {
  std::string listing;
  for (const auto& [name, checksum] : checksums) listing += fmt::format("{}  {}\n", checksum, name);
  return sha256_of(listing);
}

}  // namespace

TextFile TextFile::read(const std::string& path, const Encoding& encoding) {
  if (std::error_code ignored; path == "-" || !std::filesystem::is_directory(path, ignored)) {
    return {path, read_content(path), encoding};
  }
  TextFile folder = named(path);
  folder.encoding_ = encoding;
  folder.archive_ = std::make_shared<const Archive>(path, std::nullopt);
  folder.members_ = std::make_shared<Members>();
  return folder;
}

TextFile TextFile::read(const std::string& path, const Encoding& encoding,
                        const Attachments* attachments) {
  const std::string* const content = attachments == nullptr ? nullptr : attachments->file(path);
  return content == nullptr ? read(path, encoding) : TextFile(path, *content, encoding);
}

TextFile TextFile::of(const Input& input, const Encoding& encoding) {
  auto attachments = std::make_shared<const Attachments>(input);
  TextFile file =
      input.content ? TextFile(input.path, *input.content, encoding) : read(input.path, encoding);
  file.attachments_ = std::move(attachments);
  return file;
}

TextFile TextFile::named(std::string path) {
  TextFile file;
  file.path_ = std::move(path);
  return file;
}

TextFile::TextFile(const std::string& path, std::string bytes, const Encoding& encoding)
    : TextFile(path, content_of(path, std::move(bytes)), encoding) {}

TextFile::TextFile(std::string path, Content content, Encoding encoding)
    : path_(std::move(path)), sha256_(std::move(content.sha256)), encoding_(std::move(encoding)) {
  if (Archive::is_zip(content.bytes)) {
    archive_ = std::make_shared<const Archive>(path_, std::move(content.bytes));
    return;
  }
  Decoded decoded = decode_text(std::move(content.bytes), encoding_);
  if (decoded.error) fail(decoded.error->line, decoded.error->text);
  if (const auto& warning = decoded.warning) {
    warnings_->insert(fmt::format("{}:{}: {}", path_, warning->line, warning->text));
  }
  text_ = std::make_shared<const std::string>(std::move(decoded.text));
  if (trimmed(text()).empty()) fail(0, "the file is empty");
  // Lines are numbered with an int.
  if (text().size() >= INT32_MAX) fail(0, "the text is larger than 2 GB");
}

std::optional<TextFile> TextFile::member(std::string_view name) const {
  const std::optional<std::string> found = archive_ ? archive_->find(name) : std::nullopt;
  if (members_) members_->sought.insert(upper_case(name));
  if (!found) return std::nullopt;
  std::string bytes = archive_->bytes_of(*found);
  if (members_) members_->checksums[*found] = sha256_of(bytes);
  if (bytes.find_first_not_of("\xef\xbb\xbf \t\r\n") == std::string::npos) return std::nullopt;
  TextFile file(std::filesystem::path(path_) / without_controls(*found), std::move(bytes),
                encoding_);
  warnings_->insert(file.warnings().begin(), file.warnings().end());
  return file;
}

std::string TextFile::sha256() const {
  if (members_) return sha256_of_listing(members_->checksums);
  return attachments_ ? attachments_->sha256_with(sha256_) : sha256_;
}

std::string TextFile::sha256_of_all_tables() const {
  std::map<std::string, std::string> checksums;
  for (const std::string& name : archive_->names()) {
    if (!upper_case(name).ends_with(".TXT") && !upper_case(name).ends_with(".CSV")) continue;
    checksums[name] = sha256_of(archive_->bytes_of(name));
  }
  return sha256_of_listing(checksums);
}

bool TextFile::is_member_at(const std::string& path) const {
  if (!members_) return false;
  const std::filesystem::path folder = path_;
  const std::string name = std::filesystem::path(path).filename();
  if (members_->sought.contains(upper_case(name)) && is_same_file(path, folder / name)) return true;
  return std::ranges::any_of(members_->checksums, [&](const auto& member) {
    return is_same_file(path, folder / member.first);
  });
}

std::string TextFile::stem() const {
  const std::filesystem::path name(path_.substr(0, path_.find_last_not_of('/') + 1));
  return (name.extension() == ".gz" ? name.stem() : name).stem().string();
}

int TextFile::last_line() const {
  int last = 1;
  for (const Line line : lines()) last = line.number;
  return last;
}

void TextFile::fail(int line, std::string_view cause) const {
  throw InputError(fmt::format("{}{}: {}", path_, line > 0 ? fmt::format(":{}", line) : "",
                               without_controls(cause)));
}

double TextFile::number(int line, std::string_view word, std::string_view what) const {
  const std::optional<double> value = parse_number(word);
  if (!value) fail(line, fmt::format("{} must be a number, not {}", what, quote(word)));
  if (std::abs(*value) > largest_value) {
    fail(line, fmt::format("{} is {}, beyond the limit of {:g}", what, word, largest_value));
  }
  return *value;
}

double TextFile::amount(int line, std::string_view word, std::string_view what) const {
  const double value = number(line, word, what);
  if (value < 0) fail(line, fmt::format("{} must not be negative, but is {}", what, word));
  return value;
}

int TextFile::integer(int line, std::string_view word, std::string_view what, int low,
                      int high) const {
  const std::optional<double> value = parse_number(word);
  if (!value || *value != std::floor(*value) || *value < low || *value > high) {
    fail(line, fmt::format("{} must be a whole number from {} to {}, not {}", what, low, high,
                           quote(word)));
  }
  return static_cast<int>(*value);
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::string_view word; !(word = take_word(text)).empty();) words.push_back(word);
  return words;
}

std::vector<std::string> items_of(std::string_view text, char separator) {
  std::vector<std::string> items;
  while (!text.empty()) {
    const size_t end = std::min(text.find(separator), text.size());
    if (!trimmed(text.substr(0, end)).empty()) items.emplace_back(trimmed(text.substr(0, end)));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return items;
}

std::string upper_case(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) c = capital(c);
  return upper;
}

bool same_word(std::string_view one, std::string_view other) {
  return std::ranges::equal(one, other, [](char a, char b) { return capital(a) == capital(b); });
}

std::optional<double> parse_number(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  if (error != std::errc() || end != word.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

bool stands_for_none(std::string_view word) {
  if (const std::optional<double> value = parse_number(word)) return stands_for_none(*value);
  constexpr std::string_view words[] = {"null", "none", "inf", "infinity", "unlimited"};
  return std::ranges::any_of(words, [&](std::string_view none) { return same_word(word, none); });
}

std::optional<bool> parse_flag(std::string_view word) {
  const std::string upper = upper_case(word);
  if (upper == "TRUE" || upper == "YES" || upper == "1") return true;
  if (upper == "FALSE" || upper == "NO" || upper == "0") return false;
  return std::nullopt;
}

std::string without_controls(std::string_view text) {
  std::string plain(text);
  std::ranges::replace_if(
      plain, [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; }, ' ');
  return plain;
}

std::string quote(std::string_view text) {
  size_t length = std::min<size_t>(text.size(), 40);
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xc0U) == 0x80) {
    ++length;
  }
  return fmt::format("'{}{}'", without_controls(text.substr(0, length)),
                     length < text.size() ? "..." : "");
}

}  // namespace salvo
