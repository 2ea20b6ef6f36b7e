#include "host/problems/mdvsp/model/terms.h"

#include <fmt/format.h>

#include "host/engine/search/decimals.h"

namespace salvo::mdvsp {

std::string read_terms(Reading& reading, const Rates& standard, Timetable& timetable,
                       Instance& instance) {
  const double layover = reading.number("layover", 0, 0, max_minutes);
  timetable.layover = seconds_in(layover);
  const Rates& rates =
      timetable.rates = {reading.whole("vehicle-cost", standard.vehicle, 0, max_cost),
                         reading.whole("empty-cost", standard.empty_minute, 0, max_cost),
                         reading.whole("waiting-cost", standard.waiting_minute, 0, max_cost)};
  std::string words =
      fmt::format("least layover {} min; costs {} a vehicle, {} an empty minute, {} a waiting one",
                  layover, rates.vehicle, rates.empty_minute, rates.waiting_minute);
  if (const std::optional<double> stay = reading.number_if_given("depot-return", 1, max_minutes)) {
    timetable.depot_stay = seconds_in(*stay);
    words += fmt::format("; a bus returns to its depot where it can stay for {} min", *stay);
  }
  if (const std::optional<double> hours =
          reading.number_if_given("max-block-hours", 0.01, max_hours)) {
    instance.fleets.resize(instance.depots());
    for (Fleet& fleet : instance.fleets) {
      if (fleet.max_seconds == no_limit) fleet.max_seconds = seconds_within(*hours);
    }
    words += fmt::format("; a block lasts at most {} h", *hours);
  }
  return words;
}

int64_t seconds_within(double hours) { return scaled_down(hours, 3600, no_limit); }

int seconds_in(double minutes) { return static_cast<int>(scaled_up(minutes, 60)); }

}  // namespace salvo::mdvsp
