#include "host/support/io/timeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/support/io/svg.h"

namespace salvo {
namespace {

/// A round step of which the span has at most a dozen.
double tick_step(double span, bool counts_minutes) {
  const double least = span / 12;
  for (const double minutes : {1, 5, 15, 30, 60, 120, 240, 360, 720, 1440}) {
    if (counts_minutes && minutes >= least) return minutes;
  }
  const double decade = std::pow(10, std::floor(std::log10(least)));
  return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

}  // namespace

std::string to_svg(const Timeline& timeline) {
  constexpr double width = 960;
  constexpr double left = 170;
  constexpr double right = 930;
  constexpr double top = 28;
  constexpr double row_height = 26;
  double first = INFINITY;
  double last = -first;
  for (const Timeline::Row& row : timeline.rows) {
    for (const Timeline::Bar& bar : row.bars) {
      first = std::min(first, bar.begin);
      last = std::max(last, bar.end);
    }
  }
  if (!std::isfinite(last - first)) first = last = 0;
  const double step = tick_step(std::max(last - first, 1e-3), timeline.counts_minutes);
  first = std::floor(first / step) * step;
  const int steps = std::max(static_cast<int>(std::ceil((last - first) / step)), 1);
  const auto x = [&](double time) {
    return left + (right - left) * (time - first) / (steps * step);
  };

  const double bottom = top + row_height * static_cast<double>(timeline.rows.size());
  Svg svg(width, bottom + 6);
  for (int tick = 0; tick <= steps; ++tick) {
    const double time = first + tick * step;
    svg.add(fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#ddd"/>)", x(time), top - 4, bottom));
    svg.text(x(time), top - 10, R"(font-size="12" text-anchor="middle")", timeline.time_text(time));
  }
  for (int number = 0; const Timeline::Row& row : timeline.rows) {
    constexpr int longest_name = 22;
    const double middle = top + (number + 0.5) * row_height;
    const std::string colour = Svg::colour(number++);
    svg.text(left - 10, middle + 4, R"(font-size="13" text-anchor="end")",
             Svg::shortened(row.name, longest_name));
    for (const Timeline::Bar& bar : row.bars) {
      if (bar.kind != Timeline::Bar::working && bar.end <= bar.begin) continue;
      constexpr std::string_view styles[] = {R"(stroke-width="18")", R"(stroke-width="4")",
                                             R"(stroke-width="2" stroke-dasharray="2 3")"};
      svg.add(
          fmt::format(R"(<path d="M{:.1f} {:.1f}h{:.1f}" stroke="{}" {}><title>{}</title></path>)",
                      x(bar.begin), middle, std::max(x(bar.end) - x(bar.begin), 1.0), colour,
                      styles[bar.kind], Svg::escaped(bar.title)));
    }
  }
  return svg.finish();
}

}  // namespace salvo
