#include "bench/campaign/worker.h"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <unistd.h>

#include <atomic>
#include <cmath>
#include <csignal>
#include <fstream>

#include "bench/campaign/outside_history.h"
#include "host/engine/run/record_json.h"
#include "host/engine/run/run.h"

namespace salvo::campaign {
namespace {

std::atomic<pid_t> outside_solver = 0;
std::atomic<bool> solver_overran = false;

std::string log_path(const Store& store, const Order& order) {
  return store.workplace(order) / "log";
}

std::string end_of_log(const Store& store, const Order& order) {
  constexpr std::streamoff kept = 2000;
  std::ifstream log(log_path(store, order), std::ios::binary | std::ios::ate);
  log.seekg(std::max<std::streamoff>(log.tellg() - kept, 0));
  std::string text(kept, '\0');
  log.read(text.data(), kept);
  text.resize(static_cast<size_t>(log.gcount()));
  return text;
}

/// The result of a run that salvo's search did not describe, as yet without a solution.
RunRecord bare_record(const Store& store, const Order& order, const std::optional<Gpu>& gpu,
                      double seconds, const Words& command = {}) {
  const Options& options = order.options;
  RunRecord record = new_record(gpu ? std::optional(gpu->name) : std::nullopt);
  record.problem = options.problem;
  record.sense = order.sense;
  record.instance = {order.instance, order.path, order.sha256};
  RunDetails& run = record.run;
  run.algorithm = order.is_outside() ? "outside" : options.algorithm;
  run.seed = options.seed;
  run.limits = {options.time_limit, options.iterations, options.target};
  run.stopped_by = "finished";
  run.backend = order.is_outside() ? "outside" : options.backend;
  run.threads = order.threads();
  if (order.is_outside()) run.provenance.compiler.reset();
  run.seconds = recorded_seconds(seconds);
  run.process = {end_of_log(store, order), command, std::nullopt};
  return record;
}

void mark_crashed(RunRecord& record, const std::string& cause, bool killed) {
  const std::vector<std::string> lines =
      items_of(record.run.process ? record.run.process->output : "", '\n');
  record.reason = lines.empty() ? cause : cause + ": " + without_controls(lines.back());
  record.run.stopped_by = killed ? "killed" : "crash";
}

/// The `instance` may be null if the record has no solution.
void write_draft(const Store& store, const Order& order, RunRecord record,
                 const Instance* instance) {
  const std::string& stopped_by = record.run.stopped_by;
  const char* const status = record.feasible                                   ? "finished"
                             : stopped_by == "killed" || stopped_by == "crash" ? "crashed"
                                                                               : "infeasible";
  record.campaign = {order.instance, order.configuration, order.options.seed, status};
  write_durably(store.draft(order), record_text(record, instance));
}

LoadedInstance load_as_planned(const Order& order) {
  const TextFile file = TextFile::read(order.path, instance_encoding(order.options.reading));
  std::optional<LoadedInstance> loaded = load_if_unchanged(file, order.options, order.sha256);
  if (!loaded) file.fail(0, "it has changed since the campaign began");
  return std::move(*loaded);
}

void own_run(const Store& store, const Order& order, const std::optional<Gpu>& gpu) {
  const Monitor monitor;
  Options options = order.options;
  options.device = gpu ? gpu->index : 0;
  const LoadedInstance loaded = load_as_planned(order);
  write_draft(store, order, run_job(loaded, job_for(loaded, options), monitor),
              loaded.instance.get());
}

/// Keeps an outside solver to its share of the machine, as far as its libraries listen.
void confine(const Order& order, const std::optional<Gpu>& gpu) {
  for (const char* name : {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"}) {
    setenv(name, std::to_string(order.threads()).c_str(), 1);
  }
  std::string device;
  if (gpu) {
    const char* const visible = std::getenv("CUDA_VISIBLE_DEVICES");
    device = visible == nullptr ? std::to_string(gpu->index)
                                : items_of(visible, ',').at(static_cast<size_t>(gpu->index));
  }
  setenv("CUDA_VISIBLE_DEVICES", device.c_str(), 1);
}

Ending wait_for_solver(pid_t solver, const std::optional<double>& kill_after) {
  outside_solver = solver;
  std::signal(SIGALRM, [](int) {
    solver_overran = true;
    kill(outside_solver, SIGKILL);
  });
  itimerval timer{};
  if (kill_after) {
    const auto microseconds = static_cast<int64_t>(std::clamp(*kill_after * 1e6, 1.0, 1e15));
    timer.it_value = {microseconds / 1'000'000, microseconds % 1'000'000};
  }
  setitimer(ITIMER_REAL, &timer, nullptr);
  const Ending ending = wait_for(solver);
  std::signal(SIGALRM, SIG_IGN);
  return ending;
}

/// Enters the solution in the record if it passes the check. Returns why not.
std::string adopt_solution(const LoadedInstance& loaded, const std::string& path,
                           RunRecord& record) {
  if (std::error_code absent; std::filesystem::file_size(path, absent) == 0 || absent) {
    return "the solver left no solution";
  }
  try {
    const TextFile file("its solution", read_bytes(path), {loaded.encoding, true});
    const Claim claim = read_claim(*loaded.instance, file);
    const Evaluation evaluation = loaded.instance->evaluate(claim.solution);
    if (!evaluation.fault.empty()) return "its solution is infeasible: " + evaluation.fault;
    record.set_solution(claim.solution, evaluation);
    if (record.run.process) record.run.process->claimed_objective = claim.objective;
    record.history.push_back({record.run.seconds, 0, evaluation.objective});
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

void outside_run(const Store& store, const Order& order, const std::optional<Gpu>& gpu) {
  const std::string solution = store.workplace(order) / "solution.sol";
  const std::string history = store.workplace(order) / "history.csv";
  const Words words = order.words(solution, history);
  const Monitor clock;
  const pid_t solver = start_child([&] {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    confine(order, gpu);
    if (!order.command.uses("solution")) redirect(STDOUT_FILENO, solution);
    become(words, order.home);
  });
  const Ending ending = wait_for_solver(solver, order.kill_after);
  RunRecord record = bare_record(store, order, gpu, seconds_since_start(clock), words);
  if (!ending.is_clean() && !solver_overran) {
    mark_crashed(record, ending.text(), ending.was_killed());
    write_draft(store, order, record, nullptr);
    return;
  }
  const LoadedInstance loaded = load_as_planned(order);
  record.set_instance(loaded);
  record.reason = adopt_solution(loaded, solution, record);
  if (order.command.uses("history")) adopt_history(history, loaded.problem->sense, record);
  if (solver_overran) record.run.stopped_by = "overrun";
  if (solver_overran && !record.feasible) {
    mark_crashed(record,
                 fmt::format("ended after {} s; {}", order.kill_after.value_or(0), record.reason),
                 false);
  }
  write_draft(store, order, record, loaded.instance.get());
}

}  // namespace

pid_t start_worker(const Store& store, const Order& order, const std::optional<Gpu>& gpu) {
  std::filesystem::remove_all(store.workplace(order));
  std::filesystem::create_directories(store.workplace(order));
  const pid_t parent = getpid();
  const pid_t worker = start_child([&] {
    if (setpgid(0, 0) != 0) throw std::runtime_error("cannot make a process group");
    // An outside solver and its own children must not outlive the campaign.
    if (order.is_outside()) std::signal(SIGTERM, [](int) { kill(0, SIGKILL); });
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) return;
    redirect(STDIN_FILENO, "/dev/null");
    redirect(STDOUT_FILENO, log_path(store, order));
    redirect(STDERR_FILENO, log_path(store, order));
    (order.is_outside() ? outside_run : own_run)(store, order, gpu);
  });
  // Both sides do it, so that the group exists whichever goes on first.
  setpgid(worker, worker);
  return worker;
}

void record_crash(const Store& store, const Order& order, const std::optional<Gpu>& gpu,
                  Ending ending, double seconds) {
  RunRecord record = bare_record(store, order, gpu, seconds);
  mark_crashed(record, ending.text(), ending.was_killed());
  write_draft(store, order, record, nullptr);
}

}  // namespace salvo::campaign
