// Simulated annealing on independent chains, over perturbations and single moves.
#include "host/search/annealing.h"
#include "host/search/controllers.h"
#include "host/search/move_odds.h"

namespace salvo {
namespace {

constexpr Parameter of_single_moves[] = {
    {"move_share", Parameter::real, 0.05, 0, 1,
     "The share of trials that make single moves; the rest remove and reinsert"},
    {"moved_elements", Parameter::whole, 2, 1, 1024,
     "The random elements that each propose a move in such a trial"},
    {"move_memory", Parameter::real, 0.95, 0, 1,
     "How much of a neighbourhood's record of success lasts from one epoch to the next"},
};

void run_sa(Search& search, const Parameters& parameters) {
  const uint32_t existing = (1U << search.space().scales().neighbourhoods) - 1;
  MoveOdds odds(existing & static_cast<uint32_t>(parameters.whole("neighbourhoods")),
                parameters.real("move_share"), parameters.real("move_memory"));
  kernels::Burst first;
  first.moved_elements = parameters.whole("moved_elements");
  odds.write_to(first);
  anneal(search, parameters, first, [&](int64_t /*epoch*/, kernels::Burst& burst) {
    odds.learn(search.summaries());
    odds.write_to(burst);
  });
}

}  // namespace

Controller sa_controller() {
  return {"sa", joined(annealing_parameters(), of_single_moves), run_sa, short_annealing};
}

}  // namespace salvo
