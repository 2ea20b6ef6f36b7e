#include "host/problems/upmsp/search/factory_space.h"

#include "host/problems/upmsp/search/dispatch.h"
#include "kernels/engine/targets.h"

namespace salvo::upmsp {

FactorySpace::FactorySpace(const Factory& factory, const Parameters& parameters,
                           const Sequences* initial)
    : factory_(factory), scaled_(factory) {
  const int jobs = factory.job_count();
  info_.sites = info_.nodes = jobs + 1;
  info_.pair_rows = info_.vehicle_types = info_.routes = factory.machine_count();
  info_.listed_neighbours = info_.sweep_neighbours =
      std::clamp(jobs - 1, 0, parameters.whole("sweep_neighbours"));
  info_.ruin = ruin_settings(parameters, 1.0 * jobs / info_.routes);
  info_.machine_choices = std::min(parameters.whole("machine_choices"), info_.routes);
  info_.aimed = parameters.chance("aim_chance");
  info_.setup_classes = factory.setup_classes;
  info_.setup_tables = static_cast<int32_t>(factory.changeovers.size());
  info_.ordered_attributes =
      1U << (factory.objective == Objective::makespan ? completion : tardiness);
  if (std::ranges::count(factory.times, INFINITY) > 0)
    info_.ordered_attributes |= 1U << machine_access;

  const Sequences greedy = dispatched(factory);
  start_ = pack(info_, shifted(initial == nullptr ? greedy : *initial, 1));
  set_scales(parameters, timetable(factory, greedy));
}

void FactorySpace::set_scales(const Parameters& parameters, const std::vector<Slot>& greedy) {
  const double jobs = std::max(factory_.job_count(), 1);
  double work = 0;
  double weights = 0;
  for (const Slot& slot : greedy) {
    work += (slot.setup + slot.end - slot.start) * scaled_.time_scale();
    weights += static_cast<double>(scaled_.weight(slot.job));
  }
  scales_.elements = factory_.job_count();
  scales_.neighbourhoods = kernels::neighbourhoods_of<kernels::upmsp::FactoryPreset>(0);
  // A move walks along the machines that it changes.
  scales_.most_sweeps = static_cast<int32_t>(std::min(3e6 * info_.routes / jobs / jobs, 1e9));
  scales_.product_ceiling = int64_t{1} << 62;
  scales_.penalty_ceiling = int64_t{1} << 51;
  // A job delays all after it, so tardiness changes by more the more jobs a machine has. With few
  // jobs, the way to a better schedule may lead over a far worse one.
  const double weight = parameters.real("excess_weight");
  const double share =
      factory_.objective == Objective::makespan ? 0.1 : std::min(jobs / info_.routes, 200.0) / 16;
  scales_.typical_delta = std::max(weight * work / jobs * (share + 64 / (jobs * jobs)), 1.0);
  // A better objective may need more work in all, so a search that is stuck weighs it ever more.
  const double reach = std::clamp(work / jobs, 1e3, 1e5);
  const double per_weight = weight * jobs / std::max(weights, 1.0);
  scales_.weights[completion] = {weight, reach * weight, true};
  scales_.weights[tardiness] = {per_weight, reach * per_weight, true};
  // A job on a machine that cannot run it takes no time there, which must never pay.
  const double barred = std::min(8 * reach * weight * (work + 1), 0x1p50);
  scales_.weights[machine_access] = {barred, barred};
}

Units FactorySpace::units() const {
  const double scale = scaled_.time_scale();
  if (factory_.objective == Objective::makespan)
    return {1 / scale, {{completion, "excess", scale}}};
  return {1 / scale, {{tardiness, "tardiness", scale * scaled_.weight_scale()}}};
}

PackedSolution FactorySpace::construct(int /*number*/, kernels::Random& random) const {
  return pack(info_, shifted(dispatched_at_random(factory_, random), 1));
}

PackedSolution FactorySpace::scramble(kernels::Random& random) const {
  Sequences machines = dealt_at_random(info_, random);
  for (int machine = 0; Sequence& sequence : machines) {
    std::erase_if(sequence, [&](int element) { return !factory_.can_run(machine, element - 1); });
    ++machine;
  }
  return pack(info_, machines);
}

double FactorySpace::objective(const PackedSolution& packed) const {
  return objective_of(factory_, timetable(factory_, shifted(unpack(info_, packed), -1)));
}

}  // namespace salvo::upmsp
