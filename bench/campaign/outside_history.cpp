#include "bench/campaign/outside_history.h"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "host/support/io/csv.h"

namespace salvo::campaign {
namespace {

/// Throws InputError.
std::vector<HistoryPoint> read_history(const std::string& path, Sense sense, double objective,
                                       double seconds) {
  if (std::error_code absent; !std::filesystem::exists(path, absent))
    throw InputError("it wrote none");
  // A solver that scales its costs to whole numbers is a little off the checked objective.
  const double tolerance = 1e-4 * std::abs(objective) + 1e-6;
  CsvReader table(TextFile("history", read_bytes(path)), {"seconds", "objective"});
  const auto time_column = table.required({"seconds", "time"});
  const auto objective_column = table.required({"objective", "cost"});
  std::vector<HistoryPoint> points;
  for (double latest = 0; table.next();) {
    HistoryPoint point{table.number(time_column, 0, 1e15), 0,
                       table.number(objective_column, -1e300, 1e300)};
    if (point.seconds < std::exchange(latest, point.seconds))
      table.fail("the seconds must not fall");
    if (point.seconds > seconds)
      table.fail(fmt::format("the solver ended after {} s, before this row", seconds));
    if (sense.shortfall(point.objective, objective) < -tolerance) {
      table.fail(fmt::format("this is better than the checked objective, {}", objective));
    }
    if (sense.reaches(point.objective, objective)) point.objective = objective;
    if (points.empty() || sense.beats(point.objective, points.back().objective))
      points.push_back(point);
  }
  if (points.empty()) throw InputError("it has no rows");
  if (sense.shortfall(points.back().objective, objective) > tolerance)
    points.push_back({seconds, 0, objective});
  points.back().objective = objective;
  return points;
}

}  // namespace

void adopt_history(const std::string& path, Sense sense, RunRecord& record) {
  if (!record.objective || !record.run.process) return;
  try {
    record.history = read_history(path, sense, *record.objective, record.run.seconds);
    record.run.process->own_history = true;
  } catch (const InputError& error) {
    record.warnings.push_back(fmt::format("the solver's history is left out: {}", error.what()));
  }
}

}  // namespace salvo::campaign
