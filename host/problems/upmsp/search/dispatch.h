// Builds a factory's schedule as a dispatcher would: whichever machine is free first takes the job
// that is most urgent for it. It is a rule of apparent tardiness cost, with setups.
#pragma once

#include "host/engine/sequences/sequences.h"
#include "host/problems/upmsp/model/factory.h"

namespace salvo::upmsp {

/// The best of a few settings of the rule.
Sequences dispatched(const Factory& factory);
Sequences dispatched_at_random(const Factory& factory, kernels::Random& random);

}  // namespace salvo::upmsp
