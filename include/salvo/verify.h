// Tests a claim, as the commands check and replay do.
#pragma once

#include "salvo/input.h"
#include "salvo/solve.h"

namespace salvo {

struct Check {
  bool holds = false;  ///< It is feasible, and any objective and bound that it states are right.
  std::optional<double> objective = {};  ///< Recomputed; absent if the solution is infeasible.
  std::string fault = {};                ///< Why it does not hold; otherwise empty.
  std::string report = {};               ///< The lines that the command prints.
};

/// Of the options it takes those that say how a file is read. Throws InputError.
Check check(const Input& instance, const Input& solution, const Options& options = {},
            const Monitor& monitor = {});

struct Replay {
  bool agrees = false;
  /// It differs since another release made the result, whose solution checks all the same.
  bool is_of_other_release = false;
  std::string trajectory = {};  ///< Of the repeated search.
  std::string report = {};      ///< The lines that the command prints.
};

/// An instance without a path is looked for where the result says. Of the options it takes the
/// backend's, the trace, and the places of further files. Throws InputError or BackendError.
Replay replay(const Input& result, const Input& instance = {}, const Options& options = {},
              const Monitor& monitor = {});

}  // namespace salvo
