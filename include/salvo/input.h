// An instance or a solution, in a file or in memory.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>

namespace salvo {

/// A view of numbers, row by row. They must stay as they are for as long as a call uses them.
struct Matrix {
  std::variant<const double*, const float*, const int32_t*, const int64_t*> cells = {};
  int64_t rows = 0;
  int64_t columns = 0;
};

struct Input {
  /// The file or folder to read. Beside `content` it is only a name for messages and results.
  std::string path = {};
  std::optional<std::string> content = {};  ///< What a file of any supported format would hold.
  /// Wherever a JSON instance has a matrix, it may have the name of one of these instead.
  std::map<std::string, Matrix> matrices = {};
  /// The contents of further files. An option that names one of these reads nothing from the disk.
  std::map<std::string, std::string> files = {};
};

}  // namespace salvo
