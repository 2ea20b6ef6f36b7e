// The options of the commands on one instance, and of those about this machine.
#include "host/cli/parsing/parser.h"
#include "host/engine/search/controllers.h"

namespace salvo::cli {
namespace {

constexpr const char* trace_help = "A .csv file that gets a row for each epoch of the search";

std::string list_algorithms() {
  std::string text = "auto";
  for (const Controller& controller : controllers()) text += fmt::format(", {}", controller.name);
  for (const Problem& problem : problems()) {
    for (bool first = true; const Controller& own : problem.own_algorithms) {
      text += std::exchange(first, false) ? fmt::format("; for {} also ", problem.name) : ", ";
      text += own.name;
    }
  }
  return text;
}

/// Says what the values of a parameter stand for, where they have names.
std::string named_values(const Parameter& parameter, const std::optional<LoadedInstance>& loaded) {
  std::string text;
  const auto add = [&](int value, std::string_view name) {
    text += fmt::format("{} {} {}", text.empty() ? ":" : ",", value, name);
  };
  for (int value = 0; const std::string_view name : parameter.choices) add(value++, name);
  if (parameter.name != "neighbourhoods" || !loaded) return text;
  for (int k = 0; const std::string& name : loaded->instance->neighbourhoods()) add(1 << k++, name);
  return text;
}

/// Lists those of the problem and the algorithm that are named, or else of all. With an instance,
/// the defaults are those that suit it.
std::string list_parameters(const Arguments& arguments) {
  const Options& options = arguments.options;
  std::optional<LoadedInstance> loaded;
  if (!arguments.instance.empty()) loaded = load_instance_at(arguments.instance, options);
  const std::string_view named = loaded ? loaded->problem->name : options.problem;
  std::string text;
  for (const Problem& problem : problems()) {
    if (!named.empty() && named != problem.name) continue;
    for (const Controller* controller : algorithms_of(problem)) {
      if (options.algorithm != "auto" && options.algorithm != controller->name) continue;
      text += fmt::format("{} on {}:\n", controller->name, problem.name);
      for (const Parameter& p :
           loaded ? parameters_of(*loaded, *controller) : parameters_of(problem, *controller)) {
        text +=
            fmt::format("  {:<25} {}{} ({} to {})\n", fmt::format("{} = {}", p.name, p.standard),
                        p.help, named_values(p, loaded), p.low, p.high);
      }
    }
  }
  if (!text.empty()) return text;
  throw InputError(fmt::format("--problem takes {}, and --algorithm one of that problem's: {}",
                               problem_names(), list_algorithms()));
}

void add_solve_options(CLI::App& command, Arguments& arguments) {
  Options& options = arguments.options;
  add_file(command, "FILE", arguments.instance,
           "The instance; also .gz, .zip, a folder, and - for standard input");
  add_reading_options(command, options);
  command.add_flag("--list-parameters", arguments.lists_parameters,
                   "List what --set takes, with defaults and ranges. It needs no FILE");

  command.option_defaults()->group("Limits (the first that is met stops the search)");
  add_number<double>(command, "--time-limit", options.time_limit,
                     "Seconds from the start of the process. With no limit: 0.5 + size / 100");
  add_number<int64_t>(command, "--iterations", options.iterations,
                      "Makes the result the same on every machine");
  add_number<double>(command, "--target", options.target, "An objective that is good enough");
  command.add_flag("--aim", options.aim,
                   "Search as for --target alone, which --time-limit then only cuts short");

  command.option_defaults()->group("Search");
  add_choice(command, "--algorithm", options.algorithm, algorithm_choices(), list_algorithms());
  add_choice(command, "--improvement", options.improvement, "multiple|best|first",
             "Which improving moves a sweep applies. Default multiple")
      ->each([&](const std::string&) { arguments.names_improvement = true; });
  add_method_options(command, options);
  add_seed(command, options);
  add_number<int>(command, "--width", options.width,
                  "Solutions searched side by side. Default: 4 with --iterations or only "
                  "--target, else what suits the backend");
  add_number<int>(command, "--trials", options.trials,
                  "That each solution makes at once; those that fit together are all applied. "
                  "Default: 1, or under a time limit what fills a GPU");
  add_file(command, "--initial", options.initial, "A result or solution file to start from");
  add_file(command, "--checkpoint", options.checkpoint,
           "Saves the search in this file now and then, and resumes from it if it exists");
  add_number<double>(command, "--checkpoint-interval", arguments.checkpoint_interval,
                     "Seconds between saves of the checkpoint and the outputs. Default: from 1, "
                     "rising to 30");
  command.add_option("--set", arguments.settings, "Sets a parameter; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  add_file(command, "--config", arguments.config, "A TOML file of parameters");
  add_backend_options(command, options);

  command.option_defaults()->group("Output");
  add_file(command, "--output", arguments.outputs,
           "A .json, .sol, .csv or .html file, or for routing .geojson or .tour; may be repeated")
      ->allow_extra_args(false);
  add_file(command, "--plot", arguments.plot, "An .svg picture of the solution");
  add_file(command, "--trace", options.trace, trace_help);
  add_file(command, "--write-gtfs", arguments.feed, "A .zip copy of the feed with the new blocks");
  command.add_flag("--json", arguments.json, "Print the whole result in place of the summary");
  command.add_flag("--quiet", arguments.quiet, "Show no progress");
  command.footer("Example: salvo solve city.vrp --time-limit 10 --output city.json");
}

}  // namespace

void add_instance_commands(Parser& parser) {
  CLI::App& app = parser.app;
  Arguments& arguments = parser.arguments;
  Options& options = arguments.options;
  add_solve_options(
      parser.add_command(app, "solve", "Solve one instance",
                         [&] {
                           if (arguments.lists_parameters) {
                             fmt::print("{}", list_parameters(arguments));
                             return holds;
                           }
                           if (arguments.instance.empty())
                             throw InputError("FILE is required; see salvo solve --help");
                           return solve(arguments);
                         }),
      arguments);

  CLI::App& checking =
      parser.add_command(app, "check", "Recompute a solution's feasibility and objective",
                         [&] { return check(arguments); });
  add_file(checking, "FILE", arguments.instance, "The instance")->required();
  add_file(checking, "SOLUTION", arguments.solution, "A result or solution file")->required();
  add_reading_options(checking, options);

  CLI::App& replaying = parser.add_command(
      app, "replay", "Run a result's search again, and compare", [&] { return replay(arguments); });
  add_file(replaying, "RESULT", arguments.solution, "A .json result")->required();
  add_file(replaying, "--instance", arguments.instance, "Where the instance is, if it has moved");
  add_file(replaying, "--trace", options.trace, trace_help);
  replaying.add_flag("--quiet", arguments.quiet, "Show no progress");
  add_problem_options(replaying, options);
  add_backend_options(replaying, options);

  CLI::App& exporting =
      parser.add_command(app, "export", "Write an instance as JSON, or its whole model as MPS",
                         [&] { return export_instance(arguments); });
  add_file(exporting, "FILE", arguments.instance, "The instance")->required();
  add_file(exporting, "OUTPUT,--output", arguments.solution, "A .json or .mps file")->required();
  add_reading_options(exporting, options);

  parser.add_command(app, "devices", "List the backends, and why one is unusable", devices);
  CLI::App& testing =
      parser.add_command(app, "selftest", "Compare every kernel with a naive reference",
                         [&] { return selftest(arguments); });
  add_choice(testing, "--problem", options.problem, problem_names(), "Test only this one");
  add_seed(testing, options);
  add_backend_options(testing, options);

  CLI::App& generating = *app.add_subcommand("generate", "Write a seeded instance");
  generating.require_subcommand(0, 1);
  for (const Problem& problem : problems()) {
    for (const Generator& generator : problem.generators) {
      CLI::App& kind = parser.add_command(generating, generator.kind, generator.help,
                                          [&] { return generate(generator, arguments); });
      add_seed(kind, options);
      add_file(kind, "--output", arguments.outputs, "Default: standard output");
      for (const Parameter& parameter : generator.parameters) {
        const std::string name(parameter.name);
        kind.add_option_function<double>(
            "--" + name, [&, name](double value) { options.parameters[name] = value; },
            fmt::format("{}. Default {}", parameter.help, parameter.standard));
      }
    }
  }
}

}  // namespace salvo::cli
