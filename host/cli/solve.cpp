#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "host/cli/commands.h"
#include "host/cli/progress.h"
#include "host/cli/signals.h"
#include "host/engine/run/idle_options.h"
#include "host/engine/run/outputs.h"
#include "host/engine/run/record_json.h"
#include "host/engine/run/run.h"

namespace salvo::cli {
namespace {

/// Never throws, since standard error may be on the disk that is full.
void complain(const std::string& message) {
  std::fputs(fmt::format("salvo: {}\n", message).c_str(), stderr);
}

std::string bound_remark(Sense sense, double objective, double bound) {
  if (sense.reaches(objective, bound))
    return fmt::format("{:.15g}: the solution is optimal", bound);
  // Rounded up, so that the claim stays true and a small gap is not shown as none.
  const double gap = std::ceil(1e3 * sense.proven_gap(objective, bound)) / 1e3;
  if (!std::isfinite(gap)) return fmt::format("{:.15g}", bound);
  return fmt::format("{:.15g}: the optimum is at most {} % {}", bound, gap,
                     sense.pick("lower", "higher"));
}

std::string summary(const LoadedInstance& loaded, const RunRecord& record,
                    const Solution& solution) {
  const Instance& instance = *loaded.instance;
  const RunDetails& run = record.run;
  const SearchRecord& search = record.search();
  Evaluation evaluation = instance.evaluate(solution);
  if (record.bound) {
    evaluation.remarks.emplace_back(
        "bound", bound_remark(loaded.problem->sense, evaluation.objective, *record.bound));
  }
  std::string remarks;
  for (const auto& [heading, remark] : evaluation.remarks) {
    remarks += fmt::format("{:<12}{}\n", heading, remark);
  }
  const kernels::MoveCounts moves = total_of(search.neighbourhoods);
  if (algorithm_named(*loaded.problem, run.algorithm).is_baseline && moves.sweeps > 0) {
    remarks += fmt::format("sweeps      {}, which applied {} moves, {:.2f} each\n", moves.sweeps,
                           moves.applied,
                           static_cast<double>(moves.applied) / static_cast<double>(moves.sweeps));
  }
  return fmt::format(
      "instance    {}: {}\n"
      "objective   {:.15g} ({}, checked)\n{}"
      "search      {}, {} iterations at width {}{} in {:.2f} s, stopped by {}\n"
      "backend     {} ({}), {} thread{}\n"
      "trajectory  {}\n",
      instance.name(), instance.description(), evaluation.objective, evaluation.description,
      remarks, run.algorithm, search.iterations, search.width,
      search.trials > 1 ? fmt::format(" with {} trials", search.trials) : "", run.seconds,
      run.stopped_by, run.backend, search.device, run.threads, run.threads == 1 ? "" : "s",
      search.trajectory);
}

Status deliver(const Arguments& arguments, const LoadedInstance& loaded, const OutputFiles& outputs,
               const RunRecord& record) {
  const Instance& instance = *loaded.instance;
  const bool all_written = outputs.write(record);
  if (!record.feasible) complain(record.reason);
  std::string text;
  if (arguments.json || !all_written) {
    text = record_text(record, &instance);
  } else if (record.solution) {
    // A solution that goes to no file would be lost.
    if (arguments.outputs.empty() && arguments.feed.empty()) {
      const std::string_view own = instance.printed_format();
      text =
          instance.render(*record.solution, own.empty() ? loaded.problem->formats[0] : own) + '\n';
    }
    text += summary(loaded, record, *record.solution);
  }
  // A closed pipe must not keep the last checkpoint from being written, so nothing is thrown.
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    complain("cannot write the output");
    return wrong_input;
  }
  if (!all_written) return wrong_input;
  return record.feasible ? holds : fails;
}

}  // namespace

Options with_parameters(const Arguments& arguments) {
  Options options = arguments.options;
  if (!arguments.config.empty()) options.parameters = read_config(arguments.config);
  for (const std::string& setting : arguments.settings) {
    const size_t equals = setting.find('=');
    const std::optional<double> value = parse_number(trimmed(setting.substr(equals + 1)));
    if (equals == std::string::npos || !value) {
      throw InputError("--set takes KEY=NUMBER, not " + quote(setting));
    }
    options.parameters[std::string(trimmed(setting.substr(0, equals)))] = *value;
  }
  return options;
}

Status solve(const Arguments& arguments) {
  const Options options = with_parameters(arguments);
  const StartingGpu gpu = start_gpu_early(options);
  const LoadedInstance loaded = load_instance_at(arguments.instance, options);
  const OutputFiles outputs(
      {arguments.outputs, arguments.plot, arguments.feed, arguments.checkpoint_interval}, loaded,
      options, complain, arguments.config);
  Job job = job_for(loaded, options);
  job.gpu = gpu;
  job.names_improvement = arguments.names_improvement;
  std::ranges::copy(idle_options(loaded, options), std::back_inserter(job.warnings));
  outputs.attach_to(job);

  ProgressDisplay display(arguments.quiet);
  Status status = internal_error;
  job.on_result = [&](const RunRecord& record) {
    display.clear();
    status = deliver(arguments, loaded, outputs, record);
  };
  Monitor monitor = display.attached_to(arguments.monitor);
  monitor.interrupted = &catch_signals();
  run_job(loaded, job, monitor);
  return status;
}

}  // namespace salvo::cli
