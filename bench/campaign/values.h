// Reads single values of a campaign's file, and names the line of a wrong one.
#pragma once

#include <limits>

#include "host/support/io/toml.h"

namespace salvo::campaign {

int line_of_node(const toml::node& node);
/// A lone value counts as a list of one.
std::vector<const toml::node*> members_of(const toml::node& node);

/// All members throw InputError. A `key` serves only for the message.
class ValueReader {
 public:
  explicit ValueReader(const TextFile& file) : file_(file) {}

  [[nodiscard]] std::string text(const std::string& key, const toml::node& node) const;
  [[nodiscard]] int64_t whole(const std::string& key, const toml::node& node, int64_t low,
                              int64_t high = std::numeric_limits<int64_t>::max()) const;
  /// True and false count as 1 and 0.
  [[nodiscard]] double number(const std::string& key, const toml::node& node) const;
  [[nodiscard]] std::string formula(const std::string& key, const toml::node& node) const;
  /// Returns a value as it would stand on the command line.
  [[nodiscard]] std::string as_word(const std::string& key, const toml::node& node) const;
  [[nodiscard]] const toml::table& table(const std::string& key, const toml::node& node) const;
  /// As members_of(), but the list must not be empty.
  [[nodiscard]] std::vector<const toml::node*> list(const std::string& key,
                                                    const toml::node& node) const;

  [[noreturn]] void fail(const toml::node& node, std::string_view cause) const;

 private:
  const TextFile& file_;
};

}  // namespace salvo::campaign
