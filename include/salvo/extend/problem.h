// Adds a problem to salvo's commands and to solve(). docs/extending.md is the guide.
#pragma once

#include <map>

#include "kernels/sequences/layout.h"
#include "salvo/extend/instance.h"
#include "salvo/extend/model.h"
#include "salvo/extend/program.h"
#include "salvo/solve.h"

namespace salvo::extend {

/// A problem is an Instance with these members. It may also have
///
///     static bool recognises(Words&);   // By default, whether read() succeeds.
///     static std::map<std::string, double> defaults();   // Of the search's parameters.
///     void describe(Model::Info&) const;   // Fills what the model adds to SequenceInfo.
///     void write_tables(const kernels::SequenceTables<Model>&) const;   // Fills its own tables.
template <class P>
concept Problem = std::derived_from<P, Instance> && kernels::SequenceProblem<typename P::Model> &&
                  requires(Words& words, int elements, Random& random) {
                    // It is also the name of the problem's generator.
                    { P::name } -> std::convertible_to<std::string_view>;
                    { P::read(words) } -> std::same_as<P>;
                    // The text of a random instance, for generate, selftest and speedup.
                    { P::generate(elements, random) } -> std::same_as<std::string>;
                  };

/// The CMake function salvo_add_problem() defines this for its model.
template <class Model>
kernels::Kernel kernel_of_model(kernels::Target target);

namespace detail {

/// The neighbourhoods that selftest can search naively.
enum class KnownMove : uint8_t { relocate, exchange, two_opt, tails, reversed_tails, heads, other };

template <class... All>
std::vector<KnownMove> known_moves(kernels::NeighbourhoodList<All...> /*list*/) {
  using namespace kernels;
  return {(std::is_same_v<All, Relocate>        ? KnownMove::relocate
           : std::is_same_v<All, Exchange>      ? KnownMove::exchange
           : std::is_same_v<All, TwoOpt>        ? KnownMove::two_opt
           : std::is_same_v<All, Tails>         ? KnownMove::tails
           : std::is_same_v<All, ReversedTails> ? KnownMove::reversed_tails
           : std::is_same_v<All, Heads>         ? KnownMove::heads
                                                : KnownMove::other)...};
}

/// What the host works out for any model.
struct CommonTables {
  kernels::SequenceInfo info;
  std::vector<int> neighbours;
  std::vector<int> ranks;
};

/// A problem without its types.
struct Definition {
  std::string_view name;
  bool (*recognises)(Words&);  ///< It may be null.
  std::unique_ptr<Instance> (*read)(Words&);
  std::string (*generate)(int elements, Random&);
  kernels::Workload (*workload)(const Instance&, const CommonTables&, kernels::Target);
  std::map<std::string, double> defaults;
  std::vector<KnownMove> moves;
  int constraints;
  bool is_narrow;
  bool routes_are_alike;
  kernels::Kernel (*kernel)(kernels::Target);
};

void add_definition(Definition definition);

template <class P>
kernels::Workload workload_of(const Instance& any, const CommonTables& common,
                              kernels::Target target) {
  using Model = typename P::Model;
  const P& instance = static_cast<const P&>(any);
  typename Model::Info info{};
  static_cast<kernels::SequenceInfo&>(info) = common.info;
  Model::Attributes::each([&]<class A>(A) {
    if (A::is_ordered) info.ordered_attributes |= 1U << Model::Attributes::template number<A>;
  });
  if constexpr (requires { instance.describe(info); }) instance.describe(info);
  const auto column = [&](int total, auto field) {
    return [&instance, total, field](std::string_view name) {
      std::vector<int64_t> values(static_cast<size_t>(total));
      for (int i = 0; int64_t& value : values) value = (instance.*field)(name, i++);
      return values;
    };
  };
  return kernels::lay_out<Model>(info, kernel_of_model<Model>(target), [&](const auto& tables) {
    std::ranges::copy(common.neighbours, tables.neighbours);
    std::ranges::copy(common.ranks, tables.ranks);
    kernels::write_fields(tables, info, column(info.sites, &Instance::stop_field),
                          column(info.vehicle_types, &Instance::vehicle_field), std::identity());
    if constexpr (requires { tables.lengths; }) {
      auto* cell = tables.lengths;
      for (int from = 0; from < info.sites; ++from) {
        for (int to = 0; to < info.sites; ++to) {
          *cell++ = static_cast<typename Model::Int>(from == to ? 0 : instance.length(from, to));
        }
      }
    }
    if constexpr (requires { instance.write_tables(tables); }) instance.write_tables(tables);
  });
}

}  // namespace detail

/// Call it once, before run_program() or solve(). Throws std::invalid_argument if the name is
/// taken.
template <Problem P>
void add_problem() {
  using Model = typename P::Model;
  using kernels::Vehicles;
  static_assert(Model::vehicles == Vehicles::alike || Model::vehicles == Vehicles::per_route,
                "the host of a problem from outside has no table of vehicles");
  static_assert(!Model::follows_best && !Model::directed_neighbours,
                "the host of a problem from outside sums its routes, and lists neighbours once");
  detail::Definition definition{
      P::name,
      nullptr,
      [](Words& words) -> std::unique_ptr<Instance> { return std::make_unique<P>(P::read(words)); },
      P::generate,
      detail::workload_of<P>,
      {},
      detail::known_moves(typename Model::Neighbourhoods()),
      Model::Attributes::size,
      sizeof(typename Model::Int) == sizeof(int32_t),
      Model::vehicles == Vehicles::alike,
      kernel_of_model<Model>};
  if constexpr (requires { &P::recognises; }) definition.recognises = P::recognises;
  if constexpr (requires { P::defaults(); }) definition.defaults = P::defaults();
  detail::add_definition(std::move(definition));
}

}  // namespace salvo::extend
