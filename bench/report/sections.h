// What each kind of measurement adds to a report.
#pragma once

#include "bench/report/comparison.h"
#include "bench/report/document.h"
#include "bench/report/scopes.h"
#include "bench/survey/survey.h"

namespace salvo::report {

/// Adds the means by group.
void add_group_table(Document& document, const Results& results);
/// Adds the ranks, and Wilcoxon's test of each pair of configurations.
void add_tests(Document& document, const Results& results, const std::vector<Scope>& scopes);
/// Adds the new best values, the table by instance, and that of all runs.
void add_instance_tables(Document& document, const Results& results);
void add_effort_tables(Document& document, const Results& results,
                       const std::vector<Scope>& scopes);
/// What ran where, what is missing, and what is mixed.
void add_circumstances(Document& document, const Results& results);
/// Adds the plots. Without `target_gap`, an instance's target is the one that its runs share, or
/// else the median of their objectives.
void add_quality_plots(Document& document, const Results& results, const std::vector<Scope>& scopes,
                       std::optional<double> target_gap);

/// Adds all of a survey but its rows, which are reported as a speedup study.
void add_survey_tables(Document& document, const survey::Survey& survey);
void add_speedup_tables(Document& document, const speedup::Study& study);
void add_speedup_plots(Document& document, const speedup::Study& study);

}  // namespace salvo::report
