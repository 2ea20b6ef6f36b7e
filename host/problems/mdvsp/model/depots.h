// Gives chains of trips their depots at least cost: a transportation problem.
#pragma once

#include <functional>
#include <span>

#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

using Chain = std::vector<int>;
using ChainCost = std::function<int64_t(const Chain& chain, int depot)>;

/// If there are more chains than vehicles, some depots stay over their capacity. With the `fees`
/// that it can return, every chain is at its cheapest depot.
Vehicles assign_depots(std::vector<Chain> chains, std::span<const int> capacities,
                       const ChainCost& cost, std::vector<int64_t>* fees = nullptr);

/// The same for each day of an instance. A depot at which a chain breaks no rule comes first.
Vehicles assign_depots(const Instance& instance, std::vector<Chain> chains);

}  // namespace salvo::mdvsp
