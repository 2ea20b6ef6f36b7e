#include "host/engine/run/options.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <ranges>

#include "host/engine/search/annealing.h"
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
  require(!options.aim || (options.target && !options.iterations),
          "--aim needs --target, and no --iterations");
  require(width >= 1 && width <= max_width, fmt::format("--width must be from 1 to {}", max_width));
  const int trials = options.trials.value_or(1);
  require(trials >= 1 && trials <= max_trials,
          fmt::format("--trials must be from 1 to {}", max_trials));
  require(threads >= 1 && threads <= max_threads,
          fmt::format("--threads must be from 1 to {}", max_threads));
}

double choice_named(const Parameter& parameter, std::string_view name) {
  const auto found = std::ranges::find(parameter.choices, name);
  if (found != parameter.choices.end())
    return static_cast<double>(found - parameter.choices.begin());
  throw InputError(fmt::format("--{} must be one of {}, not {}", parameter.name,
                               fmt::join(parameter.choices, ", "), quote(name)));
}

/// A number among the names stands for its bits.
double bits_named(const std::vector<std::string>& names, std::string_view list) {
  unsigned bits = 0;
  for (const auto part : std::views::split(list, ',')) {
    const std::string_view word = trimmed(std::string_view(part.begin(), part.end()));
    const double number = parse_number(word).value_or(-1);
    const auto found = std::ranges::find(names, upper_case(word), upper_case);
    if (found != names.end()) {
      bits |= 1U << (found - names.begin());
    } else if (number >= 0 && number <= neighbourhoods_parameter().high &&
               number == std::floor(number) &&
               (number == 0 || static_cast<unsigned>(number) % (1U << names.size()) != 0)) {
      bits |= static_cast<unsigned>(number);
    } else {
      throw InputError(fmt::format("there is no neighbourhood {}; this instance has {}",
                                   quote(word), fmt::join(names, ", ")));
    }
  }
  return bits;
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

ParameterValues named_parameters(const LoadedInstance& loaded, const Options& options) {
  ParameterValues values;
  if (!options.start.empty()) values["start"] = choice_named(start_parameter(), options.start);
  if (!options.acceptance.empty())
    values["acceptance"] = choice_named(acceptance_parameter(), options.acceptance);
  if (!options.neighbourhoods.empty()) {
    values["neighbourhoods"] =
        bits_named(loaded.instance->neighbourhoods(), options.neighbourhoods);
  }
  return values;
}

Parameters checked_parameters(const LoadedInstance& loaded, const Options& options,
                              bool fills_gpu) {
  validate(options);
  rule_named(options.improvement);
  const Controller& controller = chosen_algorithm(loaded, options);
  if (const std::string obstacle = loaded.instance->obstacle_to(controller.name); !obstacle.empty())
    throw InputError(fmt::format("--algorithm {} {}", controller.name, obstacle));
  ParameterValues chosen = options.parameters;
  for (const auto& [name, value] : named_parameters(loaded, options)) {
    if (std::ranges::count(controller.parameters, name, &Parameter::name) > 0) chosen[name] = value;
  }
  if (controller.is_baseline && fills_gpu) chosen.emplace("whole_sweeps", 1);
  Parameters parameters(parameters_of(loaded, controller), chosen);
  require(options.trials.value_or(1) == 1 || !controller.is_baseline,
          fmt::format("--algorithm {} makes no rounds, so --trials must be 1", controller.name));
  require(
      !controller.is_on_host || (options.width.value_or(1) == 1 && options.trials.value_or(1) == 1),
      fmt::format(
          "--algorithm {} has one solution and no rounds, so --width and --trials must be 1",
          controller.name));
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

Budget budget_for(const Options& options, const Controller& controller, int64_t elements) {
  Budget budget{options.time_limit, options.iterations, options.target,
                std::nullopt,       std::nullopt,       options.aim};
  if (!budget.seconds && !budget.iterations && !budget.target) {
    budget.seconds = controller.patience * default_seconds(elements);
  }
  return budget;
}

}  // namespace salvo
