#include "host/problems/vrp/search/tour/lin_kernighan.h"

#include <algorithm>

namespace salvo::vrp {
namespace {

constexpr int no_node = -1;
/// A step that does not improve is usually undone, so it may not turn round very long paths.
constexpr int farthest_tentative = 3000;

}  // namespace

LinKernighan::LinKernighan(const Candidates& candidates, std::vector<int> order, int depth)
    : candidates_(candidates), cycle_(std::move(order)), depth_(depth), is_awake_(cycle_.size()) {
  for (const int node : cycle_.order())
    length_ += candidates_.length(node, cycle_.beside(node, true));
}

void LinKernighan::descend_from(int node) {
  journal_.clear();
  wake(node);
  descend();
}

void LinKernighan::try_kick(int walk, int64_t allowance, kernels::Random& random) {
  // The kick cuts the edge after each of these nodes.
  std::array<int, 4> cuts{random.below(cycle_.size())};
  for (auto* cut = cuts.begin() + 1; cut != cuts.end(); ++cut) {
    int node = *(cut - 1);
    for (int step = 0; step < walk; ++step) {
      const std::span edges = candidates_.of(node);
      node = edges[random.below(static_cast<int>(edges.size()))].to;
    }
    while (std::find(cuts.begin(), cut, node) != cut) node = cycle_.beside(node, true);
    *cut = node;
  }
  std::ranges::sort(cuts, {}, [&](int node) { return cycle_.place_of(node); });
  std::array<int, 4> next{};
  for (size_t i = 0; i < cuts.size(); ++i) next[i] = cycle_.beside(cuts[i], true);

  const int64_t before = length_;
  journal_.clear();
  // The three inner paths come in the opposite order, and each keeps its direction.
  reverse({cuts[0], next[0], cuts[3], next[3]});
  reverse({cuts[0], cuts[3], next[2], cuts[2]});
  reverse({cuts[3], cuts[2], next[1], cuts[1]});
  reverse({cuts[2], cuts[1], next[0], next[3]});
  for (size_t i = 0; i < cuts.size(); ++i) {
    length_ += candidates_.length(cuts[i], next[(i + 2) % cuts.size()]) -
               candidates_.length(cuts[i], next[i]);
    wake(cuts[i]);
    wake(next[i]);
  }
  descend();
  if (length_ - before <= allowance) return;
  undo_to(0);
  length_ = before;
}

void LinKernighan::descend() {
  // The list grows while it is read.
  for (size_t turn = 0; turn < awake_.size();) {
    const int t1 = awake_[turn++];
    is_awake_[t1] = 0;
    const int behind = cycle_.beside(t1, false);
    if (!run_chain(t1, cycle_.beside(t1, true))) run_chain(t1, behind);
  }
  awake_.clear();
}

bool LinKernighan::run_chain(int t1, int t2) {
  const size_t begin = journal_.size();
  added_.clear();
  int64_t gain = candidates_.length(t1, t2);
  for (int depth = 1;; ++depth) {
    const std::optional<Step> step = best_step(t1, t2, gain);
    if (!step || (!step->improves && depth == depth_)) break;
    make(t1, t2, *step);
    if (step->improves) {
      length_ -= step->gain - candidates_.length(step->t6, t1);
      for (const Reversal& made : std::span(journal_).subspan(begin)) {
        for (const int node : {made.before, made.first, made.last, made.after}) wake(node);
      }
      return true;
    }
    added_.push_back({t2, step->t3});
    added_.push_back({step->t4, step->t5});
    t2 = step->t6;
    gain = step->gain;
  }
  undo_to(begin);
  return false;
}

std::optional<LinKernighan::Step> LinKernighan::best_step(int t1, int t2, int64_t gain) {
  const bool forwards = cycle_.beside(t1, true) == t2;
  const auto next = [&](int node) { return cycle_.beside(node, forwards); };
  const auto previous = [&](int node) { return cycle_.beside(node, !forwards); };
  std::optional<Step> best;
  const int after_t2 = next(t2);
  for (const auto& [to_t3, t3] : candidates_.of(t2)) {
    if (to_t3 >= gain) break;
    if (t3 == t1 || t3 == after_t2) continue;
    // With the first t4, two edges already make a tour. With the second, t2 to t3 is a cycle of its
    // own, which the third edge must open.
    for (const bool makes_tour : {true, false}) {
      const int t4 = makes_tour ? previous(t3) : next(t3);
      if (is_added(t3, t4)) continue;
      const int64_t at_t4 = gain - to_t3 + candidates_.length(t3, t4);
      ++evaluated_;
      if (makes_tour && at_t4 > candidates_.length(t4, t1))
        return Step{t3, t4, no_node, t4, at_t4, true};
      const int after_t4 = next(t4);
      const int before_t4 = previous(t4);
      for (const auto& [to_t5, t5] : candidates_.of(t4)) {
        if (to_t5 >= at_t4) break;
        if (t5 == t1 || t5 == after_t4 || t5 == before_t4) continue;
        const bool is_inside = cycle_.lies_on(t2, t3, t5, forwards);
        for (const bool is_next : {true, false}) {
          if (makes_tour ? is_next != is_inside : !is_inside || (!is_next && t5 == t2)) continue;
          const int t6 = is_next ? next(t5) : previous(t5);
          Step step{t3, t4, t5, t6, at_t4 - to_t5 + candidates_.length(t5, t6), false};
          ++evaluated_;
          step.improves = step.gain > candidates_.length(t6, t1);
          if (step.improves) return step;
          // A step is of no use unless the next can add an edge at its t6.
          if (step.gain > (best ? best->gain : 0) && step.gain > candidates_.of(t6)[0].length &&
              !is_added(t5, t6) &&
              std::max(cycle_.edges_between(t2, t3), cycle_.edges_between(t2, t5)) <=
                  farthest_tentative) {
            best = step;
          }
        }
      }
    }
  }
  return best;
}

void LinKernighan::make(int t1, int t2, const Step& step) {
  const auto [t3, t4, t5, t6, gain, improves] = step;
  const bool forwards = cycle_.beside(t1, true) == t2;
  if (cycle_.beside(t4, forwards) == t3) {
    reverse({t1, t2, t4, t3});
    if (t5 != no_node) reverse({t1, t4, t6, t5});
  } else if (cycle_.beside(t5, forwards) == t6) {
    // Two paths trade places.
    reverse({t1, t2, t3, t4});
    reverse({t1, t3, t6, t5});
    reverse({t3, t5, t2, t4});
  } else {
    // Two paths turn round, each in its own place.
    reverse({t1, t2, t6, t5});
    reverse({t2, t5, t3, t4});
  }
}

void LinKernighan::reverse(const Reversal& reversal) {
  cycle_.reverse(reversal.before, reversal.first, reversal.last);
  journal_.push_back(reversal);
}

void LinKernighan::undo_to(size_t reversals) {
  for (; journal_.size() > reversals; journal_.pop_back())
    cycle_.reverse(journal_.back().before, journal_.back().last, journal_.back().first);
}

void LinKernighan::wake(int node) {
  if (std::exchange(is_awake_[node], 1) == 0) awake_.push_back(node);
}

bool LinKernighan::is_added(int one, int other) const {
  return std::ranges::any_of(added_, [&](const std::array<int, 2>& edge) {
    return (edge[0] == one && edge[1] == other) || (edge[0] == other && edge[1] == one);
  });
}

}  // namespace salvo::vrp
