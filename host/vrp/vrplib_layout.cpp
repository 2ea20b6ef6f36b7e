#include "host/vrp/vrplib_layout.h"

#include <fmt/format.h>

#include <algorithm>

namespace salvo::vrp {
namespace {

bool is_data(std::string_view text) {
  const std::string word = upper_case(text.substr(0, text.find_first_of(" \t")));
  const bool letter = word[0] >= 'A' && word[0] <= 'Z';
  return !letter || word == "NAN" || word == "INF";
}

}  // namespace

std::pair<std::string, std::string_view> split_key(std::string_view text) {
  const size_t end = std::min(text.find_first_of(": \t"), text.size());
  std::string_view value = trimmed(text.substr(end));
  if (value.starts_with(':')) value = trimmed(value.substr(1));
  if (value.size() > 1 && value.starts_with('"') && value.ends_with('"')) {
    value = value.substr(1, value.size() - 2);
  }
  return {upper_case(text.substr(0, end)), value};
}

VrplibLayout::VrplibLayout(const TextFile& file) {
  Section* open = nullptr;
  bool ended = false;
  for (const Line& line : file.lines()) {
    const bool data = is_data(line.text);
    if (data && open != nullptr) {
      open->rows.push_back(line);
      continue;
    }
    const auto [name, value] = split_key(line.text);
    const bool heading = name.ends_with("_SECTION");
    if (ended) {
      if (heading) file.fail(line.number, "more data follows EOF");
    } else if (name == "EOF") {
      ended = true;
      open = nullptr;
    } else if (heading) {
      const auto [entry, is_new] = sections.try_emplace(name, Section{line.number, {}});
      if (!is_new) file.fail(line.number, fmt::format("{} appears twice", name));
      open = &entry->second;
      if (!value.empty()) open->rows.push_back({line.number, value});
    } else if (data) {
      // Anything may stand above the first key, as a title.
      if (!keys.empty() && parse_number(name)) {
        file.fail(line.number, "these numbers stand outside any section");
      }
    } else if (open != nullptr && line.text.find(':') == std::string_view::npos) {
      file.fail(line.number, fmt::format("expected numbers, a key or a section, and found {}",
                                         quote(line.text)));
    } else {
      open = nullptr;
      const auto [entry, is_new] = keys.try_emplace(name, Line{line.number, value});
      if (!is_new && name != "COMMENT" && entry->second.text != value) {
        file.fail(line.number, fmt::format("{} was already given on line {}", quote(name),
                                           entry->second.number));
      }
    }
  }
}

std::optional<Line> VrplibLayout::key(const std::string& name) const {
  const auto found = keys.find(name);
  return found == keys.end() ? std::nullopt : std::optional(found->second);
}

const Section* VrplibLayout::section(const std::string& name) const {
  const auto found = sections.find(name);
  return found == sections.end() ? nullptr : &found->second;
}

}  // namespace salvo::vrp
