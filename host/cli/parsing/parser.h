// What the commands share of parsing. Only this folder includes CLI11, which is slow to compile.
#pragma once

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "host/cli/commands.h"

namespace salvo::cli {

struct Parser {
  CLI::App& app;
  Arguments arguments = {};
  std::function<Status()> action = nullptr;  ///< This runs the command that was given.

  CLI::App& add_command(CLI::App& parent, std::string_view name, std::string_view help,
                        const std::function<Status()>& command);
};

/// Parses strictly: CLI11 alone would take 010 as octal and wrap a negative seed round.
template <class Number, class Destination>
CLI::Option* add_number(CLI::App& command, const std::string& name, Destination& destination,
                        const std::string& help) {
  const auto parse = [&destination, name](const std::string& word) {
    Number exact{};
    const char* const end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, exact);
    if (error == std::errc() && stop == end) {
      destination = exact;
      return;
    }
    // Such as 1e6 for a count.
    const double value = parse_number(word).value_or(-1);
    if (value < 0 || value != std::floor(value) ||
        value >= static_cast<double>(std::numeric_limits<Number>::max())) {
      throw InputError(fmt::format("{} must be a {}number in range, not {}", name,
                                   std::is_integral_v<Number> ? "whole " : "", quote(word)));
    }
    destination = static_cast<Number>(value);
  };
  return command.add_option_function<std::string>(name, parse, help)
      ->type_name(std::is_integral_v<Number> ? "N" : "X");
}

/// These two add an option and name its kind of value, for the help and for shell completion.
CLI::Option* add_file(CLI::App& command, const std::string& name, auto& path,
                      const std::string& help, const char* type = "FILE") {
  return command.add_option(name, path, help)->type_name(type);
}
CLI::Option* add_choice(CLI::App& command, const std::string& name, std::string& word,
                        const std::string& choices, const std::string& help);

/// Lists the algorithms of every problem, as add_choice() takes them.
std::string algorithm_choices();

/// Adds --start, --acceptance and --neighbourhoods.
void add_method_options(CLI::App& command, Options& options);
void add_seed(CLI::App& command, Options& options);
/// Adds the options that each problem declares for reading its files.
void add_problem_options(CLI::App& command, Options& options);
/// The registered problems, with | between their names.
std::string problem_names();
/// Adds --problem, --rounding and every other option that says how a file is read.
void add_reading_options(CLI::App& command, Options& options);
void add_backend_options(CLI::App& command, Options& options);

void add_instance_commands(Parser& parser);
void add_campaign_commands(Parser& parser);
void add_study_commands(Parser& parser);
void add_describing_commands(Parser& parser);

}  // namespace salvo::cli
