// The memory of one solution of sequences.
//
// A route is a run of slots: node 0, its elements, node 0 again. Slots come in three zones:
//   home    every route with all its sums, and room to grow;
//   draft   rewritten routes that are not committed yet, so a rejected trial costs no undo;
//   backup  the nodes of committed routes as they were, until the step is accepted.
#pragma once

#include "kernels/engine/burst.h"
#include "kernels/sequences/perturbation/or_opt_chain.h"
#include "kernels/sequences/slots.h"
#include "kernels/sequences/standing.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// A move of some neighbourhood. See moves/moves.h for what the slots mean; the gaps are a
/// problem's own.
struct Move {
  int32_t kind;
  int32_t first;
  int32_t second;
  int32_t first_gap;
  int32_t second_gap;
};

/// A route that is being rewritten, and what it was.
template <class RouteStanding>
struct Draft {
  int32_t route;
  int32_t vehicle;
  RouteStanding standing;
  uint32_t checksum;
  int32_t newcomers;  ///< How many of its elements committing adds to the frontier.

  [[nodiscard]] SALVO_INLINE int size() const { return static_cast<int>(standing.size); }
};

struct Backup {
  int32_t begin;
  int32_t size;
  int32_t vehicle;
};

struct Totals {
  int64_t cost;       ///< The sum of all routes' costs, with their penalties.
  int64_t objective;  ///< The sum of their costs without penalties.
  int64_t target;     ///< The length that Overrun measures against.
  int64_t violation[max_constraints];
  uint64_t fingerprint;
  int32_t spare_route;  ///< The first empty route, or -1.
  int32_t home_used;
  int32_t draft_used;
  int32_t backup_used;
  int32_t drafts;
  int32_t focused;    ///< How many elements the focus has.
  int32_t whole_end;  ///< In a tight layout, the end of the slots that a whole sweep reads; else 0.
};

/// The columns of summed attributes are numbered from here, two for each.
inline constexpr int common_columns = 13;

template <class Int, class List>
struct SequenceSlots {
  Int* node;
  Column<Int, 0> site;  ///< What arc() takes for the node: its number, or something faster.
  Int* edge;            ///< The length of the arc to the next slot.
  /// By ordered attribute: its columns, one after the other. See summaries.h.
  Int* summaries[at_least_one<List::size>];

  // The rest is for the home zone only. A constant column repeats a value of the route in each of
  // its slots, so that a vector of slots reads it without a gather.
  Column<Int, 1> distance;                   ///< The length from the route's start to here.
  Column<Int, 2, Course::counts_down> left;  ///< Elements after this slot; -1 at the route's end.
  Column<Int, 3, Course::constant> route;
  Column<Int, 4, Course::constant> route_distance;
  Column<Int, 5, Course::constant> route_cost;

  Column<Int, 6> skew;  ///< How much longer `distance` is when driven backwards.
  Column<Int, 7, Course::constant> route_skew;

  // These let a move hand a part of a route to a vehicle with other ends.
  Column<Int, 8, Course::constant> vehicle;
  Column<Int, 9, Course::constant> first_site;  ///< The site of the route's first element.
  Column<Int, 10, Course::constant> last_site;
  Column<Int, 11, Course::constant> first_edge;
  Column<Int, 12, Course::constant> last_edge;

  Int* sums[at_least_one<List::summed>];
  Int* route_sums[at_least_one<List::summed>];

  /// A summed attribute's amount from the route's start to here.
  template <class A, int K = List::template number<A>>
  [[nodiscard]] SALVO_INLINE Column<Int, common_columns + 2 * K> sum(A /*attribute*/) const {
    return {sums[K]};
  }

  template <class A, int K = List::template number<A>>
  [[nodiscard]] SALVO_INLINE Column<Int, common_columns + 2 * K + 1, Course::constant> route_sum(
      A /*attribute*/) const {
    return {route_sums[K]};
  }
};

template <class Int, int Amounts>
struct SequenceRoutes {
  int32_t* begin;  ///< The first slot of its home, or of its draft if it has one.
  Int* home;
  int32_t* room;
  int32_t* size;
  Int* distance;  ///< The sum of its edges.
  Int* vehicle;   ///< Where vehicles are fixed or chosen.
  Int* amounts[at_least_one<Amounts>];
  uint32_t* checksum;
};

/// Vectors read up to four slots past the last one that they ask about.
inline constexpr int slot_padding = max_lanes + 4;

SALVO_INLINE int home_slots(const SequenceInfo& info) {
  return 2 * info.nodes + 8 * info.routes + slot_padding;
}

/// The spare slots that a route of this size gets when it is given a home.
SALVO_INLINE int room_to_grow(int size) { return 4 + size / 4; }

template <class Model>
struct SequenceState : Model::Memory {
  using Int = typename Model::Int;
  using Attributes = typename Model::Attributes;
  using Standing = kernels::Standing<Int, Attributes>;
  static constexpr int column_count = common_columns + 2 * Attributes::summed;
  static constexpr bool chooses_vehicles = Model::vehicles == Vehicles::chosen;
  static constexpr bool stores_vehicles = chooses_vehicles || Model::vehicles == Vehicles::fixed;
  static constexpr bool routes_are_alike = chooses_vehicles || Model::vehicles == Vehicles::alike;
  static constexpr bool has_chains =
      !std::is_void_v<typename Model::Transfers> && Attributes::ordered == 0;
  static constexpr bool has_own_ends = Model::arcs_vary == ArcsVary::at_ends;

  StateHeader* header;
  /// The best solution: the successor of each node, then the first element of each route. 0 ends.
  /// In one that is to be loaded, an element of the focus has the complement of its successor.
  int32_t* packed;
  Totals* totals;
  int32_t draft_zone;
  int32_t backup_zone;

  SequenceSlots<Int, Attributes> slots;
  SequenceRoutes<Int, Standing::count> routes;
  Int* vehicles_in_use;  ///< By type, as last committed, where vehicles are chosen.

  /// Where each element stood when drafts were last committed.
  struct {
    Int* route;
    Int* slot;
    int32_t* low;  ///< The two nodes beside it.
    int32_t* high;
  } elements;

  Draft<Standing>* drafts;
  IndexSet backed_up;
  Backup* backups;      ///< Where each backed-up route's nodes are kept.
  IndexSet unrecorded;  ///< Routes that differ from the packed solution.
  int32_t* removed;
  Int* removed_keys;
  int32_t* queue;  ///< The removed elements in the order of their return.
  int32_t* focus;  ///< If there are any elements here, every perturbation begins at one of them.
  ChainMemory<Int>* chain_memory;
  Frontier<Move> frontier;

  SALVO_INLINE void carve(Arena& arena, const typename Model::Info& info) {
    const int n = info.nodes;
    const int r = info.routes;
    const int most = info.ruin.max_removed;
    const int tight = n + 2 * r;
    const int strings = info.ruin.strings_256ths / 256 + 1;
    draft_zone = home_slots(info);
    backup_zone =
        draft_zone + tight + most * (strings + most / 2 + 1 + info.own_drafts) + slot_padding;

    header = arena.take<StateHeader>(1);
    packed = arena.take<int32_t>(n + r + info.packed_extras);
    totals = arena.take<Totals>(1);
    slots.node = arena.take<Int>(backup_zone + tight + slot_padding);
    carve_columns(arena, info);
    routes.begin = arena.take<int32_t>(r + max_lanes);
    routes.home = arena.take<Int>(r);
    routes.room = arena.take<int32_t>(r);
    routes.size = arena.take<int32_t>(r);
    routes.distance = arena.take<Int>(r + max_lanes);
    routes.vehicle = arena.take<Int>(chooses_vehicles ? r + max_lanes : 0);
    for (Int*& amounts : routes.amounts) amounts = arena.take<Int>(r + max_lanes);
    vehicles_in_use = arena.take<Int>(chooses_vehicles ? info.vehicle_types + max_lanes : 0);
    routes.checksum = arena.take<uint32_t>(r);
    elements = {arena.take<Int>(n), arena.take<Int>(n), arena.take<int32_t>(n),
                arena.take<int32_t>(n)};
    drafts = arena.take<Draft<Standing>>(r);
    backed_up = IndexSet::carve(arena, r);
    backups = arena.take<Backup>(r);
    unrecorded = IndexSet::carve(arena, r);
    removed = arena.take<int32_t>(most);
    removed_keys = arena.take<Int>(most + max_lanes);
    queue = arena.take<int32_t>(most);
    focus = arena.take<int32_t>(n);
    chain_memory = arena.take<ChainMemory<Int>>(has_chains ? 1 : 0);
    frontier = Frontier<Move>::carve(arena, n, r);
    this->carve_memory(arena, info);
  }

 private:
  SALVO_INLINE void carve_columns(Arena& arena, const SequenceInfo& info) {
    const auto home_column = [&](bool wanted) { return arena.take<Int>(wanted ? draft_zone : 0); };
    slots.site.values = Model::has_sites ? arena.take<Int>(backup_zone) : slots.node;
    slots.edge = arena.take<Int>(backup_zone);
    slots.distance.values = home_column(true);
    slots.left.values = home_column(true);
    slots.route.values = home_column(true);
    slots.route_distance.values = home_column(true);
    slots.route_cost.values = home_column(true);
    if constexpr (Model::reversal == Reversal::tabulated) {
      slots.skew.values = home_column(info.asymmetric);
      slots.route_skew.values = home_column(info.asymmetric);
    }
    if constexpr (stores_vehicles) slots.vehicle.values = home_column(true);
    if constexpr (has_own_ends) {
      slots.first_site.values = home_column(true);
      slots.last_site.values = home_column(true);
      slots.first_edge.values = home_column(true);
      slots.last_edge.values = home_column(true);
    }
    Attributes::each([&]<class A>(A) {
      constexpr int k = Attributes::template number<A>;
      if constexpr (A::kind == AttributeKind::summed) {
        slots.sums[k] = home_column(true);
        slots.route_sums[k] = home_column(true);
      } else if constexpr (A::is_ordered) {
        const int64_t columns = is_active<Attributes, A>(info) ? summary_columns<A> : 0;
        slots.summaries[k] = arena.take<Int>(columns * backup_zone);
      }
    });
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
