// The different days of a period. Dates on which the same trips run are one day.
#pragma once

#include "host/problems/mdvsp/formats/gtfs/service_day.h"

namespace salvo::gtfs {

/// Reads FIRST..LAST, as --dates takes it. Throws InputError.
std::pair<Date, Date> parse_period(std::string_view text);

/// `most_runs` holds for each day.
ServiceDay read_period(const TextFile& feed, std::pair<Date, Date> period,
                       const RouteChoice& choice, int most_runs);

/// Names the first date, and counts the others.
std::string dates_text(const std::vector<Date>& dates);

}  // namespace salvo::gtfs
