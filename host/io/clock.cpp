#include "host/io/clock.h"

#include <fmt/format.h>

namespace salvo {

std::optional<int> parse_clock(std::string_view text) {
  int seconds = 0;
  for (int part = 0; part < 3; ++part) {
    int value = 0;
    size_t digits = 0;
    for (; digits < 3 && digits < text.size() && text[digits] >= '0' && text[digits] <= '9';
         ++digits) {
      value = 10 * value + (text[digits] - '0');
    }
    if (digits == 0 || (part > 0 && (digits != 2 || value > 59))) return std::nullopt;
    seconds = 60 * seconds + value;
    text.remove_prefix(digits);
    if (text.empty() && part > 0) return part == 1 ? 60 * seconds : seconds;
    if (!text.starts_with(':')) return std::nullopt;
    text.remove_prefix(1);
  }
  return std::nullopt;
}

std::string clock_text(int seconds) {
  return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

}  // namespace salvo
