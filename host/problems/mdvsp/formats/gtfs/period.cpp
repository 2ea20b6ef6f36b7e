#include "host/problems/mdvsp/formats/gtfs/period.h"

#include <fmt/format.h>

#include <algorithm>

#include "salvo/error.h"

namespace salvo::gtfs {
namespace {

constexpr int longest_period = 731;
constexpr int most_period_runs = 500'000;

/// Counts the trips of the chosen routes by service. Reading a day warns of their odd rows.
std::map<std::string, int> chosen_services(const TextFile& feed, const RouteChoice& choice) {
  std::string note;
  OddRows odd;
  const std::map<std::string, Route> routes = read_routes(feed, choice, note, odd);
  std::map<std::string, int> services;
  CsvReader table(required_member(feed, "trips.txt"));
  const auto route_column = table.required({"route_id"});
  const auto service_column = table.required({"service_id"});
  while (table.next()) {
    const auto route = routes.find(std::string(table.text(route_column)));
    if (route != routes.end() && route->second.is_chosen)
      ++services[std::string(table.text(service_column))];
  }
  return services;
}

void append_day(ServiceDay& period, ServiceDay day, int number) {
  const auto offset = static_cast<int>(period.runs.size());
  for (Run& run : day.runs) {
    run.day = number;
    if (run.linked >= 0) run.linked += offset;
    period.runs.push_back(std::move(run));
  }
  for (auto& [id, stop] : day.stops) {
    if (!period.stops[id].position) period.stops[id] = std::move(stop);
  }
  period.partial_blocks.merge(day.partial_blocks);
  for (std::string& warning : day.warnings) {
    if (std::ranges::count(period.warnings, warning) == 0)
      period.warnings.push_back(std::move(warning));
  }
  period.routes = std::move(day.routes);
  period.note = std::move(day.note);
}

}  // namespace

std::pair<Date, Date> parse_period(std::string_view text) {
  const size_t dots = text.find("..");
  const std::optional<Date> first = parse_date(trimmed(text.substr(0, dots)));
  const std::optional<Date> last =
      dots == std::string_view::npos ? std::nullopt : parse_date(trimmed(text.substr(dots + 2)));
  if (!first || !last || *last < *first)
    throw InputError("--dates must be a period such as 2024-07-15..2024-07-21, not " + quote(text));
  if (*last - *first >= longest_period) throw InputError("--dates may span two years at most");
  return {*first, *last};
}

ServiceDay read_period(const TextFile& feed, std::pair<Date, Date> period,
                       const RouteChoice& choice, int most_runs) {
  const auto [first, last] = period;
  OddRows odd;
  const Calendar calendar(feed, std::nullopt, odd);
  const std::map<std::string, int> services = chosen_services(feed, choice);
  ServiceDay all;
  all.is_period = true;
  all.choice = choice;
  all.archive = feed.archive();
  all.encoding = feed.encoding();
  std::map<std::vector<std::string>, size_t> days;
  std::vector<Date> idle;
  for (Date date = first; date <= last; ++date) {
    std::vector<std::string> running;
    for (const auto& [service, trips] : services) {
      if (calendar.runs(service, date)) running.push_back(service);
    }
    if (running.empty()) {
      idle.push_back(date);
      continue;
    }
    const auto [day, is_new] = days.emplace(running, days.size());
    (is_new ? all.dates.emplace_back() : all.dates[day->second]).push_back(date);
  }
  if (days.empty()) {
    feed.fail(0, fmt::format("no trip runs from {} to {}; {}", date_text(first), date_text(last),
                             calendar.describe(services)));
  }
  for (int number = 0; const std::vector<Date>& dates : all.dates) {
    append_day(all, read_service_day(feed, date_text(dates[0]), choice, most_runs), number++);
    if (std::ssize(all.runs) <= most_period_runs) continue;
    feed.fail(0, fmt::format("the different days of this period have more than {} trips; choose a "
                             "shorter one",
                             most_period_runs));
  }
  if (!idle.empty()) all.warnings.push_back("no trip runs on " + dates_text(idle));
  for (const Run& run : all.runs) {
    const auto [entry, is_new] = all.other_dates.try_emplace(run.service);
    if (!is_new) continue;
    entry->second = calendar.dates_of(run.service, last);
    std::erase_if(entry->second,
                  [&](Date date) { return date >= period.first && date <= period.second; });
  }
  return all;
}

std::string dates_text(const std::vector<Date>& dates) {
  const size_t more = dates.size() - 1;
  return date_text(dates[0]) +
         (more == 0 ? "" : fmt::format(" and {} more date{}", more, more == 1 ? "" : "s"));
}

}  // namespace salvo::gtfs
