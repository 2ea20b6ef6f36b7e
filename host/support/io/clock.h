// Reads and writes dates, and times of day in seconds. The times of a service day may pass 24:00.
#pragma once

#include <optional>
#include <string>

namespace salvo {

/// Reads H:MM:SS or H:MM, with up to three digits of hours.
std::optional<int> parse_clock(std::string_view text);

std::string clock_text(int seconds);
/// Leaves the seconds out where they are 0.
std::string short_clock_text(int seconds);

using Date = int;  ///< A date counts the days since 1970.

/// Reads YYYYMMDD, YYYY-MM-DD, YYYY/MM/DD or DD.MM.YYYY. It refuses 01/03/2027, in which either the
/// day or the month could come first.
std::optional<Date> parse_date(std::string_view text);
std::string date_text(Date date);

}  // namespace salvo
