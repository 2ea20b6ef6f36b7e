// A neighbourhood and a rule of acceptance of one's own, for salvo's parallel machines.
#pragma once

#include <salvo/extend/model.h>

namespace own_search::inline SALVO_TARGET {

using namespace salvo::kernels;

/// Two jobs that follow each other trade places with one other job, and turn round on the way.
/// Cut i is before the pair, and cut j before the single job.
struct TurnedPair {
  static constexpr const char* name = "turned-pair";
  static constexpr int kinds = 1;
  static constexpr bool symmetric = false;
  static constexpr int longest_second = 1;

  /// A near sweep cuts before a job, and before or after each of its neighbours.
  static SALVO_INLINE Anchor anchor(int which) { return {-1, -which}; }
  static SALVO_INLINE StringExchange move(int /*kind*/) { return {2, 1, true, false}; }
};

/// Threshold accepting (Dueck and Scheuer, 1990): any rise up to the temperature is kept.
struct Threshold {
  static SALVO_INLINE int64_t allowance(const Situation& situation, Random& /*random*/) {
    return situation.temperature_256ths / 256;
  }
};

/// `Base` is each variant of the built-in model in turn.
template <class Base>
struct Change : Base {
  using Neighbourhoods = typename Base::Neighbourhoods::template With<TurnedPair>;
  using Acceptance = Threshold;
};

}  // namespace own_search::inline SALVO_TARGET
