#include "bench/campaign/plan.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "bench/campaign/best_known.h"
#include "bench/campaign/formula.h"
#include "bench/campaign/patterns.h"
#include "bench/campaign/process.h"
#include "host/engine/run/backend_choice.h"
#include "host/engine/run/idle_options.h"
#include "host/engine/run/options.h"

namespace salvo::campaign {
namespace {

namespace fs = std::filesystem;

std::string fit_for_a_file(std::string name) {
  name.resize(std::min<size_t>(name.size(), 80));
  for (char& letter : name) {
    if (std::isalnum(static_cast<unsigned char>(letter)) == 0 && letter != '-') letter = '_';
  }
  return name;
}

std::string one_line_of(const Settings& settings) {
  const Command& command = settings.command;
  if (!command.words.empty()) return fmt::format("{}", fmt::join(command.words, " "));
  const Options& options = settings.options;
  std::string line = "--algorithm " + options.algorithm;
  if (options.improvement != Options().improvement) line += " --improvement " + options.improvement;
  if (!options.start.empty()) line += " --start " + options.start;
  if (!options.acceptance.empty()) line += " --acceptance " + options.acceptance;
  if (!options.neighbourhoods.empty()) line += " --neighbourhoods " + options.neighbourhoods;
  if (options.aim) line += " --aim";
  if (options.width) line += fmt::format(" --width {}", *options.width);
  if (options.trials) line += fmt::format(" --trials {}", *options.trials);
  if (options.backend != Options().backend) line += " --backend " + options.backend;
  if (!options.isa.empty()) line += " --isa " + options.isa;
  if (options.threads) line += fmt::format(" --threads {}", *options.threads);
  for (const auto& [name, value] : options.parameters) {
    line += fmt::format(" --set {}={}", name, value);
  }
  return line;
}

/// Rounded to a multiple of 1 / `parts`.
std::optional<double> limit_from(std::string_view key, const std::string& formula,
                                 Dimensions dimensions, double parts) {
  if (formula.empty()) return std::nullopt;
  const double value = formula_value(formula, dimensions);
  if (std::isnan(value) || value < 0 || value > 1e15) {
    throw InputError(
        fmt::format("{} must be from 0 to 1e15, and {} gives {}", key, quote(formula), value));
  }
  return std::round(value * parts) / parts;
}

class Planner {
 public:
  Planner(const Description& description, bool on_gpus, const Manifest& earlier)
      : description_(description), on_gpus_(on_gpus), earlier_(earlier) {}

  Plan plan() {
    Manifest& manifest = plan_.manifest;
    manifest.name = description_.name;
    manifest.seeds = description_.seeds;
    const std::vector<Settings> stated = description_.configurations();
    for (const Settings& settings : stated) {
      const bool outside = !settings.command.words.empty();
      numbers_[settings.name] = manifest.configurations.size();
      manifest.configurations.push_back({settings.name, one_line_of(settings), outside});
      const std::string program = outside ? settings.command.program() : "";
      if (program.empty() || is_program(program, description_.home)) continue;
      note(settings.line, fmt::format("there is no program {} to run; --only leaves {} out",
                                      quote(program), quote(settings.name)));
    }
    for (const InstanceSet& set : description_.sets) add_set(set);
    refuse_if_faulty();
    for (const Settings& settings : stated) check_sets(settings);
    refuse_if_faulty();
    name_instances();
    for (const auto& [tables, unknown] : unknown_) {
      plan_.warnings.push_back(
          fmt::format("{} {} no value for {} of the {} instances", fmt::join(tables, " and "),
                      tables.size() == 1 ? "has" : "have", unknown, manifest.instances.size()));
    }
    return std::move(plan_);
  }

 private:
  void check_sets(const Settings& settings) {
    std::set<std::string> groups;
    for (const ListedInstance& instance : plan_.manifest.instances) groups.insert(instance.group);
    for (const std::string& name : settings.sets) {
      if (groups.contains(name) || !seen_.insert(settings.family + '\n' + name).second) continue;
      note(settings.line, fmt::format("there is no set {}; the groups are {}", quote(name),
                                      fmt::join(groups, ", ")));
    }
  }

  void add_set(const InstanceSet& set) {
    // A table that cannot be read is one fault, and not one for each instance.
    for (const std::string& path : set.best_known) tables_.table(path);
    for (const auto& [pattern, line] : set.patterns) {
      const std::vector<fs::path> files = files_matching(description_.folder, pattern);
      if (files.empty()) {
        note(line, fmt::format("no file fits {}", (description_.folder / pattern).string()));
      }
      for (const fs::path& file : files) {
        const std::string identity =
            fmt::format("{}\n{}\n{}", file.string(), set.reading.rounding, set.reading.reading);
        const auto [first, is_new] = first_sets_.emplace(identity, &set);
        const auto is_limited = [](const Settings& settings) { return !settings.sets.empty(); };
        if (first->second->group != set.group &&
            std::ranges::any_of(set.configurations, is_limited)) {
          note(line,
               fmt::format("an earlier set has {} too; with `sets`, a file belongs to one group",
                           file.string()));
        }
        if (!is_new) continue;
        try {
          add_instance(set, file);
        } catch (const InputError& error) {
          // What names no file is about an option.
          if (std::string_view(error.what()).starts_with("--")) {
            note(line, fmt::format("on {}: {}", file.string(), error.what()));
          } else {
            faults_.emplace_back(error.what());
          }
        }
      }
    }
  }

  void add_instance(const InstanceSet& set, const fs::path& path) {
    const BestKnown known = tables_.find(set.best_known, path);
    if (!known.value && !set.best_known.empty()) ++unknown_[set.best_known];
    Options reading = set.reading;
    if (reading.rounding.empty()) reading.rounding = known.rounding;
    const TextFile file = TextFile::read(path, instance_encoding(reading.reading));
    if (known.value && !known.rounding.empty() && known.rounding != reading.rounding) {
      file.fail(0, fmt::format("its value in {} is for the rounding {}, and the campaign has {}",
                               known.table, known.rounding, reading.rounding));
    }
    LoadedInstance loaded = load_instance(file, reading);
    // The results of a folder stay its own under the checksum that an earlier release gave it.
    for (const ListedInstance& known_one : earlier_.instances) {
      if (known_one.path == path && loaded.has_checksum(known_one.sha256))
        loaded.sha256 = known_one.sha256;
    }
    std::ranges::copy(loaded.encoding_warnings, std::back_inserter(plan_.warnings));
    for (const std::string& warning : loaded.instance->warnings()) {
      plan_.warnings.push_back(fmt::format("{}: {}", file.path(), warning));
    }
    const std::string folder = path.parent_path().filename();
    const std::string group = set.group.empty() ? folder : set.group;
    Manifest& manifest = plan_.manifest;
    manifest.instances.push_back({file.stem(), group.empty() ? "all" : group, path, loaded.sha256,
                                  std::string(loaded.problem->name), loaded.problem->sense,
                                  loaded.instance->dimensions().n, known.value});

    std::vector<Order> orders;
    for (const Settings& settings : set.configurations) {
      if (!settings.sets.empty() &&
          std::ranges::count(settings.sets, manifest.instances.back().group) == 0)
        continue;
      try {
        orders.push_back(order_for(settings, loaded, known.value));
        warn_of_idle_options(orders.back(), settings, loaded);
      } catch (const InputError& error) {
        // One instance is enough to show what may be wrong with all of them.
        if (!seen_.insert(settings.name + error.what()).second) continue;
        note(settings.line,
             fmt::format("{} on {}: {}", quote(settings.name), quote(file.stem()), error.what()));
      }
    }
    // The configurations take turns, so that a noisy spell hits them all.
    for (const uint64_t seed : description_.seeds) {
      for (Order order : orders) {
        order.options.seed = seed;
        order.file = result_file(order, file.stem());
        manifest.runs.push_back({manifest.instances.size() - 1, numbers_.at(order.configuration),
                                 seed, order.file, order.options.time_limit,
                                 order.options.iterations});
        plan_.orders.push_back(std::move(order));
      }
    }
  }

  void warn_of_idle_options(const Order& order, const Settings& settings,
                            const LoadedInstance& loaded) {
    if (order.is_outside()) return;
    Options stated = order.options;
    stated.rounding.clear();
    for (const std::string& idle : idle_options(loaded, stated)) {
      const std::string warning = fmt::format("in {}, {}", quote(settings.family), idle);
      if (seen_.insert(warning).second) plan_.warnings.push_back(warning);
    }
  }

  [[nodiscard]] Order order_for(const Settings& settings, const LoadedInstance& loaded,
                                std::optional<double> best_known) const {
    const Dimensions dimensions = loaded.instance->dimensions();
    Order order{"",
                "",
                settings.name,
                loaded.path,
                loaded.sha256,
                std::string(loaded.problem->sense.name()),
                settings.options,
                settings.command,
                description_.home,
                limit_from("kill_after", settings.kill_after, dimensions, 1e6)};
    Options& options = order.options;
    const RecordedOptions understood = loaded.instance->options();
    options.problem = loaded.problem->name;
    options.rounding = understood.text("rounding").value_or(options.rounding);
    // This adds the checksums of further files, such as a fleet's.
    ReadingValues recorded;
    adopt_recorded(understood, loaded.problem->reading_options, "", recorded);
    for (const auto& [name, value] : settings.options.reading) {
      options.reading.insert(recorded.extract(checksum_name(name)));
    }
    options.threads = order.threads();
    options.time_limit = limit_from("time_limit", settings.time_limit, dimensions, 1e6);
    if (const auto count = limit_from("iterations", settings.iterations, dimensions, 1)) {
      options.iterations = static_cast<int64_t>(*count);
    }
    if (!settings.target.empty()) options.target = formula_value(settings.target, dimensions);
    if (settings.target_gap) {
      if (options.target) throw InputError("it has both target and target_gap");
      if (!best_known) throw InputError("target_gap needs a best known value, and there is none");
      const double allowed =
          std::abs(*best_known) * *settings.target_gap / 100 + rounding_error_of(*best_known);
      options.target = *best_known + loaded.problem->sense.shortfall(allowed, 0);
    }
    if (options.backend == "auto")
      options.backend = on_gpus_ && !order.is_outside() ? "cuda" : "cpu";
    // A GPU is looked for where the run takes place.
    if (!order.needs_gpu()) choose_backend(options);
    if (order.is_outside()) {
      static_cast<void>(order.words("", ""));
      if (!order.kill_after && options.time_limit) order.kill_after = 2 * *options.time_limit + 60;
    } else {
      checked_parameters(loaded, options);
    }
    return order;
  }

  std::string result_file(const Order& order, const std::string& stem) {
    const std::string name =
        fmt::format("runs/{}/{}-seed{}-{}", fit_for_a_file(order.configuration),
                    fit_for_a_file(stem), order.options.seed, fingerprint(order));
    // Two folders may hold the same file.
    const int copies = ++copies_[name];
    return copies == 1 ? name + ".json" : fmt::format("{}-{}.json", name, copies);
  }

  /// Files of the same name go by their paths.
  void name_instances() {
    std::vector<ListedInstance>& instances = plan_.manifest.instances;
    std::map<std::string, int> stems;
    for (const ListedInstance& instance : instances) ++stems[instance.name];
    std::map<std::string, int> names;
    for (ListedInstance& instance : instances) {
      if (stems[instance.name] > 1) {
        instance.name = fs::path(instance.path).lexically_proximate(description_.folder);
      }
      if (const int count = ++names[instance.name]; count > 1) {
        instance.name += fmt::format(" ({})", count);
      }
    }
    for (size_t run = 0; run < plan_.orders.size(); ++run) {
      plan_.orders[run].instance = instances[plan_.manifest.runs[run].instance].name;
    }
  }

  void note(int line, const std::string& cause) {
    faults_.push_back(line > 0 ? fmt::format("{}:{}: {}", description_.path, line, cause)
                               : fmt::format("{}: {}", description_.path, cause));
  }

  void refuse_if_faulty() {
    constexpr size_t most_shown = 10;
    const size_t count = faults_.size();
    if (count > most_shown) {
      faults_.resize(most_shown);
      faults_.push_back(fmt::format("and {} more", count - most_shown));
    }
    if (count > 0) throw InputError(fmt::format("{}", fmt::join(faults_, "\n       ")));
  }

  const Description& description_;
  bool on_gpus_;
  const Manifest& earlier_;
  BestKnownTables tables_;
  std::map<std::vector<std::string>, int> unknown_;  ///< How many instances these tables lack.
  std::map<std::string, size_t> numbers_;            ///< Those of the configurations, by name.
  Plan plan_;
  std::vector<std::string> faults_;
  std::set<std::string> seen_;  ///< It keeps a fault or a warning from being noted twice.
  std::map<std::string, const InstanceSet*> first_sets_;  ///< An instance runs once, in this set.
  std::map<std::string, int> copies_;
};

/// The name of a grid stands for all of its configurations.
void keep_only(Description& description, const std::vector<std::string>& names) {
  const std::vector<Settings> stated = description.configurations();
  for (const std::string& name : names) {
    if (std::ranges::count(stated, name, &Settings::name) +
            std::ranges::count(stated, name, &Settings::family) >
        0)
      continue;
    std::vector<std::string> known(stated.size());
    std::ranges::transform(stated, known.begin(), &Settings::name);
    throw InputError(fmt::format("{}: there is no configuration {}; it has {}", description.path,
                                 quote(name), fmt::join(known, ", ")));
  }
  for (InstanceSet& set : description.sets) {
    std::erase_if(set.configurations, [&](const Settings& settings) {
      return std::ranges::count(names, settings.name) +
                 std::ranges::count(names, settings.family) ==
             0;
    });
  }
}

/// Lists the runs of a configuration as the earlier manifest has them, if that is of the same
/// instances and seeds.
void carry_over(const Manifest& earlier, size_t configuration, Manifest& manifest) {
  if (earlier.seeds != manifest.seeds ||
      !std::ranges::equal(earlier.instances, manifest.instances, {}, &ListedInstance::sha256,
                          &ListedInstance::sha256)) {
    return;
  }
  for (ListedRun run : earlier.runs) {
    if (run.configuration != configuration) continue;
    run.configuration = manifest.configurations.size();
    manifest.runs.push_back(std::move(run));
  }
  manifest.configurations.push_back(earlier.configurations[configuration]);
}

/// Puts the configurations in the order of the campaign's file.
void sort_configurations(const std::vector<Settings>& stated, Manifest& manifest) {
  std::vector<ListedConfiguration> sorted;
  std::vector<size_t> new_index(manifest.configurations.size());
  for (const Settings& settings : stated) {
    for (size_t index = 0; index < new_index.size(); ++index) {
      if (manifest.configurations[index].name != settings.name) continue;
      new_index[index] = sorted.size();
      sorted.push_back(manifest.configurations[index]);
    }
  }
  manifest.configurations = std::move(sorted);
  for (ListedRun& run : manifest.runs) run.configuration = new_index[run.configuration];
}

}  // namespace

Plan make_plan(const Description& description, bool on_gpus, const std::vector<std::string>& only,
               const Manifest& earlier) {
  Description chosen = description;
  if (!only.empty()) keep_only(chosen, only);
  Plan plan = Planner(chosen, on_gpus, earlier).plan();
  if (only.empty()) return plan;
  // The others are not planned again, since they may need a GPU or a program that is not here.
  const std::vector<Settings> stated = description.configurations();
  const std::vector<Settings> planned = chosen.configurations();
  for (size_t index = 0; index < earlier.configurations.size(); ++index) {
    const std::string& name = earlier.configurations[index].name;
    if (std::ranges::count(planned, name, &Settings::name) > 0 ||
        std::ranges::count(stated, name, &Settings::name) == 0)
      continue;
    carry_over(earlier, index, plan.manifest);
    if (plan.manifest.configurations.back().name == name) continue;
    plan.warnings.push_back(fmt::format(
        "the instances or seeds have changed, so a report leaves out {} until it is run again",
        quote(name)));
  }
  sort_configurations(stated, plan.manifest);
  return plan;
}

}  // namespace salvo::campaign
