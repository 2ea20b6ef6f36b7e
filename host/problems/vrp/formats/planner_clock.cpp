#include "host/problems/vrp/formats/planner_clock.h"

#include <fmt/format.h>

#include <algorithm>

namespace salvo::vrp {
namespace {

constexpr double minutes_a_day = 1440;
constexpr int most_days = 366;

/// Returns the empty text for a time that is absent, or that stands for no deadline.
std::string time_word(const Entry& entry, std::string_view field) {
  const std::string word = entry.text(field).value_or("");
  const bool is_open = field == "due" && (stands_for_none(word) || word.starts_with("9999-"));
  return is_open ? "" : word;
}

}  // namespace

void PlannerClock::survey(const Entry& entry, Role role) {
  if (role == Role::stop) {
    survey_word(entry, "release", time_word(entry, "release"));
    return each_item(entry, "", {"ready", "due"}, [&](const Entry& window) {
      for (const char* field : {"ready", "due"})
        survey_word(window, field, time_word(window, field));
    });
  }
  const Shift shift{role, time_word(entry, "ready"), time_word(entry, "due")};
  survey_word(entry, "ready", shift.ready);
  survey_word(entry, "due", shift.due);
  shifts_.push_back(shift);
}

void PlannerClock::survey_word(const Entry& entry, std::string_view field,
                               const std::string& word) {
  if (word.empty() || word == "0") return;
  const auto require = [&](bool holds, std::string_view rule) {
    if (!holds) entry.fail(fmt::format("{} is {}; {}", field, quote(word), rule));
  };
  const bool is_number = parse_number(word).has_value();
  const std::optional<Moment> moment = is_number ? std::nullopt : parse_moment(word);
  if (!is_number && !moment) {
    entry.fail(fmt::format(
        "{} must be a time such as 14:30, 2:30 PM or 2027-03-01T14:30, or a number of minutes, not "
        "{}",
        field, quote(word)));
  }
  // Beside 8:00, a time of 9.30 or 930 is not meant as minutes.
  require(has_moments_.value_or(!is_number) == !is_number,
          "write all windows as clock times, or all as minutes");
  has_moments_ = !is_number;
  if (!moment) {
    const double number = entry.number(field).value_or(0);
    least_number_ = std::min(least_number_, number);
    greatest_number_ = std::max(greatest_number_, number);
    all_fit_digits_ = all_fit_digits_ && parse_clock_digits(word);
    has_leading_zero_ = has_leading_zero_ || (word.size() == 4 && word[0] == '0' && word[1] != '.');
    return;
  }
  if (moment->date) {
    last_date_ = first_date_ ? std::max(last_date_, *moment->date) : *moment->date;
    first_date_ = std::min(first_date_.value_or(last_date_), *moment->date);
    require(last_date_ - *first_date_ <= most_days, "another time is more than a year from it");
  }
  if (moment->date && moment->seconds) {
    if (!has_zones_) zone_ = moment->zone.value_or(0);
    require(has_zones_.value_or(moment->zone.has_value()) == moment->zone.has_value(),
            "give every time its zone, or none");
    has_zones_ = moment->zone.has_value();
  }
  has_undated_ = has_undated_ || !moment->date;
  require(!has_undated_ || first_date_.value_or(last_date_) == last_date_,
          "the times lie on several days, so each needs its date");
}

void PlannerClock::settle() {
  reads_digits_ = has_moments_ == false && has_leading_zero_ && all_fit_digits_;
  double depots_start = unlimited;
  for (const Shift& shift : shifts_) {
    const auto [ready, due] = as_written(shift.ready, shift.due);
    has_hours_ = has_hours_ || due < unlimited;
    if (due < ready) night_end_ = std::max(night_end_.value_or(0), due);
    if (shift.role == Role::depot) depots_start = std::min(depots_start, ready);
  }
  depots_start_ = depots_start < unlimited ? depots_start : 0;
  double vehicles_start = unlimited;
  for (const Shift& shift : shifts_) {
    if (shift.role != Role::vehicle) continue;
    vehicles_start = std::min(vehicles_start,
                              overnight(as_written(shift.ready, shift.due), depots_start_).first);
  }
  day_start_ = std::max(depots_start_, vehicles_start < unlimited ? vehicles_start : 0);
}

double PlannerClock::minutes_in(const std::string& word, bool closes) const {
  if (const auto number = parse_number(word)) {
    return reads_digits_ ? parse_clock_digits(word).value_or(0) / 60.0 : *number;
  }
  const Moment moment = parse_moment(word).value_or(Moment());
  const int days = moment.date.value_or(first_date_.value_or(0)) - first_date_.value_or(0);
  // A date alone stands for the whole of its day.
  const int seconds =
      moment.seconds.value_or(closes ? 86'400 : 0) + zone_ - moment.zone.value_or(zone_);
  return std::max(days * minutes_a_day + seconds / 60.0, 0.0);
}

PlannerClock::Window PlannerClock::as_written(const std::string& ready,
                                              const std::string& due) const {
  return {ready.empty() ? 0 : minutes_in(ready, false),
          due.empty() ? unlimited : minutes_in(due, true)};
}

PlannerClock::Window PlannerClock::overnight(Window window, double day_start) const {
  const auto [ready, due] = window;
  if ((has_moments_ != true && !reads_digits_) || first_date_) return window;
  // Where all work ends by day, a window that closes before it opens is a mistake.
  if (due < ready) return {ready, night_end_ || !has_hours_ ? due + minutes_a_day : due};
  if (!night_end_) return window;
  const bool is_next_day =
      due < unlimited ? due <= day_start : ready > 0 && ready < std::min(day_start, *night_end_);
  if (!is_next_day) return window;
  return {ready > 0 ? ready + minutes_a_day : 0, due + minutes_a_day};
}

PlannerClock::Window PlannerClock::window(const Entry& entry, Role role) {
  const std::string ready = time_word(entry, "ready");
  const Window written = as_written(ready, time_word(entry, "due"));
  const double day_start = role == Role::stop      ? day_start_
                           : role == Role::vehicle ? depots_start_
                                                   : -1;
  Window meant = overnight(written, day_start);
  // A window that opens at 00:00 opens at the midnight of the shift.
  if (!ready.empty() && ready != "0" && written.first == 0 && meant != written)
    meant.first = minutes_a_day;
  moved_ += meant != written ? 1 : 0;
  return meant;
}

Windows PlannerClock::windows(const Entry& entry) {
  Windows all;
  each_item(entry, "", {"ready", "due"}, [&](const Entry& item) {
    const auto [ready, due] = window(item, Role::stop);
    if (due < ready)
      entry.fail("the window closes before it opens; times after midnight go on from 24:00");
    all.push_back({ready, due});
  });
  return all.empty() ? Windows(1) : merged(std::move(all));
}

double PlannerClock::release(const Entry& entry) {
  return overnight(as_written(time_word(entry, "release"), ""), day_start_).first;
}

std::optional<double> PlannerClock::duration(const Entry& entry, std::string_view field) {
  const std::string word = entry.text(field).value_or("");
  if (word.find(':') == std::string::npos) return entry.number(field);
  const std::optional<int> seconds = parse_clock(word);
  if (!seconds)
    entry.fail(fmt::format("{} must be a time such as 14:30, not {}", field, quote(word)));
  has_clock_duration_ = true;
  return *seconds / 60.0;
}

void PlannerClock::report(Instance& instance) const {
  instance.has_clock = has_moments_ == true || reads_digits_ || has_clock_duration_;
  if (first_date_) instance.assumptions.push_back("hours count from " + date_text(*first_date_));
  if (reads_digits_) instance.assumptions.emplace_back("times such as 0830 are clock times");
  if (moved_ > 0) {
    instance.warnings.push_back(fmt::format(
        "this is read as a night shift: {} of its windows end on the next day, whose hours go on "
        "from 24:00",
        moved_));
  }
  // A spreadsheet counts days, from 0 for a time alone, and from about 45,000 with a date.
  const bool may_be_days =
      greatest_number_ < 1 || (least_number_ > 36'000 && greatest_number_ < least_number_ + 8);
  if (greatest_number_ > 0 && may_be_days) {
    instance.warnings.emplace_back(
        "the windows are read as minutes, but look like a spreadsheet's days; save them as times");
  }
  // A spreadsheet drops the leading zero of 0830, so a time such as 1700 must give it away.
  if (!instance.has_clock &&
      (has_leading_zero_ || (all_fit_digits_ && greatest_number_ > minutes_a_day))) {
    instance.warnings.emplace_back(
        "the windows are read as minutes; if 830 is meant as half past eight, write 8:30");
  }
}

}  // namespace salvo::vrp
