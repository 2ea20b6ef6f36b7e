#include "host/problems/upmsp/formats/named_plan.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "host/problems/upmsp/formats/outputs.h"
#include "host/support/io/names.h"

namespace salvo::upmsp {
namespace {

using NameLists = std::vector<std::vector<std::string>>;

struct NamedJob {
  std::string job;
  std::string machine;
  double position;
  int line;
};

NameIndex index_of(const auto& items) {
  NameIndex index;
  for (int number = 0; const auto& item : items) index.add(without_controls(item.name), number++);
  return index;
}

/// The column `position` orders a machine's jobs. Among equal or empty ones, the rows do.
std::vector<NamedJob> jobs_in_table(const TextFile& file, std::vector<std::string>& warnings) {
  CsvReader table(file, {"job", "machine", "position"});
  const auto job = table.required({"job"});
  const auto machine = table.required({"machine"});
  const auto position = table.optional({"position"});
  std::vector<NamedJob> jobs;
  std::map<std::string, double> last;
  bool is_shuffled = false;
  while (table.next()) {
    NamedJob row{table.unguarded(job), table.unguarded(machine), 0, table.line()};
    if (row.job.empty()) table.fail("the row names no job");
    double& before = last.try_emplace(name_key(row.machine), -INFINITY).first->second;
    row.position = table.text(position).empty() ? before : table.number(position, -1e9, 1e9);
    is_shuffled = is_shuffled || row.position < before;
    before = row.position;
    jobs.push_back(std::move(row));
  }
  if (is_shuffled) {
    warnings.push_back(file.path() +
                       ": the rows are not in the order of their positions; the positions decide");
  }
  std::ranges::stable_sort(jobs, {}, &NamedJob::position);
  return jobs;
}

std::optional<std::vector<NamedJob>> jobs_in_result(const TextFile& file) {
  if (!file.looks_like_json()) return std::nullopt;
  try {
    const Json solution = file.json().at("solution");
    std::vector<NamedJob> jobs;
    for (size_t machine = 0; const auto& names : solution.at("job_names").get<NameLists>()) {
      const auto owner = solution.at("machine_names").at(machine++).get<std::string>();
      for (const std::string& name : names) jobs.push_back({name, without_controls(owner), 0, 0});
    }
    return jobs;
  } catch (const Json::exception&) {
    // It is then read by its numbers, which also says what is wrong with it.
    return std::nullopt;
  }
}

NameLists names_of(const Factory& factory, const Sequences& machines) {
  NameLists names;
  for (const Sequence& sequence : machines) {
    std::vector<std::string>& own = names.emplace_back();
    for (const int job : sequence)
      own.push_back(job >= 0 && job < factory.job_count() ? factory.jobs[job].name : "");
  }
  return names;
}

bool is_plan_table(const TextFile& file) {
  std::optional<CsvScanner> header =
      file.looks_like_json() ? std::nullopt : find_header(file, {"job", "machine", "position"});
  return header && header->next() && std::ranges::count(header->fields(), "JOB", heading_of) > 0;
}

}  // namespace

Claim read_schedule(const Factory& factory, const TextFile& file) {
  std::vector<std::string> warnings;
  std::optional<Sequences> machines = read_named_plan(factory, file, false, warnings);
  if (!machines) return read_sol(file);
  return {Solution::of(std::move(*machines)), std::nullopt, 0, std::nullopt, std::move(warnings)};
}

std::optional<Sequences> read_named_plan(const Factory& factory, const TextFile& file,
                                         bool is_start, std::vector<std::string>& warnings) {
  const std::optional<std::vector<NamedJob>> rows =
      is_plan_table(file) ? jobs_in_table(file, warnings) : jobs_in_result(file);
  if (!rows) return std::nullopt;
  const NameIndex jobs = index_of(factory.jobs);
  const NameIndex machines = index_of(factory.machines);
  Sequences sequences(factory.machines.size());
  std::vector<std::string> dropped;
  std::map<int, int> lines;
  for (const NamedJob& row : *rows) {
    const std::optional<int> job = jobs.find_as_saved(row.job);
    const std::optional<int> machine = machines.find_as_saved(row.machine);
    if (job && !lines.emplace(*job, row.line).second)
      file.fail(row.line, fmt::format("job {} is on line {} too", quote(row.job), lines[*job]));
    if (job && row.machine.empty()) continue;
    if (job && machine && (!is_start || factory.times.empty() || factory.can_run(*machine, *job))) {
      sequences[*machine].push_back(*job);
      continue;
    }
    const std::string cause =
        !job       ? fmt::format("{} is not a job of this instance", quote(row.job))
        : !machine ? fmt::format("{} is not a machine of this instance", quote(row.machine))
                   : fmt::format("{} cannot run {}", quote(row.machine), quote(row.job));
    if (!is_start) file.fail(row.line, cause);
    dropped.push_back(cause);
  }
  if (!dropped.empty()) {
    warnings.push_back(fmt::format("{}: {} of its jobs are not taken over; for one, {}",
                                   file.path(), dropped.size(), dropped[0]));
  }
  return sequences;
}

Json to_named_json(const Factory& factory, const Sequences& machines) {
  Json solution = to_json(machines);
  solution["job_names"] = names_of(factory, machines);
  for (const Machine& machine : factory.machines) solution["machine_names"].push_back(machine.name);
  return solution;
}

Sequences named_machines_in(const Factory& factory, const Json& solution) {
  if (!solution.contains("job_names")) return machines_in(solution);
  const auto names = solution.at("job_names").get<NameLists>();
  if (solution.contains("machines")) {
    Sequences machines = machines_in(solution);
    if (names_of(factory, machines) == names) return machines;
    throw MalformedSolution("its machines do not have its job_names; is it for other tables?");
  }
  const NameIndex jobs = index_of(factory.jobs);
  Sequences machines;
  for (const std::vector<std::string>& own : names) {
    machines.emplace_back();
    for (const std::string& name : own) {
      const std::optional<int> job = jobs.find(name);
      if (!job) throw MalformedSolution(fmt::format("there is no job {}", quote(name)));
      machines.back().push_back(*job);
    }
  }
  return machines;
}

}  // namespace salvo::upmsp
