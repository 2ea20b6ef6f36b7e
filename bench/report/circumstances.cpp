// What a reader must know before trusting a campaign's figures.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "bench/report/sections.h"

namespace salvo::report {
namespace {

using Tally = std::map<std::string, size_t>;

std::string in_words(const Tally& tally) {
  std::vector<std::string> items;
  for (const auto& [value, runs] : tally)
    items.push_back(fmt::format("{} in {}", value, counted(runs, "run")));
  return fmt::format("{}", fmt::join(items, "; "));
}

std::string first_few(const std::vector<std::string>& names) {
  constexpr ptrdiff_t most = 8;
  const ptrdiff_t shown = std::min(std::ssize(names), most);
  return fmt::format(
      "{}{}", fmt::join(names.begin(), names.begin() + shown, ", "),
      shown < std::ssize(names) ? fmt::format(" and {} more", std::ssize(names) - shown) : "");
}

void add_unsolved(Document& document, const Results& results) {
  const campaign::Manifest& manifest = results.manifest;
  Table table{"missing",
              "Runs without a solution",
              "A missing run has not ended yet.",
              {{"Instance"}, {"Configuration"}, {"Seeds"}, {"Status"}, {"Reason"}}};
  std::array<size_t, RunResult::solved> counts{};
  for (size_t instance = 0; instance < manifest.instances.size(); ++instance) {
    for (size_t configuration = 0; configuration < manifest.configurations.size();
         ++configuration) {
      std::map<std::pair<std::string_view, std::string_view>, std::vector<std::string>> seeds;
      for (size_t seed = 0; seed < manifest.seeds.size(); ++seed) {
        const RunResult& run = results.at(instance, configuration, seed);
        if (run.status == RunResult::solved || run.status == RunResult::unplanned) continue;
        ++counts[run.status];
        seeds[{run.status_name(), run.reason}].push_back(std::to_string(manifest.seeds[seed]));
      }
      for (const auto& [cause, list] : seeds) {
        table.rows.push_back({{manifest.instances[instance].name},
                              {manifest.configurations[configuration].name},
                              {first_few(list)},
                              {std::string(cause.first)},
                              {std::string(cause.second)}});
      }
    }
  }
  constexpr std::string_view headlines[] = {"", "The campaign is unfinished. Missing",
                                            "Results that cannot be read", "Runs that crashed",
                                            "Runs that found no feasible solution"};
  for (size_t status = 0; status < counts.size(); ++status) {
    if (counts[status] == 0) continue;
    document.warnings.push_back(fmt::format("{}: {} of {}.", headlines[status], counts[status],
                                            counted(manifest.runs.size(), "run")));
  }
  document.add(std::move(table));
}

void warn_of_exclusions(Document& document, const Results& results) {
  const campaign::Manifest& manifest = results.manifest;
  const auto warn = [&](std::string_view words, const std::vector<std::string>& names) {
    if (!names.empty())
      document.warnings.push_back(fmt::format("{}: {}.", words, first_few(names)));
  };
  std::vector<bool> has_solved(manifest.configurations.size());
  for (size_t index = 0; const RunResult& run : results.runs) {
    const campaign::ListedRun& listed = manifest.runs[index++];
    if (std::isfinite(results.gap(listed.instance, run.objective)))
      has_solved[listed.configuration] = true;
  }
  std::vector<std::string> idle;
  for (size_t index = 0; index < manifest.configurations.size(); ++index) {
    if (!has_solved[index]) idle.push_back(manifest.configurations[index].name);
  }
  std::vector<size_t> seeds(manifest.instances.size());
  for (const Scope& scope : scopes_of(results, {})) {
    for (const Sample& sample : compare(results, scope.instances, Counting::solved).samples) {
      seeds[sample.instance] = std::max(seeds[sample.instance], sample.seeds.size());
    }
  }
  std::vector<std::string> absent;
  std::vector<std::string> thinned;
  std::vector<std::string> unknown;
  std::vector<std::string> zero;
  for (size_t index = 0; index < seeds.size(); ++index) {
    const campaign::ListedInstance& instance = manifest.instances[index];
    if (seeds[index] < manifest.seeds.size())
      (seeds[index] == 0 ? absent : thinned).push_back(instance.name);
    if (!instance.best_known) unknown.push_back(instance.name);
    if (results.instances[index].reference == 0) zero.push_back(instance.name);
  }
  warn("Configurations that are in no mean, as they have no solution", idle);
  warn(
      "Instances that are left out of the overall means and tests, as no seed is solved by every "
      "configuration",
      absent);
  warn("Instances that count only with the seeds that every configuration has solved", thinned);
  warn("Instances without a best known value, whose reference is the best found here", unknown);
  warn("Instances whose reference is 0, so that a run which misses it has no gap and is in no mean",
       zero);
}

void add_configurations(Document& document, const Results& results) {
  const campaign::Manifest& manifest = results.manifest;
  std::vector<Tally> backends(manifest.configurations.size());
  for (size_t index = 0; const RunResult& run : results.runs) {
    const size_t configuration = manifest.runs[index++].configuration;
    if (!run.backend.empty()) ++backends[configuration][run.backend];
  }
  Table table{"configurations",
              "Configurations",
              "What each ran, and where.",
              {{"Configuration"}, {"Settings"}, {"Backend"}}};
  for (size_t index = 0;
       const campaign::ListedConfiguration& configuration : manifest.configurations) {
    const Tally& used = backends[index++];
    table.rows.push_back({{configuration.name}, {configuration.description}, {in_words(used)}});
    if (used.size() > 1)
      document.warnings.push_back(
          fmt::format("Mixed backends within {}: {}.", configuration.name, in_words(used)));
  }
  document.add(std::move(table));
}

/// Passes on what runs have said of options without effect, and of histories that were left out.
void add_run_warnings(Document& document, const Results& results) {
  std::map<std::string, std::map<size_t, size_t>> runs;
  for (size_t index = 0; const RunResult& run : results.runs) {
    const size_t configuration = results.manifest.runs[index++].configuration;
    for (const std::string& warning : run.warnings) {
      const bool is_of_settings =
          warning.starts_with("--") || warning.starts_with("the solver's history");
      // What follows the colon differs from run to run.
      if (is_of_settings) ++runs[warning.substr(0, warning.find(':'))][configuration];
    }
  }
  for (const auto& [warning, counts] : runs) {
    std::vector<std::string> names;
    for (const auto& [configuration, count] : counts) {
      names.push_back(fmt::format("{} of {}", counted(count, "run"),
                                  results.manifest.configurations[configuration].name));
    }
    document.warnings.push_back(fmt::format("\"{}\", say {}.", warning, first_few(names)));
  }
}

void add_machines(Document& document, const Results& results) {
  for (size_t index = 0; index < circumstances.size(); ++index) {
    Tally tally;
    for (const RunResult& run : results.runs) {
      if (!run.circumstance[index].empty()) ++tally[run.circumstance[index]];
    }
    if (tally.size() == 1)
      document.facts.push_back(fmt::format("{}: {}", circumstances[index], tally.begin()->first));
    if (tally.size() > 1) {
      document.warnings.push_back(fmt::format("Mixed {}. {}: {}.",
                                              index < 2 ? "versions" : "hardware",
                                              circumstances[index], in_words(tally)));
    }
  }
}

}  // namespace

void add_circumstances(Document& document, const Results& results) {
  const campaign::Manifest& manifest = results.manifest;
  document.facts.push_back(
      fmt::format("{}, {} and {}: {} of {} solved", counted(manifest.instances.size(), "instance"),
                  counted(manifest.configurations.size(), "configuration"),
                  counted(manifest.seeds.size(), "seed"),
                  std::ranges::count(results.runs, RunResult::solved, &RunResult::status),
                  counted(manifest.runs.size(), "run")));
  add_unsolved(document, results);
  warn_of_exclusions(document, results);
  add_configurations(document, results);
  add_run_warnings(document, results);
  add_machines(document, results);
}

}  // namespace salvo::report
