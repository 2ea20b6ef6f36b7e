#include "host/problems/mdvsp/formats/gtfs/calendar.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>
#include <set>

#include "host/support/io/csv.h"

namespace salvo::gtfs {
namespace {

namespace chrono = std::chrono;

constexpr std::string_view row_ignored = "the row of the calendar is ignored";
constexpr std::string_view first_holds = "the first row of the calendar holds";
/// Some services run until the year 9999, so only this many days are looked at.
constexpr int horizon = 3660;

Date date_in(const CsvReader& table, const CsvReader::Column& column) {
  const std::optional<Date> date = parse_date(table.filled(column));
  if (!date) {
    table.fail(fmt::format("{} must be a date such as 20240717, not {}", column.name,
                           quote(table.text(column))));
  }
  return *date;
}

}  // namespace

Calendar::Calendar(const TextFile& feed, std::optional<Date> chosen, OddRows& odd) {
  std::optional<TextFile> weekly = feed.member("calendar.txt");
  std::optional<TextFile> dated = feed.member("calendar_dates.txt");
  if (!weekly && !dated) feed.fail(0, "the feed has neither calendar.txt nor calendar_dates.txt");
  if (weekly) read_weeks(CsvReader(std::move(*weekly)), chosen, odd);
  if (dated) read_exceptions(CsvReader(std::move(*dated)), chosen, odd);
  // A fault in every row is one of the whole file.
  if (const std::string cause = odd.cause_of(row_ignored); services_.empty() && !cause.empty())
    throw InputError(cause);
}

void Calendar::read_weeks(CsvReader table, std::optional<Date> chosen, OddRows& odd) {
  while (table.next()) {
    std::string id;
    Service service;
    const bool is_whole = odd.tolerate(row_ignored, [&] {
      id = table.filled(table.required({"service_id"}));
      service.first = date_in(table, table.required({"start_date"}));
      service.last = date_in(table, table.required({"end_date"}));
      for (int bit = 0; const char* day : {"sunday", "monday", "tuesday", "wednesday", "thursday",
                                           "friday", "saturday"}) {
        service.weekdays |=
            static_cast<unsigned>(table.integer(table.required({day}), 0, 1) << bit++);
      }
    });
    if (!is_whole) continue;
    const auto [entry, is_new] = services_.emplace(id, service);
    if (is_new) continue;
    const std::string twice = fmt::format("service {} is listed twice", quote(id));
    if (chosen && entry->second.runs(*chosen) != service.runs(*chosen))
      table.fail(twice + ", and the rows differ on " + date_text(*chosen));
    odd.tolerate(first_holds, [&] { table.fail(twice); });
  }
}

void Calendar::read_exceptions(CsvReader table, std::optional<Date> chosen, OddRows& odd) {
  const auto id = table.required({"service_id"});
  const auto date_column = table.required({"date"});
  const auto type = table.required({"exception_type"});
  while (table.next()) {
    bool is_contradiction = false;
    Date date = 0;
    odd.tolerate(row_ignored, [&] {
      const bool added = table.integer(type, 1, 2) == 1;
      date = date_in(table, date_column);
      auto& exceptions = services_[std::string(table.filled(id))].exceptions;
      is_contradiction = exceptions.emplace(date, added).first->second != added;
    });
    if (!is_contradiction) continue;
    const std::string both = fmt::format("service {} is both added and removed on {}",
                                         quote(table.text(id)), date_text(date));
    if (date == chosen) table.fail(both);
    odd.tolerate(first_holds, [&] { table.fail(both); });
  }
}

bool Calendar::Service::runs(Date date) const {
  if (const auto found = exceptions.find(date); found != exceptions.end()) return found->second;
  const unsigned weekday = chrono::weekday(chrono::sys_days(chrono::days(date))).c_encoding();
  return date >= first && date <= last && ((weekdays >> weekday) & 1U) != 0;
}

bool Calendar::runs(const std::string& service, Date date) const {
  const auto found = services_.find(service);
  return found != services_.end() && found->second.runs(date);
}

std::optional<Date> Calendar::common_date(const std::string& one, const std::string& other) const {
  if (!lists(one) || !lists(other)) return std::nullopt;
  const Service& a = services_.at(one);
  const Service& b = services_.at(other);
  const Date first = std::max(a.first, b.first);
  for (Date date = first; date <= std::min({a.last, b.last, first + horizon}); ++date) {
    if (a.runs(date) && b.runs(date)) return date;
  }
  for (const Service* service : {&a, &b}) {
    for (const auto& [date, added] : service->exceptions) {
      if (a.runs(date) && b.runs(date)) return date;
    }
  }
  return std::nullopt;
}

std::vector<Date> Calendar::dates_of(const std::string& service, Date around) const {
  const Service& own = services_.at(service);
  std::set<Date> dates;
  for (Date date = std::max(own.first, around - horizon);
       date <= std::min(own.last, around + horizon); ++date) {
    if (own.runs(date)) dates.insert(date);
  }
  for (const auto& [date, added] : own.exceptions) {
    if (added) dates.insert(date);
  }
  return {dates.begin(), dates.end()};
}

std::string Calendar::describe(const std::map<std::string, int>& trips) const {
  constexpr size_t most_spans = 8;
  std::map<Date, int> counts;
  bool goes_on = false;
  for (const auto& [id, service] : services_) {
    if (!trips.contains(id)) continue;
    const Date last = std::min(service.last, service.first + horizon);
    goes_on = goes_on || last < service.last;
    for (Date date = service.first; date <= last; ++date) {
      if (service.runs(date) && !service.exceptions.contains(date)) counts[date] += trips.at(id);
    }
    for (const auto& [date, added] : service.exceptions) {
      if (added) counts[date] += trips.at(id);
    }
  }
  if (counts.empty()) return "no date has service";
  std::vector<std::string> spans;
  for (Date first = counts.begin()->first; const auto& [date, count] : counts) {
    if (!counts.contains(date - 1)) first = date;
    if (counts.contains(date + 1)) continue;
    spans.push_back(date_text(first) + (first == date ? "" : " to " + date_text(date)));
  }
  if (spans.size() > most_spans) {
    spans.erase(spans.begin() + most_spans - 1, spans.end() - 1);
    spans.back().insert(0, "and so on to ");
  }
  const auto busiest =
      std::ranges::max_element(counts, {}, [](const auto& day) { return day.second; });
  return fmt::format("there is service on {}{}; a busiest date is {}", fmt::join(spans, ", "),
                     goes_on ? " and later" : "", date_text(busiest->first));
}

}  // namespace salvo::gtfs
