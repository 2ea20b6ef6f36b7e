// From a folder with a campaign, a speedup study or both, to tables and plots in that folder.
#pragma once

#include "bench/report/document.h"

namespace salvo::report {

struct Request {
  std::optional<double> target_gap = std::nullopt;
  std::vector<std::string> by = {};  ///< As for scopes_of().
};

/// Makes the report on all that the folder holds. Throws InputError.
Document report_on(const std::string& folder, const Request& request = {});

/// Writes FOLDER/report.html, whose path it returns, and the other formats under FOLDER/report.
/// What an earlier report wrote there, and this one does not, is removed.
std::string write_report(const Document& document, const std::string& folder);

}  // namespace salvo::report
