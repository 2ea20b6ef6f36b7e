// What the library's functions share.
#pragma once

#include "host/engine/run/record.h"
#include "salvo/outputs.h"

namespace salvo {

/// What a result and a message call an instance that has no file.
inline constexpr const char* path_of_text = "text";

struct Solved {
  Result result;
  LoadedInstance loaded;
  std::optional<Solution> solution;
};

/// Runs a search on the instance that `load` returns. A GPU may be starting meanwhile.
Solved solve_loaded(const std::function<LoadedInstance()>& load, const Options& options,
                    const Monitor& monitor, const Outputs& outputs = {});

}  // namespace salvo
