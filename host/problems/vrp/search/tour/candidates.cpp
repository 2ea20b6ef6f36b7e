#include "host/problems/vrp/search/tour/candidates.h"

#include <algorithm>

#include "host/problems/vrp/search/neighbours.h"

namespace salvo::vrp {

Candidates::Candidates(const ScaledInstance& instance, int nearest, std::span<const int> tour)
    : instance_(instance), is_euclidean_(instance.source.is_euclidean()) {
  const int size = instance.size();
  if (!is_euclidean_ && size <= max_tabulated_nodes) {
    table_.resize(static_cast<size_t>(size) * size);
    for (int cell = 0; cell < size * size; ++cell)
      table_[cell] = instance.distance(cell / size, cell % size);
  }

  // Other directions are sought among so many neighbours, which a large tour has no time for.
  const Neighbours neighbours(instance, std::max(nearest, std::clamp(1'000'000 / size, 12, 150)));
  // A matrix may have lengths by which nothing ever lies in the direction of anything else.
  constexpr size_t most_directions = 5;
  std::vector<std::vector<Edge>> lists(size);
  const auto join = [&](int one, int other) {
    lists[one].push_back({length(one, other), other});
    lists[other].push_back({length(one, other), one});
  };
  std::vector<Edge> around;
  std::vector<int> directions;
  for (int node = 0; node < size; ++node) {
    around.clear();
    if (node == 0) {
      for (int other = 1; other < size; ++other) around.push_back({length(0, other), other});
    } else {
      around.push_back({length(node, 0), 0});
      for (const int other : neighbours.of(node)) around.push_back({length(node, other), other});
    }
    std::ranges::sort(around);
    around.resize(std::min<size_t>(around.size(), std::max(neighbours.count, 1)));
    directions.clear();
    for (int rank = 0; const Edge& edge : around) {
      if (rank++ < nearest) lists[node].push_back(edge);
      const auto is_on_the_way = [&](int other) { return length(other, edge.to) < edge.length; };
      if (directions.size() == most_directions || std::ranges::any_of(directions, is_on_the_way))
        continue;
      directions.push_back(edge.to);
      join(node, edge.to);
    }
  }
  for (size_t place = 0; place < tour.size(); ++place)
    join(tour[place], tour[(place + 1) % tour.size()]);

  for (std::vector<Edge>& list : lists) {
    std::ranges::sort(list);
    list.erase(std::ranges::unique(list).begin(), list.end());
    // A node that is near to very many others would slow every step that reaches it.
    list.resize(std::min(list.size(), static_cast<size_t>(nearest) + 2 * most_directions));
    edges_.insert(edges_.end(), list.begin(), list.end());
    begins_.push_back(edges_.size());
  }
}

}  // namespace salvo::vrp
