#include "host/support/io/json_matrix.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "host/support/io/attachments.h"

namespace salvo {

JsonMatrix::JsonMatrix(const JsonEntry& entry, std::string below, const Json& value)
    : entry_(entry), below_(std::move(below)), value_(value) {
  const Attachments* const attachments = entry.file().attachments().get();
  if (value.is_string() && attachments != nullptr)
    attached_ = attachments->matrix(value.get<std::string>());
  if (attached_ == nullptr && !value.is_array())
    entry.fail(fmt::format("{} must be a list", below_.substr(1)));
}

JsonMatrix::JsonMatrix(const JsonEntry& entry, std::string_view field)
    : JsonMatrix(entry, fmt::format("/{}", field), entry.at(field)) {}

int64_t JsonMatrix::rows() const {
  return attached_ != nullptr ? attached_->rows : std::ssize(value_);
}

int64_t JsonMatrix::columns() const {
  if (attached_ != nullptr) return attached_->columns;
  return value_.empty() ? 0 : std::ssize(value_[0]);
}

void JsonMatrix::require_shape(int64_t rows, int64_t columns, std::string_view order) const {
  if (attached_ != nullptr) {
    if (attached_->rows == rows && attached_->columns == columns) return;
    entry_.refuse(below_, fmt::format("this has {} x {} entries, and needs {} x {}: {}",
                                      attached_->rows, attached_->columns, rows, columns, order));
  }
  if (std::ssize(value_) != rows)
    entry_.refuse(below_, fmt::format("this needs {} entries: {}", rows, order));
  for (size_t index = 0; index < value_.size(); ++index) {
    if (value_[index].is_array() && std::ssize(value_[index]) == columns) continue;
    entry_.refuse(fmt::format("{}/{}", below_, index),
                  fmt::format("this needs {} entries: {}", columns, order));
  }
}

std::span<const double> JsonMatrix::row(int64_t index) {
  row_.resize(static_cast<size_t>(columns()));
  if (attached_ != nullptr) {
    copy_row(*attached_, index, row_);
    return row_;
  }
  std::ranges::transform(value_[static_cast<size_t>(index)], row_.begin(), [](const Json& cell) {
    if (cell.is_number()) return cell.get<double>();
    return cell.is_null() || cell == "inf" ? double{INFINITY} : double{NAN};
  });
  return row_;
}

std::span<const int> JsonMatrix::whole_row(int64_t index, int low, int high,
                                           std::optional<int> none) {
  whole_row_.clear();
  for (const double cell : row(index)) {
    const bool is_none = none && cell == INFINITY;
    if (!is_none && !(cell >= low && cell <= high && cell == static_cast<int>(cell))) {
      refuse(index, std::ssize(whole_row_),
             fmt::format("this must be a whole number from {} to {}", low, high));
    }
    whole_row_.push_back(is_none ? *none : static_cast<int>(cell));
  }
  return whole_row_;
}

void JsonMatrix::refuse(int64_t row, int64_t column, const std::string& cause) const {
  entry_.refuse(fmt::format("{}/{}/{}", below_, row, column), cause);
}

}  // namespace salvo
