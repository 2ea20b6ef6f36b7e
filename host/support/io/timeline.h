// Draws what each of some vehicles or machines does over time, with a row for each.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace salvo {

struct Timeline {
  struct Bar {
    /// Working is a tall bar, moving a thin one, and waiting a dotted line.
    enum Kind : uint8_t { working, moving, waiting };

    Kind kind;
    double begin;
    double end;
    std::string title;
  };
  struct Row {
    std::string name;
    std::vector<Bar> bars;
  };

  std::vector<Row> rows;        ///< Each has the colour of its place.
  bool counts_minutes = false;  ///< If so, the ticks are at round clock times.
  std::function<std::string(double)> time_text;
};

std::string to_svg(const Timeline& timeline);

}  // namespace salvo
