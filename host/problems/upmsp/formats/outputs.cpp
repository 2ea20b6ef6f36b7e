#include "host/problems/upmsp/formats/outputs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <nlohmann/json.hpp>

#include "host/engine/run/solution_json.h"
#include "host/engine/sequences/sol_file.h"
#include "host/problems/upmsp/formats/factory_clock.h"
#include "host/support/io/csv.h"
#include "host/support/io/names.h"
#include "host/support/io/printed_page.h"
#include "host/support/io/svg.h"
#include "host/support/io/timeline.h"

namespace salvo::upmsp {
namespace {

std::string amount_text(double amount) { return fmt::format("{:.15g}", tidied(amount)); }

/// The columns of a factory's plan, up to the jobs' own.
constexpr std::string_view plan_columns[] = {"job",     "machine",  "setup",       "start",
                                             "end",     "position", "setup_start", "family",
                                             "release", "due",      "weight",      "lateness"};
constexpr size_t benchmark_columns = 5;

std::vector<std::string> headings_of(const Plan& plan) {
  std::vector<std::string> headings(std::begin(plan_columns), std::end(plan_columns));
  if (plan.is_benchmark) headings.resize(benchmark_columns);
  for (const std::string& heading : plan.factory.note_headings) {
    const bool is_taken = std::ranges::count(plan_columns, heading_of(heading), upper_case) > 0;
    headings.push_back(is_taken ? "job_" + heading : heading);
  }
  return headings;
}

/// Returns a row for each slot.
std::vector<std::vector<std::string>> rows_of(const Plan& plan) {
  const Factory& factory = plan.factory;
  std::vector<std::vector<std::string>> rows;
  std::vector<int> positions(factory.machines.size());
  for (const Slot& slot : plan.slots) {
    const Job& job = factory.jobs[slot.job];
    const auto time_if = [&](bool holds, double time) {
      return holds ? time_text(factory, time) : "";
    };
    const bool is_due = std::isfinite(job.due);
    std::vector<std::string>& row = rows.emplace_back(std::vector{
        job.name, factory.machines[slot.machine].name, amount_text(slot.setup),
        time_text(factory, slot.start), time_text(factory, slot.end),
        std::to_string(++positions[slot.machine]), time_if(slot.setup > 0, slot.start - slot.setup),
        job.family, time_if(job.release > 0, job.release), time_if(is_due, job.due),
        is_due ? amount_text(job.weight) : "", is_due ? amount_text(lateness(factory, slot)) : ""});
    if (plan.is_benchmark) row.resize(benchmark_columns);
    row.insert(row.end(), job.notes.begin(), job.notes.end());
  }
  return rows;
}

/// A chart or a sheet has no room to repeat the date on which the plan begins.
std::string without_first_date(const Factory& factory, const std::string& time) {
  const std::string begin = time_text(factory, 0);
  const std::string date = begin.substr(0, begin.find(' ') + 1);
  return time.starts_with(date) ? time.substr(date.size()) : time;
}

std::string machine_label(const Plan& plan, int machine) {
  return (plan.is_benchmark ? "M" : "") + plan.factory.machines[machine].name;
}

std::string headline(const Plan& plan) {
  const Factory& factory = plan.factory;
  return fmt::format(
      "Makespan {}, {} jobs on {} machines.{}", amount_text(makespan(plan.slots)),
      factory.job_count(), factory.machine_count(),
      factory.has_due_dates() ? fmt::format(" {}.", lateness_remark(factory, plan.slots)) : "");
}

Timeline timeline_of(const Plan& plan) {
  using enum Timeline::Bar::Kind;
  constexpr size_t most_families = 40;
  const Factory& factory = plan.factory;
  const PlanClock clock = factory.clock.value_or(PlanClock());
  const auto at = [&](double time) { return clock.begin + time * clock.unit; };
  Timeline chart{{}, factory.clock.has_value(), [&factory, clock](double minutes) {
                   return without_first_date(
                       factory, time_text(factory, (minutes - clock.begin) / clock.unit));
                 }};
  chart.legend = {{moving, "#888", "Setup"}};
  if (factory.has_due_dates()) chart.legend.push_back({mark, "#d00", "Late"});
  for (int machine = 0; machine < factory.machine_count(); ++machine)
    chart.rows.push_back({machine_label(plan, machine), {}});
  std::map<std::string, std::string> colours;
  for (const Job& job : factory.jobs) {
    const std::string colour = Svg::colour(static_cast<int>(colours.size()));
    if (job.family.empty() || !colours.emplace(name_key(job.family), colour).second) continue;
    if (colours.size() <= most_families) chart.legend.push_back({working, colour, job.family});
  }
  for (const Slot& slot : plan.slots) {
    const Job& job = factory.jobs[slot.job];
    const std::string title =
        fmt::format("Job {}: setup {}, runs from {} to {}", job.name, amount_text(slot.setup),
                    time_text(factory, slot.start), time_text(factory, slot.end));
    const std::string colour = !job.family.empty() ? colours.at(name_key(job.family))
                               : colours.empty()   ? Svg::colour(slot.job)
                                                   : "#444";
    std::vector<Timeline::Bar>& bars = chart.rows[slot.machine].bars;
    bars.push_back({moving, at(slot.start - slot.setup), at(slot.start), "Setup", "#888"});
    bars.push_back({working, at(slot.start), at(slot.end), title, colour, job.name});
    if (const double late = lateness(factory, slot); late > 0)
      bars.push_back({mark, at(slot.start), at(slot.end), "Late by " + amount_text(late), "#d00"});
  }
  return chart;
}

std::string to_sol(const Plan& plan) {
  std::string text;
  for (size_t machine = 0; machine < plan.machines.size(); ++machine) {
    text += fmt::format("Machine #{}: {}\n", machine, fmt::join(plan.machines[machine], " "));
  }
  return text + fmt::format("Cost {:.15g}\n", objective_of(plan.factory, plan.slots));
}

std::string to_csv(const Plan& plan) {
  std::string text = csv_row(headings_of(plan));
  for (const std::vector<std::string>& row : rows_of(plan)) text += csv_row(row);
  return text;
}

std::string gantt_chart(const Plan& plan) {
  Timeline chart = timeline_of(plan);
  chart.title = plan.factory.name;
  chart.subtitle = headline(plan);
  return to_svg(chart);
}

std::string to_page(const Plan& plan) {
  const Factory& factory = plan.factory;
  const std::vector<std::string> headings = headings_of(plan);
  const std::vector<std::vector<std::string>> rows = rows_of(plan);
  // A sheet has what those at the machine need, in the order in which they need it.
  std::vector<size_t> shown;
  for (const std::string_view name :
       {"position", "job", "family", "setup_start", "setup", "start", "end", "due", "lateness"})
    shown.push_back(std::ranges::find(plan_columns, name) - std::begin(plan_columns));
  std::erase_if(shown, [&](size_t column) { return column >= headings.size(); });
  for (size_t note = std::size(plan_columns); note < headings.size(); ++note) shown.push_back(note);
  std::vector<PrintedPage::Column> columns;
  for (const size_t column : shown) {
    std::string heading = headings[column];
    const bool is_ours = column < std::size(plan_columns);
    if (is_ours) std::ranges::replace(heading, '_', ' ');
    if (is_ours) heading[0] = upper_case(heading)[0];
    columns.push_back({heading, is_ours && heading != "Job" && heading != "Family"});
  }
  std::vector<std::vector<PrintedPage::Row>> sheets(factory.machines.size());
  std::vector<std::vector<Slot>> slots(factory.machines.size());
  for (size_t i = 0; const Slot& slot : plan.slots) {
    std::vector<std::string>& cells = sheets[slot.machine].emplace_back().cells;
    for (const size_t column : shown)
      cells.push_back(column < std::size(plan_columns)
                          ? without_first_date(factory, rows[i][column])
                          : rows[i][column]);
    slots[slot.machine].push_back(plan.slots[i++]);
  }
  std::vector<PrintedPage::Row> overview;
  for (int machine = 0; const std::vector<Slot>& own : slots) {
    double setups = 0;
    for (const Slot& slot : own) setups += slot.setup;
    overview.push_back(
        {{machine_label(plan, machine), std::to_string(own.size()), amount_text(setups),
          own.empty() ? "" : time_text(factory, own.back().end),
          factory.has_due_dates() ? amount_text(weighted_tardiness(factory, own)) : ""},
         machine});
    ++machine;
  }

  PrintedPage page(factory.name, /*has_colours=*/false);
  page.paragraph(headline(plan));
  if (!factory.assumptions.empty()) page.paragraph("Assumed: " + factory.assumptions + ".");
  page.picture(to_svg(timeline_of(plan)));
  page.table(
      {{"Machine"}, {"Jobs", true}, {"Setups", true}, {"Done", true}, {"Weighted tardiness", true}},
      overview);
  for (int machine = 0; const std::vector<PrintedPage::Row>& sheet : sheets) {
    page.begin_sheet(machine, machine_label(plan, machine));
    if (sheet.empty()) page.paragraph("It has no jobs.");
    page.table(columns, sheet);
    ++machine;
  }
  return page.finish();
}

}  // namespace

std::string render(const Plan& plan, std::string_view format) {
  if (format == ".svg") return gantt_chart(plan);
  if (format == ".html") return to_page(plan);
  return format == ".csv" ? to_csv(plan) : to_sol(plan);
}

Json to_json(const Sequences& machines) { return {{"machines", machines}}; }

Sequences machines_in(const Json& solution) {
  Sequences machines;
  for (const Json& list : solution.at("machines").get_ref<const Json::array_t&>()) {
    machines.push_back(indices_in(list));
  }
  return machines;
}

Claim read_sol(const TextFile& file) {
  SolFile sol = read_sol_file(file, "Machine");
  Sequences machines(sol.routes.size());
  std::vector<bool> seen(machines.size());
  for (size_t row = 0; const Line& label : sol.labels) {
    const auto machine = static_cast<size_t>(file.integer(
        label.number, label.text, "a machine's number", 0, static_cast<int>(machines.size()) - 1));
    if (seen[machine]) file.fail(label.number, fmt::format("machine {} is listed twice", machine));
    seen[machine] = true;
    machines[machine] = std::move(sol.routes[row++]);
  }
  return {Solution::of(std::move(machines)), sol.cost, sol.tolerance};
}

std::string lateness_remark(const Factory& factory, const std::vector<Slot>& slots) {
  int late = 0;
  double most = 0;
  for (const Slot& slot : slots) {
    late += lateness(factory, slot) > 0 ? 1 : 0;
    most = std::max(most, lateness(factory, slot));
  }
  return fmt::format("{} of the {} jobs {} late{}", late, slots.size(), late == 1 ? "is" : "are",
                     late == 0
                         ? ""
                         : fmt::format(", by at most {}; weighted tardiness {:.15g}",
                                       amount_text(most), weighted_tardiness(factory, slots)));
}

}  // namespace salvo::upmsp
