// Lists the algorithms that --algorithm names.
#pragma once

#include "host/engine/search/parameters.h"
#include "host/engine/search/search.h"

namespace salvo {

struct Controller {
  std::string_view name;
  std::vector<Parameter> parameters;
  void (*run)(Search& search, const Parameters& parameters);
  /// Returns the iterations of a short search, with which a search for a target begins.
  int64_t (*first_round)(int elements);
  bool proves_bound = false;  ///< If it does, the problem's own bound is not computed first.
  bool needs_solver = false;
  double patience = 1;  ///< This scales the time that it gets where no limit is given.
  /// A baseline is a published method, which spends its time in descents and has no rounds.
  bool is_baseline = false;
  bool is_one_descent = false;    ///< It soon ends by itself, and has the width 1 by default.
  bool is_on_host = false;        ///< It searches one solution without the kernels.
  bool gains_from_width = false;  ///< Its solutions learn from each other.
};

Controller ils_controller();
Controller ga_controller();
Controller sa_controller();
Controller tabu_controller();
Controller memetic_controller();
Controller descent_controller();
Controller rvnd_controller();

std::span<const Controller> controllers();

}  // namespace salvo
