#include "bench/survey/selftest.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/engine/run/run.h"
#include "host/engine/search/machine.h"

namespace salvo {
namespace {

/// Where an algorithm has these, a short search then passes through all of its parts.
ParameterValues hurried_parameters() {
  return {{"exchange_epochs", 1},   {"population", 3},    {"education", 1},
          {"region_customers", 30}, {"region_routes", 3}, {"pool_size", 0},
          {"bound_effort", 0},      {"bound_steps", 3},   {"dive_steps", 0},
          {"descent_chance", 0.1},  {"round_descents", 1}};
}

/// All that must be the same on every backend, in words.
std::string path_of(const RunRecord& record) {
  const kernels::TrialCounts& trials = record.search().trial_counts;
  return fmt::format("{} to {} with {} trials made, {} accepted and {} applied",
                     record.search().trajectory,
                     record.objective ? fmt::format("{}", *record.objective) : "no solution",
                     trials.made, trials.accepted, trials.applied);
}

class Selftest {
 public:
  Selftest(const Options& options, const Monitor& monitor, bool with_emulator)
      : options_(options), monitor_(monitor) {
    for (const Backend& backend : usable_backends()) {
      const bool is_wanted = options.backend == "auto" && !backend.is_device();
      if (is_wanted || backends_.empty()) backends_.push_back(backend);
      if (options.backend == "auto" && with_emulator && backend.name == "emulated") add(backend);
    }
    if (options.backend == "auto") {
      add_gpus();
    } else {
      add(choose_backend(options));
    }
  }

  SelftestOutcome run() {
    if (!options_.problem.empty() &&
        std::ranges::count(problems(), options_.problem, &Problem::name) == 0) {
      throw InputError("there is no problem " + quote(options_.problem));
    }
    for (const Backend& backend : backends_) {
      outcome_.backends.push_back(fmt::format("{} ({})", backend.name, backend.description));
      announce(monitor_, "testing " + outcome_.backends.back());
    }
    // Every problem has a turn before any has a larger one, in case time runs out.
    for (const int size : {7, 0, 1, 33}) {
      for (const Problem& problem : problems()) {
        if (!options_.problem.empty() && options_.problem != problem.name) continue;
        const int checks = outcome_.checks;
        const size_t faults = outcome_.faults.size();
        size == 0 ? compare_searches(problem) : compare_kernels(problem, size);
        if (!outcome_.is_complete) return outcome_;
        announce(monitor_,
                 fmt::format("{} {}: {} checks, {} failed", problem.name,
                             size == 0 ? "in whole searches" : fmt::format("of size {}", size),
                             outcome_.checks - checks, outcome_.faults.size() - faults));
      }
    }
    return outcome_;
  }

 private:
  /// A GPU is tested in both of the ways that it may take, whatever the size of an instance.
  void add(Backend backend) {
    if (!backend.is_device()) {
      backends_.push_back(backend);
      return;
    }
    const std::string name = backend.description;
    for (const auto memory : {kernels::Memory::shared, kernels::Memory::global}) {
      kernels::DeviceTuning& launch = backend.tuning.launch;
      launch.memory = memory;
      launch.shares_sweeps = memory == kernels::Memory::global;
      launch.rounds = launch.shares_sweeps ? kernels::Spread::block : kernels::Spread::grid;
      backend.description = fmt::format("{}, {} memory, {} over the grid", name, name_of(memory),
                                        launch.shares_sweeps ? "sweeps" : "rounds");
      backends_.push_back(backend);
    }
  }

  void add_gpus() {
    if (!gpu_is_present()) return;
    Options gpu = options_;
    gpu.backend = "cuda";
    attempt("a GPU is present, but", [&] {
      const int count = count_gpus();
      for (gpu.device = 0; gpu.device < count; ++gpu.device) {
        attempt(fmt::format("GPU {}", gpu.device), [&] { add(choose_backend(gpu)); });
      }
    });
  }

  void fail(const std::string& fault) {
    outcome_.faults.push_back(fault);
    announce(monitor_, "  " + fault);
  }

  /// A broken kernel may also make the host's own checks throw.
  void attempt(const std::string& subject, const std::function<void()>& action) {
    if (is_interrupted(monitor_)) outcome_.is_complete = false;
    try {
      if (outcome_.is_complete) action();
    } catch (const BackendError& error) {
      fail(fmt::format("{}: {}", subject, error.what()));
    } catch (const std::logic_error& error) {
      fail(fmt::format("{}: {}", subject, error.what()));
    }
  }

  void compare_kernels(const Problem& problem, int size) {
    for (const TestCase& test : problem.test_cases(size, options_.seed)) {
      const std::string subject =
          fmt::format("{} \"{}\" of size {}", problem.name, test.name, size);
      attempt(subject, [&] {
        const Comparison outcome =
            compare_with_reference(*test.reference, backends_, {.seed = options_.seed});
        outcome_.checks += outcome.checks;
        for (const std::string& fault : outcome.faults) fail(fmt::format("{}: {}", subject, fault));
      });
    }
  }

  /// Every algorithm that works in kernels, with one trial and in rounds. A real GPU is also filled
  /// with solutions and with trials.
  void compare_searches(const Problem& problem) {
    const Family& family = problem.family;
    if (family.parameters == nullptr) return;
    const auto gpu = std::ranges::find(backends_, "cuda", &Backend::name);
    const int size = gpu == backends_.end()
                         ? family.sizes.front()
                         : family.sizes[std::min<size_t>(1, family.sizes.size() - 1)];
    Options options;
    options.problem = problem.name;
    options.seed = options_.seed;
    const std::string name = fmt::format("{}-{}", family.generator, size);
    const LoadedInstance loaded = load_instance(
        TextFile(name, generate_text(family.generator, family.parameters(size), options.seed)),
        options);
    std::vector<std::pair<int, int>> breadths{{2, 1}, {2, 8}};
    if (gpu != backends_.end())
      breadths.insert(breadths.end(), {{gpu->natural_width, 1}, {1, 2048}});
    for (const Controller* controller : algorithms_of(problem)) {
      if (controller->proves_bound || controller->is_on_host) continue;
      options.algorithm = controller->name;
      options.iterations = controller->name == "ga" || controller->is_baseline ? 3 : 16;
      options.parameters = hurried_parameters();
      const std::vector<Parameter> known = parameters_of(problem, *controller);
      std::erase_if(options.parameters, [&](const auto& setting) {
        return std::ranges::count(known, setting.first, &Parameter::name) == 0;
      });
      // Whole descents would take the emulator minutes.
      if (controller->is_baseline)
        options.parameters["whole_sweeps"] = gpu != backends_.end() ? 1 : 0;
      for (const auto& [width, trials] : breadths) {
        options.width = width;
        options.trials = trials;
        if (trials == 1 || (loaded.instance->has_rounds() && !controller->is_baseline))
          compare_search(loaded, options);
      }
    }
  }

  void compare_search(const LoadedInstance& loaded, const Options& options) {
    std::string first;
    for (const Backend& backend : backends_) {
      const std::string subject =
          fmt::format("{}: {} ({}), {} at width {} with {} trials", loaded.path, backend.name,
                      backend.description, options.algorithm, options.width.value_or(0),
                      options.trials.value_or(0));
      attempt(subject, [&] {
        Job job = job_for(loaded, options);
        job.options.backend = backend.name;
        job.backend = backend;
        const std::string path = path_of(run_job(loaded, job, {}));
        if (first.empty()) {
          first = path;
          return;
        }
        ++outcome_.checks;
        if (path == first) return;
        fail(fmt::format("{}: the search is {}, not {}", subject, path, first));
      });
    }
  }

  const Options& options_;
  const Monitor& monitor_;
  std::vector<Backend> backends_;  ///< The first is scalar.
  SelftestOutcome outcome_;
};

}  // namespace

SelftestOutcome run_selftest(const Options& options, const Monitor& monitor, bool with_emulator) {
  return Selftest(options, monitor, with_emulator).run();
}

}  // namespace salvo
