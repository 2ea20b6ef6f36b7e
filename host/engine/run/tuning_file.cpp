#include "host/engine/run/tuning_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <sstream>

#include "host/engine/run/problem.h"
#include "host/engine/run/version.h"
#include "host/support/io/toml.h"

namespace salvo {
namespace {

constexpr int tuning_format = 1;

class TuningReader {
 public:
  explicit TuningReader(const std::string& path) : file_(TextFile::read(path)) {}

  [[nodiscard]] Tuning read() const {
    const toml::table root = parse_toml(file_);
    if (const toml::node* format = root.get("format");
        format != nullptr && number<int>("format", *format, 1, INT32_MAX) > tuning_format) {
      fail(*format, fmt::format("this tuning has a later format; salvo {} reads up to format {}",
                                version, tuning_format));
    }
    Tuning tuning;
    for (const auto& [name, node] : root) {
      const std::string_view key = name.str();
      if (key == "device") {
        if (!node.is_string()) fail(node, "device must be text");
        tuning.device = node.value_or("");
      } else if (key == "task_block" || key == "leader_block") {
        (key == "task_block" ? tuning.launch.task_block : tuning.launch.leader_block) =
            block(key, node);
      } else if (key == "memory") {
        const std::optional<kernels::Memory> memory = memory_named(node.value_or(""));
        if (!memory) fail(node, "memory must be automatic, shared or global");
        tuning.launch.memory = *memory;
      } else if (node.is_table() && std::ranges::count(problems(), key, &Problem::name) > 0) {
        tuning.problems[std::string(key)] = rounds(*node.as_table());
      } else if (key != "format") {
        fail(node, fmt::format("there is no key {} here; there are format, device, task_block, "
                               "leader_block, memory, and a table for each problem",
                               quote(key)));
      }
    }
    return tuning;
  }

 private:
  [[nodiscard]] RoundTuning rounds(const toml::table& table) const {
    RoundTuning tuning;
    for (const auto& [name, node] : table) {
      const std::string_view key = name.str();
      if (key == "least_elements") {
        tuning.least_elements = number(key, node, 0, INT32_MAX);
      } else if (key == "trials_per_element") {
        tuning.trials_per_element = number(key, node, 0.001, 1000.0);
      } else if (key == "fill") {
        tuning.fill = number(key, node, 0.0, 64.0);
      } else if (key == "elements_per_second") {
        tuning.elements_per_second = number(key, node, 0.0, 1e9);
      } else {
        fail(node, fmt::format("there is no key {} here; there are least_elements, "
                               "trials_per_element, fill and elements_per_second",
                               quote(key)));
      }
    }
    return tuning;
  }

  [[nodiscard]] int block(std::string_view key, const toml::node& node) const {
    const int most = key == "task_block" ? kernels::most_block_size : kernels::most_leader_size;
    const int threads = number(key, node, 32, most);
    if (std::has_single_bit(static_cast<unsigned>(threads))) return threads;
    fail(node, fmt::format("{} must be a power of two", key));
  }

  template <class Number>
  [[nodiscard]] Number number(std::string_view key, const toml::node& node, Number low,
                              Number high) const {
    const std::optional<Number> value = node.is_number() ? node.value<Number>() : std::nullopt;
    if (value && *value >= low && *value <= high) return *value;
    fail(node, fmt::format("{} must be a {}number from {} to {}", key,
                           std::is_integral_v<Number> ? "whole " : "", low, high));
  }

  [[noreturn]] void fail(const toml::node& node, const std::string& cause) const {
    file_.fail(static_cast<int>(node.source().begin.line), cause);
  }

  TextFile file_;
};

}  // namespace

Tuning read_tuning(const std::string& path) {
  const char* const named = path.empty() ? std::getenv("SALVO_TUNING") : path.c_str();
  return named == nullptr || *named == 0 ? Tuning() : TuningReader(named).read();
}

std::string tuning_text(const Tuning& tuning) {
  toml::table root{{"format", tuning_format},
                   {"device", tuning.device},
                   {"task_block", tuning.launch.task_block},
                   {"leader_block", tuning.launch.leader_block},
                   {"memory", name_of(tuning.launch.memory)}};
  for (const auto& [problem, rounds] : tuning.problems) {
    root.insert(problem, toml::table{{"least_elements", rounds.least_elements},
                                     {"trials_per_element", rounds.trials_per_element},
                                     {"fill", rounds.fill},
                                     {"elements_per_second", rounds.elements_per_second}});
  }
  std::ostringstream text;
  text << root << '\n';
  return text.str();
}

}  // namespace salvo
