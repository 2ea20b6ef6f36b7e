// The multicommodity flow model of bus scheduling, and the arcs that reduced costs leave of it.
#pragma once

#include "host/problems/mdvsp/search/relaxation.h"
#include "host/support/lp/program.h"

namespace salvo::mdvsp {

/// A connection as driven by a vehicle of one depot.
struct Arc {
  int depot;
  int from;  ///< A trip, or at_depot.
  int to;

  auto operator<=>(const Arc&) const = default;
};

struct ArcSelection {
  std::vector<Arc> arcs;  ///< Sorted.
  int64_t others_cost;    ///< No schedule with another arc costs less. INT64_MAX if there is none.
};

/// Ranks arcs by the least reduced cost of a vehicle that drives them. Keeps at most `most`, and
/// none that only schedules of `ceiling` or more can have. Nothing if it is stopped.
std::optional<ArcSelection> select_arcs(const Network& network, const Duals& duals, size_t most,
                                        int64_t ceiling, const Stop& stop);

/// Sorted.
std::vector<Arc> arcs_of(const Vehicles& vehicles);

/// A column for each arc, in their order.
void write_arc_model(const Network& network, std::span<const Arc> arcs, lp::Model& program);

/// Every arc that some vehicle can drive.
std::vector<Arc> all_arcs(const Network& network);

/// From the values of an integer solution of that model. The arcs must be sorted.
Vehicles vehicles_on(std::span<const Arc> arcs, std::span<const double> values);

}  // namespace salvo::mdvsp
