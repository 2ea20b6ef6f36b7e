#include "host/problems/vrp/search/tour/algorithm.h"

#include <algorithm>

#include "host/engine/search/annealing.h"
#include "host/engine/search/penalties.h"
#include "host/problems/vrp/search/routing_space.h"
#include "host/problems/vrp/search/savings.h"
#include "host/problems/vrp/search/tour/lin_kernighan.h"

namespace salvo::vrp {
namespace {

constexpr Parameter of_lk[] = {
    {"candidates", Parameter::whole, 5, 1, 50, "How many nearest nodes a new edge may lead to"},
    {"lk_depth", Parameter::whole, 10, 1, 100, "The most steps of three edges in one chain"},
    {"kick_walk", Parameter::whole, 100, 1, 1000,
     "The steps of the random walk from one cut of a kick to the next"},
    {"kick_temperature", Parameter::real, 2, 0, 100,
     "The first temperature, in mean edges. It falls evenly to 0"},
};

/// A kick cuts four edges.
constexpr int least_nodes = 4;

/// Returns the depot and then the customers, in the kernels' numbers. The paths of the savings
/// bring those that the start lacks, since inserting each would take time by the square of the
/// nodes.
std::vector<int> first_cycle(const RoutingSpace& space) {
  const ScaledInstance& instance = space.scaled();
  std::vector<int> order{0};
  std::vector<bool> is_in(instance.size());
  const auto add = [&](const Sequence& path) {
    for (const int node : path) {
      if (!is_in[node]) order.push_back(node);
      is_in[node] = true;
    }
  };
  for (const Run& run : space.runs_of(space.start())) add(run.sites);
  if (std::ssize(order) == instance.size()) return order;
  constexpr int neighbours = 12;
  for (const Sequence& path :
       savings_routes(instance, Neighbours(instance, neighbours), instance.capacity)) {
    add(path);
  }
  return order;
}

PackedSolution packed_cycle(const RoutingSpace& space, const std::vector<int>& cycle) {
  const auto depot = std::ranges::find(cycle, 0);
  Run run{0, {depot + 1, cycle.end()}};
  run.sites.insert(run.sites.end(), cycle.begin(), depot);
  return pack_runs(space.info(), space.visits(), {run});
}

class TourAnnealing {
 public:
  TourAnnealing(Search& search, const Parameters& parameters, const std::vector<int>& start)
      : search_(search),
        space_(dynamic_cast<const RoutingSpace&>(search.space())),
        walk_(parameters.whole("kick_walk")),
        heat_(parameters.real("kick_temperature")),
        candidates_(space_.scaled(), parameters.whole("candidates"), start),
        tour_(candidates_, start, parameters.whole("lk_depth")),
        random_(search.random()),
        best_(start),
        least_(tour_.length()) {}

  void describe(StateArchive& archive) { archive(tour_, random_, best_, least_, descended_); }

  /// A step is short enough for a limit to wait for its end.
  void take_step() {
    if (descended_ < nodes()) {
      descend();
    } else {
      kick();
    }
    search_.note_work(static_cast<uint64_t>(tour_.length()), tour_.take_evaluated(), 0);
    const int64_t cost = least_ + space_.scaled().fleet[0].fixed_cost;
    search_.offer({.cost = cost, .step = search_.steps()},
                  [&] { return packed_cycle(space_, best_); });
  }

 private:
  [[nodiscard]] int nodes() const { return space_.scaled().size(); }

  void descend() {
    constexpr int nodes_in_step = 1000;
    for (const int end = std::min(descended_ + nodes_in_step, nodes()); descended_ < end;)
      tour_.descend_from(descended_++);
    keep_if_best();
  }

  void kick() {
    const double left = 1 - search_.position().level / (schedule_levels - 1.0);
    const double mean_edge = static_cast<double>(least_) / nodes();
    const int64_t temperature_256ths = std::llround(256 * heat_ * left * mean_edge);
    const int64_t end = std::min(search_.iterations() + std::clamp(nodes() / 16, 16, 200),
                                 search_.settings().budget.iterations.value_or(INT64_MAX));
    for (; search_.iterations() < end; search_.count_iteration()) {
      if (nodes() < least_nodes) continue;
      tour_.try_kick(walk_, random_.exponential(temperature_256ths), random_);
      keep_if_best();
    }
  }

  void keep_if_best() {
    if (tour_.length() >= least_) return;
    least_ = tour_.length();
    best_ = tour_.order();
  }

  Search& search_;
  const RoutingSpace& space_;
  int walk_;
  double heat_;
  Candidates candidates_;
  LinKernighan tour_;
  kernels::Random random_;
  std::vector<int> best_;
  int64_t least_;
  int descended_ = 0;  ///< The first descent has started from the nodes below this.
};

void run_lk(Search& search, const Parameters& parameters) {
  const auto& space = dynamic_cast<const RoutingSpace&>(search.space());
  const std::vector<int> start = first_cycle(space);
  if (!search.will_resume()) {
    kernels::Burst burst;
    Penalties(space.scales(), 1).write_to(burst);
    search.load(std::array{packed_cycle(space, start)}, burst);
  }
  TourAnnealing annealing(search, parameters, start);
  const Describe state = [&](StateArchive& archive) { archive(annealing); };
  search.resume(state);
  while (search.goes_on(state, Search::Solutions::dropped) && search.count_step(false))
    annealing.take_step();
}

}  // namespace

Controller lk_algorithm() {
  return {.name = "lk",
          .parameters = {std::begin(of_lk), std::end(of_lk)},
          .run = run_lk,
          .first_round = [](int nodes) { return 10 * (int64_t{nodes} + 1); },
          .is_on_host = true};
}

std::string obstacle_to_lk(const Instance& instance) {
  if (!is_plain(instance) || instance.is_timed()) return "it has times or further attributes";
  if (std::min(instance.fleet[0].count, instance.most_routes) != 1)
    return "it may have several routes";
  double load = 0;
  for (const Node& node : instance.nodes) load += node.demand;
  if (load > instance.fleet[0].capacity) return "its load exceeds the capacity";
  const bool has_matrix = !instance.matrix.empty() || !instance.times.empty();
  for (int from = 0; has_matrix && from < instance.size(); ++from) {
    for (int to = 0; to < from; ++to) {
      if (!instance.has_road(from, to) || !instance.has_road(to, from)) return "it lacks roads";
      if (instance.length(from, to) != instance.length(to, from))
        return "its lengths depend on the direction";
    }
  }
  return "";
}

}  // namespace salvo::vrp
