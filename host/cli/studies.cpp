#include "host/cli/studies.h"

#include <fmt/format.h>

#include <filesystem>

#include "bench/report/formats.h"
#include "bench/report/report.h"
#include "bench/report/sections.h"
#include "bench/speedup/run.h"
#include "bench/speedup/study_file.h"
#include "bench/survey/run.h"
#include "bench/survey/survey_file.h"
#include "host/cli/progress.h"
#include "host/cli/signals.h"
#include "host/support/io/output_file.h"

namespace salvo::cli {

Status time_backends(const SpeedupArguments& own, const Arguments& arguments) {
  speedup::Request request = own.request;
  request.options = with_parameters(arguments);
  const speedup::Plan plan = speedup::plan_for(request);
  const bool to_folder = !own.output.empty() && !own.output.ends_with(".json");
  const std::string path = to_folder ? speedup::study_path(own.output) : own.output;
  if (to_folder && std::filesystem::exists(survey::survey_path(own.output))) {
    throw InputError(own.output + ": this folder holds a survey; name another");
  }
  if (to_folder) std::filesystem::create_directories(own.output);
  for (const std::string& file : request.files) {
    if (std::error_code absent; std::filesystem::equivalent(path, file, absent)) {
      throw InputError(path + ": this would overwrite an instance");
    }
  }
  if (!path.empty()) require_writable(path);

  ProgressDisplay display(arguments.quiet);
  Monitor monitor = display.attached_to(arguments.monitor);
  monitor.interrupted = &catch_signals();
  const auto [study, fault] = speedup::run_study(plan, monitor);

  // Printed first, so that nothing is lost if the file cannot be written.
  report::Document tables;
  report::add_speedup_tables(tables, study);
  fmt::print("{}", arguments.json ? speedup::study_text(study) : report::to_text(tables));
  std::fflush(stdout);
  if (!path.empty()) write_file(path, speedup::study_text(study));
  if (to_folder)
    monitor.on_message("wrote " + report::write_report(report::report_on(own.output), own.output));
  for (const std::string& difference : study.differences) {
    fmt::print(stderr, "salvo: the trajectories differ in the {}\n", without_controls(difference));
  }
  if (fault) std::rethrow_exception(fault);
  return study.differences.empty() ? holds : fails;
}

Status survey_machine(const SurveyArguments& own, const Arguments& arguments) {
  if (!(own.minutes > 0 && own.minutes <= 1e6)) {
    throw InputError("--minutes must be more than 0, and at most a million");
  }
  if (const int threads = arguments.options.threads.value_or(1);
      threads < 1 || threads > max_threads) {
    throw InputError(fmt::format("--threads must be from 1 to {}", max_threads));
  }
  std::filesystem::create_directories(own.output);
  require_writable(survey::survey_path(own.output));
  if (std::filesystem::exists(speedup::study_path(own.output))) {
    throw InputError(own.output +
                     ": this folder holds a speedup study, whose report would be lost");
  }
  ProgressDisplay display(arguments.quiet);
  Monitor monitor = display.attached_to(arguments.monitor);
  monitor.interrupted = &catch_signals();

  report::Document document;
  std::string page;
  const survey::Survey found = survey::run_survey(
      arguments.options, own.minutes, monitor, [&](const survey::Survey& so_far) {
        survey::write_survey(own.output, so_far);
        document = report::report_on(own.output);
        page = report::write_report(document, own.output);
      });
  std::erase_if(document.tables,
                [](const report::Table& table) { return !table.name.starts_with("survey"); });
  fmt::print("{}\nwrote {}\n", report::to_text(document), page);
  return found.holds() ? holds : fails;
}

Status make_report(const ReportArguments& own) {
  report::Document document = report::report_on(own.folder, own.request);
  const std::string page = report::write_report(document, own.folder);
  std::erase_if(document.tables, [](const report::Table& table) {
    return table.name != "groups" && table.name != "ranks" && table.name != "tests" &&
           table.name != "new-best";
  });
  fmt::print("{}\nwrote {}\n", report::to_text(document), page);
  return holds;
}

}  // namespace salvo::cli
