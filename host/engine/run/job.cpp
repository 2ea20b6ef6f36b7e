#include "host/engine/run/job.h"

#include <fmt/format.h>

namespace salvo {

Job job_for(const LoadedInstance& loaded, const Options& options) {
  Job job{options};
  if (!options.initial.empty()) {
    const TextFile file = TextFile::read(options.initial, solution_encoding(options.reading),
                                         loaded.attachments.get());
    job.warnings.assign(file.warnings().begin(), file.warnings().end());
    job.initial = loaded.instance->read_start(file, job.warnings);
    if (!job.initial) job.initial = read_claim(*loaded.instance, file).solution;
  }
  return job;
}

Job replay_job(const ResultFile& result, Options options) {
  result.adopt_reading_options(options);
  const RunRecord record = result.record(ResultFile::Use::replay);
  const RunDetails& run = record.run;
  const SearchRecord& search = record.search();
  if (run.stopped_by.empty()) result.file().fail(0, "run.stopped_by is empty");
  options.algorithm = run.algorithm;
  options.improvement = search.improvement;
  options.parameters = search.parameters;
  options.seed = run.seed;
  options.width = search.width;
  options.trials = search.trials;
  options.time_limit = run.limits.time_limit;
  options.iterations = run.limits.iterations;
  options.target = run.limits.target;
  options.aim = run.limits.aim;
  options.initial = result.file().path();
  return {.options = std::move(options),
          .recording = Recording{search.pace, search.steps, run.stopped_by},
          .past = {.restarted_from = search.restarted_from},
          .replays_no_search = search.trajectory == fmt::format("{:016x}", no_trajectory)};
}

}  // namespace salvo
