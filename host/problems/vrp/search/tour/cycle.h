// A closed tour in an array. It has no direction of its own, so a reversal takes the shorter side.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <utility>
#include <vector>

#include "host/engine/search/state_archive.h"

namespace salvo::vrp {

class Cycle {
 public:
  /// The order holds each of the nodes from 0 on once.
  explicit Cycle(std::vector<int> order) : order_(std::move(order)), place_(order_.size()) {
    for (int place = 0; place < size(); ++place) place_[order_[place]] = place;
  }

  [[nodiscard]] int size() const { return static_cast<int>(order_.size()); }
  [[nodiscard]] const std::vector<int>& order() const { return order_; }
  [[nodiscard]] int place_of(int node) const { return place_[node]; }

  /// Returns how many edges the shorter path between two nodes has.
  [[nodiscard]] int edges_between(int one, int other) const {
    const int edges = std::abs(place_[one] - place_[other]);
    return std::min(edges, size() - edges);
  }

  /// Returns the node after this one in the array, or the one before it.
  [[nodiscard]] int beside(int node, bool forwards) const {
    const int place = place_[node];
    if (forwards) return order_[place + 1 == size() ? 0 : place + 1];
    return order_[place == 0 ? size() - 1 : place - 1];
  }

  /// Tells whether the path from `first` to `last`, with both ends, holds the node.
  [[nodiscard]] bool lies_on(int first, int last, int node, bool forwards) const {
    const int low = place_[forwards ? first : last];
    const int high = place_[forwards ? last : first];
    const int place = place_[node];
    return low <= high ? low <= place && place <= high : low <= place || place <= high;
  }

  /// Turns round the path from `first` to `last`. `before` is the neighbour of `first` outside it.
  void reverse(int before, int first, int last) {
    const bool forwards = beside(before, true) == first;
    int low = place_[forwards ? first : last];
    int high = place_[forwards ? last : first];
    int count = high - low + 1 + (high < low ? size() : 0);
    if (2 * count > size()) {
      low = std::exchange(high, low - 1) + 1;
      count = size() - count;
    }
    for (int swaps = count / 2; swaps > 0;) {
      if (low == size()) low = 0;
      if (high < 0) high = size() - 1;
      // Neither end of the array is passed in this stretch.
      const int stretch = std::min({swaps, size() - low, high + 1});
      for (const int end = low + stretch; low < end; ++low, --high) {
        const int one = order_[low];
        const int other = order_[high];
        order_[low] = other;
        order_[high] = one;
        place_[other] = low;
        place_[one] = high;
      }
      swaps -= stretch;
    }
  }

  void describe(StateArchive& archive) { archive(order_, place_); }

 private:
  std::vector<int> order_;
  std::vector<int> place_;
};

}  // namespace salvo::vrp
