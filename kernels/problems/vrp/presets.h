// The compiled variants of routing: loads; loads and time; and all that has summaries. A flag for
// each attribute would multiply the build time, so the last skips at run time what an instance
// lacks. day/model.h has one more, with a walker of its own.
#pragma once

#include "kernels/problems/vrp/fleet/model.h"
#include "kernels/sequences/attributes/backhaul_order.h"
#include "kernels/sequences/attributes/capacity.h"
#include "kernels/sequences/attributes/pickups.h"
#include "kernels/sequences/attributes/site_access.h"
#include "kernels/sequences/attributes/soft_windows.h"
#include "kernels/sequences/attributes/time_windows.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

template <class Int, Lengths From>
using Everything =
    Fleet<Int, From, Capacity, TimeWindows, SoftWindows, Pickups, BackhaulOrder, SiteAccess>;

template <class Visit>
auto with_model(Variant variant, const Visit& visit) {
  switch (variant) {
    case Variant::plane32:
      return visit(Routing<int32_t, Lengths::packed_points, Capacity>());
    case Variant::matrix32:
      return visit(Routing<int32_t, Lengths::matrix, Capacity>());
    case Variant::timed32:
      return visit(Routing<int32_t, Lengths::matrix, Capacity, TimeWindows>());
    case Variant::timed64:
      return visit(Routing<int64_t, Lengths::any, Capacity, TimeWindows>());
    case Variant::fleet32:
      return visit(Everything<int32_t, Lengths::matrix>());
    default:
      return visit(Everything<int64_t, Lengths::any>());
  }
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
