// Reads the lists of numbers in which other solvers state amounts, windows and matrices.
#pragma once

#include <vector>

#include "host/problems/vrp/model/instance.h"
#include "host/support/io/entry.h"

namespace salvo::vrp {

/// Fails, and names the key, if the entry has one of these.
void refuse_keys(const JsonEntry& entry, std::initializer_list<std::string_view> keys);

/// The value stands at the pointer `below` of the entry. It must be a list, of `size` items if that
/// is given.
const Json& list_at(const JsonEntry& entry, std::string_view below, const Json& value,
                    std::optional<size_t> size = std::nullopt);
double number_at(const JsonEntry& entry, const std::string& below, const Json& value,
                 double low = 0, double high = largest_value);
/// A whole number below `count`.
int index_at(const JsonEntry& entry, const std::string& below, const Json& value, size_t count);
/// A list of two numbers.
Window window_at(const JsonEntry& entry, const std::string& below, const Json& value);

/// Returns nothing if the field is absent.
std::vector<double> numbers_in(const JsonEntry& entry, std::string_view field,
                               std::optional<size_t> size = std::nullopt);
std::vector<double> square_matrix_in(const JsonEntry& entry, std::string_view field,
                                     std::optional<size_t> size = std::nullopt);

}  // namespace salvo::vrp
