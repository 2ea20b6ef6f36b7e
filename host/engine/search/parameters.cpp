#include "host/engine/search/parameters.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "host/support/io/toml.h"
#include "kernels/engine/random.h"
#include "salvo/error.h"

namespace salvo {

std::vector<Parameter> joined(std::span<const Parameter> first, std::span<const Parameter> second) {
  std::vector<Parameter> all(first.begin(), first.end());
  all.insert(all.end(), second.begin(), second.end());
  return all;
}

void set_standard(std::vector<Parameter>& parameters, std::string_view name, double standard) {
  std::ranges::find(parameters, name, &Parameter::name)->standard = standard;
}

Parameters::Parameters(std::span<const Parameter> declared, const ParameterValues& chosen) {
  std::vector<std::string_view> names;
  for (const Parameter& parameter : declared) {
    values_[std::string(parameter.name)] = parameter.standard;
    names.push_back(parameter.name);
  }
  for (const auto& [name, value] : chosen) {
    const auto found = std::ranges::find(declared, name, &Parameter::name);
    if (found == declared.end()) {
      throw InputError(fmt::format("there is no parameter {}; this search has {}", quote(name),
                                   fmt::join(names, ", ")));
    }
    const bool is_whole = found->kind == Parameter::whole;
    const bool in_range = value >= found->low && value <= found->high;
    if (!in_range || (is_whole && value != std::floor(value))) {
      throw InputError(fmt::format("{} must be a {}number from {} to {}, not {}", name,
                                   is_whole ? "whole " : "", found->low, found->high, value));
    }
    values_[name] = value;
  }
}

int32_t Parameters::chance(const std::string& name) const {
  return static_cast<int32_t>(std::lround(real(name) * kernels::certain));
}

ParameterValues read_config(const std::string& path) {
  const TextFile file = TextFile::read(path);
  const toml::table table = parse_toml(file);
  ParameterValues values;
  for (const auto& [key, node] : table) {
    const std::optional<double> value =
        node.is_boolean() ? static_cast<double>(node.value_or(false)) : node.value<double>();
    if (!value) {
      file.fail(static_cast<int>(node.source().begin.line),
                fmt::format("{} must be a number", quote(key.str())));
    }
    values[std::string(key.str())] = *value;
  }
  return values;
}

}  // namespace salvo
