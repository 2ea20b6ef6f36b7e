// What TSPLIB (Reinelt, 1991) has beyond VRPLIB: further kinds of length, and files of tours.
#pragma once

#include <array>
#include <span>

#include "host/problems/vrp/model/instance.h"
#include "host/support/io/text_file.h"

namespace salvo::vrp {

using Coordinates = std::array<double, 3>;

/// An EDGE_WEIGHT_TYPE that the kernels cannot compute, so that it becomes a matrix.
struct TabulatedMetric {
  std::string_view name;
  size_t axes;
  double (*length)(const Coordinates& from, const Coordinates& to);
};

std::span<const TabulatedMetric> tabulated_metrics();

/// Turns a GEO coordinate, whose decimals are minutes, into degrees.
double degrees_of(double coordinate);

bool is_tour_file(const TextFile& file);
/// The depot is node 1, and customer c is node c + 1. Each tour of the file is a route.
Tours read_tour_file(const Instance& instance, const TextFile& file);
std::string to_tour_file(const Instance& instance, const Tours& tours);

}  // namespace salvo::vrp
