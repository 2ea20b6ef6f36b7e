// Loads the instance of a stored result again.
#pragma once

#include "host/engine/run/result_file.h"
#include "salvo/input.h"

namespace salvo {

/// An instance without a path is looked for where the result says. The options must have adopted
/// the result's. Throws InputError if it is missing or has changed.
LoadedInstance recorded_instance(const ResultFile& result, Input instance, const Options& options);

}  // namespace salvo
