#include "host/cli/bench.h"

#include <fmt/format.h>

#include <cmath>

#include "bench/campaign/forecast.h"
#include "bench/campaign/plan.h"
#include "bench/campaign/runner.h"
#include "host/cli/progress.h"
#include "host/cli/signals.h"
#include "host/engine/run/version.h"

namespace salvo::cli {
namespace {

using campaign::Batch;
using campaign::Order;
using campaign::State;
using campaign::Stored;

struct Tally {
  std::map<State, size_t> counts;
  size_t ended = 0;

  void add(const Stored& stored) {
    ++counts[stored.state == State::killed ? State::crashed : stored.state];
    ++ended;
  }
};

struct Shard {
  size_t index = 0;
  size_t count = 1;
};

/// Returns -1 unless the word is a whole number.
int count_in(std::string_view word) {
  const double value = parse_number(word).value_or(-1);
  return value >= 0 && value <= 1e9 && value == std::floor(value) ? static_cast<int>(value) : -1;
}

/// Schedulers count their tasks from 0 or from 1, so N/N is 0/N.
Shard shard_named(const std::string& text) {
  if (text.empty()) return {};
  const size_t slash = text.find('/');
  const int index = count_in(text.substr(0, slash));
  const int count = count_in(text.substr(slash + 1));
  if (slash == std::string::npos || count < 1 || index < 0 || index > count) {
    throw InputError("--shard takes I/N, with I from 1 to N or from 0 to N - 1, not " +
                     quote(text));
  }
  return {static_cast<size_t>(index % count), static_cast<size_t>(count)};
}

int gpu_count(const std::string& text) {
  if (text.empty()) return 0;
  const int count = count_in(text.substr(text.find(':') + 1));
  if (count < 1) throw InputError("--gpus takes a number from 1, or TYPE:N, not " + quote(text));
  return count;
}

void warn(const std::string& warning) { std::fprintf(stderr, "warning: %s\n", warning.c_str()); }

std::string label_of(const Order& order) {
  return without_controls(
      fmt::format("{}, {}, seed {}", order.instance, order.configuration, order.options.seed));
}

/// Leaves in the batch what the shard has still to do, and counts the rest of the shard.
Tally keep_due(Batch& batch, Shard shard, const std::string& folder) {
  Tally tally;
  size_t of_other_builds = 0;
  std::vector<Order> due;
  for (size_t index = shard.index; index < batch.orders.size(); index += shard.count) {
    Order& order = batch.orders[index];
    const Stored stored = folder.empty() ? Stored() : campaign::stored_result(folder, order);
    if (stored.is_due(batch.retry)) {
      due.push_back(std::move(order));
    } else {
      tally.add(stored);
      if (stored.commit != commit) ++of_other_builds;
    }
  }
  batch.orders = std::move(due);
  if (of_other_builds > 0) {
    warn(fmt::format("{} of the results so far are from another build of salvo", of_other_builds));
  }
  return tally;
}

Status run_here(const campaign::Store& store, const Batch& batch, const campaign::Slots& slots,
                Tally tally, bool quiet) {
  const size_t earlier = tally.ended;
  const size_t total = earlier + batch.orders.size();
  const Monitor clock;
  ProgressDisplay display(quiet);
  const auto on_end = [&](const Order& order, const Stored& stored) {
    tally.add(stored);
    if (stored.state == State::finished) return;
    display.clear();
    warn(fmt::format("{} {}: {}", label_of(order),
                     stored.state == State::infeasible ? "has no solution" : "crashed",
                     without_controls(stored.reason)));
  };
  const auto on_progress = [&](size_t running, std::optional<double> left) {
    display.show(seconds_since_start(clock),
                 fmt::format("{} of {} runs done, {} running, {} left", tally.ended, total, running,
                             left ? "about " + campaign::duration_text(*left) : "unknown time"));
  };
  run_orders(store, batch.orders, slots, batch.retry, {on_end, on_progress, catch_signals()});
  display.clear();
  const size_t crashed = tally.counts[State::crashed];
  fmt::print("{} of {} runs are in {}, {} of them new: {} finished, {} infeasible, {} crashed\n",
             tally.ended, total, store.folder().string(), tally.ended - earlier,
             tally.counts[State::finished], tally.counts[State::infeasible], crashed);
  if (tally.ended < total) fmt::print("the same command does the rest\n");
  if (crashed > 0) fmt::print("--retry runs the crashed ones again\n");
  return crashed > 0 ? fails : holds;
}

void list_runs(const Batch& batch) {
  for (const Order& order : batch.orders) {
    const Options& options = order.options;
    std::string line = label_of(order);
    if (options.time_limit) line += fmt::format(", {} s", *options.time_limit);
    if (options.iterations) line += fmt::format(", {} iterations", *options.iterations);
    line += order.is_outside() ? ": " + campaign::shell_line(order.words("SOLUTION", "HISTORY"))
                               : ", on " + options.backend;
    fmt::print("{}\n", without_controls(line));
  }
}

Status run_on_slurm(const BenchArguments& arguments, const campaign::Manifest& manifest,
                    const Batch& batch) {
  campaign::SlurmRequest request = arguments.request;
  request.at_once = arguments.jobs;
  if (const size_t colon = arguments.gpus.find(':'); colon != std::string::npos) {
    request.gpu_type = arguments.gpus.substr(0, colon);
  }
  if (batch.orders.empty()) {
    if (!arguments.dry_run) campaign::Store(arguments.output).write_manifest(manifest);
    fmt::print("every run has its result; there is nothing to submit\n");
    return holds;
  }
  request.cluster_tasks = campaign::cluster_most_tasks();
  const auto folder = std::filesystem::absolute(arguments.output).lexically_normal();
  const campaign::JobArray array = make_job_array(manifest.name, folder, batch, request);
  for (const std::string& warning : array.warnings) warn(warning);
  if (arguments.dry_run) {
    fmt::print("{}", array.script);
    return holds;
  }
  const campaign::Store store(arguments.output);
  store.write_manifest(manifest);
  const std::string answer = submit(store, array, request);
  fmt::print("{}", answer);
  fmt::print(stderr, "{} runs in {} tasks; the script and the logs are in {}\n",
             batch.orders.size(), array.tasks, (folder / "slurm").string());
  return holds;
}

campaign::Plan plan_for(const BenchArguments& arguments) {
  campaign::Description description = campaign::read_description(arguments.file);
  if (!arguments.instances.empty())
    description.folder = std::filesystem::absolute(arguments.instances).lexically_normal();
  for (campaign::InstanceSet& set : description.sets) {
    if (!arguments.best_known.empty()) set.best_known = arguments.best_known;
  }
  const bool has_begun = !arguments.output.empty() &&
                         std::filesystem::exists(campaign::manifest_path(arguments.output));
  return make_plan(description, !arguments.gpus.empty(), arguments.only,
                   has_begun ? campaign::read_manifest(arguments.output) : campaign::Manifest());
}

}  // namespace

Status bench(const BenchArguments& arguments) {
  const campaign::SlurmRequest& request = arguments.request;
  if (arguments.output.empty() && (arguments.slurm || !arguments.dry_run)) {
    throw InputError("--output must name the folder for the results");
  }
  for (const std::optional<int>& count : {arguments.jobs, request.cpus, request.max_tasks}) {
    if (count.value_or(1) >= 1) continue;
    throw InputError("--jobs, --cpus-per-task and --max-tasks must be 1 or more");
  }
  const Shard shard = shard_named(arguments.shard);
  const int gpus = gpu_count(arguments.gpus);
  campaign::Plan plan = plan_for(arguments);
  for (const std::string& warning : plan.warnings) warn(warning);
  const campaign::Manifest& manifest = plan.manifest;
  Batch batch{std::move(plan.orders), gpus, arguments.retry};
  const Tally tally = keep_due(batch, shard, arguments.output);
  const std::string summary = fmt::format(
      "{} instances x {} configurations x {} seeds{} = {} runs; {} to do{}",
      manifest.instances.size(), manifest.configurations.size(), manifest.seeds.size(),
      manifest.runs.size() <
              manifest.instances.size() * manifest.configurations.size() * manifest.seeds.size()
          ? ", each on its own sets,"
          : "",
      manifest.runs.size(), batch.orders.size(), shard.count > 1 ? " in this shard" : "");
  if (arguments.dry_run && !arguments.slurm) {
    list_runs(batch);
    fmt::print("{}\n", summary);
  } else if (!arguments.quiet) {
    fmt::print(stderr, "{}\n", summary);
  }
  if (arguments.slurm) return run_on_slurm(arguments, manifest, batch);

  const campaign::Slots slots = campaign::slots_for(batch.orders, arguments.jobs, gpus);
  if (arguments.dry_run) {
    const std::optional<double> left = campaign::Forecast(batch.orders, slots).seconds_left();
    fmt::print("on {} cores and {} GPUs, {}\n", slots.cores, slots.gpus.size(),
               left ? "the time limits come to " + campaign::duration_text(*left)
                    : "the time is unknown until runs have ended");
    return holds;
  }
  const campaign::Store store(arguments.output);
  store.write_manifest(manifest);
  return run_here(store, batch, slots, tally, arguments.quiet);
}

Status bench_task(const BenchArguments& arguments) {
  Batch batch = campaign::read_batch(arguments.file);
  const Tally tally = keep_due(batch, shard_named(arguments.shard), arguments.output);
  const campaign::Slots slots = campaign::slots_for(batch.orders, std::nullopt, batch.gpus);
  return run_here(campaign::Store(arguments.output), batch, slots, tally, false);
}

}  // namespace salvo::cli
