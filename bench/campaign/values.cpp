#include "bench/campaign/values.h"

#include <fmt/format.h>

#include "bench/campaign/formula.h"

namespace salvo::campaign {

int line_of_node(const toml::node& node) { return static_cast<int>(node.source().begin.line); }

std::vector<const toml::node*> members_of(const toml::node& node) {
  if (!node.is_array()) return {&node};
  std::vector<const toml::node*> members;
  for (const toml::node& member : *node.as_array()) members.push_back(&member);
  return members;
}

std::string ValueReader::text(const std::string& key, const toml::node& node) const {
  if (!node.is_string()) fail(node, key + " must be text in quotes");
  if (trimmed(node.as_string()->get()).empty()) fail(node, key + " is empty");
  return node.as_string()->get();
}

int64_t ValueReader::whole(const std::string& key, const toml::node& node, int64_t low,
                           int64_t high) const {
  const int64_t value = node.is_integer() ? node.as_integer()->get() : low - 1;
  if (value < low) fail(node, fmt::format("{} must be a whole number from {}", key, low));
  if (value > high) fail(node, fmt::format("{} must be at most {}", key, high));
  return value;
}

double ValueReader::number(const std::string& key, const toml::node& node) const {
  const std::optional<double> value =
      node.is_boolean() ? static_cast<double>(node.value_or(false)) : node.value<double>();
  if (!value) fail(node, key + " must be a number");
  return *value;
}

std::string ValueReader::formula(const std::string& key, const toml::node& node) const {
  if (!node.is_number() && !node.is_string()) fail(node, key + " must be a number or a formula");
  std::string word = as_word(key, node);
  try {
    formula_value(word, {1, 1});
  } catch (const InputError& error) {
    fail(node, error.what());
  }
  return word;
}

std::string ValueReader::as_word(const std::string& key, const toml::node& node) const {
  if (node.is_integer()) return std::to_string(node.as_integer()->get());
  if (node.is_number()) return fmt::format("{}", node.value_or(0.0));
  if (node.is_boolean()) return node.value_or(false) ? "true" : "false";
  if (!node.is_date()) return text(key, node);
  const toml::date date = node.as_date()->get();
  return fmt::format("{}-{:02}-{:02}", date.year, date.month, date.day);
}

const toml::table& ValueReader::table(const std::string& key, const toml::node& node) const {
  if (!node.is_table()) fail(node, key + " must be a table");
  return *node.as_table();
}

std::vector<const toml::node*> ValueReader::list(const std::string& key,
                                                 const toml::node& node) const {
  std::vector<const toml::node*> members = members_of(node);
  if (members.empty()) fail(node, fmt::format("the list of {} is empty", key));
  return members;
}

void ValueReader::fail(const toml::node& node, std::string_view cause) const {
  file_.fail(line_of_node(node), cause);
}

}  // namespace salvo::campaign
