#include "host/support/io/svg.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/support/io/text_file.h"

namespace salvo {

Svg::Svg(double width, double height) {
  add(fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
                  R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="sans-serif">)",
                  width, height));
  add(R"(<rect width="100%" height="100%" fill="white"/>)");
}

Svg::Svg(double width, double height, std::string_view title, std::string_view subtitle)
    : Svg(width, height) {
  text(24, 32, R"(font-size="20" font-weight="bold")", title);
  text(24, 54, R"(font-size="14" fill="#555")", subtitle);
}

void Svg::add(std::string_view element) { body_.append(element).push_back('\n'); }

void Svg::text(double x, double y, std::string_view attributes, std::string_view content) {
  add(fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)", x, y, attributes,
                  escaped(content)));
}

std::string Svg::escaped(std::string_view content) {
  std::string text;
  for (const char c : without_controls(content)) {
    if (c == '<' || c == '>' || c == '&') {
      text += fmt::format("&#{};", int{c});
    } else {
      text += c;
      // U+FFFE and U+FFFF are not XML, and become U+FFFD.
      if (text.ends_with("\xef\xbf\xbe") || text.ends_with("\xef\xbf\xbf")) text.back() = '\xbd';
    }
  }
  return text;
}

std::string Svg::shortened(std::string_view text, int letters) {
  for (size_t at = 0; at < text.size(); ++at) {
    const bool begins_letter = (static_cast<unsigned char>(text[at]) & 0xc0U) != 0x80;
    if (begins_letter && letters-- == 0) return std::string(text.substr(0, at)) + "\u2026";
  }
  return std::string(text);
}

std::string Svg::finish() const { return body_ + "</svg>\n"; }

std::string Svg::colour(int number) {
  constexpr std::array lightnesses{0.39, 0.29, 0.47};
  constexpr double saturation = 0.7;
  const double lightness = lightnesses[static_cast<size_t>(number) % lightnesses.size()];
  const int64_t hue = 210 + int64_t{number} * 137;
  // Converters for print know only SVG 1.1, whose colours are red, green and blue.
  const auto channel = [&](int offset) {
    const double hour = static_cast<double>((hue + offset) % 360) / 30;
    const double dip = std::clamp(std::min(hour - 3, 9 - hour), -1.0, 1.0);
    return std::lround(255 * lightness * (1 - saturation * dip));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(240), channel(120));
}

}  // namespace salvo
