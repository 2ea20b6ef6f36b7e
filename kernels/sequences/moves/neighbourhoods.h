// A problem's neighbourhoods. Each is a family of moves.h, or has a search of its own.
#pragma once

#include <string_view>

#include "kernels/sequences/moves/cut_sweep.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// A family of moves at two cuts, which cut_sweep.h searches.
template <class N>
concept CutFamily = requires(int kind) {
  N::kinds > 0;
  N::longest_second >= 0;
  { N::symmetric } -> std::convertible_to<bool>;
  { N::anchor(kind) } -> std::same_as<Anchor>;
  N::move(kind).mirrored();
};

/// propose() is for one group, and gives an element's best move; one whose delta is not below 0 is
/// none. splice() describes the routes of a chosen move to the sink.
template <class N, class S>
concept OwnSearch = requires(const S& s, int element, typename S::Int slack, uint64_t& evaluated,
                             const Move& move, Splicing<S>& sink) {
  { N::propose(s, Scope::near, element, slack, evaluated) } -> std::same_as<Proposal<Move>>;
  N::splice(s, move, sink);
};

/// The place of each is its bit in the parameter `neighbourhoods`. One may have a `name`.
template <class... All>
struct NeighbourhoodList {
  static constexpr int size = sizeof...(All);
  static_assert(size <= max_neighbourhoods);

  template <class... More>
  using With = NeighbourhoodList<All..., More...>;

  template <class S>
  static constexpr bool suits = (... && (CutFamily<All> || OwnSearch<All, S>));

  static const char* name_of(int number) {
    const char* const names[] = {name_or_null<All>()..., nullptr};
    return names[number];
  }

  template <class S>
  static SALVO_INLINE Proposal<Move> propose(const S& s, int number, Scope scope, int element,
                                             typename S::Int slack, uint64_t& evaluated) {
    Proposal<Move> proposal{};
    visit(number, [&]<class N>(N) {
      if constexpr (CutFamily<N>) {
        proposal = propose_at_cuts<N>(s, scope, element, slack, evaluated);
      } else {
        proposal = N::propose(s, scope, element, slack, evaluated);
      }
    });
    return proposal;
  }

  template <class S>
  static SALVO_INLINE void splice(const S& s, int number, const Proposal<Move>& proposal) {
    Splicing<S> sink(s, proposal.resources[0], proposal.resources[1]);
    visit(number, [&]<class N>(N) {
      if constexpr (CutFamily<N>) {
        splice_at_cuts<N>(proposal, sink);
      } else {
        N::splice(s, proposal.move, sink);
      }
    });
  }

 private:
  template <class N>
  static const char* name_or_null() {
    if constexpr (requires { std::string_view(N::name); }) {
      return std::string_view(N::name).data();
    } else {
      return nullptr;
    }
  }

  template <class Body>
  static SALVO_INLINE void visit(int number, const Body& body) {
    ((number-- == 0 ? body(All{}) : void()), ...);
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
