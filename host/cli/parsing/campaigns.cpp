// The options of the commands that run campaigns, and of those that other tools call.
#include <memory>

#include "host/cli/bench.h"
#include "host/cli/conventions.h"
#include "host/cli/parsing/parser.h"

namespace salvo::cli {
namespace {

void add_slurm_options(CLI::App& command, BenchArguments& own) {
  campaign::SlurmRequest& request = own.request;
  command.option_defaults()->group("Slurm");
  CLI::Option* const slurm =
      command.add_flag("--slurm", own.slurm, "Submit the runs that are left as a job array");
  for (CLI::Option* option :
       {command.add_option("--partition", request.partition, "As sbatch takes it"),
        command.add_option("--account", request.account, "The same"),
        command.add_option("--qos", request.qos, "The same"),
        command.add_option("--constraint", request.constraint, "The same"),
        command.add_option("--time", request.time, "Of a task. Default: from the time limits"),
        add_number<int>(command, "--cpus-per-task", request.cpus, "Default: a run's threads"),
        add_number<int>(
            command, "--max-tasks", request.max_tasks,
            "Beyond it a task takes several runs. Default: 1000, or the cluster's limit"),
        command.add_option("SBATCH", request.further, "After --: further arguments for sbatch")}) {
    option->needs(slurm);
  }
}

void add_bench_commands(Parser& parser) {
  const auto own = std::make_shared<BenchArguments>();
  CLI::App& command = parser.add_command(
      parser.app, "bench", "Run instances x configurations x seeds", [own] { return bench(*own); });
  add_file(command, "CAMPAIGN", own->file, "A .toml file")->required();
  add_file(command, "--output", own->output, "The folder of results; a second call resumes", "DIR");
  add_file(command, "--instances", own->instances, "The folder in which the patterns start", "DIR");
  add_file(command, "--best-known", own->best_known,
           "A .csv table in place of the campaign's; may be repeated")
      ->allow_extra_args(false);
  command.add_option("--only", own->only, "These configurations, with commas between them")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_number<int>(command, "--jobs", own->jobs,
                  "The most runs at a time, or tasks with --slurm. Default: as many as fit");
  command
      .add_option("--gpus", own->gpus, "Run on N GPUs, or fail. With --slurm: N or TYPE:N a task")
      ->type_name("N");
  command.add_option("--shard", own->shard, "Do only every Nth run")->type_name("I/N");
  command.add_flag("--dry-run", own->dry_run, "Check, and list the runs or show the Slurm script");
  command.add_flag("--retry", own->retry, "Run again what has crashed");
  command.add_flag("--quiet", own->quiet, "Show no progress");
  add_slurm_options(command, *own);
  command.footer(
      "Example: salvo bench campaign.toml --output results --slurm --gpus 1 -- --mem=8G");

  CLI::App& task = parser.add_command(parser.app, "bench-task", "One task of bench --slurm",
                                      [own] { return bench_task(*own); });
  task.group("");
  task.add_option("RUNS", own->file)->required();
  task.add_option("--output", own->output)->required();
  task.add_option("--shard", own->shard);
}

void add_tuned_search_options(CLI::App& command, Arguments& arguments) {
  Options& options = arguments.options;
  add_choice(command, "--algorithm", options.algorithm, algorithm_choices(), "As for solve");
  add_number<int64_t>(command, "--iterations", options.iterations, "As for solve");
  add_number<int>(command, "--width", options.width, "As for solve");
  add_number<int>(command, "--trials", options.trials, "As for solve");
  command.add_option("--set", arguments.settings, "Fixes a parameter; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  add_file(command, "--config", arguments.config, "A TOML file of fixed parameters");
  add_reading_options(command, options);
  add_backend_options(command, options);
  command.get_option("--threads")->description("Default 1");
}

void add_irace_commands(Parser& parser) {
  const auto own = std::make_shared<IraceArguments>();
  Arguments& arguments = parser.arguments;
  CLI::App& writing =
      parser.add_command(parser.app, "irace", "Write a scenario for tuning with irace",
                         [own, &arguments] { return irace(*own, arguments); });
  add_file(writing, "FILE", own->instances, "The training instances")->required();
  add_file(writing, "--output", own->folder, "The scenario's folder", "DIR")->required();
  add_number<int>(writing, "--experiments", own->experiments, "The budget in runs. Default 1000");

  CLI::App& running = parser.add_command(parser.app, "irace-run", "What target-runner calls",
                                         [own, &arguments] { return irace_run(*own, arguments); });
  running.group("");
  running.add_option("CALL", own->call, "CONFIGURATION INSTANCE SEED FILE [BOUND]")
      ->required()
      ->expected(4, 5);
  running.add_option("--improvement", arguments.options.improvement);
  for (CLI::App* command : {&writing, &running}) {
    command->add_option("--time-limit", own->time_limit, "Seconds, or a formula in n and m");
    add_tuned_search_options(*command, arguments);
  }
}

void add_dimacs_command(Parser& parser) {
  const auto numbers = std::make_shared<std::vector<std::string>>();
  Arguments& arguments = parser.arguments;
  CLI::App& command = parser.add_command(
      parser.app, "dimacs", "Print each improved solution, for a DIMACS controller",
      [numbers, &arguments] { return dimacs(*numbers, arguments); });
  add_file(command, "FILE", arguments.instance, "The instance")->required();
  command
      .add_option("NUMBERS", *numbers,
                  "[DISTANCE_TYPE] SECONDS. Type 0: exact, 1: rounded, 2: a matrix")
      ->required()
      ->expected(1, 2);
  add_seed(command, arguments.options);
  add_tuned_search_options(command, arguments);
}

}  // namespace

void add_campaign_commands(Parser& parser) {
  add_bench_commands(parser);
  add_irace_commands(parser);
  add_dimacs_command(parser);
}

}  // namespace salvo::cli
