#include "host/problems/vrp/check/reference.h"

#include <fmt/format.h>

#include <numeric>

#include "host/problems/vrp/search/attributes.h"
#include "host/problems/vrp/search/bound/pricer.h"

namespace salvo::vrp {
namespace {

struct Drive {
  int64_t warp = 0;
  int64_t late = 0;  ///< The lateness at soft windows.
  int64_t late_cost = 0;
  int64_t duration = 0;
  int64_t delay_rate = 0;  ///< What lateness costs at all the stops before the last wait.
};

Drive drive_from(const ScaledInstance& instance, const ScaledType& type, const Sequence& route,
                 int64_t departure) {
  Drive outcome;
  int64_t clock = departure;
  int at = type.start;
  int64_t rate = 0;
  for (const int next : route) {
    const ScaledNode& node = instance.node(next);
    clock += instance.travel(std::exchange(at, next), next);
    if (clock < node.ready) outcome.delay_rate = rate;
    clock = std::max(clock, node.ready);
    rate += std::max<int64_t>(node.lateness_cost, 0);
    const int64_t late = std::max<int64_t>(clock - node.due, 0);
    (node.lateness_cost < 0 ? outcome.warp : outcome.late) += late;
    outcome.late_cost += late * std::max<int64_t>(node.lateness_cost, 0);
    clock += node.service - (node.lateness_cost < 0 ? late : 0);
  }
  clock += instance.travel(at, type.end);
  outcome.duration = clock - departure + outcome.warp;
  outcome.warp += std::max<int64_t>(clock - type.due, 0);
  return outcome;
}

}  // namespace

RoutingReference::RoutingReference(Instance instance, std::vector<NaiveMove> moves)
    : SequenceReference(std::move(moves)),
      instance_(std::move(instance)),
      space_(make_space(
          instance_,
          Parameters(search_parameters(),
                     {{"reconnect_chance", 0.5}, {"tolerance", 10}, {"chain_chance", 0.2}}),
          nullptr)),
      scaled_(space_->scaled()) {}

int64_t RoutingReference::objective(const PackedSolution& packed) const {
  constexpr kernels::Penalty unweighted[kernels::max_constraints];
  return cost(packed, packed, unweighted);
}

void RoutingReference::compare_own(std::span<const Backend> backends, uint64_t seed,
                                   Comparison& outcome) const {
  // An emulated block takes long over each label.
  constexpr double most_labels = 600;
  const std::optional<Relaxation> relaxation = relax(instance_, most_labels);
  if (!relaxation) return;
  kernels::Random random(seed, 0, 0);
  std::vector<double> prizes;
  for (const double cost : relaxation->to_depot) prizes.push_back(cost * random.below(8) / 4);
  prizes.push_back(0);
  std::optional<Priced> first;
  for (const Backend& backend : backends) {
    const auto expect = [&](bool holds, std::string_view fault) {
      ++outcome.checks;
      if (holds) return;
      outcome.faults.push_back(
          fmt::format("{} ({}), pricing: {}", backend.name, backend.description, fault));
    };
    const Priced priced = Pricer(*relaxation, backend).price(prizes);
    for (const Column& column : priced.columns) {
      const std::vector<int>& visits = column.visits;
      double cost = relaxation->from_depot[visits.front()] + relaxation->to_depot[visits.back()];
      for (size_t i = 1; i < visits.size(); ++i) cost += relaxation->cost(visits[i - 1], visits[i]);
      expect(cost < unlimited && column.cost <= cost * (1 + 1e-9),
             "a route costs less than listed");
    }
    if (!first) first = priced;
    expect(priced.bound == first->bound && priced.columns == first->columns,
           "the outcome is not that of the first backend");
  }
}

SequenceReference::RouteCost RoutingReference::of_visits(
    const PackedSolution& loaded, std::function<int64_t(const Run&)> measure) const {
  const Runs runs = space_->runs_of(loaded);
  std::vector<int64_t> amounts(info().nodes);
  for (size_t number = 0; const Sequence& visits : unpack(info(), loaded)) {
    for (size_t i = 0; i < visits.size(); ++i) amounts[visits[i]] = amount_of(runs[number], i);
    ++number;
  }
  return
      [this, runs, amounts, measure = std::move(measure)](size_t number, const Sequence& visits) {
        Run run{runs[number].type, visits};
        for (size_t i = 0; instance_.split && i < visits.size(); ++i) {
          run.sites[i] = space_->visits().sites[visits[i]];
          run.amounts.push_back(amounts[visits[i]]);
        }
        return measure(run);
      };
}

SequenceReference::RouteCost RoutingReference::route_length(const PackedSolution& loaded) const {
  return of_visits(loaded, [this](const Run& run) { return length_of(run); });
}

SequenceReference::RouteCost RoutingReference::route_cost(const PackedSolution& loaded,
                                                          Weights weights) const {
  return of_visits(loaded, [this, weights](const Run& run) { return run_cost(run, weights); });
}

int64_t RoutingReference::amount_of(const Run& run, size_t stop) const {
  return instance_.split ? run.amounts[stop] : scaled_.node(run.sites[stop]).demand;
}

int64_t RoutingReference::length_of(const Run& run) const {
  const ScaledType& type = scaled_.fleet[run.type];
  int64_t length = 0;
  int at = type.start;
  for (const int next : run.sites) length += scaled_.distance(std::exchange(at, next), next);
  return length + scaled_.distance(at, type.end);
}

int64_t RoutingReference::run_cost(const Run& run, Weights weights) const {
  if (run.sites.empty()) return 0;
  const ScaledType& type = scaled_.fleet[run.type];
  int64_t deliveries = 0;
  for (size_t i = 0; i < run.sites.size(); ++i) deliveries += amount_of(run, i);
  int64_t load = deliveries;
  int64_t peak = 0;
  int64_t barred = 0;
  int64_t out_of_order = 0;
  for (size_t i = 0; i < run.sites.size(); ++i) {
    const ScaledNode& node = scaled_.node(run.sites[i]);
    load += node.pickup - amount_of(run, i);
    if (node.pickup > 0) peak = std::max(peak, load);
    barred += instance_.fleet[run.type].may_visit(node.original) ? 0 : 1;
    const bool follows_pickup = i > 0 && scaled_.node(run.sites[i - 1]).pickup > 0;
    const bool is_misplaced = node.pickup > 0 ? i == 0 : follows_pickup;
    out_of_order += instance_.deliveries_first && is_misplaced ? 1 : 0;
  }
  const Lateness late = scaled_.timed ? lateness_of(scaled_, type, run.sites) : Lateness();
  const auto penalty = [&]<class A>(A, int64_t violation) {
    return penalty_of(weights[AllAttributes::number<A>], violation);
  };
  return type.fixed_cost + type.unit_cost * length_of(run) + late.cost +
         penalty(kernels::Capacity(), deliveries - type.capacity) +
         (is_soft_ ? penalty(kernels::SoftWindows(), late.violation)
                   : penalty(kernels::TimeWindows(), late.violation)) +
         penalty(kernels::Pickups(), peak - type.capacity) +
         penalty(kernels::BackhaulOrder(), out_of_order) + penalty(kernels::SiteAccess(), barred);
}

Lateness lateness_of(const ScaledInstance& instance, const ScaledType& type,
                     const Sequence& route) {
  const Drive earliest = drive_from(instance, type, route, type.ready);
  if (earliest.duration <= type.max_duration) return {earliest.warp, earliest.late_cost};
  // Finds by bisection how much a later departure can take off the duration, with no more warp.
  const auto most_saved = [&](bool may_be_later) {
    int64_t departure = type.ready;
    for (int64_t latest = type.due; departure < latest;) {
      const int64_t middle = std::midpoint(latest, departure);
      const Drive later = drive_from(instance, type, route, middle);
      if (later.warp == earliest.warp && (may_be_later || later.late == earliest.late)) {
        departure = middle;
      } else {
        latest = middle - 1;
      }
    }
    return earliest.duration - drive_from(instance, type, route, departure).duration;
  };
  const int64_t excess = earliest.duration - type.max_duration;
  const int64_t delay = std::min(excess, most_saved(true));
  return {
      earliest.warp + excess - delay,
      earliest.late_cost + std::max<int64_t>(delay - most_saved(false), 0) * earliest.delay_rate};
}

std::unique_ptr<Reference> make_reference(Instance instance) {
  if (!is_plain(instance)) return make_rich_reference(std::move(instance));
  using enum NaiveMove;
  return std::make_unique<RoutingReference>(
      std::move(instance),
      std::vector{relocate, exchange, two_opt, tails, reversed_tails, swap_star});
}

}  // namespace salvo::vrp
