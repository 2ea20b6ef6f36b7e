#include "bench/report/scopes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "bench/report/comparison.h"
#include "host/support/io/text_file.h"
#include "salvo/error.h"

namespace salvo::report {
namespace {

std::vector<Scope> divided(const Results& results, const std::vector<size_t>& instances,
                           std::string campaign::ListedInstance::* key) {
  std::vector<Scope> scopes;
  for (const size_t instance : instances) {
    const std::string& title = results.manifest.instances[instance].*key;
    auto scope = std::ranges::find(scopes, title, &Scope::title);
    if (scope == scopes.end()) scope = scopes.insert(scope, {title, {}});
    scope->instances.push_back(instance);
  }
  return scopes;
}

bool has_limited_configuration(const Results& results, const Scope& scope) {
  for (size_t configuration = 0; configuration < results.manifest.configurations.size();
       ++configuration) {
    const auto planned = std::ranges::count_if(scope.instances, [&](size_t instance) {
      return results.is_planned(instance, configuration);
    });
    if (planned > 0 && planned < std::ssize(scope.instances)) return true;
  }
  return false;
}

/// A title may be any text, and some file systems ignore case.
void give_suffixes(std::span<Scope> scopes) {
  constexpr size_t longest = 60;
  std::set<std::string> taken;
  for (Scope& scope : scopes) {
    std::string stem = "-";
    for (const char letter : scope.title.substr(0, longest)) {
      const auto code = static_cast<unsigned char>(letter);
      if (std::isalnum(code) != 0) {
        stem += letter;
      } else if (stem.back() != '-') {
        stem += '-';
      }
    }
    scope.suffix = stem;
    for (int copy = 2; !taken.insert(upper_case(scope.suffix)).second; ++copy)
      scope.suffix = fmt::format("{}-{}", stem, copy);
  }
}

}  // namespace

std::vector<Scope> problems_of(const Results& results) {
  return divided(results, all_instances(results), &campaign::ListedInstance::problem);
}

std::vector<Scope> groups_of(const Results& results, const std::vector<size_t>& instances) {
  return divided(results, instances, &campaign::ListedInstance::group);
}

std::vector<Scope> scopes_of(const Results& results, const std::vector<std::string>& by) {
  for (const std::string& word : by) {
    if (word != "problem" && word != "group" && word != "instance")
      throw InputError("--by takes group or instance, not " + quote(word));
  }
  const std::vector<Scope> problems = problems_of(results);
  std::vector<Scope> scopes;
  for (const Scope& problem : problems) {
    scopes.push_back(problem);
    const auto add = [&](const std::vector<Scope>& parts) {
      // A single part would only repeat the problem.
      if (parts.size() == 1) return;
      for (const Scope& part : parts)
        scopes.push_back({problem.title + ": " + part.title, part.instances});
    };
    if (std::ranges::count(by, "group") > 0 || has_limited_configuration(results, problem))
      add(groups_of(results, problem.instances));
    if (std::ranges::count(by, "instance") > 0)
      add(divided(results, problem.instances, &campaign::ListedInstance::name));
  }
  give_suffixes(std::span(scopes).subspan(problems.size() == 1 ? 1 : 0));
  return scopes;
}

}  // namespace salvo::report
