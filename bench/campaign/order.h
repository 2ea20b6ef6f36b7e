// One run, with all that is needed to carry it out.
#pragma once

#include "bench/campaign/command.h"
#include "salvo/solve.h"

namespace salvo::campaign {

struct Order {
  std::string file;  ///< The path of its result, relative to the campaign's folder.
  std::string instance;
  std::string configuration;
  std::string path;
  std::string sha256;
  std::string sense;
  /// The problem, the rounding, the backend and the threads are always filled in.
  Options options;
  Command command;
  std::string home;  ///< An outside command runs in this folder.
  std::optional<double> kill_after;

  [[nodiscard]] bool is_outside() const { return !command.words.empty(); }
  [[nodiscard]] bool needs_gpu() const { return options.backend == "cuda"; }
  [[nodiscard]] int threads() const { return options.threads.value_or(1); }
  /// The words of an outside solver's run. Throws InputError.
  [[nodiscard]] Words words(const std::string& solution, const std::string& history) const;
};

/// A short hash that changes with anything that the result depends on, but not when files move.
std::string fingerprint(const Order& order);

/// What the tasks of a job array share. It is frozen when they are submitted.
struct Batch {
  std::vector<Order> orders;
  int gpus = 0;  ///< A task must find so many GPUs; 0 means as many as its runs need.
  bool retry = false;
};

std::string batch_text(const Batch& batch);
/// Reads what batch_text() wrote. Throws InputError.
Batch read_batch(const std::string& path);

}  // namespace salvo::campaign
