#include "host/problems/mdvsp/formats/page.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "host/problems/mdvsp/check/evaluation.h"
#include "host/problems/mdvsp/formats/gtfs/period.h"
#include "host/problems/mdvsp/formats/outputs.h"
#include "host/problems/mdvsp/model/block.h"
#include "host/problems/mdvsp/model/depots.h"
#include "host/support/io/printed_page.h"
#include "host/support/io/svg.h"
#include "host/support/io/timeline.h"

namespace salvo::mdvsp {
namespace {

/// One line of a block's day.
struct Task {
  enum Kind : uint8_t { trip, pull_out, empty, pull_in };

  Kind kind;
  int begin;
  int end;
  int number = at_depot;  ///< It is that of the trip, or of the one after an empty run.
  int before = at_depot;  ///< An empty run comes from this trip.
};

/// Without a timetable, trips stand in their order.
std::vector<Task> tasks_of(const Instance& instance, const std::vector<int>& places,
                           const Vehicle& vehicle) {
  std::vector<Task> tasks;
  if (!instance.timetable) {
    for (const int trip : vehicle.trips)
      tasks.push_back(
          {Task::trip, places[trip], places[trip] + std::max(instance.trips / 40, 1), trip});
    return tasks;
  }
  const std::vector<Trip>& trips = instance.timetable->trips;
  const auto pull_in = [&](int trip) {
    const int seconds = instance.leg(vehicle.depot, trip, at_depot).seconds;
    tasks.push_back({Task::pull_in, trips[trip].end, trips[trip].end + seconds, at_depot, trip});
  };
  for (int previous = at_depot; const int trip : vehicle.trips) {
    const int before = std::exchange(previous, trip);
    const Leg leg = instance.leg(vehicle.depot, before, trip);
    const int start = trips[trip].start;
    if (leg.is_via_depot) pull_in(before);
    if (leg.is_via_depot || before == at_depot) {
      tasks.push_back({Task::pull_out, start - instance.leg(vehicle.depot, at_depot, trip).seconds,
                       start, trip});
    } else if (leg.seconds > 0) {
      tasks.push_back({Task::empty, start - leg.seconds, start, trip, before});
    }
    tasks.push_back({Task::trip, start, trips[trip].end, trip});
  }
  pull_in(vehicle.trips.back());
  return tasks;
}

class BlockPlan {
 public:
  BlockPlan(const Instance& instance, const Vehicles& vehicles)
      : instance_(instance), vehicles_(vehicles), names_(block_names(instance, vehicles)) {
    const std::vector<int> places = instance.positions();
    for (const Vehicle& vehicle : vehicles) tasks_.push_back(tasks_of(instance, places, vehicle));
  }

  /// Trips have the colour of their route, or where there are no routes that of their depot.
  [[nodiscard]] Timeline chart(std::optional<int> day) const {
    using enum Timeline::Bar::Kind;
    const bool has_times = instance_.timetable.has_value();
    Timeline chart{{}, has_times, [=](double minutes) {
                     const auto seconds = static_cast<int>(std::lround(60 * minutes));
                     return has_times ? short_clock_text(seconds) : fmt::format("{:g}", minutes);
                   }};
    if (has_times) chart.legend = {{moving, "#000", "Empty running"}, {waiting, "#888", "Waiting"}};
    const auto colours = colours_of_groups();
    for (const auto& [group, colour] : colours)
      chart.legend.push_back({working, colour, group.second});
    const double unit = has_times ? 60 : 1;
    for (size_t number = 0; number < vehicles_.size(); ++number) {
      const Vehicle& vehicle = vehicles_[number];
      if (day && instance_.day_of(vehicle.trips[0]) != *day) continue;
      std::vector<Timeline::Bar>& bars =
          chart.rows.emplace_back(Timeline::Row{names_[number], {}}).bars;
      for (const Task* last = nullptr; const Task& task : tasks_[number]) {
        if (last != nullptr && task.kind != Task::pull_out)
          bars.push_back({waiting, last->end / unit, task.begin / unit, "Waiting", "#888"});
        last = &task;
        if (task.kind != Task::trip) {
          bars.push_back({moving, task.begin / unit, task.end / unit,
                          std::string(task_names[task.kind]), "#000"});
          continue;
        }
        const Group group = group_of(vehicle, task.number);
        bars.push_back({working, task.begin / unit, task.end / unit,
                        instance_.trip_label(task.number) + ", " + group.second,
                        colours.at(group)});
      }
    }
    return chart;
  }

  [[nodiscard]] std::string page() const {
    const Evaluation evaluation = evaluate(instance_, vehicles_);
    PrintedPage page(instance_.name, /*has_colours=*/false);
    page.paragraph(headline());
    for (const auto& [heading, remark] : evaluation.remarks)
      page.paragraph(upper_case(heading.substr(0, 1)) + heading.substr(1) + ": " + remark + ".");
    page.paragraph("Assumed: " + instance_.assumptions + ".");
    for (int day = 0; day < instance_.days; ++day) {
      page.heading(instance_.feed ? "Blocks of " + gtfs::dates_text(instance_.feed->dates[day])
                                  : "Blocks");
      page.picture(to_svg(chart(day)));
      page.table({{"Block"},
                  {"Depot"},
                  {"Kind"},
                  {"Routes"},
                  {"Pull-out", true},
                  {"Pull-in", true},
                  {"Trips", true},
                  {"Empty minutes", true},
                  {"km", true},
                  {"Cost", true}},
                 overview(day));
    }
    for (size_t number = 0; number < vehicles_.size(); ++number) {
      const Vehicle& vehicle = vehicles_[number];
      page.begin_sheet(static_cast<int>(number), "Block " + names_[number]);
      page.paragraph(fmt::format(
          "From {}{}.", instance_.depot_label(vehicle.depot),
          instance_.feed ? ", on " + gtfs::dates_text(
                                         instance_.feed->dates[instance_.day_of(vehicle.trips[0])])
                         : ""));
      std::vector<PrintedPage::Row> rows;
      for (const Task& task : tasks_[number]) rows.push_back({cells_of(vehicle, task)});
      page.table({{"Start", true}, {"End", true}, {"What"}, {"Route"}, {"From"}, {"To"}, {"Trip"}},
                 rows);
    }
    return page.finish();
  }

  [[nodiscard]] std::string headline() const {
    return fmt::format(
        "{} trips on {} vehicles, cost {:.15g}.{}", instance_.trips, vehicles_.size(),
        evaluate(instance_, vehicles_).objective,
        instance_.timetable ? "" : " The file has no times, so trips stand in a possible order.");
  }

 private:
  /// A route or a depot. The length of its name comes first, so that route 2 stands before
  /// route 10.
  using Group = std::pair<size_t, std::string>;
  static constexpr std::string_view task_names[] = {"Trip", "Pull-out", "Empty run", "Pull-in"};

  [[nodiscard]] Group group_of(const Vehicle& vehicle, int trip) const {
    const std::string name = instance_.feed ? "route " + instance_.feed->runs[trip].route
                                            : instance_.depot_label(vehicle.depot);
    return {name.size(), name};
  }

  [[nodiscard]] std::map<Group, std::string> colours_of_groups() const {
    std::map<Group, std::string> colours;
    for (const Vehicle& vehicle : vehicles_) {
      for (const int trip : vehicle.trips) colours.try_emplace(group_of(vehicle, trip));
    }
    for (int number = 0; auto& [group, colour] : colours) colour = Svg::colour(number++);
    return colours;
  }

  [[nodiscard]] std::string time(int seconds) const {
    return instance_.timetable ? short_clock_text(seconds) : "";
  }

  [[nodiscard]] std::string depot_name(int depot) const {
    return instance_.feed ? instance_.depot_names[depot] : std::to_string(depot);
  }

  [[nodiscard]] std::vector<PrintedPage::Row> overview(int day) const {
    std::vector<PrintedPage::Row> rows;
    for (int number = 0; number < std::ssize(vehicles_); ++number) {
      const Vehicle& vehicle = vehicles_[number];
      if (instance_.day_of(vehicle.trips[0]) != day) continue;
      std::vector<std::string> routes;
      for (const int trip : instance_.feed ? vehicle.trips : Chain()) {
        if (std::ranges::count(routes, instance_.feed->runs[trip].route) == 0)
          routes.push_back(instance_.feed->runs[trip].route);
      }
      const Block block = block_of(instance_, vehicle);
      rows.push_back(
          {{names_[number], depot_name(vehicle.depot), instance_.fleet(vehicle.depot).kind,
            fmt::format("{}", fmt::join(routes, ", ")), time(block.pull_out), time(block.pull_in),
            std::to_string(vehicle.trips.size()),
            instance_.timetable ? minutes_text(block.empty_seconds) : "",
            kilometres_text(instance_, block.metres), std::to_string(block.cost)},
           number});
    }
    return rows;
  }

  [[nodiscard]] std::vector<std::string> cells_of(const Vehicle& vehicle, const Task& task) const {
    const auto place = [&](int trip, bool at_end) -> std::string {
      if (trip == at_depot) return depot_name(vehicle.depot);
      if (!instance_.timetable) return "";
      const Trip& own = instance_.timetable->trips[trip];
      if (!instance_.feed) return std::to_string(at_end ? own.to : own.from);
      return stop_name(*instance_.feed,
                       at_end ? instance_.feed->runs[trip].to : instance_.feed->runs[trip].from);
    };
    std::vector<std::string> cells{time(task.begin), time(task.end),
                                   std::string(task_names[task.kind])};
    if (task.kind != Task::trip) {
      cells.insert(cells.end(), {"", place(task.before, true), place(task.number, false), ""});
      return cells;
    }
    const gtfs::Run* const run = instance_.feed ? &instance_.feed->runs[task.number] : nullptr;
    cells.insert(cells.end(), {run == nullptr ? "" : run->route, place(task.number, false),
                               place(task.number, true),
                               run == nullptr ? std::to_string(task.number) : run->trip_id});
    return cells;
  }

  const Instance& instance_;
  const Vehicles& vehicles_;
  std::vector<std::string> names_;
  std::vector<std::vector<Task>> tasks_;
};

}  // namespace

std::string day_chart(const Instance& instance, const Vehicles& vehicles) {
  const BlockPlan plan(instance, vehicles);
  Timeline chart = plan.chart(std::nullopt);
  chart.title = instance.name;
  chart.subtitle = plan.headline();
  return to_svg(chart);
}

std::string to_page(const Instance& instance, const Vehicles& vehicles) {
  return BlockPlan(instance, vehicles).page();
}

}  // namespace salvo::mdvsp
