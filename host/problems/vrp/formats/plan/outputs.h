// The plan for a dispatcher: a table, a page to print, and a layer for a map.
#pragma once

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

std::string to_csv(const Instance& instance, const Tours& tours);
/// One page that needs no other file, with a map, a timeline and a sheet for each driver.
std::string to_html(const Instance& instance, const Tours& tours);
std::string to_geojson(const Instance& instance, const Tours& tours);

}  // namespace salvo::vrp
