#include "host/problems/upmsp/search/space.h"

#include <cmath>
#include <numeric>

#include "host/engine/sequences/edge_assembly.h"
#include "host/problems/upmsp/search/construction.h"
#include "host/problems/upmsp/search/tables.h"
#include "kernels/engine/targets.h"

namespace salvo::upmsp {
namespace {

using enum Parameter::Kind;

constexpr Parameter declared[] = {
    {"excess_weight", real, 4, 0.01, 100,
     "The least penalty for a unit of load above the target makespan, or of tardiness at the mean "
     "weight"},
    {"machine_choices", whole, 6, 1, max_machines,
     "Among how many of a removed job's fastest machines the next string is cut"},
    {"aim_chance", real, 0.5, 0, 1, "The chance that it is cut where that job would fit best"},
    {"grasp_noise", real, 0.5, 0, 100,
     "How much dearer a machine a GRASP start may choose, in typical cost changes"},
    {"bound_effort", real, 1, 0, 1000, "Scales the work spent on the Lagrangian bound"},
};

Sequence all_jobs(const Instance& instance) {
  Sequence jobs(static_cast<size_t>(instance.jobs));
  std::iota(jobs.begin(), jobs.end(), 0);
  return jobs;
}

/// Crosses two orders of one machine by edge assembly. A job has other times on another machine, so
/// the child keeps the receiver's jobs. Those that the donor lacks come last in its order.
std::optional<Sequence> assembled_order(const Instance& instance, int machine,
                                        const Sequence& receiver, const Sequence& donor,
                                        kernels::Random& random) {
  // The crossover numbers the jobs by their places in the receiver, from 1.
  Sequence places(receiver.size());
  std::iota(places.begin(), places.end(), 1);
  const auto job_at = [&](int place) { return place == 0 ? no_job : receiver[place - 1]; };
  std::vector<int> rank(instance.jobs, instance.jobs);
  for (int next = 0; const int job : donor) rank[job] = next++;
  Sequence as_in_donor = places;
  std::ranges::stable_sort(as_in_donor, {}, [&](int place) { return rank[job_at(place)]; });
  const Terrain terrain{
      static_cast<int>(places.size()) + 1, true,
      [&](int from, int to) { return instance.arc(machine, job_at(from), job_at(to)); },
      [&](int /*place*/) { return std::span<const int>(places); }};
  std::optional<Sequences> child = assemble_edges(terrain, {places}, {as_in_donor}, random);
  if (!child) return std::nullopt;
  for (int& place : child->front()) place = job_at(place);
  return std::move(child->front());
}

}  // namespace

std::span<const Parameter> search_parameters() {
  static const std::vector<Parameter> all =
      with_sequence_parameters(joined(declared, chain_parameters()));
  return all;
}

Space::Space(const Instance& instance, const Parameters& parameters, const Sequences* initial)
    : instance_(instance), least_arcs_(least_arcs(instance)) {
  info_.nodes = instance.jobs + 1;
  info_.routes = instance.machines;
  info_.listed_neighbours = info_.sweep_neighbours =
      std::clamp(instance.jobs - 1, 0, parameters.whole("sweep_neighbours"));
  info_.ruin = ruin_settings(parameters, 1.0 * instance.jobs / instance.machines);
  info_.machine_choices = std::min(parameters.whole("machine_choices"), instance.machines);
  info_.aimed = parameters.chance("aim_chance");

  Sequence order = all_jobs(instance);
  for (const int job : order) least_work_ += urgency(instance, least_arcs_, job).least;
  std::ranges::stable_sort(order, std::greater(),
                           [&](int job) { return urgency(instance, least_arcs_, job).regret; });
  kernels::Random ties(0, 0, 0);
  const Sequences greedy = construct_schedule(instance, order, least_work_, 0, ties);
  start_ = pack(info_, shifted(initial == nullptr ? greedy : *initial, 1));

  // What a job takes in the greedy schedule beyond its least is what a move can change.
  int64_t work = 0;
  for (int machine = 0; const Sequence& sequence : greedy)
    work += instance.load(machine++, sequence);
  scales_.elements = instance.jobs;
  scales_.neighbourhoods =
      kernels::neighbourhoods_of<kernels::upmsp::Problem>(variant_for(instance));
  // With few jobs the greedy schedule may have none to spare, and a move changes a whole job's
  // time.
  const double jobs = std::max(instance.jobs, 1);
  scales_.typical_delta = std::max({static_cast<double>(work - least_work_) / jobs,
                                    static_cast<double>(work) / jobs * (64 / (jobs * jobs)), 1.0});
  set_chains(info_.ruin, parameters, scales_.typical_delta);
  const bool narrow = variant_for(instance) != kernels::upmsp::Variant::bits32;
  scales_.product_ceiling = int64_t{1} << (narrow ? 30 : 62);
  scales_.penalty_ceiling = int64_t{1} << (narrow ? 27 : 47);
  // A shorter makespan may need more work in all. At the highest weight one unit outweighs any.
  const double lowest = parameters.real("excess_weight");
  const double highest =
      std::min(static_cast<double>(instance.machines * instance.makespan(greedy)),
               static_cast<double>(scales_.penalty_ceiling) / 8);
  scales_.weights[0] = {lowest, std::max(lowest, highest), true};
  grasp_slack_ = std::llround(parameters.real("grasp_noise") * scales_.typical_delta);
}

kernels::Workload Space::workload(kernels::Target target) const {
  return make_workload(instance_, least_arcs_, info_, target, threads());
}

PackedSolution Space::construct(int /*number*/, kernels::Random& random) const {
  Sequence order = all_jobs(instance_);
  kernels::shuffle(order, random);
  return pack(info_,
              shifted(construct_schedule(instance_, order, least_work_, grasp_slack_, random), 1));
}

PackedSolution Space::scramble(kernels::Random& random) const {
  return pack(info_, dealt_at_random(info_, random));
}

/// The child is `b` with some machines' sequences from `a`.
PackedSolution Space::cross(const PackedSolution& a, const PackedSolution& b,
                            kernels::Random& random) const {
  return pack(info_, with_some_routes(unpack(info_, a), unpack(info_, b), random));
}

Child Space::breed(const PackedSolution& receiver, const PackedSolution& donor,
                   kernels::Random& random) const {
  Sequences machines = shifted(unpack(info_, receiver), -1);
  const int machine = random.below(info_.routes);
  std::optional<Sequence> order;
  if (random.below(2) == 0) {
    order = assembled_order(instance_, machine, machines[machine],
                            shifted(unpack(info_, donor), -1)[machine], random);
  }
  if (order) machines[machine] = std::move(*order);
  const PackedSolution child =
      order ? pack(info_, shifted(std::move(machines), 1)) : cross(donor, receiver, random);
  return with_focus(info_, child, changed_elements(info_, child, receiver, instance_.jobs));
}

double Space::objective(const PackedSolution& packed) const {
  return static_cast<double>(instance_.makespan(shifted(unpack(info_, packed), -1)));
}

Solution Space::decode(const PackedSolution& packed) const {
  return Solution::of(shifted(unpack(info_, packed), -1));
}

}  // namespace salvo::upmsp
