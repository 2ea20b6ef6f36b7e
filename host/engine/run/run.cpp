#include "host/engine/run/run.h"

#include <fmt/format.h>

#include <cmath>

#include "host/engine/run/backend_search.h"
#include "host/engine/run/checkpoint_lock.h"
#include "host/engine/run/options.h"
#include "host/engine/run/resumption.h"
#include "host/engine/run/trace.h"
#include "host/engine/run/warning_log.h"
#include "host/engine/search/machine.h"

namespace salvo {
namespace {

/// Makes the job go on from its checkpoint, if that file exists. Returns the line that says so.
std::string take_up_checkpoint(const LoadedInstance& loaded, Job& job) {
  const std::string path = job.options.checkpoint;
  if (path.empty()) return "";
  const std::optional<Checkpoint> stored = read_checkpoint(path, loaded);
  if (stored) job = resumed(job, loaded, *stored);
  require_writable(path);
  if (!stored) return "";
  if (!stored->milestone) {
    return fmt::format(
        "warning: {} is from another build of salvo, so the search goes on from its best solution, "
        "on a new path",
        path);
  }
  const Past& past = job.past;
  const char* const manner = !past.milestone            ? ", from its best solution"
                             : past.milestone->snapshot ? ""
                                                        : ", by repeating its steps";
  return fmt::format("resuming {} from iteration {}, after {:.2f} s{}", path, past.iterations,
                     past.seconds, manner);
}

/// Chooses the backend that the search begins on. For auto it also returns why a GPU should pay, or
/// why not.
std::pair<BackendChoice, std::string> first_backend(const LoadedInstance& loaded, const Job& job,
                                                    const Monitor& monitor) {
  if (job.backend) return {{*job.backend, ""}, ""};
  if (job.options.backend != "auto") {
    return {{job.gpu.valid() ? job.gpu.get() : choose_backend(job.options), ""}, ""};
  }
  const Controller& controller = chosen_algorithm(loaded, job.options);
  const Judgement judgement =
      weigh_gpu(loaded, controller, job.options, seconds_since_start(monitor));
  // A baseline is run for its counts, which a change of backend could start afresh.
  const bool waits = job.recording || controller.is_baseline;
  return {choose_automatically(judgement, job.options, job.gpu, waits), judgement.reason};
}

/// The job that goes on from where the CPU has stopped for the GPU. Where the machine chooses the
/// width and the trials, that is a new search from the best solution.
Job handed_over(const Job& job, const LoadedInstance& loaded, Checkpoint reached) {
  const Options& options = job.options;
  const bool follows_clock =
      !options.iterations && !options.aim && (options.time_limit || !options.target);
  if (follows_clock && !(options.width && options.trials)) reached.milestone = nullptr;
  return resumed(job, loaded, reached);
}

/// Hands the record over, and then writes the last checkpoint.
void deliver(const Instance& instance, const Job& job, const Checkpoint& reached,
             const Monitor& monitor) {
  if (job.on_result) job.on_result(reached.result);
  if (job.options.checkpoint.empty() || !reached.milestone) return;
  try {
    write_checkpoint(job.options.checkpoint, instance, reached.result, *reached.milestone);
  } catch (const InputError& error) {
    announce(monitor, fmt::format("warning: {}", error.what()));
  }
}

}  // namespace

RunRecord run_job(const LoadedInstance& loaded, const Job& asked, const Monitor& given_monitor) {
  const Instance& instance = *loaded.instance;
  const double reading_seconds = seconds_since_start(given_monitor);
  checked_parameters(loaded, asked.options);
  check_trace_path(loaded, asked.options);

  Job job = asked;
  if (job.recording) adopt_parameters(loaded, asked.options.parameters, job.options);
  const CheckpointLock lock(job.options.checkpoint);
  const std::string resumption = take_up_checkpoint(loaded, job);
  // A resumed run counts the time that was already spent.
  Monitor monitor = given_monitor;
  monitor.started -= std::chrono::microseconds(std::llround(1e6 * job.past.seconds));
  WarningLog warnings;
  monitor.on_message = [&](const std::string& message) {
    warnings.note(message);
    announce(given_monitor, message);
  };
  const Beginning beginning{reading_seconds, job.past.seconds, job.past.iterations,
                            processor_seconds(), &warnings};

  auto [choice, gpu_reason] = first_backend(loaded, job, monitor);
  announce(monitor, fmt::format("{}: {}", instance.name(), instance.description()));
  for (const std::string& warning : loaded.warnings()) announce(monitor, "warning: " + warning);
  for (const std::string& warning : job.warnings) announce(monitor, "warning: " + warning);
  if (!resumption.empty()) announce(monitor, resumption);

  // Under auto, the search moves to a GPU that has become ready, and back from one that has failed.
  SearchEnd end = search_on(choice, loaded, job, beginning, monitor);
  if (end.gives_way && end.reached) {
    job = handed_over(job, loaded, *end.reached);
    choice = {choice.successor.get(), gpu_reason};
    end = search_on(choice, loaded, job, beginning, monitor);
  }
  if (!end.backend_failure.empty() && job.options.backend == "auto") {
    announce(monitor, fmt::format("warning: the {} backend failed: {}; the search goes on with cpu",
                                  choice.backend.name, end.backend_failure));
    if (end.reached) job = resumed(job, loaded, *end.reached);
    job.options.backend = "cpu";
    choice = {choose_backend(job.options), "the GPU failed"};
    end = search_on(choice, loaded, job, beginning, monitor);
  }

  if (end.reached) deliver(instance, job, *end.reached, monitor);
  if (end.reached && end.backend_failure.empty()) return std::move(end.reached->result);
  throw BackendError(
      fmt::format("the {} backend failed: {}", choice.backend.name, end.backend_failure));
}

}  // namespace salvo
