// A map of the routes, as SVG.
#pragma once

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

std::string plot(const Instance& instance, const Tours& tours);

/// The nodes as a map shows them, with a degree of longitude as long as it is at the depot.
std::vector<Point> map_points(const Instance& instance);

/// A small map of one route in this colour, with the numbers of its stops.
std::string sketch(const Instance& instance, const std::vector<Point>& points, const Tour& tour,
                   const std::string& colour);

}  // namespace salvo::vrp
