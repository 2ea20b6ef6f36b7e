// Lin and Kernighan's search (1973) of one tour with symmetric lengths. Each step of a chain
// exchanges three edges, as in Helsgaun (2000), and a kick is a double bridge between nodes that a
// random walk finds, as in Applegate, Cook and Rohe (2003).
#pragma once

#include <array>
#include <optional>

#include "host/problems/vrp/search/tour/candidates.h"
#include "host/problems/vrp/search/tour/cycle.h"
#include "kernels/engine/random.h"

namespace salvo::vrp {

class LinKernighan {
 public:
  /// A chain has at most `depth` steps.
  LinKernighan(const Candidates& candidates, std::vector<int> order, int depth);

  [[nodiscard]] const std::vector<int>& order() const { return cycle_.order(); }
  [[nodiscard]] int64_t length() const { return length_; }
  /// Returns how many moves were evaluated since the last call.
  uint64_t take_evaluated() { return std::exchange(evaluated_, 0); }

  /// Runs chains from this node, and from every node whose edges they change, until none gains.
  void descend_from(int node);
  /// Kicks the tour and descends. If that adds more than `allowance`, the tour is put back.
  void try_kick(int walk, int64_t allowance, kernels::Random& random);

  void describe(StateArchive& archive) { archive(cycle_, length_); }

 private:
  /// The nodes have Lin and Kernighan's names. The edges t1-t2, t3-t4 and t5-t6 go, and t2-t3,
  /// t4-t5 and t6-t1 come. A step of only two edges has no t5, and its t6 is t4.
  struct Step {
    int t3, t4, t5, t6;
    int64_t gain;  ///< It is the whole chain's, before the edge t6-t1 closes the tour.
    bool improves;
  };
  struct Reversal {
    int before, first, last, after;
  };

  void descend();
  bool run_chain(int t1, int t2);
  [[nodiscard]] std::optional<Step> best_step(int t1, int t2, int64_t gain);
  void make(int t1, int t2, const Step& step);
  void reverse(const Reversal& reversal);
  void undo_to(size_t reversals);
  void wake(int node);
  [[nodiscard]] bool is_added(int one, int other) const;

  const Candidates& candidates_;
  Cycle cycle_;
  int depth_;
  int64_t length_ = 0;
  uint64_t evaluated_ = 0;
  std::vector<Reversal> journal_;
  std::vector<std::array<int, 2>> added_;  ///< The present chain does not remove these edges.
  std::vector<int> awake_;
  std::vector<uint8_t> is_awake_;
};

}  // namespace salvo::vrp
