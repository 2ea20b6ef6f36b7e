#include "host/support/io/timeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/support/io/svg.h"

namespace salvo {
namespace {

/// The least round step that is at least so long.
double tick_step(double least, bool counts_minutes) {
  for (const double minutes : {1, 5, 15, 30, 60, 120, 240, 360, 720, 1440, 2880, 10'080}) {
    if (counts_minutes && minutes >= least) return minutes;
  }
  if (counts_minutes) return 1440 * std::ceil(least / 1440);
  const double decade = std::pow(10, std::floor(std::log10(least)));
  return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

class TimelinePicture {
 public:
  explicit TimelinePicture(const Timeline& timeline)
      : timeline_(timeline), row_height_(timeline.rows.size() > 40 ? 13 : 26) {
    double last = -first_;
    for (const Timeline::Row& row : timeline.rows) {
      for (const Timeline::Bar& bar : row.bars) {
        first_ = std::min(first_, bar.begin);
        last = std::max(last, bar.end);
      }
    }
    if (!std::isfinite(last - first_)) first_ = last = 0;
    // Long labels, such as those with a date, need more room.
    const double ticks = timeline.time_text(last).size() > 8 ? 6 : 12;
    step_ = tick_step(std::max(last - first_, 1e-3) / ticks, timeline.counts_minutes);
    first_ = std::floor(first_ / step_) * step_;
    steps_ = std::max(static_cast<int>(std::ceil((last - first_) / step_)), 1);
  }

  [[nodiscard]] std::string draw() const {
    const double legend_top = timeline_.title.empty() ? 0 : Svg::top;
    const double top = legend_top + 28 + legend_lines() * line_height;
    const double bottom = top + row_height_ * static_cast<double>(timeline_.rows.size());
    Svg svg = timeline_.title.empty() ? Svg(width, bottom + 6)
                                      : Svg(width, bottom + 6, timeline_.title, timeline_.subtitle);
    draw_legend(svg, legend_top);
    for (int tick = 0; tick <= steps_; ++tick) {
      const double time = first_ + tick * step_;
      svg.add(fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#ddd"/>)", x(time), top - 4, bottom));
      svg.text(x(time), top - 10, R"(font-size="12" text-anchor="middle")",
               timeline_.time_text(time));
    }
    for (int number = 0; const Timeline::Row& row : timeline_.rows) {
      constexpr int longest_name = 22;
      const double middle = top + (number + 0.5) * row_height_;
      svg.text(left - 10, middle + 4,
               fmt::format(R"(font-size="{}" text-anchor="end")", is_roomy() ? 13 : 11),
               Svg::shortened(row.name, longest_name));
      for (const Timeline::Bar& bar : row.bars) draw_bar(svg, bar, middle, Svg::colour(number));
      ++number;
    }
    return svg.finish();
  }

 private:
  static constexpr double width = 960;
  static constexpr double left = 170;
  static constexpr double right = 905;
  static constexpr int keys_per_line = 7;
  static constexpr double line_height = 20;

  [[nodiscard]] bool is_roomy() const { return row_height_ > 20; }
  [[nodiscard]] double legend_lines() const {
    return std::ceil(static_cast<double>(timeline_.legend.size()) / keys_per_line);
  }
  [[nodiscard]] double x(double time) const {
    return left + (right - left) * (time - first_) / (steps_ * step_);
  }

  static void stroke(Svg& svg, const Timeline::Bar& bar, double from, double length, double middle,
                     double height) {
    using enum Timeline::Bar::Kind;
    const double thickness[] = {height, height > 10 ? 4.0 : 3.0, 2, 2.5};
    svg.add(fmt::format(
        R"(<path d="M{:.1f} {:.1f}h{:.1f}" stroke="{}" stroke-width="{}"{}><title>{}</title></path>)",
        from, middle + (bar.kind == mark ? height / 2 + 2 : 0), length, bar.colour,
        thickness[bar.kind], bar.kind == waiting ? R"( stroke-dasharray="2 3")" : "",
        Svg::escaped(bar.title)));
  }

  void draw_bar(Svg& svg, Timeline::Bar bar, double middle, const std::string& row_colour) const {
    const bool works = bar.kind == Timeline::Bar::working;
    if (!works && bar.end <= bar.begin) return;
    if (bar.colour.empty()) bar.colour = row_colour;
    // A hair of white parts two bars that touch.
    const double length = std::max(x(bar.end) - x(bar.begin) - (works ? 0.7 : 0), 1.0);
    stroke(svg, bar, x(bar.begin), length, middle, is_roomy() ? 18 : 9);
    if (bar.label.empty() || !is_roomy() ||
        length < 2 + 6.5 * static_cast<double>(bar.label.size()))
      return;
    svg.text(x(bar.begin) + length / 2, middle + 4,
             R"(font-size="10" text-anchor="middle" fill="white")", bar.label);
  }

  void draw_legend(Svg& svg, double top) const {
    constexpr int longest_name = 14;
    for (int number = 0; const auto& [kind, colour, name] : timeline_.legend) {
      const auto [line, column] = std::div(number++, keys_per_line);
      const double from = 24 + column * (width - 48) / keys_per_line;
      const double middle = top + (line + 0.5) * line_height;
      stroke(svg, {kind, 0, 0, name, colour}, from, 18, middle, 10);
      svg.text(from + 24, middle + 4, R"(font-size="12")", Svg::shortened(name, longest_name));
    }
  }

  const Timeline& timeline_;
  double row_height_;
  double first_ = INFINITY;
  double step_ = 1;
  int steps_ = 1;
};

}  // namespace

std::string to_svg(const Timeline& timeline) { return TimelinePicture(timeline).draw(); }

}  // namespace salvo
