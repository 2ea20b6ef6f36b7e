// A campaign as its TOML file describes it. docs/campaigns.md lists the keys.
#pragma once

#include <filesystem>

#include "bench/campaign/command.h"
#include "salvo/solve.h"

namespace salvo::campaign {

/// The settings of one configuration on one set of instances.
struct Settings {
  std::string name;
  int line = 0;
  Options options;
  // Formulas, or empty.
  std::string time_limit = {};
  std::string iterations = {};
  std::string target = {};
  std::string kill_after = {};
  Command command = {};
  std::optional<double> target_gap = {};  ///< In percent of the best known value.
  std::string family = {};                ///< The name in the file, which a whole grid shares.
  std::vector<std::string> sets = {};     ///< The groups that it runs on; all if there are none.
};

struct InstanceSet {
  /// Each pattern comes with its line in the file.
  std::vector<std::pair<std::string, int>> patterns;
  std::string group;  ///< If it is empty, each file's folder is its group.
  Options reading;
  std::vector<std::string> best_known;  ///< The paths of its tables.
  std::vector<Settings> configurations;
};

struct Description {
  std::string path;
  std::string name;
  std::filesystem::path home;    ///< The folder of the file.
  std::filesystem::path folder;  ///< The patterns are relative to this folder.
  std::vector<uint64_t> seeds;
  std::vector<InstanceSet> sets;

  /// Each configuration once, as the first set that has it states it.
  [[nodiscard]] std::vector<Settings> configurations() const;
};

/// Reads a campaign's file. Throws InputError.
Description read_description(const std::string& path);

}  // namespace salvo::campaign
