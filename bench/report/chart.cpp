#include "bench/report/chart.h"

#include <fmt/format.h>

#include <algorithm>

#include "bench/report/scale.h"
#include "host/support/io/svg.h"

namespace salvo::report {
namespace {

// At one column of a journal, some 85 mm, the text is 7 points high.
constexpr double chart_width = 480;
constexpr double plot_left = 70;
constexpr double plot_right = 468;
constexpr double plot_top = 10;
constexpr double plot_bottom = 280;
constexpr double legend_top = 345;
constexpr double legend_line = 20;
constexpr double key_width = 34;
constexpr double letter_width = 7.6;

// The colours are Okabe and Ito's, which the colour-blind can tell apart. The lists' lengths share
// no factor, so that no two series look alike.
constexpr std::string_view colours[] = {"#0072B2", "#D55E00", "#009E73", "#000000",
                                        "#CC79A7", "#E69F00", "#56B4E9"};
constexpr std::string_view dashes[] = {"none", "7 3", "2 2.5", "9 3 2 3"};
constexpr std::string_view outlines[] = {
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", "m-3.2-3.2h6.4v6.4h-6.4z", "m0-4.3l4 7h-8z",
    "m0-4.4l4.4 4.4l-4.4 4.4l-4.4-4.4z", "m-3.3-3.3l6.6 6.6m0-6.6l-6.6 6.6"};

void stroke(Svg& svg, const std::string& path, const Series& series, bool dashed) {
  if (path.empty()) return;
  svg.add(fmt::format(
      R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-dasharray="{}"/>)", path,
      colours[series.style % std::size(colours)], dashed ? 1.8 : 1.3,
      dashes[dashed ? series.style % std::size(dashes) : 0]));
}

std::string mark_at(double x, double y, const Series& series) {
  return fmt::format("M{:.1f} {:.1f}{}", x, y, outlines[series.style % std::size(outlines)]);
}

bool has_marks(const Series& series) {
  return series.shape == Series::marks || series.shape == Series::joined_marks;
}

void draw_series(Svg& svg, const Series& series, const Scale& x, const Scale& y) {
  std::string line;
  std::string marks;
  Point drawn{NAN, NAN};
  for (const Point& point : series.points) {
    const Point at{x(point.x), y(point.y)};
    // Thousands of runs need no more points than there are pixels.
    if (std::hypot(at.x - drawn.x, at.y - drawn.y) < 0.4 && &point != &series.points.back())
      continue;
    drawn = at;
    if (series.shape == Series::steps) {
      if (line.empty()) line = fmt::format("M{:.1f} {:.1f}", at.x, y(0));
      line += fmt::format("H{:.1f}V{:.1f}", at.x, at.y);
    } else if (series.shape != Series::marks) {
      line += fmt::format("{}{:.1f} {:.1f}", line.empty() ? 'M' : 'L', at.x, at.y);
    }
    if (has_marks(series)) marks += mark_at(at.x, at.y, series);
    if (std::isfinite(point.low + point.high)) {
      marks += fmt::format("M{:.1f} {:.1f}h5h-2.5V{:.1f}h2.5h-5", at.x - 2.5, y(point.low),
                           y(point.high));
    }
  }
  if (series.shape == Series::steps) line += fmt::format("H{}", plot_right);
  stroke(svg, line, series, true);
  stroke(svg, marks, series, false);
}

void draw_axes(Svg& svg, const Chart& chart, const Scale& x, const Scale& y) {
  std::string grid;
  std::string frame =
      fmt::format("M{0} {1}H{2}V{3}H{0}z", plot_left, plot_top, plot_right, plot_bottom);
  for (const double tick : x.ticks()) {
    grid += fmt::format("M{:.1f} {}V{}", x(tick), plot_top, plot_bottom);
    frame += fmt::format("M{:.1f} {}v4", x(tick), plot_bottom);
    svg.text(x(tick), plot_bottom + 19, R"(font-size="13" text-anchor="middle")",
             Scale::label(tick));
  }
  for (const double tick : y.ticks()) {
    grid += fmt::format("M{} {:.1f}H{}", plot_left, y(tick), plot_right);
    frame += fmt::format("M{} {:.1f}h-4", plot_left, y(tick));
    svg.text(plot_left - 7, y(tick) + 4.5, R"(font-size="13" text-anchor="end")",
             Scale::label(tick));
  }
  svg.add(fmt::format(R"(<path d="{}" stroke="#e4e4e4" stroke-width="0.7"/>)", grid));
  if (chart.level) {
    svg.add(fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#777"/>)", plot_left, y(*chart.level),
                        plot_right));
  }
  svg.add(fmt::format(R"(<path d="{}" fill="none" stroke="black" stroke-width="0.9"/>)", frame));
  svg.text((plot_left + plot_right) / 2, plot_bottom + 40, R"(font-size="14" text-anchor="middle")",
           chart.x.label);
  svg.text(-(plot_top + plot_bottom) / 2, 16,
           R"svg(font-size="14" text-anchor="middle" transform="rotate(-90)")svg", chart.y.label);
}

struct Key {
  double x;
  double y;
  std::string name;
};

/// Places the legend in rows below the plot, where it hides no data.
std::vector<Key> lay_out_legend(const Chart& chart) {
  constexpr int longest = 46;
  std::vector<Key> keys;
  double x = plot_left;
  double y = legend_top;
  for (const Series& series : chart.series) {
    const std::string name = Svg::shortened(series.name, longest);
    const auto letters = static_cast<double>(std::ranges::count_if(
        name, [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; }));
    const double width = key_width + letters * letter_width;
    if (x > plot_left && x + width > chart_width) {
      x = plot_left;
      y += legend_line;
    }
    keys.push_back({x, y, name});
    x += width + 16;
  }
  return keys;
}

}  // namespace

void Chart::drop_unplottable() {
  const auto shows = [](const Axis& axis, double value) {
    return std::isfinite(value) && (!axis.logarithmic || value > 0);
  };
  for (Series& one : series) {
    std::erase_if(one.points,
                  [&](const Point& point) { return !shows(x, point.x) || !shows(y, point.y); });
  }
  std::erase_if(series, [](const Series& one) { return one.points.empty(); });
}

std::string to_svg(const Chart& chart) {
  std::vector<double> xs;
  std::vector<double> ys;
  if (chart.level) ys.push_back(*chart.level);
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
      if (std::isfinite(point.low + point.high)) ys.insert(ys.end(), {point.low, point.high});
    }
  }
  const Scale x(chart.x, xs, plot_left, plot_right);
  const Scale y(chart.y, ys, plot_bottom, plot_top);
  const std::vector<Key> keys = lay_out_legend(chart);

  constexpr double note_line = 16;
  Svg svg(chart_width, keys.back().y + 10 + note_line * static_cast<double>(chart.notes.size()));
  svg.add(R"(<g font-family="Helvetica, Arial, sans-serif">)");
  draw_axes(svg, chart, x, y);
  for (size_t index = 0; const Series& series : chart.series) {
    draw_series(svg, series, x, y);
    const Key& key = keys[index++];
    const double middle = key.y - 4.5;
    if (series.shape != Series::marks)
      stroke(svg, fmt::format("M{:.1f} {:.1f}h28", key.x, middle), series, true);
    if (has_marks(series)) stroke(svg, mark_at(key.x + 14, middle, series), series, false);
    svg.text(key.x + key_width, key.y, R"(font-size="13")", key.name);
  }
  for (double baseline = keys.back().y + 3; const std::string& note : chart.notes) {
    svg.text(plot_left, baseline += note_line, R"(font-size="12" fill="#555")", note);
  }
  svg.add("</g>");
  return svg.finish();
}

}  // namespace salvo::report
