// This is iterated local search. It accepts by annealing, and its solutions exchange their best.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/engine/search/annealing.h"
#include "host/engine/search/controllers.h"

namespace salvo {
namespace {

constexpr Parameter exchange_parameters[] = {
    {"exchange_epochs", Parameter::whole, 20, 1, 1e9,
     "The epochs between exchanges among the solutions"},
    {"exchange_share", Parameter::real, 0.25, 0, 0.5,
     "The share of solutions that an exchange replaces"},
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

void run_ils(Search& search, const Parameters& parameters) {
  anneal(search, parameters, descending_burst(search, parameters),
         {.after_epoch = [&](int64_t epoch, kernels::Burst&) {
           if (epoch % parameters.whole("exchange_epochs") != 0) return;
           search.adopt(plan_exchange(search.summaries(), parameters.real("exchange_share")));
         }});
}

}  // namespace

Controller ils_controller() {
  return {.name = "ils",
          .parameters =
              joined(annealing_parameters(), joined(descent_parameters(), exchange_parameters)),
          .run = run_ils,
          .first_round = short_annealing,
          .gains_from_width = true};
}

}  // namespace salvo
