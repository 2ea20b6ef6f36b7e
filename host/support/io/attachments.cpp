#include "host/support/io/attachments.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/io/byte_reader.h"
#include "salvo/error.h"

namespace salvo {
namespace {

std::string sha256_of_rows(const Matrix& matrix, int64_t first, int64_t end) {
  std::vector<double> row(static_cast<size_t>(matrix.columns));
  return sha256_of_pieces([&](const Sink& sink) {
    for (int64_t index = first; index < end; ++index) {
      copy_row(matrix, index, row);
      sink({reinterpret_cast<const char*>(row.data()), row.size() * sizeof(double)});
    }
  });
}

}  // namespace

void copy_row(const Matrix& matrix, int64_t index, std::span<double> row) {
  std::visit(
      [&](const auto* cells) {
        std::copy_n(cells + index * matrix.columns, matrix.columns, row.begin());
      },
      matrix.cells);
}

Attachments::Attachments(const Input& input) : matrices_(input.matrices), files_(input.files) {
  constexpr int parts = 4;
  constexpr int64_t cells_worth_threads = int64_t{1} << 22U;
  for (const auto& [name, matrix] : matrices_) {
    const int64_t cells = matrix.rows * matrix.columns;
    const bool is_null = std::visit([](const auto* data) { return data == nullptr; }, matrix.cells);
    if (matrix.rows < 0 || matrix.columns < 0 || (is_null && cells > 0))
      throw InputError(fmt::format("{}: the matrix {} has no cells", input.path, name));
    const auto manner = cells < cells_worth_threads ? std::launch::deferred : std::launch::async;
    for (int part = 0; part < parts; ++part) {
      parts_.emplace_back(std::async(manner, [name, matrix, part] {
        const int64_t first = matrix.rows * part / parts;
        const int64_t end = matrix.rows * (part + 1) / parts;
        return fmt::format("{}  {} {} {} {}\n", sha256_of_rows(matrix, first, end), name, first,
                           end, matrix.columns);
      }));
    }
  }
}

const Matrix* Attachments::matrix(const std::string& name) const {
  const auto found = matrices_.find(name);
  return found == matrices_.end() ? nullptr : &found->second;
}

const std::string* Attachments::file(const std::string& path) const {
  const auto found = files_.find(path);
  return found == files_.end() ? nullptr : &found->second;
}

std::string Attachments::sha256_with(const std::string& of_text) const {
  if (parts_.empty()) return of_text;
  std::string listing = of_text + '\n';
  for (const std::shared_future<std::string>& part : parts_) listing += part.get();
  return sha256_of(listing);
}

}  // namespace salvo
