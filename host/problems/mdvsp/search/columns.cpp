#include "host/problems/mdvsp/search/columns.h"

#include <cmath>
#include <numeric>

#include "host/problems/mdvsp/search/dive.h"
#include "host/problems/mdvsp/search/paths.h"

namespace salvo::mdvsp {
namespace {

constexpr Parameter of_columns[] = {
    {"paths", Parameter::whole, 50, 1, 1e6, "The most columns per depot and iteration"},
    {"stall_iterations", Parameter::whole, 5, 1, 1e6, "Over how many iterations a stall is judged"},
    {"stall_gain", Parameter::real, 0.05, 0, 1e6,
     "The master has stalled if it gains less than this, in typical cost changes"},
    {"fix_above", Parameter::real, 0.8, 0.51, 1,
     "Columns above this value are fixed, or else the largest one"},
};

/// A row for each trip and depot. The first columns leave a trip out, at a prohibitive cost.
class Master {
 public:
  explicit Master(const Network& network)
      : network_(network), program_(lp::make_program("--algorithm columns")) {
    for (int trip = 0; trip < network.trips(); ++trip) program_->add_row(1, lp::infinity);
    for (const int capacity : network.whole().capacities)
      program_->add_row(-lp::infinity, capacity);
    for (int trip = 0; trip < network.trips(); ++trip) {
      const lp::Entry entry{trip, 1};
      program_->add_column(network.absent(), lp::infinity, {&entry, 1});
      columns_.emplace_back();
    }
  }

  [[nodiscard]] lp::Program& program() const { return *program_; }

  void add(Vehicle vehicle) {
    std::vector<lp::Entry> entries{{network_.trips() + vehicle.depot, 1}};
    for (const int trip : vehicle.trips) entries.push_back({trip, 1});
    program_->add_column(static_cast<double>(network_.cost(vehicle)), lp::infinity, entries);
    columns_.push_back({std::move(vehicle), true});
  }

  /// Covering converges faster, but a schedule runs each trip once.
  void partition() {
    for (int trip = 0; trip < network_.trips(); ++trip) program_->set_row_bounds(trip, 1, 1);
  }

  /// Straight after a solve: drops the columns that it has least use for.
  void thin_out() {
    const size_t kept = 4 * static_cast<size_t>(network_.trips());
    if (columns_.size() <= 2 * kept) return;
    const std::span<const double> reduced = program_->reduced_costs();
    std::vector<double> sorted(reduced.begin(), reduced.end());
    std::ranges::nth_element(sorted, sorted.begin() + static_cast<ptrdiff_t>(kept));
    std::vector<int> doomed(columns_.size());
    std::vector<Column> rest;
    for (size_t index = 0; index < columns_.size(); ++index) {
      doomed[index] = columns_[index].is_free && reduced[index] > std::max(sorted[kept], 1e-3);
      if (doomed[index] == 0) rest.push_back(std::move(columns_[index]));
    }
    columns_ = std::move(rest);
    program_->remove_columns(std::move(doomed));
  }

  /// Straight after a solve. Empty if no free vehicle is in use.
  Vehicles fix(double threshold) {
    const std::span<const double> values = program_->values();
    double largest = 1e-6;
    for (size_t index = 0; index < columns_.size(); ++index) {
      if (columns_[index].is_free) largest = std::max(largest, values[index]);
    }
    Vehicles fixed;
    for (int index = 0; Column& column : columns_) {
      if (column.is_free && values[index] >= std::min(threshold, largest)) {
        column.is_free = false;
        program_->set_column_bounds(index, 1, 1);
        fixed.push_back(column.vehicle);
        if (largest < threshold) break;
      }
      ++index;
    }
    return fixed;
  }

 private:
  struct Column {
    Vehicle vehicle;
    bool is_free = false;
  };

  const Network& network_;
  std::unique_ptr<lp::Program> program_;
  std::vector<Column> columns_;
};

class ColumnGeneration {
 public:
  ColumnGeneration(Search& search, const Parameters& parameters, const Diver& diver)
      : search_(search),
        parameters_(parameters),
        space_(diver.space()),
        network_(space_.network()),
        free_(network_.whole()),
        kept_(reduce_links(space_.assignment(), diver.duals(), space_.vehicles_of(search.best()),
                           parameters, [&] { return search.is_cut_short(); })),
        master_(network_) {}

  void run() {
    complete();
    if (!generate(lp::Method::primal)) return;
    search_.tighten_bound(bound_on_all_links());
    master_.partition();
    while (!free_.trips.empty() && generate(lp::Method::dual)) {
      const Vehicles fixed = master_.fix(parameters_.real("fix_above"));
      free_ = Network::without(free_, fixed);
      if (fixed.empty() || std::ranges::min(free_.capacities) < 0) return;
      fixed_.insert(fixed_.end(), fixed.begin(), fixed.end());
      complete();
    }
  }

 private:
  /// Adds columns until the master stalls. False at a limit.
  bool generate(lp::Method method) {
    const double least_gain = parameters_.real("stall_gain") * space_.scales().typical_delta;
    const auto window = static_cast<size_t>(parameters_.whole("stall_iterations"));
    lp::Program& program = master_.program();
    for (std::vector<double> costs;; method = lp::Method::primal) {
      if (program.solve_lp(method, search_.solver_deadline()) != lp::Status::optimal ||
          !search_.goes_on() || !search_.count_host_iteration()) {
        return false;
      }
      // A stall above a known schedule is only degeneracy.
      costs.push_back(program.objective());
      if (costs.size() > window && costs[costs.size() - 1 - window] - costs.back() < least_gain &&
          costs.back() < completed_cost_ - least_gain) {
        return true;
      }
      std::vector<Path> paths;
      for (int depot = 0; depot < network_.depots(); ++depot) {
        std::ranges::move(cheap_paths(network_, kept_, depot, free_.trips, program.duals(),
                                      parameters_.whole("paths")),
                          std::back_inserter(paths));
      }
      if (paths.empty()) return true;
      master_.thin_out();
      for (Path& path : paths) master_.add(std::move(path.vehicle));
    }
  }

  /// Any prizes give a bound, if each depot's vehicles all take its best path over all links.
  [[nodiscard]] double bound_on_all_links() const {
    const std::span<const double> duals = master_.program().duals();
    std::vector<double> prizes(duals.begin(), duals.begin() + network_.trips());
    double bound = std::accumulate(prizes.begin(), prizes.end(), 0.0);
    // With a prize of 1 for a vehicle, even a path that gains nothing is found.
    prizes.resize(duals.size(), 1);
    for (int depot = 0; depot < network_.depots(); ++depot) {
      for (const Path& path : cheap_paths(network_, {}, depot, free_.trips, prizes, 1)) {
        bound += free_.capacities[depot] * std::min(path.reduced_cost + 1, 0.0);
      }
    }
    return std::ceil(bound - 1e-9 * std::abs(bound) - 1e-3);
  }

  /// Chains the free trips, so that there is a schedule at any time and the master has one too.
  void complete() {
    Relaxation rest = space_.assignment().restricted(free_);
    rest.prove([&] { return search_.is_cut_short(); });
    Vehicles schedule = assign_depots(network_, rest.chains(), free_.capacities);
    for (const Vehicle& vehicle : schedule) master_.add(vehicle);
    schedule.insert(schedule.end(), fixed_.begin(), fixed_.end());
    completed_cost_ = static_cast<double>(network_.cost(schedule, network_.whole().capacities));
    search_.polish(space_.packed_of(schedule));
  }

  Search& search_;
  const Parameters& parameters_;
  const Space& space_;
  const Network& network_;
  Part free_;
  Vehicles fixed_;
  KeptLinks kept_;
  Master master_;
  double completed_cost_ = 0;
};

void run_columns(Search& search, const Parameters& parameters) {
  const Diver diver(search, parameters);
  if (search.goes_on()) ColumnGeneration(search, parameters, diver).run();
  search.stop("finished");
}

}  // namespace

Controller columns_algorithm() {
  return {.name = "columns",
          .parameters = joined(of_columns, reduction_parameters()),
          .run = run_columns,
          .first_round = [](int /*trips*/) { return int64_t{1}; },
          .proves_bound = true,
          .needs_solver = true,
          .patience = 10};
}

}  // namespace salvo::mdvsp
