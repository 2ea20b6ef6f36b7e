// Defines include/salvo/verify.h.
#include "salvo/verify.h"

#include <fmt/format.h>

#include <cmath>

#include "host/api/emulator_turn.h"
#include "host/api/recorded_instance.h"
#include "host/engine/run/run.h"
#include "host/engine/run/version.h"

namespace salvo {
namespace {

/// What is wrong with a claim's solution or objective, or nothing.
std::string fault_in_claim(const Claim& claim, const Evaluation& evaluation) {
  if (!evaluation.fault.empty()) return "infeasible: " + evaluation.fault;
  if (claim.objective && std::abs(*claim.objective - evaluation.objective) > claim.tolerance) {
    return fmt::format("wrong objective: the file says {:.15g}, and the solution's is {:.15g}",
                       *claim.objective, evaluation.objective);
  }
  return "";
}

std::string fault_in_bound(const Claim& claim, double objective, Sense sense) {
  if (!claim.bound || !(sense.shortfall(*claim.bound, objective) > claim.tolerance)) return "";
  return fmt::format("wrong bound: {:.15g} is {} this solution's {:.15g}", *claim.bound,
                     sense.pick("above", "below"), objective);
}

/// Another release may search differently, but its solution must still hold.
void judge_other_release(const Instance& instance, const ResultFile& result,
                         const std::string& its_commit, Replay& verdict) {
  verdict.report +=
      fmt::format("the result is from commit {}, and this build from {}\n", its_commit, commit);
  if (!result.solution(instance)) return;
  const Claim claim = result.claim(instance);
  const std::string fault = fault_in_claim(claim, instance.evaluate(claim.solution));
  verdict.is_of_other_release = fault.empty();
  verdict.report +=
      fault.empty() ? fmt::format("its solution checks; commit {} repeats its search\n", its_commit)
                    : fault + '\n';
}

}  // namespace

Check check(const Input& instance, const Input& solution, const Options& options,
            const Monitor& monitor) {
  const auto warn_of = [&](const auto& warnings) {
    for (const std::string& warning : warnings) announce(monitor, "warning: " + warning);
  };
  Options adopted = options;
  const TextFile file = TextFile::of(solution, solution_encoding(options.reading));
  if (file.looks_like_json()) ResultFile(file).adopt_reading_options(adopted);
  const LoadedInstance loaded =
      load_instance(TextFile::of(instance, instance_encoding(adopted.reading)), adopted);
  const Instance& model = *loaded.instance;
  warn_of(loaded.warnings());
  warn_of(file.warnings());
  const Claim claim = read_claim(model, file);
  warn_of(claim.warnings);
  const Evaluation evaluation = model.evaluate(claim.solution);

  Check verdict{.fault = fault_in_claim(claim, evaluation)};
  if (evaluation.fault.empty()) verdict.objective = evaluation.objective;
  if (verdict.fault.empty())
    verdict.fault = fault_in_bound(claim, evaluation.objective, loaded.problem->sense);
  verdict.holds = verdict.fault.empty();
  verdict.report =
      fmt::format("{}: {}\n{}\n", model.name(), model.description(),
                  verdict.holds ? fmt::format("feasible: objective {:.15g}, {}",
                                              evaluation.objective, evaluation.description)
                                : verdict.fault);
  if (!verdict.holds && verdict.objective) return verdict;
  for (const auto& [heading, remark] : evaluation.remarks)
    verdict.report += fmt::format("{}: {}\n", heading, remark);
  return verdict;
}

Replay replay(const Input& result, const Input& instance, const Options& options,
              const Monitor& monitor) {
  const ResultFile stored(TextFile::of(result));
  const std::string its_commit = stored.record(ResultFile::Use::replay).commit;
  Job job = replay_job(stored, options);
  const LoadedInstance loaded = recorded_instance(stored, instance, job.options);
  job.initial = stored.initial(*loaded.instance);

  const std::unique_lock turn = emulator_turn(options);
  const RunRecord again = run_job(loaded, job, monitor);
  const std::string difference = stored.difference_to(again, *loaded.instance);
  Replay verdict{.agrees = difference.empty(), .trajectory = again.search().trajectory};
  if (verdict.agrees) {
    verdict.report = fmt::format(
        "the replay agrees: trajectory {}, objective {}, {} iterations on {}\n", verdict.trajectory,
        again.objective ? fmt::format("{}", *again.objective) : "null", again.search().iterations,
        again.run.backend);
    return verdict;
  }
  verdict.report = fmt::format("the replay differs: {}\n", difference);
  if (its_commit != again.commit)
    judge_other_release(*loaded.instance, stored, without_controls(its_commit), verdict);
  return verdict;
}

}  // namespace salvo
