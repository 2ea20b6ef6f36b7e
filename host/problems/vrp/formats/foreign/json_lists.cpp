#include "host/problems/vrp/formats/foreign/json_lists.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "host/support/io/json_matrix.h"

namespace salvo::vrp {

void refuse_keys(const JsonEntry& entry, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    if (!entry.at(key).empty())
      entry.refuse(fmt::format("/{}", key), fmt::format("the key {} is not supported", quote(key)));
  }
}

const Json& list_at(const JsonEntry& entry, std::string_view below, const Json& value,
                    std::optional<size_t> size) {
  if (!value.is_array()) entry.refuse(std::string(below), "this must be a list");
  if (value.size() != size.value_or(value.size()))
    entry.refuse(std::string(below),
                 fmt::format("this needs {} entries, and has {}", size.value_or(0), value.size()));
  return value;  // NOLINT(bugprone-return-const-ref-from-parameter): it lies in the document.
}

double number_at(const JsonEntry& entry, const std::string& below, const Json& value, double low,
                 double high) {
  const double number = value.is_number() ? value.get<double>() : NAN;
  if (!(number >= low && number <= high))
    entry.refuse(below, fmt::format("this must be a number from {:g} to {:g}", low, high));
  return number;
}

int index_at(const JsonEntry& entry, const std::string& below, const Json& value, size_t count) {
  const double number = value.is_number() ? value.get<double>() : -1;
  if (number < 0 || number >= static_cast<double>(count) || number != std::floor(number))
    entry.refuse(below, fmt::format("this must be a whole number from 0, and below {}", count));
  return static_cast<int>(number);
}

Window window_at(const JsonEntry& entry, const std::string& below, const Json& value) {
  const Json& pair = list_at(entry, below, value, 2);
  const Window window{number_at(entry, below + "/0", pair[0]),
                      number_at(entry, below + "/1", pair[1])};
  if (window.due < window.ready) entry.refuse(below, "the window closes before it opens");
  return {window.ready, stands_for_none(window.due) ? unlimited : window.due};
}

std::vector<double> numbers_in(const JsonEntry& entry, std::string_view field,
                               std::optional<size_t> size) {
  std::vector<double> numbers;
  if (entry.at(field).is_null()) return numbers;
  for (const Json& item : list_at(entry, fmt::format("/{}", field), entry.at(field), size))
    numbers.push_back(number_at(entry, fmt::format("/{}/{}", field, numbers.size()), item));
  return numbers;
}

std::vector<double> square_matrix_in(const JsonEntry& entry, std::string_view field,
                                     std::optional<size_t> size) {
  if (entry.at(field).is_null()) return {};
  const size_t rows = size.value_or(JsonMatrix(entry, field).rows());
  if (rows == 0 || rows > max_matrix_nodes)
    entry.refuse(fmt::format("/{}", field),
                 fmt::format("a matrix may have 1 to {} locations", max_matrix_nodes));
  return entry.matrix(field, static_cast<int>(rows), "one for each location", 0, largest_value,
                      true);
}

}  // namespace salvo::vrp
