#include "tests/support/support.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

#include "host/engine/run/record_json.h"
#include "host/problems/vrp/check/test_cases.h"
#include "host/problems/vrp/formats/readers.h"

namespace salvo::test {

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "salvo-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no scratch folder");
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string program_path() {
  const char* const other = std::getenv("SALVO_PROGRAM");
  return other == nullptr ? SALVO_PROGRAM : other;
}

Exit run_program(std::vector<std::string> arguments, const std::string& input, int signal) {
  return run_other(program_path(), std::move(arguments), input, signal);
}

Exit run_other(const std::string& program, std::vector<std::string> arguments,
               const std::string& input, int signal) {
  const Scratch scratch;
  const std::string out = scratch.write("out", "");
  const std::string err = scratch.write("err", "");
  arguments.insert(arguments.begin(), program);
  std::vector<char*> words(arguments.size() + 1);
  for (size_t i = 0; i < arguments.size(); ++i) words[i] = arguments[i].data();

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, out.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, err.c_str(), O_WRONLY, 0);
  // The program must start with no environment set.
  char* environment[] = {nullptr};
  pid_t child = 0;
  const int error = posix_spawn(&child, words[0], &files, nullptr, words.data(), environment);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw std::runtime_error("cannot start the program");

  int status = 0;
  while (waitpid(child, &status, signal == 0 ? 0 : WNOHANG) == 0) {
    if (contains(slurp(err), "best")) kill(child, std::exchange(signal, 0));
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), slurp(out), slurp(err)};
}

std::string slurp(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

std::string source_path(const std::string& relative) { return SALVO_SOURCE "/" + relative; }

std::string generated(std::string_view kind, const ParameterValues& values, uint64_t seed) {
  for (const Problem& problem : problems()) {
    for (const Generator& generator : problem.generators) {
      if (generator.kind == kind) return generator.generate({generator.parameters, values}, seed);
    }
  }
  throw std::logic_error("no such generator");
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  size_t at = text.find(from);
  if (at == std::string::npos) throw std::logic_error("nothing to replace: " + std::string(from));
  for (; at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::optional<std::string> page_in_browser(const Scratch& scratch, const std::string& name) {
  if (run_other("/bin/sh", {"-c", "command -v chromium"}).status != 0) return std::nullopt;
  return run_other("/bin/sh", {"-c", fmt::format("cd '{}' && {} --dump-dom \"file://$PWD/{}\"",
                                                 scratch.path(""), headless_browser, name)})
      .out;
}

Options iterations(int64_t count) {
  Options options;
  options.iterations = count;
  // Tests run side by side, where threads that wait for each other are slow.
  options.threads = 1;
  return options;
}

std::string missing_tool(const std::string& reason) {
  if (std::getenv("SALVO_REQUIRE_TOOLS") != nullptr) ADD_FAILURE() << reason;
  return reason;
}

std::string small_instance(std::string_view kind) {
  if (kind == "cvrp" || kind == "vrptw")
    return generated(kind, {{"customers", 50}, {"route-size", 6}});
  if (kind == "rich") {
    kernels::Random random(1, 0, 0);
    using enum vrp::Attribute;
    return to_planner_json(vrp::with_attributes(
        20, 1U << mixed_fleet | 1U << splits | 1U << depots | 1U << windows, random));
  }
  if (kind == "vap-carrier") {
    return generated(
        kind, {{"terminals", 5}, {"periods", 8}, {"types", 9}, {"vehicles", 14}, {"loads", 40}});
  }
  if (kind.starts_with("carpaneto")) return generated(kind, {{"trips", 50}, {"depots", 4}});
  return generated(kind, {{"jobs", 30}, {"machines", 6}});
}

Options short_search(const std::string& algorithm, const std::string& rule) {
  Options options = iterations(algorithm == "ga" ? 8 : 64);
  options.algorithm = algorithm;
  options.improvement = rule;
  options.width = algorithm == "ga" ? 2 : 3;
  if (algorithm == "ils")
    options.parameters = {{"descent_chance", 0.5}, {"round_descents", 1}, {"exchange_epochs", 2}};
  if (algorithm == "ga") options.parameters = {{"population", 3}, {"broods", 2}};
  if (algorithm == "memetic") options.parameters = {{"population", 4}, {"education", 1}};
  if (algorithm == "sa" || algorithm == "tabu")
    options.parameters = {{"move_share", 0.5}, {"moved_elements", 6}};
  return options;
}

Json result_of_job(const LoadedInstance& loaded, const Job& job, const Monitor& monitor) {
  return record_json(run_job(loaded, job, monitor), loaded.instance.get());
}

Json solved(const std::string& text, const Options& options) {
  const LoadedInstance loaded = load_instance(TextFile("in", text), options);
  return result_of_job(loaded, job_for(loaded, options), {});
}

Options on(Options options, const Backend& backend, int threads) {
  options.backend = backend.name;
  options.isa = backend.target == kernels::Target::avx2 ? "avx2" : "";
  options.threads = threads;
  return options;
}

Json replayed(const std::string& text, const Json& record, const Options& where) {
  const ResultFile result(TextFile("result.json", indented_text(record)));
  Job job = replay_job(result, where);
  const LoadedInstance loaded = load_instance(TextFile("in", text), job.options);
  job.initial = result.initial(*loaded.instance);
  return result_of_job(loaded, job, {});
}

void expect_same_search(const Json& a, const Json& b) {
  for (const char* key : {"trajectory", "iterations", "moves_evaluated", "stopped_by"}) {
    EXPECT_EQ(a["run"][key], b["run"][key]) << key << " on " << b["run"]["device"];
  }
  EXPECT_EQ(a["solution"], b["solution"]);
  EXPECT_EQ(a["statistics"], b["statistics"]);
}

std::string refusal(const std::string& text, const Options& options) {
  try {
    solved(text, options);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was accepted";
}

::testing::AssertionResult contains(const std::string& text, std::string_view part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "'" << part << "' is not in: " << text;
}

}  // namespace salvo::test
