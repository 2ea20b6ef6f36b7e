// Writes the file of --trace: a row for each epoch of a search. docs/results.md has its columns.
#pragma once

#include <fstream>

#include "host/engine/run/problem.h"

namespace salvo {

class Trace {
 public:
  /// If it `goes_on` from an earlier search, the rows are appended. Throws InputError.
  Trace(std::string path, bool goes_on, const LoadedInstance& loaded, const SearchSpace& space);

  void add(const Epoch& epoch);
  /// Returns a warning if some rows could not be written, and else nothing.
  std::string finish();

 private:
  [[nodiscard]] std::string header() const;

  std::string path_;
  std::vector<std::string> neighbourhoods_;
  Units units_;
  double typical_delta_;
  double objective_unit_;  ///< It is negative where the kernels minimise a negated profit.
  std::ofstream file_;
  double flushed_at_ = 0;
};

/// Throws InputError if the trace would overwrite a file that the run reads, or cannot be written.
void check_trace_path(const LoadedInstance& loaded, const Options& options);

}  // namespace salvo
