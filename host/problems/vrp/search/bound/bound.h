// A lower bound on the cost of routing, from column generation over ng-routes.
#pragma once

#include <functional>
#include <optional>

#include "host/engine/search/backend.h"
#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// Plans for about so much work, in seconds of one core with vectors, but counts that work and not
/// the clock. Whenever it stops, it returns the best that it has proved, unless that is of no use.
std::optional<double> lower_bound(const Instance& instance, const Backend& backend, double seconds,
                                  const std::function<bool()>& out_of_time);

}  // namespace salvo::vrp
