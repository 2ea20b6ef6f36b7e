#include "host/sequences/sol_file.h"

#include <fmt/format.h>

namespace salvo {

SolFile read_sol_file(const TextFile& file, std::string_view heading, bool with_amounts) {
  const std::string form = fmt::format("'{} #k: numbers'", heading);
  SolFile sol;
  for (const Line& line : file.lines()) {
    const size_t end = std::min(line.text.find_first_of(" \t:#"), line.text.size());
    const std::string key = upper_case(line.text.substr(0, end));
    std::string_view rest = trimmed(line.text.substr(end));
    const size_t colon = rest.find(':');
    if (key == upper_case(heading) && colon != std::string_view::npos) {
      const std::string_view label = rest.substr(0, colon);
      sol.labels.push_back({line.number, trimmed(label.substr(label.starts_with('#') ? 1 : 0))});
      Sequence& route = sol.routes.emplace_back();
      auto& amounts = sol.amounts.emplace_back();
      for (std::string_view word : words_of(rest.substr(colon + 1))) {
        amounts.emplace_back();
        if (const size_t open = word.find('(');
            with_amounts && open != std::string_view::npos && word.ends_with(')')) {
          amounts.back() =
              file.amount(line.number, word.substr(open + 1, word.size() - open - 2), "an amount");
          word = word.substr(0, open);
        }
        route.push_back(file.integer(line.number, word, "each entry", 0, INT32_MAX));
      }
    } else if (key == "COST") {
      if (colon == 0) rest = trimmed(rest.substr(1));
      sol.cost = parse_number(rest);
      if (!sol.cost) file.fail(line.number, "the cost must be a number, not " + quote(rest));
      // Published costs are rounded, or cut off, at two decimals or fewer.
      const size_t decimals = rest.size() - std::min(rest.find('.'), rest.size() - 1) - 1;
      sol.tolerance = decimals < 2 ? 0.5 / (decimals == 0 ? 1 : 10) : 0.01;
    } else if (key == upper_case(heading) || parse_number(key)) {
      file.fail(line.number, fmt::format("expected {} and found {}", form, quote(line.text)));
    }
  }
  if (sol.routes.empty() && !sol.cost)
    file.fail(1, "this is neither a result nor lines of " + form);
  return sol;
}

}  // namespace salvo
