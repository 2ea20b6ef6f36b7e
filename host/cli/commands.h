// The commands, apart from how their arguments are parsed. Each returns its exit status.
#pragma once

#include <string>
#include <vector>

#include "host/engine/run/problem.h"

namespace salvo::cli {

enum Status : uint8_t {
  holds = 0,
  fails = 1,
  wrong_input = 2,
  no_backend = 3,
  other_search = 4,
  internal_error = 70
};

/// Every command's arguments; each reads its own.
struct Arguments {
  std::string instance;
  std::string solution;
  Options options;
  std::vector<std::string> settings;
  std::string config;
  std::vector<std::string> outputs;
  std::string plot;
  std::string feed;
  std::optional<double> checkpoint_interval;
  bool json = false;
  bool names_improvement = false;
  bool lists_parameters = false;
  bool quiet = false;
  Monitor monitor;
};

/// The options with their parameters. --set overrides --config.
Options with_parameters(const Arguments& arguments);

Status solve(const Arguments& arguments);
Status check(const Arguments& arguments);
Status replay(const Arguments& arguments);
Status export_instance(const Arguments& arguments);
Status devices();
Status selftest(const Arguments& arguments);
Status generate(const Generator& generator, const Arguments& arguments);

}  // namespace salvo::cli
