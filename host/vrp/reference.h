// The naive counterpart of the routing kernels.
#pragma once

#include "host/search/reference.h"
#include "host/vrp/instance.h"

namespace salvo::vrp {

std::unique_ptr<Reference> make_reference(Instance instance);

}  // namespace salvo::vrp
