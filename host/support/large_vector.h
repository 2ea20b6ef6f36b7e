// Makes room in a vector that is about to be filled with very many values.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <memory>
#include <vector>

namespace salvo {

/// Asks for huge pages, since most of the time to fill small ones goes to their first touch.
template <class T>
void reserve_large(std::vector<T>& values, int64_t count) {
  constexpr size_t huge_page = size_t{2} << 20U;
  values.reserve(static_cast<size_t>(count));
  void* first = values.data();
  size_t bytes = values.capacity() * sizeof(T);
  if (std::align(huge_page, huge_page, first, bytes) != nullptr)
    madvise(first, bytes - bytes % huge_page, MADV_HUGEPAGE);
}

}  // namespace salvo
