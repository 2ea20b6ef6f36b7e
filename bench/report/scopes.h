// Divides a campaign's instances into those that may be pooled in a test, a ranking or a plot.
#pragma once

#include "bench/report/results.h"

namespace salvo::report {

struct Scope {
  std::string title;  ///< The name of a problem, a group or an instance.
  std::vector<size_t> instances;
  /// It ends the names of the scope's files, and is empty for the one problem of a campaign.
  std::string suffix = {};
};

// These are in the order in which their first instances come.
std::vector<Scope> problems_of(const Results& results);
std::vector<Scope> groups_of(const Results& results, const std::vector<size_t>& instances);

/// Each problem, followed by its groups and its instances if `by` names "group" or "instance".
/// Where a configuration is limited to some of a problem's groups, those follow unasked. Throws
/// InputError.
std::vector<Scope> scopes_of(const Results& results, const std::vector<std::string>& by);

}  // namespace salvo::report
