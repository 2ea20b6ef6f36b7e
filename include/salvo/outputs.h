// Solving with files to write, and writing a result's solution in another format later.
#pragma once

#include <vector>

#include "salvo/input.h"
#include "salvo/solve.h"

namespace salvo {

/// None of these may replace an input. A long search also writes them while it goes on.
struct Outputs {
  std::vector<std::string> files = {};  ///< As --output: each ending names a format.
  std::string plot = {};                ///< As --plot.
  std::string feed = {};                ///< As --write-gtfs.
  std::optional<double> interval = {};  ///< As --checkpoint-interval.
};

/// Throws InputError or BackendError. An output that fails after the search is only a warning, so
/// that the result is not lost.
Result solve_input(const Input& instance, const Options& options = {}, const Monitor& monitor = {},
                   const Outputs& outputs = {});

// These two read the instance again, as replay() does. They throw InputError.

/// The solution of a result in the format of an ending, such as ".svg" or ".csv".
std::string render(const Input& result, const Input& instance, const std::string& ending,
                   const Options& options = {}, const Monitor& monitor = {});
/// Writes the files that the run could have written.
void save(const Input& result, const Input& instance, const Outputs& outputs,
          const Options& options = {}, const Monitor& monitor = {});

}  // namespace salvo
