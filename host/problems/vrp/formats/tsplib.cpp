#include "host/problems/vrp/formats/tsplib.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/formats/vrplib_layout.h"

namespace salvo::vrp {
namespace {

double nearest_whole(double value) { return std::floor(value + 0.5); }

Coordinates offsets(const Coordinates& from, const Coordinates& to) {
  return {std::abs(from[0] - to[0]), std::abs(from[1] - to[1]), std::abs(from[2] - to[2])};
}

double spatial_length(const Coordinates& from, const Coordinates& to) {
  const auto [x, y, z] = offsets(from, to);
  return nearest_whole(std::sqrt(x * x + y * y + z * z));
}

double manhattan_length(const Coordinates& from, const Coordinates& to) {
  const auto [x, y, z] = offsets(from, to);
  return nearest_whole(x + y + z);
}

double maximum_length(const Coordinates& from, const Coordinates& to) {
  return nearest_whole(std::ranges::max(offsets(from, to)));
}

double pseudo_euclidean_length(const Coordinates& from, const Coordinates& to) {
  const auto [x, y, z] = offsets(from, to);
  return std::ceil(std::sqrt((x * x + y * y) / 10));
}

double geographical_length(const Coordinates& from, const Coordinates& to) {
  // The published optima rest on this short value of pi.
  const auto radians = [](double coordinate) {
    return 3.141592 * degrees_of(coordinate) / 180;  // NOLINT(modernize-use-std-numbers)
  };
  constexpr double radius = 6378.388;
  const double across = std::cos(radians(from[1]) - radians(to[1]));
  const double cosine = ((1 + across) * std::cos(radians(from[0]) - radians(to[0])) -
                         (1 - across) * std::cos(radians(from[0]) + radians(to[0]))) /
                        2;
  return std::floor(radius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1);
}

constexpr TabulatedMetric metrics[] = {
    {"ATT", 2, pseudo_euclidean_length}, {"GEO", 2, geographical_length},
    {"EUC_3D", 3, spatial_length},       {"MAN_2D", 2, manhattan_length},
    {"MAN_3D", 3, manhattan_length},     {"MAX_2D", 2, maximum_length},
    {"MAX_3D", 3, maximum_length}};

}  // namespace

std::span<const TabulatedMetric> tabulated_metrics() { return metrics; }

double degrees_of(double coordinate) {
  const double whole = std::trunc(coordinate);
  return whole + 5 * (coordinate - whole) / 3;
}

bool is_tour_file(const TextFile& file) {
  return std::ranges::any_of(file.lines(), [](const Line& line) {
    const auto key = split_key(line.text);
    return key && key->first == "TOUR_SECTION";
  });
}

Tours read_tour_file(const Instance& instance, const TextFile& file) {
  const VrplibLayout layout(file);
  const int nodes = instance.customers() + 1;
  if (const auto size = layout.key("DIMENSION"); size && parse_number(size->text) != nodes) {
    file.fail(size->number, fmt::format("DIMENSION is {}, but the instance has {} nodes",
                                        quote(size->text), nodes));
  }
  const Section* const section = layout.section("TOUR_SECTION");
  if (section == nullptr) file.fail(file.last_line(), "the file ends without TOUR_SECTION");
  Tours tours;
  std::vector<int> cycle;
  const auto close = [&](int line) {
    if (cycle.empty()) return;
    if (cycle.size() > 1 && cycle.front() == cycle.back()) cycle.pop_back();
    if (std::ranges::count(cycle, 0) != 1)
      file.fail(line, "the tour that ends here must have node 1 once, as that is the depot");
    std::ranges::rotate(cycle, std::ranges::find(cycle, 0));
    if (cycle.size() > 1) tours.push_back({0, {cycle.begin() + 1, cycle.end()}});
    cycle.clear();
  };
  section->each_word([&](int line, std::string_view word) {
    if (parse_number(word) == -1) {
      close(line);
    } else {
      cycle.push_back(file.integer(line, word, "a node's number", 1, nodes) - 1);
    }
  });
  close(file.last_line());
  return tours;
}

std::string to_tour_file(const Instance& instance, const Tours& tours) {
  std::string text = fmt::format(
      "NAME : {}.tour\nCOMMENT : Length = {}\nTYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION\n",
      instance.name, total_cost(instance, tours), instance.customers() + 1);
  for (const Tour& tour : tours) {
    text += "1\n";
    for (const int customer : tour.customers) text += fmt::format("{}\n", customer + 1);
    text += "-1\n";
  }
  return text + "EOF\n";
}

}  // namespace salvo::vrp
