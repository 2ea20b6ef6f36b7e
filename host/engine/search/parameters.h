// Parameters are named numbers that tune a search or a generator. Each has a default, a range and a
// line of help.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace salvo {

struct Parameter {
  enum Kind : uint8_t { real, whole };

  std::string_view name;
  Kind kind;
  double standard;
  double low;
  double high;
  std::string_view help;
  /// Where the values stand for choices, these are their names, from 0.
  std::span<const std::string_view> choices = {};
};

using ParameterValues = std::map<std::string, double>;

std::vector<Parameter> joined(std::span<const Parameter> first, std::span<const Parameter> second);

/// Gives the parameter of this name another default.
void set_standard(std::vector<Parameter>& parameters, std::string_view name, double standard);

class Parameters {
 public:
  /// Throws InputError for an unknown name or a value out of range.
  Parameters(std::span<const Parameter> declared, const ParameterValues& chosen);

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] double real(const std::string& name) const { return values_.at(name); }
  [[nodiscard]] int whole(const std::string& name) const { return static_cast<int>(real(name)); }
  /// Returns a share from 0 to 1 as a kernels::Chance.
  [[nodiscard]] int32_t chance(const std::string& name) const;
  [[nodiscard]] const ParameterValues& values() const { return values_; }

 private:
  ParameterValues values_;
};

/// Reads a TOML file whose lines are `name = value`.
ParameterValues read_config(const std::string& path);

}  // namespace salvo
