// What a campaign's folder holds: DIR/campaign.json lists every expected run and its result file.
//
// A run that has not ended has no file. A file that the manifest does not list belongs to an
// earlier form of the campaign. Every listed file that exists is whole, and is a result as in
// docs/results.md, with these keys besides:
//
//     campaign   {"instance", "configuration", "seed", "status"}
//     run        "compiler", "cpu", "gpu" and "driver"; the last two are null without a GPU
//
// status        feasible  objective, solution  reason            history
// "finished"    true      set                  null              the improving solutions
// "infeasible"  false     null                 why               empty
// "crashed"     false     null                 the exit status   empty
//
// An outside solver's run has the same statuses. It is "infeasible" if the solver ended well but
// left no solution that passes the check. Its `run.algorithm` is "outside", its `run.command` the
// words that were run, and its history what the solver handed over, or else one point: the checked
// objective, when the solver ended.
//
// In a crashed run and an outside solver's, `bound` and `gap` are null, and `run` has only
// algorithm, seed, limits, stopped_by, backend, threads, host, slurm_job, compiler, cpu, gpu,
// driver and seconds (wall time). `backend` is "outside" for an outside solver, whose `compiler` is
// null; `version` and `commit` are those of the salvo that checked it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "host/engine/search/sense.h"

namespace salvo::campaign {

inline constexpr int manifest_format = 1;

struct ListedInstance {
  std::string name;   ///< It may be any text, and is unique in the campaign.
  std::string group;  ///< It may be any text, but is never empty.
  std::string path;
  std::string sha256;
  std::string problem;
  Sense sense;
  int64_t size = 0;  ///< The n of a formula: customers, jobs, trips or loads.
  std::optional<double> best_known;
};

struct ListedConfiguration {
  std::string name;         ///< It may be any text.
  std::string description;  ///< It gives the settings or the command, on one line.
  bool outside = false;
};

struct ListedRun {
  size_t instance = 0;       ///< An index into Manifest::instances.
  size_t configuration = 0;  ///< An index into Manifest::configurations.
  uint64_t seed = 0;
  std::string file;  ///< Relative to the campaign's folder.
  std::optional<double> time_limit;
  std::optional<int64_t> iterations;
};

struct Manifest {
  std::string name;
  std::vector<ListedInstance> instances;
  /// They are in the order of the campaign's file.
  std::vector<ListedConfiguration> configurations;
  std::vector<uint64_t> seeds;
  std::vector<ListedRun> runs;  ///< A configuration has one for every seed of an instance, or none.
};

std::string manifest_path(const std::string& folder);
std::string manifest_text(const Manifest& manifest);

/// Reads a manifest, and checks every index in it. Throws InputError, also for a format from a
/// later release.
Manifest read_manifest(const std::string& folder);

}  // namespace salvo::campaign
