#include "host/engine/run/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/engine/search/breadth.h"

namespace salvo {
namespace {

void require(bool holds, std::string_view rule) {
  if (!holds) throw InputError(std::string(rule));
}

void validate(const Options& options) {
  const double seconds = options.time_limit.value_or(0);
  const int width = options.width.value_or(1);
  const int threads = options.threads.value_or(1);
  require(std::isfinite(seconds) && seconds >= 0, "--time-limit must be 0 or more seconds");
  require(options.iterations.value_or(0) >= 0, "--iterations must not be negative");
  require(std::isfinite(options.target.value_or(0)), "--target must be a finite number");
  require(width >= 1 && width <= max_width, fmt::format("--width must be from 1 to {}", max_width));
  const int trials = options.trials.value_or(1);
  require(trials >= 1 && trials <= max_trials,
          fmt::format("--trials must be from 1 to {}", max_trials));
  require(threads >= 1 && threads <= max_threads,
          fmt::format("--threads must be from 1 to {}", max_threads));
}

}  // namespace

kernels::Rule rule_named(std::string_view name) {
  if (name == "multiple") return kernels::Rule::multiple;
  if (name == "best") return kernels::Rule::best;
  if (name == "first") return kernels::Rule::first;
  throw InputError(
      fmt::format("--improvement must be multiple, best or first, not {}", quote(name)));
}

const Controller& chosen_algorithm(const LoadedInstance& loaded, const Options& options) {
  const std::string_view own = loaded.instance->algorithm(options);
  const bool is_own = options.algorithm == "auto" && !own.empty();
  return algorithm_named(*loaded.problem, is_own ? own : options.algorithm);
}

Parameters checked_parameters(const LoadedInstance& loaded, const Options& options) {
  validate(options);
  rule_named(options.improvement);
  const Controller& controller = chosen_algorithm(loaded, options);
  Parameters parameters(parameters_of(*loaded.problem, controller, loaded.instance->defaults()),
                        options.parameters);
  require(options.trials.value_or(1) == 1 || loaded.instance->has_rounds(),
          "--trials above 1 needs a problem of sequences, such as routing, machines or buses");
  if (controller.needs_solver) lp::require_solver(fmt::format("--algorithm {}", controller.name));
  return parameters;
}

void adopt_parameters(const LoadedInstance& loaded, const ParameterValues& recorded,
                      Options& options) {
  for (const Parameter& parameter :
       joined(chosen_algorithm(loaded, options).parameters, loaded.problem->parameters)) {
    const auto stored = recorded.find(std::string(parameter.name));
    options.parameters.emplace(parameter.name,
                               stored == recorded.end() ? parameter.standard : stored->second);
  }
}

std::vector<std::string> idle_options(const LoadedInstance& loaded, const Options& options) {
  std::vector<std::string> warnings;
  const auto warn_if = [&](bool is_idle, std::string_view name, std::string_view where) {
    if (is_idle) warnings.push_back(fmt::format("--{} has no effect {}", name, where));
  };
  const std::string& backend = options.backend;
  const std::string on_backend = "with --backend " + backend;
  const bool is_host = backend == "cpu" || backend == "scalar";
  warn_if(!options.rounding.empty() && !loaded.instance->rounds_lengths(), "rounding",
          "here, since no length is worked out from x and y");
  warn_if(options.device != 0 && is_host, "device", on_backend);
  warn_if(!options.tuning.empty() && is_host, "tuning", on_backend);
  warn_if(!options.isa.empty() && backend != "auto" && backend != "cpu", "isa", on_backend);
  warn_if(options.threads > 1 && backend == "scalar", "threads", on_backend);
  return warnings;
}

Budget budget_for(const Options& options, const Controller& controller, int64_t elements) {
  Budget budget{options.time_limit, options.iterations, options.target, std::nullopt, std::nullopt};
  if (!budget.seconds && !budget.iterations && !budget.target) {
    budget.seconds = controller.patience * default_seconds(elements);
  }
  return budget;
}

}  // namespace salvo
