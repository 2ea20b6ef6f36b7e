// Defines include/salvo/solve.h.
#include "salvo/solve.h"

#include <mutex>

#include "host/api/solve_loaded.h"
#include "host/engine/run/idle_options.h"
#include "host/engine/run/record_json.h"
#include "host/engine/run/run.h"

namespace salvo {

Solved solve_loaded(const std::function<LoadedInstance()>& load, const Options& options,
                    const Monitor& monitor) {
  const StartingGpu gpu = start_gpu_early(options);
  LoadedInstance loaded = load();
  Job job = job_for(loaded, options);
  job.gpu = gpu;
  std::ranges::copy(idle_options(loaded, options), std::back_inserter(job.warnings));
  RunRecord record;
  bool has_record = false;
  job.on_result = [&](const RunRecord& reached) {
    record = reached;
    has_record = true;
  };

  // A process has one emulated device.
  static std::mutex emulator;
  std::unique_lock turn(emulator, std::defer_lock);
  if (options.backend == "emulated") turn.lock();
  try {
    run_job(loaded, job, monitor);
  } catch (const BackendError& error) {
    // An exception would lose what the search had found.
    if (!has_record) throw;
    announce(monitor, std::string("warning: ") + error.what());
  }

  Result result{.objective = record.objective,
                .bound = record.bound,
                .reason = record.reason,
                .stopped_by = record.run.stopped_by,
                .json = record_text(record, loaded.instance.get()),
                .csv = record.solution ? loaded.instance->render(*record.solution, ".csv") : ""};
  return {std::move(result), std::move(loaded), std::move(record.solution)};
}

Result solve(const std::string& path, const Options& options, const Monitor& monitor) {
  const auto load = [&] { return load_instance_at(path, options); };
  return solve_loaded(load, options, monitor).result;
}

Result solve_text(std::string content, const Options& options, const Monitor& monitor) {
  const auto load = [&] {
    return load_instance(
        TextFile(path_of_text, std::move(content), instance_encoding(options.reading)), options);
  };
  return solve_loaded(load, options, monitor).result;
}

}  // namespace salvo
