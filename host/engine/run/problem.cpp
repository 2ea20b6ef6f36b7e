#include "host/engine/run/problem.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/io/output_file.h"

namespace salvo {

std::vector<std::string> LoadedInstance::warnings() const {
  std::vector<std::string> all = encoding_warnings;
  for (const std::string& warning : instance->warnings()) all.push_back(without_controls(warning));
  return all;
}

bool LoadedInstance::has_checksum(const std::string& recorded) const {
  return recorded == sha256 || (folder && recorded == folder->sha256_of_all_tables());
}

void LoadedInstance::require_no_input(const std::string& output) const {
  const auto refuse = [&](std::string_view what) {
    throw InputError(fmt::format("{}: this would overwrite {}", output, what));
  };
  if (path != "-" && is_same_file(output, path)) refuse("the instance");
  if (folder && folder->is_member_at(output)) refuse("a table of the instance");
  for (const ReadingOption& option : problem->reading_options) {
    const auto value = given.find(std::string(option.name));
    if (option.kind != ReadingOption::file || value == given.end()) continue;
    if (is_same_file(output, value->second)) refuse(fmt::format("the file of --{}", option.name));
  }
}

std::vector<const Controller*> algorithms_of(const Problem& problem) {
  std::vector<const Controller*> all;
  for (const Controller& controller : controllers()) all.push_back(&controller);
  for (const Controller& own : problem.own_algorithms) all.push_back(&own);
  return all;
}

const Controller& algorithm_named(const Problem& problem, std::string_view name) {
  std::string names = "auto";
  for (const Controller* controller : algorithms_of(problem)) {
    if (controller->name == (name == "auto" ? problem.algorithm : name)) return *controller;
    names += fmt::format(", {}", controller->name);
  }
  throw InputError(fmt::format("--algorithm must be one of {}, not {}", names, quote(name)));
}

std::vector<Parameter> parameters_of(const Problem& problem, const Controller& controller,
                                     const ParameterValues& of_instance) {
  std::vector<Parameter> all = joined(controller.parameters, problem.parameters);
  for (const ParameterValues* defaults : {&problem.defaults, &of_instance}) {
    for (Parameter& parameter : all) {
      for (const std::string& key :
           {std::string(parameter.name), fmt::format("{}.{}", controller.name, parameter.name)}) {
        if (defaults->contains(key)) parameter.standard = defaults->at(key);
      }
    }
  }
  return all;
}

std::vector<Parameter> parameters_of(const LoadedInstance& loaded, const Controller& controller) {
  // Beyond this size, a CPU would take longer over one descent than a time limit can wait.
  constexpr int most_for_whole_sweeps = 1000;
  ParameterValues defaults = loaded.instance->defaults();
  if (controller.is_baseline) {
    // What was tuned for salvo's own search is no part of a published method.
    defaults.erase("neighbourhoods");
    defaults.erase("pool_size");
    defaults["whole_sweeps"] = loaded.instance->dimensions().n <= most_for_whole_sweeps ? 1 : 0;
  }
  return parameters_of(*loaded.problem, controller, defaults);
}

}  // namespace salvo
