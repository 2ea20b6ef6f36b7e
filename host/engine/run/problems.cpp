// The registry of problems, and what looks through all of them.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/engine/run/problem.h"
#include "host/problems/mdvsp/problem.h"
#include "host/problems/upmsp/problem.h"
#include "host/problems/vap/problem.h"
#include "host/problems/vrp/problem.h"

namespace salvo {
namespace {

/// A deque leaves each problem in its place when another is added.
std::deque<Problem>& registry() {
  static std::deque<Problem> all{vrp::problem(), mdvsp::problem(), upmsp::problem(),
                                 vap::problem()};
  return all;
}

bool is_added(const Problem& problem) {
  constexpr int built_in = 4;
  return std::any_of(registry().begin() + built_in, registry().end(),
                     [&](const Problem& added) { return &added == &problem; });
}

/// Why the problem cannot be registered; empty if it can.
std::string obstacle_to(const Problem& problem) {
  if (problem.name.empty() ||
      problem.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") !=
          std::string_view::npos) {
    return "its name must consist of small letters, digits, _ and -";
  }
  for (const Problem& known : problems()) {
    if (known.name == problem.name) return "there is a problem of that name already";
    for (const Generator& generator : problem.generators) {
      if (std::ranges::count(known.generators, generator.kind, &Generator::kind) == 0) continue;
      return fmt::format("{} has a generator {} already", known.name, generator.kind);
    }
  }
  if (problem.recognises == nullptr || problem.read == nullptr || problem.test_cases == nullptr ||
      problem.formats.empty()) {
    return "it needs recognises, read, test_cases and at least one of formats";
  }
  if (std::ranges::count(algorithms_of(problem), problem.algorithm, &Controller::name) == 0) {
    return fmt::format("it has no algorithm {}", quote(problem.algorithm));
  }
  const Family& family = problem.family;
  if (family.parameters != nullptr &&
      (family.sizes.empty() ||
       std::ranges::count(problem.generators, family.generator, &Generator::kind) == 0)) {
    return "its family needs sizes, and one of its own generators";
  }
  return "";
}

[[noreturn]] void refuse_unknown(const TextFile& file) {
  if (file.archive()) {
    for (const std::string& name : file.archive()->names()) {
      if (!upper_case(name).ends_with(".ZIP")) continue;
      file.fail(0, fmt::format("this holds another archive, {}; {}", name,
                               file.is_folder() ? "solve that" : "unpack that, and solve it"));
    }
    file.fail(0, file.archive()->find("workbook.xml")
                     ? "this is a workbook; save its table as CSV"
                     : "this holds neither the trips.txt of a GTFS feed nor the loads.csv of a "
                       "carrier, nor the jobs.csv of a factory");
  }
  // A fault of syntax says more.
  if (file.looks_like_json()) std::ignore = file.json();
  file.fail(file.lines().begin()->number,
            "this is not an instance in a known format, or not a whole one; docs/formats.md lists "
            "them, and with --problem the error says more");
}

}  // namespace

const std::deque<Problem>& problems() { return registry(); }

void register_problem(Problem problem) {
  if (const std::string obstacle = obstacle_to(problem); !obstacle.empty()) {
    throw std::invalid_argument(
        fmt::format("cannot register the problem {}: {}", quote(problem.name), obstacle));
  }
  registry().push_back(std::move(problem));
}

std::string generate_text(std::string_view kind, const ParameterValues& values, uint64_t seed) {
  for (const Problem& problem : problems()) {
    const auto generator = std::ranges::find(problem.generators, kind, &Generator::kind);
    if (generator == problem.generators.end()) continue;
    return generator->generate({generator->parameters, values}, seed);
  }
  throw std::logic_error(fmt::format("there is no generator {}", kind));
}

LoadedInstance load_instance(const TextFile& file, const Options& options) {
  std::string names;
  std::optional<LoadedInstance> loaded;
  std::exception_ptr first_fault;
  // A table whose columns need naming has no headings by which to recognise it.
  const bool is_table = options.reading.contains(std::string(column_option.name)) &&
                        !file.archive() && !file.looks_like_json();
  const std::string named = options.problem.empty() && is_table ? "vrp" : options.problem;
  // Bare lists of numbers look alike, so every problem that recognises the file gets to read it.
  for (const Problem& problem : problems()) {
    names += fmt::format("{}{}", names.empty() ? "" : ", ", problem.name);
    if (named.empty() ? !problem.recognises(file) : named != problem.name) continue;
    std::unique_ptr<Instance> instance;
    Reading reading(options.reading);
    reading.read_beside(file);
    try {
      instance = problem.read(file, options, reading);
      reading.require_all_taken(file);
    } catch (const InputError&) {
      // A problem that a program has added knows its own files better than a built-in one does.
      if (!first_fault || is_added(problem)) first_fault = std::current_exception();
      continue;
    }
    if (loaded) {
      file.fail(0, fmt::format("this is a whole instance of both {0} and {1}; say which with "
                               "--problem {0} or --problem {1}",
                               loaded->problem->name, problem.name));
    }
    loaded = {
        &problem,          file.path(), file.sha256(), std::move(instance), file.encoding().name,
        reading.warnings()};
    std::ranges::copy(file.warnings(), std::back_inserter(loaded->encoding_warnings));
    loaded->given = options.reading;
    loaded->attachments = file.attachments();
    if (file.is_folder()) loaded->folder = file;
  }
  if (loaded) return std::move(*loaded);
  if (first_fault) std::rethrow_exception(first_fault);
  if (!options.problem.empty()) {
    throw InputError(
        fmt::format("--problem must be one of {}, not {}", names, quote(options.problem)));
  }
  refuse_unknown(file);
}

std::optional<LoadedInstance> load_if_unchanged(const TextFile& file, const Options& options,
                                                const std::string& sha256) {
  // The checksum of a folder is known only when its tables have been read.
  if (!file.is_folder() && file.sha256() != sha256) return std::nullopt;
  LoadedInstance loaded = load_instance(file, options);
  if (!loaded.has_checksum(sha256)) return std::nullopt;
  loaded.sha256 = sha256;
  return loaded;
}

LoadedInstance load_instance_at(const std::string& path, const Options& options) {
  return load_instance(TextFile::read(path, instance_encoding(options.reading)), options);
}

}  // namespace salvo
