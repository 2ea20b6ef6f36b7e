// One solution together with its instance: lengths, prices, and ways to address slots in lanes.
#pragma once

#include "kernels/vrp/state.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// The same slot in every lane.
template <class Team>
struct OneSlot {
  using Vec = typename Team::Vec;
  int slot;

  [[nodiscard]] SALVO_INLINE Vec read(const typename Team::Int* column) const {
    return column[slot];
  }
  [[nodiscard]] SALVO_INLINE Vec numbers() const { return slot; }
  SALVO_INLINE OneSlot operator+(int offset) const { return {slot + offset}; }
};

/// Consecutive slots, one per lane.
template <class Team>
struct SlotRun {
  using Vec = typename Team::Vec;
  int slot;

  [[nodiscard]] SALVO_INLINE Vec read(const typename Team::Int* column) const {
    return Team::load(column + slot);
  }
  [[nodiscard]] SALVO_INLINE Vec numbers() const { return Team::counting_from(slot); }
  SALVO_INLINE SlotRun operator+(int offset) const { return {slot + offset}; }
};

/// Any slot in each lane.
template <class Team>
struct AnySlots {
  using Vec = typename Team::Vec;
  Vec slot;

  [[nodiscard]] SALVO_INLINE Vec read(const typename Team::Int* column) const {
    return Team::gather(column, slot);
  }
  [[nodiscard]] SALVO_INLINE Vec numbers() const { return slot; }
  SALVO_INLINE AnySlots operator+(int offset) const { return {slot + offset}; }
};

template <class TeamType, class ModelType>
struct Solution : State<ModelType> {
  using Team = TeamType;
  using Group = typename Team::Group;
  using Model = ModelType;
  using Int = typename Team::Int;
  using Vec = typename Team::Vec;
  using Mask = typename Team::Mask;
  using One = OneSlot<Team>;
  using Run = SlotRun<Team>;
  using Any = AnySlots<Team>;

  Shape shape;
  Tables<Model> tables;
  Penalty penalties[max_constraints];

  [[nodiscard]] SALVO_INLINE bool timed() const { return Model::timed && shape.timed; }
  [[nodiscard]] SALVO_INLINE bool asymmetric() const { return !Model::packed && shape.asymmetric; }

  /// Between two sites, for one pair or a vector of them.
  template <class V>
  [[nodiscard]] SALVO_INLINE V distance(V from, V to) const {
    return look_up(tables.matrix, from, to);
  }

  /// distance(from, to), read along a row for a `to` that all lanes share.
  template <class V>
  [[nodiscard]] SALVO_INLINE V distance_into(V to, V from) const {
    return look_up(tables.transposed, to, from);
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE Timing<V> visit_timing(V node) const {
    return {at(tables.service, node), V(0), at(tables.ready, node), at(tables.due, node)};
  }

  template <class At>
  [[nodiscard]] static SALVO_INLINE Timing<Vec> timing(const TimingColumns<Int>& columns, At slot) {
    return {slot.read(columns.duration), slot.read(columns.warp), slot.read(columns.earliest),
            slot.read(columns.latest)};
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V overload(V load) const {
    return greater(load - static_cast<Int>(shape.capacity), V(0));
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V load_penalty(V load) const {
    return price(penalties[capacity_constraint], overload(load));
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V time_penalty(V lateness) const {
    return price(penalties[time_constraint], lateness);
  }

  [[nodiscard]] SALVO_INLINE Int route_penalty(Int load, Int lateness) const {
    return load_penalty(load) + (timed() ? time_penalty(lateness) : 0);
  }

  /// Of a route as it stands, draft or not.
  [[nodiscard]] SALVO_INLINE Int route_cost(int route) const {
    const auto& all = this->routes;
    return all.distance[route] + route_penalty(all.load[route], all.lateness[route]);
  }

  /// Of the routes that these home slots lie in.
  template <class At>
  [[nodiscard]] SALVO_INLINE Vec route_cost_at(At slot) const {
    const auto& all = this->slots;
    const Vec cost = slot.read(all.route_distance) + load_penalty(slot.read(all.route_load));
    return timed() ? cost + time_penalty(slot.read(all.route_lateness)) : cost;
  }

  [[nodiscard]] SALVO_INLINE bool is_drafted(int route) const {
    return this->routes.begin[route] >= this->draft_zone;
  }

  [[nodiscard]] SALVO_INLINE const Int* neighbours_of(int customer) const {
    return tables.neighbours + int64_t{customer} * shape.listed_neighbours;
  }

  template <class V>
  [[nodiscard]] static SALVO_INLINE V at(const Int* array, V index) {
    if constexpr (std::is_integral_v<V>) {
      return array[index];
    } else {
      return Team::gather(array, index);
    }
  }

 private:
  template <class V>
  [[nodiscard]] static SALVO_INLINE V price(const Penalty& penalty, V amount) {
    const V capped = lesser(amount, V(static_cast<Int>(penalty.cap)));
    return (capped * static_cast<Int>(penalty.multiplier)) >> penalty.shift;
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V look_up([[maybe_unused]] const Int* matrix, V row, V column) const {
    if constexpr (Model::packed) {
      return packed_distance(row, column);
    } else {
      if constexpr (sizeof(Int) == sizeof(double)) {
        if (!shape.has_matrix) {
          return floored_distance(tables.x, tables.y, row, column, shape.length_factor,
                                  shape.length_offset) *
                 shape.length_unit;
        }
      }
      return at(matrix, row * shape.nodes + column);
    }
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
