#include "host/support/io/entry.h"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "host/support/io/json_matrix.h"
#include "host/support/large_vector.h"

namespace salvo {
namespace {

/// These keys are ignored. Any other unknown key may be a mistyped one that changes the problem.
constexpr std::string_view harmless_keys[] = {
    "author",   "comment", "comments", "created", "description", "licence", "license", "meta",
    "metadata", "note",    "notes",    "remark",  "remarks",     "source",  "title",   "version"};

std::string word_of(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

/// Finds a key in any letter case, and returns JSON's null if it is absent.
const Json& member_of(const Json& object, std::string_view field) {
  static const Json absent;
  if (!object.is_object()) return absent;
  for (const auto& [key, value] : object.get_ref<const Json::object_t&>()) {
    if (same_word(key, field)) return value;
  }
  return absent;
}

}  // namespace

std::optional<double> Entry::number(std::string_view field, double low, double high) const {
  const std::optional<std::string> word = text(field);
  if (!word) return std::nullopt;
  const std::optional<double> value = parse_number(*word);
  if (!value || *value < low || *value > high) {
    fail(fmt::format("{} must be a number from {:g} to {:g}, not {}", field, low, high,
                     quote(*word)));
  }
  return value;
}

bool Entry::flag(std::string_view field) const {
  const std::string word = text(field).value_or("no");
  const std::optional<bool> value = parse_flag(word);
  if (!value) fail(fmt::format("{} must be true or false, not {}", field, quote(word)));
  return *value;
}

int Entry::whole(std::string_view field, int low, int high, std::optional<int> standard) const {
  const std::optional<std::string> word = text(field);
  if (!word && standard) return *standard;
  if (!word) fail(fmt::format("{} is missing", field));
  const std::optional<double> value = parse_number(*word);
  if (!value || *value != std::floor(*value) || *value < low || *value > high) {
    fail(fmt::format("{} must be a whole number from {} to {}, not {}", field, low, high,
                     quote(*word)));
  }
  return static_cast<int>(*value);
}

std::optional<std::string> ListItem::text(std::string_view field) const {
  const std::vector<std::string> all = whole_.items(prefix_ + std::string(field));
  return index_ < all.size() && !all[index_].empty() ? std::optional(all[index_]) : std::nullopt;
}

void ListItem::fail(const std::string& cause) const {
  whole_.fail(cause);
  std::abort();  // The compiler does not know that no override returns.
}

void each_item(const Entry& entry, std::string_view prefix,
               std::initializer_list<std::string_view> fields,
               const std::function<void(const Entry&)>& visit) {
  size_t count = 0;
  std::string first;
  for (const std::string_view field : fields) {
    const std::string name = fmt::format("{}{}", prefix, field);
    const size_t own = entry.items(name).size();
    if (own > 0 && count > 0 && own != count)
      entry.fail(fmt::format("{} has {} values, and {} has {}", first, count, name, own));
    if (own > 0) std::tie(count, first) = std::pair(own, name);
  }
  for (size_t index = 0; index < count; ++index) visit(ListItem(entry, index, prefix));
}

JsonEntry::JsonEntry(const TextFile& file, std::string pointer, const Json& object,
                     std::initializer_list<Fields> known)
    : file_(file), pointer_(std::move(pointer)), object_(object) {
  if (!object.is_object()) refuse("", "this must be an object");
  for (const auto& [key, value] : object.get_ref<const Json::object_t&>()) {
    const auto is_key = [&name = key](std::string_view field) { return same_word(name, field); };
    const auto has_key = [&](Fields fields) { return std::ranges::any_of(fields, is_key); };
    if (std::ranges::none_of(known, has_key)) {
      if (has_key(harmless_keys) || key.starts_with('_') || key.starts_with('$')) continue;
      refuse("", fmt::format("there is no key {}; begin it with _ to have it ignored", quote(key)));
    }
    if (&at(key) != &value) refuse("", fmt::format("the key {} comes twice", quote(key)));
  }
}

JsonEntry JsonEntry::top(const TextFile& file, const Json& document, std::string_view problem,
                         int format, Fields known) {
  if (const Json& stated = member_of(document, "format"); !stated.is_null() && stated != format) {
    file.fail(file.line_of("/format"), fmt::format("this release reads format {} only", format));
  }
  constexpr std::string_view of_any[] = {"problem", "format"};
  JsonEntry entry(file, "", document, {of_any, known});
  if (!same_word(entry.text("problem").value_or(std::string(problem)), problem)) {
    entry.refuse("/problem", fmt::format("this must be \"{}\"", problem));
  }
  return entry;
}

std::optional<std::string> JsonEntry::text(std::string_view field) const {
  const Json& value = at(field);
  if (value.is_null()) return std::nullopt;
  if (value.is_structured()) fail(fmt::format("{} must be a single value", field));
  return word_of(value);
}

std::optional<std::vector<std::string>> JsonEntry::list(std::string_view field) const {
  if (at(field).is_null()) return std::nullopt;
  std::vector<std::string> words;
  for (const Json& item : array(field)) words.push_back(word_of(item));
  return words;
}

std::vector<std::string> JsonEntry::items(std::string_view field) const {
  return at(field).is_array() ? list(field).value_or(std::vector<std::string>())
                              : Entry::items(field);
}

void JsonEntry::refuse(const std::string& below, const std::string& cause) const {
  const std::string pointer = pointer_ + below;
  file_.fail(file_.line_of(pointer),
             pointer.empty() ? cause : fmt::format("{}: {}", pointer, cause));
}

const Json& JsonEntry::at(std::string_view field) const { return member_of(object_, field); }

const Json& JsonEntry::array(std::string_view field) const {
  if (!at(field).is_array()) fail(fmt::format("{} must be a list", field));
  return at(field);
}

void JsonEntry::each(std::string_view field, std::initializer_list<Fields> known,
                     const std::function<void(const JsonEntry&)>& visit) const {
  for (int index = 0; const Json& item : array(field)) {
    visit(JsonEntry(file_, fmt::format("{}/{}/{}", pointer_, field, index++), item, known));
  }
}

std::vector<double> JsonEntry::matrix(std::string_view field, int size, std::string_view order,
                                      double low, double high, bool has_gaps,
                                      std::span<const int> places) const {
  JsonMatrix stated(*this, field);
  stated.require_shape(size, size, order);
  const auto place_of = [&](int index) { return places.empty() ? index : places[index]; };
  std::vector<double> cells;
  reserve_large(cells, int64_t{size} * size);
  std::vector<double> line(size);
  for (int from = 0; from < size; ++from) {
    const std::span<const double> row = stated.row(place_of(from));
    for (int to = 0; to < size; ++to) {
      const double value = line[to] = row[place_of(to)];
      if (from == to || (value >= low && value <= std::min<double>(high, INT32_MAX - 1))) continue;
      if (has_gaps && stands_for_none(value)) {
        line[to] = INFINITY;
      } else if (!(value >= low && value <= high)) {
        stated.refuse(place_of(from), place_of(to),
                      fmt::format("this must be a number from {:g} to {:g}", low, high));
      }
    }
    line[from] = 0;
    cells.insert(cells.end(), line.begin(), line.end());
  }
  return cells;
}

}  // namespace salvo
