// Turns a file's decimals into integers, exactly where a power of ten allows.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace salvo {

inline constexpr double finest_scale = 1e9;

/// Tells whether a scaled value is whole but for the error of reading a decimal in binary.
inline bool is_whole(double scaled) {
  return std::abs(scaled - std::round(scaled)) <= 4e-16 * std::abs(scaled);
}

/// Raises a power of ten until it makes the value whole, or reaches finest_scale.
inline void refine_scale(double& scale, double value) {
  while (scale < finest_scale && std::isfinite(value) && !is_whole(value * scale)) scale *= 10;
}

inline int64_t scaled_up(double value, double scale) {
  const double scaled = value * scale;
  // Most entries of a matrix are whole, and need no call of the library.
  if (std::abs(scaled) < 0x1p62 && static_cast<double>(static_cast<int64_t>(scaled)) == scaled)
    return static_cast<int64_t>(scaled);
  return std::llround(is_whole(scaled) ? scaled : std::ceil(scaled));
}

/// Rounds down, to at most `ceiling`, which also stands for infinity.
inline int64_t scaled_down(double value, double scale, int64_t ceiling) {
  const double scaled = value * scale;
  if (scaled >= static_cast<double>(ceiling)) return ceiling;
  return std::llround(is_whole(scaled) ? scaled : std::floor(scaled));
}

}  // namespace salvo
