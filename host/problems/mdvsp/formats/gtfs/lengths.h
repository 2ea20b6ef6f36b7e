// Measures how far each run of a feed goes.
#pragma once

#include "host/problems/mdvsp/formats/gtfs/service_day.h"

namespace salvo::gtfs {

struct Lengths {
  std::vector<double> metres;  ///< By run.
  int estimated = 0;           ///< So many runs have no shape.
};

/// A run is as long as its shape. Without one, it is `detour` times the way from stop to stop.
Lengths measure_runs(const TextFile& feed, const ServiceDay& day, double detour,
                     std::vector<std::string>& warnings);

}  // namespace salvo::gtfs
