// A matrix of a JSON document: a list of lists, or the name of a matrix that is attached to the
// file.
#pragma once

#include <span>

#include "host/support/io/entry.h"
#include "salvo/input.h"

namespace salvo {

class JsonMatrix {
 public:
  /// The value stands at the JSON pointer `below` from the entry. Both must outlive the matrix.
  JsonMatrix(const JsonEntry& entry, std::string below, const Json& value);
  JsonMatrix(const JsonEntry& entry, std::string_view field);

  [[nodiscard]] int64_t rows() const;
  /// Those of the first row.
  [[nodiscard]] int64_t columns() const;
  /// `order` says what the rows and columns are.
  void require_shape(int64_t rows, int64_t columns, std::string_view order) const;

  // These need a shape that has been required. What they return lasts until the next call.
  /// A cell is infinite if it says that there is none, and NaN if it is no number otherwise.
  [[nodiscard]] std::span<const double> row(int64_t index);
  /// Refuses all but whole numbers in the range. With `none`, that is what an infinite cell gives.
  [[nodiscard]] std::span<const int> whole_row(int64_t index, int low, int high,
                                               std::optional<int> none = std::nullopt);

  [[noreturn]] void refuse(int64_t row, int64_t column, const std::string& cause) const;

 private:
  const JsonEntry& entry_;
  std::string below_;
  const Json& value_;
  const Matrix* attached_ = nullptr;
  std::vector<double> row_;
  std::vector<int> whole_row_;
};

}  // namespace salvo
