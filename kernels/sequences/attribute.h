// An attribute is one thing that a route's cost depends on besides its length, such as its load.
// Each has a file in attributes/, which says how a route comes to an amount of it, and how much of
// that amount is too much. The engine keeps its columns, and gives it a penalty weight of its own.
#pragma once

#include <type_traits>

#include "kernels/engine/launch.h"
#include "kernels/engine/team.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// How a route's amount of an attribute is found.
enum class AttributeKind : uint8_t {
  summed,          ///< It is the sum of the first stop field over the route's elements.
  of_length,       ///< It is the route's length.
  counted,         ///< It is the sum of count(edge). It has no penalty, since the edges bear that.
  joined,          ///< Any two segments have summaries that join in constant time.
  visit_by_visit,  ///< A summary can only be joined with that of one more visit.
  whole_route      ///< It has no summary. Its judge(solution, vehicle, route) reads all the sites.
};

/// A visit as an attribute sees it. `load` is its amount of the first summed attribute, or 0.
template <class V>
struct Stop {
  V site;
  V load;
};

template <class V>
struct Arc {
  V from;
  V to;
  V length;
  V vehicle = V(0);  ///< The vehicle that drives it.
};

/// What a whole route comes to. Unlike a penalty, `cost` is a part of the objective.
template <class V>
struct Judgement {
  V amount;
  V cost;
};

/// Every attribute derives from this, and hides the defaults that do not suit it. `V` is an integer
/// or a vector of them, and `fields` is a Fields.
template <AttributeKind Kind>
struct Attribute {
  static constexpr AttributeKind kind = Kind;
  static constexpr bool has_summaries =
      Kind == AttributeKind::joined || Kind == AttributeKind::visit_by_visit;
  /// Whether the order of a route's visits matters.
  static constexpr bool is_ordered = has_summaries || Kind == AttributeKind::whole_route;

  /// The names of the data that it reads, with spaces between them. The host fills them by name.
  static constexpr const char* stop_fields = "";
  static constexpr const char* vehicle_fields = "";
  /// Whether it also reads a byte for each pair of a class of vehicles and a site.
  static constexpr bool has_pair_table = false;

  /// Whether judge() gives a cost.
  static constexpr bool has_cost = false;
  /// Whether an excess makes a solution infeasible. If not, its penalty only guides the search.
  static constexpr bool is_constraint = true;

  template <class F, class V>
  static SALVO_INLINE V excess(const F& /*fields*/, V /*vehicle*/, V amount) {
    return amount;
  }

  /// What join() needs to know of the arc between two segments.
  template <class F, class V>
  static SALVO_INLINE V link(const F& /*fields*/, const Arc<V>& arc) {
    return arc.length;
  }
};

/// An attribute with summaries has a `Summary<V>` of one to eight values, and these functions of
/// it.
///
/// It may also have between(fields, through_first, through_last, backwards). That gives the summary
/// of a stretch from those of the route up to either end, and so saves visiting all of it.
template <class A, class F, class V>
concept SummarisesSegments = requires(const F& fields, V value, const Stop<V>& stop,
                                      typename A::template Summary<V> summary) {
  summary = A::start(fields, value);
  summary = A::visit(fields, value, stop);
  summary = A::end(fields, value);
  summary = A::join(summary, value, summary);
  { A::judge(fields, value, summary) } -> std::same_as<Judgement<V>>;
};

consteval int count_names(const char* names) {
  int total = *names == 0 ? 0 : 1;
  for (; *names != 0; ++names) total += *names == ' ' ? 1 : 0;
  return total;
}

template <class A>
inline constexpr int stop_field_count = count_names(A::stop_fields);
template <class A>
inline constexpr int vehicle_field_count = count_names(A::vehicle_fields);

/// The number of values in a summary.
template <class A>
inline constexpr int summary_size = 0;
template <class A>
  requires A::has_summaries
inline constexpr int summary_size<A> = sizeof(typename A::template Summary<int8_t>);

/// Each slot keeps the summary up to it. Where summaries join, it also keeps that from it on.
template <class A>
inline constexpr int summary_columns = summary_size<A> * (A::kind == AttributeKind::joined ? 2 : 1);

/// Adds up the counts of the types that come before `Wanted`.
template <class Wanted, class... All>
consteval int sum_before(std::conditional_t<true, int, All>... counts) {
  int sum = 0;
  [[maybe_unused]] bool found = false;
  ((found = found || std::is_same_v<Wanted, All>, sum += found ? 0 : counts), ...);
  return sum;
}

/// A problem's attributes, the summed ones first. The place of each is the number of its penalty.
template <class... All>
struct AttributeList {
  static constexpr int size = sizeof...(All);
  static_assert(size <= max_constraints, "raise max_constraints in kernels/engine/launch.h");

  template <class A>
  static constexpr int number = sum_before<A, All...>((std::is_class_v<All> ? 1 : 0)...);
  template <class A>
  static constexpr int first_stop_field = sum_before<A, All...>(stop_field_count<All>...);
  template <class A>
  static constexpr int first_vehicle_field = sum_before<A, All...>(vehicle_field_count<All>...);
  template <class A>
  static constexpr int first_summary_column = sum_before<A, All...>(summary_columns<All>...);

  static constexpr int summed = (0 + ... + (All::kind == AttributeKind::summed ? 1 : 0));
  static constexpr int ordered = (0 + ... + (All::is_ordered ? 1 : 0));
  static constexpr bool weighs_length = (... || (All::kind == AttributeKind::of_length));
  static constexpr bool has_cost = (... || All::has_cost);
  static_assert((... && (All::kind != AttributeKind::summed || number<All> < summed)),
                "list the summed attributes first");

  template <class Body>
  static SALVO_INLINE void each([[maybe_unused]] const Body& body) {
    (body(All{}), ...);
  }

  template <AttributeKind Kind, class Body>
  static SALVO_INLINE void each_of(const Body& body) {
    each([&]<class A>([[maybe_unused]] A attribute) {
      if constexpr (A::kind == Kind) body(attribute);
    });
  }
};

/// How attribute `A` reads its data. A field's number is its place among the attribute's names.
template <class S, class A>
struct Fields {
  using List = typename S::Attributes;
  using Int = typename S::Int;
  const S& solution;

  /// The index is an element for a summed attribute, and a site for any other.
  template <class V>
  [[nodiscard]] SALVO_INLINE V of_stop(int field, V index) const {
    return S::at(solution.tables.stop_fields[List::template first_stop_field<A> + field], index);
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V of_vehicle(int field, V vehicle) const {
    return S::of_vehicle(
        solution.tables.vehicle_fields[List::template first_vehicle_field<A> + field], vehicle);
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V of_pair(V row, V site) const {
    return S::at(solution.tables.pairs[List::template number<A>], row * solution.info.sites + site);
  }

  template <class V>
  [[nodiscard]] SALVO_INLINE V travel_time(const Arc<V>& arc) const {
    return S::Model::travel_time(solution, arc);
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
