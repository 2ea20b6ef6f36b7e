// Tuning with irace: its scenario, and the runner that it calls.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "bench/campaign/formula.h"
#include "bench/campaign/process.h"
#include "host/cli/conventions.h"
#include "host/engine/run/options.h"
#include "host/engine/run/run.h"
#include "host/support/io/output_file.h"

namespace salvo::cli {
namespace {

/// irace keeps four decimals.
std::string irace_number(double value) {
  return fmt::format("{:.10g}", value == 0 ? 0 : std::round(value * 1e4) / 1e4);
}

/// A range is what salvo accepts, and a wide one is far more than is worth trying. So that is cut
/// to a tenth to ten times the default. Empty if this leaves nothing, and for a choice of method.
std::string irace_domain(const Parameter& parameter) {
  if (!parameter.choices.empty() || parameter.name == "late_steps") return "";
  const bool whole = parameter.kind == Parameter::whole;
  const bool wide = parameter.high - parameter.low > (whole ? 255 : 1);
  double low = wide ? std::max(parameter.low, parameter.standard / 10) : parameter.low;
  const double high = wide ? std::min(parameter.high, parameter.standard * 10) : parameter.high;
  const double steps = whole ? 1 : 1e4;
  low = std::ceil(low * steps - 1e-6) / steps;
  if (low >= high || low > parameter.standard) return "";
  return fmt::format("{}{} ({}, {})", whole ? "i" : "r", wide && low > 0 ? ",log" : "",
                     irace_number(low), irace_number(high));
}

Options limited(Options options, const std::string& time_limit, const LoadedInstance& loaded) {
  if (!time_limit.empty()) {
    options.time_limit = campaign::formula_value(time_limit, loaded.instance->dimensions());
  }
  // irace itself runs several at once.
  options.threads = options.threads.value_or(1);
  return options;
}

/// The options that every run shares, as irace-run takes them.
campaign::Words fixed_options(const IraceArguments& own, const Options& options,
                              const Problem& problem) {
  campaign::Words words{campaign::own_program(), "irace-run"};
  const auto add = [&](const std::string& name, const std::string& value) {
    if (!value.empty()) words.insert(words.end(), {"--" + name, value});
  };
  const auto text = [](const auto& number) { return number ? std::to_string(*number) : ""; };
  add("problem", std::string(problem.name));
  add("algorithm", options.algorithm);
  add("time-limit", own.time_limit);
  add("iterations", text(options.iterations));
  add("width", text(options.width));
  add("trials", text(options.trials));
  add("backend", options.backend);
  add("device", options.device == 0 ? "" : std::to_string(options.device));
  add("tuning", options.tuning.empty() ? "" : std::filesystem::absolute(options.tuning).string());
  add("isa", options.isa);
  add("threads", text(options.threads));
  add("rounding", options.rounding);
  add("encoding", instance_encoding(options.reading).name);
  for (const auto& [name, value] : options.parameters)
    add("set", fmt::format("{}={}", name, value));
  for (const ReadingOption& option : problem.reading_options) {
    const std::string name(option.name);
    if (!options.reading.contains(name)) continue;
    const std::string& value = options.reading.at(name);
    if (option.kind == ReadingOption::flag) {
      words.push_back("--" + name);
    } else {
      add(name,
          option.kind == ReadingOption::file ? std::filesystem::absolute(value).string() : value);
    }
  }
  return words;
}

/// Adds parameters.txt and defaults.txt. A parameter that was set is not tuned.
void add_parameter_files(const LoadedInstance& loaded, const Options& options,
                         std::map<std::string, std::string>& files) {
  std::string parameters = "improvement \"--improvement \" c (multiple, best, first)\n";
  std::string names = "improvement";
  std::string values = "multiple";
  for (const Parameter& parameter : parameters_of(loaded, chosen_algorithm(loaded, options))) {
    if (options.parameters.contains(std::string(parameter.name))) continue;
    const std::string domain = irace_domain(parameter);
    parameters += fmt::format("\n# {}. Default {}; from {} to {}.\n{}{} \"--set {}=\" {}\n",
                              parameter.help, parameter.standard, parameter.low, parameter.high,
                              domain.empty() ? "# " : "", parameter.name, parameter.name,
                              domain.empty() ? "(no range is suggested)" : domain);
    if (domain.empty()) continue;
    names += fmt::format(" {}", parameter.name);
    values += " " + irace_number(parameter.standard);
  }
  files["parameters.txt"] = parameters;
  files["defaults.txt"] = names + '\n' + values + '\n';
}

}  // namespace

Status irace(const IraceArguments& own, const Arguments& arguments) {
  namespace fs = std::filesystem;
  Options options = with_parameters(arguments);
  if (own.time_limit.empty() && !options.iterations) {
    throw InputError("tuning needs --time-limit or --iterations");
  }
  std::map<std::string, std::string> files;
  for (const std::string& path : own.instances) {
    const std::string whole = fs::absolute(path).lexically_normal();
    if (whole.find_first_of(" \t\n#") != std::string::npos) {
      throw InputError(whole + ": irace cannot take a path with a blank or a #");
    }
    const LoadedInstance loaded = load_instance_at(path, options);
    // The first instance decides the problem, the algorithm and the defaults.
    if (files.empty()) {
      options.problem = loaded.problem->name;
      options.algorithm = chosen_algorithm(loaded, options).name;
      add_parameter_files(loaded, options, files);
      files["target-runner"] =
          fmt::format("#!/bin/sh\nexec {} \"$@\"\n",
                      campaign::shell_line(fixed_options(own, options, *loaded.problem)));
    }
    checked_parameters(loaded, limited(options, own.time_limit, loaded));
    files["instances.txt"] += whole + '\n';
  }
  files["scenario.txt"] = fmt::format(
      "parameterFile = \"parameters.txt\"\nconfigurationsFile = \"defaults.txt\"\n"
      "targetRunner = \"target-runner\"\ntrainInstancesDir = \"\"\n"
      "trainInstancesFile = \"instances.txt\"\nmaxExperiments = {}\n",
      own.experiments);
  const fs::path folder = own.folder;
  for (const auto& [name, content] : files) {
    if (!fs::exists(folder / name) || read_bytes(folder / name) == content) continue;
    throw InputError((folder / name).string() + ": this would overwrite it; name another folder");
  }
  fs::create_directories(folder);
  for (const auto& [name, content] : files) write_file(folder / name, content);
  fs::permissions(folder / "target-runner", fs::perms::owner_exec | fs::perms::group_exec,
                  fs::perm_options::add);
  fmt::print("to tune {}: cd {} && irace\n", options.algorithm, campaign::shell_word(own.folder));
  return holds;
}

Status irace_run(const IraceArguments& own, const Arguments& arguments) {
  Options options = with_parameters(arguments);
  const double seed = parse_number(own.call.at(2)).value_or(-1);
  if (seed < 0 || seed > 0x1p53 || seed != std::floor(seed)) {
    throw InputError("the seed must be a whole number, not " + quote(own.call[2]));
  }
  options.seed = static_cast<uint64_t>(seed);
  const LoadedInstance loaded = load_instance_at(own.call.at(3), options);
  options = limited(options, own.time_limit, loaded);
  std::optional<double> bound;
  if (own.call.size() > 4) {
    bound = parse_number(own.call[4]);
    if (!bound) throw InputError("the bound must be seconds, not " + quote(own.call[4]));
    options.time_limit = std::min(options.time_limit.value_or(INFINITY), *bound);
  }
  const RunRecord record = run_job(loaded, job_for(loaded, options), arguments.monitor);
  // irace minimises, and drops a configuration that costs Inf. It gives up if a time passes
  // the bound, which that of a search does by the moment that it takes to stop.
  fmt::print("{} {}\n",
             record.objective
                 ? fmt::format("{}", loaded.problem->sense.shortfall(*record.objective, 0))
                 : "Inf",
             std::min(record.run.seconds, bound.value_or(INFINITY)));
  return holds;
}

}  // namespace salvo::cli
