// The few best links out of each trip, or into it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kernels/engine/random.h"

namespace salvo::mdvsp {

class Shortlists {
 public:
  struct Entry {
    int64_t key;
    int other;

    [[nodiscard]] int64_t cost() const { return key >> tie_bits; }
  };

  Shortlists(int trips, int length)
      : length_(length),
        entries_(int64_t{trips} * length, {INT64_MAX, -1}),
        limits_(trips, INT64_MAX) {}

  /// Ties are many. They are broken by a hash, or all trips would list the same few.
  static int64_t key(int64_t cost, int from, int to) {
    const uint64_t pair = static_cast<uint64_t>(from) << 32U | static_cast<uint32_t>(to);
    return cost * (1 << tie_bits) +
           static_cast<int64_t>(kernels::scramble(pair) >> (64 - tie_bits));
  }

  /// No link that costs more can enter the trip's list.
  [[nodiscard]] int64_t limit(int trip) const { return limits_[trip]; }

  void offer(int trip, int64_t key, int other) {
    Entry* const list = &entries_[int64_t{trip} * length_];
    int place = length_ - 1;
    if (key >= list[place].key || (key >> tie_bits) > limits_[trip]) return;
    for (; place > 0 && key < list[place - 1].key; --place) list[place] = list[place - 1];
    list[place] = {key, other};
    limits_[trip] = std::min(limits_[trip], list[length_ - 1].cost());
  }

  /// Empties the lists, for a pass that offers the same links again among others.
  void keep_only_limits() { std::ranges::fill(entries_, Entry{INT64_MAX, -1}); }

  /// Best first.
  [[nodiscard]] std::span<const Entry> of(int trip) const {
    std::span list(&entries_[int64_t{trip} * length_], length_);
    while (!list.empty() && list.back().other < 0) list = list.first(list.size() - 1);
    return list;
  }

 private:
  static constexpr int tie_bits = 8;

  int length_;
  std::vector<Entry> entries_;
  std::vector<int64_t> limits_;
};

struct BestLinks {
  Shortlists out;
  Shortlists in;

  BestLinks(int trips, int length) : out(trips, length), in(trips, length) {}

  [[nodiscard]] bool may_take(int from, int to, int64_t cost) const {
    return cost <= std::max(out.limit(from), in.limit(to));
  }

  void offer(int from, int to, int64_t cost) {
    if (!may_take(from, to, cost)) return;
    const int64_t key = Shortlists::key(cost, from, to);
    out.offer(from, key, to);
    in.offer(to, key, from);
  }
};

}  // namespace salvo::mdvsp
