#include "bench/speedup/plan.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "host/engine/run/options.h"

namespace salvo::speedup {
namespace {

/// A study without given widths gets so many minutes, because a GPU's widths would take an hour.
constexpr double standard_minutes = 10;

void require_among(const std::vector<std::string>& given, std::string_view option,
                   const std::vector<std::string_view>& allowed) {
  for (const std::string& word : given) {
    if (std::ranges::find(allowed, word) != allowed.end()) continue;
    throw InputError(
        fmt::format("{} must be one of {}, not {}", option, fmt::join(allowed, ", "), quote(word)));
  }
}

/// Refuses values out of range. It also sorts them, and drops repetitions.
void require_within(std::vector<int>& given, std::string_view option, int low, int high) {
  std::ranges::sort(given);
  given.erase(std::ranges::unique(given).begin(), given.end());
  if (!given.empty() && (given.front() < low || given.back() > high)) {
    throw InputError(fmt::format("{} must be from {} to {}", option, low, high));
  }
}

void validate(Request& request) {
  const auto refuse_if = [](bool wrong, const char* rule) {
    if (wrong) throw InputError(rule);
  };
  if (!request.preset.empty())
    require_among({request.preset}, "--preset", {"coelho", "improvement"});
  require_among(request.works, "--work", all_works());
  require_among(request.rules, "--improvement", {"first", "best", "multiple"});
  require_among(request.backends, "--backend", {"scalar", "cpu", "cuda", "emulated"});
  require_within(request.sizes, "--size", 1, 1'000'000);
  require_within(request.widths, "--width", 1, max_width);
  require_within(request.threads, "--threads", 1, max_threads);
  require_within(request.devices, "--device", 0, 1023);
  const Options& options = request.options;
  refuse_if(request.repeats < 1 || request.repeats > 10'000, "--repeats must be from 1 to 10000");
  refuse_if(!std::isfinite(request.time_limit) || request.time_limit <= 0,
            "--time-limit must be more than 0 seconds");
  refuse_if(!(request.minutes.value_or(1) > 0), "--minutes must be more than 0");
  refuse_if(options.trials.value_or(1) < 1 || options.trials > max_trials,
            "--trials must be from 1 to 65536");
  refuse_if(options.iterations.value_or(1) < 1 || options.iterations > 1e12,
            "--iterations must be from 1 to 1e12");
  refuse_if(!std::isfinite(options.target.value_or(0)), "--target must be a finite number");
  refuse_if(options.target && request.files.size() != 1, "--target needs exactly one FILE");
  refuse_if(!request.files.empty() && !request.sizes.empty(),
            "--size is for generated instances, so it takes no FILE");
  refuse_if(!request.files.empty() && request.preset == "coelho",
            "--preset coelho generates its instances, so it takes no FILE");
}

template <class T>
void unless_given(std::vector<T>& values, const std::vector<T>& standard) {
  if (values.empty()) values = standard;
}

/// Powers of four, well past the width that fills the widest backend.
std::vector<int> widths_for(const Lineup& lineup) {
  int enough = 16;
  for (const Runner& runner : lineup.timed)
    enough = std::max(enough, 2 * runner.backend.natural_width);
  std::vector<int> widths{1};
  while (widths.back() < enough) widths.push_back(4 * widths.back());
  return widths;
}

/// Some algorithms work on the host, where backends do not differ.
const Controller& controller_named(const Problem& problem, const std::string& name) {
  std::vector<std::string_view> names;
  for (const std::span<const Controller> list : {controllers(), {problem.own_algorithms}}) {
    for (const Controller& controller : list) {
      if (controller.proves_bound || controller.is_on_host) continue;
      if (controller.name == (name == "auto" ? "ils" : name)) return controller;
      names.push_back(controller.name);
    }
  }
  throw InputError(
      fmt::format("--algorithm must be one of {}, not {}", fmt::join(names, ", "), quote(name)));
}

void add_specimen(Plan& plan, const TextFile& file, const Options& options, std::string series) {
  LoadedInstance loaded = load_instance(file, options);
  if (const std::string reason = loaded.instance->impossibility(); !reason.empty()) {
    file.fail(0, "no solution exists: " + reason);
  }
  std::string name = loaded.instance->name();
  const auto same = [&](const Specimen& other) { return other.subject.instance == name; };
  for (int copy = 2; std::ranges::any_of(plan.specimens, same); ++copy) {
    name = fmt::format("{} ({})", loaded.instance->name(), copy);
  }
  const Controller& controller = controller_named(*loaded.problem, options.algorithm);
  if (controller.is_baseline && options.trials.value_or(1) > 1) {
    throw InputError(
        fmt::format("--algorithm {} makes no rounds, so --trials must be 1", controller.name));
  }
  ParameterValues chosen = named_parameters(loaded, options);
  chosen.insert(options.parameters.begin(), options.parameters.end());
  Parameters parameters(parameters_of(loaded, controller), chosen);
  Subject subject{std::string(loaded.problem->name), name, std::move(series)};
  plan.specimens.push_back(
      {std::move(subject), std::move(loaded), &controller, std::move(parameters)});
}

void add_families(Plan& plan) {
  const Request& request = plan.request;
  for (const Problem& problem : problems()) {
    const Family& family = problem.family;
    if (family.parameters == nullptr) {
      plan.lineup.notes.push_back(fmt::format("{} generates no instances by size.", problem.name));
      continue;
    }
    std::vector<int> sizes = request.sizes;
    if (request.preset == "improvement") unless_given(sizes, {family.sizes.back()});
    unless_given(sizes, family.sizes);
    for (const int size : sizes) {
      add_generated(plan, {std::string(family.generator), family.parameters(size),
                           fmt::format("{}-{}", family.generator, size)});
    }
  }
}

void add_coelho_grid(Plan& plan) {
  unless_given(plan.request.sizes, {100, 150, 200, 250});
  for (const Recipe& recipe : coelho_grid(plan.request.sizes)) add_generated(plan, recipe);
}

}  // namespace

void add_generated(Plan& plan, const Recipe& recipe) {
  for (const Problem& problem : problems()) {
    if (std::ranges::count(problem.generators, recipe.generator, &Generator::kind) == 0) continue;
    Options options = plan.request.options;
    if (!options.problem.empty() && options.problem != problem.name) continue;
    options.problem = problem.name;
    const std::string text = generate_text(recipe.generator, recipe.values, options.seed);
    add_specimen(plan, TextFile(recipe.name, text), options, recipe.series);
    plan.specimens.back().subject.instance = recipe.name;
  }
}

std::vector<Recipe> coelho_grid(const std::vector<int>& sizes) {
  std::vector<Recipe> grid;
  for (const int machines : {10, 15, 20, 25, 30}) {
    for (const int jobs : sizes) {
      grid.push_back({"vallada-ruiz",
                      {{"jobs", jobs}, {"machines", machines}},
                      fmt::format("{}x{}", jobs, machines),
                      fmt::format("{} machines", machines)});
    }
  }
  return grid;
}

std::vector<std::string_view> all_works() {
  std::vector<std::string_view> works(std::begin(common_works), std::end(common_works));
  for (const Problem& problem : problems()) {
    const std::string_view name = problem.own_kernel.name;
    if (!name.empty() && std::ranges::count(works, name) == 0) works.push_back(name);
  }
  return works;
}

Plan plan_for(Request given) {
  validate(given);
  Lineup lineup = lineup_for(given);
  Plan plan{std::move(given), std::move(lineup), {}};
  Request& request = plan.request;
  if (request.preset == "improvement") {
    unless_given(request.rules, {"first", "best", "multiple"});
    unless_given(request.works, {"descent", "search"});
    unless_given(request.widths, {4});
  }
  if (request.preset == "coelho") unless_given(request.works, {"sweep", "descent"});
  plan.trims_widths = request.widths.empty();
  if (plan.trims_widths && !request.minutes) request.minutes = standard_minutes;
  unless_given(request.rules, {Work().rule});
  const std::vector<std::string_view> works = all_works();
  unless_given(request.works, std::vector<std::string>(works.begin(), works.end()));
  unless_given(request.widths, widths_for(plan.lineup));

  for (const std::string& path : request.files) {
    const TextFile file = TextFile::read(path, instance_encoding(request.options.reading));
    add_specimen(plan, file, request.options, "");
  }
  if (request.files.empty()) (request.preset == "coelho" ? add_coelho_grid : add_families)(plan);
  if (plan.specimens.empty()) {
    throw InputError(
        fmt::format("--problem {} leaves no instance to time", quote(request.options.problem)));
  }
  const auto has_work = [&](const Specimen& specimen) {
    return std::ranges::any_of(request.works, [&](const std::string& work) {
      return std::ranges::count(common_works, work) > 0 ||
             work == specimen.loaded.problem->own_kernel.name;
    });
  };
  if (std::erase_if(plan.specimens, std::not_fn(has_work)) > 0 && plan.specimens.empty()) {
    throw InputError(
        fmt::format("--work {} applies to none of these instances", fmt::join(request.works, ",")));
  }
  return plan;
}

}  // namespace salvo::speedup
