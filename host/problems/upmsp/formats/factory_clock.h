// A factory's times: durations, and moments as numbers or on the clock.
#pragma once

#include "host/engine/run/reading.h"
#include "host/problems/upmsp/model/factory.h"
#include "host/support/io/moment.h"

namespace salvo::upmsp {

class FactoryClock {
 public:
  /// Takes --time-unit and --begin.
  explicit FactoryClock(Reading& reading);

  /// Whether the text is a number, or a time such as 1:30.
  static bool looks_like_duration(std::string_view text);
  double duration(const CsvReader& table, const CsvReader::Column& column);

  /// Returns a number as it is, and a clock time in minutes; settle() brings both to the plan's
  /// scale. A date alone is the start of its day, or for a `deadline` its end.
  double moment(const CsvReader& table, const CsvReader::Column& column, bool deadline);

  /// Converts the factory's moments, of which one that was not given is minus infinity. Returns
  /// what was assumed.
  std::string settle(Factory& factory) const;

 private:
  /// Returns why the time does not go with the earlier ones, or nothing.
  std::string_view admit(const Moment& moment);
  [[nodiscard]] double minutes_at(const Moment& moment, bool deadline) const;

  std::string unit_name_;
  double unit_ = 1;
  std::optional<double> begin_;
  std::optional<Moment> first_;  ///< This is the first clock time, in whose zone all are shown.
  bool has_numbers_ = false;
  bool has_clock_durations_ = false;
};

/// A moment of the plan as the factory's tables would write it.
std::string time_text(const Factory& factory, double time);

}  // namespace salvo::upmsp
