#include "bench/campaign/description.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "bench/campaign/grid.h"
#include "host/engine/run/problem.h"
#include "host/engine/run/version.h"

namespace salvo::campaign {
namespace {

constexpr int64_t description_format = 1;

const ReadingOption* reading_option_for(std::string key) {
  std::ranges::replace(key, '_', '-');
  if (key == encoding_option.name) return &encoding_option;
  for (const Problem& problem : problems()) {
    for (const ReadingOption& option : problem.reading_options) {
      if (option.name == key) return &option;
    }
  }
  return nullptr;
}

/// What the top of the file hands down to a set, and a set to its configurations.
struct Inherited {
  Options reading;
  Grid grid;
  std::vector<std::string> best_known;
};

class DescriptionReader {
 public:
  explicit DescriptionReader(const std::string& path)
      : file_(TextFile::read(path)),
        values_(file_),
        home_(std::filesystem::absolute(path).lexically_normal().parent_path()),
        root_(parse_toml(file_)) {}

  Description read() {
    if (const toml::node* format = root_.get("format");
        format != nullptr && values_.whole("format", *format, 1) > description_format) {
      values_.fail(*format,
                   fmt::format("this campaign has a later format; salvo {} reads up to format {}",
                               version, description_format));
    }
    Description description{file_.path(), file_.stem(), home_, home_, {1}, {}};
    Inherited shared{{}, Grid(values_), {}};
    for (const auto& [name, node] : root_) {
      const std::string key(name.str());
      if (key == "name") {
        description.name = values_.text(key, node);
      } else if (key == "folder") {
        description.folder = (home_ / values_.text(key, node)).lexically_normal();
      } else if (key == "seeds") {
        description.seeds = seeds(node);
      } else if (key != "format" && key != "instances" && key != "configurations") {
        take_shared(key, node, shared,
                    "instances, folder, best_known, seeds, configurations, the reading options");
      }
    }
    const toml::node* const instances = root_.get("instances");
    if (instances == nullptr || members_of(*instances).empty()) {
      file_.fail(0, "it names no instances; add a line such as: instances = [\"x/*.vrp\"]");
    }
    for (const toml::node* entry : members_of(*instances)) {
      description.sets.push_back(instance_set(*entry, shared));
    }
    return description;
  }

 private:
  void take_shared(const std::string& key, const toml::node& node, Inherited& shared,
                   std::string_view other_keys) {
    if (key == "best_known") {
      shared.best_known.clear();
      for (const toml::node* table : values_.list(key, node)) {
        shared.best_known.push_back((home_ / values_.text(key, *table)).lexically_normal());
      }
    } else if (!take_reading(key, node, shared.reading)) {
      shared.grid.take(key, node, other_keys);
    }
  }

  InstanceSet instance_set(const toml::node& entry, Inherited shared) {
    InstanceSet set;
    const toml::node* files = &entry;
    if (entry.is_table()) {
      files = entry.as_table()->get("files");
      for (const auto& [name, node] : *entry.as_table()) {
        const std::string key(name.str());
        if (key == "group") {
          set.group = values_.text(key, node);
        } else if (key != "files") {
          take_shared(key, node, shared, "files, group, best_known, the reading options");
        }
      }
    }
    if (files == nullptr || members_of(*files).empty())
      values_.fail(entry, "this set has no files");
    for (const toml::node* pattern : members_of(*files)) {
      set.patterns.emplace_back(values_.text("a file's name", *pattern), line_of_node(*pattern));
    }
    set.reading = shared.reading;
    set.best_known = shared.best_known;
    set.configurations = configurations(shared);
    return set;
  }

  std::vector<Settings> configurations(const Inherited& shared) {
    const toml::node* const listed = root_.get("configurations");
    if (listed == nullptr) {
      std::vector<Settings> all =
          shared.grid.configurations({.name = "", .options = shared.reading, .family = "salvo"});
      if (all[0].name.empty()) all[0].name = all[0].family;
      return all;
    }
    std::map<toml::source_position, std::vector<Settings>> in_order;
    for (const auto& [title, entry] : values_.table("configurations", *listed)) {
      in_order[entry.source().begin] = family(std::string(title.str()), entry, shared);
    }
    if (in_order.empty()) values_.fail(*listed, "it has no configuration");
    std::vector<Settings> all;
    std::set<std::string> names;
    for (const auto& [position, members] : in_order) {
      for (const Settings& settings : members) {
        if (!names.insert(settings.name).second)
          file_.fail(settings.line, "two configurations are called " + quote(settings.name));
        all.push_back(settings);
      }
    }
    return all;
  }

  /// The configurations that one table of the file makes.
  std::vector<Settings> family(const std::string& name, const toml::node& entry, Inherited shared) {
    if (name.empty()) values_.fail(entry, "a configuration needs a name");
    Settings base{
        .name = name, .line = line_of_node(entry), .options = shared.reading, .family = name};
    const toml::table& keys = values_.table("the configuration " + quote(name), entry);
    const bool outside = keys.contains("command");
    if (outside) shared.grid.keep_for_outside();
    for (const auto& [title, node] : keys) {
      const std::string key(title.str());
      if (key == "command") {
        base.command = command(node);
      } else if (key == "sets") {
        for (const toml::node* set : values_.list(key, node))
          base.sets.push_back(values_.text(key, *set));
      } else if (outside && is_only_for_salvo(key)) {
        values_.fail(
            node, fmt::format("{} does not reach an outside solver; put it in the command", key));
      } else if (take_reading(key, node, base.options)) {
        values_.fail(
            node,
            fmt::format("{} changes the problem, so it belongs above the configurations", key));
      } else {
        shared.grid.take(key, node, "command, sets");
      }
    }
    return shared.grid.configurations(base);
  }

  Command command(const toml::node& node) {
    Command command{{}, node.is_string()};
    for (const toml::node* word : members_of(node)) {
      command.words.push_back(word->is_number() ? values_.as_word("command", *word)
                                                : values_.text("command", *word));
    }
    if (command.words.empty()) values_.fail(node, "the command is empty");
    return command;
  }

  bool take_reading(const std::string& key, const toml::node& node, Options& options) {
    if (key == "problem") {
      options.problem = values_.text(key, node);
    } else if (key == "rounding") {
      options.rounding = values_.text(key, node);
    } else if (const ReadingOption* const option = reading_option_for(key)) {
      options.reading[std::string(option->name)] = option->kind == ReadingOption::file
                                                       ? (home_ / values_.text(key, node)).string()
                                                       : values_.as_word(key, node);
    } else {
      return false;
    }
    return true;
  }

  std::vector<uint64_t> seeds(const toml::node& node) {
    constexpr int64_t most_seeds = 100'000;
    std::vector<uint64_t> all;
    if (node.is_integer()) {
      all.resize(static_cast<size_t>(values_.whole("seeds", node, 1, most_seeds)));
      std::iota(all.begin(), all.end(), 1);
      return all;
    }
    if (!node.is_array() || node.as_array()->empty()) {
      values_.fail(node, "seeds must be a list, such as [1, 2, 3], or a count, such as 30");
    }
    for (const toml::node* member : members_of(node)) {
      const auto seed = static_cast<uint64_t>(values_.whole("a seed", *member, 0));
      if (std::ranges::count(all, seed) > 0)
        values_.fail(*member, fmt::format("seed {} comes twice", seed));
      all.push_back(seed);
    }
    return all;
  }

  TextFile file_;
  ValueReader values_;
  std::filesystem::path home_;
  toml::table root_;
};

}  // namespace

std::vector<Settings> Description::configurations() const {
  std::vector<Settings> all;
  std::set<std::string> names;
  for (const InstanceSet& set : sets) {
    std::ranges::copy_if(
        set.configurations, std::back_inserter(all),
        [&](const Settings& settings) { return names.insert(settings.name).second; });
  }
  return all;
}

Description read_description(const std::string& path) { return DescriptionReader(path).read(); }

}  // namespace salvo::campaign
