// The settings of a search in a campaign's file. A list of values makes a configuration for each.
#pragma once

#include "bench/campaign/description.h"
#include "bench/campaign/values.h"

namespace salvo::campaign {

/// Whether the key sets something that only salvo's own search has.
bool is_only_for_salvo(const std::string& key);

class Grid {
 public:
  explicit Grid(const ValueReader& values) : values_(&values) {}

  /// A later value of a key takes the place of an earlier one. The message for an unknown key names
  /// the `other_keys` too.
  void take(const std::string& key, const toml::node& node, std::string_view other_keys);
  /// Drops what an outside solver cannot be told.
  void keep_for_outside();
  /// Returns every combination of the values. Each is called `base.name`, and then its values.
  [[nodiscard]] std::vector<Settings> configurations(const Settings& base) const;

 private:
  struct Entry {
    std::string key;
    bool is_parameter;
    const toml::node* node;
  };

  void keep(const Entry& entry, std::string_view other_keys);
  void apply(const Entry& entry, const toml::node& value, Settings& settings,
             std::string_view other_keys = "") const;
  [[nodiscard]] std::string label(const Entry& entry, const toml::node& value) const;

  const ValueReader* values_;
  std::vector<Entry> entries_;  ///< They are in the order of the file.
};

}  // namespace salvo::campaign
