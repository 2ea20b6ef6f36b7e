#include "host/support/io/printed_page.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/io/svg.h"

namespace salvo {
namespace {

constexpr std::string_view printed_head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.4 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 1000px; margin: 2em auto; padding: 0 1em; }
h1, h2, p { overflow-wrap: anywhere; }
h2 { margin: 1.4em 0 0.3em; break-after: avoid; }
p { margin: 0.3em 0 0.7em; }
a { color: inherit; }
figure { margin: 1em 0; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3em 0.5em; text-align: left; vertical-align: top; overflow-wrap: break-word; }
th { border-bottom: 2px solid #1a1a1a; }
td { border-bottom: 1px solid #ccc; max-width: 22em; }
tr { break-inside: avoid; }
.number { text-align: right; white-space: nowrap; }
.swatch { margin-right: 0.4em; }
.sheet { margin-top: 3em; break-before: page; }
@media print {
  body { margin: 0; max-width: none; }
  .sheet { margin-top: 0; }
  .scroll { overflow: visible; }
  table { font-size: 11px; }
  figure svg { max-height: 14cm; }
  .sheet figure svg { max-height: 7cm; }
}
</style>
)";

}  // namespace

std::string PrintedPage::swatch_of(int sheet) const {
  if (!has_colours_) return "";
  return fmt::format(R"(<span class="swatch" style="color:{}">&#9632;</span>)", Svg::colour(sheet));
}

PrintedPage::PrintedPage(std::string_view title, bool has_colours)
    : has_colours_(has_colours),
      text_(fmt::format("{0}<title>{1}</title>\n<section>\n<h1>{1}</h1>\n", printed_head,
                        Svg::escaped(title))) {}

void PrintedPage::heading(std::string_view text) {
  text_ += fmt::format("<h2>{}</h2>\n", Svg::escaped(text));
}

void PrintedPage::begin_sheet(int number, std::string_view title) {
  text_ += fmt::format("</section>\n<section class=\"sheet\" id=\"sheet-{}\">\n<h2>{}{}</h2>\n",
                       number, swatch_of(number), Svg::escaped(title));
}

void PrintedPage::paragraph(std::string_view text) {
  text_ += fmt::format("<p>{}</p>\n", Svg::escaped(text));
}

void PrintedPage::table(const std::vector<Column>& columns, const std::vector<Row>& rows) {
  std::vector<size_t> shown;
  for (size_t column = 0; column < columns.size(); ++column) {
    if (std::ranges::any_of(rows, [&](const Row& row) { return !row.cells[column].empty(); }))
      shown.push_back(column);
  }
  const auto add_cell = [&](std::string_view tag, size_t column, const std::string& markup) {
    text_ += fmt::format("<{0}{1}>{2}</{0}>", tag,
                         columns[column].is_number ? R"( class="number")" : "", markup);
  };
  text_ += "<div class=\"scroll\"><table>\n<thead><tr>";
  for (const size_t column : shown) add_cell("th", column, Svg::escaped(columns[column].heading));
  text_ += "</tr></thead>\n<tbody>\n";
  for (const Row& row : rows) {
    text_ += "<tr>";
    for (const size_t column : shown) {
      const std::string text = Svg::escaped(row.cells[column]);
      add_cell("td", column,
               column > 0 || row.sheet < 0 ? text
                                           : fmt::format(R"({}<a href="#sheet-{}">{}</a>)",
                                                         swatch_of(row.sheet), row.sheet, text));
    }
    text_ += "</tr>\n";
  }
  text_ += "</tbody></table></div>\n";
}

void PrintedPage::picture(std::string_view svg) {
  text_ += fmt::format("<figure>\n{}</figure>\n", svg);
}

std::string PrintedPage::finish() const { return text_ + "</section>\n</html>\n"; }

}  // namespace salvo
