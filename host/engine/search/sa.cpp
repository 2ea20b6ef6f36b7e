// Simulated annealing and tabu search run independent chains of single moves and perturbations.
#include "host/engine/search/annealing.h"
#include "host/engine/search/controllers.h"
#include "host/engine/search/move_odds.h"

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

constexpr Parameter of_tabu[] = {
    {"tenure", Parameter::whole, 10, 1, 1e6,
     "The mean steps for which a moved element may not move again"},
};

void run_chains(Search& search, const Parameters& parameters, int tenure) {
  const uint32_t existing = (1U << search.space().scales().neighbourhoods) - 1;
  MoveOdds odds(existing & static_cast<uint32_t>(parameters.whole("neighbourhoods")),
                parameters.real("move_share"), parameters.real("move_memory"));
  kernels::Burst first = accepting_burst(search, parameters);
  first.moved_elements = parameters.whole("moved_elements");
  first.tenure = tenure;
  odds.write_to(first);
  anneal(search, parameters, first,
         {.after_epoch =
              [&](int64_t /*epoch*/, kernels::Burst& burst) {
                odds.learn(search.summaries());
                odds.write_to(burst);
              },
          .own_state = [&](StateArchive& archive) { archive(odds); }});
}

}  // namespace

Controller sa_controller() {
  return {"sa", joined(annealing_parameters(), of_single_moves),
          [](Search& search, const Parameters& parameters) { run_chains(search, parameters, 0); },
          short_annealing};
}

Controller tabu_controller() {
  std::vector<Parameter> all = joined(annealing_parameters(), joined(of_single_moves, of_tabu));
  set_standard(all, "move_share", 0.5);
  set_standard(all, "moved_elements", 16);
  return {"tabu", all,
          [](Search& search, const Parameters& parameters) {
            run_chains(search, parameters, parameters.whole("tenure"));
          },
          short_annealing};
}

}  // namespace salvo
