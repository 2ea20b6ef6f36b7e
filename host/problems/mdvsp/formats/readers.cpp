#include "host/problems/mdvsp/formats/readers.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "host/problems/mdvsp/formats/feed_instance.h"
#include "host/problems/mdvsp/formats/json_format.h"
#include "host/problems/mdvsp/formats/numbered.h"
#include "host/problems/mdvsp/model/terms.h"
#include "host/support/io/word_stream.h"

namespace salvo::mdvsp {
namespace {

using enum ReadingOption::Kind;

constexpr ReadingOption declared_options[] = {
    {"date", value, "GTFS: the service day, as 2024-07-17"},
    {"dates", value, "GTFS: each different day of a period, as 2024-07-15..2024-07-21"},
    {"routes", value, "GTFS: only these route ids or short names, with commas between"},
    {"agencies", value, "GTFS: only these agency ids or names"},
    {"modes", value, "GTFS: only these route types, as bus, tram or 700; or all. Default: bus"},
    {"depots", file,
     "GTFS: a CSV of name, lat and lon or stop_id, capacity and kind. Default: one"},
    {"deadheads", file, "GTFS: a CSV of from, to and minutes of empty running"},
    {"only-listed-deadheads", flag, "GTFS: estimate no empty run that --deadheads leaves out"},
    {"near", value, "GTFS: metres within which two stops are one place. Default 200"},
    {"detour", value, "GTFS: road length over great-circle distance. Default 1.3"},
    {"speed", value, "GTFS: km/h of an empty bus. Default 30"},
    {"ignore-blocks", flag, "GTFS: hold the connections of the feed's own blocks to the rules too"},
    {"layover", value, "The least minutes between two trips, besides empty running. Default 0"},
    {"layovers", file, "GTFS: a CSV of stop or route, and minutes, which replace --layover there"},
    {"allowed", file, "GTFS: a CSV of route, and the kind or depot that may run it"},
    {"max-block-hours", value, "The longest day of a bus, from pull-out to pull-in"},
    {"range-km", value, "GTFS: the farthest that a bus goes in a day, with its empty running"},
    {"depot-return", value, "A bus returns to its depot where it can stay for so many minutes"},
    {"route-change-cost", value, "GTFS: of each link between trips of different routes"},
    {"vehicle-cost", value,
     "Default 10000 for GTFS and 1000 for a timetable; a matrix includes it"},
    {"empty-cost", value, "Of a minute of empty running. Default 10 for GTFS, 1 for a timetable"},
    {"waiting-cost", value, "Of a minute between trips. Default 2 for GTFS, 0 for a timetable"},
    column_option,
    decimal_option,
};

enum class Layout : uint8_t { unknown, matrix, timetable };

/// The look of its start tells even of a file that is cut short. Failing that, its length does.
Layout layout_of(const TextFile& file) {
  WordStream words = WordStream::after_title(file);
  const auto next = [&] { return parse_number(words.next()).value_or(-2); };
  const std::vector<int> shape = words.numbers_per_line(3);
  const double depots = next();
  const double trips = next();
  if (depots < 1 || depots > max_depots || trips < 0) return Layout::unknown;
  const double places = parse_number(words.peek()).value_or(0);
  for (int depot = 0; depot < depots; ++depot) next();
  if (means_no_arc(next())) return Layout::matrix;
  // A third number of 1 is the mark of a machine scheduling file.
  if (shape == std::vector{3, static_cast<int>(depots), 4} && places > 1) return Layout::timetable;
  const double as_matrix = (depots + trips) * (depots + trips);
  const double as_timetable = 1 + 4 * trips + places * places;
  const double room = static_cast<double>(words.bytes_left()) / 2 + 1;
  const double most =
      std::max(as_matrix > room ? 0 : as_matrix, as_timetable > room ? 0 : as_timetable);
  double count = 1;
  while (count <= most && !words.peek().empty()) {
    if (!parse_number(words.next())) return Layout::unknown;
    ++count;
  }
  if (!words.peek().empty()) return Layout::unknown;
  if (count == as_matrix) return Layout::matrix;
  return count == as_timetable && places >= depots ? Layout::timetable : Layout::unknown;
}

class NumbersReader {
 public:
  explicit NumbersReader(const TextFile& file)
      : file_(file), words_(WordStream::after_title(file)) {
    instance_.name = without_controls(file.stem());
    instance_.capacities.resize(words_.integer("the number of depots", 1, max_depots));
    instance_.trips = words_.integer("the number of trips", 0, max_trips);
  }

  Instance read_matrix(Reading& reading) {
    read_capacities();
    const int side = instance_.depots() + instance_.trips;
    require_room(int64_t{side} * side);
    instance_.matrix.reserve(int64_t{side} * side);
    std::vector<int> lines;
    for (int row = 0; row < side; ++row) {
      for (int column = 0; column < side; ++column) {
        const int cost = words_.integer("a cost", no_arc, max_cost + 1);
        instance_.matrix.push_back(means_no_arc(cost) ? no_arc : cost);
        if (column == 0 && row >= instance_.depots()) lines.push_back(words_.line());
      }
    }
    require_end();
    settle_matrix(instance_, reading,
                  [&](int trip, const std::string& cause) { file_.fail(lines[trip], cause); });
    return std::move(instance_);
  }

  Instance read_timetable(Reading& reading) {
    Timetable times;
    times.places = words_.integer("the number of places", instance_.depots(), max_places);
    read_capacities();
    require_room(4 * instance_.trips + int64_t{times.places} * times.places);
    for (int trip = 0; trip < instance_.trips; ++trip) {
      const int from = words_.integer("a trip's first place", 0, times.places - 1);
      const int start = words_.integer("a trip's start", 0, max_minutes);
      const int to = words_.integer("a trip's last place", 0, times.places - 1);
      const int end = words_.integer("a trip's end", start, max_minutes);
      times.trips.push_back({from, to, 60 * start, 60 * end});
    }
    times.travel.resize(int64_t{times.places} * times.places);
    for (int32_t& time : times.travel) time = 60 * words_.integer("a travel time", 0, max_minutes);
    require_end();
    settle_timetable(instance_, reading, std::move(times));
    return std::move(instance_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    file_.fail(words_.line(), fmt::format("{}; the header says {} depots and {} trips", cause,
                                          instance_.depots(), instance_.trips));
  }

  void read_capacities() {
    for (int& capacity : instance_.capacities) {
      capacity = words_.integer("a depot's capacity", 0, INT32_MAX);
    }
  }

  /// Refuses a header that claims more than the file can hold, before allocating for it.
  void require_room(int64_t numbers) const {
    if (std::cmp_greater(2 * numbers, words_.bytes_left())) {
      fail(fmt::format("the file is too short for {} more numbers", numbers));
    }
  }

  void require_end() {
    const std::string_view word = words_.next();
    if (!word.empty()) fail(fmt::format("{} follows the matrix", quote(word)));
  }

  const TextFile& file_;
  WordStream words_;
  Instance instance_;
};

}  // namespace

std::span<const ReadingOption> reading_options() { return declared_options; }

bool is_bus_file(const TextFile& file) {
  if (file.archive()) return file.archive()->find("trips.txt").has_value();
  if (file.looks_like_json()) return is_bus_json(file);
  return layout_of(file) != Layout::unknown;
}

Instance read_instance(const TextFile& file, Reading& reading) {
  if (file.archive()) return read_feed(file, reading);
  if (file.looks_like_json()) return read_json(file, reading);
  NumbersReader reader(file);
  return layout_of(file) == Layout::timetable ? reader.read_timetable(reading)
                                              : reader.read_matrix(reading);
}

}  // namespace salvo::mdvsp
