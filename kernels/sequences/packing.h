// Between a solution and its packed form, the form in which it goes to and from the host.
#pragma once

#include "kernels/sequences/commit.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Builds a state that is all zero but for its packed solution, which may leave elements out.
template <class S>
SALVO_BULKY void read_packed(const S& s, uint64_t& evaluated) {
  using Team = typename S::Team;
  const int32_t* const firsts = s.packed + s.info.nodes;
  const int focused = Team::allot(
      s.info.nodes, 0, [&](int node) { return s.packed[node] < 0 ? 1 : 0; },
      [&](int node, int place) {
        s.focus[place] = node;
        s.packed[node] = ~s.packed[node];
      });
  Team::once([&] { s.totals->focused = focused; });
  // A packed solution is a linked list, so one thread has to follow each route.
  open_drafts(
      s, s.info.routes, [](int route) { return route; },
      [&](int route) {
        int slot_count = 2;
        for (int node = firsts[route]; node != 0; node = s.packed[node]) ++slot_count;
        return slot_count;
      });
  Team::each(s.info.routes, [&](int route) {
    int size = 0;
    for (int node = firsts[route]; node != 0; node = s.packed[node]) {
      s.slots.node[s.routes.begin[route] + ++size] = node;
    }
    s.routes.size[route] = size;
  });
  S::Model::Rebuild::complete(s, evaluated);
}

/// Only the routes that changed are written, so a new best costs no more than the steps to it.
template <class S>
SALVO_FUNCTION void write_packed(const S& s) {
  S::Team::tasks(*s.unrecorded.size, [&](int i) {
    const int route = s.unrecorded.members[i];
    const auto* const node = s.slots.node + s.routes.begin[route];
    S::Group::each(s.routes.size[route] + 1, [&](int k) {
      s.packed[k == 0 ? s.info.nodes + route : node[k]] = static_cast<int32_t>(node[k + 1]);
      S::Model::Rebuild::write_extras(s, route, static_cast<int>(node[k]));
    });
  });
  s.unrecorded.template clear<typename S::Team>();
}

}  // namespace salvo::kernels::inline SALVO_TARGET
