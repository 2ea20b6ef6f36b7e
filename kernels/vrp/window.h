// The slots around a customer's neighbours, from one before each to `Ahead` after it.
//
// The moves of a family read these many times over, and a gather costs as much as twenty loads. So
// vectors gather them once, into rows. A single lane reads them where they are.
#pragma once

#include "kernels/vrp/solution.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

template <class S, int Ahead, bool = (S::Team::width > 1)>
class NeighbourWindow {
 public:
  SALVO_INLINE NeighbourWindow(const S& solution, int customer)
      : slots_(solution.customers.slot), neighbours_(solution.neighbours_of(customer)) {}

  [[nodiscard]] SALVO_INLINE typename S::One lanes_from(int k) const {
    return {static_cast<int>(slots_[neighbours_[k]])};
  }

 private:
  const typename S::Int* slots_;
  const typename S::Int* neighbours_;
};

template <class S, int Ahead>
class NeighbourWindow<S, Ahead, true> {
  using Team = typename S::Team;
  using Int = typename S::Int;
  using Vec = typename S::Vec;

 public:
  /// Addresses slots as the types of solution.h do.
  struct Lanes {
    const NeighbourWindow& window;
    int k;
    int offset;

    [[nodiscard]] SALVO_INLINE Vec numbers() const {
      return Team::load(window.slots_ + k) + offset;
    }
    [[nodiscard]] SALVO_INLINE Vec read(const Int* column) const {
      return Team::gather(column, numbers());
    }
    template <Field F>
    [[nodiscard]] SALVO_INLINE Vec read(Column<Int, F> /*column*/) const {
      const Vec value = Team::load(window.rows_[row_of(F, offset)] + k);
      return F == Field::left ? value - offset : value;
    }
    SALVO_INLINE Lanes operator+(int more) const { return {window, k, offset + more}; }
  };

  SALVO_INLINE NeighbourWindow(const S& s, int customer) {
    Team::scan(s.shape.sweep_neighbours, [&](int k) {
      // Lanes past the end of the list may hold the depot, which has no slot.
      const Vec neighbour = Team::load(s.neighbours_of(customer) + k);
      const Vec slot = greater(Team::gather(s.customers.slot, neighbour), Vec(1));
      Team::store_all(slots_ + k, slot);
      const auto keep = [&]<Field F>(Column<Int, F> column) {
        const int last = varies(F) ? Ahead : 0;
        for (int offset = varies(F) ? -1 : 0; offset <= last; ++offset) {
          Team::store_all(rows_[row_of(F, offset)] + k, Team::gather(column + offset, slot));
        }
      };
      const auto& all = s.slots;
      keep(all.site);
      keep(all.distance);
      keep(all.load);
      keep(all.left);
      keep(all.route);
      keep(all.route_distance);
      keep(all.route_load);
      if (s.asymmetric()) keep(all.skew);
      if (s.asymmetric()) keep(all.route_skew);
      if (s.timed()) keep(all.route_lateness);
    });
  }

  [[nodiscard]] SALVO_INLINE Lanes lanes_from(int k) const { return {*this, k, 0}; }

 private:
  static constexpr int span = Ahead + 2;

  /// The other fields follow, along a route, from their value at the neighbour.
  static constexpr bool varies(Field field) { return field < Field::left; }
  static constexpr int row_of(Field field, int offset) {
    return static_cast<int>(field) * span + (varies(field) ? offset + 1 : 0);
  }

  alignas(64) Int slots_[Team::max_distinct];
  alignas(
      64) Int rows_[(static_cast<size_t>(Field::route_lateness) + 1) * span][Team::max_distinct];
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
