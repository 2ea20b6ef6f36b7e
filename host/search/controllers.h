// The algorithms that --algorithm names.
#pragma once

#include "host/search/parameters.h"
#include "host/search/search.h"

namespace salvo {

struct Controller {
  std::string_view name;
  std::span<const Parameter> parameters;
  void (*run)(Search& search, const Parameters& parameters);
};

/// The first is what "auto" means.
std::span<const Controller> controllers();
const Controller& controller_named(std::string_view name);

}  // namespace salvo
