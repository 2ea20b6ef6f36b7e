// The memory of one routing solution.
//
// A route is a run of slots: the depot, its customers, the depot again. Slots come in three zones:
//   home    every route with all its sums, and room to grow;
//   draft   rewritten routes that are not published yet, so a rejected trial costs no undo;
//   backup  the nodes of published routes as they were, until the step is accepted.
#pragma once

#include "kernels/core/burst.h"
#include "kernels/vrp/tables.h"
#include "kernels/vrp/timing.h"

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// A move of some neighbourhood. See moves.h and swap_star.h for what the slots mean.
struct Move {
  int32_t kind;
  int32_t first;
  int32_t second;
  int32_t first_gap;
  int32_t second_gap;
};

/// A route that is being rewritten, and what it was.
template <class Int>
struct Draft {
  int32_t route;
  int32_t size;
  Int load;
  Int distance;
  Int lateness;
  uint32_t checksum;
  int32_t changed;  ///< How many customers publishing gave new neighbours.
};

struct Backup {
  int32_t begin;
  int32_t size;
};

struct Totals {
  int64_t distance;
  int64_t penalty;
  int64_t violation[max_constraints];
  uint64_t fingerprint;
  int32_t spare_route;  ///< The first empty route, or -1.
  int32_t home_used;
  int32_t draft_used;
  int32_t backup_used;
  int32_t drafts;
  int32_t whole_end;  ///< In a tight layout, the end of the slots that a whole sweep reads; else 0.
};

/// The columns that every move reads. Naming them in their types lets window.h keep copies.
enum class Field : uint8_t {
  site,
  distance,
  load,
  skew,
  left,
  route,
  route_distance,
  route_load,
  route_skew,
  route_lateness,
};

template <class Int, Field>
struct Column {
  Int* values;

  SALVO_INLINE operator Int*() const { return values; }
};

template <class Int>
struct TimingColumns {
  Int* duration;
  Int* warp;
  Int* earliest;
  Int* latest;

  static SALVO_INLINE TimingColumns carve(Arena& arena, int slots) {
    return {arena.take<Int>(slots), arena.take<Int>(slots), arena.take<Int>(slots),
            arena.take<Int>(slots)};
  }

  SALVO_INLINE void write(int slot, const Timing<Int>& timing) const {
    duration[slot] = timing.duration;
    warp[slot] = timing.warp;
    earliest[slot] = timing.earliest;
    latest[slot] = timing.latest;
  }
};

/// Vectors read up to four slots past the last one that they ask about.
inline constexpr int slot_padding = max_lanes + 4;

/// The spare slots that a route of this size gets when it is given a home.
SALVO_INLINE int room_to_grow(int size) { return 4 + size / 4; }

template <class Model>
struct State {
  using Int = typename Model::Int;

  StateHeader* header;
  /// The best solution: the successor of each node, then the first customer of each route. 0 ends.
  int32_t* code;
  Totals* totals;
  int32_t draft_zone;
  int32_t backup_zone;

  struct {
    Int* node;
    Column<Int, Field::site> site;
    Int* edge;                ///< To the next slot.
    TimingColumns<Int> head;  ///< From the route's start to here.
    TimingColumns<Int> tail;  ///< From here to the route's end.
    // The rest is for the home zone only.
    Column<Int, Field::route> route;
    Column<Int, Field::left> left;          ///< Customers after this slot; -1 at the closing depot.
    Column<Int, Field::distance> distance;  ///< From the route's start to here.
    Column<Int, Field::load> load;
    Column<Int, Field::skew> skew;  ///< How much longer `distance` is when driven backwards.
    // Copies of the route's sums, so that a vector of slots reads them without gathers.
    Column<Int, Field::route_distance> route_distance;
    Column<Int, Field::route_load> route_load;
    Column<Int, Field::route_skew> route_skew;
    Column<Int, Field::route_lateness> route_lateness;
  } slots;

  struct {
    int32_t* begin;  ///< Its home, or its draft if it has one.
    Int* home;
    int32_t* room;
    int32_t* size;
    Int* load;
    Int* distance;
    Int* lateness;
    uint32_t* checksum;
  } routes;

  /// As last published.
  struct {
    Int* route;
    Int* slot;
    int32_t* low;  ///< The two nodes beside it.
    int32_t* high;
  } customers;

  Draft<Int>* drafts;
  IndexSet backed_up;
  Backup* backups;      ///< By route.
  IndexSet unrecorded;  ///< Routes that differ from the code.
  int32_t* removed;
  Int* removed_keys;
  int32_t* queue;  ///< The removed customers in the order of their return.
  Frontier<Move> frontier;

  static SALVO_INLINE State carve(Arena& arena, const Shape& shape) {
    const int n = shape.nodes;
    const int r = shape.routes;
    const int most = shape.ruin.max_removed;
    const int tight = n + 2 * r;
    const int strings = shape.ruin.strings_256ths / 256 + 1;

    State state{};
    state.draft_zone = 2 * n + 8 * r + slot_padding;
    state.backup_zone = state.draft_zone + tight + most * (strings + most / 2 + 1) + slot_padding;
    const int home = state.draft_zone;
    const int live = state.backup_zone;

    state.header = arena.take<StateHeader>(1);
    state.code = arena.take<int32_t>(n + r);
    state.totals = arena.take<Totals>(1);
    state.slots.node = arena.take<Int>(live + tight + slot_padding);
    state.slots.site.values = Model::packed ? arena.take<Int>(live) : state.slots.node;
    state.slots.edge = arena.take<Int>(live);
    state.slots.head = TimingColumns<Int>::carve(arena, shape.timed ? live : 0);
    state.slots.tail = TimingColumns<Int>::carve(arena, shape.timed ? live : 0);
    state.slots.route.values = arena.take<Int>(home);
    state.slots.left.values = arena.take<Int>(home);
    state.slots.distance.values = arena.take<Int>(home);
    state.slots.load.values = arena.take<Int>(home);
    state.slots.skew.values = arena.take<Int>(shape.asymmetric ? home : 0);
    state.slots.route_distance.values = arena.take<Int>(home);
    state.slots.route_load.values = arena.take<Int>(home);
    state.slots.route_skew.values = arena.take<Int>(shape.asymmetric ? home : 0);
    state.slots.route_lateness.values = arena.take<Int>(shape.timed ? home : 0);
    state.routes = {arena.take<int32_t>(r), arena.take<Int>(r),     arena.take<int32_t>(r),
                    arena.take<int32_t>(r), arena.take<Int>(r),     arena.take<Int>(r),
                    arena.take<Int>(r),     arena.take<uint32_t>(r)};
    state.customers = {arena.take<Int>(n), arena.take<Int>(n), arena.take<int32_t>(n),
                       arena.take<int32_t>(n)};
    state.drafts = arena.take<Draft<Int>>(r);
    state.backed_up = IndexSet::carve(arena, r);
    state.backups = arena.take<Backup>(r);
    state.unrecorded = IndexSet::carve(arena, r);
    state.removed = arena.take<int32_t>(most);
    state.removed_keys = arena.take<Int>(most + max_lanes);
    state.queue = arena.take<int32_t>(most);
    state.frontier = Frontier<Move>::carve(arena, n, r);
    return state;
  }
};

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
