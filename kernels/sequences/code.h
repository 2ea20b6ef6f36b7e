// Between a solution and its code, the form in which it goes to and from the host.
#pragma once

#include "kernels/sequences/placement.h"
#include "kernels/sequences/publish.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Builds a state that is all zero but for its code. Elements that the code leaves out go to
/// their cheapest places, in the order of their numbers.
template <class S>
SALVO_BULKY void read_code(const S& s, uint64_t& evaluated) {
  using Team = typename S::Team;
  const int32_t* const firsts = s.code + s.shape.nodes;
  // A code is a linked list, so one thread has to follow each route.
  open_drafts(
      s, s.shape.routes, [](int route) { return route; },
      [&](int route) {
        int slot_count = 2;
        for (int node = firsts[route]; node != 0; node = s.code[node]) ++slot_count;
        return slot_count;
      });
  Team::each(s.shape.routes, [&](int route) {
    int size = 0;
    for (int node = firsts[route]; node != 0; node = s.code[node]) {
      s.slots.node[s.routes.begin[route] + ++size] = node;
    }
    s.routes.size[route] = size;
  });
  if constexpr (S::chooses_vehicles) {
    s.read_own_code(evaluated);
  } else {
    for (int element = 1;; ++element) {
      publish(s, false);
      element = Team::find(element, s.shape.nodes, [&](int k) { return s.elements.slot[k] == 0; });
      if (element == s.shape.nodes) return;
      s.prepare_insertions(true);
      const Choice<typename S::Int> best = s.cheapest_gap(
          element, {largest<typename S::Int>, -1, s.totals->spare_route, true}, evaluated);
      insert_element(s, element, static_cast<int>(best.index), 1);
    }
  }
}

/// Only the routes that changed are written, so a new best costs no more than the steps to it.
template <class S>
SALVO_FUNCTION void write_code(const S& s) {
  S::Team::tasks(*s.unrecorded.size, [&](int i) {
    const int route = s.unrecorded.members[i];
    const auto* const node = s.slots.node + s.routes.begin[route];
    S::Group::each(s.routes.size[route] + 1, [&](int k) {
      s.code[k == 0 ? s.shape.nodes + route : node[k]] = static_cast<int32_t>(node[k + 1]);
      if constexpr (S::chooses_vehicles) s.write_own_code(route, static_cast<int>(node[k]));
    });
  });
  s.unrecorded.template clear<typename S::Team>();
}

}  // namespace salvo::kernels::inline SALVO_TARGET
