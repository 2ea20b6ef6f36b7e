// The matrices and further files that a caller hands over in memory, beside an instance.
#pragma once

#include <future>
#include <span>
#include <vector>

#include "salvo/input.h"

namespace salvo {

/// Converts one row, for which `row` must have room.
void copy_row(const Matrix& matrix, int64_t index, std::span<double> row);

class Attachments {
 public:
  /// The checksums of large matrices begin on other threads, while the instance is read.
  explicit Attachments(const Input& input);

  // These return null if there is none of that name.
  [[nodiscard]] const Matrix* matrix(const std::string& name) const;
  [[nodiscard]] const std::string* file(const std::string& path) const;

  /// Extends the checksum of a text to the matrices' names, shapes and values, whatever their type.
  /// Stored results name their instance by it, so it must never change.
  [[nodiscard]] std::string sha256_with(const std::string& of_text) const;

 private:
  std::map<std::string, Matrix> matrices_;
  std::map<std::string, std::string> files_;
  /// Each is the checksum of a part of a matrix, with its place.
  std::vector<std::shared_future<std::string>> parts_;
};

}  // namespace salvo
