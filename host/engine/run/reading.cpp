#include "host/engine/run/reading.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "salvo/error.h"

namespace salvo {
namespace {

std::string key_of(std::string name) {
  std::ranges::replace(name, '-', '_');
  return name;
}

}  // namespace

std::string checksum_name(const std::string& name) { return name + " sha256"; }

Encoding instance_encoding(const ReadingValues& values) {
  const auto given = values.find(std::string(encoding_option.name));
  return {given == values.end() ? "" : upper_case(given->second)};
}

Encoding solution_encoding(const ReadingValues& values) {
  return {instance_encoding(values).name, true};
}

bool is_set(const OptionValue& value) {
  return value != OptionValue() && value != OptionValue(false);
}

bool means_the_same(const OptionValue& one, const OptionValue& other) {
  const auto* const file = std::get_if<RecordedFile>(&one);
  const auto* const other_file = std::get_if<RecordedFile>(&other);
  if (file != nullptr && other_file != nullptr) return file->sha256 == other_file->sha256;
  return one == other || (!is_set(one) && !is_set(other));
}

std::string option_text(const OptionValue& value) {
  return std::visit(
      []<class Value>(const Value& held) -> std::string {
        if constexpr (std::is_same_v<Value, RecordedFile>) {
          return fmt::format("{} (SHA-256 {})", held.path, held.sha256);
        } else if constexpr (std::is_same_v<Value, std::monostate>) {
          return "none";
        } else {
          return fmt::format("{}", held);
        }
      },
      value);
}

void RecordedOptions::set(const std::string& key, OptionValue value) {
  for (auto& [known, old] : entries_) {
    if (known != key) continue;
    old = std::move(value);
    return;
  }
  entries_.emplace_back(key, std::move(value));
}

const OptionValue* RecordedOptions::find(std::string_view key) const {
  for (const auto& [known, value] : entries_) {
    if (known == key) return &value;
  }
  return nullptr;
}

OptionValue RecordedOptions::value_of(std::string_view name) const {
  const OptionValue* const value = find(key_of(std::string(name)));
  return value == nullptr ? OptionValue() : *value;
}

std::optional<std::string> RecordedOptions::text(std::string_view key) const {
  const auto* const value = std::get_if<std::string>(find(key));
  return value == nullptr ? std::nullopt : std::optional(*value);
}

std::optional<std::string> Reading::take(const std::string& name) {
  auto entry = given_.extract(name);
  if (entry.empty()) return std::nullopt;
  return std::move(entry.mapped());
}

std::optional<std::string> Reading::text(const std::string& name) {
  std::optional<std::string> value = take(name);
  recorded_.set(key_of(name), value ? OptionValue(*value) : OptionValue());
  return value;
}

std::vector<std::string> Reading::list(const std::string& name) {
  const std::optional<std::string> all = text(name);
  std::vector<std::string> items = items_of(all.value_or(""), ',');
  if (all && items.empty()) throw InputError(fmt::format("--{} names nothing", name));
  return items;
}

bool Reading::flag(const std::string& name) {
  const std::string value = take(name).value_or("false");
  if (value != "true" && value != "false") {
    throw InputError(fmt::format("--{} must be true or false, not {}", name, quote(value)));
  }
  recorded_.set(key_of(name), value == "true");
  return value == "true";
}

double Reading::number(const std::string& name, double standard, double low, double high) {
  const std::optional<std::string> word = take(name);
  const std::optional<double> value = word ? parse_number(*word) : standard;
  if (!value || *value < low || *value > high) {
    throw InputError(fmt::format("--{} must be a number from {} to {}, not {}", name, low, high,
                                 quote(word.value_or(""))));
  }
  recorded_.set(key_of(name), *value);
  return *value;
}

std::optional<double> Reading::number_if_given(const std::string& name, double low, double high) {
  return given_.contains(name) ? std::optional(number(name, low, low, high)) : std::nullopt;
}

int Reading::whole(const std::string& name, int standard, int low, int high) {
  const double value = number(name, standard, low, high);
  if (value != std::floor(value)) {
    throw InputError(fmt::format("--{} must be a whole number, not {}", name, value));
  }
  recorded_.set(key_of(name), static_cast<int64_t>(value));
  return static_cast<int>(value);
}

std::optional<TextFile> Reading::file(const std::string& name, bool may_be_output) {
  const std::optional<std::string> path = text(name);
  if (!path) return std::nullopt;
  TextFile file = TextFile::read(*path, may_be_output ? Encoding{encoding_.name, true} : encoding_,
                                 attachments_.get());
  warnings_.insert(warnings_.end(), file.warnings().begin(), file.warnings().end());
  if (take(checksum_name(name)).value_or(file.sha256()) != file.sha256()) {
    file.fail(0, fmt::format("this is not the file that the result was made with: its SHA-256 "
                             "differs; name the one to use with --{}",
                             name));
  }
  recorded_.set(key_of(name), RecordedFile{*path, file.sha256()});
  return file;
}

DecimalMark Reading::decimal_mark() {
  const std::string name(decimal_option.name);
  if (!given_.contains(name)) return decimal_mark_;
  const std::string mark = text(name).value_or("");
  if (mark != "point" && mark != "comma") {
    throw InputError("--decimal must be point or comma, not " + quote(mark));
  }
  return decimal_mark_ = mark == "point" ? DecimalMark::point : DecimalMark::comma;
}

TableOptions Reading::table_options() {
  const std::string name(column_option.name);
  if (given_.contains(name)) columns_ = column_choices_in(text(name).value_or(""));
  return {decimal_mark(), &columns_};
}

void Reading::read_beside(const TextFile& instance) {
  attachments_ = instance.attachments();
  encoding_ = instance.encoding();
  if (!encoding_.name.empty()) take(std::string(encoding_option.name));
}

void Reading::require_all_taken(const TextFile& instance) const {
  if (const std::string fault = fault_in_choices(columns_); !fault.empty()) instance.fail(0, fault);
  if (given_.empty()) return;
  instance.fail(0, fmt::format("--{} does not apply to this file, or beside the other options",
                               without_controls(given_.begin()->first)));
}

void adopt_recorded(const RecordedOptions& recorded, std::span<const ReadingOption> options,
                    const std::string& result_path, ReadingValues& values) {
  for (const ReadingOption& option : options) {
    const std::string name(option.name);
    const OptionValue* const value = recorded.find(key_of(name));
    if (value == nullptr || !is_set(*value) || values.contains(name)) continue;
    if (const auto* const file = std::get_if<RecordedFile>(value)) {
      values[name] = find_recorded(file->path, result_path).value_or(file->path);
      values[checksum_name(name)] = file->sha256;
    } else {
      values[name] = option_text(*value);
    }
  }
}

std::optional<std::string> find_recorded(const std::string& path, const std::string& result_path) {
  namespace fs = std::filesystem;
  const fs::path folder = fs::path(result_path).parent_path();
  for (const fs::path& place :
       {fs::path(path), folder / path, folder / fs::path(path).filename()}) {
    std::error_code ignored;
    if (fs::is_regular_file(place, ignored) || fs::is_directory(place, ignored)) return place;
  }
  return std::nullopt;
}

}  // namespace salvo
