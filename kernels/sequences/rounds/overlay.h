// The private memory of one trial. Its size does not depend on the instance.
//
// A trial copies only the sections that it changes. A section is a whole route, or some
// consecutive gaps of a long one.
#pragma once

#include "kernels/sequences/rounds/round.h"

namespace salvo::kernels::inline SALVO_TARGET {

/// A route with more gaps is divided into sections of 2 ^ section_bits.
inline constexpr int longest_section = 64;
inline constexpr int section_bits = 5;

/// A copy of a section has room for so many more elements than the section had.
inline constexpr int section_growth = 12;

inline constexpr int overlay_slots = 384;

/// The gaps [first, first + gaps) of a route's home.
struct Section {
  int32_t route;
  int32_t first;
  int32_t gaps;
};

/// A section as a trial has changed it. Its first and last slots never change.
template <class Standing>
struct SectionDraft {
  Section section;
  int32_t begin;      ///< The number of its first slot in the overlay.
  int32_t gaps;       ///< How many it has now.
  int32_t end;        ///< Where its room ends.
  Standing standing;  ///< The whole route's standing, with all the trial's changes.
};

template <class Model>
struct alignas(64) SequenceOverlay {
  using Int = typename Model::Int;
  using Attributes = typename Model::Attributes;
  static constexpr int padded_slots = overlay_slots + max_lanes;

  Int site[padded_slots];
  Int edge[padded_slots];
  /// The element's slot in the solution; negated for one that the trial has inserted.
  Int origin[padded_slots];
  /// The columns of the ordered attributes, one after the other. See summaries.h.
  Int summaries[at_least_one<Attributes::template first_summary_column<void> * padded_slots>];
  SectionDraft<Standing<Int, Attributes>> drafts[max_sections];
  int32_t removed[max_removed_limit];
  Int removed_keys[max_removed_limit + max_lanes];
  int32_t queue[max_removed_limit];
  std::conditional_t<SequenceState<Model>::has_chains, ChainMemory<Int>, char> chain_memory;

  /// Vectors look up the sites of slots past a draft's end, so those must be sites too.
  SALVO_INLINE void clear_for_vectors() {
    for (Int& cell : site) cell = 0;
  }
};

}  // namespace salvo::kernels::inline SALVO_TARGET
