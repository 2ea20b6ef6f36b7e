// The plan as a page: an overview, and then a sheet for each driver.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "host/problems/vrp/formats/plan/day.h"
#include "host/problems/vrp/formats/plan/outputs.h"
#include "host/problems/vrp/formats/plot.h"
#include "host/support/io/printed_page.h"
#include "host/support/io/svg.h"
#include "host/support/io/timeline.h"

namespace salvo::vrp {
namespace {

std::string two_decimals(double value) {
  return fmt::format("{:.12g}", std::round(100 * value) / 100 + 0.0);
}

class PlanPage {
 public:
  PlanPage(const Instance& instance, const Tours& tours)
      : instance_(instance),
        tours_(tours),
        days_(days_of(instance, tours)),
        page_("Plan for " + instance.name) {}

  std::string text() {
    add_overview();
    page_.heading("Map");
    page_.picture(plot(instance_, tours_));
    page_.heading("Timeline");
    page_.paragraph("A block is a stop, a line is driving, and dots are waiting.");
    page_.picture(to_svg(timeline()));
    const std::vector<Point> points = map_points(instance_);
    for (int number = 0; const VehicleDay& day : days_) {
      page_.begin_sheet(number, day.vehicle);
      add_sheet(day);
      page_.picture(sketch(instance_, points, day.tour, Svg::colour(number++)));
    }
    return page_.finish();
  }

 private:
  /// A driver needs no seconds.
  [[nodiscard]] std::string time(double value) const {
    if (!instance_.has_clock) return two_decimals(value);
    const std::string clock = time_text(instance_, std::round(value));
    return clock.substr(0, clock.rfind(':'));
  }

  [[nodiscard]] std::string duration(double value) const {
    const int64_t minutes = std::llround(value);
    return instance_.has_clock ? fmt::format("{} h {:02} min", minutes / 60, minutes % 60)
                               : two_decimals(value);
  }

  [[nodiscard]] std::string place(int node) const {
    return instance_.names.empty() ? label_of(instance_, node) : instance_.names[node];
  }

  [[nodiscard]] std::string window(const Node& node) const {
    if (node.due == unlimited) return node.ready > 0 ? "from " + time(node.ready) : "";
    return node.ready > 0 ? fmt::format("{}\u2013{}", time(node.ready), time(node.due))
                          : "by " + time(node.due);
  }

  void add_overview() {
    std::vector<PrintedPage::Row> rows;
    const auto total = [&](const auto& part) {
      return std::accumulate(days_.begin(), days_.end(), 0.0,
                             [&](double sum, const VehicleDay& day) {
                               return sum + static_cast<double>(std::invoke(part, day));
                             });
    };
    const auto stops = [](const VehicleDay& day) { return day.stops().size(); };
    const auto load = [](const VehicleDay& day) { return day.visits[0].load; };
    for (const VehicleDay& day : days_) {
      const double capacity = instance_.fleet[day.tour.type].capacity;
      rows.push_back(
          {{day.vehicle, std::to_string(stops(day)), time(day.departure), time(day.end),
            duration(day.duration), two_decimals(day.length),
            two_decimals(load(day)) + (capacity < unlimited ? " of " + two_decimals(capacity) : ""),
            two_decimals(day.cost)},
           static_cast<int>(rows.size())});
    }
    rows.push_back(
        {{"Total", two_decimals(total(stops)), "", "", duration(total(&VehicleDay::duration)),
          two_decimals(total(&VehicleDay::length)), two_decimals(total(load)),
          two_decimals(total(&VehicleDay::cost))}});
    page_.table({{"Vehicle"},
                 {"Stops", true},
                 {"Leaves", true},
                 {"Ends", true},
                 {"Duration", true},
                 {"Length", true},
                 {"Load", true},
                 {"Cost", true}},
                rows);
    if (!instance_.assumptions.empty())
      page_.paragraph(fmt::format("Assumed: {}.", fmt::join(instance_.assumptions, "; ")));
  }

  [[nodiscard]] Timeline timeline() const {
    Timeline chart{{}, instance_.has_clock, [this](double value) { return time(value); }};
    for (const VehicleDay& day : days_) {
      std::vector<Timeline::Bar>& bars =
          chart.rows.emplace_back(Timeline::Row{day.vehicle, {}}).bars;
      const auto add = [&](Timeline::Bar::Kind kind, double begin, double end,
                           const std::string& what) {
        bars.push_back(
            {kind, begin, end, fmt::format("{}, {} to {}", what, time(begin), time(end))});
      };
      if (day.departure > day.visits[0].start)
        add(Timeline::Bar::working, day.visits[0].start, day.departure, "Loading");
      double left = day.departure;
      for (const Visit& visit : std::span(day.visits).subspan(1)) {
        add(Timeline::Bar::moving, left, visit.arrival, "Driving");
        if (!instance_.is_customer(visit.node)) continue;
        left = leaving_time(instance_, visit);
        add(Timeline::Bar::waiting, visit.arrival, visit.start, "Waiting");
        add(Timeline::Bar::working, visit.start, left, place(visit.node));
      }
    }
    return chart;
  }

  void add_sheet(const VehicleDay& day) {
    page_.paragraph(fmt::format(
        "Plan for {}: {} stop{} in {}, with a length of {}.", instance_.name, day.stops().size(),
        day.stops().size() == 1 ? "" : "s", duration(day.duration), two_decimals(day.length)));
    std::vector<PrintedPage::Column> columns{
        {"No.", true},    {"Stop"},          {"Arrive", true},  {"Leave", true},
        {"Window", true}, {"Deliver", true}, {"Collect", true}, {"On board", true}};
    for (const std::string& heading : instance_.notes->headings) columns.push_back({heading});
    columns.push_back({"Done"});
    const auto amount = [](double value) { return value > 0 ? two_decimals(value) : ""; };
    const Visit& depot = day.visits[0];
    std::vector<PrintedPage::Row> rows{
        {{"", place(depot.node), "", time(day.departure), "", "", "", amount(depot.load)}}};
    for (const Visit& visit : day.stops()) {
      const Node& node = instance_.node(visit.node);
      const bool is_late = exceeds(visit.start, node.due);
      PrintedPage::Row row{{std::to_string(rows.size()), place(visit.node),
                            time(visit.arrival) + (is_late ? " (late)" : ""),
                            time(leaving_time(instance_, visit)), window(node),
                            amount(visit.delivered), amount(node.pickup), amount(visit.load)}};
      std::ranges::copy(notes_on(instance_, visit.node), std::back_inserter(row.cells));
      row.cells.emplace_back("\u2610");
      rows.push_back(std::move(row));
    }
    if (!instance_.fleet[day.tour.type].open)
      rows.push_back({{"", place(depot.node), time(day.end)}});
    for (PrintedPage::Row& row : rows) row.cells.resize(columns.size());
    page_.table(columns, rows);
  }

  const Instance& instance_;
  const Tours& tours_;
  std::vector<VehicleDay> days_;
  PrintedPage page_;
};

}  // namespace

std::string to_html(const Instance& instance, const Tours& tours) {
  return PlanPage(instance, tours).text();
}

}  // namespace salvo::vrp
