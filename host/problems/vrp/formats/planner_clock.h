// Turns the windows and shifts of a planner's files into minutes. What 1800 or 01:00 means depends
// on the other times, so all entries are surveyed before the first is read.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "host/problems/vrp/model/instance.h"
#include "host/support/io/entry.h"
#include "host/support/io/moment.h"

namespace salvo::vrp {

class PlannerClock {
 public:
  enum class Role : uint8_t { depot, vehicle, stop };
  using Window = std::pair<double, double>;

  /// Notes how the entry writes its times, and fails on one that does not go with the others.
  void survey(const Entry& entry, Role role);
  /// Ends the survey.
  void settle();
  /// Returns when the entry's window opens and closes.
  Window window(const Entry& entry, Role role);
  /// The same for a stop or a break, whose `ready` and `due` may be lists.
  Windows windows(const Entry& entry);

  /// When a stop's goods are released.
  double release(const Entry& entry);

  /// Reads a time that is in minutes, or written as 1:30.
  std::optional<double> duration(const Entry& entry, std::string_view field);
  /// Tells the instance whether it has clock times, and what was assumed about them.
  void report(Instance& instance) const;

 private:
  struct Shift {
    Role role;
    std::string ready;
    std::string due;
  };

  void survey_word(const Entry& entry, std::string_view field, const std::string& word);
  /// Returns the window as it is written, with no regard to midnight. Its words have been surveyed.
  [[nodiscard]] Window as_written(const std::string& ready, const std::string& due) const;
  [[nodiscard]] double minutes_in(const std::string& word, bool closes) const;
  /// Moves what lies after the midnight of a night shift to the next day.
  [[nodiscard]] Window overnight(Window window, double day_start) const;

  std::vector<Shift> shifts_;
  std::optional<bool> has_moments_;  ///< Whether the times are written as 8:30, and not as numbers.
  std::optional<bool> has_zones_;
  int zone_ = 0;  ///< Times are shown in the zone of the first.
  std::optional<Date> first_date_;
  Date last_date_ = 0;
  bool has_undated_ = false;
  bool all_fit_digits_ = true;  ///< Every number could be hours and minutes.
  bool has_leading_zero_ = false;
  double least_number_ = unlimited;
  double greatest_number_ = 0;

  bool reads_digits_ = false;  ///< A number such as 1800 is hours and minutes.
  bool has_hours_ = false;     ///< Some depot or vehicle has a time to end.
  std::optional<double> night_end_;
  double depots_start_ = 0;
  double day_start_ = 0;
  bool has_clock_duration_ = false;
  int moved_ = 0;
};

}  // namespace salvo::vrp
