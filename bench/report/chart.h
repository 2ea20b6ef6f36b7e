// Plots for a paper: no title, and series that differ in grey print as well as in colour.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace salvo::report {

struct Axis {
  std::string label;
  bool logarithmic = false;
  std::vector<double> includes = {};  ///< The axis spans these values, whatever the data.
  std::vector<double> ticks = {};     ///< If none are given, they are chosen to suit the data.
};

struct Point {
  double x = 0;
  double y = 0;
  double low = NAN;  ///< An error bar, if there is one, reaches from low to high.
  double high = NAN;
};

struct Series {
  enum Info : uint8_t { curve, joined_marks, marks, steps };

  std::string name;
  size_t style = 0;  ///< A series has the same style in every plot of a report.
  Info shape = curve;
  std::vector<Point> points = {};  ///< They are sorted by x, unless they are only marks.
};

struct Chart {
  Axis x;
  Axis y;
  std::vector<Series> series = {};
  std::optional<double> level = {};  ///< A horizontal line is drawn at this height.
  /// Lines below the legend, for what must not get lost when the plot leaves its caption behind.
  std::vector<std::string> notes = {};

  /// Drops the points that no axis can show, and the series that are left with none.
  void drop_unplottable();
};

std::string to_svg(const Chart& chart);

}  // namespace salvo::report
