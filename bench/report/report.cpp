#include "bench/report/report.h"

#include <algorithm>
#include <filesystem>

#include "bench/report/formats.h"
#include "bench/report/sections.h"
#include "bench/speedup/study_file.h"
#include "bench/survey/survey_file.h"
#include "host/support/io/output_file.h"
#include "salvo/error.h"

namespace salvo::report {

Document report_on(const std::string& folder, const Request& request) {
  if (!std::isfinite(request.target_gap.value_or(0)))
    throw InputError("--target-gap must be a finite number");
  const bool has_campaign = std::filesystem::exists(campaign::manifest_path(folder));
  const bool has_study = std::filesystem::exists(speedup::study_path(folder));
  const bool has_survey = std::filesystem::exists(survey::survey_path(folder));
  if (!has_campaign && !has_study && !has_survey) {
    throw InputError(folder +
                     ": this is not a folder that `salvo bench` or `salvo speedup` has written, "
                     "nor one of `salvo survey`");
  }
  Document document;
  document.title = "Speedup study";
  if (has_campaign) {
    const Results results = read_results(folder);
    document.title = "Campaign " + results.manifest.name;
    const std::vector<Scope> scopes = scopes_of(results, request.by);
    add_group_table(document, results);
    add_tests(document, results, scopes);
    add_instance_tables(document, results);
    add_effort_tables(document, results, scopes);
    add_circumstances(document, results);
    add_quality_plots(document, results, scopes, request.target_gap);
  }
  if (has_survey) {
    const survey::Survey survey = survey::read_survey(folder);
    if (!has_campaign) document.title = "Survey of " + survey.study.host;
    add_survey_tables(document, survey);
    add_speedup_tables(document, survey.study);
    add_speedup_plots(document, survey.study);
  } else if (has_study) {
    const speedup::Study study = speedup::read_study(TextFile::read(speedup::study_path(folder)));
    add_speedup_tables(document, study);
    add_speedup_plots(document, study);
  }
  return document;
}

std::string write_report(const Document& document, const std::string& folder) {
  namespace fs = std::filesystem;
  const fs::path parts = fs::path(folder) / "report";
  fs::create_directories(parts);
  const fs::path index = parts / ".written";
  std::vector<std::string> stale =
      fs::exists(index) ? items_of(read_bytes(index), '\n') : std::vector<std::string>();
  std::string written;
  const auto write = [&](const std::string& name, const std::string& content) {
    write_file(parts / name, content);
    written += name + '\n';
    std::erase(stale, name);
  };
  write("report.md", to_markdown(document));
  write("report.tex", to_latex(document));
  for (const Table& table : document.tables) write(table.name + ".tex", to_latex(table));
  for (const Table& table : document.data) write(table.name + ".csv", to_csv(table));
  for (const auto* figures : {&document.figures, &document.unshown_figures}) {
    for (const Figure& figure : *figures) {
      write(figure.name + ".svg", to_svg(figure.chart));
      write(figure.name + ".csv", to_csv(points_of(figure.chart)));
    }
  }
  for (const std::string& name : stale) {
    if (const fs::path file = parts / fs::path(name).filename(); fs::is_regular_file(file))
      fs::remove(file);
  }
  write_file(index, written);
  std::string page = fs::path(folder) / "report.html";
  write_file(page, to_html(document));
  return page;
}

}  // namespace salvo::report
