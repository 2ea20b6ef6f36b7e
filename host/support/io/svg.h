// Builds the small SVG picture of a plot.
#pragma once

#include <string>
#include <string_view>

namespace salvo {

class Svg {
 public:
  /// Shapes go below this y coordinate, which leaves room for the title.
  static constexpr double top = 70;

  /// Makes a picture without a title, for a figure that gets a caption.
  Svg(double width, double height);
  Svg(double width, double height, std::string_view title, std::string_view subtitle);

  void add(std::string_view element);
  void text(double x, double y, std::string_view attributes, std::string_view content);
  [[nodiscard]] std::string finish() const;

  /// Escapes a user's text, so that it can stand inside an element.
  static std::string escaped(std::string_view content);

  /// Cuts a text of more letters short, and ends it with an ellipsis.
  static std::string shortened(std::string_view text, int letters);

  /// Returns a colour that differs clearly from those of nearby numbers.
  static std::string colour(int number);

 private:
  std::string body_;
};

}  // namespace salvo
