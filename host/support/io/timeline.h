// Draws what each of some vehicles or machines does over time, with a row for each.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace salvo {

struct Timeline {
  struct Bar {
    /// Working is a tall bar, moving a thin one, waiting a dotted line, and a mark lies under them.
    enum Kind : uint8_t { working, moving, waiting, mark };

    Kind kind;
    double begin;
    double end;
    std::string title;
    std::string colour = {};  ///< If it is empty, the bar has the colour of its row's place.
    std::string label = {};   ///< It is written on the bar, if it fits.
  };
  struct Row {
    std::string name;
    std::vector<Bar> bars;
  };
  /// An entry of the legend.
  struct Key {
    Bar::Kind kind;
    std::string colour;
    std::string name;
  };

  std::vector<Row> rows;
  bool counts_minutes = false;  ///< If so, the ticks are at round clock times.
  std::function<std::string(double)> time_text;
  std::vector<Key> legend = {};
  std::string title = {};  ///< A figure in a page needs none.
  std::string subtitle = {};
};

std::string to_svg(const Timeline& timeline);

}  // namespace salvo
