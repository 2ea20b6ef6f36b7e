// The stops that a plan leaves unserved, and why.
#pragma once

#include <string>
#include <vector>

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// The customers that no tour visits, in rising order.
std::vector<int> unserved(const Instance& instance, const Tours& tours);

/// A tour for this customer alone, or for its pair.
Tour tour_for(const Instance& instance, int customer, int type);

/// Why a plan may have left this customer out, as in "no vehicle may visit it".
std::string why_unserved(const Instance& instance, int customer);

/// Takes out the reloads that do not stand between two stops.
void drop_idle_reloads(std::vector<int>& customers);

/// Keeps as much of a tour as can be driven: each stop or pair in turn stays if it still fits.
Tour feasible_part(const Instance& instance, const Tour& tour);

}  // namespace salvo::vrp
