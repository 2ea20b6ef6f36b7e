// The trips that a GTFS feed runs on one date.
#pragma once

#include <set>

#include "host/problems/mdvsp/formats/gtfs/calendar.h"
#include "host/problems/mdvsp/formats/gtfs/routes.h"
#include "host/support/io/globe.h"

namespace salvo::gtfs {

struct Stop {
  std::string name;
  std::string parent;
  std::optional<Position> position;  ///< A stop without a position takes its station's.
};

/// A trip, or one departure of a trip in frequencies.txt.
struct Run {
  std::string trip_id;
  int line = 0;  ///< This is the trip's line in trips.txt.
  std::string route;
  std::string block;  ///< It is empty if the trip has no block, or runs by frequency.
  std::string from;   ///< A stop that has a position.
  std::string to;
  // It holds its vehicle from the arrival at its first stop to the departure from its last. Times
  // are seconds of the service day.
  int start = 0;
  int end = 0;
  int first_dwell = 0;  ///< For so long it stands at its first stop.
  int last_dwell = 0;
  int linked = -1;  ///< transfers.txt says that its vehicle goes on as the run of this index.
  std::string route_id = {};
  std::string service = {};
  std::string shape = {};
  int day = 0;  ///< It indexes ServiceDay::dates.
};

/// One date, or the different days of a period.
struct ServiceDay {
  std::vector<std::vector<Date>> dates;  ///< By day: the dates that have just its trips.
  bool is_period = false;
  /// Of a period, by service: the dates outside it on which that runs.
  std::map<std::string, std::vector<Date>> other_dates;
  RouteChoice choice;
  std::map<std::string, Route> routes;  ///< Every route of the feed is here, by its id.
  std::vector<Run> runs;  ///< They are in the order of days, of trips.txt, and then of time.
  std::map<std::string, Stop> stops;  ///< Every stop of the feed is here, by its id.
  /// These blocks have a trip on this day that `runs` lacks.
  std::set<std::string> partial_blocks;
  /// New blocks for this day split these, each of which is given with a date on which it is whole.
  std::map<std::string, Date> shared_blocks;
  std::shared_ptr<const Archive> archive;
  Encoding encoding;
  std::string note;  ///< It explains which routes were chosen.
  std::vector<std::string> warnings;
};

/// Reads the trips of one date. Without a date, or without service on it, the error lists the dates
/// that have some.
ServiceDay read_service_day(const TextFile& feed, const std::optional<std::string>& date,
                            const RouteChoice& choice, int most_runs);

}  // namespace salvo::gtfs
