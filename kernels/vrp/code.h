// Between a solution and its code, the form in which it goes to and from the host.
#pragma once

#include "kernels/vrp/insertion.h"
#include "kernels/vrp/publish.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// Builds a state that is all zero but for its code. Customers that the code leaves out go to
/// their cheapest places, in the order of their numbers.
template <class S>
SALVO_FUNCTION void read_code(const S& s, uint64_t& evaluated) {
  using Int = typename S::Int;
  S::Team::once([&] {
    for (int route = 0; route < s.shape.routes; ++route) {
      const int begin = s.draft_zone + s.totals->draft_used;
      int size = 0;
      for (int node = s.code[s.shape.nodes + route]; node != 0; node = s.code[node]) {
        s.slots.node[begin + ++size] = node;
      }
      open_draft(s, route, size + 2);
      s.routes.size[route] = size;
    }
  });
  for (int customer = 1;; ++customer) {
    publish(s, false);
    while (customer < s.shape.nodes && s.customers.slot[customer] != 0) ++customer;
    if (customer == s.shape.nodes) return;
    InsertionSearch<S> search(s, customer, largest<Int>, -1);
    search.try_all_routes(s.totals->spare_route);
    insert_customer(s, customer, static_cast<int>(search.best(evaluated).index), 1);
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
    });
  });
  s.unrecorded.template clear<typename S::Team>();
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
