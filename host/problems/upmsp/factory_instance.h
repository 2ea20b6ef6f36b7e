// A factory's tables as an instance of parallel machine scheduling.
#pragma once

#include "host/engine/run/problem.h"

namespace salvo::upmsp {

std::unique_ptr<salvo::Instance> factory_instance(const TextFile& folder, Reading& reading);

}  // namespace salvo::upmsp
