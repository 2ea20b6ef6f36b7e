#include "bench/report/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "bench/campaign/best_known.h"
#include "bench/report/document.h"
#include "host/engine/run/result_file.h"
#include "host/engine/search/machine.h"
#include "kernels/backends/cpu/fork_join.h"

namespace salvo::report {
namespace {

bool is_cooled(const RunDetails& run) {
  if (!run.search || run.limits.aim || !(run.limits.time_limit || run.limits.iterations))
    return false;
  const SearchRecord& search = *run.search;
  return search.parameters.contains("start_temperature") && search.acceptance != "better" &&
         search.acceptance != "late";
}

RunResult result_in(const ResultFile& stored, const campaign::ListedInstance& instance) {
  const RunRecord record = stored.record(ResultFile::Use::report);
  if (record.instance.sha256 != instance.sha256)
    stored.file().fail(0, "this is the result of another instance");
  const Provenance& provenance = record.run.provenance;
  RunResult result;
  result.status = record.feasible        ? RunResult::solved
                  : record.has_crashed() ? RunResult::crashed
                                         : RunResult::infeasible;
  result.reason = record.reason;
  result.seconds = record.run.seconds;
  result.circumstance = {fmt::format("{} ({})", record.version, record.commit),
                         provenance.compiler.value_or(""), provenance.cpu,
                         provenance.gpu.value_or(""), provenance.driver.value_or("")};
  if (result.status == RunResult::crashed) return result;
  if (record.run.threads < 1) stored.file().fail(0, "this result ran on no thread");
  result.backend = fmt::format("{}, {}", record.run.backend,
                               counted(static_cast<size_t>(record.run.threads), "thread"));
  result.stopped_by = record.run.stopped_by;
  result.target = record.run.limits.target;
  result.has_history = record.run.process && record.run.process->own_history;
  result.is_cooled = is_cooled(record.run);
  result.is_whole_descent = record.run.algorithm == "descent" && result.stopped_by == "finished";
  result.warnings = record.warnings;
  if (const std::optional<SearchRecord>& search = record.run.search) {
    result.effort = {search->trajectory,      search->iterations,     search->sweeps,
                     search->moves_evaluated, search->search_seconds, search->trial_counts,
                     search->neighbourhoods};
  }
  if (result.status != RunResult::solved) return result;

  if (!record.objective) stored.file().fail(0, "this result is feasible, but has no objective");
  result.objective = *record.objective;
  result.history.reserve(record.history.size() + 1);
  for (const HistoryPoint& point : record.history)
    result.history.push_back({point.seconds, point.objective});
  // The search's own sum may differ from the checked objective in its last digits.
  if (result.history.empty() || std::abs(result.history.back().objective - result.objective) >
                                    1e-9 * std::abs(result.objective)) {
    result.history.push_back({result.seconds, result.objective});
  }
  result.history.back().objective = result.objective;
  return result;
}

RunResult read_result(const std::string& path, const campaign::ListedInstance& instance) {
  if (std::error_code error; !std::filesystem::exists(path, error) && !error) return {};
  try {
    return result_in(ResultFile(TextFile::read(path)), instance);
  } catch (const LaterFormat&) {
    throw;
  } catch (const InputError& error) {
    RunResult result;
    result.status = RunResult::unreadable;
    result.reason = error.what();
    return result;
  }
}

void arrange(Results& results, const std::string& folder) {
  const campaign::Manifest& manifest = results.manifest;
  const auto require = [&](bool holds) {
    if (holds) return;
    throw InputError(campaign::manifest_path(folder) +
                     ": the runs are not one for each instance, configuration and seed");
  };
  std::map<uint64_t, size_t> seed_numbers;
  for (const uint64_t seed : manifest.seeds) seed_numbers.emplace(seed, seed_numbers.size());
  results.instances.assign(manifest.instances.size(),
                           {std::vector<std::vector<size_t>>(manifest.configurations.size())});
  for (size_t index = 0; index < manifest.runs.size(); ++index) {
    const campaign::ListedRun& listed = manifest.runs[index];
    RunResult& run = results.runs[index];
    run.has_history = run.has_history || !manifest.configurations[listed.configuration].outside;
    InstanceResults& instance = results.instances[listed.instance];
    require(seed_numbers.contains(listed.seed));
    instance.runs[listed.configuration].resize(manifest.seeds.size(), SIZE_MAX);
    require(std::exchange(instance.runs[listed.configuration][seed_numbers[listed.seed]], index) ==
            SIZE_MAX);
    if (run.status != RunResult::solved) continue;
    const campaign::ListedInstance& known = manifest.instances[listed.instance];
    if (!known.sense.reaches(instance.best_found, run.objective))
      instance.best_found = run.objective;
    const bool is_timed = listed.time_limit && !listed.iterations && !run.is_whole_descent;
    instance.horizon = std::max(instance.horizon, is_timed ? *listed.time_limit : run.seconds);
  }
  for (size_t index = 0; InstanceResults& instance : results.instances) {
    for (const std::vector<size_t>& runs : instance.runs)
      require(std::ranges::count(runs, SIZE_MAX) == 0);
    instance.reference = manifest.instances[index++].best_known.value_or(instance.best_found);
  }
}

}  // namespace

std::string_view RunResult::status_name() const {
  constexpr std::string_view names[] = {"unplanned", "missing",    "unreadable",
                                        "crashed",   "infeasible", "solved"};
  return names[status];
}

double Effort::moves_applied() const {
  return neighbourhoods.empty() ? NAN : static_cast<double>(total_of(neighbourhoods).applied);
}

const RunResult& Results::at(size_t instance, size_t configuration, size_t seed) const {
  static const RunResult no_run = [] {
    RunResult run;
    run.status = RunResult::unplanned;
    return run;
  }();
  return is_planned(instance, configuration) ? runs[instances[instance].runs[configuration][seed]]
                                             : no_run;
}

bool Results::is_record(size_t instance, double objective) const {
  const campaign::ListedInstance& listed = manifest.instances[instance];
  if (!listed.best_known) return false;
  return listed.sense.shortfall(objective, *listed.best_known) <
         -campaign::rounding_error_of(*listed.best_known);
}

Results read_results(const std::string& folder) {
  Results results{campaign::read_manifest(folder), {}, {}};
  const campaign::Manifest& manifest = results.manifest;
  results.runs.resize(manifest.runs.size());
  // Reports are often made on a login node, which others share.
  constexpr int most_threads = 8;
  in_parallel(static_cast<int>(manifest.runs.size()), std::min(usable_cores(), most_threads),
              [&](int number) {
                const auto index = static_cast<size_t>(number);
                const campaign::ListedRun& listed = manifest.runs[index];
                results.runs[index] = read_result(std::filesystem::path(folder) / listed.file,
                                                  manifest.instances[listed.instance]);
              });
  arrange(results, folder);
  return results;
}

}  // namespace salvo::report
