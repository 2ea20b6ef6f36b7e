// The commands that run a campaign.
#pragma once

#include "bench/campaign/slurm.h"
#include "host/cli/commands.h"

namespace salvo::cli {

struct BenchArguments {
  std::string file;
  std::string output;
  std::string instances;
  std::vector<std::string> best_known;
  std::vector<std::string> only;
  std::optional<int> jobs;
  std::string gpus;
  std::string shard;
  bool dry_run = false;
  bool retry = false;
  bool quiet = false;
  bool slurm = false;
  campaign::SlurmRequest request;
};

Status bench(const BenchArguments& arguments);
/// Runs one task of a job array. Its file is the batch that bench() submitted.
Status bench_task(const BenchArguments& arguments);

}  // namespace salvo::cli
