// The kernel that prices ng-routes. The build compiles this file once for each target.
#include "kernels/engine/entry.h"
#include "kernels/problems/vrp/ng_pricing.h"

namespace salvo::kernels {

template <>
Kernel compiled_kernel<vrp::NgPricing, Target::SALVO_TARGET>(int /*variant*/) {
  return kernel_of<vrp::NgPricer, vrp::NgModel>();
}

}  // namespace salvo::kernels
