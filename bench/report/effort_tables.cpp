// What the searches did: their sweeps and moves, in all and by neighbourhood.
#include <algorithm>

#include "bench/report/sections.h"

namespace salvo::report {
namespace {

/// The efforts of a configuration's compared runs; none if any of them has none.
std::vector<const Effort*> efforts_of(const Results& results, const Comparison& comparison,
                                      size_t configuration) {
  std::vector<const Effort*> efforts;
  for (const Sample& sample : comparison.samples) {
    for (const size_t seed : sample.seeds) {
      const std::optional<Effort>& effort = results.at(sample.instance, configuration, seed).effort;
      if (!effort) return {};
      efforts.push_back(&*effort);
    }
  }
  return efforts;
}

double ratio(double part, double whole) { return whole > 0 ? part / whole : NAN; }

std::vector<Cell> effort_cells(const std::vector<const Effort*>& efforts) {
  const auto mean = [&](auto member) {
    double sum = 0;
    for (const Effort* effort : efforts) sum += static_cast<double>(std::invoke(member, *effort));
    return sum / static_cast<double>(efforts.size());
  };
  const double sweeps = mean(&Effort::sweeps);
  const double applied = mean(&Effort::moves_applied);
  const double seconds = mean(&Effort::search_seconds);
  return {rounded(mean(&Effort::iterations)),
          rounded(sweeps),
          rounded(applied),
          rounded(ratio(applied, mean(&Effort::move_sweeps))),
          rounded(ratio(mean(&Effort::moves_evaluated) / 1e6, seconds)),
          rounded(seconds)};
}

/// Sums over runs. A gain is in its instance's units, so each run adds only its shares of that.
struct Contribution {
  std::string neighbourhood;
  double sweeps = 0;
  double evaluated = 0;
  double applied = 0;
  double gain_share = 0;
};

std::vector<Contribution> contributions_of(const std::vector<const Effort*>& efforts) {
  std::vector<Contribution> all;
  double gaining_runs = 0;
  for (const Effort* effort : efforts) {
    if (effort->neighbourhoods.empty()) return {};
    double whole_gain = 0;
    for (const NamedCounts& one : effort->neighbourhoods) whole_gain += std::abs(one.counts.gain);
    gaining_runs += whole_gain > 0 ? 1 : 0;
    for (const auto& [name, counts] : effort->neighbourhoods) {
      auto sum = std::ranges::find(all, name, &Contribution::neighbourhood);
      if (sum == all.end()) sum = all.insert(sum, {name});
      sum->sweeps += static_cast<double>(counts.sweeps);
      sum->evaluated += static_cast<double>(counts.evaluated);
      sum->applied += static_cast<double>(counts.applied);
      if (whole_gain > 0) sum->gain_share += counts.gain / whole_gain;
    }
  }
  std::erase_if(all, [](const Contribution& one) { return one.sweeps == 0; });
  for (Contribution& one : all) one.gain_share = ratio(one.gain_share, gaining_runs);
  return all;
}

}  // namespace

void add_effort_tables(Document& document, const Results& results,
                       const std::vector<Scope>& scopes) {
  Table effort{
      "effort",
      "Sweeps and moves",
      "Means over the compared runs, each with all the solutions of its width. The moves evaluated "
      "include the places that perturbations try. The time leaves out reading and start-up.",
      {{"Scope"},
       {"Configuration"},
       {"Iterations"},
       {"Sweeps"},
       {"Applied", "Moves"},
       {"Applied per sweep", "Moves"},
       {"Millions evaluated per s", "Moves"},
       {"Search time (s)"}}};
  Table neighbourhoods{
      "neighbourhoods",
      "What each neighbourhood contributes",
      "Means over the compared runs. A gain is the fall in cost, with penalties, that the applied "
      "moves "
      "made, and its share is of all neighbourhoods' gains. Annealing can make it negative.",
      {{"Scope"},
       {"Configuration"},
       {"Neighbourhood"},
       {"Sweeps"},
       {"Millions evaluated", "Moves"},
       {"Applied", "Moves"},
       {"Applied per sweep", "Moves"},
       {"Share of gain (%)"}}};
  for (const Scope& scope : scopes) {
    const Comparison comparison = compare(results, scope.instances, Counting::solved);
    for (const size_t configuration : comparison.configurations) {
      const std::vector<const Effort*> efforts = efforts_of(results, comparison, configuration);
      if (efforts.empty()) continue;
      const std::string& name = results.manifest.configurations[configuration].name;
      effort.rows.push_back({{scope.title}, {name}});
      std::ranges::move(effort_cells(efforts), std::back_inserter(effort.rows.back()));
      const auto runs = static_cast<double>(efforts.size());
      for (const Contribution& one : contributions_of(efforts)) {
        neighbourhoods.rows.push_back({{scope.title},
                                       {name},
                                       {one.neighbourhood},
                                       rounded(one.sweeps / runs),
                                       rounded(one.evaluated / runs / 1e6),
                                       rounded(one.applied / runs),
                                       rounded(one.applied / one.sweeps),
                                       fixed(100 * one.gain_share, 1)});
      }
    }
  }
  document.add(std::move(effort));
  document.add(std::move(neighbourhoods));
}

}  // namespace salvo::report
