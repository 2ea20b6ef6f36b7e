// The commands speedup, survey and report, apart from how their arguments are parsed.
#pragma once

#include "bench/report/report.h"
#include "bench/speedup/plan.h"
#include "host/cli/commands.h"

namespace salvo::cli {

struct SpeedupArguments {
  speedup::Request request;  ///< The request's options are taken from the common arguments.
  std::string output;
};

struct SurveyArguments {
  double minutes = 10;
  std::string output;
};

struct ReportArguments {
  std::string folder;
  report::Request request;
};

Status time_backends(const SpeedupArguments& own, const Arguments& arguments);
Status survey_machine(const SurveyArguments& own, const Arguments& arguments);
Status make_report(const ReportArguments& own);

}  // namespace salvo::cli
