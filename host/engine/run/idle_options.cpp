#include "host/engine/run/idle_options.h"

#include <fmt/format.h>

#include "host/engine/run/options.h"

namespace salvo {
namespace {

void add_idle_parameters(const LoadedInstance& loaded, const Options& options,
                         std::vector<std::string>& warnings) {
  const Controller& controller = chosen_algorithm(loaded, options);
  const Parameters parameters = checked_parameters(loaded, options);
  const std::string with_algorithm = fmt::format("with --algorithm {}", controller.name);
  for (const auto& [name, value] : named_parameters(loaded, options)) {
    if (!parameters.has(name))
      warnings.push_back(fmt::format("--{} has no effect {}", name, with_algorithm));
  }
  if (parameters.has("start") && parameters.whole("start") != 0 && !options.initial.empty()) {
    warnings.emplace_back("--start has no effect with --initial");
  }
  if (controller.is_baseline &&
      parameters.whole("neighbourhoods") % (1 << loaded.instance->neighbourhoods().size()) == 0) {
    warnings.push_back(
        fmt::format("no neighbourhood is in use, so {} makes no sweep", controller.name));
  }
  const auto warn_if = [&](bool is_idle, std::initializer_list<const char*> names,
                           std::string_view where) {
    for (const char* const name : names) {
      if (is_idle && options.parameters.contains(name))
        warnings.push_back(fmt::format("the parameter {} has no effect {}", name, where));
    }
  };
  // Freight has no random moves, so rvnd makes that problem's own perturbation.
  const bool removes = parameters.has("random_moves") &&
                       (parameters.whole("random_moves") == 0 || !loaded.instance->has_rounds());
  warn_if(controller.is_baseline && !removes,
          {"removed", "longest_string", "split_chance", "spared", "blink_chance", "chain_chance",
           "chain_depth", "reconnect_chance", "tolerance"},
          with_algorithm);
  if (!parameters.has("acceptance")) return;
  using enum kernels::Criterion;
  const auto criterion = static_cast<kernels::Criterion>(parameters.whole("acceptance"));
  warn_if(criterion != late, {"late_steps"}, "without --acceptance late");
  warn_if(criterion != better, {"restart_after"}, "without --acceptance better");
  warn_if(criterion == better || criterion == late,
          {"start_temperature", "end_temperature", "child_temperature"},
          "without --acceptance annealing or record");
}

}  // namespace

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
  const Controller& controller = chosen_algorithm(loaded, options);
  warn_if(controller.is_on_host && !is_host && backend != "auto", "backend",
          fmt::format("with --algorithm {}, which runs on one core", controller.name));
  add_idle_parameters(loaded, options, warnings);
  return warnings;
}

std::vector<std::string> options_of_rare_sweeps(const LoadedInstance& loaded,
                                                const Options& options, bool names_improvement,
                                                const Outcome& outcome) {
  constexpr int64_t trials_per_move = 20;
  constexpr int64_t trials_per_sweep = 40;
  const Controller& controller = chosen_algorithm(loaded, options);
  int64_t applied = 0;
  for (const kernels::MoveCounts& counts : outcome.statistics.moves) applied += counts.applied;
  const kernels::TrialCounts& trials = outcome.statistics.trials;
  if (controller.is_baseline || outcome.iterations == 0 || applied * trials_per_move > trials.made)
    return {};

  std::vector<std::string> warnings;
  const auto warn_of = [&](std::string_view name) {
    warnings.push_back(fmt::format(
        "--{} has {} effect here: {} applied {} moves in sweeps, beside {} trials; "
        "--algorithm descent and rvnd depend on it",
        name, applied == 0 ? "no" : "hardly any", controller.name, applied, trials.made));
  };
  // In a round, the rule also decides how many trials win.
  const bool has_rounds = trials.made > 0 && options.trials.value_or(1) > 1;
  if ((names_improvement || options.improvement != "multiple") && !has_rounds)
    warn_of("improvement");
  // Few moves may be the very effect of a choice of neighbourhoods, but few sweeps hardly are.
  const bool chooses = !options.neighbourhoods.empty() &&
                       named_parameters(loaded, options).at("neighbourhoods") != 0;
  if (chooses && !controller.proves_bound && outcome.sweeps * trials_per_sweep <= trials.made)
    warn_of("neighbourhoods");
  return warnings;
}

}  // namespace salvo
