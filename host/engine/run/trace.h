// Writes the file of --trace: a row for each epoch of a search. docs/results.md has its columns.
#pragma once

#include <fstream>

#include "host/engine/run/job.h"

namespace salvo {

class Trace {
 public:
  /// The rows that an earlier search wrote up to this `past` are kept. Throws InputError.
  Trace(std::string path, const Past& past, const LoadedInstance& loaded, const SearchSpace& space);

  void add(const Epoch& epoch);
  /// Returns a warning if some rows could not be written, and else nothing.
  std::string finish();

 private:
  [[nodiscard]] std::string header() const;
  /// Returns how many bytes of the file are its header and its whole rows up to this step.
  uintmax_t bytes_to_keep(int64_t last_step);

  std::string path_;
  std::vector<std::string> neighbourhoods_;
  Units units_;
  double typical_delta_;
  double objective_unit_;  ///< It is negative where the kernels minimise a negated profit.
  std::ofstream file_;
  double flushed_at_ = 0;
  int64_t written_step_ = -1;  ///< A resumed search repeats steps that have their rows.
};

/// Throws InputError if the trace would overwrite a file that the run reads, or cannot be written.
void check_trace_path(const LoadedInstance& loaded, const Options& options);

}  // namespace salvo
