// Hostile names in each format of a report, read back by the programs that people use.
#include "bench/report/formats.h"

#include "bench/report/report.h"
#include "bench/speedup/study_file.h"
#include "host/support/io/csv.h"
#include "tests/studies/made_up.h"

namespace salvo::test {
namespace {

const std::vector<std::string>& hostile_names() {
  static const std::vector<std::string> names{
      "<img src=x onerror=\"document.title='broken'\">",
      "</td></svg><script>document.title='broken'</script>",
      "=1+1, \"quoted\"; 'x' &amp; ]]>",
      "[1cm]\\input{absent} 50% $_^^5c#~}{ --",
      "*a* | `b` ![c](d) www.e.invalid",
      "Z\u00fcrich \u0141\u00f3d\u017a \u00fe \u4e2d \U0001f68c"};
  return names;
}

/// Long and wide enough for LaTeX to break its tables, with every table and plot in it.
class HostileReport : public ::testing::Test {
 protected:
  static std::vector<campaign::ListedInstance> instances() {
    std::vector<campaign::ListedInstance> all;
    for (const std::string& name : hostile_names()) all.push_back(listed(name, 1000, name));
    for (int n = 1; n <= 30; ++n) all.push_back(listed(fmt::format("n{}", n), 1000));
    return all;
  }

  HostileReport() {
    for (size_t instance = 0; instance < 36; ++instance) {
      for (size_t configuration = 0; configuration < 6; ++configuration) {
        made.solve(instance, configuration, 1,
                   static_cast<double>(970 + (instance * 37 + configuration * 5) % 200));
      }
    }
    made.crash(9, 0, 1, hostile_names()[1] + "\n\n\uffff" + hostile_names()[3]);
    speedup::Study study = study_with_gpu();
    study.contestants[0].label = hostile_names()[1];
    for (speedup::Heat& heat : study.heats) {
      heat.subject.instance += hostile_names()[3];
      heat.subject.series = "../" + hostile_names()[0];
    }
    made.scratch.write("speedup.json", speedup::study_text(study));
    report::write_report(report::report_on(made.folder()), made.folder());
  }

  /// In the report's folder. What it prints goes to output().
  [[nodiscard]] bool succeeds(const std::string& command) const {
    // NOLINTNEXTLINE(bugprone-command-processor): the tests' own commands.
    return std::system(
               fmt::format("cd '{}' && ({}) >output 2>errors", made.folder(), command).c_str()) ==
           0;
  }
  [[nodiscard]] std::string output() const { return slurp(made.scratch.path("output")); }

  /// What the function `probe` returns, once the page has loaded.
  [[nodiscard]] Json in_browser(const std::string& probe) const {
    made.scratch.write("probed.html",
                       slurp(made.scratch.path("report.html")) + "<script>" + probe + R"(
      onload = () => { document.body.textContent = "@" + encodeURIComponent(JSON.stringify(probe())) + "@"; };
      </script>)");
    EXPECT_TRUE(
        succeeds(fmt::format("{} --dump-dom \"file://$PWD/probed.html\"", headless_browser)));
    const std::string page = output();
    std::string text;
    for (size_t at = page.find('@', page.find("<body>")) + 1; page.at(at) != '@';
         at += page[at] == '%' ? 3 : 1) {
      text += page[at] == '%' ? static_cast<char>(std::stoi(page.substr(at + 1, 2), nullptr, 16))
                              : page[at];
    }
    return Json::parse(text);
  }

  MadeUpCampaign made{instances(), hostile_names(), 1};
};

TEST_F(HostileReport, ThePageSortsAndShowsNamesAsText) {
  if (!succeeds("command -v chromium")) GTEST_SKIP() << missing_tool("chromium is not installed");
  const std::string speedups = "speedup-any-img-src-x-onerror-document-title-broken-sweep-size.svg";
  const Json plots{slurp(made.scratch.path("report/convergence.svg")),
                   slurp(made.scratch.path("report/" + speedups))};
  const Json seen = in_browser("const files = " + replaced(plots.dump(), "<", "\\u003c") + R"probe(;
    function probe() {
      const table = document.querySelector("#instances table");
      const column = at => Array.from(table.tBodies[0].rows, row => row.cells[at].textContent);
      const sorted = at => (table.tHead.rows[1].cells[at].firstChild.click(), column(at));
      const plots = files.map(svg => new DOMParser().parseFromString(svg, "image/svg+xml"));
      const count = (root, selector) => root.querySelectorAll(selector).length;
      return {
        names: column(0), rising: sorted(6), falling: sorted(6), by_name: sorted(0),
        title: document.title, scripts: document.scripts.length,
        foreign: count(document, "img, [src], [onerror], link, a:not([href^='#'])"),
        figures: count(document, "figure > svg"),
        broken_plots: plots.filter(plot => count(plot, "parsererror, script, img")).length,
        legend: Array.from(plots[0].querySelectorAll("text"), text => text.textContent).slice(-6)};
    })probe");
  for (size_t index = 0; const std::string& name : hostile_names()) {
    EXPECT_EQ(seen["names"][index], name);
    EXPECT_EQ(seen["legend"][index++].get<std::string>().substr(0, 46), name.substr(0, 46));
  }
  EXPECT_EQ(seen["title"], "Campaign " + hostile_names()[0]);
  EXPECT_EQ(seen["foreign"], 0);
  EXPECT_EQ(seen["scripts"], 2);
  EXPECT_EQ(seen["broken_plots"], 0);
  EXPECT_EQ(seen["figures"], 5 + 4);

  // The gaps run from below 0 to above 10, so that their order as text is wrong. One is empty.
  for (const char* direction : {"rising", "falling"}) {
    auto texts = seen[direction].get<std::vector<std::string>>();
    ASSERT_EQ(texts.size(), 36);
    EXPECT_EQ(texts.back(), "");
    texts.pop_back();
    if (direction[0] == 'f') std::ranges::reverse(texts);
    EXPECT_TRUE(std::ranges::is_sorted(texts, {}, [](const std::string& text) {
      return std::stod(text);
    })) << seen[direction];
  }
  EXPECT_TRUE(contains(seen["by_name"].dump(), R"("n8","n9","n10","n11")"));
}

TEST_F(HostileReport, TheLatexCompiles) {
  if (!succeeds("command -v pdflatex")) GTEST_SKIP() << missing_tool("pdflatex is not installed");
  const std::string latex = "pdflatex -no-shell-escape -interaction=nonstopmode -halt-on-error ";
  EXPECT_TRUE(succeeds(latex + "report/report.tex")) << output();
  EXPECT_FALSE(contains(slurp(made.scratch.path("report.log")), "Missing character"));
  made.scratch.write("paper.tex", R"(\documentclass{article}\usepackage{longtable}\begin{document}
                                     \input{report/tests}\input{report/instances}\end{document})");
  EXPECT_TRUE(succeeds(latex + "paper.tex")) << output();
  EXPECT_TRUE(contains(slurp(made.scratch.path("report/instances.tex")),
                       R"(1cm{]}$\backslash$input\{absent\} 50\%)"));
}

TEST_F(HostileReport, CsvAndMarkdownKeepTheirCells) {
  CsvReader csv(TextFile::read(made.scratch.path("report/instances.csv")));
  const CsvReader::Column instance = csv.required({"Instance"});
  const CsvReader::Column reference = csv.required({"Reference"});
  for (const std::string& name : hostile_names()) {
    ASSERT_TRUE(csv.next());
    EXPECT_EQ(csv.text(instance), name[0] == '=' ? "'" + name : name);
    EXPECT_EQ(csv.text(reference), "1000");
  }
  const std::string markdown = slurp(made.scratch.path("report/report.md"));
  EXPECT_EQ(markdown.find_first_of("<>$"), std::string::npos);
  EXPECT_TRUE(contains(markdown, R"(| \*a\* \| \`b\` !\[c\](d) www&#46;e.invalid |)"));
}

TEST(Chart, AnyDataGivesFiniteCoordinates) {
  for (const bool logarithmic : {false, true}) {
    for (const double high : {1.0, 1 + 1e-13, 1.001, 3.0, 1e30}) {
      report::Chart chart{{"x", logarithmic}, {"y", logarithmic}};
      chart.series.push_back(
          {"a", 0, report::Series::joined_marks, {{1, 1}, {NAN, 1}, {2, INFINITY}, {high, high}}});
      chart.drop_unplottable();
      const std::string svg = to_svg(chart);
      EXPECT_FALSE(contains(svg, "nan") || contains(svg, "inf")) << svg;
      EXPECT_TRUE(contains(svg, R"(text-anchor="end")"));
      EXPECT_LT(svg.size(), 6000);
    }
  }
}

}  // namespace
}  // namespace salvo::test
