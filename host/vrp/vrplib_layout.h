// Splits a VRPLIB file into its keys and sections, in any order and letter case.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "host/io/text_file.h"
#include "host/vrp/instance.h"

namespace salvo::vrp {

struct Section {
  int line = 0;
  std::vector<Line> rows;
};

struct VrplibLayout {
  std::map<std::string, Line> keys;  ///< The text is the value, and may be empty.
  std::map<std::string, Section> sections;

  explicit VrplibLayout(const TextFile& file);

  [[nodiscard]] std::optional<Line> key(const std::string& name) const;
  [[nodiscard]] const Section* section(const std::string& name) const;
};

/// From a node's number in the file, at a line, to its number in the Instance.
using NodeOfWord = std::function<int(int line, std::string_view word)>;

/// After the nodes.
void read_vrplib_fleet(const TextFile& file, const VrplibLayout& layout, const NodeOfWord& node_of,
                       Instance& instance);

/// The leading word of a line in capitals, and what follows it and its colon.
std::pair<std::string, std::string_view> split_key(std::string_view text);

}  // namespace salvo::vrp
