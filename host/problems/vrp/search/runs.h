// Routes in the kernels' numbers and units, and their packed form.
#pragma once

#include "host/engine/search/state_archive.h"
#include "host/engine/sequences/sequences.h"
#include "kernels/problems/vrp/info.h"

namespace salvo::vrp {

/// A route with its vehicle.
struct Run {
  int type = 0;
  Sequence sites;
  std::vector<int64_t> amounts = {};  ///< What each stop gets, with split deliveries only.

  void describe(StateArchive& archive) { archive(type, sites, amounts); }
};
using Runs = std::vector<Run>;

/// The kernels' elements. Visit c is the first of customer c, and further ones follow all those.
struct Visits {
  /// Customer c gets more(c) further visits.
  template <class More>
  Visits(int customers, const More& more) {
    for (int customer = 0; customer <= customers; ++customer) sites.push_back(customer);
    for (int customer = 0; customer <= customers; ++customer) {
      further.push_back(size());
      if (customer > 0) sites.insert(sites.end(), more(customer), customer);
    }
    further.push_back(size());
  }

  /// A solution has fewer reloads than customers, and a step adds no more than that.
  void add_reloads() { sites.insert(sites.end(), 2 * (further.size() - 2), 0); }

  /// The visits and node 0.
  [[nodiscard]] int size() const { return static_cast<int>(sites.size()); }
  [[nodiscard]] int count_of(int customer) const {
    return 1 + further[customer + 1] - further[customer];
  }

  std::vector<int> sites;    ///< The customer of each visit, or 0 for a reload.
  std::vector<int> further;  ///< By customer: where its further visits begin.
};

/// The words that a packed solution with chosen vehicles has beside its routes.
inline int extra_words(const kernels::vrp::Info& info) {
  return info.routes + (info.split ? 2 * info.nodes : 0);
}

/// The runs must fit the routes, and their stops the customers' visits.
kernels::PackedSolution pack_runs(const kernels::vrp::Info& info, const Visits& visits,
                                  const Runs& runs);
/// Gives a run for each route of the packed solution, empty or not.
Runs unpack_runs(const kernels::vrp::Info& info, const Visits& visits,
                 const kernels::PackedSolution& packed);

}  // namespace salvo::vrp
