// The dates on which each service of a feed runs.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "host/problems/mdvsp/formats/gtfs/odd_rows.h"
#include "host/support/io/clock.h"
#include "host/support/io/text_file.h"

namespace salvo::gtfs {

class Calendar {
 public:
  /// Rows that contradict each other are an error only if they do so on the `chosen` date.
  Calendar(const TextFile& feed, std::optional<Date> chosen, OddRows& odd);

  [[nodiscard]] bool lists(const std::string& service) const { return services_.contains(service); }
  [[nodiscard]] bool runs(const std::string& service, Date date) const;
  /// Returns a date on which both services run, if there is one.
  [[nodiscard]] std::optional<Date> common_date(const std::string& one,
                                                const std::string& other) const;
  /// Returns the dates on which the service runs, up to ten years after this one.
  [[nodiscard]] std::vector<Date> dates_of(const std::string& service, Date around) const;
  /// Lists the dates that have trips, for a message. `trips` counts them by service.
  [[nodiscard]] std::string describe(const std::map<std::string, int>& trips) const;

 private:
  struct Service {
    Date first = 0;
    Date last = -1;
    unsigned weekdays = 0;            ///< Bit 0 is Sunday.
    std::map<Date, bool> exceptions;  ///< It tells whether the service is added on a date.

    [[nodiscard]] bool runs(Date date) const;
  };

  void read_weeks(CsvReader table, std::optional<Date> chosen, OddRows& odd);
  void read_exceptions(CsvReader table, std::optional<Date> chosen, OddRows& odd);

  std::map<std::string, Service> services_;
};

}  // namespace salvo::gtfs
