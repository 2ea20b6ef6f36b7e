#include "host/problems/upmsp/formats/factory_clock.h"

#include <fmt/format.h>

#include <algorithm>

#include "salvo/error.h"

namespace salvo::upmsp {
namespace {

constexpr double minutes_a_day = 1440;
constexpr std::string_view examples = "a time such as 14:30 or 2027-03-01 14:30";

}  // namespace

FactoryClock::FactoryClock(Reading& reading)
    : unit_name_(reading.text("time-unit").value_or("minutes")) {
  const std::map<std::string, double> units{
      {"seconds", 1.0 / 60}, {"minutes", 1}, {"hours", 60}, {"days", minutes_a_day}};
  if (!units.contains(unit_name_)) {
    throw InputError("--time-unit must be seconds, minutes, hours or days, not " +
                     quote(unit_name_));
  }
  unit_ = units.at(unit_name_);
  if (const std::optional<std::string> word = reading.text("begin")) {
    first_ = parse_moment(*word);
    if (!first_)
      throw InputError(fmt::format("--begin must be {}, not {}", examples, quote(*word)));
    begin_ = minutes_at(*first_, false);
  }
}

bool FactoryClock::looks_like_duration(std::string_view text) {
  return parse_clock(text) || parse_number(text) || plain_numeral(text, DecimalMark::comma) ||
         plain_numeral(text, DecimalMark::point);
}

double FactoryClock::duration(const CsvReader& table, const CsvReader::Column& column) {
  const std::optional<int> seconds = parse_clock(table.text(column));
  has_clock_durations_ = has_clock_durations_ || seconds;
  return seconds ? *seconds / 60.0 / unit_ : table.number(column, 0, max_time);
}

std::string_view FactoryClock::admit(const Moment& moment) {
  if (!first_) first_ = moment;
  if (moment.date.has_value() != first_->date.has_value())
    return "give every time its date, or none";
  if (std::abs(moment.date.value_or(0) - first_->date.value_or(0)) > 3660)
    return "another time is more than ten years from it";
  if (!first_->seconds) first_ = Moment{first_->date, moment.seconds, moment.zone};
  if (moment.seconds && moment.zone.has_value() != first_->zone.has_value())
    return "give every time its zone, or none";
  return "";
}

double FactoryClock::minutes_at(const Moment& moment, bool deadline) const {
  const int zone = first_.value_or(moment).zone.value_or(0);
  const int seconds =
      moment.seconds.value_or(deadline ? 86'400 : 0) + zone - moment.zone.value_or(zone);
  const Date first_date = first_.value_or(moment).date.value_or(0);
  return (moment.date.value_or(0) - first_date) * minutes_a_day + seconds / 60.0;
}

double FactoryClock::moment(const CsvReader& table, const CsvReader::Column& column,
                            bool deadline) {
  const std::string_view word = table.text(column);
  const double absent = deadline ? INFINITY : -INFINITY;
  if (word.empty() || word.starts_with("9999-") || (!deadline && word == "0" && first_))
    return absent;
  const auto refuse = [&](std::string_view rule) {
    table.fail(fmt::format("{} is {}; {}", column.name, quote(word), rule));
  };
  constexpr std::string_view one_kind = "write all times as numbers, or all as clock times";
  const std::optional<Moment> time = parse_number(word) ? std::nullopt : parse_moment(word);
  if (!time) {
    if (!looks_like_duration(word)) refuse(fmt::format("it must be a number, or {}", examples));
    const double number = table.number(column, deadline ? -max_time : 0, max_time);
    if (number == 0 && !deadline) return absent;
    if (first_) refuse(one_kind);
    has_numbers_ = true;
    return number;
  }
  if (has_numbers_) refuse(one_kind);
  if (const std::string_view rule = admit(*time); !rule.empty()) refuse(rule);
  return minutes_at(*time, deadline);
}

std::string FactoryClock::settle(Factory& factory) const {
  const auto earliest = [](const auto& items, const auto& time) {
    std::optional<double> least;
    for (const auto& item : items) {
      if (std::isfinite(item.*time)) least = std::min(least.value_or(INFINITY), item.*time);
    }
    return least;
  };
  PlanClock clock;
  if (first_) {
    std::optional<double> begin = begin_ ? begin_ : earliest(factory.machines, &Machine::free);
    const std::optional<double> release = earliest(factory.jobs, &Job::release);
    const bool has_idle_machine =
        std::ranges::count(factory.machines, -INFINITY, &Machine::free) > 0;
    if (!begin_ && release && has_idle_machine)
      begin = std::min(begin.value_or(*release), *release);
    // A deadline at midnight ends the day before.
    const double first_due = earliest(factory.jobs, &Job::due).value_or(0) - 1e-3;
    const double midnight =
        first_->date ? std::floor(first_due / minutes_a_day) * minutes_a_day : 0;
    factory.clock = clock = {first_->date, begin.value_or(midnight), unit_};
    if (!begin) {
      factory.warnings.push_back(
          fmt::format("nothing says when the plan begins, so it is taken to be {}; --begin sets it",
                      time_text(factory, 0)));
    }
  }
  constexpr double longest_shift = 16 * 60;
  const auto is_far = [&](const Job& job) {
    return job.release > clock.begin + longest_shift && job.release < minutes_a_day;
  };
  if (first_ && !first_->date && !begin_ && std::ranges::any_of(factory.jobs, is_far)) {
    factory.warnings.push_back(
        fmt::format("the plan is taken to begin at {}; in a night shift, times after midnight go "
                    "on from 24:00, or have a date",
                    time_text(factory, 0)));
  }
  const auto since_begin = [&](double time) { return (time - clock.begin) / clock.unit; };
  for (Machine& machine : factory.machines) machine.free = std::max(since_begin(machine.free), 0.0);
  for (Job& job : factory.jobs) {
    job.release = std::max(since_begin(job.release), 0.0);
    job.due = since_begin(job.due);
  }
  if (!first_) return has_clock_durations_ ? "numbers are " + unit_name_ : "";
  return fmt::format("the plan begins at {}, and numbers are {}", time_text(factory, 0),
                     unit_name_);
}

std::string time_text(const Factory& factory, double time) {
  if (!factory.clock) return fmt::format("{:.15g}", tidied(time));
  const auto& [date, begin, unit] = *factory.clock;
  const double seconds = std::round(60 * (begin + time * unit));
  const double days = date ? std::floor(seconds / 86'400) : 0;
  const auto clamped = [](double value) { return static_cast<int>(std::clamp(value, -1e9, 1e9)); };
  const std::string clock = short_clock_text(clamped(seconds - days * 86'400));
  return date ? date_text(*date + clamped(std::min(days, 1e6))) + " " + clock : clock;
}

}  // namespace salvo::upmsp
