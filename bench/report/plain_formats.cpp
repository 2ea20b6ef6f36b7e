// Text, Markdown and CSV.
#include <fmt/format.h>

#include <algorithm>

#include "bench/report/formats.h"
#include "host/support/io/csv.h"

namespace salvo::report {
namespace {

using Words = std::vector<std::string>;

std::string markdown_escaped(std::string_view text) {
  const std::string plain = without_controls(text);
  std::string escaped;
  for (size_t at = 0; at < plain.size(); ++at) {
    const char c = plain[at];
    const bool starts_link =
        plain.compare(at, 3, "://") == 0 || (c == '.' && escaped.ends_with("www"));
    if (starts_link || std::string_view("<>&$~@").find(c) != std::string_view::npos) {
      escaped += fmt::format("&#{};", int{c});
      continue;
    }
    if (std::string_view("\\`*_[]|#").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

size_t letters_in(std::string_view text) {
  return static_cast<size_t>(std::ranges::count_if(
      text, [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; }));
}

std::string aligned(const Table& table) {
  std::vector<Words> lines(1);
  for (const Column& column : table.columns) lines[0].push_back(without_controls(column.heading));
  for (const std::vector<Cell>& row : table.rows) {
    lines.emplace_back();
    for (const Cell& cell : row) lines.back().push_back(without_controls(cell.text));
  }
  std::string groups;
  Words texts(lines.size());
  for (size_t column = 0; column < table.columns.size(); ++column) {
    const std::string& group = table.columns[column].group;
    if (!group.empty() && (column == 0 || group != table.columns[column - 1].group)) {
      groups.append(std::max(letters_in(texts[0]), letters_in(groups)) - letters_in(groups), ' ');
      groups += "  " + without_controls(group);
    }
    size_t width = 0;
    for (const Words& line : lines) width = std::max(width, letters_in(line[column]));
    const bool numeric = table.is_numeric(column);
    for (size_t index = 0; const Words& line : lines) {
      const std::string padding(width - letters_in(line[column]), ' ');
      texts[index++] += "  " + (numeric ? padding + line[column] : line[column] + padding);
    }
  }
  std::string text = groups.empty() ? "" : groups + '\n';
  for (const std::string& line : texts)
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  return text;
}

std::string markdown_table(const Table& table) {
  std::string text = "|";
  std::string rule = "\n|";
  for (size_t column = 0; column < table.columns.size(); ++column) {
    text += fmt::format(" {} |", markdown_escaped(table.columns[column].full_heading()));
    rule += table.is_numeric(column) ? " ---: |" : " --- |";
  }
  text += rule;
  for (const std::vector<Cell>& row : table.rows) {
    text += "\n|";
    for (const Cell& cell : row) {
      text += fmt::format(" {1}{0}{1} |", markdown_escaped(cell.text), cell.bold ? "**" : "");
    }
  }
  return text + '\n';
}

}  // namespace

std::string to_text(const Document& document) {
  std::string text;
  for (const std::string& fact : document.facts) text += without_controls(fact) + '\n';
  for (const Table& table : document.tables) {
    text += fmt::format("\n{}\n{}", without_controls(table.title), aligned(table));
  }
  if (!document.warnings.empty()) text += '\n';
  for (const std::string& warning : document.warnings) text += without_controls(warning) + '\n';
  return text;
}

std::string to_markdown(const Document& document) {
  std::string text = fmt::format("# {}\n\n", markdown_escaped(document.title));
  for (const std::string& fact : document.facts)
    text += fmt::format("- {}\n", markdown_escaped(fact));
  for (const std::string& warning : document.warnings) {
    text += fmt::format("- **Note:** {}\n", markdown_escaped(warning));
  }
  for (const Table& table : document.tables) {
    text += fmt::format("\n## {}\n\n{}\n\n{}", markdown_escaped(table.title),
                        markdown_escaped(table.caption), markdown_table(table));
  }
  for (const Figure& figure : document.figures) {
    text += fmt::format("\n## {0}\n\n{1}\n\n![{0}]({2}.svg)\n", markdown_escaped(figure.title),
                        markdown_escaped(figure.caption), figure.name);
  }
  return text;
}

std::string to_csv(const Table& table) {
  std::string text;
  for (const Column& column : table.columns) text += csv_field(column.full_heading()) + ',';
  text.back() = '\n';
  for (const std::vector<Cell>& row : table.rows) {
    for (const Cell& cell : row) {
      text += (cell.value ? fmt::format("{}", *cell.value)
                          : csv_field(cell.csv_text.value_or(cell.text))) +
              ',';
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace salvo::report
