#include "host/engine/sequences/edge_assembly.h"

#include <array>

namespace salvo {
namespace {

/// By element: the nodes before and after it.
using Links = std::vector<std::array<int, 2>>;

Links links_of(const Sequences& routes, int nodes) {
  Links links(nodes);
  for (const Sequence& route : routes) {
    for (int previous = 0; const int element : route) {
      links[element][0] = previous;
      links[previous][1] = element;
      previous = element;
    }
  }
  return links;
}

// Edges run between ports. A directed edge leaves node u at the port 2u + 1, and reaches node v at
// the port 2v. An undirected one has the port 2u at either end.

/// The edges that one parent has and the other lacks.
class OwnEdges {
 public:
  OwnEdges(int nodes, int most_routes)
      : room_at_depot_(2 * most_routes),
        far_ends_(2 * size_t{2} * (nodes + most_routes)),
        counts_(size_t{2} * nodes) {}

  [[nodiscard]] int count_at(int port) const { return counts_[port]; }

  /// An edge is added at each of its ports.
  void add(int port, int far_end) { far_ends_[first_of(port) + counts_[port]++] = far_end; }

  /// Takes out one of the port's edges, and returns its far end.
  int take(int port, kernels::Random& random) {
    const int far_end = far_ends_[first_of(port) + random.below(counts_[port])];
    drop(port, far_end);
    drop(far_end, port);
    return far_end;
  }

 private:
  [[nodiscard]] int first_of(int port) const {
    return port < 2 ? port * room_at_depot_ : 2 * room_at_depot_ + 2 * (port - 2);
  }

  void drop(int port, int far_end) {
    const std::span own = std::span(far_ends_).subspan(first_of(port), counts_[port]--);
    *std::ranges::find(own, far_end) = own.back();
  }

  int room_at_depot_;
  std::vector<int> far_ends_;
  std::vector<int> counts_;
};

/// The receiver's come first.
std::array<OwnEdges, 2> own_edges(const Terrain& terrain, const std::array<Links, 2>& parents,
                                  std::array<int, 2> routes) {
  const int most_routes = std::ranges::max(routes);
  std::array<OwnEdges, 2> own{{{terrain.nodes, most_routes}, {terrain.nodes, most_routes}}};
  const auto port = [&](int node, int side) { return 2 * node + (terrain.directed ? side : 0); };
  constexpr int shared = -1;
  for (int element = 1; element < terrain.nodes; ++element) {
    std::array links{parents[0][element], parents[1][element]};
    for (int pair = 0; pair < (terrain.directed ? 2 : 4); ++pair) {
      int& one = links[0][pair % 2];
      int& other = links[1][(pair + pair / 2) % 2];
      if (one == other) one = other = shared;
    }
    for (int parent = 0; parent < 2; ++parent) {
      for (int side = 0; side < 2; ++side) {
        const int beside = links[parent][side];
        if (beside != shared) own[parent].add(port(element, side), port(beside, 1 - side));
        if (beside == 0) own[parent].add(port(0, 1 - side), port(element, side));
      }
    }
  }
  // Empty routes give both parents as many edges at node 0.
  for (int parent = 0; parent < 2; ++parent) {
    for (int empty = routes[parent]; empty < most_routes; ++empty) {
      own[parent].add(port(0, 0), port(0, 1));
      own[parent].add(port(0, 1), port(0, 0));
    }
  }
  return own;
}

/// Each cycle lists ports, and its first edge is the receiver's.
Sequences alternating_cycles(std::array<OwnEdges, 2> own, int ports, kernels::Random& random) {
  Sequences cycles;
  Sequence path;
  // By parent and port: where the path leaves that port on an edge of that parent, or -1.
  std::array<std::vector<int>, 2> places{std::vector(ports, -1), std::vector(ports, -1)};
  for (int start = ports - 1; start >= 0; --start) {
    path.assign(1, start);
    places[0][start] = 0;
    while (path.size() > 1 || own[0].count_at(start) > 0) {
      const int port = own[(path.size() - 1) % 2].take(path.back(), random);
      int& place = places[path.size() % 2][port];
      if (place < 0) {
        place = static_cast<int>(path.size());
        path.push_back(port);
        continue;
      }
      Sequence& cycle = cycles.emplace_back(path.begin() + place, path.end());
      if (place % 2 != 0) std::ranges::rotate(cycle, cycle.begin() + 1);
      for (; std::ssize(path) > place + 1; path.pop_back()) {
        places[(path.size() - 1) % 2][path.back()] = -1;
      }
    }
    places[0][start] = -1;
  }
  return cycles;
}

/// Keeps a random cycle and a few that pass near it, but at most half of all.
void keep_near_cycles(const Terrain& terrain, Sequences& cycles, kernels::Random& random) {
  constexpr int64_t mean_further_256ths = int64_t{3} * 256;
  const int total = static_cast<int>(cycles.size());
  const int centre = std::ranges::max(cycles[random.below(total)]) / 2;
  std::vector<std::pair<int64_t, int>> nearest;
  for (const Sequence& cycle : cycles) {
    int64_t least = INT64_MAX;
    for (const int port : cycle) {
      if (port > 1)
        least = std::min(least, port / 2 == centre ? 0 : terrain.length(centre, port / 2));
    }
    nearest.emplace_back(least, nearest.size());
  }
  std::ranges::sort(nearest);
  nearest.resize(std::min<int64_t>(1 + random.exponential(mean_further_256ths), (total + 1) / 2));
  Sequences kept;
  for (const auto& [length, number] : nearest) kept.push_back(std::move(cycles[number]));
  cycles = std::move(kept);
}

void apply_cycle(const Sequence& cycle, bool directed, Links& links) {
  constexpr int open = -1;
  const auto replace = [&](int port, int old_node, int new_node) {
    std::array<int, 2>& own = links[port / 2];
    own[directed ? port % 2 : own[0] == old_node ? 0 : 1] = new_node;
  };
  for (size_t i = 0; i < cycle.size(); ++i) replace(cycle[i], cycle[i ^ 1U] / 2, open);
  for (size_t i = 0; i < cycle.size(); ++i) {
    const size_t beside = (i % 2 == 0 ? i + cycle.size() - 1 : i + 1) % cycle.size();
    replace(cycle[i], open, cycle[beside] / 2);
  }
}

/// The routes that some links make, followed by the loops that never reach node 0.
class Assembly {
 public:
  Assembly(const Terrain& terrain, const Links& links)
      : terrain_(terrain), part_of_(terrain.nodes, -1), place_of_(terrain.nodes) {
    const auto follow = [&](int element, int previous) {
      Sequence& part = parts_.emplace_back();
      while (element != 0 && part_of_[element] < 0) {
        part_of_[element] = 0;
        part.push_back(element);
        const auto [one, other] = links[element];
        previous = std::exchange(element, one == previous ? other : one);
      }
      index(parts_.size() - 1);
    };
    for (int element = 1; element < terrain.nodes; ++element) {
      const bool is_first = links[element][0] == 0 || (!terrain.directed && links[element][1] == 0);
      if (part_of_[element] < 0 && is_first) follow(element, 0);
    }
    routes_ = parts_.size();
    for (int element = 1; element < terrain.nodes; ++element) {
      if (part_of_[element] < 0) follow(element, links[element][0]);
    }
  }

  std::optional<Sequences> with_loops_joined() && {
    for (; parts_.size() > routes_; parts_.pop_back()) {
      const Joint joint = cheapest_joint();
      if (joint.part < 0) return std::nullopt;
      Sequence& loop = parts_.back();
      std::ranges::rotate(loop, loop.begin() + joint.opened);
      if (joint.turned) std::ranges::reverse(loop);
      Sequence& host = parts_[joint.part];
      host.insert(host.begin() + joint.gap, loop.begin(), loop.end());
      index(joint.part);
    }
    return std::move(parts_);
  }

 private:
  /// The last loop is opened before one of its places, and goes before a place of another part.
  struct Joint {
    int64_t cost = INT64_MAX;
    int opened = 0;
    bool turned = false;
    int part = -1;
    int gap = 0;
  };

  void index(size_t part) {
    for (int place = 0; const int element : parts_[part]) {
      part_of_[element] = static_cast<int>(part);
      place_of_[element] = place++;
    }
  }

  /// The place may be one before the first, or one after the last.
  [[nodiscard]] int node_at(size_t part, int place) const {
    const auto size = static_cast<int>(parts_[part].size());
    return part < routes_ && (place < 0 || place == size) ? 0 : parts_[part][(place + size) % size];
  }

  [[nodiscard]] Joint cheapest_joint() const {
    constexpr int usual_neighbours = 8;
    const size_t loop = parts_.size() - 1;
    const auto& length = terrain_.length;
    Joint best;
    const auto consider = [&](int opened, int part, int gap) {
      const int first = node_at(loop, opened);
      const int last = node_at(loop, opened - 1);
      const int from = node_at(part, gap - 1);
      const int to = node_at(part, gap);
      const int64_t saved = length(last, first) + length(from, to);
      for (int turned = 0; turned < (terrain_.directed ? 1 : 2); ++turned) {
        const int64_t cost = length(from, turned != 0 ? last : first) +
                             length(turned != 0 ? first : last, to) - saved;
        if (cost < best.cost) best = {cost, opened, turned != 0, part, gap};
      }
    };
    for (const int element : parts_[loop]) {
      for (int rank = 0; const int near : terrain_.neighbours(element)) {
        if (rank++ >= usual_neighbours && best.part >= 0) break;
        if (std::cmp_equal(part_of_[near], loop)) continue;
        for (int sides = 0; sides < 4; ++sides) {
          consider(place_of_[element] + sides % 2, part_of_[near], place_of_[near] + sides / 2);
        }
      }
    }
    return best;
  }

  const Terrain& terrain_;
  Sequences parts_;
  size_t routes_ = 0;
  std::vector<int> part_of_;
  std::vector<int> place_of_;
};

}  // namespace

std::optional<Sequences> assemble_edges(const Terrain& terrain, const Sequences& receiver,
                                        const Sequences& donor, kernels::Random& random) {
  const auto filled = [](const Sequences& routes) {
    return static_cast<int>(std::ssize(routes) - std::ranges::count_if(routes, &Sequence::empty));
  };
  std::array parents{links_of(receiver, terrain.nodes), links_of(donor, terrain.nodes)};
  Sequences cycles = alternating_cycles(
      own_edges(terrain, parents, {filled(receiver), filled(donor)}), 2 * terrain.nodes, random);
  if (cycles.empty()) return std::nullopt;
  keep_near_cycles(terrain, cycles, random);
  for (const Sequence& cycle : cycles) apply_cycle(cycle, terrain.directed, parents[0]);
  return Assembly(terrain, parents[0]).with_loops_joined();
}

}  // namespace salvo
