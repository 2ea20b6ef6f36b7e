// From the bytes of a file, as people save it, to text.
#pragma once

#include <string>

namespace salvo {

inline constexpr size_t largest_file = size_t{1} << 31U;

/// Returns UTF-8 with \n for every line end, no byte order mark and no non-breaking spaces.
/// Throws InputError, without a file name.
std::string decode_text(std::string bytes);

}  // namespace salvo
