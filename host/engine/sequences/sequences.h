// What the hosts of all problems of sequences share. See kernels/sequences/info.h.
#pragma once

#include <algorithm>
#include <string>

#include "host/engine/search/parameters.h"
#include "host/engine/search/search_space.h"
#include "kernels/sequences/layout.h"

namespace salvo {

/// The elements of one route, in order.
using Sequence = std::vector<int>;
using Sequences = std::vector<Sequence>;

/// A packed solution has a place for info.routes routes, empty or not.
kernels::PackedSolution pack(const kernels::SequenceInfo& info, const Sequences& routes);
Sequences unpack(const kernels::SequenceInfo& info, const kernels::PackedSolution& packed);

/// Adds `offset` to every number.
Sequences shifted(Sequences sequences, int offset);

/// The share of elements whose successor in `a` is not beside them in `b`. Unless routes are alike,
/// a route that starts differently counts too.
double difference(const kernels::SequenceInfo& info, const kernels::PackedSolution& a,
                  const kernels::PackedSolution& b, bool routes_are_alike);

/// Lists the elements up to `last` that have other nodes beside them in `a` than in `b`.
Sequence changed_elements(const kernels::SequenceInfo& info, const kernels::PackedSolution& a,
                          const kernels::PackedSolution& b, int last);

/// Marks the focus in a packed solution. Its elements may repeat, and if there are none, all are in
/// focus.
Child with_focus(const kernels::SequenceInfo& info, kernels::PackedSolution packed,
                 const Sequence& focus);

/// Puts each gift in place of the route with its number, and takes its elements out of the others.
/// What only the replaced routes held is left out.
Sequences with_routes(Sequences routes, const std::vector<std::pair<size_t, Sequence>>& gifts);

/// Gives `b` up to half of the routes of `a`, each in place of the route with its number.
Sequences with_some_routes(const Sequences& a, Sequences b, kernels::Random& random);

/// Deals all elements out to the routes in turn, in a random order.
Sequences dealt_at_random(const kernels::SequenceInfo& info, kernels::Random& random);

/// The first element that is not in [first, last] or appears twice, or with `whole` is left out;
/// empty if there is none. The message calls it a `noun` that is `verb`.
std::string fault_in_cover(const Sequences& routes, int first, int last, bool whole,
                           std::string_view noun, std::string_view verb);

/// The parameters of string removal and of sweeps, followed by the problem's own.
std::vector<Parameter> with_sequence_parameters(std::span<const Parameter> own);
kernels::RuinSettings ruin_settings(const Parameters& parameters, double mean_route_size);

/// The parameters of chained trials, for a model that has them.
std::span<const Parameter> chain_parameters();
void set_chains(kernels::RuinSettings& settings, const Parameters& parameters,
                double typical_delta);

/// Numbers the nodes by rising key(node), for SequenceTables::ranks.
template <class Int, class Key>
void write_ranks(Int* ranks, int nodes, const Key& key) {
  std::vector<std::pair<int64_t, int>> order(static_cast<size_t>(nodes));
  for (int node = 0; auto& entry : order) {
    entry = {key(node), node};
    ++node;
  }
  std::ranges::sort(order);
  for (Int rank = 0; const auto& [value, node] : order) ranks[node] = rank++;
}

/// A table of fewer cells is written sooner than another thread starts.
inline int threads_for(int64_t cells, int threads) { return cells < 100'000 ? 1 : threads; }

}  // namespace salvo
