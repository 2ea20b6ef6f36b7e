// The rules of removal and of transfer for machines.
#pragma once

#include "kernels/problems/upmsp/info.h"
#include "kernels/sequences/perturbation/chained_trial.h"
#include "kernels/sequences/perturbation/insertion_cost.h"

namespace salvo::kernels::upmsp::inline SALVO_TARGET {

/// Each cut after the first makes room for a removed job, on one of its fast machines.
struct MakeRoom {
  template <class S, class Ruin>
  static SALVO_INLINE void choose_cuts(const S& s, Ruin& ruin, Random& random) {
    constexpr int most_tries = 16;
    int anchor = s.draw_seed(s.info.nodes - 1, random);
    for (int tries = 0; tries < most_tries; ++tries) {
      if (anchor != 0) ruin.cut_around(anchor, random);
      if (ruin.is_done() || ruin.removed() == 0 || ruin.work().drafts() == s.info.routes) return;
      const int job = ruin.any_removed(random);
      const int rank = random.below(1 + random.below(s.info.machine_choices));
      const auto machine = static_cast<int>(s.tables.fastest[int64_t{job} * s.info.routes + rank]);
      const bool usable = !ruin.work().is_drafted(machine) && s.routes.size[machine] > 0;
      anchor = usable ? job_in_the_way<typename Ruin::Work::Team>(s, job, machine, random) : 0;
    }
  }

 private:
  template <class Workers, class S>
  static SALVO_INLINE int job_in_the_way(const S& s, int job, int machine, Random& random) {
    using Vec = typename S::Vec;
    const int first = s.routes.begin[machine] + 1;
    const int size = s.routes.size[machine];
    int slot = first + random.below(size);
    if (random.happens(s.info.aimed)) {
      Choice<Vec> lanes{Vec(largest<typename S::Int>), Vec(largest<typename S::Int>)};
      S::Model::Insertion::template offer_machine<Workers>(s, job, machine, -1, lanes);
      slot = static_cast<int>(Workers::best_of(lanes).index) + random.below(2);
    }
    return static_cast<int>(s.slots.node[greater(first, lesser(slot, first + size - 1))]);
  }
};

/// Most transfers go to a machine on which the job can be nearly as fast as on its own.
struct ToFastMachine {
  template <class S>
  static SALVO_INLINE Transfer draw(const S& s, Random& random) {
    constexpr int most_tries = 8;
    Transfer transfer{};
    SALVO_ROLLED
    for (int tries = 0; tries < most_tries; ++tries) {
      const int job = s.draw_seed(s.info.nodes - 1, random);
      const int64_t row = int64_t{job} * s.info.routes;
      const int rank = random.below(1 + random.below(s.info.machine_choices));
      transfer = {job, static_cast<int>(s.tables.fastest[row + rank])};
      const auto own = s.elements.route[job];
      const int64_t loss = s.tables.least[row + transfer.route] - s.tables.least[row + own];
      if (transfer.route != own && loss <= random.exponential(s.info.ruin.tolerance_256ths)) break;
    }
    return transfer;
  }
};

}  // namespace salvo::kernels::upmsp::inline SALVO_TARGET
