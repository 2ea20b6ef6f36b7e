// The limits of a block, as attributes: its hours from pull-out to pull-in, and its distance.
#pragma once

#include "kernels/problems/mdvsp/blocks/legs.h"
#include "kernels/sequences/attribute.h"

namespace salvo::kernels::mdvsp::inline SALVO_TARGET {

struct BlockHours : Attribute<AttributeKind::joined> {
  static constexpr const char* vehicle_fields = "max_seconds";

  /// The segment's first and last trips, which are 0 if it has none.
  template <class V>
  struct Summary {
    V first;
    V last;
  };

  template <class F, class V>
  static SALVO_INLINE Summary<V> start(const F& /*fields*/, V /*depot*/) {
    return {V(0), V(0)};
  }

  template <class F, class V>
  static SALVO_INLINE Summary<V> visit(const F& /*fields*/, V /*depot*/, const Stop<V>& stop) {
    return {stop.site, stop.site};
  }

  template <class F, class V>
  static SALVO_INLINE Summary<V> end(const F& fields, V depot) {
    return start(fields, depot);
  }

  template <class V>
  static SALVO_INLINE Summary<V> join(const Summary<V>& a, V /*link*/, const Summary<V>& b) {
    return {choose(a.first == V(0), b.first, a.first), choose(b.last == V(0), a.last, b.last)};
  }

  template <class F, class V>
  static SALVO_INLINE Judgement<V> judge(const F& fields, V depot, const Summary<V>& block) {
    const auto& s = fields.solution;
    // A lane past the end of a trial's draft may have any summary.
    const auto cell = [&](V trip) {
      return depot * s.info.nodes + lesser(greater(trip, V(0)), V(s.info.nodes - 1));
    };
    const V seconds = s.at(s.tables.pull_in_time, cell(block.last)) -
                      s.at(s.tables.pull_out_time, cell(block.first));
    return {greater(seconds - fields.of_vehicle(0, depot), V(0)), V(0)};
  }
};

struct Range : Attribute<AttributeKind::joined> {
  static constexpr const char* vehicle_fields = "max_metres";

  template <class V>
  struct Summary {
    V metres;
  };

  template <class F, class V>
  static SALVO_INLINE Summary<V> start(const F& /*fields*/, V /*depot*/) {
    return {V(0)};
  }

  template <class F, class V>
  static SALVO_INLINE Summary<V> visit(const F& fields, V /*depot*/, const Stop<V>& stop) {
    return {fields.solution.at(fields.solution.tables.trip_metres, stop.site)};
  }

  template <class F, class V>
  static SALVO_INLINE Summary<V> end(const F& fields, V depot) {
    return start(fields, depot);
  }

  template <class F, class V>
  static SALVO_INLINE V link(const F& fields, const Arc<V>& arc) {
    const auto& s = fields.solution;
    const EmptyRun run(s, arc.vehicle, arc.from, arc.to);
    const V direct = run.direct(s.tables.metres);
    if (!s.info.has_returns) return direct;
    return choose(run.returns(run.via_depot(s.tables.travel)), run.via_depot(s.tables.metres),
                  direct);
  }

  template <class V>
  static SALVO_INLINE Summary<V> join(const Summary<V>& a, V empty, const Summary<V>& b) {
    return {a.metres + empty + b.metres};
  }

  template <class F, class V>
  static SALVO_INLINE Judgement<V> judge(const F& fields, V depot, const Summary<V>& block) {
    return {greater(block.metres - fields.of_vehicle(0, depot), V(0)), V(0)};
  }
};

}  // namespace salvo::kernels::mdvsp::inline SALVO_TARGET
