// The plan as a page: an overview, and then a sheet for each driver.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "host/problems/vrp/check/omissions.h"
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
    add_unserved();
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

  [[nodiscard]] std::string window(const Window& one) const {
    if (one.due == unlimited) return one.ready > 0 ? "from " + time(one.ready) : "";
    return one.ready > 0 ? fmt::format("{}\u2013{}", time(one.ready), time(one.due))
                         : "by " + time(one.due);
  }

  [[nodiscard]] std::string windows(const Windows& all) const {
    std::string text;
    for (const Window& one : all) text += (text.empty() ? "" : ", ") + window(one);
    return text;
  }

  [[nodiscard]] std::string title(const Event& event) const {
    if (event.kind == Event::pause)
      return event.rest->description.empty() ? "Break" : event.rest->description;
    if (event.kind == Event::reload) return "Reload at " + place(event.node);
    if (event.kind != Event::stop || instance_.node(event.node).delivered_to == 0)
      return place(event.node);
    return fmt::format("{}, for {}", place(event.node),
                       place(instance_.node(event.node).delivered_to));
  }

  /// It is empty where all amounts are 0.
  [[nodiscard]] std::string amounts(const std::function<double(int dimension)>& amount) const {
    std::string text;
    bool is_any = false;
    for (int k = 0; k < instance_.dimensions(); ++k) {
      text += (k > 0 ? " | " : "") + two_decimals(amount(k));
      is_any = is_any || amount(k) > 0;
    }
    return is_any ? text : "";
  }

  void add_unserved() {
    std::vector<PrintedPage::Row> rows;
    for (const int customer : unserved(instance_, tours_))
      rows.push_back({{place(customer), why_unserved(instance_, customer)}});
    if (rows.empty()) return;
    page_.heading("Left out");
    page_.table({{"Stop"}, {"Reason"}}, rows);
  }

  void add_overview() {
    std::vector<PrintedPage::Row> rows;
    const auto total = [&](const auto& part) {
      return std::accumulate(days_.begin(), days_.end(), 0.0,
                             [&](double sum, const VehicleDay& day) {
                               return sum + static_cast<double>(std::invoke(part, day));
                             });
    };
    const auto stops = [](const VehicleDay& day) { return day.stop_count(); };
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
      for (const Event& event : std::span(day.events).subspan(1)) {
        if (event.node != nowhere || event.arrival > left)
          add(Timeline::Bar::moving, std::min(left, event.arrival), event.arrival, "Driving");
        if (event.kind == Event::end) continue;
        left = event.leave;
        add(Timeline::Bar::waiting, event.arrival, event.begin, "Waiting");
        add(Timeline::Bar::working, event.begin, left, title(event));
      }
    }
    return chart;
  }

  void add_sheet(const VehicleDay& day) {
    page_.paragraph(fmt::format("Plan for {}: {} stop{} in {}, with a length of {}.",
                                instance_.name, day.stop_count(), day.stop_count() == 1 ? "" : "s",
                                duration(day.duration), two_decimals(day.length)));
    std::vector<PrintedPage::Column> columns{
        {"No.", true},    {"Stop"},          {"Arrive", true},  {"Leave", true},
        {"Window", true}, {"Deliver", true}, {"Collect", true}, {"On board", true}};
    for (const std::string& heading : instance_.notes->headings) columns.push_back({heading});
    columns.push_back({"Done"});
    const std::vector<std::vector<double>> loads = all_loads(instance_, day.tour);
    std::vector<PrintedPage::Row> rows;
    for (const Event& event : day.events) {
      const bool is_end = event.kind == Event::start || event.kind == Event::end;
      if (is_end && event.node == nowhere) continue;
      PrintedPage::Row& row = rows.emplace_back();
      row.cells = {is_end || event.kind == Event::pause ? "" : std::to_string(event.visit),
                   title(event),
                   event.kind == Event::start
                       ? ""
                       : time(event.kind == Event::pause ? event.begin : event.arrival)};
      if (event.kind == Event::end) continue;
      row.cells.insert(
          row.cells.end(),
          {time(event.leave), event.kind == Event::pause ? windows(event.rest->windows) : "", "",
           "", amounts([&](int k) { return loads[k][event.visit]; })});
      if (event.kind != Event::stop) continue;
      if (exceeds(event.begin, instance_.node(event.node).due)) row.cells[2] += " (late)";
      row.cells[4] = windows(instance_.windows_of(event.node));
      row.cells[5] = amounts([&](int k) {
        return k == 0 ? day.visits[event.visit].delivered : instance_.demand(event.node, k);
      });
      row.cells[6] = amounts([&](int k) { return instance_.pickup(event.node, k); });
      std::ranges::copy(notes_on(instance_, event.node), std::back_inserter(row.cells));
      row.cells.emplace_back("\u2610");
    }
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
