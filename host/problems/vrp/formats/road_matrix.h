// Reads the answer of OSRM's table service, or of Valhalla's matrix service, from a file.
#pragma once

#include <span>

#include "host/problems/vrp/model/instance.h"
#include "host/support/io/text_file.h"

namespace salvo::vrp {

/// Gives the instance its lengths in km, and its times in minutes if the file has any. `nodes` has
/// the node of each row.
void read_road_matrix(const TextFile& file, std::span<const int> nodes, Instance& instance);

/// The file is an object with such an answer under the name of each profile.
void read_road_profiles(const TextFile& file, std::span<const int> nodes, Instance& instance);

/// Takes the lengths between latitudes and longitudes for a multiple of the great circle, in km.
void estimate_roads(std::optional<double> detour, Instance& instance);

}  // namespace salvo::vrp
