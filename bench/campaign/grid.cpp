#include "bench/campaign/grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "host/engine/search/backend.h"

namespace salvo::campaign {
namespace {

constexpr size_t most_combinations = 10'000;

/// Returns the option that takes a word under this key, or null.
std::string Options::* word_option(const std::string& key) {
  static const std::map<std::string, std::string Options::*> all{
      {"algorithm", &Options::algorithm},
      {"improvement", &Options::improvement},
      {"start", &Options::start},
      {"acceptance", &Options::acceptance},
      {"neighbourhoods", &Options::neighbourhoods},
      {"backend", &Options::backend},
      {"isa", &Options::isa}};
  return all.contains(key) ? all.at(key) : nullptr;
}

}  // namespace

bool is_only_for_salvo(const std::string& key) {
  static const std::set<std::string> others{"parameters", "width", "trials", "aim"};
  return others.contains(key) || (word_option(key) != nullptr && key != "backend");
}

void Grid::take(const std::string& key, const toml::node& node, std::string_view other_keys) {
  if (key != "parameters") {
    keep({key, false, &node}, other_keys);
    return;
  }
  for (const auto& [name, value] : values_->table(key, node))
    keep({std::string(name.str()), true, &value}, other_keys);
}

void Grid::keep(const Entry& entry, std::string_view other_keys) {
  Settings checked;
  std::set<std::string> labels;
  for (const toml::node* value : values_->list(entry.key, *entry.node)) {
    apply(entry, *value, checked, other_keys);
    if (labels.insert(label(entry, *value)).second) continue;
    values_->fail(*value, fmt::format("{} has the value {} twice", entry.key,
                                      quote(values_->as_word(entry.key, *value))));
  }
  std::erase_if(entries_, [&](const Entry& earlier) {
    return earlier.key == entry.key && earlier.is_parameter == entry.is_parameter;
  });
  const auto position = [](const Entry& one) { return one.node->source().begin; };
  const auto is_later = [&](const Entry& other) { return position(entry) < position(other); };
  entries_.insert(std::ranges::find_if(entries_, is_later), entry);
}

void Grid::keep_for_outside() {
  // A single value stays, because it is part of the names of stored results.
  std::erase_if(entries_, [](const Entry& entry) {
    return entry.node->is_array() && (entry.is_parameter || is_only_for_salvo(entry.key));
  });
}

std::vector<Settings> Grid::configurations(const Settings& base) const {
  std::vector<Settings> all{base};
  for (const Entry& entry : entries_) {
    const std::vector<const toml::node*> members = members_of(*entry.node);
    if (all.size() * members.size() > most_combinations) {
      values_->fail(*entry.node,
                    fmt::format("the lists make more than {} configurations", most_combinations));
    }
    std::vector<Settings> finer;
    for (const Settings& coarse : all) {
      for (const toml::node* value : members) {
        Settings& settings = finer.emplace_back(coarse);
        apply(entry, *value, settings);
        if (entry.node->is_array())
          settings.name += (settings.name.empty() ? "" : " ") + label(entry, *value);
      }
    }
    all = std::move(finer);
  }
  return all;
}

void Grid::apply(const Entry& entry, const toml::node& value, Settings& settings,
                 std::string_view other_keys) const {
  const std::string& key = entry.key;
  const ValueReader& values = *values_;
  Options& options = settings.options;
  const std::map<std::string, std::string*> formulas{{"time_limit", &settings.time_limit},
                                                     {"iterations", &settings.iterations},
                                                     {"target", &settings.target},
                                                     {"kill_after", &settings.kill_after}};
  if (entry.is_parameter) {
    options.parameters[key] = values.number(quote(key), value);
  } else if (const auto option = word_option(key)) {
    options.*option =
        key == "neighbourhoods" ? values.as_word(key, value) : values.text(key, value);
  } else if (formulas.contains(key)) {
    *formulas.at(key) = values.formula(key, value);
  } else if (key == "target_gap") {
    settings.target_gap = values.number(key, value);
    if (!value.is_number() || !std::isfinite(*settings.target_gap))
      values.fail(value, "target_gap must be a number of percent");
  } else if (key == "aim") {
    if (!value.is_boolean()) values.fail(value, "aim must be true or false");
    options.aim = value.value_or(false);
  } else if (key == "width") {
    options.width = static_cast<int>(values.whole(key, value, 1, max_width));
  } else if (key == "threads") {
    options.threads = static_cast<int>(values.whole(key, value, 1, max_threads));
  } else if (key == "trials") {
    options.trials = static_cast<int>(values.whole(key, value, 1, max_trials));
  } else {
    values.fail(
        value,
        fmt::format("there is no key {} here; there are {}, time_limit, iterations, target, "
                    "target_gap, aim, algorithm, improvement, start, acceptance, neighbourhoods, "
                    "parameters, width, trials, backend, isa, threads and kill_after",
                    quote(key), other_keys));
  }
}

/// A word speaks for itself, and a number needs its key. No label has a comma, at which --only
/// splits.
std::string Grid::label(const Entry& entry, const toml::node& value) const {
  std::string word = values_->as_word(entry.key, value);
  std::ranges::replace(word, ',', entry.key == "neighbourhoods" ? '+' : ';');
  std::erase(word, ' ');
  return !entry.is_parameter && word_option(entry.key) != nullptr && value.is_string()
             ? word
             : entry.key + '=' + word;
}

}  // namespace salvo::campaign
