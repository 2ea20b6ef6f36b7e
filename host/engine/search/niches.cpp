#include "host/engine/search/niches.h"

#include <algorithm>

namespace salvo {

std::vector<Individual>::iterator Niches::worst() {
  return std::ranges::max_element(members_, is_better, &Individual::score);
}

void Niches::found(Individual founder, int capacity) {
  members_.push_back(std::move(founder));
  if (size() > capacity) members_.erase(worst());
}

void Niches::admit(Individual newcomer, double radius) {
  Individual* replaced = &*worst();
  if (!is_better(newcomer.score, replaced->score)) return;
  for (double nearest = radius; Individual& member : members_) {
    const double difference = space_.difference(newcomer.packed, member.packed);
    if (difference > radius) continue;
    if (!is_better(newcomer.score, member.score)) return;
    if (difference <= nearest) replaced = &member;
    nearest = std::min(nearest, difference);
  }
  *replaced = std::move(newcomer);
}

double Niches::spread() const {
  double sum = 0;
  for (int i = 0; i < size(); ++i) {
    sum += space_.difference(members_[i].packed, members_[(i + 1) % size()].packed);
  }
  return sum / std::max(size(), 1);
}

}  // namespace salvo
