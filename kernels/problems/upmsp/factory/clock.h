// The two objectives of a factory, as attributes. A job ends when its machine has set up for it and
// run it, but no sooner than its release and its running time allow.
#pragma once

#include "kernels/sequences/attribute.h"

namespace salvo::kernels::upmsp::inline SALVO_TARGET {

template <class F, class V>
SALVO_INLINE V earliest_end(const F& fields, V machine, V job) {
  const auto& s = fields.solution;
  return s.at(s.tables.release, job) + s.at(s.tables.processing, machine * s.info.nodes + job);
}

/// When a machine's last job ends. It should not end after a target that the search moves.
struct Completion : Attribute<AttributeKind::joined> {
  static constexpr bool is_constraint = false;

  template <class V>
  struct Summary {
    V end;   ///< The last job cannot end sooner.
    V busy;  ///< It ends at least so long after the first.
  };

  template <class F, class V>
  static SALVO_INLINE Summary<V> start(const F& /*fields*/, V /*machine*/) {
    return {V(0), V(0)};
  }

  template <class F, class V>
  static SALVO_INLINE Summary<V> visit(const F& fields, V machine, const Stop<V>& stop) {
    return {earliest_end(fields, machine, stop.site), V(0)};
  }

  template <class F, class V>
  static SALVO_INLINE Summary<V> end(const F& fields, V machine) {
    return start(fields, machine);
  }

  template <class V>
  static SALVO_INLINE Summary<V> join(const Summary<V>& a, V length, const Summary<V>& b) {
    return {greater(a.end + length + b.busy, b.end), a.busy + length + b.busy};
  }

  template <class F, class V>
  static SALVO_INLINE Judgement<V> judge(const F& /*fields*/, V /*machine*/,
                                         const Summary<V>& route) {
    return {route.end, V(0)};
  }

  template <class F, class V>
  static SALVO_INLINE V excess(const F& fields, V /*machine*/, V end) {
    return greater(end - fields.solution.target(), V(0));
  }
};

/// The sum over a machine's jobs of weight times lateness.
struct Tardiness : Attribute<AttributeKind::visit_by_visit> {
  static constexpr bool is_constraint = false;

  /// The summary of a single visit has the job's earliest end, and its due date in place of a sum.
  template <class V>
  struct Summary {
    V end;
    V sum;
    V weight;
  };

  template <class F, class V>
  static SALVO_INLINE Summary<V> start(const F& /*fields*/, V /*machine*/) {
    return {V(0), V(0), V(0)};
  }

  template <class F, class V>
  static SALVO_INLINE Summary<V> visit(const F& fields, V machine, const Stop<V>& stop) {
    const auto& s = fields.solution;
    return {earliest_end(fields, machine, stop.site), s.at(s.tables.due, stop.site),
            s.at(s.tables.weight, stop.site)};
  }

  template <class F, class V>
  static SALVO_INLINE Summary<V> end(const F& fields, V machine) {
    return start(fields, machine);
  }

  template <class V>
  static SALVO_INLINE Summary<V> join(const Summary<V>& route, V length, const Summary<V>& job) {
    const V end = greater(route.end + length, job.end);
    return {end, route.sum + job.weight * greater(end - job.sum, V(0)), V(0)};
  }

  template <class F, class V>
  static SALVO_INLINE Judgement<V> judge(const F& /*fields*/, V /*machine*/,
                                         const Summary<V>& route) {
    return {route.sum, V(0)};
  }
};

}  // namespace salvo::kernels::upmsp::inline SALVO_TARGET
