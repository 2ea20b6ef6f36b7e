#include <fmt/format.h>

#include "host/problem.h"
#include "host/upmsp/problem.h"
#include "host/vrp/problem.h"

namespace salvo {

std::span<const Problem> problems() {
  static const Problem all[] = {vrp::problem(), upmsp::problem()};
  return all;
}

std::vector<Parameter> parameters_of(const Problem& problem, const Controller& controller) {
  std::vector<Parameter> all = joined(controller.parameters, problem.parameters);
  for (Parameter& parameter : all) {
    for (const std::string& key :
         {std::string(parameter.name), fmt::format("{}.{}", controller.name, parameter.name)}) {
      if (problem.defaults.contains(key)) parameter.standard = problem.defaults.at(key);
    }
  }
  return all;
}

LoadedInstance load_instance(const TextFile& file, const Options& options) {
  std::string names;
  for (const Problem& problem : problems()) {
    if (options.problem.empty() ? problem.recognises(file) : options.problem == problem.name) {
      return {&problem, file.path(), file.sha256(), problem.read(file, options)};
    }
    names += fmt::format("{}{}", names.empty() ? "" : ", ", problem.name);
  }
  if (!options.problem.empty()) {
    throw InputError(
        fmt::format("--problem must be one of {}, not {}", names, quote(options.problem)));
  }
  const std::vector<Line> lines = file.lines();
  file.fail(lines.empty() ? 1 : lines.front().number,
            "this is not an instance in a known format; docs/formats.md lists them");
}

}  // namespace salvo
