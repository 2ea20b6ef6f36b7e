// One solution together with its instance, and the one formula for what a route costs.
//
// That cost is a fixed cost, a cost of length, the attributes' own costs and their penalties.
// Ordered attributes are slow to evaluate and add nothing negative, so the rest is a lower bound.
#pragma once

#include "kernels/sequences/rounds/overlay.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// Every function that works on a solution takes this as `s`. model.h describes the `Model`.
template <class TeamType, class ModelType>
struct SequenceSolution : SequenceState<ModelType> {
  using State = SequenceState<ModelType>;
  using State::routes;
  using State::slots;
  using Model = ModelType;
  using Attributes = typename Model::Attributes;
  using Standing = typename State::Standing;
  using Overlay = SequenceOverlay<Model>;
  using Team = TeamType;
  using Group = typename Team::Group;
  using Int = typename Team::Int;
  using Vec = typename Team::Vec;
  using Mask = typename Team::Mask;
  using One = OneSlot<Team>;
  using Run = SlotRun<Team>;
  using Any = AnySlots<Team>;

  typename Model::Info info;
  SequenceTables<Model> tables;
  Penalty penalties[at_least_one<Attributes::size>];
  int32_t longest_string;  ///< The most that this burst's perturbations take from one route.
  bool has_rounds;

  SALVO_INLINE void bind(std::byte* table_memory, std::byte* state_memory, const Burst& burst) {
    Arena table_arena(table_memory);
    Arena state_arena(state_memory);
    info = *reinterpret_cast<const typename Model::Info*>(table_memory);
    tables = SequenceTables<Model>::carve(table_arena, info);
    this->carve(state_arena, info);
    for (int k = 0; k < Attributes::size; ++k) penalties[k] = burst.penalties[k];
    longest_string = greater((info.ruin.longest_string * burst.size_256ths + 128) >> 8, 1);
    has_rounds = burst.trials > 1;
    if constexpr (Model::vehicles == Vehicles::fixed) routes.vehicle = tables.vehicle;
    Model::Rebuild::bind(*this);
  }

  // Reading the instance.

  /// Reads an array at one index, or at a vector of them.
  template <class Cell, class V>
  [[nodiscard]] static SALVO_INLINE V at(const Cell* array, V index) {
    if constexpr (std::is_integral_v<V>) {
      return static_cast<V>(array[index]);
    } else {
      return Team::gather(array, index);
    }
  }

  template <class V>
  [[nodiscard]] static SALVO_INLINE V of_vehicle(const Int* array, [[maybe_unused]] V vehicle) {
    if constexpr (Model::vehicles == Vehicles::alike) {
      return V(array[0]);
    } else {
      return at(array, vehicle);
    }
  }

  [[nodiscard]] SALVO_INLINE const Int* neighbours_of(int element, int list = 0) const {
    return tables.neighbours + int64_t{element} * info.listed_neighbours +
           list * info.sweep_neighbours;
  }

  [[nodiscard]] SALVO_INLINE Int site_of(int element) const {
    return Model::has_sites ? tables.site[element] : element;
  }

  /// An element's amount of the first summed attribute.
  template <class V>
  [[nodiscard]] SALVO_INLINE V load_of([[maybe_unused]] V element) const {
    if constexpr (Attributes::summed > 0) {
      return at(tables.stop_fields[0], element);
    } else {
      return V(0);
    }
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V arc(V vehicle, V from, V to) const {
    return Model::arc(*this, vehicle, from, to);
  }

  /// Returns arc(vehicle, from, to), and is faster for a `to` that all lanes share.
  template <class V>
  [[nodiscard]] SALVO_INLINE V arc_into(V vehicle, V to, V from) const {
    return Model::arc_into(*this, vehicle, to, from);
  }

  [[nodiscard]] SALVO_INLINE bool has_skew() const {
    return Model::reversal == Reversal::tabulated && info.asymmetric;
  }

  /// Whether a part of a route has the same arcs and summaries on every vehicle.
  [[nodiscard]] SALVO_INLINE bool is_one_family() const {
    return Model::vehicles == Vehicles::alike ||
           ((State::chooses_vehicles || Model::may_be_one_family) && info.one_family);
  }

  [[nodiscard]] SALVO_INLINE bool has_ordered() const {
    return Attributes::ordered > 0 && info.ordered_attributes != 0;
  }

  /// Calls body(attribute) for each ordered attribute that the instance has.
  template <class Body>
  SALVO_INLINE void each_ordered(const Body& body) const {
    Attributes::each([&]<class A>([[maybe_unused]] A attribute) {
      if constexpr (A::is_ordered) {
        if (is_active<Attributes, A>(info)) body(attribute);
      }
    });
  }

  template <class Body>
  static SALVO_INLINE void each_summed(const Body& body) {
    Attributes::template each_of<AttributeKind::summed>(body);
  }

  template <class A>
  static constexpr int number_of = Attributes::template number<A>;

  template <class A>
  [[nodiscard]] SALVO_INLINE Fields<SequenceSolution, A> fields(A /*attribute*/) const {
    return {*this};
  }

  // Reading the solution.

  /// Draws the element at which a perturbation begins: one of the focus, or else of 1 to `last`.
  SALVO_INLINE int draw_seed(int last, Random& random) const {
    const int focused = this->totals->focused;
    return focused > 0 ? this->focus[random.below(focused)] : 1 + random.below(last);
  }

  [[nodiscard]] SALVO_INLINE bool is_drafted(int route) const {
    return routes.begin[route] >= this->draft_zone;
  }

  [[nodiscard]] SALVO_INLINE Int target() const { return static_cast<Int>(this->totals->target); }

  template <class V>
  [[nodiscard]] SALVO_INLINE V vehicles_of(V route) const {
    if constexpr (State::stores_vehicles) {
      return at(routes.vehicle, route);
    } else {
      return Model::vehicles == Vehicles::per_route ? route : V(0);
    }
  }

  [[nodiscard]] SALVO_INLINE Int vehicle_of(int route) const { return vehicles_of(Int{route}); }

  /// The vehicles of the routes that these home slots lie in.
  template <class At>
  [[nodiscard]] SALVO_INLINE Vec vehicle_at([[maybe_unused]] At slot) const {
    if constexpr (State::stores_vehicles) {
      return slot.read(slots.vehicle);
    } else if constexpr (Model::vehicles == Vehicles::per_route) {
      return slot.read(slots.route);
    } else {
      return Vec(0);
    }
  }

  /// Whether these slots hold elements, and not a route's start or end.
  template <class At>
  [[nodiscard]] SALVO_INLINE Mask is_element(At slot) const {
    if constexpr (Model::has_sites) {
      return slot.read(slots.node) != Vec(0);
    } else {
      return slot.read(slots.site) != Vec(0);
    }
  }

  /// The standing of a route as it is now, draft or not.
  [[nodiscard]] SALVO_INLINE Standing standing_of(int route) const {
    Standing standing{routes.distance[route], routes.size[route], {}};
    repeat<Standing::count, true>([&](int k) { standing.amounts[k] = routes.amounts[k][route]; });
    return standing;
  }

  /// What an element adds to a route, apart from its detour and the ordered attributes.
  [[nodiscard]] SALVO_INLINE Standing standing_of_element([[maybe_unused]] int element) const {
    Standing own{0, 1, {}};
    each_summed(
        [&]<class A>(A a) { own.amounts[number_of<A>] = fields(a).of_stop(0, Int{element}); });
    return own;
  }

  /// The same for the elements in the home slots [first, end), with the arcs to, among and from
  /// them.
  [[nodiscard]] SALVO_INLINE Standing standing_between(int first, int end) const {
    Standing part{slots.distance[end] - slots.distance[first - 1], end - first, {}};
    repeat<Attributes::summed, true>(
        [&](int k) { part.amounts[k] = slots.sums[k][end - 1] - slots.sums[k][first - 1]; });
    return part;
  }

  // Costs.

  template <class A, class V>
  [[nodiscard]] SALVO_INLINE V penalty(A attribute, V vehicle, V amount) const {
    const Penalty& weight = penalties[number_of<A>];
    const V excess = A::excess(fields(attribute), vehicle, amount);
    return (lesser(excess, V(static_cast<Int>(weight.cap))) *
            static_cast<Int>(weight.multiplier)) >>
           weight.shift;
  }

  /// The part of a route's cost that follows from its length.
  template <class V>
  [[nodiscard]] SALVO_INLINE V cost_of_length(V vehicle, V length) const {
    V cost = Model::length_cost(*this, vehicle, length);
    Attributes::template each_of<AttributeKind::of_length>(
        [&](auto attribute) { cost = cost + penalty(attribute, vehicle, length); });
    return cost;
  }

  /// The penalties of the summed attributes, whose amounts these are.
  template <class V>
  [[nodiscard]] SALVO_INLINE V cost_of_sums([[maybe_unused]] V vehicle,
                                            [[maybe_unused]] const V* sums) const {
    V cost(0);
    each_summed([&]<class A>(A a) { cost = cost + penalty(a, vehicle, sums[number_of<A>]); });
    return cost;
  }

  /// What an ordered attribute adds to the cost of a route with this summary.
  template <class A, class V, class Summary>
  [[nodiscard]] SALVO_INLINE V cost_of_summary(A attribute, V vehicle, const Summary& route) const {
    const Judgement<V> judgement = A::judge(fields(attribute), vehicle, route);
    return judgement.cost + penalty(attribute, vehicle, judgement.amount);
  }

  /// A route's cost without the ordered attributes.
  [[nodiscard]] SALVO_INLINE Int least_cost_of(Int vehicle, const Standing& route) const {
    return (route.size > 0 ? Model::fixed_cost(*this, vehicle) : 0) +
           cost_of_length(vehicle, route.distance) + cost_of_sums(vehicle, route.amounts);
  }

  [[nodiscard]] SALVO_INLINE Int cost_of(Int vehicle, const Standing& route) const {
    Int cost = least_cost_of(vehicle, route) + attributes_cost(route);
    each_ordered([&]<class A>(A a) { cost += penalty(a, vehicle, route.amounts[number_of<A>]); });
    return cost;
  }

  /// A route's cost without penalties.
  [[nodiscard]] SALVO_INLINE Int objective_of(Int vehicle, const Standing& route) const {
    return (route.size > 0 ? Model::fixed_cost(*this, vehicle) : 0) +
           Model::length_cost(*this, vehicle, route.distance) + attributes_cost(route);
  }

  [[nodiscard]] SALVO_INLINE Int route_cost(int route) const {
    return cost_of(vehicle_of(route), standing_of(route));
  }

  /// Whether what this change of a route costs depends on the route's other changes.
  [[nodiscard]] SALVO_INLINE bool interacts(const Standing& change) const {
    return Attributes::weighs_length || has_ordered() || change.moves_sums() ||
           (change.size != 0 && Model::has_fixed_costs(*this));
  }

  // Writing the solution.

  /// Only one thread may call this.
  SALVO_INLINE void set_standing(int route, const Standing& standing) const {
    routes.distance[route] = standing.distance;
    routes.size[route] = static_cast<int32_t>(standing.size);
    repeat<Standing::count, true>([&](int k) { routes.amounts[k][route] = standing.amounts[k]; });
  }

  /// For one group: gives every home slot of a route the same value.
  SALVO_INLINE void spread(Int* column, int route, Vec value) const {
    Group::fill(column + routes.home[route], routes.size[route] + 2, [&](int) { return value; });
  }

 private:
  static SALVO_INLINE Int attributes_cost([[maybe_unused]] const Standing& route) {
    if constexpr (Attributes::has_cost) {
      return route.amounts[Standing::cost_index];
    } else {
      return 0;
    }
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
