// The layover and the costs of a timetable, which are options because no file states them.
#pragma once

#include "host/engine/run/reading.h"
#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

inline constexpr int max_minutes = 1'000'000;
inline constexpr int max_hours = 10'000;

/// Reads the options for the rates, the layover, returns to the depot and a block's hours. The last
/// hold for the depots that have no limit of their own. Returns them in words.
std::string read_terms(Reading& reading, const Rates& standard, Timetable& timetable,
                       Instance& instance);

/// Converts hours to seconds, rounding down.
int64_t seconds_within(double hours);

/// Converts minutes to seconds, rounding up.
int seconds_in(double minutes);

}  // namespace salvo::mdvsp
