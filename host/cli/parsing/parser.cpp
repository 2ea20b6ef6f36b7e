#include "host/cli/parsing/parser.h"

#include <fmt/ranges.h>

#include "host/engine/search/annealing.h"

namespace salvo::cli {

CLI::App& Parser::add_command(CLI::App& parent, std::string_view name, std::string_view help,
                              const std::function<Status()>& command) {
  return *parent.add_subcommand(std::string(name), std::string(help))->callback([this, command] {
    action = command;
  });
}

CLI::Option* add_choice(CLI::App& command, const std::string& name, std::string& word,
                        const std::string& choices, const std::string& help) {
  return command.add_option(name, word, help)->type_name(choices);
}

std::string algorithm_choices() {
  std::string choices = "auto";
  for (const Problem& problem : problems()) {
    for (const Controller* algorithm : algorithms_of(problem)) {
      const std::string choice = fmt::format("|{}", algorithm->name);
      if ((choices + "|").find(choice + "|") == std::string::npos) choices += choice;
    }
  }
  return choices;
}

void add_method_options(CLI::App& command, Options& options) {
  const auto choices = [](const Parameter& parameter) {
    return fmt::format("{}", fmt::join(parameter.choices, "|"));
  };
  add_choice(command, "--start", options.start, choices(start_parameter()),
             "How the first solutions are made. Default greedy");
  add_choice(command, "--acceptance", options.acceptance, choices(acceptance_parameter()),
             "Which trials are kept. Default: annealing, and for rvnd better");
  command
      .add_option(
          "--neighbourhoods", options.neighbourhoods,
          "Those that are swept, such as relocate,exchange. --list-parameters names an instance's")
      ->type_name("A,B")
      ->multi_option_policy(CLI::MultiOptionPolicy::Join)
      ->delimiter(',');
}

void add_seed(CLI::App& command, Options& options) {
  add_number<uint64_t>(command, "--seed", options.seed, "Default 1");
}

void add_problem_options(CLI::App& command, Options& options) {
  const std::string encoding(encoding_option.name);
  const auto keep_encoding = [&options, encoding](const std::string& word) {
    options.reading[encoding] = word;
  };
  command
      .add_option_function<std::string>("--" + encoding, keep_encoding,
                                        std::string(encoding_option.help))
      ->type_name("NAME");
  for (const Problem& problem : problems()) {
    for (const ReadingOption& option : problem.reading_options) {
      const std::string name(option.name);
      const std::string help(option.help);
      if (CLI::Option* const shared = command.get_option_no_throw("--" + name)) {
        shared->description(
            fmt::format("{}\nFor {}: {}", shared->get_description(), problem.name, help));
        continue;
      }
      const std::string group = fmt::format("Reading a file of {}", problem.name);
      if (option.kind == ReadingOption::repeated) {
        const auto keep_all = [&options, name](const std::vector<std::string>& words) {
          options.reading[name] = fmt::format("{}", fmt::join(words, "\n"));
        };
        command.add_option_function<std::vector<std::string>>("--" + name, keep_all, help)
            ->type_name("X")
            ->allow_extra_args(false)
            ->group(group);
        continue;
      }
      const auto keep = [&options, name](const std::string& word) { options.reading[name] = word; };
      CLI::Option* const added =
          option.kind == ReadingOption::flag
              ? command.add_flag_callback(
                    "--" + name, [keep] { keep("true"); }, help)
              : command.add_option_function<std::string>("--" + name, keep, help)
                    ->type_name(option.kind == ReadingOption::file ? "FILE" : "X");
      added->group(group);
    }
  }
}

std::string problem_names() {
  std::string names;
  for (const Problem& problem : problems()) names += fmt::format("|{}", problem.name);
  return names.substr(1);
}

void add_reading_options(CLI::App& command, Options& options) {
  add_choice(command, "--problem", options.problem, problem_names(),
             "Only needed where the content is ambiguous");
  add_choice(command, "--rounding", options.rounding, "nint|trunc1|ceil|none",
             "Of Euclidean lengths. Default: the family's custom");
  add_problem_options(command, options);
}

void add_backend_options(CLI::App& command, Options& options) {
  const std::string group = "Backend (changes the speed, never the result)";
  add_choice(command, "--backend", options.backend, "auto|cuda|cpu|scalar|emulated", "Default auto")
      ->group(group);
  add_number<int>(command, "--device", options.device, "Which GPU, from 0")->group(group);
  add_choice(command, "--isa", options.isa, "avx512|avx2|scalar", "The highest that cpu may use")
      ->group(group);
  add_number<int>(command, "--threads", options.threads, "Default: the cores this process may use")
      ->group(group);
  add_file(command, "--tuning", options.tuning,
           "The tuning.toml of a survey of this GPU. Default: what SALVO_TUNING names")
      ->group(group);
}

}  // namespace salvo::cli
