#include "host/support/io/clock.h"

#include <fmt/format.h>

#include <chrono>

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
  const int span = std::abs(seconds);
  return fmt::format("{}{:02}:{:02}:{:02}", seconds < 0 ? "-" : "", span / 3600, span / 60 % 60,
                     span % 60);
}

std::string short_clock_text(int seconds) {
  const std::string text = clock_text(seconds);
  return seconds % 60 == 0 ? text.substr(0, text.size() - 3) : text;
}

std::optional<Date> parse_date(std::string_view text) {
  std::string digits(text);
  if (text.size() == 10 && text[2] == '.' && text[5] == '.') {
    digits = fmt::format("{}{}{}", text.substr(6), text.substr(3, 2), text.substr(0, 2));
  } else if (text.size() == 10 && (text[4] == '-' || text[4] == '/') && text[7] == text[4]) {
    std::erase(digits, text[4]);
  }
  if (digits.size() != 8 || digits.find_first_not_of("0123456789") != std::string::npos) return {};
  const int number = std::stoi(digits);
  const auto date = std::chrono::year(number / 10'000) / (number / 100 % 100) / (number % 100);
  if (!date.ok()) return {};
  return static_cast<Date>(std::chrono::sys_days(date).time_since_epoch().count());
}

std::string date_text(Date date) {
  const std::chrono::year_month_day day{std::chrono::sys_days(std::chrono::days(date))};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
}

}  // namespace salvo
