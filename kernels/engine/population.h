// The solutions that a backend holds and searches side by side. It knows no problem.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernels/engine/aligned_bytes.h"
#include "kernels/engine/launch.h"

namespace salvo::kernels {

/// A solution as it travels between host and backend. Each problem gives the numbers a meaning.
using PackedSolution = std::vector<int32_t>;

/// An instance, ready for one target.
struct Workload {
  AlignedBytes tables;
  size_t state_bytes = 0;
  size_t packed_length = 0;
  Kernel kernel;
  /// Above 0, each solution has an instance of its own, of so many bytes, from write_tables().
  size_t table_stride = 0;
  int elements = 0;  ///< The most that a sweep may have.
  /// The memory in which a solution's phases hand over their work, for so many trials in a round.
  std::function<size_t(int trials)> scratch_bytes = nullptr;
};

/// Whether a burst has sweeps over all elements. Many warps or threads can share those, and the
/// search takes the same path as if one had made them. First improvement stops too soon for that.
inline bool has_wide_sweeps(const Burst& burst) {
  return burst.steps > 0 && burst.descent.rule != Rule::first &&
         (burst.task != Task::iterate || burst.descent.scope == Scope::whole);
}

inline bool has_rounds(const Burst& burst) {
  return burst.task == Task::iterate && burst.trials > 1;
}

class Population {
 public:
  virtual ~Population() = default;

  /// Clears every state and gives it a packed solution. A burst of Task::load must follow.
  virtual void write_solutions(std::span<const PackedSolution> solutions) = 0;
  /// Returns one summary per solution, valid until the next call.
  virtual std::span<const Summary> run(const Burst& burst) = 0;
  /// No solution may be both a source and a destination.
  virtual void adopt(std::span<const Adoption> adoptions) = 0;
  /// The best that this solution has been.
  virtual PackedSolution read_packed(int solution) = 0;
  /// Reads the best of every solution, one after the other.
  virtual void read_solutions(std::span<int32_t> solutions) = 0;
  /// Replaces a part of the instance, such as its dual prices.
  virtual void write_tables(size_t offset, std::span<const std::byte> bytes) = 0;
  /// Of one solution. Targets differ in how much scratch memory they have at its end.
  [[nodiscard]] virtual size_t state_bytes() const = 0;
  /// Reads the state of every solution, one after the other.
  virtual void read_states(std::span<std::byte> states) = 0;
  /// Takes up where a population of the same width and layout stood after a burst.
  virtual void write_states(std::span<const std::byte> states,
                            std::span<const Summary> summaries) = 0;
  [[nodiscard]] virtual int64_t kernel_launches() const { return 0; }
  /// The most threads that one launch has had.
  [[nodiscard]] virtual int64_t widest_launch() const { return 0; }
};

}  // namespace salvo::kernels
