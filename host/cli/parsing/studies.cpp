// The options of the commands that time backends and report.
#include "host/cli/studies.h"

#include <fmt/ranges.h>

#include "host/cli/parsing/parser.h"

namespace salvo::cli {
namespace {

/// The option may be repeated, and each may hold several values between commas.
void add_word_list(CLI::App& command, const std::string& name, std::vector<std::string>& words,
                   const std::string& help) {
  const auto keep = [&words](const std::vector<std::string>& given) {
    for (const std::string& word : given) {
      if (std::ranges::find(words, word) == words.end()) words.push_back(word);
    }
  };
  command.add_option_function<std::vector<std::string>>(name, keep, help)
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("A,B");
}

void add_number_list(CLI::App& command, const std::string& name, std::vector<int>& numbers,
                     const std::string& help) {
  const auto keep = [&numbers, name](const std::vector<std::string>& given) {
    for (const std::string& word : given) {
      const double value = parse_number(word).value_or(-1);
      if (value < 0 || value > 1e9 || value != std::floor(value)) {
        throw InputError(fmt::format("{} takes whole numbers, not {}", name, quote(word)));
      }
      numbers.push_back(static_cast<int>(value));
    }
  };
  command.add_option_function<std::vector<std::string>>(name, keep, help)
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("N,N");
}

void add_speedup_options(CLI::App& command, SpeedupArguments& own, Arguments& arguments) {
  speedup::Request& request = own.request;
  Options& options = arguments.options;
  add_file(command, "FILE", request.files, "Default: generated instances of every problem");
  add_reading_options(command, options);

  command.option_defaults()->group("Work");
  add_choice(command, "--preset", request.preset, "coelho|improvement",
             "coelho: 100 to 250 jobs by 10 to 30 machines. improvement: the three rules");
  add_word_list(command, "--work", request.works,
                fmt::format("{}. Default: all", fmt::join(speedup::all_works(), ", ")));
  add_number_list(command, "--size", request.sizes, "Of the generated instances");
  add_number_list(command, "--width", request.widths,
                  "Default: 1, 4, 16 and on until every backend is full");
  add_word_list(command, "--improvement", request.rules, "multiple (default), best or first");
  command.add_flag("--each-neighbourhood", request.each_neighbourhood,
                   "Also time the sweep of each neighbourhood alone");
  add_choice(command, "--algorithm", options.algorithm, "ils|ga|sa|tabu|memetic|descent|rvnd",
             "Of a search. Default ils");
  add_method_options(command, options);
  add_number<int64_t>(command, "--iterations", options.iterations,
                      "Of a search. Default: up to 2000, or 16 generations");
  add_number<int>(command, "--trials", options.trials, "In each step of a search. Default 1");
  command.add_option("--set", arguments.settings, "Sets a parameter; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  add_file(command, "--config", arguments.config, "A TOML file of parameters");
  add_seed(command, options);
  add_number<double>(command, "--target", options.target,
                     "For one FILE. Default: what a pilot search reaches");
  add_number<double>(command, "--time-limit", request.time_limit,
                     "Seconds after which a run has missed the target. Default 10");
  add_number<int>(command, "--repeats", request.repeats, "Timings of each row. Default 6");
  add_number<double>(command, "--minutes", request.minutes,
                     "For the whole study. Default: 10, and no limit with --width");

  command.option_defaults()->group("Backends");
  add_word_list(
      command, "--backend", request.backends,
      "scalar, cpu or cuda. Default: all that run here. emulated is compared, and never timed");
  add_number_list(command, "--threads", request.threads, "Of cpu, besides 1. Default: all cores");
  add_word_list(command, "--isa", request.isas, "avx512 or avx2. Default: the highest");
  add_number_list(command, "--device", request.devices, "Which GPUs, from 0. Default: all");
  add_file(command, "--tuning", options.tuning, "As for solve");

  command.option_defaults()->group("Output");
  add_file(command, "--output", own.output,
           "A folder for the study and its report, or a .json file");
  command.add_flag("--json", arguments.json, "Print the whole study in place of the tables");
  command.add_flag("--quiet", arguments.quiet, "Show no progress");
  command.footer("Example: salvo speedup city.vrp --width 1,64,1024 --output study");
}

void add_survey_options(CLI::App& command, SurveyArguments& own, Arguments& arguments) {
  add_number<double>(command, "--minutes", own.minutes, "For the whole survey. Default 10");
  add_file(command, "--output", own.output,
           "A folder for survey.json, report.html and, with a GPU, tuning.toml", "DIR")
      ->required();
  add_seed(command, arguments.options);
  add_number<int>(command, "--device", arguments.options.device, "Which GPU, from 0");
  add_number<int>(command, "--threads", arguments.options.threads,
                  "Default: the cores this process may use");
  command.add_flag("--quiet", arguments.quiet, "Show no progress");
  command.footer("Example: salvo survey --minutes 10 --output survey");
}

}  // namespace

void add_study_commands(Parser& parser) {
  const auto timing = std::make_shared<SpeedupArguments>();
  add_speedup_options(
      parser.add_command(parser.app, "speedup", "Time identical work on every backend",
                         [timing, &parser] { return time_backends(*timing, parser.arguments); }),
      *timing, parser.arguments);

  const auto surveying = std::make_shared<SurveyArguments>();
  add_survey_options(
      parser.add_command(
          parser.app, "survey", "Check, time and tune this machine's backends",
          [surveying, &parser] { return survey_machine(*surveying, parser.arguments); }),
      *surveying, parser.arguments);

  const auto reporting = std::make_shared<ReportArguments>();
  CLI::App& command = parser.add_command(parser.app, "report",
                                         "Write the tables and plots of a campaign or a study",
                                         [reporting] { return make_report(*reporting); });
  add_file(command, "DIR", reporting->folder, "The --output of bench, speedup or survey", "DIR")
      ->required();
  add_number<double>(command, "--target-gap", reporting->request.target_gap,
                     "In percent, for the time to target. Default: the runs' own target, or else "
                     "each instance's median result");
  add_word_list(
      command, "--by", reporting->request.by,
      "group or instance: tests, ranks and plots for each, besides those for each problem");
}

}  // namespace salvo::cli
