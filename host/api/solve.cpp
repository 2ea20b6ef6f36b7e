// Defines the functions of include/salvo that solve a file or its content.
#include "salvo/solve.h"

#include "host/api/emulator_turn.h"
#include "host/api/solve_loaded.h"
#include "host/engine/run/idle_options.h"
#include "host/engine/run/outputs.h"
#include "host/engine/run/record_json.h"
#include "host/engine/run/run.h"

namespace salvo {

Solved solve_loaded(const std::function<LoadedInstance()>& load, const Options& options,
                    const Monitor& monitor, const Outputs& outputs) {
  const StartingGpu gpu = start_gpu_early(options);
  LoadedInstance loaded = load();
  const OutputFiles files(outputs, loaded, options, [&](const std::string& fault) {
    announce(monitor, "warning: " + fault);
  });
  Job job = job_for(loaded, options);
  job.gpu = gpu;
  std::ranges::copy(idle_options(loaded, options), std::back_inserter(job.warnings));
  files.attach_to(job);
  RunRecord record;
  bool has_record = false;
  job.on_result = [&](const RunRecord& reached) {
    record = reached;
    has_record = true;
    std::ignore = files.write(record);
  };

  const std::unique_lock turn = emulator_turn(options);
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
  return solve_input({.path = path}, options, monitor);
}

Result solve_input(const Input& instance, const Options& options, const Monitor& monitor,
                   const Outputs& outputs) {
  const auto load = [&] {
    return load_instance(TextFile::of(instance, instance_encoding(options.reading)), options);
  };
  return solve_loaded(load, options, monitor, outputs).result;
}

Result solve_text(std::string content, const Options& options, const Monitor& monitor) {
  const auto load = [&] {
    return load_instance(
        TextFile(path_of_text, std::move(content), instance_encoding(options.reading)), options);
  };
  return solve_loaded(load, options, monitor).result;
}

}  // namespace salvo
