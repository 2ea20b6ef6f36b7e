#include "host/support/io/csv.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "host/support/io/names.h"

namespace salvo {
namespace {

std::string_view without_quotes(std::string_view field) {
  field = trimmed(field);
  const bool is_quoted = field.size() > 1 && field.starts_with('"') && field.ends_with('"');
  return is_quoted ? trimmed(field.substr(1, field.size() - 2)) : field;
}

}  // namespace

CsvScanner::CsvScanner(std::string_view text, int first_line)
    : rest_(text), next_line_(first_line) {
  if (rest_.starts_with("\xef\xbb\xbf")) rest_.remove_prefix(3);
  std::string_view header =
      rest_.substr(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
  header = header.substr(0, header.find_first_of("\r\n"));
  for (const char other : {';', '\t', '|'}) {
    if (std::ranges::count(header, other) > std::ranges::count(header, separator_)) {
      separator_ = other;
    }
  }
}

bool CsvScanner::next() {
  const auto ends_field = [&](char c) { return c == separator_ || c == '\n' || c == '\r'; };
  const auto is_filled = [](std::string_view field) { return !trimmed(field).empty(); };
  while (!rest_.empty()) {
    fields_.clear();
    line_ = next_line_++;
    for (bool more = true; more;) {
      if (fields_.size() > most_fields) return true;
      const char* const begin = rest_.data();
      while (rest_.starts_with(' ')) rest_.remove_prefix(1);
      while (rest_.starts_with('"')) skip_quoted();
      while (!rest_.empty() && !ends_field(rest_[0])) rest_.remove_prefix(1);
      fields_.emplace_back(begin, rest_.data());
      more = rest_.starts_with(separator_);
      has_line_end_ = !more && !rest_.empty();
      if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
    }
    if (std::ranges::any_of(fields_, is_filled)) return true;
  }
  return false;
}

void CsvScanner::skip_quoted() {
  size_t i = 1;
  for (; i < rest_.size() && rest_[i] != '"'; ++i) {
    next_line_ += rest_[i] == '\r' || (rest_[i] == '\n' && rest_[i - 1] != '\r') ? 1 : 0;
  }
  unclosed_ = i == rest_.size();
  rest_.remove_prefix(std::min(i + 1, rest_.size()));
}

std::string heading_of(std::string_view field) {
  if (field.starts_with("# ")) field.remove_prefix(2);
  std::string heading = upper_case(without_quotes(field));
  std::ranges::replace_if(heading, [](char c) { return c == ' ' || c == '-'; }, '_');
  return heading;
}

namespace {

bool is_heading_of(const ColumnChoice& choice, std::string_view field) {
  return same_name(heading_of(choice.heading), heading_of(field));
}

}  // namespace

std::optional<CsvScanner> find_header(const TextFile& file, Headings headings,
                                      const ColumnChoices* choices) {
  constexpr int most_lines = 100;
  constexpr size_t longest_header = size_t{1} << 20U;
  const auto is_known = [&](std::string_view field) {
    const std::string heading = heading_of(field);
    const auto is_chosen = [&](const ColumnChoice& choice) { return is_heading_of(choice, field); };
    return std::ranges::any_of(headings, [&](auto known) { return same_word(known, heading); }) ||
           (choices != nullptr && std::ranges::any_of(*choices, is_chosen));
  };
  std::optional<CsvScanner> best;
  ptrdiff_t most = 0;
  std::string_view rest = file.text();
  for (int line = 1; line <= most_lines && !rest.empty(); ++line) {
    const std::string_view text = rest.substr(0, rest.substr(0, longest_header).find('\n'));
    if (text.size() >= longest_header) break;
    if (CsvScanner row(text); row.next()) {
      // Some programs write the header as a comment, but a line that is no comment is preferred.
      const ptrdiff_t known =
          2 * std::ranges::count_if(row.fields(), is_known) - (starts_comment(text) ? 1 : 0);
      if (known > most) best.emplace(rest, line);
      most = std::max(most, known);
    }
    rest.remove_prefix(std::min(text.size() + 1, rest.size()));
  }
  return best;
}

CsvReader::CsvReader(TextFile file)
    : file_(std::move(file)), scanner_(file_.text()), start_(scanner_) {
  read_header();
}

CsvReader::CsvReader(TextFile file, Headings headings, TableOptions options)
    : file_(std::move(file)),
      scanner_(find_header(file_, headings, options.columns).value_or(CsvScanner(file_.text()))),
      start_(scanner_),
      given_mark_(options.mark) {
  read_header();
  has_comments_ = true;
  if (options.columns == nullptr) return;
  for (ColumnChoice& choice : *options.columns) {
    for (size_t index = 0; index < header_.size(); ++index) {
      if (!is_heading_of(choice, header_[index])) continue;
      choice.has_heading = true;
      chosen_.emplace_back(&choice, index);
    }
  }
}

void CsvReader::read_header() {
  if (file_.archive()) file_.fail(0, "this is a folder or an archive; save the table as CSV");
  if (!next()) file_.fail(1, "the table has no header");
  header_line_ = line();
  for (const std::string_view field : fields_) header_.push_back(heading_of(field));
  written_header_.assign(fields_.begin(), fields_.end());
}

CsvReader::Column CsvReader::optional(std::initializer_list<std::string_view> names) const {
  Column named{std::nullopt, *names.begin()};
  for (const auto& [choice, index] : chosen_) {
    const auto is_field = [&field = choice->field](auto name) { return same_word(name, field); };
    if (std::ranges::none_of(names, is_field)) continue;
    if (named && named.index != index) {
      file_.fail(header_line_, fmt::format("--column gives {} two columns", named.name));
    }
    choice->is_used = true;
    named.index = index;
  }
  if (named) return named;
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(header_, upper_case(name));
    const auto is_taken = [&](const auto& chosen) { return header_[chosen.second] == *found; };
    if (found == header_.end() || std::ranges::any_of(chosen_, is_taken)) continue;
    if (std::ranges::count(header_, *found) > 1) {
      file_.fail(header_line_, fmt::format("there are two columns {}", name));
    }
    return {static_cast<size_t>(found - header_.begin()), name};
  }
  return {std::nullopt, *names.begin()};
}

CsvReader::Column CsvReader::required(std::initializer_list<std::string_view> names) const {
  const Column column = optional(names);
  if (!column) file_.fail(header_line_, fmt::format("the header has no column {}", column.name));
  return column;
}

bool CsvReader::is_comment() const {
  const std::vector<std::string_view>& fields = scanner_.fields();
  const std::string_view first = trimmed(fields[0]);
  if (!has_comments_ || !starts_comment(first)) return false;
  if (first.size() > 1 && first[1] >= '0' && first[1] <= '9') return false;
  const auto filled = std::ranges::count_if(fields, [](auto f) { return !trimmed(f).empty(); });
  if (filled == 1 || (fields.size() < header_.size() && first.starts_with("# "))) return true;
  fail(fmt::format("{} may begin a row or a comment; put it in quotes, or remove the line",
                   quote(first)));
}

void CsvReader::require_whole_row() {
  const size_t count = scanner_.fields().size();
  if (scanner_.ends_inside_quotes()) fail("a quotation mark is never closed");
  if (count > CsvScanner::most_fields) {
    fail(fmt::format("the row has more than {} fields", CsvScanner::most_fields));
  }
  if (count >= header_.size()) return;
  // People leave out empty fields at the end of a row, but hardly in the last one alone.
  if (!scanner_.has_line_end() && !has_short_rows_) {
    fail(fmt::format("the file ends after {} of this row's {} fields; is it cut short?", count,
                     header_.size()));
  }
  has_short_rows_ = true;
}

bool CsvReader::next() {
  do {
    if (!scanner_.next()) return false;
  } while (!scanner_.ends_inside_quotes() && is_comment());
  require_whole_row();
  fields_.clear();
  unquoted_.clear();
  for (std::string_view field : scanner_.fields()) {
    field = trimmed(field);
    if (field.starts_with('"')) {
      if (!field.ends_with('"')) fail(fmt::format("{} goes on after its quotes", quote(field)));
      std::string& text = unquoted_.emplace_back();
      for (size_t i = 1; i + 1 < field.size(); i += field[i] == '"' ? 2U : 1U) text += field[i];
      field = trimmed(text);
    }
    if (!header_.empty() && fields_.size() >= header_.size() && !field.empty()) {
      fail(fmt::format("the row has {} fields and the header {}", scanner_.fields().size(),
                       header_.size()));
    }
    fields_.push_back(field);
  }
  return true;
}

std::string_view CsvReader::text(const Column& column) const {
  return column.index && *column.index < fields_.size() ? fields_[*column.index] : "";
}

std::string CsvReader::unguarded(const Column& column) const {
  const std::string_view field = text(column);
  const bool is_guarded = field.starts_with('\'') && field.find_first_of("=+-@") == 1;
  return std::string(field.substr(is_guarded ? 1 : 0));
}

std::string_view CsvReader::filled(const Column& column) const {
  if (text(column).empty()) fail(fmt::format("the row has no {}", column.name));
  return text(column);
}

DecimalMark CsvReader::likely_mark(DecimalMark used) const {
  const char separator = scanner_.separator();
  if (separator == ',' && used == DecimalMark::point && !has_comments_) return used;
  if (!shown_marks_) {
    std::string& shown = shown_marks_.emplace();
    for (CsvScanner rows = start_; shown.size() < 2 && rows.next();) {
      for (const std::string_view field : rows.fields()) {
        if (field.find_first_of(".,") == std::string_view::npos) continue;
        const char mark = static_cast<char>(mark_shown_by(without_quotes(field)));
        if (mark != 0 && shown.find(mark) == std::string::npos) shown += mark;
      }
    }
  }
  const DecimalMark custom = separator == ';' ? DecimalMark::comma : DecimalMark::point;
  const bool agrees = shown_marks_->empty() ? used == custom
                                            : *shown_marks_ == std::string{static_cast<char>(used)};
  return agrees ? used : DecimalMark::unknown;
}

std::string CsvReader::numeral(const Column& column) const {
  const std::string_view word = filled(column);
  const size_t at = word.find_first_of(".,");
  if (at == std::string_view::npos) return std::string(word);
  const auto with_point = plain_numeral(word, DecimalMark::point);
  const auto with_comma = plain_numeral(word, DecimalMark::comma);
  if (!with_point || !with_comma)
    return with_point.value_or(with_comma.value_or(std::string(word)));
  DecimalMark mark = given_mark_.value_or(DecimalMark::unknown);
  if (mark == DecimalMark::unknown) mark = likely_mark(static_cast<DecimalMark>(word[at]));
  if (mark == DecimalMark::unknown) {
    fail(fmt::format("{} may have a thousands separator or decimals; {}", quote(word),
                     given_mark_ ? "say which with --decimal point or --decimal comma"
                                 : "leave that out, or add a fourth decimal"));
  }
  return mark == DecimalMark::point ? *with_point : *with_comma;
}

double CsvReader::number(const Column& column, double low, double high) const {
  const double value = file_.number(line(), numeral(column), column.name);
  if (value < low || value > high) {
    fail(fmt::format("{} must be from {} to {}, not {}", column.name, low, high, value));
  }
  return value;
}

int CsvReader::integer(const Column& column, int low, int high) const {
  return file_.integer(line(), numeral(column), column.name, low, high);
}

bool CsvReader::flag(const Column& column) const {
  const std::optional<bool> value = parse_flag(filled(column));
  if (!value) fail(fmt::format("{} must be yes or no, not {}", column.name, quote(text(column))));
  return *value;
}

std::vector<CsvReader::Column> CsvReader::columns_besides(std::span<const Column> used) const {
  std::vector<Column> others;
  for (size_t index = 0; index < written_header_.size(); ++index) {
    const bool is_used = std::ranges::count(used, std::optional(index), &Column::index) > 0;
    if (!is_used && !written_header_[index].empty())
      others.push_back({index, written_header_[index]});
  }
  return others;
}

std::vector<std::string> CsvReader::headings_besides(std::span<const Column> used) const {
  std::vector<std::string> headings;
  for (const Column& column : columns_besides(used)) headings.emplace_back(column.name);
  return headings;
}

void CsvReader::warn_of_unused(std::initializer_list<Column> used,
                               std::vector<std::string>& warnings) const {
  const std::vector<std::string> others = headings_besides({used.begin(), used.end()});
  if (others.empty()) return;
  warnings.push_back(without_controls(
      fmt::format("{}: ignoring the columns {}", file_.path(), fmt::join(others, ", "))));
}

std::string csv_field(std::string_view text) {
  std::string field = without_controls(text);
  const std::string_view start = trimmed(field).substr(0, 1);
  if (start.find_first_of("=+-@") == 0 && !parse_number(field)) field.insert(0, 1, '\'');
  if (field.find_first_of(",;\"") == std::string::npos && !starts_comment(trimmed(field)))
    return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string csv_row(std::span<const std::string> fields) {
  std::string row;
  for (const std::string& field : fields)
    row += (&field == fields.data() ? "" : ",") + csv_field(field);
  return row + '\n';
}

}  // namespace salvo
