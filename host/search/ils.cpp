#include "host/search/ils.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/search/penalties.h"

namespace salvo {
namespace {

using enum Parameter::Kind;

constexpr Parameter declared[] = {
    {"start_temperature", real, 2, 1e-6, 100, "The first temperature, in typical cost changes"},
    {"end_temperature", real, 0.03, 1e-6, 100, "The last temperature, in the same unit"},
    {"descent_chance", real, 0.1, 0, 1, "The share of promising trials that are descended"},
    {"descent_margin", real, 1, 0, 1000,
     "How far above the acceptance limit a trial is promising, in typical cost changes"},
    {"neighbourhoods", whole, 255, 0, 255, "The neighbourhoods in use, one bit each"},
    {"whole_sweeps", whole, 0, 0, 1, "1 sweeps all pairs; 0 only changed elements and neighbours"},
    {"feasible_share", real, 0.2, 0, 1,
     "The share of steps that penalties aim to keep feasible; 1 fixes them at their highest"},
    {"epoch", whole, 1000, 1, 1e9,
     "The most iterations between changes of temperature and penalty"},
    {"exchange_epochs", whole, 20, 1, 1e9, "The epochs between exchanges among the solutions"},
    {"exchange_share", real, 0.25, 0, 0.5, "The share of solutions that an exchange replaces"},
};

/// The worst solutions become copies of the best ones.
std::vector<kernels::Adoption> plan_exchange(std::span<const kernels::Summary> summaries,
                                             double share) {
  std::vector<int32_t> ranking(summaries.size());
  std::iota(ranking.begin(), ranking.end(), 0);
  std::ranges::stable_sort(
      ranking, {}, [&](int32_t index) { return summaries[static_cast<size_t>(index)].cost; });
  const auto wanted = static_cast<size_t>(std::ceil(share * static_cast<double>(ranking.size())));
  std::vector<kernels::Adoption> adoptions(std::min(wanted, ranking.size() / 2));
  for (size_t i = 0; i < adoptions.size(); ++i) {
    adoptions[i] = {ranking[i], ranking[ranking.size() - 1 - i]};
  }
  return adoptions;
}

/// A short run gets short epochs, so that it still passes through every level of its schedule.
int32_t epoch_length(const Budget& budget, int longest) {
  const int64_t per_level = budget.iterations.value_or(INT64_MAX) / schedule_levels;
  return static_cast<int32_t>(std::min<int64_t>(longest, std::max<int64_t>(per_level, 8)));
}

}  // namespace

std::span<const Parameter> ils_parameters() { return declared; }

void run_ils(Search& search, const Parameters& parameters) {
  const Scales scales = search.space().scales();
  const Penalties initial_penalties(scales, parameters.real("feasible_share"));
  const std::vector<Code> starts(static_cast<size_t>(search.settings().width),
                                 search.space().start());
  kernels::Burst burst;
  burst.steps = epoch_length(search.settings().budget, parameters.whole("epoch"));
  burst.descent_margin = std::llround(parameters.real("descent_margin") * scales.typical_delta);
  burst.descent_chance = parameters.chance("descent_chance");
  burst.descent.neighbourhoods = static_cast<uint32_t>(parameters.whole("neighbourhoods"));
  if (parameters.whole("whole_sweeps") != 0) burst.descent.scope = kernels::Scope::whole;

  Penalties penalties = initial_penalties;
  const auto start_afresh = [&] {
    penalties = initial_penalties;
    penalties.write_to(burst);
    search.load(starts, burst);
  };

  start_afresh();
  for (int64_t epoch = 1; search.goes_on(); ++epoch) {
    const Schedule::Position position = search.position();
    if (position.restarts) start_afresh();
    const double temperature = geometric_at(position.level, parameters.real("start_temperature"),
                                            parameters.real("end_temperature"));
    burst.temperature_256ths = std::llround(256 * temperature * scales.typical_delta);
    penalties.write_to(burst);
    search.iterate(burst);
    penalties.adapt(search.summaries(), burst.steps);
    if (epoch % parameters.whole("exchange_epochs") == 0) {
      search.adopt(plan_exchange(search.summaries(), parameters.real("exchange_share")));
    }
  }
}

}  // namespace salvo
