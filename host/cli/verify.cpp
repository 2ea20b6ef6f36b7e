// The commands that test a claim: check and replay.
#include <fmt/format.h>

#include <cmath>

#include "host/cli/commands.h"
#include "host/cli/progress.h"
#include "host/engine/run/run.h"
#include "host/engine/run/version.h"

namespace salvo::cli {
namespace {

std::string find_instance(const TextFile& file, const std::string& recorded) {
  if (const auto path = find_recorded(recorded, file.path())) return *path;
  file.fail(0, fmt::format("its instance {} is not there; name it with --instance", recorded));
}

/// What is wrong with a claim, or nothing.
std::string fault_in(const Claim& claim, const Evaluation& evaluation) {
  if (!evaluation.fault.empty()) return "infeasible: " + evaluation.fault;
  if (claim.objective && std::abs(*claim.objective - evaluation.objective) > claim.tolerance) {
    return fmt::format("wrong objective: the file says {:.15g}, and the solution's is {:.15g}",
                       *claim.objective, evaluation.objective);
  }
  return "";
}

void print_remarks(const Evaluation& evaluation) {
  for (const auto& [heading, remark] : evaluation.remarks) fmt::print("{}: {}\n", heading, remark);
}

/// Another release may search differently, but its solution must still hold.
Status judge_other_release(const Instance& instance, const ResultFile& result,
                           const std::string& its_commit) {
  fmt::print("the result is from commit {}, and this build from {}\n", without_controls(its_commit),
             commit);
  if (!result.solution(instance)) return fails;
  const Claim claim = result.claim(instance);
  const std::string fault = fault_in(claim, instance.evaluate(claim.solution));
  if (!fault.empty()) {
    fmt::print("{}\n", fault);
    return fails;
  }
  fmt::print("its solution checks; commit {} repeats its search\n", without_controls(its_commit));
  return other_search;
}

}  // namespace

void print_warnings(const LoadedInstance& loaded) {
  for (const std::string& warning : loaded.warnings()) fmt::print(stderr, "warning: {}\n", warning);
}

Status check(const Arguments& arguments) {
  Options options = arguments.options;
  const TextFile file = TextFile::read(arguments.solution, solution_encoding(options.reading));
  if (file.looks_like_json()) ResultFile(file).adopt_reading_options(options);
  const LoadedInstance loaded = load_instance_at(arguments.instance, options);
  print_warnings(loaded);
  for (const std::string& warning : file.warnings()) fmt::print(stderr, "warning: {}\n", warning);
  const Claim claim = read_claim(*loaded.instance, file);
  for (const std::string& warning : claim.warnings) fmt::print(stderr, "warning: {}\n", warning);
  const Evaluation evaluation = loaded.instance->evaluate(claim.solution);

  fmt::print("{}: {}\n", loaded.instance->name(), loaded.instance->description());
  if (const std::string fault = fault_in(claim, evaluation); !fault.empty()) {
    fmt::print("{}\n", fault);
    if (!evaluation.fault.empty()) print_remarks(evaluation);
    return fails;
  }
  const Sense sense = loaded.problem->sense;
  if (claim.bound && sense.shortfall(*claim.bound, evaluation.objective) > claim.tolerance) {
    fmt::print("wrong bound: {:.15g} is {} this solution's {:.15g}\n", *claim.bound,
               sense.pick("above", "below"), evaluation.objective);
    return fails;
  }
  fmt::print("feasible: objective {:.15g}, {}\n", evaluation.objective, evaluation.description);
  print_remarks(evaluation);
  return holds;
}

Status replay(const Arguments& arguments) {
  const TextFile file = TextFile::read(arguments.solution);
  const ResultFile result(file);
  const RunRecord record = result.record(ResultFile::Use::replay);
  Job job = replay_job(result, arguments.options);
  const TextFile instance_file = TextFile::read(
      arguments.instance.empty() ? find_instance(file, record.instance.path) : arguments.instance,
      instance_encoding(job.options.reading));
  const std::optional<LoadedInstance> same =
      load_if_unchanged(instance_file, job.options, record.instance.sha256);
  if (!same) {
    instance_file.fail(
        0, fmt::format("this is not the instance of {}: its SHA-256 differs", file.path()));
  }
  const LoadedInstance& loaded = *same;
  job.initial = result.initial(*loaded.instance);

  ProgressDisplay display(arguments.quiet);
  const RunRecord again = run_job(loaded, job, display.attached_to(arguments.monitor));
  display.clear();
  if (const std::string difference = result.difference_to(again, *loaded.instance);
      !difference.empty()) {
    fmt::print("the replay differs: {}\n", difference);
    if (record.commit == again.commit) return fails;
    return judge_other_release(*loaded.instance, result, record.commit);
  }
  fmt::print("the replay agrees: trajectory {}, objective {}, {} iterations on {}\n",
             again.search().trajectory,
             again.objective ? fmt::format("{}", *again.objective) : "null",
             again.search().iterations, again.run.backend);
  return holds;
}

}  // namespace salvo::cli
